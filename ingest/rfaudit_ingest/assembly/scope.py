"""Completes an evaluation from the nearest scope that has each missing input."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import islice, product

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_ingest.assembly import fit, probe_positions
from rfaudit_ingest.assembly.draft import Draft, Setting
from rfaudit_ingest.assembly.factors import with_explaining_factors
from rfaudit_ingest.assembly.facts import SLOTS, Fact, Slot
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.readings.model import CONDUCTED_ROLES, Reading
from rfaudit_ingest.text.quantities import Quantity
from rfaudit_ingest.text.subjects import bands_meet
from rfaudit_warehouse.records import Method, Origin, Role
from rfaudit_warehouse.units import Dimension

MAX_CANDIDATES = 8
MAX_TRIALS = 160
# A label that matches this well is the row's own; arithmetic may not pick another.
CERTAIN_LIKENESS = 4.0
NEAR_RECORDS = 6
CLOSEST_CM = 0.5
KDB_REACH_CM = 5.0

Option = list[Reading]


@dataclass(slots=True)
class Choice:
    """The candidates for one input, best first."""

    options: list[Option]
    is_certain: bool  # the first one stands even where the result does not follow from it


class Scope:
    def __init__(self, facts: dict[Slot, list[Fact]], setting: Setting) -> None:
        self.facts = facts
        self.setting = setting

    def complete(self, draft: Draft, local: dict[Slot, Choice] | None = None) -> Draft:
        local = local or {}
        present = {
            SLOTS.get(reading.role)
            for reading in draft.inputs
            if reading.role and "nominal" not in reading.tags
        }
        nominal = [r for r in draft.inputs if "nominal" in r.tags and r.role is Role.FREQUENCY]
        draft = replace(draft, inputs=[r for r in draft.inputs if r not in nominal])
        choices = []
        for slot in (Slot.POWER, Slot.GAIN, Slot.DISTANCE, Slot.FREQUENCY):
            if slot in local:
                choices.append(local[slot])
            elif slot not in present and _wants(draft, slot):
                choices.append(self.choice(draft, slot, nominal))
        if Slot.LIMIT in local:
            choices.append(local[Slot.LIMIT])
        draft = self._best(draft, [choice for choice in choices if choice.options])
        draft = with_explaining_factors(draft, self._compatible(draft, Slot.FACTOR))
        return self._with_limit(draft)

    def _best(self, draft: Draft, choices: list[Choice]) -> Draft:
        if not choices:
            return draft
        ranks = sorted(
            islice(product(*(range(len(c.options)) for c in choices)), 20 * MAX_TRIALS), key=sum
        )
        best, best_score, best_rank = draft, -1, ranks[0]
        has_limit = draft.limit is not None or any(
            c.options[0][0].role is Role.LIMIT for c in choices if c.options[0]
        )
        for rank in ranks[:MAX_TRIALS]:
            trial = draft.having(
                [r for c, i in zip(choices, rank, strict=True) for r in c.options[i]]
            )
            score = fit.score(trial, self.setting)
            if score < 2 and rank == ranks[0]:
                helped = with_explaining_factors(trial, self._compatible(trial, Slot.FACTOR))
                score = fit.score(helped, self.setting)
            if score > best_score:
                best, best_score, best_rank = trial, score, rank
            if score >= fit.FULL_SCORE - (not has_limit):
                return trial
        # Where nothing fits, an input that was one of several is only a guess.
        doubted = [
            c.options[i] for c, i in zip(choices, best_rank, strict=True) if not c.is_certain
        ]
        is_result_wrong, is_limit_wrong = best_score < 2, has_limit and best_score % 2 == 0
        best.inputs = [
            r.as_role(r.role, Origin.ASSUMED)
            if any(r in option for option in doubted)
            and (is_result_wrong or (is_limit_wrong and r.role in (Role.FREQUENCY, Role.DISTANCE)))
            else r
            for r in best.inputs
        ]
        return best

    def _compatible(self, draft: Draft, slot: Slot) -> list[Fact]:
        """Best first: by what the labels share, then by nearness, earlier before later."""
        order = draft.record.order
        found = [
            fact
            for fact in self.facts[slot]
            if not fact.subject.conflicts_with(draft.subject)
            and (fact.record.table is None or fact.record.table is not draft.record.table)
        ]
        return sorted(
            found,
            key=lambda fact: (
                fact.is_tagged("rule", "nominal", "unnamed")
                and slot is not Slot.DISTANCE
                or fact.is_tagged("rule"),
                -self._likeness(draft, fact),
                -_standing(draft, fact) if slot is Slot.DISTANCE else 0,
                fact.record.order > order,
                abs(fact.record.order - order),
            ),
        )

    def _likeness(self, draft: Draft, fact: Fact) -> float:
        return draft.subject.likeness(fact.subject) + fact.record.is_level_with(draft.record) / 2

    def choice(self, draft: Draft, slot: Slot, nominal: list[Reading]) -> Choice:
        facts = [fact for fact in self._compatible(draft, slot) if is_plausible(draft, fact)]
        if slot is Slot.DISTANCE and draft.method is Method.FIELD:
            facts.sort(key=lambda fact: probe_positions.misfit(fact, draft))
        distinct: list[Fact] = []
        for fact in facts:
            if len(distinct) < MAX_CANDIDATES and not any(
                fact.agrees_with(seen) for seen in distinct
            ):
                distinct.append(fact)
        options = [_scoped(fact) for fact in distinct]
        likenesses = [
            (
                round(self._likeness(draft, f) * 2, None if slot is not Slot.FREQUENCY else 1),
                _standing(draft, f) if slot is Slot.DISTANCE else 0,
            )
            for f in distinct
            if not f.is_tagged("rule")
        ]
        is_certain = len(likenesses) == 1 or (len(likenesses) > 1 and likenesses[0] > likenesses[1])
        if slot is Slot.FREQUENCY and not is_certain and distinct:
            rivals = [
                f
                for f, likeness in zip(distinct, likenesses, strict=False)
                if likeness == likenesses[0]
            ]
            is_certain = bool(rivals) and all(
                bands_meet(rivals[0].main.band, f.main.band) for f in rivals
            )
        if (
            is_certain
            and likenesses[0][0] >= 2 * CERTAIN_LIKENESS
            and slot in (Slot.POWER, Slot.GAIN)
        ):
            del options[1:]
        if slot is Slot.FREQUENCY:
            named = [[reading] for reading in nominal]
            usual = draft.subject.usual_band_mhz
            assumed = [[_assumed(draft, Role.FREQUENCY, "MHz", *usual)]] if usual else []
            is_vague = not distinct or distinct[0].is_tagged("nominal")
            return Choice(named + options + assumed, bool(nominal) or (is_certain and not is_vague))
        if slot is Slot.DISTANCE and draft.method in (Method.FCC_EXEMPT_1MW, Method.KDB_60_OVER_F):
            return Choice(options[:1] if is_certain else [], True)
        if slot is Slot.DISTANCE and not likenesses:
            # A separation that is stated under another radio's heading may hold for them all.
            stated = [
                f for f in self.facts[slot] if not f.is_tagged("rule") and f.record.table is None
            ]
            options += [_scoped(fact) for fact in stated if is_plausible(draft, fact)][:1]
            is_near = draft.method in by_method.SAR_METHODS
            options.append(
                [
                    _assumed(
                        draft, Role.DISTANCE, "cm", CLOSEST_CM if is_near else MOBILE_DISTANCE_CM
                    )
                ]
            )
        if slot is Slot.GAIN and _needs_gain(draft) and not options and draft.all(*CONDUCTED_ROLES):
            options.append([_assumed(draft, Role.GAIN, "dBi", 0)])
        if slot is Slot.GAIN and not _needs_gain(draft):
            # A gain that the formula does not use is kept only where it is surely this radio's.
            steps = fit.unexplained_steps(draft)
            explaining = [o for o in options if fit.unexplained_steps(draft.having(o)) < steps]
            return Choice(options[:1] if is_certain else explaining[:1] or [[], *options], True)
        return Choice(options, is_certain)

    def _with_limit(self, draft: Draft) -> Draft:
        """A limit printed elsewhere is taken only if it is the right one: it accuses nobody."""
        if draft.limit is not None or draft.result is None:
            return draft
        wanted = (
            Dimension.DENSITY
            if draft.method in by_method.DENSITY_LIMITED_METHODS
            else draft.result.dimension
        )
        has_frequency = draft.first(Role.FREQUENCY) is not None
        for fact in self._compatible(draft, Slot.LIMIT)[: 2 * MAX_CANDIDATES]:
            if fact.main.dimension is not wanted:
                continue
            trial = draft.having(_scoped(fact)[:1])
            case = fit.fitting_case(trial, self.setting)
            is_usual = (
                case is not None
                and (
                    case.tier == "general"
                    or "occupational" in fact.main.tags
                    and self.setting.tier == "occupational"
                )
                and (not case.is_extremity or "extremity" in draft.record.tags)
            )
            is_flat = (
                not has_frequency and math.isclose(fact.main.base, 1) and not draft.method.is_ised
            )
            if (is_usual or is_flat) and fit.result_fits(trial) >= fit.result_fits(draft):
                return trial
        return draft


def confirm_guesses(drafts: list[Draft]) -> None:
    """An input that was one of several is no guess if it gives the results of the rows around."""
    sound = [draft for draft in drafts if draft.result is not None and fit.result_fits(draft)]
    for draft in drafts:
        for index, guess in enumerate(draft.inputs):
            if guess.origin is not Origin.ASSUMED or not guess.quantity.step or guess.role is None:
                continue
            peers = [d for d in sound if d.method is draft.method and d is not draft]
            if guess.role is not Role.DISTANCE:
                peers = [d for d in peers if not d.subject.conflicts_with(draft.subject)]
            theirs = [
                other
                for peer in peers
                for other in peer.all(guess.role)
                if other.unit == guess.unit
            ]
            if theirs and all(fit.agree(guess, other) for other in theirs):
                draft.inputs[index] = guess.as_role(guess.role, Origin.SCOPE)


def _standing(draft: Draft, fact: Fact) -> int:
    """Higher for a figure on the same page, and for one that is stated and not just mentioned."""
    is_same_page = fact.record.source.page is draft.record.source.page
    is_near = is_same_page and abs(fact.record.order - draft.record.order) <= NEAR_RECORDS + len(
        draft.record.table or ()
    )
    is_stated = fact.record.table is not None or (
        fact.is_tagged("listed") and not fact.is_tagged("unnamed")
    )
    return 2 * is_near + is_stated


def _wants(draft: Draft, slot: Slot) -> bool:
    method = draft.method
    if slot is Slot.FREQUENCY:
        return True
    if slot is Slot.DISTANCE:
        return method not in by_method.DISTANCE_METHODS
    if slot is Slot.GAIN:
        return method not in (Method.FIELD, Method.FCC_MAX_GAIN)
    return method is not Method.FIELD


def _needs_gain(draft: Draft) -> bool:
    powers = [
        reading for reading in draft.inputs if SLOTS.get(reading.role or Role.RESULT) is Slot.POWER
    ]
    has_radiated = any(reading.role not in CONDUCTED_ROLES for reading in powers)
    return (
        draft.method in by_method.DENSITY_METHODS | by_method.DISTANCE_METHODS and not has_radiated
    )


def is_plausible(draft: Draft, fact: Fact) -> bool:
    if fact.slot is not Slot.DISTANCE:
        return not fact.is_tagged("rule", "guessed", "aside") or (
            fact.record.table is not None and not fact.is_tagged("rule")
        )
    distance_cm = fact.main.base
    is_stated = fact.is_tagged("listed", "operand") or fact.record.table is not None
    if fact.main.unit == "m" and distance_cm in (300, 1000) and not fact.is_tagged("distance"):
        return False
    if draft.method is Method.KDB_SAR_EXCLUSION:
        return (
            distance_cm < KDB_REACH_CM
            or (is_stated and not fact.is_tagged("rule"))
            or KDB_REACH_CM < distance_cm < MOBILE_DISTANCE_CM
        )
    if draft.method is Method.ISED_SAR_EXEMPT:
        return distance_cm < MOBILE_DISTANCE_CM
    if draft.method in (
        Method.FCC_EXEMPT_SAR,
        Method.FCC_EXEMPT_1MW,
        Method.KDB_60_OVER_F,
        Method.FIELD,
    ):
        return True
    return distance_cm > KDB_REACH_CM or (is_stated and not fact.is_tagged("rule"))


def _scoped(fact: Fact) -> Option:
    return [
        reading.as_role(Role.FREQUENCY if reading.role is Role.BAND else reading.role, Origin.SCOPE)
        for reading in fact.readings
        if "aside" not in reading.tags
    ]


def _assumed(
    draft: Draft, role: Role, unit: str, value: float, high: float | None = None
) -> Reading:
    high = None if high == value else high
    text = f"{value:g}-{high:g} {unit}" if high else f"{value:g} {unit}"
    source = Text(draft.record.source.page, [], text)
    label = "usual for this radio" if role is Role.FREQUENCY else "none is printed"
    return Reading(
        role,
        unit,
        Quantity(value, 0, unit, 0, len(text), high),
        source,
        label,
        origin=Origin.ASSUMED,
    )
