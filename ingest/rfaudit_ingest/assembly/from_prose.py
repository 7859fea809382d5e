"""Drafts from lists, sentences and worked equations."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import replace
from operator import attrgetter

from rfaudit_ingest.assembly import fit
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import Fact, Slot
from rfaudit_ingest.assembly.methods import compared_power
from rfaudit_ingest.assembly.pairing import differ
from rfaudit_ingest.assembly.passage_inputs import (
    Block,
    add_antenna_ports,
    add_other_powers,
    local_choices,
    sole_factors,
)
from rfaudit_ingest.assembly.scope import Choice, Scope
from rfaudit_ingest.assembly.settle import settle
from rfaudit_ingest.readings.model import (
    CONDUCTED_ROLES,
    POWER_ROLES,
    RADIATED_ROLES,
    Reading,
    Record,
)
from rfaudit_ingest.text.subjects import NOBODY, Subject
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import Dimension

MAX_TRAILING_RECORDS = 5
_AFTERMATH = (Role.RATIO, Role.MARGIN, Role.ALLOWED_GAIN, Role.ESTIMATED_SAR)
_SIDES = frozenset({"fcc", "ised", "general", "occupational", "extremity", "body"})


def _printed_between(facts: list[Fact], after: int, last: int) -> list[Fact]:
    order = attrgetter("record.order")
    return facts[bisect_right(facts, after, key=order) : bisect_right(facts, last, key=order)]


class ProseDrafter:
    """Drafts an evaluation around one result, or one threshold, in running text."""

    def __init__(self, records: list[Record], scope: Scope, drafts: list[Draft]) -> None:
        self.records = records
        self.scope = scope
        self.drafts = drafts  # all so far; the caller adds those that it accepts
        self.result_orders = sorted({d.record.order for d in drafts})

    def block_before(self, record: Record, subject: Subject = NOBODY) -> Block:
        """What the text states between the result before this one and here."""
        earlier = bisect_left(self.result_orders, record.order)
        start = self.result_orders[earlier - 1] if earlier else -1
        return {
            slot: [
                fact
                for fact in _printed_between(self.scope.facts[slot], start, record.order)
                if fact.record.source.page.number >= record.source.page.number - 1
                and not fact.subject.conflicts_with(subject)
                and (fact.record.table is None or len(fact.record.table) == 1)
            ]
            for slot in Slot
        }

    def trailing(self, record: Record) -> list[Record]:
        """The sentences after a result that still speak of it."""
        found = []
        for later in self.records[record.order + 1 : record.order + 1 + MAX_TRAILING_RECORDS]:
            opens_next = later.has(POWER_ROLES | {Role.GAIN, Role.SUM_TOTAL}) or (
                later.has(frozenset({Role.FREQUENCY})) and not later.has(frozenset({Role.LIMIT}))
            )
            is_next_result = later.order in self.result_orders
            if (
                later.table is not None
                or opens_next
                or is_next_result
                or later.context.heading != record.context.heading
                and later.subject.conflicts_with(record.subject)
            ):
                break
            found.append(later)
        return found

    def draft(
        self,
        record: Record,
        result: Reading | None,
        limit: Reading | None = None,
        method: Method | None = None,
    ) -> Draft | None:
        anchor = result or limit
        assert anchor is not None
        subject = self._subject(record, anchor)
        block = self.block_before(record, subject)
        tags = (anchor.tags | (limit.tags if limit else frozenset())) | self._sides(record, anchor)
        likely = method or (
            Method.KDB_SAR_EXCLUSION
            if anchor.dimension is Dimension.RATIO
            else Method.FCC_EXEMPT_SAR
            if anchor.dimension is Dimension.POWER
            else Method.FCC_MPE
        )
        bare = Draft(likely, record, result, limit, sole_factors(block), subject, tags)
        local = local_choices(bare, block)
        self._inherit(local, bare)
        if anchor.dimension is Dimension.LENGTH:
            local.pop(Slot.DISTANCE, None)
        if limit is None and (limits := self._limits(bare, block)):
            local[Slot.LIMIT] = Choice([[fact.main] for fact in limits], is_certain=True)
            is_others = (
                "ised" in limits[0].main.tags - tags and "fcc" in self.scope.setting.regulators
            )
            if is_others and anchor.dimension is Dimension.LENGTH:
                local[Slot.LIMIT].options.append([])
            elif len(limits) == 1:
                bare.tags |= limits[0].main.tags & _SIDES
            self._offer_limit_frequencies(local, limits)
        draft = settle(bare, self.scope, local, method)
        if draft is None:
            return None
        add_other_powers(draft, block)
        add_antenna_ports(draft, block)
        if result is None and (power := compared_power(draft)):
            draft.result = power.as_role(Role.RESULT)
        draft.tags |= draft.limit.tags & _SIDES if draft.limit else frozenset()
        draft.extras += self._aftermath(record, anchor)
        return draft

    def _subject(self, record: Record, anchor: Reading) -> Subject:
        """A result that names no radio is about the one whose power was given last."""
        if anchor.subject.is_named:
            return anchor.subject
        powers = self.block_before(record)[Slot.POWER]
        return (
            powers[-1].subject
            if powers and all(not p.subject.conflicts_with(powers[-1].subject) for p in powers)
            else NOBODY
        )

    def _sides(self, record: Record, anchor: Reading) -> frozenset[str]:
        named = record.tags & _SIDES
        return frozenset() if anchor.tags & _SIDES or {"fcc", "ised"} <= named else named

    def _inherit(self, local: dict[Slot, Choice], draft: Draft) -> None:
        """With no power of its own, a result is most likely another one for the last radio."""
        earlier = [
            d
            for d in self.drafts
            if d.record.order <= draft.record.order and d.record.table is None
        ]
        if not earlier:
            return
        last = max(earlier, key=lambda d: d.record.order)
        own = local.get(Slot.POWER)
        powers = last.all(*POWER_ROLES)
        is_same_power = own is None or any(fit.agree(a, b) for a in own.options[0] for b in powers)
        if (
            own
            and not is_same_power
            and all(r.role not in CONDUCTED_ROLES for r in own.options[0])
            and not any(r.role in RADIATED_ROLES for r in powers)
            and Slot.GAIN not in local
        ):
            # Only the radiated power is new, and it is worked from the same conducted one.
            powers, is_same_power = powers + own.options[0], True
        is_new_radio = (
            draft.record.context.heading != last.record.context.heading
            or last.subject.conflicts_with(draft.subject)
        )
        if not is_same_power or is_new_radio:
            return
        for slot, readings in (
            (Slot.POWER, powers),
            (Slot.GAIN, last.all(Role.GAIN)),
            (Slot.FREQUENCY, last.all(Role.FREQUENCY)),
            (Slot.DISTANCE, last.all(Role.DISTANCE)),
        ):
            if (
                readings
                and slot in local
                and all("guessed" in r.tags for option in local[slot].options for r in option)
            ):
                local[slot].options.append(readings)
            if readings and (
                slot not in local
                or slot is Slot.POWER
                and len(readings) > len(local[slot].options[0])
            ):
                others = self.scope.choice(draft, slot, []).options
                local[slot] = Choice([readings, *others], is_certain=True)
        known = {reading.role for reading in draft.inputs}
        draft.inputs += [
            r for r in last.all(*fit.FACTOR_ROLES, Role.TEST_DISTANCE) if r.role not in known
        ]

    def _limits(self, draft: Draft, block: Block) -> list[Fact]:
        """The limits printed with this result: in its sentence, its list or the lines after it."""
        result, record = draft.result, draft.record
        assert result is not None
        is_solved_for = result.dimension is Dimension.LENGTH or result.unit == "dBi"
        wanted = Dimension.DENSITY if is_solved_for else result.dimension
        after = self.trailing(record)
        suited = [
            fact
            for fact in block[Slot.LIMIT]
            + _printed_between(
                self.scope.facts[Slot.LIMIT], record.order, record.order + len(after)
            )
            if fact.main.dimension is wanted
            and not fact.is_tagged("rule", "foreign")
            and not differ(fact.main.tags, draft.tags)
            and not fact.subject.conflicts_with(draft.subject)
        ]
        own = [
            fact
            for fact in suited
            if fact.record is record
            and (fact.is_tagged("operand") or fact.main.quantity.start > result.quantity.start)
        ]
        if own := own or [fact for fact in suited if fact.record is record][-1:]:
            return own[:1]
        suited = [f for f in suited if wanted is not Dimension.RATIO or f.is_tagged("listed")]
        taken = [d.limit for d in self.drafts if d.limit is not None]
        suited = [
            f for f in suited if not any(f.main.is_same_print(limit) for limit in taken)
        ] or suited
        near = [
            f
            for f in suited
            if f.record in after
            or f.is_tagged("listed", "worked", "operand")
            or (is_solved_for and f.record.order == record.order - 1)
        ]
        near.sort(
            key=lambda f: (
                "ised" in f.main.tags - draft.tags,
                not f.is_tagged("listed", "worked"),
                abs(f.record.order - record.order),
            )
        )
        return [fact for fact in near if "ised" not in fact.main.tags - draft.tags] or near

    def _offer_limit_frequencies(self, local: dict[Slot, Choice], limits: list[Fact]) -> None:
        worked = [
            [r] for fact in limits for r in fact.record.all(Role.FREQUENCY) if "operand" in r.tags
        ]
        if worked and Slot.FREQUENCY not in local:
            local[Slot.FREQUENCY] = Choice(worked, is_certain=False)

    def _aftermath(self, record: Record, anchor: Reading) -> list[Reading]:
        if anchor.dimension is Dimension.LENGTH:
            return []
        own = [r for r in record.all(*_AFTERMATH) if r.quantity.start > anchor.quantity.start]
        return own + [
            r
            for later in self.trailing(record)
            for r in later.all(*_AFTERMATH)
            if r.tags & {"listed", "worked"}
        ]

    def _is_second_limit(self, limit: Reading, draft: Draft) -> bool:
        """Listed beside the FCC's, in ISED's unit and with another value."""
        own = draft.limit
        is_other = (
            own is not None and own.unit != limit.unit == "W/m2" and not fit.agree(own, limit)
        )
        return is_other and "listed" in limit.tags and "ised" in self.scope.setting.regulators

    def other_regulator(self, draft: Draft) -> Draft | None:
        """The same density may be held to the FCC's limit and then to ISED's."""
        if draft.method is not Method.FCC_MPE or draft.result is None:
            return None
        sentences = [draft.record, *self.trailing(draft.record)]
        listed = [
            r
            for f in self.block_before(draft.record)[Slot.LIMIT]
            if f.is_tagged("listed")
            for r in f.readings
        ]
        limits = [r for record in sentences for r in record.all(Role.LIMIT)] + listed
        limits = [r for r in limits if "rule" not in r.tags and r.dimension is Dimension.DENSITY]
        limit = next(
            (r for r in limits if "ised" in r.tags or self._is_second_limit(r, draft)), None
        )
        if limit is None:
            return None
        results = [
            r for record in sentences for r in record.all(Role.RESULT) if r.unit == limit.unit
        ]
        result = results[0] if results else draft.result
        return replace(
            draft, method=Method.ISED_MPE, result=result, limit=limit, tags=limit.tags, extras=[]
        )
