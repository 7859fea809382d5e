"""Reads sentences, list lines and worked equations."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import filterfalse

from rfaudit_ingest.candidates.bare_numbers import is_stray_whole_number
from rfaudit_ingest.candidates.boilerplate import is_rule_band
from rfaudit_ingest.candidates.equations import Shape
from rfaudit_ingest.candidates.expressions import Expression, group_operands
from rfaudit_ingest.candidates.labels import parse_label
from rfaudit_ingest.candidates.memory import Memory
from rfaudit_ingest.candidates.model import Candidate, Context, Statement
from rfaudit_ingest.candidates.operands import OperandReader, intermediates
from rfaudit_ingest.candidates.phrases import read_phrase
from rfaudit_ingest.candidates.recitals import mark_recital
from rfaudit_ingest.candidates.sentences import sentence_spans
from rfaudit_ingest.candidates.wording import Phrase
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import NO_TAGS, Concept, Cue
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import Quantity, scan
from rfaudit_ingest.text.subjects import Subject, subject_of
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import UNITS, dimension_of

MAX_LEAD_LENGTH = 70
LEAD_PASSAGES = 6
MAX_JOINT_LENGTH = len(", i.e. ")
MAX_LATE_OUTCOME_LABEL_LENGTH = 11

_COMES_TO = r"[ )\],]*(?:<relative> )?<comes_to> "
_OUTCOME_ROLES: dict[Shape | None, Role] = {
    Shape.EXCLUSION_VALUE: Role.RESULT,
    Shape.EXCLUSION_THRESHOLD: Role.LIMIT,
    Shape.DENSITY: Role.RESULT,
    Shape.DISTANCE: Role.RESULT,
    Shape.FAR_FIELD: Role.RESULT,
    Shape.SUM: Role.SUM_TOTAL,
    Shape.LIMIT: Role.LIMIT,
    Shape.ERP_THRESHOLD: Role.LIMIT,
    Shape.SAR_THRESHOLD: Role.LIMIT,
}
_OUTCOME_UNITS: dict[Shape | None, str] = {
    Shape.DENSITY: "mW/cm2",
    Shape.DISTANCE: "cm",
    Shape.EXCLUSION_THRESHOLD: "mW",
}


@dataclass(slots=True)
class _Sentence:
    """A sentence, and how far it has been read."""

    text: Text
    start: int
    end: int
    position: int
    candidates: list[Candidate] = field(default_factory=list)
    shape: Shape | None = None  # of an expression that waits for its outcome
    opening: str = ""  # the words before that expression

    @property
    def string(self) -> str:
        return self.text.string[self.start : self.end]


class ProseReader:
    """Passages are read in order, because a number may be explained by an earlier one."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.vocabulary = language.vocabulary
        self.memory = Memory()
        self.quantities: list[Quantity] = []  # every number of the last passage
        self.lead = NO_TAGS  # of a line such as "Antenna gain:" over a list
        self.lead_passages_left = 0
        self.pending: Shape | None = None  # an expression whose outcome is on a later line

    def read(self, text: Text, context: Context) -> list[Statement]:
        string = text.string
        self.lead_passages_left -= 1
        statements = self._read_sentences(text, context)
        if string.endswith(":"):
            lead = string[-MAX_LEAD_LENGTH:].rpartition(". ")[2]
            self.lead = parse_label(lead, self.vocabulary)[0]
            self.lead_passages_left = LEAD_PASSAGES
        return statements

    def end_list(self) -> None:
        self.lead_passages_left = 0

    def _read_sentences(self, text: Text, context: Context) -> list[Statement]:
        quantities = self.quantities = scan(text.string, self.language.decimal_commas)
        if not quantities:
            return []
        places = [quantity.start for quantity in quantities]
        statements = []
        for start, end in sentence_spans(text.string, self.vocabulary):
            if inside := quantities[bisect_left(places, start) : bisect_left(places, end)]:
                sentence = _Sentence(text, start, end, position=start)
                self._read_items(sentence, group_operands(inside, text.string))
                if sentence.candidates:
                    self.memory.end_sentence(list(filter(_is_operand, sentence.candidates)))
                    statements.append(_statement(sentence, context, self.vocabulary))
        return statements

    def _read_items(self, sentence: _Sentence, items: list[Quantity | Expression]) -> None:
        for index, item in enumerate(items, 1):
            if isinstance(item, Expression):
                # In "a·b/c = d/e = f" only the first expression has the inputs.
                if sentence.shape is None:
                    outcome = next((i for i in items[index:] if isinstance(i, Quantity)), None)
                    self._read_expression(sentence, item, outcome)
                else:
                    sentence.candidates += intermediates(item, sentence.text)
                sentence.position = item.operands[-1].end
            else:
                if not self._is_stray(sentence, item):
                    stop = items[index].start if index < len(items) else sentence.end
                    self._read_number(sentence, self._phrase(sentence, item, stop))
                sentence.position, sentence.shape = (item.tolerance or item).end, None
        if sentence.shape in _OUTCOME_ROLES:
            self.pending = sentence.shape

    def _is_stray(self, sentence: _Sentence, quantity: Quantity) -> bool:
        """Whether it is a bare whole number that nothing before it can make a figure of."""
        if sentence.candidates or sentence.shape is not None:
            return False
        string, earlier = sentence.text.string, self.memory.last
        before = string[sentence.position : quantity.start]
        if "=" in before or not is_stray_whole_number(quantity, before, self.vocabulary):
            return False
        if earlier is not None and _may_explain(earlier, sentence, quantity):
            return False
        return Concept.LINEAR not in self.lead and Concept.LINEAR not in self.vocabulary.concepts(
            string
        )

    def _read_expression(
        self, sentence: _Sentence, expression: Expression, outcome: Quantity | None
    ) -> None:
        text = sentence.text
        sentence.opening = text.string[sentence.position : expression.start]
        sentence.shape, operands = OperandReader(
            expression, outcome, text, sentence.opening, self.memory, self.vocabulary
        ).read()
        sentence.candidates += operands

    def _read_number(self, sentence: _Sentence, phrase: Phrase) -> None:
        found = read_phrase(phrase, self.vocabulary)
        for candidate in found:
            _take_known_name(candidate, phrase, self.memory)
        sentence.candidates += found
        self.memory.add(found)

    def _phrase(self, sentence: _Sentence, quantity: Quantity, stop: int) -> Phrase:
        string, candidates = sentence.text.string, sentence.candidates
        before = string[sentence.position : quantity.start]
        is_outcome = sentence.shape is not None and _leads_to_outcome(before, self.vocabulary)
        shape = sentence.shape if is_outcome else self._take_pending(quantity, before)
        previous = (
            next(filterfalse(_is_operand, reversed(candidates)), None) if candidates else None
        )
        return Phrase(
            vocabulary=self.vocabulary,
            text=sentence.text,
            quantity=quantity,
            label=sentence.opening if is_outcome else before,
            sentence=sentence.string,
            sentence_start=string[sentence.start : quantity.start],
            after=string[(quantity.tolerance or quantity).end : stop],
            previous=previous,
            earlier=None if candidates else self.memory.last,
            lead=self.lead if self.lead_passages_left > 0 else NO_TAGS,
            worked_role=Role.RATIO if shape is Shape.QUOTIENT else _OUTCOME_ROLES.get(shape),
            worked_unit=_OUTCOME_UNITS.get(shape, "") if is_outcome else "",
            is_worked=is_outcome,
        )

    def _take_pending(self, quantity: Quantity, before: str) -> Shape | None:
        """The shape of an earlier line's expression, if this number is its outcome."""
        shape = self.pending
        if shape is None or "=" not in before or len(before) > MAX_LATE_OUTCOME_LABEL_LENGTH:
            return None
        wanted = dimension_of(_OUTCOME_UNITS.get(shape, ""))
        if quantity.unit not in UNITS or dimension_of(quantity.unit) is not wanted:
            return None
        self.pending = None
        return shape


def _may_explain(earlier: Candidate, sentence: _Sentence, quantity: Quantity) -> bool:
    """A later sentence may open with a gain's ratio, or hold the bound of a bare result."""
    if earlier.role is Role.GAIN:
        return not sentence.text.string[sentence.start : quantity.start].strip()
    return not earlier.unit and earlier.role in (Role.RESULT, Role.LIMIT)


def _is_operand(candidate: Candidate) -> bool:
    return Cue.OPERAND in candidate.tags


def _leads_to_outcome(words: str, vocabulary: Vocabulary) -> bool:
    return (
        words.rstrip(" \t(").endswith(("=", "≈"))
        or vocabulary.pattern(_COMES_TO).fullmatch(words) is not None
    )


def _statement(sentence: _Sentence, context: Context, vocabulary: Vocabulary) -> Statement:
    candidates, string = sentence.candidates, sentence.string
    subject = _sentence_subject(string, candidates, vocabulary).within(context.subject)
    shared = subject if _is_of_one_radio(subject, candidates) else context.subject
    for candidate in candidates:
        candidate.subject = candidate.subject.within(shared)
    mark_recital(candidates, string)
    tags = frozenset(vocabulary.concepts(string))
    fails = Concept.FAIL in tags or any(Cue.EXCEEDED in candidate.tags for candidate in candidates)
    claims_pass = False if fails else None
    return Statement(
        candidates, context.heading, subject, tags, context, sentence.text, claims_pass
    )


def _sentence_subject(string: str, candidates: list[Candidate], vocabulary: Vocabulary) -> Subject:
    subject = subject_of(string, vocabulary, False)
    bands = [c.band for c in candidates if c.role is Role.FREQUENCY and c.quantity.high]
    if len(bands) == 1 and not subject.band_mhz and not is_rule_band(bands[0]):
        return subject.at(bands[0])
    return subject


def _is_of_one_radio(subject: Subject, candidates: list[Candidate]) -> bool:
    if len(subject.technologies) > 1:
        return False
    return not any(
        candidate.subject.conflicts_with(candidates[0].subject) for candidate in candidates
    )


def _take_known_name(power: Candidate, phrase: Phrase, memory: Memory) -> None:
    """A plain power is of the kind that its other print names: "5.62 dBm (3.65 mW) EIRP"."""
    first, is_radiated = phrase.previous, power.role in (Role.EIRP, Role.ERP)
    is_joined = len(phrase.label) <= MAX_JOINT_LENGTH
    if (
        is_radiated
        and is_joined
        and first
        and first.role is Role.POWER
        and first.unit != power.unit
    ):
        first.role = power.role
        power.tags |= {Cue.RESTATES}
    is_plain = power.role is Role.POWER and not power.has(Concept.TUNE_UP, Concept.MEASURED)
    if (is_plain or (is_radiated and power.has(Concept.CONDUCTED))) and not power.has(Cue.RESTATES):
        earlier = memory.same_number(power.quantity, Role.POWER)
        power.role = earlier.role if earlier else power.role
