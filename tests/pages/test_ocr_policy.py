"""Where OCR is spent. The OCR itself is replaced by a record of the calls."""

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from rfaudit_ingest.pages import scans
from rfaudit_ingest.pages.ocr import reading
from tests.pages.pdfs import load, pdf, picture_of, scan_of, table, write

TABLE = ImageReader(picture_of(lambda canvas: table(canvas, x=10, y=70), (320, 80)))
PHOTO = ImageReader(Image.effect_noise((320, 80), 60).point(lambda level: level // 2))
PROSE = "The radio is used 20 cm or more from the body, as the manual tells its user to do."
EMISSIONS = f"Spurious emissions\n{PROSE}"


@pytest.fixture
def read_pages(monkeypatch):
    numbers = []
    monkeypatch.setattr(reading, "read_region", lambda page, *_: numbers.append(page.number) or [])
    monkeypatch.setattr(reading, "glance", lambda *_: "")
    return numbers


def illustrated(caption, picture=TABLE, width=320):
    def draw(canvas):
        write(canvas, f"{PROSE}\n\n\n\n{caption}")
        canvas.drawImage(picture, 50, 360, width, width / 4)

    return draw


@pytest.mark.parametrize(
    ("page", "is_read"),
    [
        (illustrated("MPE result"), True),
        (illustrated("Conducted power"), True),
        (illustrated("MPE formula", width=140), False),
        (illustrated("Test setup photo"), False),
        (illustrated("Limits for maximum permissible exposure"), False),
        (illustrated("MPE result", PHOTO), False),
    ],
    ids=["result", "input", "formula", "captioned photo", "limit table", "photo"],
)
def test_pictures_in_an_exhibit(read_pages, page, is_read):
    document = load(pdf("RF exposure report", page, f"Exposure conclusion\n{PROSE}"))
    assert read_pages == ([2] if is_read else [])
    assert is_read or document.gaps == []


def test_a_picture_repeated_on_each_page_is_a_letterhead(read_pages):
    load(pdf(*[illustrated("RF exposure")] * 3))
    assert read_pages == []


def test_a_test_report_s_plots_are_not_read(read_pages):
    pages = ["Test report", *[illustrated("Spurious emissions"), EMISSIONS] * 8]
    pages[8] = illustrated("RF exposure", width=300)
    load(pdf(*pages))
    assert read_pages == [9]


def test_letters_drawn_as_outlines_are_read(read_pages):
    def outlines(canvas):
        for index in range(80):
            canvas.circle(50 + 8 * (index % 40), 400 + 30 * (index // 40), 3, stroke=0, fill=1)

    load(pdf(outlines))
    assert read_pages == [1]


def test_scanned_pages_past_the_budget_are_a_gap(read_pages, monkeypatch):
    monkeypatch.setattr(scans, "MAX_READ_PAGES", 3)
    document = load(pdf(f"RF exposure report\n{PROSE}", *[scan_of(table)] * 7))
    assert read_pages == [2, 3, 4]
    assert [(gap.page, gap.reason[:15]) for gap in document.gaps] == [(5, "4 scanned pages")]


BENCH = Image.merge(
    "RGB", [Image.effect_noise((200, 150), 20).point(lambda v, k=k: v * k) for k in (0.8, 1.2, 1.5)]
)


def photograph(caption, place=(50, 200, 300, 225)):
    def draw(canvas):
        write(canvas, caption)
        canvas.drawImage(ImageReader(BENCH), *place)

    return draw


def test_photographs_are_on_record_and_no_gap(read_pages):
    document = load(pdf(photograph("Front"), photograph("Rear")))
    assert (read_pages, document.gaps) == ([], [])
    assert [skip.page for skip in document.skipped] == [1, 2]


def test_a_photograph_that_fills_a_bare_page_may_be_of_an_exhibit(read_pages):
    load(pdf(photograph("", (0, 0, 500, 600))))
    assert read_pages == [1]


@pytest.mark.parametrize(
    "title", ["Probe calibration data", "User manual", "Label and its location"]
)
def test_the_scans_of_another_kind_of_document_are_not_read(read_pages, title):
    document = load(pdf(title, *[scan_of(table)] * 4))
    assert (read_pages, document.gaps) == ([], [])
    assert [skip.page for skip in document.skipped] == [2, 3, 4, 5]


@pytest.mark.parametrize(
    "title",
    ["Annex 3", "RF exposure\nUser manual", "Attachment: user manual", "Grant of equipment"],
)
def test_other_titles_spare_no_scan(read_pages, title):
    assert load(pdf(title, *[scan_of(table)] * 2)).skipped == []
    assert read_pages == [2, 3]


def test_a_calculation_appended_to_another_document_is_found(read_pages, monkeypatch):
    monkeypatch.setattr(reading, "glance", lambda page, _: "MPE result" * (page.number == 4))
    load(pdf("User manual", *[scan_of(table)] * 3))
    assert sorted(read_pages) == [2, 3, 4]
