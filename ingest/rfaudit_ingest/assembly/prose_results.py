"""Decides, for each result-like figure in running text, whether it is new or only quoted."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from rfaudit_checks.engine.by_method import DISTANCE_METHODS
from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import Slot
from rfaudit_ingest.assembly.from_prose import ProseDrafter
from rfaudit_ingest.assembly.quotes import attach_quote, quoted_draft
from rfaudit_ingest.assembly.scope import Scope
from rfaudit_ingest.readings.columns import KDB_THRESHOLDS
from rfaudit_ingest.readings.model import POWER_ROLES, Reading, Record
from rfaudit_warehouse.records import Citation, Method, Role
from rfaudit_warehouse.units import Dimension

USUAL_SEPARATIONS_CM = frozenset(
    {0, 0.5, 1, 1.5, 2, 2.5, 5, 10, 15, 20, 25, 30, 35, 40, 50, 100, 200, 300}
)
LIST_TAIL = 5
INTERIM_REACH = 3
_FIELDS = (Dimension.ELECTRIC_FIELD, Dimension.MAGNETIC_FIELD)


def add_prose_drafts(records: list[Record], scope: Scope, drafts: list[Draft]) -> None:
    prose = [record for record in records if record.table is None and "example" not in record.tags]
    drafter = ProseDrafter(records, scope, drafts)
    _mark_interim_thresholds(prose)
    anchors = [
        (record, r) for record in prose for r in record.readings if _is_anchor(r, record, scope)
    ]
    thresholds = [
        (record, r)
        for record in prose
        for r in record.all(Role.LIMIT)
        if _is_threshold(r) or _is_recited_then_applied(records, record, r)
    ]
    ends = [
        _power_after(records, record, limit)[0]
        for record, limit in thresholds
        if "listed" in limit.tags and _closes_list(records, record)
    ]
    drafter.result_orders = sorted(
        {
            *drafter.result_orders,
            *(record.order for record, _ in anchors),
            *(record.order for record in ends),
        }
    )
    # Results with their own working first, so that a summary on the cover is seen to quote them.
    for record, reading in sorted(
        anchors, key=lambda pair: not drafter.block_before(pair[0])[Slot.POWER]
    ):
        _take_result(drafter, record, reading)
    for record, limit in thresholds:
        _take_threshold(drafter, record, limit)
    for earlier, record in pairwise(prose):
        _take_one_milliwatt(drafter, earlier, record)
    for record in prose:
        for reading in record.all(Role.DISTANCE):
            _take_distance(drafter, record, reading)
    if not drafts:
        _take_last_resort(drafter, prose)


def _mark_interim_thresholds(prose: list[Record]) -> None:
    """A threshold that a later line works on from, as at 50 mm in step b, is only a step."""
    for index, later in enumerate(prose):
        if not any("worked" in limit.tags for limit in later.all(Role.LIMIT)):
            continue
        operands = {r.value for r in later.readings if "operand" in r.tags}
        for start in range(max(0, index - INTERIM_REACH), index):
            first = prose[start]
            if any(_is_threshold(x) and x.value in operands for x in first.all(Role.LIMIT)):
                steps = [r for line in prose[start : index + 1] for r in line.all(Role.REPEATED)]
                for reading in first.all(Role.LIMIT, Role.DISTANCE) + steps:
                    reading.tags |= {"rule"}


def _is_threshold(limit: Reading) -> bool:
    is_stated = bool(limit.tags & {"listed", "worked", "limit"})
    return (
        limit.dimension is Dimension.POWER
        and is_stated
        and not limit.tags & {"compared", "rule", "restates", "operand"}
    )


def _is_recited_then_applied(records: list[Record], record: Record, limit: Reading) -> bool:
    """The rule's one threshold for a whole range, which the next sentence holds a power to."""
    if limit.dimension is not Dimension.POWER or record.all(Role.LIMIT) != [limit]:
        return False
    later, power = _power_after(records, record, limit)
    is_compared = later.tags >= {"below", "limit"} and not later.all(Role.LIMIT)
    return power is not None and is_compared and later.source is record.source


def _closes_list(records: list[Record], record: Record) -> bool:
    """A threshold in the lines after a result adds a second rule for the same radio."""
    before = records[max(0, record.order - LIST_TAIL) : record.order]
    return any(earlier.all(Role.RESULT) for earlier in before)


def _is_anchor(reading: Reading, record: Record, scope: Scope) -> bool:
    if reading.tags & {"restates", "operand"} or (
        "rule" in reading.tags and "compared" not in reading.tags
    ):
        return False
    if reading.role is Role.LIMIT:
        return (
            "compared" in reading.tags
            and reading.dimension is Dimension.POWER
            and "rule" not in record.readings[0].tags
        )
    if reading.role is not Role.RESULT:
        return False
    is_worked_later = (
        reading.dimension is Dimension.LENGTH
        and "listed" not in reading.tags
        and not any(f.record.order <= record.order for f in scope.facts[Slot.POWER])
    )
    if (
        reading.dimension is Dimension.LENGTH
        and "worked" not in reading.tags
        and (reading.base in USUAL_SEPARATIONS_CM or is_worked_later)
    ):
        reading.role = Role.DISTANCE
        return False
    if reading.dimension in _FIELDS:
        return Citation.KDB_CHARGERS in scope.setting.cited
    is_limit_again = any(
        f.main.value == reading.value
        for f in scope.facts[Slot.LIMIT]
        if f.main.dimension is Dimension.DENSITY
    )
    return reading.dimension is not Dimension.POWER and not (
        is_limit_again and "worked" not in reading.tags
    )


def _compared_with(limit: Reading, record: Record) -> Reading:
    before = [
        r
        for r in record.readings[: record.readings.index(limit)]
        if r.role in POWER_ROLES | {Role.RESULT}
    ]
    same_unit = [r for r in before[-2:] if r.unit == limit.unit]
    return (same_unit or before)[-1]


def _take_result(drafter: ProseDrafter, record: Record, anchor: Reading) -> None:
    if any(anchor.is_same_print(r) for draft in drafter.drafts for r in draft.readings()):
        return
    if not anchor.unit and _take_bare_number(drafter.drafts, record, anchor):
        return
    is_comparison = anchor.role is Role.LIMIT
    result = _compared_with(anchor, record).as_role(Role.RESULT) if is_comparison else anchor
    draft = drafter.draft(record, result, anchor if is_comparison else None)
    if draft is None:
        return
    last = next(
        (
            d
            for d in drafter.drafts
            if d.record.order == record.order - 1 and d.record.table is None
        ),
        None,
    )
    if (
        last
        and last.result
        and last.method is draft.method
        and "listed" in anchor.tags & last.result.tags
        and anchor.unit != last.result.unit
        and not record.has(POWER_ROLES)
    ):
        last.extras.append(anchor)
        return
    own_powers = [f for f in drafter.block_before(record)[Slot.POWER] if not f.is_tagged("rule")]
    same = quoted_draft(draft, drafter.drafts, has_own_power=bool(own_powers) and not is_comparison)
    if same is not None:
        attach_quote(same, record, result, draft.limit)
        return
    if (
        is_comparison
        or "worked" in anchor.tags
        or (own_powers and _stands_alone(draft, drafter.drafts))
        or (fit.result_fits(draft) and not _is_measured_density(draft))
    ):
        _accept(drafter, draft)
    elif _is_measured_density(draft):
        anchor.tags |= {"aside"}
    else:
        _take_stray(drafter, draft, record, result)


def _take_bare_number(drafts: list[Draft], record: Record, number: Reading) -> bool:
    """In an exhibit with no exclusion value, a result without a unit quotes one that has it."""
    limits = [r for r in record.all(Role.LIMIT) if not r.unit]
    results = [(d, d.result) for d in drafts if d.result is not None]
    if not results or "worked" in number.tags or any(r.value in KDB_THRESHOLDS for r in limits):
        return False
    if any(result.dimension is Dimension.RATIO for _, result in results):
        return False
    same = [
        (d, result) for d, result in results if fit.agree(replace(number, unit=result.unit), result)
    ]
    ratios = [r for d in drafts for r in d.extras if r.role is Role.RATIO]
    is_held_to_row_limit = any(d.limit and d.limit.value == r.value for d in drafts for r in limits)
    if (
        not same
        and is_held_to_row_limit
        and not ratios
        and "sum" not in record.tags | record.context.tags
    ):
        same = [max(results, key=lambda pair: pair[1].base)] if "maximum" in record.tags else []
    for draft, result in same[:1]:
        attach_quote(draft, record, replace(number, unit=result.unit), None)
    return True


def _stands_alone(draft: Draft, drafts: list[Draft]) -> bool:
    """Beside tables, a result in a sentence is a quotation unless it is one line of a list."""
    assert draft.result is not None
    return (
        not any(other.record.table for other in drafts)
        or "listed" in draft.result.tags
        and "pass" not in draft.record.tags
    )


def _is_measured_density(draft: Draft) -> bool:
    """A density read on the test range, from which the EIRP is then worked out."""
    powers = draft.all(*POWER_ROLES)
    is_from_later = bool(powers) and all(p.origin != "row" and p.role is Role.EIRP for p in powers)
    return is_from_later and any(
        distance.base >= 100 for distance in draft.record.all(Role.DISTANCE)
    )


def _take_stray(drafter: ProseDrafter, draft: Draft, record: Record, result: Reading) -> None:
    """A result that follows from nothing and repeats nothing."""
    alike = [
        other
        for other in drafter.drafts
        if other.result
        and other.result.dimension is result.dimension
        and not other.subject.conflicts_with(draft.subject)
    ]
    if not alike:
        if (
            result.dimension is not Dimension.RATIO
            or draft.limit is not None
            and draft.limit.origin == "row"
        ):
            _accept(drafter, draft)
    elif (
        record.tags & {"pass", "maximum", "below"}
        or "pass" in record.context.tags
        or record.all(Role.LIMIT)
    ):
        is_of_table = any(other.record.table for other in alike)
        meant = max(
            alike,
            key=lambda d: (
                d.result.base if is_of_table and d.result else -abs(d.record.order - record.order)
            ),
        )
        attach_quote(meant, record, result, draft.limit)


def _accept(drafter: ProseDrafter, draft: Draft) -> None:
    assert draft.result is not None
    second = drafter.other_regulator(draft)
    later = [
        r
        for record in (draft.record, *drafter.trailing(draft.record))
        for r in record.all(Role.RESULT)
    ]
    restated = [
        r
        for r in later
        if "restates" in r.tags
        and r.dimension is draft.result.dimension
        and (second is None or r is not second.result)
    ]
    in_centimetres = next((r for r in restated if r.unit == "cm"), None)
    if in_centimetres is not None:
        restated, draft.result = [draft.result], in_centimetres
    draft.extras += restated[:1]
    if second is not None:
        _share_by_products(draft, second)
    drafter.drafts += [draft, second] if second else [draft]
    drafter.result_orders = sorted({*drafter.result_orders, draft.record.order})


def _share_by_products(first: Draft, second: Draft) -> None:
    """Of two ratios or margins, the second belongs to the second regulator."""
    for role in (Role.RATIO, Role.MARGIN, Role.ALLOWED_GAIN):
        found = [reading for reading in first.extras if reading.role is role]
        theirs = [r for r in found if "ised" in r.tags] or (found[1:] if len(found) == 2 else [])
        first.extras = [reading for reading in first.extras if reading not in theirs]
        second.extras += theirs


def _take_threshold(drafter: ProseDrafter, record: Record, limit: Reading) -> None:
    """A threshold that is worked out or listed, and compared with the power in words."""
    if any(
        d.limit
        and (
            fit.agree(d.limit, limit)
            and (
                d.record.table
                or d.record.order >= record.order
                or not drafter.block_before(record)[Slot.POWER]
            )
        )
        for d in drafter.drafts
    ):
        return
    later, compared = _power_after(drafter.records, record, limit)
    greater = [
        f.main
        for f in drafter.block_before(record)[Slot.POWER]
        if {"greater", "listed"} <= f.main.tags
    ]
    compared = compared or (greater[-1] if greater else None)
    draft = drafter.draft(later, compared and compared.as_role(Role.RESULT), limit)
    if draft is None or draft.result is None or ("unnamed" in draft.result.tags and not compared):
        return
    is_applied = (
        compared
        or limit.tags & {"listed", "worked"}
        or fit.fitting_case(draft, drafter.scope.setting)
    )
    is_covered = any(
        other.method is draft.method
        and (
            (other.record.table and not other.subject.conflicts_with(draft.subject))
            or any(fit.agree(r, draft.result) for r in other.all(*POWER_ROLES))
            or (other.record.order > record.order and fit.is_same_channel(other, draft))
        )
        for other in drafter.drafts
    )
    has_own_power = compared is not None or bool(drafter.block_before(record)[Slot.POWER])
    if (
        is_applied
        and not is_covered
        and (has_own_power or not drafter.drafts or fit.fitting_case(draft, drafter.scope.setting))
    ):
        _accept(drafter, draft)
    elif compared is not None:
        limit.tags |= {"compared_in_words"}


def _take_one_milliwatt(drafter: ProseDrafter, earlier: Record, record: Record) -> None:
    """One sentence gives a power, and the next says that it is below 1 mW."""
    limit, last = record.readings[0], earlier.readings[-1]
    is_held_to_it = limit.role is Role.LIMIT and limit.base == 1 and "below" in limit.tags
    is_own_power = last.role in POWER_ROLES and not last.tags & {"rule", "unnamed", "operand"}
    if not (is_held_to_it and is_own_power and limit.unit == "mW" and "pass" in record.tags):
        return
    taken = (power for draft in drafter.drafts for power in draft.all(*POWER_ROLES))
    if earlier.source is not record.source or any(fit.agree(last, power) for power in taken):
        return
    if draft := drafter.draft(earlier, last.as_role(Role.RESULT), limit, Method.FCC_EXEMPT_1MW):
        _accept(drafter, draft)


def _power_after(
    records: list[Record], record: Record, limit: Reading
) -> tuple[Record, Reading | None]:
    """The power that the next line holds against a threshold, if it does."""
    for later in records[record.order + 1 : record.order + 2]:
        powers = [r for r in later.all(*POWER_ROLES) if not r.tags & {"restates", "operand"}]
        if (
            len(powers) != 1
            or later.table is not None
            or later.context.heading != record.context.heading
        ):
            break
        is_next_in_list = "listed" in powers[0].tags & limit.tags and powers[0].unit == limit.unit
        if "below" in later.tags or is_next_in_list:
            in_its_unit = [r for r in later.all(powers[0].role) if r.unit == limit.unit]
            return later, (in_its_unit or powers)[-1]
    return record, None


def _take_distance(drafter: ProseDrafter, record: Record, reading: Reading) -> None:
    """A distance that is no usual separation may be the one at which the limit is reached."""
    if reading.base in USUAL_SEPARATIONS_CM or reading.tags & {"operand", "rule", "restates"}:
        return
    lengths = [
        r for draft in drafter.drafts for r in draft.readings() if r.dimension is Dimension.LENGTH
    ]
    solved = [d for d in drafter.drafts if d.method in DISTANCE_METHODS]
    block = drafter.block_before(record)
    has_new_input = any(
        block[slot] for slot in (Slot.POWER, Slot.GAIN, Slot.FREQUENCY, Slot.LIMIT)
    ) or bool(record.tags & {"general", "occupational"})
    is_advice = any(d.record.table or d.record.order > record.order for d in solved) or (
        bool(solved) and not has_new_input
    )
    is_rounded = any(d.result and fit.agree(d.result, reading) for d in solved)
    if is_advice or is_rounded or any(fit.agree(reading, other) for other in lengths):
        return
    draft = drafter.draft(record, reading.as_role(Role.RESULT))
    if draft is None or not draft.all(*POWER_ROLES):
        return
    is_precise = reading.quantity.step < reading.value / 8
    is_at_limit = is_precise and ("limit" in record.tags or bool(record.all(Role.LIMIT)))
    is_only_result = (
        not drafter.drafts
        and (is_at_limit or ("listed" in reading.tags and draft.limit is not None))
        and "instruction" not in reading.tags
    )
    if (is_precise and fit.result_fits(draft)) or is_only_result:
        _accept(drafter, draft)


def _take_last_resort(drafter: ProseDrafter, prose: list[Record]) -> None:
    """No result is printed: the exhibit solves for the gain, or leaves the comparison to us."""
    setting = drafter.scope.setting
    in_section = [record for record in prose if record.source.page.number in setting.exposure_pages]
    for record in in_section:
        for gain in record.all(Role.ALLOWED_GAIN, Role.GAIN):
            if (
                gain.unit == "dBi"
                and "limit" in gain.tags
                and (draft := drafter.draft(record, gain.as_role(Role.RESULT)))
                and (gain.tags & {"listed", "worked"} or fit.result_fits(draft))
            ):
                _accept(drafter, draft)
    powers = [
        f
        for f in drafter.scope.facts[Slot.POWER]
        if f.record in in_section
        and not f.is_tagged("rule", "unnamed")
        and f.main.role is not Role.FIELD_STRENGTH
    ]
    if drafter.drafts or not powers:
        return
    last = powers[-1]
    limits = [
        r
        for record in in_section
        for r in record.all(Role.LIMIT)
        if r.dimension is Dimension.POWER and r.base == 1
    ]
    if limits and min(r.base for r in last.readings if r.role in POWER_ROLES) <= 1:
        draft = drafter.draft(last.record, None, limits[-1], Method.FCC_EXEMPT_1MW)
    elif Citation.KDB_D01 in setting.cited and any(
        "exclusion" in r.tags | r.context.nearby for r in in_section
    ):
        result = next(r for r in reversed(last.readings) if r.role in POWER_ROLES).as_role(
            Role.RESULT
        )
        draft = drafter.draft(last.record, result, None, Method.KDB_SAR_EXCLUSION)
    else:
        return
    if draft is not None and draft.result is not None:
        _accept(drafter, draft)
