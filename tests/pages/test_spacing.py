import pytest

from rfaudit_ingest.pages.model import Word
from rfaudit_ingest.pages.spacing import lines_of, run_ends


def word(text, x0, top=0, height=10):
    return Word(text, x0, top, x0 + 5 * len(text), top + height)


def texts(lines):
    return [[each.text for each in line] for line in lines]


def test_lines_run_from_the_top_and_their_words_from_the_left():
    words = [word("d", 0, top=3.1), word("b", 20), word("a", 0, top=3), word("c", 20, top=1)]
    assert texts(lines_of(words, 0.3, by_bottom=False)) == [["a", "b", "c"], ["d"]]


@pytest.mark.parametrize(("by_bottom", "expected"), [(True, [["a", "B"]]), (False, [["B"], ["a"]])])
def test_a_tall_word_shares_a_bottom_but_not_a_middle(by_bottom, expected):
    words = [word("a", 0, top=30), word("B", 10, top=0, height=40)]
    assert texts(lines_of(words, 0.3, by_bottom=by_bottom)) == expected


def test_no_words_are_no_lines():
    assert lines_of([], 0.3, by_bottom=True) == []


@pytest.mark.parametrize(
    ("width", "expected"),
    [({"characters": 1}, [2, 3, 4]), ({"heights": 1}, [3, 4]), ({"characters": 3}, [4])],
)
def test_a_run_ends_at_a_gap_wider_than_asked(width, expected):
    line = [word("ab", 0), word("cd", 15), word("ef", 35), word("gh", 56)]  # 5, 10 and 11 apart
    assert run_ends(line, **width) == expected
