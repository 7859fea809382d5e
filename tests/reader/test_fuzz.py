"""No text and no figure makes the reader or the checks raise, or give a number that is not finite.

Set RFAUDIT_FUZZ_EXAMPLES for a longer run.
"""

import dataclasses
import math
import os

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from rfaudit.pipeline import ReadOptions, audit_content
from rfaudit_checks.assess import assess
from rfaudit_ingest.binding import figures as bound
from rfaudit_ingest.candidates.equations import operand_meanings, shape_of
from rfaudit_ingest.candidates.expressions import Expression, group_operands
from rfaudit_ingest.candidates.model import Context
from rfaudit_ingest.candidates.prose import ProseReader
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.pages.model import Page, Word
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import scan, scan_cell
from rfaudit_ingest.text.unit_names import OTHER, split_units, unit_at
from rfaudit_ingest.text.vocabulary import load_vocabulary
from rfaudit_warehouse.records import Evaluation, Exhibit, Figure, Method, Role, Status
from rfaudit_warehouse.units import UNITS
from tests.reader import strategies

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("RFAUDIT_FUZZ_EXAMPLES", "100")),
    suppress_health_check=[HealthCheck.too_slow],
)
lines = strategies.soup | strategies.equations() | strategies.list_lines | st.text(max_size=40)


def not_finite(value, name=""):
    """The fields, at any depth, that hold an infinity or a NaN."""
    if dataclasses.is_dataclass(value):
        fields = dataclasses.fields(value)
        return [bad for f in fields for bad in not_finite(getattr(value, f.name), f.name)]
    if isinstance(value, tuple | list):
        return [bad for item in value for bad in not_finite(item, name)]
    return [f"{name}={value}"] if isinstance(value, float) and not math.isfinite(value) else []


def text_of(line):
    words = [Word(word, 50 * i, 0, 50 * i + 45, 10) for i, word in enumerate(line.split())]
    return Text.of(Page(1, 600, 800, words), words)


@seeded
@given(lines, st.booleans(), st.sampled_from([scan, scan_cell]))
def test_numbers_are_finite_and_lie_in_their_text(line, decimal_commas, find):
    quantities = find(line, decimal_commas)
    assert not not_finite(quantities)
    assert all(0 <= q.start < q.end <= len(line) and q.step > 0 for q in quantities)


@seeded
@given(lines)
def test_units_are_known_ones(line):
    found = filter(None, (unit_at(line, position) for position in range(len(line) + 1)))
    assert {name for name, _ in found} | set(split_units(line)[1]) <= {*UNITS, OTHER}


@seeded
@given(strategies.equations() | strategies.soup, st.sampled_from([*UNITS, OTHER]))
def test_each_operand_gets_one_meaning(line, outcome_unit):
    for item in group_operands(scan(line), line):
        if isinstance(item, Expression):
            meanings = operand_meanings(item, shape_of(item, outcome_unit), outcome_unit)
            assert len(meanings) == len(item.operands)


@seeded
@given(st.lists(lines, max_size=4), st.booleans())
def test_prose_gives_finite_figures_in_known_units(passages, decimal_commas):
    reader = ProseReader(Language(load_vocabulary(), decimal_commas))
    statements = [
        statement for line in passages for statement in reader.read(text_of(line), Context())
    ]
    figures = [
        bound.figure_of(c)
        for statement in statements
        for c in statement.candidates
        if c.role is not None
    ]
    assert not not_finite(figures)
    assert {figure.unit for figure in figures} <= set(UNITS)


def test_the_exhibits_that_are_mutated_reach_the_checks():
    for text in strategies.EXHIBITS:
        assert audit_content(text.encode(), "a.txt", ReadOptions()).exhibit.evaluations, text


@seeded
@given(strategies.mutated_exhibits())
def test_a_mutated_exhibit_is_audited(text):
    assert not not_finite(audit_content(text.encode(), "a.txt", ReadOptions()))


@seeded
@given(strategies.invented_exhibits)
def test_token_soup_is_audited(text):
    assert not not_finite(audit_content(text.encode(), "a.txt", ReadOptions()))


# Shrinking a whole exhibit takes minutes, and the traceback already names the place.
@settings(seeded, phases=[Phase.generate])
@given(strategies.exhibits)
def test_any_figures_are_assessed(exhibit):
    assessment = assess(exhibit)
    assert not not_finite(assessment)
    assert len(assessment.recomputations) == len(exhibit.evaluations)
    assert assessment.status in (Status.FLAGGED, Status.INCOMPLETE, Status.CONSISTENT)


# What longer runs have found, as (role, value, unit, top of the range).
RARE_ROWS = {
    "reversed band": (
        Method.KDB_SAR_EXCLUSION,
        [("frequency", 2480, "MHz", 2402), ("power", 0, "dBm"), ("distance", 5, "mm")],
    ),
    "band down to zero": (
        Method.FCC_MPE,
        [
            ("frequency", 900, "MHz", 0),
            ("power", 0, "dBm"),
            ("distance", 20, "cm"),
            ("near_field_edge", 5, "cm"),
        ],
    ),
    "vanishing limit": (
        Method.ISED_MIN_DISTANCE,
        [("frequency", 900, "MHz"), ("power", 1e9, "dBm"), ("limit", 1e-300, "W/m2")],
    ),
}


def figure_of(role, value, unit, high=None):
    return Figure(Role(role), float(value), unit, str(value), 0.01, 1, None, high=high)


@pytest.mark.parametrize(("method", "parts"), RARE_ROWS.values(), ids=RARE_ROWS)
def test_a_rare_row_is_assessed(method, parts):
    figures = (*(figure_of(*part) for part in parts), figure_of("result", 5, ""))
    assert not not_finite(assess(Exhibit(evaluations=(Evaluation(method, 1, "", figures),))))
