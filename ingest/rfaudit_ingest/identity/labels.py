"""The labels of a cover's particulars. Within a field, an earlier pattern outranks a later one."""

from __future__ import annotations

import re
from enum import StrEnum
from typing import NamedTuple


class Field(StrEnum):
    FCC_ID = "fcc_id"
    IC_NUMBER = "ic_number"
    APPLICANT = "applicant"
    MANUFACTURER = "manufacturer"
    PRODUCT = "product"
    MODEL = "model"
    LAB = "lab"
    REPORT_NUMBER = "report_number"
    REPORT_DATE = "report_date"
    OTHER = "other"  # known only so that it is not taken for a value


_NUMBER = r"(?:no\b\.?|nos\.|nr\b\.?|number|num\b\.?|#)(?:\(s\)|s\b)?"
_NAME = r"(?:'s)?(?: name)?"
_LABELS = {
    Field.FCC_ID: (rf"fcc[- ]?id(?:entifier)?(?: {_NUMBER})?",),
    Field.IC_NUMBER: (rf"(?:ic|ised)(?: id| certification| cert\.)?(?: {_NUMBER})?",),
    Field.APPLICANT: (
        rf"(?:name of )?(?:applicant|grantee){_NAME}(?: ?/ ?manufacturer)?"
        r"|(?:grant|approval) holder",
        rf"(?:client|customer){_NAME}|(?:prepared|issued|tested) (?:for|to)|on behalf of",
        rf"company{_NAME}",
    ),
    Field.MANUFACTURER: (rf"manufacturer{_NAME}(?: ?/ ?[a-z ]{{3,20}}?)?",),
    Field.PRODUCT: (
        r"(?:product|eut|equipment|device|sample) (?:name|description|designation)"
        r"|name of (?:product|eut|equipment|sample)(?: ?/ ?model)?"
        r"|product marketing name(?: \(pmn\))?|pmn"
        r"|(?:equipment|device|product) (?:under test|tested)(?: \([de]ut\))?|test item"
        r"(?: description)?|product",
        r"equipment|eut|dut|sample|(?:kind|type) of (?:equipment|product|device)|product type",
    ),
    Field.MODEL: (
        rf"(?:(?:test|tested|main|basic|eut|product) )?model(?:\(s\)|s)?(?: ?/ ?type(?: ref\w*)?)?"
        rf"(?: ?{_NUMBER}| name(?:\(s\))?| tested| designation)?(?: \(hvin\))?|m/n",
        rf"hvin|type (?:{_NUMBER}|designation)",
    ),
    Field.LAB: (
        rf"(?:(?:emc |rf )?test(?:ing)? )?(?:laboratory|lab){_NAME}|test (?:firm|house){_NAME}"
        r"|issued by",
        r"(?:tested and )?(?:prepared|tested|evaluated|performed) by"
        r"|test (?:facility|site|location)",
    ),
    Field.REPORT_NUMBER: (
        rf"(?:test )?report[- ]?(?:(?:reference|ref\.?|serial) ?)?(?:{_NUMBER}|id\b)"
        r"|(?:test )?report reference",
        rf"(?:document|doc\.?|reference|ref\.|file) ?{_NUMBER}",
        r"(?:test |engineering )?report|document",
    ),
    Field.REPORT_DATE: (
        r"date of (?:report )?issu(?:ed?|ance)|(?:report )?issued? date|date issued|issued(?: on)?"
        r"|date of (?:report|grant)|report date|release date",
        r"dated?",
    ),
    Field.OTHER: (
        r"address|brand(?: name)?|trade ?(?:mark|name)|(?:test )?standards?|(?:test )?result"
        rf"|page|tel|fax|rev(?:ision)?|serial {_NUMBER}|(?:approved|reviewed) by|signature",
    ),
}
_RANKED = [(field, rank) for field, patterns in _LABELS.items() for rank in range(len(patterns))]
_PATTERNS = [re.compile(_LABELS[field][rank]) for field, rank in _RANKED]
_ANY = "|".join(pattern.pattern for pattern in _PATTERNS)
_ITEM_NUMBER = r"(?:\d{1,2}(?:\.\d{1,2})*\.? |[-•◦] )?"
_TRANSLATION = r"(?:(?=[^/:]{3,26}+/)[^/:]{2,25} / )??"  # looks for its slash before it backtracks
_WHOLE_LABEL = re.compile(rf"{_ITEM_NUMBER}{_TRANSLATION}(?P<label>{_ANY}) ?(?:\.?:|\.?$)")
_LOOSE_LABEL = re.compile(rf"{_ITEM_NUMBER}{_TRANSLATION}(?P<label>{_ANY}) ")
_LABEL_BEFORE_COLON = re.compile(rf"(?<![^ ])(?:{_ANY}) ?:$")
_HAS_WORD = re.compile("[a-z][a-z/]")
_ENDS_IN_VALUE = re.compile(r":.*\S|[.,|] $|[A-Z]\d")
_CITING = re.compile(r"\b(?:from|refer|see|in|original|previous|contains?)\b", re.IGNORECASE)
_MAX_LABEL_CHARACTERS = 30


class Label(NamedTuple):
    field: Field
    rank: int  # 0 is the most trusted
    end: int  # where its value may begin
    is_loose: bool  # only a word space divides it from its value


def leading_label(phrase: str) -> Label | None:
    """The label with which a phrase begins."""
    lower = phrase.lower()
    if not _HAS_WORD.search(lower):  # most phrases of a table are figures
        return None
    match = _WHOLE_LABEL.match(lower) or _LOOSE_LABEL.match(lower)
    if not match or len(lower) != len(phrase):
        return None
    index = next(i for i, pattern in enumerate(_PATTERNS) if pattern.fullmatch(match["label"]))
    return Label(*_RANKED[index], match.end(), is_loose=match.re is _LOOSE_LABEL)


def split_at_labels(phrase: str) -> list[str]:
    """A phrase such as "Model: X1 FCC ID: Y", cut before each label."""
    starts = [0]
    lower = phrase.lower()
    for colon in re.finditer(":", lower):
        label = _LABEL_BEFORE_COLON.search(
            lower, max(starts[-1], colon.start() - _MAX_LABEL_CHARACTERS), colon.end()
        )
        if label and label.start() > starts[-1] and _starts_anew(phrase, starts[-1], label.start()):
            starts.append(label.start())
    return [
        phrase[start:end].strip() for start, end in zip(starts, [*starts[1:], None], strict=True)
    ]


def _starts_anew(phrase: str, previous_start: int, start: int) -> bool:
    """False where the label is the tail of a longer one, as in "Antenna Model:", or is cited."""
    lead = phrase[previous_start:start]
    if _CITING.search(lead):
        return False
    return bool(_ENDS_IN_VALUE.search(lead)) or phrase[start:].lower().startswith("report")
