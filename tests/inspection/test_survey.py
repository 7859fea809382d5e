"""What is gathered about a page, and where it is drawn."""

from dataclasses import replace
from pathlib import Path

import pytest
from PIL import Image, ImageColor

from rfaudit.inspection import backdrop, pens
from rfaudit.inspection.captions import Room, distance, stacks_of
from rfaudit.inspection.listing import print_inspection
from rfaudit.inspection.picture import draw
from rfaudit.inspection.survey import survey
from rfaudit.pipeline import ReadOptions
from rfaudit_ingest.reader import Read, read_exhibit
from rfaudit_warehouse.records import Account, Box, Origin, Role
from tests.checks.auditing import MPE, density_list, lines, table
from tests.report.exhibits import pdf_bytes, questioned

CONSTRUCTED = Path(__file__).parents[1] / "corpus" / "constructed"
RULED = MPE + table(
    "Frequency (MHz) | EIRP (mW) | Power density at 20 cm (mW/cm²) | Limit (mW/cm²)",
    "2412 | 200 | 0.0398 | 1.0",
    "2462 | 100 | 0.0199 | 1.0",
)
UNRULED = lines(
    MPE,
    "",
    "Frequency    EIRP    Distance    Power density    Limit",
    "(MHz)        (mW)    (cm)        (mW/cm2)         (mW/cm2)",
    "2412         200     20          0.0398           1.0",
    "2462         100     20          0.0199           1.0",
)


def look(data, number=1, name="exhibit.md"):
    data, options = data.encode() if isinstance(data, str) else data, ReadOptions()
    read = read_exhibit(data, name, options.limits)
    page = backdrop.backdrop_of(data, name, number, read.pages, options.limits)
    return survey(read, data, number, options), page


def with_role(inspection, role):
    return [seen for seen in inspection.figures if seen.figure.role is role]


def colours_in(image, box):
    return {colour for _, colour in image.crop(box).getcolors(image.width * image.height)}


def test_a_figure_from_a_header_is_listed_once_with_its_origin_and_rows():
    inspection, _ = look(RULED)
    (seen,) = with_role(inspection, Role.DISTANCE)
    assert (seen.caption, seen.users) == ("distance (scope)", ("E1", "E2"))
    assert [seen.figure.value for seen in with_role(inspection, Role.RESULT)] == [0.0398, 0.0199]


@pytest.mark.parametrize(("is_doubtful", "caption"), [(False, "result OCR"), (True, "result OCR?")])
def test_a_figure_read_by_ocr_says_so(is_doubtful, caption):
    seen = with_role(look(RULED)[0], Role.RESULT)[0]
    figure = replace(seen.figure, is_ocr=True, is_doubtful=is_doubtful)
    assert replace(seen, figure=figure).caption == caption


@pytest.mark.parametrize(("text", "expected"), [(RULED, ("ruled", 4)), (UNRULED, ("unruled", 5))])
def test_a_table_is_found_once(text, expected):
    (seen,) = look(text)[0].tables
    assert (seen.kind, seen.column_count, seen.row_count) == (*expected, 3)


def test_the_inferred_lines_pass_between_the_figures():
    inspection, _ = look(UNRULED)
    (seen,) = inspection.tables
    xs = {start[0] for start, end in seen.lines if start[0] == end[0]}
    ys = {start[1] for start, end in seen.lines if start[1] == end[1]}
    assert (len(xs), len(ys)) == (6, 4)
    for box in (each.figure.box for each in inspection.figures):
        assert not any(box.x0 < x < box.x1 for x in xs)
        assert not any(box.top < y < box.bottom for y in ys)


def test_an_unread_place_is_framed_and_other_pages_point_to_it():
    unknown = table("Kanal | Wert A | Wert B | Urteil", "36 | 63.1 | 0.0126 | Pass")
    text = density_list("EIRP: 200 mW", density="0.0398 mW/cm²") + "\f" + unknown
    assert "Other pages with unread places: 2." in look(text)[0].remarks
    inspection, page = look(text, 2)
    assert "0.0126" in inspection.unread["U1"].text and not inspection.figures
    colours = colours_in(draw(inspection, page), (0, 0, *page.image.size))
    assert ImageColor.getrgb(pens.UNREAD.colour) in colours


def test_a_sideways_table_is_turned_upright_with_its_boxes():
    data = (CONSTRUCTED / "pth-and-issue6-sideways-table.pdf").read_bytes()
    inspection, page = look(data, 4, "sideways.pdf")
    picture = draw(inspection, page)
    assert page.image.width > page.image.height
    frequencies = with_role(inspection, Role.FREQUENCY)
    assert len(frequencies) == 6
    for seen in frequencies:
        box = page.place(seen.figure.box)
        assert box.x1 - box.x0 > box.bottom - box.top
        assert min(colours_in(page.image, box)) < 100  # print lies under it
        around = (box.x0 - 4, box.top - 4, box.x1 + 4, box.bottom + 4)
        assert ImageColor.getrgb(pens.BY_ORIGIN[Origin.ROW].colour) in colours_in(picture, around)


def test_the_words_of_a_text_file_are_drawn_in_their_boxes():
    inspection, page = look(RULED)
    boxes = [page.place_words(seen.figure.box) for seen in inspection.figures]
    assert boxes and all(min(colours_in(page.image, box)) < 100 for box in boxes)


def test_a_blank_page_says_that_it_was_passed_over():
    inspection, page = look(RULED + "\f\f" + "The end.", 2)
    assert inspection.remarks[1:] == [
        "The reader passed over this page.",
        "Pages with evaluations: 1.",
    ]
    assert draw(inspection, page).width > page.image.width


def test_a_long_page_is_scaled_to_fit(monkeypatch):
    monkeypatch.setattr(backdrop, "MAX_SIDE_PX", 500)
    assert max(look(RULED + "Notes.\n" * 200)[1].image.size) <= 501


def test_the_marks_of_figures_differ_by_more_than_colour():
    styles = [pen[1:] for pen in (*pens.BY_ORIGIN.values(), pens.UNRULED, pens.UNREAD)]
    assert len(set(styles)) == len(styles)


def test_captions_keep_off_the_print_and_each_other():
    page = Image.new("L", (400, 200), "white")
    page.paste(0, (0, 60, 400, 100))
    room, box = Room(page), Box(180, 100, 220, 120)
    room.take(box)
    first, second = (room.find(box, 60, 15) for _ in range(2))
    assert first.top >= 100 and second.top >= 100
    assert distance(first, second) > 0 or first.bottom <= second.top or second.bottom <= first.top


def test_only_like_figures_in_one_column_share_a_caption():
    def at(left, top, text):
        return Box(left, top, left + 40, top + 20), text, pens.BY_ORIGIN[Origin.ROW]

    column = [at(0, 0, "power"), at(5, 30, "power")]
    others = [at(100, 0, "power"), at(0, 60, "gain"), at(0, 300, "power")]
    assert stacks_of(column + others) == [column, *([other] for other in others)]


def test_the_ledger_is_washed_by_account_and_listed_with_the_questions(capsys):
    data, exhibit, options = pdf_bytes(), questioned(), ReadOptions()
    pages = read_exhibit(data, "a.pdf", options.limits).pages
    inspection = survey(Read(exhibit, pages), data, 1, options)
    page = backdrop.backdrop_of(data, "a.pdf", 1, pages, options.limits)
    image = draw(inspection, page)
    for entry in (exhibit.ledger[0], exhibit.ledger[-1]):
        seen = colours_in(image, page.place(entry.box))
        washes = {name for name, wash in pens.WASHES.items() if ImageColor.getrgb(wash) in seen}
        assert washes == {entry.account}
    assert exhibit.ledger[-1].account is Account.UNEXPLAINED
    assert (list(inspection.questions), list(inspection.unread)) == (["Q1"], ["U1"])
    print_inspection(inspection)
    assert "Accounted for 12 of 13 numbers" in capsys.readouterr().out
