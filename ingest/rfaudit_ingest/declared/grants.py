"""A grant of equipment authorization: its lines of rule part, band and watts, and its notes."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from rfaudit_ingest.declared.conditions import distances, remark_at, remarks, sar_values
from rfaudit_ingest.declared.gains import gains
from rfaudit_ingest.declared.offers import Offer
from rfaudit_ingest.declared.powers import BASES, ROLES, detector_in
from rfaudit_ingest.declared.radios import Radios, technology_on
from rfaudit_ingest.declared.source import Source
from rfaudit_ingest.declared.words import Words
from rfaudit_ingest.layout.blocks import Text
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.quantities import FREQUENCY_UNITS, lone_number, scan
from rfaudit_ingest.text.subjects import Band, bands_meet
from rfaudit_warehouse.declared import (
    Basis,
    Declarations,
    Declared,
    DocumentKind,
    Quantity,
    Radio,
    Remark,
    Topic,
    Unread,
)
from rfaudit_warehouse.units import to_base

CELLULAR_PARTS = frozenset({"22", "24", "27"})
UNINTENTIONAL_PART = "15B"

# The form's columns: notes, rule parts, range, watts, tolerance with its unit, designator.
_PART = r"\d{1,3}(?:\.\d+)?[A-Z]{0,2}(?:\(\w+\))*"
_LINE = re.compile(
    rf"(?<![\w.])(?P<parts>{_PART}(?: ?, ?{_PART})*) "
    r"(?P<low>\d+\.\d+) ?[-\xad‐‑–—−]? ?(?P<high>\d+\.\d+)"
    # OCR may take the zero before the point for a bracket or a letter.
    r"(?: [()Oo]?(?P<watts>\d*\.?\d+(?:[Ee]-\d+)?)(?![\w.]| ?(?i:pp?m|hz|%)))?"
)
_UNREAD_WATTS = re.compile(r" \S*\d\.\S*(?!\S| ?(?i:pp?m|hz|%))(?<![Mmz%])")
_RANGE = re.compile(r"\d\.\d+ ?[-\xad‐‑–—−] ?\d+\.\d")
_SENTENCE_END = re.compile(r"(?<![A-Z.])\.(?: |$)|(?<=[A-Z]{2})\.(?: |$)")
_BASIS = r"(?<![a-z])(?:e\.?i?\.?r\.?p\.?|<conducted>|<eirp>|<erp>)(?![a-z])"
_PARTS = re.compile(
    r"(?<![\d.])(15|2[2457]|7[34]|8[07]|9[0567]|101)(?:\.\d+| ?[A-Z]\b)?(?![\d.]\d|\d| ?[MG]Hz)"
)
_BELOW = re.compile(r"below|under|less than|<|up to", re.IGNORECASE)
_ABOVE = re.compile(r"above|over|greater than|>", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class _Line:
    text: Text
    match: re.Match[str]

    @property
    def band_mhz(self) -> Band:
        return float(self.match["low"]), float(self.match["high"])

    @property
    def parts(self) -> set[str]:
        return set(re.findall(r"(?<![\d.])\d+", self.match["parts"]))


def read_grant(source: Source) -> Declarations:
    """Each sheet has its own equipment class and notes."""
    words = source.words
    figures: list[Declared] = []
    said: list[Remark] = []
    for number in source.flat:
        texts = source.lines(number)
        matches = [(text, _LINE.search(text.string)) for text in texts]
        lines = [_Line(text, match) for text, match in matches if match and _is_line(match)]
        if sum(1 for text in texts if _is_like_a_line(text.string)) > len(lines):
            source.unread.append(Unread(number, "a line of the grant was not read", Quantity.POWER))
        last = max((texts.index(line.text) for line in lines), default=-1)
        notes = " ".join(text.string for text in texts[last + 1 :])
        notes = f"{notes} {_notes_overleaf(source, number)}"
        for line in lines:
            if line.match["parts"] != UNINTENTIONAL_PART:
                radio = _radio(line)
                said.append(remark_at(Topic.RADIO, line.text, *line.match.span(), radio))
                figures += _power(line, radio, notes, words)
    if not said and UNINTENTIONAL_PART.lower() not in source.whole and not source.unread:
        source.unread.append(Unread(1, "no line of the grant was read", Quantity.POWER))
    offers = source.offers(source.flat)
    figures += distances(offers, words) + sar_values(offers, words)
    is_cellular = any(each.radio.technology == Concept.CELLULAR for each in said)
    figures += gains(offers, Radios(source, is_cellular=is_cellular), words, allows_ceilings=True)
    said += remarks(source.passages(source.flat), words)
    source.note_scans()
    return Declarations(DocumentKind.GRANT, tuple(figures), tuple(said))


def _is_line(match: re.Match[str]) -> bool:
    has_unread_watts = not match["watts"] and _UNREAD_WATTS.match(match.string, match.end())
    return float(match["low"]) <= float(match["high"]) and not has_unread_watts


def _is_like_a_line(string: str) -> bool:
    return bool(_RANGE.search(string)) and not re.search(r"[a-z]{3}|Hz", string)


def _notes_overleaf(source: Source, number: int) -> str:
    """A sheet with many lines runs on to a page without the form's head."""
    overleaf = source.flat.get(number + 1, "")
    return "" if "grantee" in overleaf and "equipment class" in overleaf else overleaf


def _radio(line: _Line) -> Radio:
    technology = technology_on(line.band_mhz) if line.match["watts"] else None
    if line.parts & CELLULAR_PARTS:
        technology = Concept.CELLULAR
    elif line.match["parts"] == "15E":
        technology = Concept.WIFI
    return Radio(technology and technology.value, f"Part {line.match['parts']}", line.band_mhz)


def _power(line: _Line, radio: Radio, notes: str, words: Words) -> list[Declared]:
    watts = line.match["watts"]
    quantity = watts and (lone_number(watts) or next(iter(scan(watts)), None))
    if not quantity or quantity.value <= 0:
        return []
    start, end = line.match.span("watts")
    offer = Offer(replace(quantity, start=start, end=end), "W", line.text, "Output Watts")
    sentences = [each for each in _SENTENCE_END.split(notes) if words.has("listed_power", each)]
    basis = _basis(line, sentences, words)
    return [
        Declared(
            Quantity.POWER,
            offer.figure(ROLES[basis]),
            radio,
            basis,
            detector_in([" ".join(sentences)], words),
            is_rated=Concept.TARGET in words.concepts(" ".join(sentences)),
        )
    ]


def _basis(line: _Line, sentences: list[str], words: Words) -> Basis | None:
    """As in "Power is ERP for Part 22 and EIRP above 1 GHz; conducted otherwise"."""
    named: set[Basis] = set()
    general: set[Basis] = set()
    for sentence in sentences:
        for basis, clause in _clauses(sentence, words):
            applies = _applies(clause, line)
            if applies is None:
                general.add(basis)
            elif applies:
                named.add(basis)
    chosen = named or general
    return chosen.pop() if len(chosen) == 1 else None


def _clauses(sentence: str, words: Words) -> list[tuple[Basis, str]]:
    """Each basis with the words that limit it, which all follow their basis or all lead it."""
    pattern = words.vocabulary.pattern(_BASIS)
    bases = [
        BASES[concept]
        for name in pattern.findall(sentence)
        for concept in words.vocabulary.concepts(name)[:1]
    ]
    pieces = pattern.split(sentence)
    leads = any(map(str.isdigit, pieces[0])) and not any(map(str.isdigit, pieces[-1]))
    return list(zip(bases, pieces[:-1] if leads else pieces[1:], strict=False))


def _applies(clause: str, line: _Line) -> bool | None:
    """None if the clause names no rule part and no frequency."""
    low, high = line.band_mhz
    verdicts = []
    for quantity in scan(clause):
        if quantity.unit not in FREQUENCY_UNITS:
            continue
        edge = to_base(quantity.value, quantity.unit)
        before = clause[max(0, quantity.start - 16) : quantity.start]
        if quantity.high is None and _BELOW.search(before):
            verdicts.append(high <= edge)
        elif quantity.high is None and _ABOVE.search(before):
            verdicts.append(low >= edge)
        else:
            top = to_base(quantity.high or quantity.value, quantity.unit)
            verdicts.append(bands_meet((edge, top), line.band_mhz))
    parts = set(_PARTS.findall(clause))
    if parts and not parts & line.parts:
        return False
    if verdicts:
        return any(verdicts)
    if parts:
        return True
    if _BELOW.search(clause) or _ABOVE.search(clause):  # "EIRP above 1 GHz and ERP below"
        return (high <= 1000) == bool(_BELOW.search(clause))
    return None
