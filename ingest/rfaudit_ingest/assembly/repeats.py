"""Figures in a working that should repeat one of the evaluation's, and may fail to.

Inputs are joined to a result by agreeing with it, so a wrong one would otherwise drop out unseen.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft, Setting
from rfaudit_ingest.readings.model import POWER_ROLES, Reading, Record
from rfaudit_ingest.readings.phrases import FLAT_DENSITY_LIMITS
from rfaudit_warehouse.records import Method, Origin, Role
from rfaudit_warehouse.units import Dimension

# The legend of the last formula may stand after its result.
LEGEND_REACH = 3
_WORKED_ROLES = POWER_ROLES | {Role.GAIN}
_OPERAND_ROLES = _WORKED_ROLES | {Role.DUTY_CYCLE, Role.DISTANCE, Role.LIMIT, Role.REPEATED}


def add_repeats(records: list[Record], drafts: list[Draft]) -> None:
    """`drafts` are in reading order. Each takes the sentences since the one before."""
    attached = {id(reading.quantity) for draft in drafts for reading in draft.readings()}
    start = 0
    for draft in drafts:
        end = draft.record.order + 1 + LEGEND_REACH * (draft is drafts[-1])
        block = [r for r in records[start:end] if r.table is None and "example" not in r.tags]
        start = end
        if draft.record.table is not None:
            continue
        own = draft.readings()
        for record in block:
            loose = [
                r
                for r in record.readings
                if id(r.quantity) not in attached and "rule" not in r.tags
            ]
            if loose and not record.subject.conflicts_with(draft.subject):
                repeats = [r for r in loose if _should_repeat(r, record, own, block)]
                draft.extras += map(_as_repeat, repeats)


def _as_repeat(reading: Reading) -> Reading:
    """A worked figure that nothing names may be another quantity, so it accuses nobody."""
    is_unnamed = {"worked", "unnamed"} <= reading.tags and "restates" not in reading.tags
    tags = reading.tags | {"doubtful"} if is_unnamed else reading.tags
    return replace(reading, role=Role.REPEATED, label=f"{reading.role} in the working", tags=tags)


def _is_among(reading: Reading, own: list[Reading]) -> bool:
    return any(
        reading.is_same_print(other)
        or ((reading.unit or reading.role is other.role) and fit.agree(reading, other))
        for other in own
    )


def _should_repeat(
    reading: Reading, record: Record, own: list[Reading], block: list[Record]
) -> bool:
    if reading.role not in _OPERAND_ROLES or (
        reading.role is not Role.REPEATED and _is_among(reading, own)
    ):
        return False
    if "operand" in reading.tags:
        lines = [line for line in block if 0 <= line.order - record.order <= 1]
        outcomes = next(
            filter(None, ([r for r in line.readings if "worked" in r.tags] for line in lines)), []
        )
        return reading.role is Role.LIMIT or any(_is_among(outcome, own) for outcome in outcomes)
    if reading.role not in _WORKED_ROLES:
        return False
    if "greater" in reading.tags and len(record.readings) == 1:
        return True
    if (
        "defined" in reading.tags
        and sum(
            "defined" in r.tags and r.unit == reading.unit
            for line in block
            for r in line.all(reading.role)
        )
        == 1
    ):
        return any(other.role is reading.role for other in own)
    pair = [
        r
        for r in record.readings
        if r.role is reading.role and r.unit != reading.unit and "operand" not in r.tags
    ]
    if pair and len(record.all(reading.role)) == 2:
        return _is_among(pair[0], own) or (
            "restates" in reading.tags | pair[0].tags
            and not fit.meets(fit.range_of(reading, 1), fit.range_of(pair[0], 1))
        )
    # Several worked lines of one kind are channels or modes, of which only the worst is used.
    alike = [r for r in block if any("worked" in x.tags for x in r.all(reading.role))]
    return "worked" in reading.tags and len(alike) == 1


def add_stray_limits(records: list[Record], drafts: list[Draft], setting: Setting) -> None:
    """A density limit stated in a sentence, which is right for no evaluation."""
    limited = [
        d
        for d in drafts
        if d.method
        in (Method.FCC_MPE, Method.ISED_MPE, Method.FCC_MIN_DISTANCE, Method.ISED_MIN_DISTANCE)
    ]
    known = [r for draft in limited for r in draft.readings() if r.dimension is Dimension.DENSITY]
    for record in records if limited else ():
        if record.table is not None or (record.tags | record.context.tags) & {
            "example",
            "foreign",
            "sum",
        }:
            continue
        for limit in record.all(Role.LIMIT):
            if (
                limit.dimension is not Dimension.DENSITY
                or "limit" not in limit.tags | record.context.tags
                and "worked" not in limit.tags
                or limit.tags & {"rule", "restates", "operand"}
            ):
                continue
            meant = [
                d
                for d in limited
                if not d.subject.conflicts_with(limit.subject) and d.first(Role.FREQUENCY)
            ]
            if (
                not meant
                or _is_among(limit, known)
                or any(_is_a_limit_for(limit, d, setting) for d in meant)
            ):
                continue
            nearest = min(
                meant, key=lambda d: (d.limit is not None, abs(d.record.order - record.order))
            )
            is_own = "ised" not in limit.tags | record.context.tags or nearest.method.is_ised
            if nearest.limit is None and is_own:
                nearest.limit = limit.as_role(Role.LIMIT, Origin.SCOPE)
            elif is_own and round(limit.base, 9) not in FLAT_DENSITY_LIMITS:
                nearest.extras.append(limit.as_role(Role.QUOTED_LIMIT, Origin.SCOPE))


def add_stray_thresholds(records: list[Record], drafts: list[Draft]) -> None:
    """A closing sentence holds the last result to a threshold that no evaluation has."""
    known = [reading for draft in drafts for reading in draft.readings()]
    for draft, following in pairwise([*drafts, None]):
        if (
            draft is None
            or draft.result is None
            or draft.result.dimension not in (Dimension.RATIO, Dimension.POWER)
        ):
            continue
        start = draft.record.order
        end = min(start + LEGEND_REACH + 1, following.record.order if following else len(records))
        for limit in (
            r
            for record in records[start:end]
            if record.table is None
            for r in record.all(Role.LIMIT)
        ):
            is_stray = (
                "bound" in limit.tags
                and limit.dimension is draft.result.dimension
                and not _is_among(limit, known)
            )
            if is_stray and (draft.limit is None or draft.limit.origin is not Origin.ROW):
                draft.limit = limit
            elif is_stray:
                draft.extras.append(limit.as_role(Role.QUOTED_LIMIT, Origin.SCOPE))


def add_worked_thresholds(records: list[Record], drafts: list[Draft]) -> None:
    """A threshold is worked out, and the comparison then prints another."""
    owners = {id(r.quantity): draft for draft in drafts for r in draft.readings()}
    for record in records:
        draft = next(filter(None, (owners.get(id(r.quantity)) for r in record.readings)), None)
        if draft is None or draft.limit is None or draft.limit.dimension is not Dimension.POWER:
            continue
        for limit in record.all(Role.LIMIT):
            is_loose = id(limit.quantity) not in owners and "rule" not in limit.tags
            if is_loose and limit.dimension is Dimension.POWER and "worked" in limit.tags:
                draft.extras.append(limit.as_role(Role.QUOTED_LIMIT, Origin.SCOPE))


def _is_a_limit_for(limit: Reading, draft: Draft, setting: Setting) -> bool:
    trials = (
        Draft(method, draft.record, None, limit, draft.inputs, draft.subject)
        for method in (Method.FCC_MPE, Method.ISED_MPE)
    )
    return any(fit.fitting_case(trial, setting) for trial in trials)
