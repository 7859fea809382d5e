"""Plants one wrong figure at a time in clean exhibits, and counts how many are located.

python -m benchmarks.planting -v samples tests/corpus/reworded
python -m benchmarks.planting --replay samples/gateway-mpe-sum.pdf:2:310:420:0.0739:0.739

A plant is written FILE:PAGE:X:Y:PRINTED:PLANTED, as -v lists it. The figure is changed in the
loaded words, so layout, reading and checks are measured, but text extraction and OCR are not.
"""

from __future__ import annotations

import argparse
import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from benchmarks.labels import labelled_folder, read_labels
from benchmarks.numerals import numerals_of
from benchmarks.plants import Host, Outcome, Plant, choose_plants, host_of, load, try_plant
from rfaudit_warehouse.records import Assessment, Severity, Status

DEFAULT_PLANTS = 1000


def clean_hosts(folders: Sequence[Path]) -> list[Host]:
    hosts = []
    for folder in folders:
        for label in read_labels(folder):
            if label["verdict"] != "clean" or not label["rows"]:
                continue
            host = host_of(folder / label["file"], label)
            if host.status is Status.FLAGGED:
                print(f"{host.path}: left out, as it is flagged with nothing planted")
            elif not host.links:
                print(f"{host.path}: left out, as no derived figure was found in it")
            else:
                hosts.append(host)
    return hosts


def describe(plant: Plant, outcome: Outcome, assessment: Assessment) -> str:
    numeral = plant.link.numeral
    place = f"{plant.host.path}:{numeral.page}:{numeral.box.x0:.0f}:{numeral.box.top:.0f}"
    alarms = [
        f"{f.code} on {f.figure.role} {f.figure.text}" if f.figure else f.code
        for f in assessment.findings
        if f.severity is not Severity.NOTE
    ]
    detail = "; ".join(alarms[:2]) or assessment.reason or assessment.status
    what = f"{plant.link.kind}, {plant.slip}"
    return f"{outcome}: {place}:{numeral.text}:{plant.text} ({what}): {detail}"


def replay(plant: str) -> None:
    """Raises `ValueError` for a plant that is malformed or names no printed number."""
    path, page, x, y, printed, planted = plant.rsplit(":", 5)
    document = load(Path(path))
    equals = [n for n in numerals_of(document) if (n.page, n.text) == (int(page), printed)]
    if not equals:
        raise ValueError(f"page {page} does not print {printed}")
    numeral = min(equals, key=lambda n: math.dist(n.box[:2], (float(x), float(y))))
    outcome, assessment = try_plant(document, numeral, planted)
    print(f"{outcome}; the status is {assessment.status}")
    for finding in assessment.findings:
        print(f"{finding.severity} {finding.code}, page {finding.page}: {finding.message}")
    for gap in assessment.gaps:
        print(f"gap, page {gap.page}: {gap.reason} {gap.text}")


def print_table(by_kind: dict[str, Counter[Outcome]]) -> None:
    total = sum(by_kind.values(), Counter[Outcome]())
    print(f"{'':20}{'plants':>8}" + "".join(f"{outcome:>19}" for outcome in Outcome))
    for kind, counts in (*sorted(by_kind.items()), ("all", total)):
        cells = (f"{counts[o]} ({counts[o] / counts.total():.1%})" for o in Outcome)
        print(f"{kind:20}{counts.total():>8}" + "".join(f"{cell:>19}" for cell in cells))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folders", nargs="*", type=labelled_folder, metavar="FOLDER")
    parser.add_argument("--plants", type=int, default=DEFAULT_PLANTS, metavar="N")
    parser.add_argument("--seed", type=int, default=0, metavar="S")
    parser.add_argument("-v", "--verbose", action="store_true", help="list every miss")
    parser.add_argument("--replay", metavar="PLANT", help="show the findings for one plant")
    args = parser.parse_args()
    if args.replay:
        try:
            return replay(args.replay)
        except (OSError, ValueError) as error:
            parser.error(f"cannot replay {args.replay}: {error}")
    if args.plants < 1:
        parser.error("--plants must be at least 1")
    hosts = clean_hosts(args.folders)
    if not hosts:
        parser.error("give a folder that has a clean exhibit")
    by_kind: dict[str, Counter[Outcome]] = defaultdict(Counter)
    for plant in choose_plants(hosts, args.plants, args.seed):
        outcome, assessment = try_plant(plant.host.document, plant.link.numeral, plant.text)
        by_kind[plant.link.kind][outcome] += 1
        if args.verbose and outcome is not Outcome.LOCATED:
            print(describe(plant, outcome, assessment))
    links = sum(len(host.links) for host in hosts)
    print(f"{len(hosts)} clean exhibits with {links} derived figures; seed {args.seed}")
    return print_table(by_kind)


if __name__ == "__main__":
    main()
