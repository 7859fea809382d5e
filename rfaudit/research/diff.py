"""What changed between two versions of an exhibit: figures, rows, sums and findings."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, fields
from enum import StrEnum
from typing import NamedTuple, TypeVar

from rfaudit.review.apply import as_reviewed
from rfaudit_warehouse.decisions import DecisionKind, finding_ids
from rfaudit_warehouse.provenance import StoredAudit
from rfaudit_warehouse.records import (
    Evaluation,
    Exhibit,
    Figure,
    Finding,
    Identity,
    Origin,
    Role,
    Status,
    Sum,
)

T = TypeVar("T")
Pair = tuple[int | None, int | None]  # positions in A and in B


class ChangeKind(StrEnum):
    """In the order in which they are listed."""

    STATUS = "status"
    FINDING_NEW = "finding_new"
    FINDING_REMAINS = "finding_remains"
    FINDING_UNVERIFIED = "finding_unverified"  # gone, but B was not fully checked there
    FINDING_DISMISSED = "finding_dismissed"  # still there, and dismissed in B
    FINDING_FIXED = "finding_fixed"
    FIGURE_CHANGED = "figure_changed"
    ROW_ADDED = "row_added"
    ROW_REMOVED = "row_removed"
    IDENTITY_CHANGED = "identity_changed"


class Change(NamedTuple):
    kind: ChangeKind
    subject: str
    before: str | None
    after: str | None
    page: int | None = None  # in B, or in A for what B no longer has


@dataclass(frozen=True, slots=True)
class Diff:
    a: StoredAudit
    b: StoredAudit
    changes: tuple[Change, ...]


def compare(a: StoredAudit, b: StoredAudit) -> Diff:
    """Reviewers' corrections are applied to both sides first."""
    old, new = (as_reviewed(side.audit, side.decisions).exhibit for side in (a, b))
    rows = _pair(old.evaluations, new.evaluations, _ROW_KEYS)
    changes = [
        *_status_change(a.audit.assessment.status, b.audit.assessment.status),
        *_finding_changes(a, b, {i: j for i, j in rows if i is not None and j is not None}),
        *_row_changes(old.evaluations, new.evaluations, rows),
        *_row_changes(old.sums, new.sums, _pair(old.sums, new.sums, _SUM_KEYS)),
        *_identity_changes(old, new),
    ]
    order = list(ChangeKind)
    return Diff(a, b, tuple(sorted(changes, key=lambda change: order.index(change.kind))))


def _pair(
    old: Sequence[T], new: Sequence[T], keys: Sequence[Callable[[T], Hashable]]
) -> list[Pair]:
    """Match by each key in turn, strictest first. Items with equal keys match in their order."""
    matches: dict[int, int] = {}
    for key in keys:
        free: dict[Hashable, deque[int]] = defaultdict(deque)
        for j in sorted(set(range(len(new))) - set(matches.values())):
            free[key(new[j])].append(j)
        for i, item in enumerate(old):
            if i not in matches and (candidates := free[key(item)]):
                matches[i] = candidates.popleft()
    added = sorted(set(range(len(new))) - set(matches.values()))
    return [*((i, matches.get(i)) for i in range(len(old))), *((None, j) for j in added)]


def _value(figure: Figure) -> Hashable:
    return figure.role, figure.unit, figure.value, figure.high


def _values(row: Evaluation | Sum) -> Hashable:
    return frozenset(map(_value, row.figures))


def _own_values(row: Evaluation) -> Hashable:
    """Without what it takes from elsewhere in the exhibit, which can depend on its name."""
    return frozenset(_value(figure) for figure in row.figures if figure.origin is Origin.ROW)


def _label(row: Evaluation | Sum) -> str:
    return "".join(row.label.casefold().split())


def _channel(row: Evaluation) -> Hashable:
    frequency = row.first(Role.FREQUENCY)
    return frequency and _value(frequency)


_ROW_KEYS: tuple[Callable[[Evaluation], Hashable], ...] = (
    lambda row: (row.method, _label(row), _values(row)),
    lambda row: (row.method, _label(row), _channel(row)),
    lambda row: (row.method, _own_values(row)),
    lambda row: (row.method, _label(row)),
    lambda row: (row.method, row.technology, _channel(row)),
    lambda row: (row.method.is_ised, _label(row), _channel(row)),
)
_SUM_KEYS: tuple[Callable[[Sum], Hashable], ...] = (
    lambda total: (total.is_ised, _values(total)),
    lambda total: (total.is_ised, _label(total)),
    lambda total: total.is_ised,
)
_FIGURE_KEYS: tuple[Callable[[Figure], Hashable], ...] = (
    _value,
    lambda figure: (figure.role, figure.unit),
    lambda figure: figure.role,
)


def _status_change(old: Status, new: Status) -> Iterator[Change]:
    if old is not new:
        yield Change(ChangeKind.STATUS, "exhibit", old.value, new.value)


def _identity_changes(old: Exhibit, new: Exhibit) -> Iterator[Change]:
    def text(value: object) -> str | None:
        return (", ".join(value) if isinstance(value, tuple) else str(value)) if value else None

    for field in fields(Identity):
        before, after = (text(getattr(side.identity, field.name)) for side in (old, new))
        if before != after:
            yield Change(ChangeKind.IDENTITY_CHANGED, field.name, before, after)


def _row_changes(
    old: Sequence[Evaluation | Sum], new: Sequence[Evaluation | Sum], pairs: list[Pair]
) -> Iterator[Change]:
    for i, j in pairs:
        if i is not None and j is not None:
            yield from _figure_changes(old[i], new[j])
        elif i is not None:
            yield Change(ChangeKind.ROW_REMOVED, _name(old[i]), _outcome(old[i]), None, old[i].page)
        elif j is not None:
            yield Change(ChangeKind.ROW_ADDED, _name(new[j]), None, _outcome(new[j]), new[j].page)


def _figure_changes(old: Evaluation | Sum, new: Evaluation | Sum) -> Iterator[Change]:
    def change(what: str, before: str | None, after: str | None, page: int) -> Change:
        return Change(ChangeKind.FIGURE_CHANGED, f"{_name(new)}: {what}", before, after, page)

    earlier, later = _claims(old), _claims(new)
    for what, claim in earlier.items():
        if claim != later[what]:
            yield change(what, claim, later[what], new.page)
    before, after = list(old.figures), list(new.figures)
    for i, j in _pair(before, after, _FIGURE_KEYS):
        was, now = None if i is None else before[i], None if j is None else after[j]
        if (figure := now or was) and not (was and now and _value(was) == _value(now)):
            yield change(figure.role.replace("_", " "), _printed(was), _printed(now), figure.page)


def _claims(row: Evaluation | Sum) -> dict[str, str | None]:
    verdict = {True: "pass", False: "fail", None: None}[row.claims_pass]
    if isinstance(row, Sum):
        return {"verdict": verdict}
    exposure = "extremity" if row.is_extremity else "head and body"
    return {"method": row.method, "tier": row.tier, "exposure": exposure, "verdict": verdict}


def _name(row: Evaluation | Sum) -> str:
    if isinstance(row, Sum):
        return f"sum {row.label}".strip()
    return " ".join(filter(None, [row.label, _printed(row.first(Role.FREQUENCY)), row.method]))


def _outcome(row: Evaluation | Sum) -> str | None:
    return _printed(row.total if isinstance(row, Sum) else row.first(Role.RESULT))


def _printed(figure: Figure | None) -> str | None:
    if figure is None:
        return None
    ends = (f"{end:.10g}" for end in (figure.value, figure.high) if end is not None)
    mark = {Origin.ASSUMED: "(assumed)", Origin.REVIEWER: "(by a reviewer)"}.get(figure.origin)
    return " ".join(filter(None, [" to ".join(ends), figure.unit, mark]))


class _Placed(NamedTuple):
    finding: Finding
    row: Hashable  # the same on both sides for rows that match
    is_dismissed: bool


_FINDING_KEYS: tuple[Callable[[_Placed], Hashable], ...] = (
    lambda placed: (placed.finding.code, placed.row, _wrong_value(placed.finding)),
    lambda placed: (placed.finding.code, placed.row),
    # A finding about several rows is filed under the first, which may be another one in B.
    lambda placed: (placed.finding.code, _wrong_value(placed.finding)),
)


def _wrong_value(finding: Finding) -> Hashable:
    return finding.figure and _value(finding.figure)


def _placed(stored: StoredAudit, row_of: Callable[[int], Hashable]) -> list[_Placed]:
    verdicts = as_reviewed(stored.audit, stored.decisions).verdicts
    dismissed = {name for name, each in verdicts.items() if each.kind is DecisionKind.DISMISS}
    named = zip(finding_ids(stored.audit), stored.audit.assessment.findings, strict=True)
    return [
        _Placed(
            f, None if f.evaluation_index is None else row_of(f.evaluation_index), n in dismissed
        )
        for n, f in named
    ]


def _finding_changes(a: StoredAudit, b: StoredAudit, row_in_b: dict[int, int]) -> Iterator[Change]:
    old = _placed(a, lambda index: row_in_b.get(index, ("only in A", index)))
    new = _placed(b, lambda index: index)
    for i, j in _pair(old, new, _FINDING_KEYS):
        was, now = None if i is None else old[i], None if j is None else new[j]
        if (latest := now or was) and (kind := _fate(was, now, b)):
            finding = latest.finding
            subject = f"{finding.code} {finding.name} ({finding.severity})"
            before, after = (side.finding.message if side else None for side in (was, now))
            yield Change(kind, subject, before, after, finding.page)


def _fate(was: _Placed | None, now: _Placed | None, b: StoredAudit) -> ChangeKind | None:
    """None for a finding that stands on neither side."""
    if now and not now.is_dismissed:
        return ChangeKind.FINDING_REMAINS if was else ChangeKind.FINDING_NEW
    if not was or was.is_dismissed:
        return None
    if now:
        return ChangeKind.FINDING_DISMISSED
    return ChangeKind.FINDING_FIXED if _is_checked(b, was.row) else ChangeKind.FINDING_UNVERIFIED


def _is_checked(b: StoredAudit, row: Hashable) -> bool:
    """Whether a finding's absence from B means something: not if that place went unread."""
    assessment = b.audit.assessment
    if not assessment.gaps:
        return assessment.status in (Status.CONSISTENT, Status.FLAGGED)
    if not isinstance(row, int):
        return False
    page = b.audit.exhibit.evaluations[row].page
    is_recomputed = assessment.recomputations[row].recomputed is not None
    return is_recomputed and all(gap.page != page for gap in assessment.gaps)
