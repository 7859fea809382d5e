"""The terminal summary of a batch: the worst files first, in bounded memory."""

from __future__ import annotations

import bisect
import textwrap
from collections import Counter
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from rfaudit.output import sentences
from rfaudit.output.rows import console
from rfaudit.output.safe_text import rich_text, visible
from rfaudit_warehouse.records import Origin, Severity, Status

if TYPE_CHECKING:
    from rich.console import Console

    from rfaudit.batch.results import FileResult, ReviewedFinding
    from rfaudit.filing.model import Filing
    from rfaudit.review.apply import ReviewedGap

Judged = TypeVar("Judged", "FileResult", "Filing")

MAX_FILES = 200
MAX_LINES_OF_A_KIND = 12
STATUS_STYLES = {
    Status.FLAGGED: "bold red",
    Status.INCOMPLETE: "bold yellow",
    Status.UNREADABLE: "bold magenta",
    Status.CONSISTENT: "bold green",
    Status.NOT_APPLICABLE: "dim",
}
SEVERITY_STYLES = {Severity.CRITICAL: "bold red", Severity.ERROR: "", Severity.NOTE: "dim"}


class Line(NamedTuple):
    text: str
    style: str = ""


def worst_of(
    judged: Iterable[Judged], rank: Callable[[Judged], tuple[Any, ...]]
) -> tuple[list[Judged], Counter[Status]]:
    """As many as are printed, worst first, and the number of all with each status."""
    counts: Counter[Status] = Counter()
    worst: list[Judged] = []
    for each in judged:
        counts[each.status] += 1
        bisect.insort(worst, each, key=rank)
        del worst[MAX_FILES:]
    return worst, counts


def tally(counts: Counter[Status], noun: str) -> str:
    each = (f"{counts[status]:,} {status}" for status in Status if counts[status])
    return f"{sentences.count(counts.total(), noun)}: {', '.join(each)}"


def print_summary(results: Iterable[FileResult]) -> None:
    worst, counts = worst_of(results, _rank)
    out = console()
    for result in worst:
        print_heading(out, result)
        lines = [] if result.parts else _details(result)
        print_lines(out, lines)
        for part in result.parts:
            print_heading(out, part, indent="  ")
            print_lines(out, _details(part), indent="    ")
        if (lines or result.parts) and result is not worst[-1]:
            out.print()
    if hidden := counts.total() - len(worst):
        out.print(f"... and {hidden:,} more, none worse. --format csv lists every file.")
    out.print(f"\n{tally(counts, 'file')}", soft_wrap=True)


def print_heading(out: Console, result: FileResult, indent: str = "") -> None:
    """Of a file, or of one of its parts."""
    parts = result.exhibit.parts
    heading = rich_text(indent)
    heading.append(result.status.upper(), STATUS_STYLES[result.status])
    heading.append(f"  {visible(parts[0].name if parts and not result.parts else result.path)}")
    if result.fcc_id and not result.parts:
        source = " (from the path)" if result.is_fcc_id_from_path else ""
        heading.append(f"  FCC ID {visible(result.fcc_id)}{source}")
    if remark := _remark(result):
        heading.append(f"  {visible(remark)}")
    out.print(heading, soft_wrap=True)


def print_lines(out: Console, lines: Iterable[Line], indent: str = "  ") -> None:
    for text, style in lines:
        for part in textwrap.wrap(
            visible(text), out.width, initial_indent=indent, subsequent_indent=f"{indent}  "
        ):
            out.print(rich_text(part, style), soft_wrap=True)


def worst_first(findings: Iterable[ReviewedFinding]) -> list[ReviewedFinding]:
    order = list(Severity)
    return sorted(findings, key=lambda f: (f.is_dismissed, order.index(f.finding.severity)))


def finding_line(entry: ReviewedFinding) -> Line:
    style = "dim" if entry.is_dismissed else SEVERITY_STYLES[entry.finding.severity]
    return Line(sentences.finding(entry), style)


def gap_line(entry: ReviewedGap) -> Line:
    return Line(sentences.gap(entry), "dim" if entry.verdict else "yellow")


def _rank(result: FileResult) -> tuple[int, int, int, float]:
    counts = Counter(finding.severity for finding in result.standing_findings)
    return (
        list(Status).index(result.status),
        -counts[Severity.CRITICAL],
        -counts[Severity.ERROR],
        -(result.highest_ratio or 0),
    )


def _remark(result: FileResult) -> str | None:
    if result.parts:
        return sentences.count(len(result.parts), "part")
    if result.status in (Status.UNREADABLE, Status.NOT_APPLICABLE):
        return result.reason
    rows = result.exhibit.evaluations
    if not rows:
        return None
    parts = [sentences.count(len(rows), "evaluation")]
    if result.highest_ratio is not None:
        parts.append(f"highest {percent(result.highest_ratio)} of its limit")
    figures = [figure for row in rows for figure in row.figures]
    if any(figure.is_ocr for figure in figures):
        parts.append("read by OCR")
    if assumed := {f.role.replace("_", " ") for f in figures if f.origin is Origin.ASSUMED}:
        parts.append(f"{' and '.join(sorted(assumed))} assumed")
    return ", ".join(parts)


def percent(ratio: float) -> str:
    return f"{ratio:,.0%}" if ratio >= 10 else f"{100 * ratio:.3g}%"


def _details(result: FileResult) -> list[Line]:
    findings = [finding_line(entry) for entry in worst_first(result.findings)]
    questions = [gap_line(entry) for entry in result.questions]
    gaps = [gap_line(entry) for entry in result.gaps if not entry.gap.suspected]
    if result.status is Status.INCOMPLETE and not result.gaps and result.reason:
        gaps = [Line(result.reason, "yellow")]
    shown = [each.verdict for each in result.findings] + [each.verdict for each in result.gaps]
    decisions = [
        Line(text)
        for decision, text in zip(result.decisions, sentences.decisions(result), strict=True)
        if decision not in shown
    ]
    kinds = {"finding": findings, "question": questions, "place": gaps, "decision": decisions}
    return [line for noun, lines in kinds.items() for line in _first(lines, noun)]


def _first(lines: list[Line], noun: str) -> list[Line]:
    hidden = len(lines) - MAX_LINES_OF_A_KIND
    if hidden <= 1:
        return lines
    more = Line(f"... and {hidden} more {noun}s; `rfaudit show` lists them all.", "dim")
    return [*lines[:MAX_LINES_OF_A_KIND], more]
