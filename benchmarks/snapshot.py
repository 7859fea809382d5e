"""What rfaudit makes of each exhibit: one line a file, without the wording of any message."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from rfaudit_warehouse.records import Audit, Finding, Method, Recomputation

# Tab-separated, under a suffix that an audit of the folder does not take for an exhibit.
SNAPSHOT_FILE = "exhibits.snapshot"


def snapshot_of(audit: Audit) -> list[str]:
    """The status, then a cell for each row, finding and question."""
    assessment = audit.assessment
    rows = zip(audit.exhibit.evaluations, assessment.recomputations, strict=True)
    return [
        assessment.status.value,
        *(_row(row.method, computed) for row, computed in rows),
        *(f"finding {_finding(finding)}" for finding in assessment.findings),
        *(f"question {_finding(gap.suspected)}" for gap in assessment.gaps if gap.suspected),
    ]


def read_snapshots(folder: Path) -> dict[str, list[str]]:
    """The recorded cells by file name; none if the folder has not been recorded."""
    path = folder / SNAPSHOT_FILE
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return {name: cells for name, *cells in (line.split("\t") for line in lines)}


def record_snapshots(folder: Path, snapshots: Mapping[str, list[str]]) -> None:
    lines = ("\t".join([name, *cells]) + "\n" for name, cells in sorted(snapshots.items()))
    (folder / SNAPSHOT_FILE).write_text("".join(lines), encoding="utf-8", newline="\n")


def _row(method: Method, row: Recomputation) -> str:
    figures = (
        ("stated", row.stated, row.stated_unit),
        ("limit", row.stated_limit, row.limit_unit),
        ("f", row.frequency_mhz, "MHz"),
        ("P", row.power_mw, "mW"),
        ("G", row.gain_dbi, "dBi"),
        ("EIRP", row.eirp_mw, "mW"),
        ("d", row.distance_cm, "cm"),
    )
    known = (f"{name}={_rounded(x)}{unit or ''}" for name, x, unit in figures if x is not None)
    return " ".join([method, *known])


def _finding(finding: Finding) -> str:
    stated = f" stated={_rounded(finding.figure.value)}" if finding.figure else ""
    return f"{finding.code} {finding.severity}{stated}"


def _rounded(value: float) -> str:
    """Four digits, with 25000 for 2.5e+04 and 0 for -0."""
    return f"{float(f'{value:.4g}') + 0:g}"
