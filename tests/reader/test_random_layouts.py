"""The same figures give the same evaluations, however they are laid out.

Set RFAUDIT_LAYOUT_SEEDS to try more seeds. A failing case leaves its PDF in pytest's tmp_path.
"""

import os
import random

import pytest
from pytest import approx

from benchmarks.accuracy import result_of
from rfaudit.pipeline import ReadOptions, audit_content
from tests.reader.random_figures import CALCULATIONS
from tests.reader.random_layouts import choose_layout, typeset

SEEDS = int(os.environ.get("RFAUDIT_LAYOUT_SEEDS", "40"))
PRINTED_ROUNDING = 0.005


def roughly(value):
    return value if isinstance(value, str) else approx(value, rel=PRINTED_ROUNDING)


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("calculate", CALCULATIONS, ids=lambda function: function.__name__)
def test_the_layout_does_not_change_the_reading(calculate, seed, tmp_path):
    rng = random.Random(f"{calculate.__name__} {seed}")
    calculation, layout = calculate(rng), choose_layout(rng)
    path = tmp_path / "exhibit.pdf"
    path.write_bytes(typeset(calculation, layout, rng))

    audit = audit_content(path.read_bytes(), path.name, ReadOptions())

    result = result_of(audit)
    keys = [key for key, value in calculation.rows[0].items() if value is not None]
    read = [{key: row[key] for key in keys} for row in result["evaluations"]]
    expected = [{key: roughly(row[key]) for key in keys} for row in calculation.rows]
    case = f"{path}\n{layout}\n{[column[:2] for column in calculation.columns]}"
    assert read == expected, case
    assert result["status"] == "consistent", f"{case}\n{audit.assessment}"
