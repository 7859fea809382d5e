"""Conclusions and summaries that repeat a result, a limit or a distance."""

from __future__ import annotations

from rfaudit_checks.engine import by_method
from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.readings.model import POWER_ROLES, Reading, Record
from rfaudit_warehouse.records import Method, Origin, Role
from rfaudit_warehouse.units import Dimension

KDB_REACH_CM = 5.0
MOBILE_CM = 20.0


def quoted_draft(draft: Draft, drafts: list[Draft], has_own_power: bool) -> Draft | None:
    """The evaluation that `draft` only repeats, if there is one."""
    result = draft.result
    assert result is not None
    same = []
    for other in drafts:
        if other.result is None or not fit.agree(result, other.result):
            continue
        is_other_rule = (
            other.method is not draft.method
            and draft.limit is not None
            and draft.limit.origin is Origin.ROW
        )
        if (
            is_other_rule
            and not (other.limit and draft.limit and fit.agree(other.limit, draft.limit))
            and (
                other.method.is_ised != draft.method.is_ised
                or result.dimension is Dimension.POWER
                and other.record.table is None
            )
        ):
            continue
        is_new_list = (
            has_own_power
            and other.record is not draft.record
            and other.record.table is None
            and draft.record.table is None
            and bool(result.tags & {"listed", "worked"})
            and "pass" not in draft.record.tags
        )
        is_new_radio = other.subject.conflicts_with(draft.subject) and (
            has_own_power or result.dimension is Dimension.POWER
        )
        if not (is_new_list or is_new_radio):
            same.append(other)
    return max(
        same,
        key=lambda other: (
            other.method is draft.method,
            bool(other.limit and draft.limit and fit.agree(other.limit, draft.limit)),
            draft.subject.likeness(other.subject),
            -abs(other.record.order - draft.record.order),
        ),
        default=None,
    )


def attach_quote(draft: Draft, record: Record, result: Reading, limit: Reading | None) -> None:
    draft.extras.append(result.as_role(Role.QUOTED_RESULT, Origin.SCOPE))
    if limit is not None and any(limit.is_same_print(r) for r in record.readings):
        draft.extras.append(limit.as_role(Role.QUOTED_LIMIT, Origin.SCOPE))
    distances = [
        r for r in record.all(Role.DISTANCE) if not r.tags & {"restates", "rule", "guessed"}
    ]
    if (
        distances
        and all(fit.agree(distances[0], other) for other in distances)
        and result.dimension is not Dimension.LENGTH
    ):
        draft.extras.append(distances[0].as_role(Role.QUOTED_DISTANCE, Origin.SCOPE))


def attach_concluding_figures(records: list[Record], drafts: list[Draft]) -> None:
    """A closing sentence that gives a distance or a limit, but no result."""
    if not drafts:
        return
    used = {
        id(r.quantity)
        for draft in drafts
        for r in draft.readings()
        if r.origin is Origin.ROW or r.role in (Role.QUOTED_DISTANCE, Role.QUOTED_LIMIT)
    }
    first = min(draft.record.order for draft in drafts)
    solved = [draft for draft in drafts if draft.method in by_method.DISTANCE_METHODS]
    for record in records[:first] if solved else ():
        # A warning may open the text; 20 cm there only defines a mobile device.
        advised = [
            r for r in record.all(Role.DISTANCE) if r.base != MOBILE_CM and "rule" not in r.tags
        ]
        if (
            advised
            and record.table is None
            and record.tags & {"safe_distance", "instruction"}
            and id(advised[0].quantity) not in used
        ):
            _attach_distance(advised[0], record, solved)
    for record in records[first:]:
        if (
            record.table is not None
            or not (record.tags | record.context.tags)
            & (
                {"pass", "below", "safe_distance", "instruction", "maximum"}
                if solved
                else {"pass", "below"}
            )
            or record.has(POWER_ROLES | {Role.RESULT})
        ):
            continue
        before = [
            d
            for d in drafts
            if d.record.order < record.order and not d.subject.conflicts_with(record.subject)
        ]
        distances = [
            r for r in record.all(Role.DISTANCE) if not r.tags & {"restates", "rule", "operand"}
        ]
        if (
            distances
            and all(fit.agree(distances[0], other) for other in distances)
            and id(distances[0].quantity) not in used
        ):
            _attach_distance(distances[0], record, before)
        limits = [
            r
            for r in record.all(Role.LIMIT)
            if not r.tags & {"restates", "rule"} and id(r.quantity) not in used
        ]
        if (
            len(limits) == 1
            and limits[0].dimension is not Dimension.RATIO
            and "sum" not in record.tags
        ):
            _attach_limit(limits[0], before)


def _attach_distance(quoted: Reading, record: Record, drafts: list[Draft]) -> None:
    solved = [
        d
        for d in drafts
        if d.method in by_method.DISTANCE_METHODS and d.result and "occupational" not in d.tags
    ]
    placed = [
        (d, distance)
        for d in drafts
        if (distance := d.first(Role.DISTANCE))
        and distance.origin is not Origin.ASSUMED
        and d.method is not Method.FIELD
    ]
    if any(fit.agree(quoted, distance) for _, distance in placed):
        return
    is_near = quoted.base <= KDB_REACH_CM
    placed = [
        (d, distance)
        for d, distance in placed
        if (distance.base < MOBILE_CM) == (quoted.base < MOBILE_CM)
        or not is_near
        and d.method not in by_method.SAR_METHODS
    ]
    is_advice = "instruction" in record.tags
    if placed:
        draft, distance = min(placed, key=lambda pair: abs(pair[1].base - quoted.base))
        # Keeping people farther away than was evaluated contradicts nothing.
        if (quoted.base < distance.base and quoted.base >= 0.5) or (
            not is_advice and quoted.base > distance.base and quoted.base != KDB_REACH_CM
        ):
            draft.extras.append(quoted.as_role(Role.QUOTED_DISTANCE, Origin.SCOPE))
    elif (
        solved
        and not record.tags & {"occupational"}
        and (
            len({d.subject for d in solved}) == 1
            or ("maximum" in record.tags and not record.subject.is_named)
        )
    ):
        farthest = max(solved, key=lambda d: d.result.base if d.result else 0)
        farthest.extras.append(quoted.as_role(Role.QUOTED_DISTANCE, Origin.SCOPE))


def _attach_limit(quoted: Reading, drafts: list[Draft]) -> None:
    limited = [d for d in drafts if d.limit is not None and d.limit.dimension is quoted.dimension]
    if limited and not any(d.limit and fit.agree(d.limit, quoted) for d in limited):
        limited[-1].extras.append(quoted.as_role(Role.QUOTED_LIMIT, Origin.SCOPE))
