"""The quick ways through a cell give what the full scan gives."""

import pytest

from rfaudit_ingest.layout.blocks import Field, Text
from rfaudit_ingest.pages.model import Page, Word
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import lone_number, scan
from rfaudit_ingest.text.vocabulary import load_vocabulary


@pytest.mark.parametrize("text", ["0", "-0", "47", "2402", "-2.480", "0.000012", "123456789012.5"])
def test_a_lone_number_is_read_as_a_scan_reads_it(text):
    assert [lone_number(text)] == scan(text)


@pytest.mark.parametrize("text", ["007", "1,585", "1.5e-3", "2 480", "20 cm", "1.", "1.2.3", ""])
def test_anything_else_is_left_to_the_scan(text):
    assert lone_number(text) is None


@pytest.mark.parametrize(
    ("cell", "values"), [("Max 12.5", [12.5]), ("E.I.R.P 3 dBm", [3]), ("x2", [2]), ("Gain 2", [])]
)
def test_only_an_aside_may_stand_before_the_figures_of_a_cell(cell, values):
    words = [Word(text, 0, 0, 10, 10) for text in cell.split()]
    field = Field.of(Text.of(Page(1, 100, 100, words), words), Language(load_vocabulary()))
    assert [quantity.value for quantity in field.quantities] == values
