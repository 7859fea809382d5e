"""Between a file's records, which hold all of its parts, and those of each part alone."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import TypeVar

from rfaudit_warehouse.declared import Declarations
from rfaudit_warehouse.records import (
    Assessment,
    Audit,
    Evaluation,
    Exhibit,
    Finding,
    Gap,
    LedgerEntry,
    Outcome,
    Overwrite,
    SettledGap,
    Skip,
    Status,
    Sum,
)

Item = TypeVar("Item", Evaluation, Sum, Gap, Finding, LedgerEntry, Overwrite, SettledGap, Skip)


def attachment_of(exhibit: Exhibit, part_index: int) -> str:
    return exhibit.parts[part_index].attachment if exhibit.parts else ""


def split_exhibit(exhibit: Exhibit) -> list[Exhibit]:
    """Each part as an exhibit of its own, which lists that part alone."""
    if not exhibit.parts:
        return [exhibit]
    return [
        Exhibit(
            part.identity,
            part.page_count,
            _taken(exhibit.evaluations, index, start),
            _taken(exhibit.sums, index, start),
            _taken(exhibit.gaps, index, start),
            part.other_kind,
            part.rules_out_simultaneous,
            _taken(exhibit.ledger, index, start),
            _taken(exhibit.overwritten, index, start),
            (part,),
            _taken(exhibit.skipped, index, start),
            part.declarations,
        )
        for index, (part, start) in enumerate(zip(exhibit.parts, _starts(exhibit), strict=False))
    ]


def split_audit(audit: Audit) -> list[Audit]:
    """Each part as an audit of its own, under the file's hash and with the file's IDs."""
    if not audit.exhibit.parts:
        return [audit]
    whole, starts = audit.assessment, _starts(audit.exhibit)
    audits = []
    for index, exhibit in enumerate(split_exhibit(audit.exhibit)):
        start, outcome = starts[index], whole.part_outcomes[index]
        assessment = Assessment(
            *outcome,
            whole.recomputations[start : starts[index + 1]],
            _taken(whole.findings, index, start),
            _taken(whole.gaps, index, start),
            _taken(whole.settled, index, start),
            (outcome,),
        )
        audits.append(replace(audit, exhibit=exhibit, assessment=assessment))
    return audits


def join_exhibits(exhibits: Sequence[Exhibit]) -> Exhibit:
    """The reverse of `split_exhibit`. The file goes by its first part with a calculation."""
    starts = [0, *accumulate(len(each.evaluations) for each in exhibits)]
    named = min(exhibits, key=lambda each: (not each.identity.fcc_id, not each.evaluations))
    return Exhibit(
        named.identity,
        sum(each.page_count for each in exhibits if not each.parts[0].attachment),
        _joined([each.evaluations for each in exhibits], starts),
        _joined([each.sums for each in exhibits], starts),
        _joined([each.gaps for each in exhibits], starts),
        None if starts[-1] else named.other_kind,
        all(each.rules_out_simultaneous for each in exhibits),
        _joined([each.ledger for each in exhibits], starts),
        _joined([each.overwritten for each in exhibits], starts),
        tuple(each.parts[0] for each in exhibits),
        _joined([each.skipped for each in exhibits], starts),
        named.declarations and Declarations(named.declarations.kind),
    )


def join_assessments(exhibit: Exhibit, assessments: Sequence[Assessment]) -> Assessment:
    """One for each of `split_exhibit(exhibit)`. The file has the worst status among them."""
    if not exhibit.parts:
        return assessments[0]
    starts = _starts(exhibit)
    worst = min(assessments, key=lambda each: list(Status).index(each.status))
    return Assessment(
        worst.status,
        worst.reason,
        tuple(row for each in assessments for row in each.recomputations),
        _joined([each.findings for each in assessments], starts),
        _joined([each.gaps for each in assessments], starts),
        _joined([each.settled for each in assessments], starts),
        tuple(Outcome(each.status, each.reason) for each in assessments),
    )


def _starts(exhibit: Exhibit) -> list[int]:
    """The index of each part's first evaluation, and then the number of all."""
    counts = [0] * len(exhibit.parts)
    for row in exhibit.evaluations:
        counts[row.part_index] += 1
    return [0, *accumulate(counts)]


def _taken(items: Iterable[Item], part_index: int, start: int) -> tuple[Item, ...]:
    return tuple(
        _moved(item, 0, -start)
        for item in items
        if (item.gap if isinstance(item, SettledGap) else item).part_index == part_index
    )


def _joined(groups: Sequence[Iterable[Item]], starts: Sequence[int]) -> tuple[Item, ...]:
    return tuple(
        _moved(item, index, starts[index]) for index, items in enumerate(groups) for item in items
    )


def _moved(item: Item, part_index: int, shift: int) -> Item:
    """`shift` is added to the indexes of the evaluations that it names."""
    if isinstance(item, SettledGap):
        return item._replace(gap=_moved(item.gap, part_index, shift))
    if isinstance(item, LedgerEntry):
        indexes = tuple(index + shift for index in item.evaluation_indexes)
        return item._replace(part_index=part_index, evaluation_indexes=indexes)
    if isinstance(item, Overwrite | Skip):
        return item._replace(part_index=part_index)
    if isinstance(item, Gap) and item.suspected:
        item = replace(item, suspected=_moved(item.suspected, part_index, shift))
    if isinstance(item, Finding) and item.evaluation_index is not None:
        item = replace(item, evaluation_index=item.evaluation_index + shift)
    return replace(item, part_index=part_index)
