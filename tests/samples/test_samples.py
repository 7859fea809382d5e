"""The samples match their generator, and their labels match the engine."""

import json
from pathlib import Path

import pypdfium2
import pytest
from pytest import approx

from rfaudit.calculator import calculate
from rfaudit_checks.engine import chargers
from samples.source.build import write_samples

SAMPLES = Path(__file__).parents[2] / "samples"
LABELS = [json.loads(line) for line in (SAMPLES / "labels.jsonl").read_text("utf-8").splitlines()]
PRINTED_ROUNDING = 0.025  # the coarsest figure is 0.0019
RULES = {
    "fcc_mpe": "FCC power density limit",
    "fcc_min_distance": "FCC power density limit",
    "fcc_exempt_1mw": "FCC 1 mW exemption",
    "fcc_exempt_sar": "FCC SAR-based exemption",
    "fcc_exempt_mpe": "FCC MPE-based exemption",
    "kdb_sar_exclusion": "KDB SAR test exclusion",
    "ised_mpe": "ISED power density limit",
    "ised_eirp_exempt": "ISED EIRP exemption",
    "ised_sar_exempt": "ISED SAR exemption",
}


def text_of(path):
    if path.suffix != ".pdf":
        return path.read_text("utf-8")
    with pypdfium2.PdfDocument(path) as document:
        return "\n".join(page.get_textpage().get_text_range() for page in document)


def recompute(row):
    """The engine's result and limit for a labelled row, and whether it passes."""
    if row["method"] == "field":
        is_electric = row["stated_unit"] == "V/m"
        limit_at = chargers.electric_limit_v_m if is_electric else chargers.magnetic_limit_a_m
        limit = limit_at(row["frequency_mhz"]).value
        return row["stated"], limit, row["stated"] <= limit
    calculation = calculate(
        power=f"{row['power_mw']} mW",
        gain=f"{row['gain_dbi'] or 0} dBi",
        frequency=f"{row['frequency_mhz']} MHz",
        distance=f"{row['distance_cm'] or 20} cm",
    )
    found = next(c for c in calculation.comparisons if c.rule == RULES[row["method"]])
    if row["method"] == "fcc_min_distance":
        return found.min_distance_cm, found.limit, True
    return found.value, found.limit, found.ratio <= 1


def test_the_samples_are_what_the_generator_writes(tmp_path):
    write_samples(tmp_path)
    kept = (path for path in SAMPLES.rglob("*.*") if path.suffix in (".pdf", ".txt", ".jsonl"))
    committed = {path.relative_to(SAMPLES) for path in kept}
    assert {path.relative_to(tmp_path) for path in tmp_path.rglob("*.*")} == committed
    for name in committed:
        assert text_of(tmp_path / name) == text_of(SAMPLES / name), name


@pytest.mark.parametrize("label", LABELS, ids=lambda label: label["file"])
def test_the_engine_disagrees_only_with_labelled_faults(label):
    disagreements = {}
    for row in label["rows"]:
        result, limit, _ = recompute(row)
        for printed, computed in ((row["stated"], result), (row["stated_limit"], limit)):
            if printed != approx(computed, rel=PRINTED_ROUNDING):
                disagreements[printed] = computed
    faults = [fault for fault in label["faults"] if fault["kind"] in ("arithmetic", "limit")]
    assert disagreements == approx({f["stated"]: f["correct"] for f in faults}, rel=1e-4)


def test_one_sample_fails_once_corrected():
    failing = [x["file"] for x in LABELS if not all(recompute(row)[2] for row in x["rows"])]
    assert failing == ["rfid-reader-wrong-limit.pdf"]


@pytest.mark.parametrize("label", LABELS, ids=lambda label: label["file"])
def test_a_sample_prints_its_labelled_figures_and_is_described(label):
    text = text_of(SAMPLES / label["file"])
    assert label["fcc_id"] in text
    for figure in (*label["rows"], *label["faults"]):
        assert f"{figure['stated']:g}" in text
    assert label["file"] in text_of(SAMPLES / "README.md")
