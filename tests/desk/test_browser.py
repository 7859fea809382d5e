import pytest

from tests.desk import faulty_filing
from tests.desk.served import held, served
from tests.parts.files import zipped
from tests.report.browser import EXECUTABLE, loopback_browser

pytestmark = pytest.mark.skipif(
    not EXECUTABLE, reason="no Chromium on PATH; install it or set RFAUDIT_CHROMIUM"
)
WAIT_MS = 30_000
MAX_TABS = 30
LETTER = """\
RF exposure filing: FCC ID 2ZZAB-X1

Thank you for the filing. We would be grateful if you could address the following point.

Across the documents of the filing:

F1. The exhibit evaluates Wi-Fi at 2412-2462 MHz with a gain of 3.00 dBi, but the test report \
gives 5.0 dBi"""


@pytest.fixture
def desk(tmp_path):
    with served(tmp_path / "w.duckdb") as desk:
        yield desk


@pytest.fixture
def page(desk):
    with loopback_browser() as browser:
        browser.grant_permissions(["clipboard-read", "clipboard-write"], origin=desk.origin)
        page, errors, requested = browser.new_page(), [], []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: requested.append(request.url))
        page.on("filechooser", lambda _: None)  # asked for later, it may lose the race with a key
        page.goto(desk.address)
        yield page
    assert errors == []
    assert [url for url in requested if not url.startswith((desk.address, "blob:", "data:"))] == []


def wait(page, selector):
    page.wait_for_selector(selector, timeout=WAIT_MS)
    page.wait_for_load_state()
    page.wait_for_selector("body:not(.working)")


def press(page, key, then):
    page.keyboard.press(key)
    wait(page, then)


def answer(page, text, then):
    wait(page, "#ask[open]")
    page.keyboard.type(text)
    press(page, "Enter", then)


def remaining(number):
    return f'#remaining:text("{number} open item")' if number else '#remaining:text("Nothing")'


def drop(page, path):
    """As from a file manager."""
    session = page.context.new_cdp_session(page)
    data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
    for kind in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": kind, "x": 600, "y": 200, "data": data})


def test_a_dropped_filing_is_reviewed_by_keyboard_to_the_right_letter(desk, page, tmp_path):
    folder = tmp_path / "submission"
    folder.mkdir()
    for name, data in faulty_filing.files().items():
        (folder / name).write_bytes(data)
    drop(page, folder)
    wait(page, remaining(4))
    assert page.inner_text("h1") == "Filing 2ZZAB-X1"

    press(page, "n", '.card.current:has-text("Gain")')
    press(page, "n", '.card.current:has-text("Is the exhibit\'s power an average")')
    page.keyboard.press("d")
    answer(page, "It is an average", remaining(3))

    press(page, "n", '.card.current:has-text("0.0997")')
    press(page, "v", "#sheet")
    for _ in range(MAX_TABS):
        page.keyboard.press("Tab")
        if "0.0997" in page.evaluate("document.activeElement.dataset.title ?? ''"):
            break
    page.keyboard.press("Enter")
    answer(page, "much less", '#ask .problem:text("is not one number")')
    page.keyboard.press("Control+a")
    answer(page, "0.00997", remaining(2))
    assert page.locator("#sheet .corrected").count() == 1

    press(page, "n", '.card.current:has-text("0.0081")')
    page.keyboard.press("d")
    answer(page, "A typing slip on the safe side", remaining(1))

    press(page, "n", '.card.current:has-text("Gain")')
    page.keyboard.press("d")
    answer(page, "By mistake", remaining(0))
    assert "Consistent" in page.inner_text("#status") and "0 points" in page.inner_text(
        "#to-letter"
    )
    press(page, "u", remaining(1))
    assert "Flagged" in page.inner_text("#status")
    press(page, "c", remaining(0))

    press(page, "l", "#letter")
    press(page, "c", '#news:text("Copied")')
    letter = page.evaluate("navigator.clipboard.readText()")
    assert letter.startswith(LETTER) and letter.endswith("Thank you for your help.\n")
    assert not any(text in letter for text in ("0.0997", "0.0081", "F2", "mistake", "slip"))
    assert [(d["action"], d["state"], d["value"], d["reason"]) for d in desk.decisions()] == [
        ("dismiss", "in force", None, "It is an average"),
        ("correct", "in force", "0.00997 mW/cm2", "Misread"),
        ("dismiss", "in force", None, "A typing slip on the safe side"),
        ("dismiss", "undone", None, "By mistake"),
        ("undo", None, None, ""),
        ("confirm", "in force", None, ""),
    ]


def test_a_zip_is_tried_decided_during_an_audit_and_sent(desk, page, tmp_path):
    (tmp_path / "in.zip").write_bytes(zipped(**faulty_filing.files()))
    with page.expect_file_chooser() as chooser:
        page.keyboard.press("o")
    chooser.value.set_files(tmp_path / "in.zip")
    wait(page, remaining(4))

    page.click('#worklist .group:text("exposure.pdf")')
    wait(page, "#row-1")
    page.click("#row-1 .try")
    page.fill("#trial [name=distance]", "1")
    wait(page, '#outcome tr:has-text("Tried") .urgent:text("6.0 dB over")')  # 50.1 mW / 4π cm²
    page.keyboard.press("Escape")

    with held(desk.db):
        page.click("#finding-1 [data-verb=confirm]")
        page.wait_for_selector('#news:text("An audit is using the warehouse")')
        assert page.locator(".badge.confirmed").count() == 0
    wait(page, "#finding-1 .badge.confirmed")

    page.click("#to-letter")
    wait(page, "#letter")
    with page.expect_response(lambda response: response.request.method == "POST"):
        page.fill("#letter", "Dear Sir or Madam,")
    page.reload()
    assert page.input_value("#letter").strip() == "Dear Sir or Madam,"
    with page.expect_download() as download:
        page.click("text=Annotated PDF")
    assert download.value.suggested_filename == "exposure-annotated.pdf"
    assert [each["action"] for each in desk.decisions()] == ["confirm"]
