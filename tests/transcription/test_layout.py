import random
from itertools import combinations

import pytest

from rfaudit_ingest.limits import UnreadableError
from tests.transcription.reading import load

PIECES = [
    *(
        "a",
        "12",
        "mW",
        " ",
        "  ",
        "\t",
        "\t",
        "\n",
        "\n",
        "\f",
        "|",
        "|",
        "---",
        "*",
        "**",
        "_",
        "`",
    ),
    *("$", "$$", "{", "}", "^", "\\", "\\frac", "\\sqrt", "\\\\", "\\(", "\\)", "\\[", "\\]", "²"),
    *("<table>", "</table>", "<tr>", "<td>", "<td colspan=2>", "<td rowspan=3>", "<br>", "<sup>"),
    *("</sup>", "<!--", "-->", "&#0;", "&#12;", "&#xD800;", "[", "](#)", "# ", "> ", "\xa0"),
]


def words(text):
    return {word.text: word for word in load(text).pages[0].words}


def test_a_character_is_six_points_wide_and_a_line_twelve_high():
    found = words("ab   cd\n\nef")
    assert (found["ab"].x0, found["ab"].x1, found["cd"].x0) == (0, 12, 30)
    assert found["ef"].top - found["ab"].top == 24


def test_columns_stay_aligned_when_cleaning_changes_a_cells_length():
    found = words("**Mode**   mW/cm²     Limit\nBLE        0.01       1.0")
    assert (found["mW/cm^2"].x0, found["Limit"].x0) == (found["0.01"].x0, found["1.0"].x0)


def test_form_feeds_break_pages_and_a_blank_page_keeps_its_number():
    document = load("one\f\fthree\f")
    assert document.texts == ["one", "", "three"]
    assert [page.number for page in document.pages] == [1, 3]


def test_a_long_line_stays_one_line():
    (page,) = load("word " * 500).pages
    assert {word.top for word in page.words} == {page.words[0].top}
    assert page.width == page.words[-1].x1


def test_a_line_of_dashes_is_a_rule():
    (page,) = load("head\n-----\nbody").pages
    (rule,) = page.horizontal_rules
    head, body = page.words
    assert head.bottom < rule.top < body.top


@pytest.mark.parametrize("opener", ["$\\frac{", "{", "<sup>", "<table><td>", "[", "> "])
def test_deep_nesting_loses_no_text(opener):
    assert "core" in load(opener * 5000 + "core$").texts[0]


def test_any_mixture_of_markup_gives_a_sound_page():
    generator = random.Random(1)
    grid_count = 0
    for _ in range(3000):
        source = "".join(generator.choices(PIECES, k=generator.randrange(1, 40)))
        try:
            pages = load(source).pages
        except UnreadableError as error:
            assert "no text" in str(error), source
            continue
        for page in pages:
            check_words(page)
            for grid in page.grids:
                check_grid(grid)
            grid_count += len(page.grids)
    assert grid_count > 100


def check_words(page):
    for word in page.words:
        assert word.text.isprintable() and " " not in word.text
        assert 0 <= word.x0 < word.x1 <= page.width and 0 <= word.top < word.bottom <= page.height
    for a, b in combinations(page.words, 2):
        assert a.x1 < b.x0 or b.x1 < a.x0 or a.bottom < b.top or b.bottom < a.top


def check_grid(grid):
    slots = [
        (cell.row + down, cell.column + right)
        for cell in grid.cells
        for down in range(cell.row_span)
        for right in range(cell.column_span)
    ]
    rows, columns = range(grid.row_count), range(grid.column_count)
    assert sorted(slots) == [(row, column) for row in rows for column in columns]
    for cell in grid.cells:
        for word in cell.words:
            assert cell.box.x0 < word.x0 < word.x1 < cell.box.x1
            assert cell.box.top < word.top < word.bottom < cell.box.bottom
