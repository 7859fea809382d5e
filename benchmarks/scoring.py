"""Compares one exhibit's result with its label. The label format is in tests/corpus/README.md."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from benchmarks.labels import Record

# unit -> (dimension, factor to that dimension's base unit)
UNITS = {
    "mW/cm2": ("density", 1.0), "W/m2": ("density", 0.1), "uW/cm2": ("density", 1e-3),
    "mW": ("power", 1.0), "W": ("power", 1e3), "uW": ("power", 1e-3),
    "cm": ("length", 1.0), "mm": ("length", 0.1), "m": ("length", 100.0),
}  # fmt: skip
# Powers are often printed to two digits beside a more exact dBm figure; either may be read.
POWER_TOLERANCE = 0.06
TOLERANCE = 0.02
BAND_TOLERANCE = 0.04  # 2402 against 2480 MHz
GAIN_TOLERANCE_DB = 0.15
GAIN_FREE_METHODS = {
    "kdb_sar_exclusion",
    "kdb_60_over_f",
    "fcc_exempt_1mw",
    "fcc_max_gain",
    "eu_low_power",
}
ALARMS = {"error", "critical"}


class Metric(NamedTuple):
    title: str
    part: str
    whole: str


METRICS = (
    Metric("rows read right", "rows_right", "rows"),
    Metric("rows invented", "rows_invented", "rows_reported"),
    Metric("faulty exhibits flagged", "flagged", "faulty"),
    Metric("faults located", "located", "faults"),
    Metric("faulty exhibits passed silently", "silent", "faulty"),
    Metric("clean exhibits falsely flagged", "false_alarms", "clean"),
    Metric("clean exhibits cleared", "cleared", "clean"),
    Metric("other documents set aside", "set_aside", "other"),
    Metric("other documents falsely flagged", "others_flagged", "other"),
    Metric("FCC IDs right", "ids_right", "ids"),
)


def near(a: float | None, b: float | None, tolerance: float) -> bool:
    return a is not None and b is not None and math.isclose(a, b, rel_tol=tolerance)


def in_base_unit(row: Record) -> tuple[str | None, float | None]:
    value, unit = row.get("stated"), row.get("stated_unit")
    if value is None:
        return None, None
    if unit == "dBm":
        return "power", 10 ** (min(value, 300) / 10)
    dimension, factor = UNITS.get(unit or "", (unit, 1.0))
    return dimension, value * factor


def same_result(label: Record, row: Record) -> bool:
    if label["method"] != row.get("method"):
        return False
    (dimension, want), (row_dimension, got) = in_base_unit(label), in_base_unit(row)
    tolerance = POWER_TOLERANCE if dimension == "power" else TOLERANCE
    return want is None or (dimension == row_dimension and near(want, got, tolerance))


def same_frequency(label: Record, row: Record) -> bool:
    want, got = label.get("frequency_mhz"), row.get("frequency_mhz")
    if want is None:
        return True
    if got is None:
        return False
    low, high = want if isinstance(want, list) else (want, want)
    row_low, row_high = row.get("band_mhz") or (got, got)
    slack = 1 + BAND_TOLERANCE
    return bool(row_low <= high * slack and low <= row_high * slack)


def same_power(label: Record, row: Record) -> bool:
    power, gain, eirp = (label.get(key) for key in ("power_mw", "gain_dbi", "eirp_mw"))
    if (power is None and eirp is None) or near(eirp, row.get("eirp_mw"), POWER_TOLERANCE):
        return True
    if not near(power, row.get("power_mw"), POWER_TOLERANCE):
        return False
    if gain is None or label["method"] in GAIN_FREE_METHODS:
        return True
    return row.get("gain_dbi") is not None and abs(gain - row["gain_dbi"]) <= GAIN_TOLERANCE_DB


def same_row(label: Record, row: Record) -> bool:
    distance = label.get("distance_cm")
    return (
        same_result(label, row)
        and same_frequency(label, row)
        and same_power(label, row)
        and (distance is None or near(distance, row.get("distance_cm"), TOLERANCE))
    )


def pair_off(
    labels: list[Record], rows: list[Record], same: Callable[[Record, Record], bool]
) -> list[Record]:
    """Remove from rows one match for each label; return the labels left without one."""
    unmatched = []
    for label in labels:
        match = next((row for row in rows if same(label, row)), None)
        if match is None:
            unmatched.append(label)
        else:
            rows.remove(match)
    return unmatched


def score_exhibit(label: Record, result: Record) -> tuple[Counter[str], list[str]]:
    rows = list(result.get("evaluations", []))
    if label["rows"] is None:  # only the verdict is labelled
        label, rows = {**label, "rows": []}, []
    status, verdict = result.get("status", "missing"), label["verdict"]
    alarms = [f for f in result.get("findings", []) if f["severity"] in ALARMS]
    counts = Counter(rows=len(label["rows"]), rows_reported=len(rows))

    wrong = pair_off(label["rows"], rows, same_row)
    missed = pair_off(wrong, rows, same_result)
    counts.update(rows_right=len(label["rows"]) - len(wrong), rows_invented=len(rows))
    misses = [f"{'missed' if row in missed else 'wrong inputs for'} {row}" for row in wrong]
    misses += [f"invented {row.get('method')} {row.get('stated')}" for row in rows]

    if verdict == "faulty":
        figures = [f["stated"] for f in label["faults"] if f["stated"] is not None]
        lost = [x for x in figures if not any(near(x, a.get("stated"), TOLERANCE) for a in alarms)]
        counts.update(faulty=1, faults=len(figures), located=len(figures) - len(lost))
        counts.update(flagged=int(bool(alarms)))
        counts.update(silent=int(status in ("consistent", "not_applicable")))
        misses += [f"no finding on the printed figure {x}" for x in lost]
        misses += [] if alarms else [f"faulty, but {status}"]
    elif verdict == "clean":
        counts.update(clean=1, false_alarms=int(bool(alarms)), cleared=int(status == "consistent"))
        misses += [f"false alarm: {alarm.get('message')}" for alarm in alarms]
        misses += [] if status == "consistent" else [f"clean, but {status}"]
    elif verdict == "not_applicable":
        counts.update(other=1, set_aside=int(status == "not_applicable"))
        counts.update(others_flagged=int(bool(alarms)))
        misses += [] if status == "not_applicable" else [f"not applicable, but {status}"]

    if label.get("fcc_id") and verdict != "not_applicable":
        right = result.get("fcc_id") == label["fcc_id"]
        counts.update(ids=1, ids_right=int(right))
        misses += [] if right else [f"FCC ID read as {result.get('fcc_id')}"]
    return counts, misses
