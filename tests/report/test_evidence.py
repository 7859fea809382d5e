import io

import numpy as np
import pdfplumber
import pytest
from PIL import Image
from pypdf import PdfReader

from rfaudit.report.evidence import annotated_pdf, crops_of, excerpts_of
from rfaudit.report.marks import Comment, Mark, MarkKind
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.render import render_page
from rfaudit_warehouse.records import Role
from tests.pages.pdfs import CORPUS
from tests.parts.files import audit
from tests.report.exhibits import HEADER, ROWS, WRONG, boxes_of, pdf_bytes, text_bytes

LIMITS = ReadLimits()
CROP_BOX = (30, 50, 580, 700)
LAYOUTS = [
    {},
    {"drawn_at": 90},
    {"drawn_at": 270},
    {"drawn_at": 90, "rotate": 90},
    {"drawn_at": 180, "rotate": 180, "crop_box": CROP_BOX},
    {"drawn_at": 270, "rotate": 270, "crop_box": CROP_BOX},
    {"rotate": 90, "crop_box": CROP_BOX},
    {"is_restricted": True},
]


def marks_on(data, name="exhibit.pdf"):
    boxes = boxes_of(data, name)
    return [Mark(1, boxes[WRONG], MarkKind.SUBJECT), Mark(1, boxes["14.00"], MarkKind.INPUT)]


def yellow_centre(image):
    red, green, blue = np.asarray(image.convert("RGB")).astype(int).transpose(2, 0, 1)
    ys, xs = np.nonzero((red > 230) & (green > 200) & (blue < 175))
    return xs.mean(), ys.mean()


def crop_of(data):
    [crop] = crops_of(data, {"place": marks_on(data)}, LIMITS)["place"]
    return Image.open(io.BytesIO(crop.png))


@pytest.mark.parametrize("layout", LAYOUTS[1:], ids=str)
def test_the_crop_is_the_same_upright_table_however_the_page_lies(layout):
    upright, turned = crop_of(pdf_bytes()), crop_of(pdf_bytes(**layout))
    assert turned.size == pytest.approx(upright.size, abs=4)
    assert yellow_centre(turned) == pytest.approx(yellow_centre(upright), abs=4)


def test_a_sideways_table_is_shown_without_the_letterhead():
    headed = crop_of(pdf_bytes(drawn_at=90, letterhead="Example Laboratories, report 17" * 2))
    assert headed.size == crop_of(pdf_bytes(drawn_at=90)).size


@pytest.mark.parametrize("rules", ["GRID", "LINEBELOW"])
def test_a_row_far_down_a_table_is_shown_with_the_header_and_without_the_rest(rules):
    filler = [("BLE", "2402", "1", "1", "5", "1", "1")] * 22
    data = pdf_bytes([*filler, *ROWS], rules=rules)
    crop = crop_of(data)
    assert 130 < crop.height / 2 < 230  # in points; the table takes 450
    assert yellow_centre(crop)[1] > 0.7 * crop.height


def test_a_missing_page_costs_only_its_own_crop():
    data = pdf_bytes()
    places = {"lost": [Mark(9, None, MarkKind.SUBJECT)], "kept": marks_on(data)}
    assert [len(crops) for crops in crops_of(data, places, LIMITS).values()] == [0, 1]


@pytest.mark.parametrize("layout", LAYOUTS, ids=str)
def test_the_highlight_covers_the_wrong_figure(layout):
    data = pdf_bytes(**layout)
    marks = marks_on(data)
    copy = annotated_pdf(data, [Comment("Finding 1", "Ten times too high: µ ≠ (m)", marks)], LIMITS)
    subject, source = (
        each.get_object() for each in PdfReader(io.BytesIO(copy)).pages[0]["/Annots"]
    )
    assert (subject["/Subtype"], len(subject["/QuadPoints"])) == ("/Highlight", 8)
    assert subject["/Contents"] == "Finding 1\nTen times too high: µ ≠ (m)"
    assert source["/Contents"] == "An input to Finding 1."
    x0, top, x1, bottom = marks[0].box
    centre = ((x0 + x1) / 2, (top + bottom) / 2)
    assert yellow_centre(render_page(copy, 1, 1, LIMITS)) == pytest.approx(centre, abs=2)


def test_a_second_library_finds_the_wrong_figure_under_the_highlight():
    data = pdf_bytes(drawn_at=90, rotate=90)
    copy = annotated_pdf(data, [Comment("Finding 1", "", marks_on(data))], LIMITS)
    with pdfplumber.open(io.BytesIO(copy)) as pdf:
        page = pdf.pages[0]
        box = [page.annots[0][edge] for edge in ("x0", "top", "x1", "bottom")]
        assert page.crop(box).extract_text() == WRONG


def test_comments_share_a_highlight_and_those_without_a_place_become_notes():
    data = pdf_bytes()
    marks, nowhere = marks_on(data), [Mark(1, None, MarkKind.SUBJECT)]
    comments = [Comment(name, "x", marks[:1]) for name in "AB"]
    comments += [Comment(name, "x", nowhere) for name in "CD"]
    page = PdfReader(io.BytesIO(annotated_pdf(data, comments, LIMITS))).pages[0]
    shared, *notes = (each.get_object() for each in page["/Annots"])
    assert shared["/Contents"] == "A\nx\n\nB\nx"
    assert [note["/Subtype"] for note in notes] == ["/Text", "/Text"]
    assert notes[0]["/Rect"] != notes[1]["/Rect"]


def test_a_text_exhibit_gives_its_header_and_row():
    data = text_bytes()
    [excerpt] = excerpts_of(data, {"place": marks_on(data, "exhibit.txt")}, LIMITS)["place"]
    [[header, row]] = excerpt.tables
    assert tuple(" ".join(span.text for span in cell) for cell in header) == HEADER
    marked = {span.text: span.kind for cell in row for span in cell if span.kind}
    assert marked == {WRONG: MarkKind.SUBJECT, "14.00": MarkKind.INPUT}


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_sideways_scan_is_turned_upright(degrees):
    def crop_of_scan(data):
        scan = io.BytesIO()
        render_page(data, 1, 2, LIMITS).save(scan, "PDF", resolution=144)
        [crop] = crops_of(scan.getvalue(), {"place": marks_on(data)}, LIMITS)["place"]
        return Image.open(io.BytesIO(crop.png))

    upright, turned = crop_of(pdf_bytes()), crop_of_scan(pdf_bytes(drawn_at=degrees))
    assert turned.size == pytest.approx(upright.size, abs=12)
    assert yellow_centre(turned) == pytest.approx(yellow_centre(upright), abs=12)


@pytest.mark.parametrize(
    ("name", "is_borrowed"),
    [
        ("lte-nr-continued-no-header.pdf", True),
        ("kdb-many-modes-continued-repeated-header.pdf", False),
    ],
)
def test_a_continued_table_gets_its_header_unless_it_repeats_it(name, is_borrowed):
    data = next(CORPUS.glob(f"*/{name}")).read_bytes()
    last = audit(data).exhibit.evaluations[-1].first(Role.RESULT)
    marks = [Mark(last.page, last.box, MarkKind.SUBJECT)]
    [crop] = crops_of(data, {"place": marks}, LIMITS)["place"]
    assert last.page > 1 and (crop.header_page is not None) is is_borrowed
