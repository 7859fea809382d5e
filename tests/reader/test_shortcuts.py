"""The quick ways through a cell or a sentence give what the full candidate gives."""

import pytest

from rfaudit_ingest.candidates.model import Context
from rfaudit_ingest.candidates.prose import ProseReader
from rfaudit_ingest.candidates.sentences import sentence_spans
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


def values_in(*passages):
    reader = ProseReader(Language(load_vocabulary()))
    page = Page(1, 100, 100, [])
    statements = [
        c for passage in passages for c in reader.read(Text(page, [], passage), Context())
    ]
    return [candidate.value for statement in statements for candidate in statement.candidates]


@pytest.mark.parametrize(
    ("passages", "values"),
    [
        (["Unit 4, Building 8, 12 March 2021"], []),
        (["Numeric gain 2"], [2]),
        (["Numeric gain:", "2"], [2]),
        (["The number of antennas is 4"], [4]),
        (["Duty cycle: 50"], [50]),
        (["It is below 3 for 1-g SAR"], [3]),
        (["The gain is 3 dBi", "2 (numeric)"], [3, 2]),
        (["Result: 0.8", "That is less than 4 for 10-g SAR"], [0.8, 4]),
        (["Sum of ratios: 0.4 < 1"], [0.4, 1]),
    ],
)
def test_a_whole_number_with_a_cue_is_not_passed_over_as_stray(passages, values, monkeypatch):
    assert values_in(*passages) == values
    monkeypatch.setattr(ProseReader, "_is_stray", lambda *_: False)
    assert values_in(*passages) == values


@pytest.mark.parametrize(
    "sentences",
    [
        ["It is 2 mW. ", "So it passes."],
        ["The approx. Power, i.e. E.I.R.P. (dBm), is 3. then 4."],
        ["It is constant. ", "(See below.)"],
    ],
)
def test_an_abbreviation_ends_no_sentence(sentences):
    passage = "".join(sentences)
    assert [
        passage[start:end] for start, end in sentence_spans(passage, load_vocabulary())
    ] == sentences
