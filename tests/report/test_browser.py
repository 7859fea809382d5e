import io
from dataclasses import replace

import pytest
from pypdf import PdfReader

from rfaudit.report.build import write_report
from rfaudit_warehouse.provenance import Versions
from rfaudit_warehouse.records import Identity
from rfaudit_warehouse.store import Warehouse
from tests.report.browser import EXECUTABLE, offline_browser
from tests.report.exhibits import CLEAN_ROWS, WRONG, add_file, audit_of, exhibit_of, store

pytestmark = pytest.mark.skipif(
    not EXECUTABLE, reason="no Chromium on PATH; install it or set RFAUDIT_CHROMIUM"
)
MARKUP = '</script></title><b id="injected">"x"</b>'
CLEAN_COUNT = 120


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    folder = tmp_path_factory.mktemp("browser")
    db, clean = folder / "audit.duckdb", exhibit_of(rows=CLEAN_ROWS)
    with Warehouse(db, create=True) as warehouse:
        exhibits = (replace(clean, identity=Identity(f"2ZZOK-{n}")) for n in range(CLEAN_COUNT))
        audits = [audit_of(each, each.identity.fcc_id.encode()) for each in exhibits]
        warehouse.store(warehouse.start_run("audit", "0.1.0", Versions(1, 1)), audits)
    add_file(db, folder / "faulty.pdf")
    add_file(db, folder / "faulty.txt", fcc_id="2ZZAB-X2")
    rows = tuple(replace(row, label=MARKUP) for row in exhibit_of().evaluations)
    identity = Identity(f"Z{MARKUP}", applicant=MARKUP, product=MARKUP)
    marked_up = replace(exhibit_of(), identity=identity, evaluations=rows)
    store(db, audit_of(marked_up), folder / "<i>.pdf")
    write_report(db, folder / "written")
    # A report must still work after it has been moved.
    return ((folder / "written").rename(folder / "sent #1") / "index.html").as_uri()


@pytest.fixture(scope="module")
def browser():
    with offline_browser() as context:
        yield context


@pytest.fixture
def page(browser, index):
    page, problems = browser.new_page(), []
    page.on("pageerror", problems.append)
    page.on("requestfailed", problems.append)
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("request", lambda request: request.url.startswith("file:") or problems.append(request))
    page.goto(index)
    yield page
    page.close()
    assert problems == []


def titles(page):
    return page.locator("#queue tbody a").all_inner_texts()


def open_exhibit(page, title):
    with page.expect_navigation():
        page.locator("#queue").get_by_role("link", name=title).click()


def test_the_queue_starts_with_the_worst_and_grows_on_request(page):
    assert titles(page)[:2] == ["2ZZAB-X1", "2ZZAB-X2"]
    assert page.get_by_role("status").inner_text() == "Showing 100 of 123"
    page.get_by_role("button", name="Show more").click()
    assert len(set(titles(page))) == 123
    assert page.locator("#more").is_hidden()


def test_search_covers_rows_that_are_not_shown_yet(page):
    page.get_by_label("Search").fill("consistent 2zzok-99")
    assert titles(page) == ["2ZZOK-99"]
    page.get_by_label("Search").fill("no such exhibit")
    assert page.get_by_role("status").inner_text() == "No exhibit matches"


def test_counts_kinds_and_margins_filter_the_queue(page):
    page.get_by_role("button", name="3 Flagged").click()
    assert len(titles(page)) == 3
    page.get_by_role("button", name="Clear filters").click()
    page.locator("[data-filter=code]").first.click()
    page.get_by_role("button", name="123 exhibits with margin 20–30 dB").click()
    assert len(titles(page)) == 3


def test_the_keyboard_alone_sorts_and_opens_an_exhibit(page):
    keys = page.keyboard
    for key in ("Tab", "Enter", "Tab", "Tab", "Tab", "Enter", "Enter"):
        keys.press(key)
    assert page.locator("[aria-sort=descending]").inner_text() == "Exhibit"
    assert titles(page)[1:3] == ["2ZZOK-119", "2ZZOK-118"]
    for _ in range(5):
        keys.press("Tab")
    with page.expect_navigation():
        keys.press("Enter")
    assert page.locator("h1").inner_text() == "2ZZOK-119"


def test_a_finding_shows_its_crop_on_the_first_screen_and_its_command_copies(page):
    open_exhibit(page, "2ZZAB-X1")
    crop = page.locator("#finding-1 img")
    assert crop.evaluate("image => image.naturalWidth") > 800
    box = crop.bounding_box()
    assert box["y"] + box["height"] < page.viewport_size["height"]
    page.locator("#finding-1 summary").press("Enter")
    page.locator("#finding-1").get_by_role("button", name="Dismiss").press("Enter")
    assert " review dismiss " in page.evaluate("getSelection().toString()")


def test_further_kinds_of_finding_open_by_keyboard(browser, tmp_path):
    audit = audit_of(exhibit_of())
    findings = tuple(replace(audit.assessment.findings[0], code=f"AR0{n}") for n in range(8))
    audit = replace(audit, assessment=replace(audit.assessment, findings=findings))
    store(tmp_path / "audit.duckdb", audit, tmp_path / "gone.pdf")
    page = browser.new_page()
    page.goto(write_report(tmp_path / "audit.duckdb", tmp_path / "report").index.as_uri())
    kinds = page.locator("[data-filter=code]:visible")
    assert kinds.count() == 6
    page.get_by_role("button", name="All 8 kinds").press("Enter")
    assert kinds.count() == 8


def test_a_text_exhibit_shows_its_excerpt(page):
    open_exhibit(page, "2ZZAB-X2")
    assert page.locator("#finding-1 .excerpt mark.subject").inner_text() == WRONG


def test_markup_from_an_exhibit_is_shown_as_text(page):
    assert page.locator("#injected").count() == 0
    open_exhibit(page, f"Z{MARKUP}")
    assert page.locator("h1").inner_text() == f"Z{MARKUP}"
    assert page.locator("#injected, i").count() == 0
    with page.expect_navigation():
        page.get_by_role("link", name="Draft comments").click()
    assert MARKUP in page.locator("pre").last.inner_text()


def test_a_narrow_window_needs_no_sideways_scrolling(page):
    overflow = "document.documentElement.scrollWidth - innerWidth"
    page.set_viewport_size({"width": 480, "height": 800})
    assert page.evaluate(overflow) <= 0
    open_exhibit(page, "2ZZAB-X1")
    assert page.evaluate(overflow) <= 0


def test_the_printed_page_has_the_evidence_and_no_controls(page):
    open_exhibit(page, "2ZZAB-X1")
    pages = PdfReader(io.BytesIO(page.pdf())).pages
    text = " ".join(" ".join(each.extract_text() for each in pages).split())
    assert len(pages) <= 3
    assert len(pages[0].images) >= 1
    assert all(word in text for word in ("Flagged", WRONG, "Margin", "Findings", "SHA-256"))
    assert "Confirm, dismiss" not in text
