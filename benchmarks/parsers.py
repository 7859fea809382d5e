"""Times the parsers and the pipeline on long, awkward text. Fails if a parser is not linear.

python -m benchmarks.parsers
python -m benchmarks.parsers --size 2000 --only "table rows"

Each input is timed at one size and at four times that size. The growth is the exponent that joins
the two CPU times: 1 is linear, 2 is quadratic. The pipeline is only reported: it holds each result
against the others, which is quadratic in the results of one exhibit.
"""

from __future__ import annotations

import argparse
import math
import sys
import time
from collections.abc import Callable

from rfaudit.pipeline import ReadOptions, audit_content
from rfaudit_ingest.candidates.equations import operand_meanings, shape_of
from rfaudit_ingest.candidates.expressions import Expression, group_operands
from rfaudit_ingest.text.quantities import scan
from rfaudit_ingest.text.unit_names import split_units

STRETCH = 4
MAX_GROWTH = 1.4
MIN_SECONDS = 0.05  # a quicker call is repeated, as the clock is too coarse for it
TITLE = "RF Exposure Evaluation\nMPE under 47 CFR 1.1310\n\n"
HEADER = (
    "Mode\tFrequency (MHz)\tPower (mW)\tGain (dBi)\tDistance (cm)\tS (mW/cm2)\tLimit (mW/cm2)\n"
)


def _density(power_mw: int) -> str:
    return f"{power_mw / (4 * math.pi * 20**2):.5f}"


def _sentences(count: int) -> str:
    return " ".join(
        f"At 2412 MHz an EIRP of {mw} mW gives a power density of {_density(mw)} mW/cm2 at 20 cm."
        for mw in range(1, count + 1)
    )


def _list_lines(count: int) -> str:
    return "".join(
        f"Frequency: 2412 MHz\nOutput power: {mw} mW\nAntenna gain: 0 dBi\nDistance: 20 cm\n"
        f"Power density: {_density(mw)} mW/cm2\n"
        for mw in range(1, count // 5 + 1)
    )


def _table_rows(count: int) -> str:
    rows = (f"802.11b\t2412\t{mw}\t0\t20\t{_density(mw)}\t1.0\n" for mw in range(1, count + 1))
    return HEADER + "".join(rows)


INPUTS: dict[str, Callable[[int], str]] = {
    "digit run": lambda n: "Power: " + "1234567890" * n + " mW",
    "digit groups": lambda n: "Power: " + "1,234.5 " * n + "mW",
    "bare operators": lambda n: "S = 1 " + "*/(+-√" * n + " 2 = 3 mW/cm2",
    "long product": lambda n: "S = " + "2.5 * " * n + "1 / (4π * 20^2) = 0.1 mW/cm2",
    "long sum": lambda n: _table_rows(2) + "\nSum = " + "0.0002/1 + " * n + "0.0004/1 = 0.5 < 1",
    "chained equals": lambda n: "EIRP = " + "10 dBm = 10 mW = " * n + "0.01 W",
    "units": lambda n: "Power " + "(dBm/mW) m W / " * n + ": 1",
    "one sentence": lambda n: "The power is " + "5 mW at 2412 MHz and " * n + "no more.",
    "sentences": _sentences,
    "list lines": _list_lines,
    "table rows": _table_rows,
    "table columns": lambda n: "Power (mW)\t" * n + "S (mW/cm2)\n" + "10\t" * n + "0.002\n",
}


def _equations(text: str) -> None:
    for item in group_operands(scan(text), text):
        if isinstance(item, Expression):
            operand_meanings(item, shape_of(item, "mW/cm2"), "mW/cm2")


STAGES: dict[str, Callable[[str], object]] = {
    "numbers": scan,
    "units": split_units,
    "equations": _equations,
    "pipeline": lambda text: audit_content((TITLE + text).encode(), "long.txt", ReadOptions()),
}


def cpu_seconds(stage: Callable[[str], object], text: str) -> float:
    start, calls = time.process_time(), 0
    while (elapsed := time.process_time() - start) < MIN_SECONDS:
        stage(text)
        calls += 1
    return elapsed / calls


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--size", type=int, default=500, help="repeats in the smaller input")
    parser.add_argument("--only", choices=INPUTS, help="time this input alone")
    args = parser.parse_args()
    STAGES["pipeline"](_table_rows(2))  # imports and the vocabulary are paid for once
    print(f"Milliseconds at {args.size * STRETCH:,} repeats, and growth from {args.size:,}")
    print(" " * 16 + "".join(f"{name:>18}" for name in STAGES))
    steep = []
    for name in [args.only] if args.only else INPUTS:
        texts = [INPUTS[name](size) for size in (args.size, args.size * STRETCH)]
        cells = []
        for stage_name, stage in STAGES.items():
            short, long = (cpu_seconds(stage, text) for text in texts)
            growth = math.log(long / short, STRETCH)
            cells.append(f"{long * 1000:.1f} ({growth:.1f})")
            if growth > MAX_GROWTH and stage_name != "pipeline":
                steep.append(f"{stage_name} on {name}")
        print(f"{name:16}" + "".join(f"{cell:>18}" for cell in cells), flush=True)
    if steep:
        print("Not linear: " + "; ".join(steep))
    return int(bool(steep))


if __name__ == "__main__":
    sys.exit(main())
