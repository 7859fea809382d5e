import pytest

from rfaudit_ingest.pages.second_reader import reread_tables
from tests.pages.pdfs import ROWS, load, only_page, pdf, rows_of, table, write


def stroked(canvas):
    table(canvas)


def thin_fills(canvas):
    def rule(x0, y0, x1, y1):
        canvas.rect(x0, y0, x1 - x0 + 0.5, y1 - y0 + 0.5, stroke=0, fill=1)

    table(canvas, rule=rule)


def double_rules(canvas):
    def rule(x0, y0, x1, y1):
        canvas.line(x0 - 1, y0 - 1, x1 - 1, y1 - 1)
        canvas.line(x0 + 1, y0 + 1, x1 + 1, y1 + 1)

    table(canvas, rule=rule)


def wide_double_rule(canvas):
    table(canvas)
    canvas.line(145, 390, 145, 450)


def one_path(canvas):
    lines = []
    table(canvas, rule=lambda *ends: lines.append(ends))
    canvas.lines(lines)


def no_outer_borders(canvas):
    table(canvas, outer=False)


def shading_and_white_lines(canvas):
    canvas.setFillGray(0.8)
    canvas.rect(80, 400, 40, 50, stroke=0, fill=1)
    canvas.setFillGray(0)
    canvas.setStrokeGray(1)
    canvas.rect(200, 390, 20, 60)
    canvas.setStrokeGray(0)
    table(canvas)


def scaled_form(canvas):
    canvas.beginForm("table")
    canvas.setFont("Helvetica", 10)
    table(canvas)
    canvas.endForm()
    canvas.translate(30, -50)
    canvas.scale(0.8, 0.8)
    canvas.doForm("table")


def page_frame(canvas):
    canvas.rect(20, 20, 460, 560)
    canvas.line(20, 550, 480, 550)
    write(canvas, "Header", y=560)
    write(canvas, "Some running text")
    table(canvas)


def frame_that_touches_the_table(canvas):
    canvas.rect(50, 20, 300, 430)
    write(canvas, "Some running text", x=60, y=300)
    table(canvas)


def underline(canvas):
    table(canvas)
    canvas.line(56, 434, 82, 434)


def sideways(canvas):
    canvas.translate(500, 0)
    canvas.rotate(90)
    table(canvas)


@pytest.mark.parametrize(
    "draw",
    [
        stroked,
        thin_fills,
        double_rules,
        wide_double_rule,
        one_path,
        no_outer_borders,
        shading_and_white_lines,
        scaled_form,
        page_frame,
        frame_that_touches_the_table,
        underline,
        sideways,
    ],
)
def test_a_table_is_the_same_however_it_is_drawn(draw):
    assert [rows_of(grid) for grid in only_page(draw).grids] == [ROWS]


def test_merged_cells_are_listed_once_with_their_spans():
    def draw(canvas):
        canvas.rect(50, 390, 300, 60)
        canvas.lines(
            [(150, 390, 150, 450), (250, 390, 250, 430), (150, 430, 350, 430), (50, 410, 350, 410)]
        )
        write(canvas, "Band", 60, 425)
        write(canvas, "Power", 235, 436)

    (grid,) = only_page(draw).grids
    spans = {c.words[0].text: (c.row_span, c.column_span) for c in grid.cells if c.words}
    assert spans == {"Band": (2, 1), "Power": (1, 2)}
    assert len(grid.cells) == 7


def test_neighbouring_tables_stay_apart():
    def draw(canvas):
        table(canvas)
        table(canvas, y=384)
        table(canvas, [["a"], ["b"]], x=356)

    assert [rows_of(grid) for grid in only_page(draw).grids] == [ROWS, [["a"], ["b"]], ROWS]


def test_a_box_is_no_grid_and_its_rules_are_kept():
    def draw(canvas):
        canvas.rect(40, 500, 200, 40)
        write(canvas, "S = 0.2")

    page = only_page(draw)
    assert page.grids == []
    assert [rule.top for rule in page.horizontal_rules] == [60, 100]


def test_words_are_split_at_a_cell_border():
    def draw(canvas):
        table(canvas, [["", ""]])
        canvas.drawRightString(149.4, 436, "2412")
        canvas.drawString(150.6, 436, "20")

    assert rows_of(only_page(draw).grids[0]) == [["2412", "20"]]


def test_a_turned_header_stays_in_its_cell():
    def draw(canvas):
        table(canvas, [["Mode", ""], ["BLE", "3"]])
        canvas.rotate(90)
        canvas.drawString(432, -200, "dBi")

    assert [rows_of(grid) for grid in only_page(draw).grids] == [[["Mode", "dBi"], ["BLE", "3"]]]


def unruled(canvas):
    table(canvas, rule=lambda *ends: None)


def test_camelot_finds_columns_without_rules(capfd):
    data = pdf(unruled)
    (page,) = load(data).pages
    second = reread_tables(data, page)
    assert page.grids == []
    assert [rows_of(grid) for grid in second.grids] == [ROWS]
    assert second.words == page.words
    assert capfd.readouterr() == ("", "")


def test_camelot_adds_nothing_to_a_table_that_was_found():
    data = pdf(stroked)
    assert reread_tables(data, load(data).pages[0]) is None


def test_camelot_may_refuse():
    page = only_page(unruled)
    assert reread_tables(b"%PDF-1.4 and nothing else", page) is None
    assert reread_tables(b"a transcription", page) is None
