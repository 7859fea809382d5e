"""Finds the results in running text, from the surest kind of figure to the least sure."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_checks.engine import by_method
from rfaudit_ingest.binding.binder import Binder
from rfaudit_ingest.binding.calculation import Calculation, candidates_of
from rfaudit_ingest.binding.figures import agree, agrees_with_any, is_printed_among
from rfaudit_ingest.binding.inputs import Input, Slot
from rfaudit_ingest.binding.quotes import (
    attach_quote,
    doubt_highest,
    quote_bare_number,
    quote_conclusion,
    quoted_calculation,
)
from rfaudit_ingest.candidates.model import (
    DERIVED_ROLES,
    FIELD_DIMENSIONS,
    POWER_ROLES,
    Candidate,
    Statement,
)
from rfaudit_ingest.text.concepts import REGULATORS, SIDES, TIERS, Concept, Cue
from rfaudit_ingest.text.subjects import NOBODY, Subject
from rfaudit_warehouse.records import Citation, Method, Role
from rfaudit_warehouse.units import Dimension

USUAL_SEPARATIONS_CM = frozenset(
    {0, 0.5, 1, 1.5, 2, 2.5, 5, 10, 15, 20, 25, 30, 35, 40, 50, 100, 200, 300}
)
# A distance of fewer last digits than this is too coarse to be told from a chosen one.
MIN_STEPS_IN_RESULT = 8


class SentenceBinder:
    def __init__(self, binder: Binder) -> None:
        self.binder = binder
        self.scope = binder.scope
        self.claims = binder.claims
        self.calculations = binder.calculations
        self.sentences = sentences_among(self.scope.statements)

    def bind_results(self) -> None:
        """The figures that are printed as results."""
        results = [
            (each, c)
            for each in self.sentences
            for c in each.candidates
            if self._is_result(c, each)
        ]
        self.scope.end_workings_at(each.statement for each in self.calculations)
        self.scope.end_workings_at(sentence for sentence, _ in results)
        # Results with their own working first, so that a summary is seen to quote them.
        for sentence, result in sorted(results, key=lambda pair: not self.powers_before(pair[0])):
            self._take_result(sentence, result)

    def bind_solved_figures(self) -> None:
        """Distances, gains and ratios that may be results, where nothing else has taken them."""
        for sentence in sorted(
            self.sentences,
            key=lambda each: Concept.INSTRUCTION in each.tags or not self.powers_before(each),
        ):
            for distance in sentence.all(Role.DISTANCE):
                self._take_distance(sentence, distance)
            if sentence.page in self.claims.exposure_pages:
                for derived in sentence.all(Role.ALLOWED_GAIN, Role.GAIN, Role.RATIO):
                    self._take_derived(sentence, derived)

    def powers_before(self, sentence: Statement) -> list[Input]:
        return [i for i in self.scope.working(sentence, Slot.POWER) if not i.has(Cue.RECITED)]

    def bind(
        self,
        sentence: Statement,
        result: Candidate | None,
        limit: Candidate | None = None,
        method: Method | None = None,
    ) -> Calculation | None:
        """It is not yet one of the document's; `accept` makes it so."""
        anchor = result or limit
        assert anchor is not None
        tags = anchor.tags | limit.tags if limit else anchor.tags
        if not anchor.tags & SIDES and len(sentence.tags & REGULATORS) <= 1:
            tags |= sentence.tags & SIDES
        bare = Calculation(sentence, result, limit, self._subject(sentence, anchor), tags)
        if anchor.dimension is not Dimension.LENGTH:
            own = [
                c for c in sentence.all(*DERIVED_ROLES) if c.quantity.start > anchor.quantity.start
            ]
            later = [c for line in self.scope.trailing(sentence) for c in line.all(*DERIVED_ROLES)]
            bare.references = own + [each for each in later if each.has(Cue.LISTED, Cue.WORKED)]
        return self.binder.bind(bare, method)

    def accept(self, calculation: Calculation) -> None:
        lines = [calculation.statement, *self.scope.trailing(calculation.statement)]
        restated = [
            each
            for line in lines
            for each in line.all(Role.RESULT)
            if each.has(Cue.RESTATES) and each.dimension is calculation.anchor.dimension
        ]
        twin = self._ised_twin(calculation, lines, restated)
        for each in restated[:1]:
            if each.unit == "cm":
                calculation.result, each = each, calculation.anchor
            if twin is None or each is not twin.result:
                calculation.references.append(each)
        self.calculations += filter(None, (calculation, twin))
        self.scope.end_workings_at([calculation.statement])

    def _subject(self, sentence: Statement, anchor: Candidate) -> Subject:
        """A result that names no radio is about the one whose power was given last."""
        if anchor.subject.is_named:
            return anchor.subject
        radios = [power.subject for power in self.powers_before(sentence)]
        is_one = radios and not any(radio.conflicts_with(radios[-1]) for radio in radios)
        return radios[-1] if is_one else NOBODY

    def _is_result(self, candidate: Candidate, sentence: Statement) -> bool:
        """Or a threshold that a power is compared with."""
        if candidate.has(Cue.RESTATES, Cue.OPERAND):
            return False
        if candidate.role is Role.LIMIT:
            is_compared = candidate.has(Cue.COMPARED) and candidate.dimension is Dimension.POWER
            return is_compared and not sentence.candidates[0].has(Cue.RECITED)
        if candidate.role is not Role.RESULT or candidate.has(Cue.RECITED):
            return False
        if candidate.dimension in FIELD_DIMENSIONS:
            return (
                Citation.KDB_CHARGERS in self.claims.cited or Concept.EU in self.claims.regulators
            )
        if candidate.dimension is Dimension.POWER:
            return False
        is_limit_again = any(
            limit.dimension is Dimension.DENSITY and limit.value == candidate.value
            for limit in self.claims.limits
        )
        return candidate.has(Cue.WORKED) or not is_limit_again

    def _take_result(self, sentence: Statement, anchor: Candidate) -> None:
        if is_printed_among(anchor, candidates_of(self.calculations)):
            return
        if anchor.role is Role.LIMIT:
            found = self.bind(sentence, _compared_with(anchor, sentence), anchor)
        elif quote_bare_number(anchor, sentence, self.calculations):
            return
        else:
            found = self.bind(sentence, anchor)
        if found is not None:
            self._accept_or_quote(found, is_comparison=anchor.role is Role.LIMIT)

    def _accept_or_quote(self, found: Calculation, *, is_comparison: bool) -> None:
        """Beside tables, a result in a sentence is a quotation unless it is one line of a list."""
        sentence, result = found.statement, found.anchor
        has_own_power = bool(self.powers_before(sentence)) and not is_comparison
        is_list_line = result.has(Cue.LISTED) and Concept.PASS not in sentence.tags
        stands_alone = has_own_power and (
            is_list_line or not any(each.is_row for each in self.calculations)
        )
        if restated := self._listed_just_before(found):
            restated.references.append(result)
        elif same := quoted_calculation(found, self.calculations, has_own_power):
            attach_quote(same, found)
            doubt_highest(same, found, self.calculations)
        elif (
            is_comparison
            or result.has(Cue.WORKED)
            or stands_alone
            or self.binder.evaluator.follows(found)
        ) or (
            not quote_conclusion(found, self.calculations, self.scope)
            and (result.unit or found.has_own_limit())
        ):
            self.accept(found)

    def _listed_just_before(self, found: Calculation) -> Calculation | None:
        """The calculation whose result this line of a list gives again, in another unit."""
        last = next((each for each in self.calculations if each.order == found.order - 1), None)
        if (
            last is None
            or last.is_row
            or last.method is not found.method
            or found.statement.has(POWER_ROLES)
        ):
            return None
        is_restated = Cue.LISTED in found.anchor.tags & last.anchor.tags
        return last if is_restated and found.anchor.unit != last.anchor.unit else None

    def _ised_twin(
        self, first: Calculation, lines: list[Statement], restated: list[Candidate]
    ) -> Calculation | None:
        """The same density may be held to the FCC's limit and then to ISED's."""
        if first.method is not Method.FCC_MPE or Concept.ISED not in self.claims.words:
            return None
        listed = [i for i in self.scope.working(first.statement, Slot.LIMIT) if i.has(Cue.LISTED)]
        limits = [c for line in lines for c in line.all(Role.LIMIT)] + [
            c for i in listed for c in i.candidates
        ]
        limit = next((each for each in limits if _is_ised_limit(each, first.limit)), None)
        if limit is None:
            return None
        result = next((each for each in restated if each.unit == limit.unit), first.result)
        twin = replace(
            first,
            method=Method.ISED_MPE,
            result=result,
            limit=limit,
            tags=limit.tags,
            references=[],
        )
        for role in DERIVED_ROLES:
            found = [each for each in first.references if each.role is role]
            twin.references += [each for each in found if each.has(Concept.ISED)] or found[1:2]
        first.references = [each for each in first.references if each not in twin.references]
        return twin

    def _take_distance(self, sentence: Statement, distance: Candidate) -> None:
        """One that is no usual separation may be the distance at which the limit is reached."""
        if distance.base in USUAL_SEPARATIONS_CM or distance.has(
            Cue.OPERAND, Cue.RECITED, Cue.RESTATES
        ):
            return
        result = distance.as_role(Role.RESULT)
        if Concept.NEAR_FIELD in sentence.tags or agrees_with_any(
            result, candidates_of(self.calculations)
        ):
            return
        found = self.bind(sentence, result)
        if found is None or not found.all(*POWER_ROLES):
            return
        is_precise = distance.step < distance.value / MIN_STEPS_IN_RESULT
        is_listed = distance.has(Cue.LISTED) and found.limit is not None
        names_limit = Concept.LIMIT in sentence.tags or sentence.has([Role.LIMIT])
        is_worded_so = not distance.has(Concept.INSTRUCTION) and (
            is_listed or (names_limit and is_precise)
        )
        is_open = not self.calculations or (
            is_listed and distance.has_decimals and distance.unit == "cm"
        )
        has_new_input = any(
            self.scope.working(sentence, slot)
            for slot in (Slot.POWER, Slot.GAIN, Slot.FREQUENCY, Slot.LIMIT)
        )
        is_advice = not (has_new_input or is_listed or sentence.tags & TIERS) and any(
            each.method in by_method.DISTANCE_METHODS for each in self.calculations
        )
        if (is_open and is_worded_so) or (
            is_precise and not is_advice and self.binder.evaluator.follows(found)
        ):
            self.accept(found)

    def _take_derived(self, sentence: Statement, derived: Candidate) -> None:
        """An allowed gain may be all that is solved for, and the KDB's value be called a ratio."""
        if derived.role is Role.RATIO:
            may_be_result = not derived.unit and Citation.KDB_D01 in self.claims.cited
            is_worded_so = derived.has(Concept.EXCLUSION)
        else:
            may_be_result = derived.unit == "dBi" and derived.has(Concept.LIMIT)
            is_worded_so = derived.has(Cue.LISTED, Cue.WORKED)
        if (
            not may_be_result
            or not self.powers_before(sentence)
            or is_printed_among(derived, candidates_of(self.calculations))
        ):
            return
        found = self.bind(sentence, derived.as_role(Role.RESULT))
        if found and (is_worded_so or self.binder.evaluator.follows(found)):
            self.accept(found)


def sentences_among(statements: list[Statement]) -> list[Statement]:
    """The running text, without the examples that only illustrate a rule."""
    return [each for each in statements if each.table is None and Concept.EXAMPLE not in each.tags]


def name_separations(statements: list[Statement]) -> None:
    """A distance that is worded like a result may be the separation that was chosen."""
    follows_power = False
    for statement in statements:
        follows_power = follows_power or statement.has(POWER_ROLES)
        for each in statement.all(Role.RESULT) if statement.table is None else ():
            if each.dimension is not Dimension.LENGTH or each.has(Cue.WORKED, Cue.RESTATES):
                continue
            if each.base in USUAL_SEPARATIONS_CM or not (follows_power or each.has(Cue.LISTED)):
                each.role = Role.DISTANCE


def _compared_with(limit: Candidate, sentence: Statement) -> Candidate:
    """The power before a threshold; of its two prints, the one in the threshold's unit."""
    earlier = sentence.candidates[: sentence.candidates.index(limit)]
    powers = [each for each in earlier if each.role in POWER_ROLES or each.role is Role.RESULT]
    same_unit = [each for each in powers[-2:] if each.unit == limit.unit]
    return (same_unit or powers or earlier)[-1].as_role(Role.RESULT)


def _is_ised_limit(limit: Candidate, fcc_limit: Candidate | None) -> bool:
    """Named so, or listed beside the FCC's, in ISED's unit and with another value."""
    if limit.has(Cue.RECITED) or limit.dimension is not Dimension.DENSITY:
        return False
    is_second = (
        fcc_limit is not None and limit.has(Cue.LISTED) and limit.unit == "W/m2" != fcc_limit.unit
    )
    return limit.has(Concept.ISED) or (is_second and not agree(fcc_limit, limit))
