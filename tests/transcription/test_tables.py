import pytest

from rfaudit_ingest.limits import UnreadableError
from tests.transcription.reading import cells, load

MERGED = {
    (0, 0): ("Mode", 2, 1),
    (0, 1): ("Power", 1, 2),
    (0, 3): ("Limit", 2, 1),
    (1, 1): ("dBm", 1, 1),
    (1, 2): ("mW", 1, 1),
    (2, 0): ("BLE", 2, 1),
    (2, 1): ("0", 1, 1),
    (2, 2): ("1.0", 1, 1),
    (2, 3): ("3", 2, 1),
    (3, 1): ("3", 1, 1),
    (3, 2): ("2.0", 1, 1),
}


@pytest.mark.parametrize(
    "source",
    [
        "Mode\tPower\t\tLimit\n\tdBm\tmW\t\nBLE\t0\t1.0\t3\n\t3\t2.0\t",
        "Mode\tPower\t\tLimit\n\tdBm\tmW\nBLE\t0\t1.0\t3\n\t3\t2.0\n",
        "|**Mode**|Power||Limit|\n|:-|--|--|-:|\n||dBm|mW||\n|BLE|0|1.0|3|\n||3|2.0||",
        "│Mode│Power││Limit│\n├──┼──┤\n││dBm│mW││\n│BLE│0│1.0│3│\n││3│2.0││",
        "<table>\n<tr><th rowspan=2>Mode</th><th colspan='2'>Power</th><th rowspan=\"2\">Limit</th>"
        "</tr>\n<tr><td>dBm<td>mW<tr><td rowspan=2>BLE<td>0<td>1.0<td rowspan=9>3"
        "<tr><td>3</td><td>2.0</td></tr></table>",
        r"\begin{tabular}{|l|l|l|l|}\hline \multirow{2}{*}{Mode} & \multicolumn{2}{c}{Power} &"
        r" Limit \\ & dBm & mW & \\ \hline BLE & 0 & 1.0 & 3 \\ & 3 & 2.0 & \\ \end{tabular}",
    ],
    ids=["tabs", "trimmed tabs", "pipes", "box drawing", "html", "latex"],
)
def test_every_notation_gives_the_same_merged_cells(source):
    assert cells(source) == MERGED


@pytest.mark.parametrize("tabs", ["\t\t", ""])
def test_a_section_row_spans_the_table_and_ends_a_merge(tabs):
    found = cells(f"Mode\tMHz\tmW\nb\t2412\t9\nBluetooth{tabs}\n\t2402\t1")
    assert found[2, 0] == ("Bluetooth", 1, 3)
    assert found[1, 0] == ("b", 1, 1)


def test_a_header_of_three_levels():
    found = cells("MHz\tPower\t\t\t\n\tAnt A\t\tAnt B\t\n\tdBm\tmW\tdBm\tmW\n2412\t0\t1\t3\t2")
    assert [found[0, 0], found[0, 1]] == [("MHz", 3, 1), ("Power", 1, 4)]
    assert [found[1, 1], found[1, 3]] == [("Ant A", 1, 2), ("Ant B", 1, 2)]


def test_a_total_inherits_no_inputs_from_the_row_above():
    found = cells("Mode\tMHz\tmW\tRatio\nb\t2412\t9\t0.2\nTotal\t\t\t0.2")
    assert found[1, 2] == ("9", 1, 1)
    assert found[2, 0] == ("Total", 1, 3)


def test_a_list_row_inherits_neither_value_nor_unit():
    found = cells("Gain\t2\tdBi\nNumeric gain\t1.58\t\nCable loss\t\tdB")
    assert all(row_span == 1 for _, row_span, _ in found.values())


def test_a_header_does_not_reach_into_the_figures():
    assert cells("MHz\tmW\tNote\n2412\t9\t")[0, 2] == ("Note", 1, 1)


def test_tabs_typed_to_line_values_up_are_one_divider():
    found = cells("Gain:\t\t\t2 dBi\nOutput power:\t10 dBm")
    assert (found[0, 1][0], found[1, 1][0]) == ("2 dBi", "10 dBm")


def test_bars_in_a_formula_divide_no_cells():
    found = cells("| $|E|^2$ | a \\| b |\n|---|---|\n| 1 | 2 |")
    assert (found[0, 0][0], found[0, 1][0]) == ("|E|^2", "a | b")


def test_a_pipe_table_needs_no_outer_bars():
    assert cells("MHz | mW\n--- | ---\n2412 | 9")[1, 1][0] == "9"


def test_a_line_break_in_a_cell_stays_in_the_cell():
    (grid,) = load("| Power<br>(mW) | f |\n|-|-|\n| 9 | 1 |").pages[0].grids
    first, second = grid.cells[0].words
    assert first.bottom < second.top < grid.cells[0].box.bottom


def test_text_around_and_inside_html_tables_is_kept():
    source = "before<table><caption>title</caption><tr><td>a<td>b</table>after"
    assert load(source).texts[0].split() == ["before", "title", "a", "b", "after"]


@pytest.mark.parametrize(
    "source",
    ["\tindented\n\tparagraph", "1.\tFirst step\n2.\tSecond step", "a\tb", "|E| is 3\n|H| is 2"],
)
def test_indents_lists_and_magnitudes_are_no_tables(source):
    assert load(source).pages[0].grids == []


@pytest.mark.parametrize(
    "source",
    [
        "a\tb" + "\tc" * 2000 + "\nx\ty" * 2000,
        "<table><tr><td colspan=999999 rowspan=999999>a" + "<tr><td>b" * 2000,
    ],
    ids=["ragged", "spans"],
)
def test_a_small_file_cannot_ask_for_a_huge_grid(source):
    with pytest.raises(UnreadableError, match="cells"):
        load(source)
