"""What an FCC ID and its label look like in print (47 CFR 2.926)."""

from __future__ import annotations

import re

LABEL = re.compile(
    r"(?<![a-z])f[ .]?c[ .]?c\.?[-\s_]{0,3}"
    r"(?:identifi(?:er|cation)|[il1|][ .]?d\.?(?:\(s\)|s\b)?|certification(?= n))"
    r"(?: ?(?:no\b\.?|number|#))?"
    r"(?: ?(?:/|&|and) ?(?:ic|ised)(?: id| no\.?| number)?)?"
    r"(?: ?\([a-z ]{1,20}\)| (?:of|for) (?:the |this )?[a-z]{3,12})?"
    r"(?: is\b)?"
)
# A grantee code is a letter and two characters, or a digit and four; a product code has up to 14.
_ID = re.compile(r"(?:[A-Z][A-Z\d]{2}|2[A-Z][A-Z\d]{3})[-A-Z\d]{0,13}[A-Z\d]", re.IGNORECASE)
_GRANTEE_OR_LESS = re.compile(r"[A-Z][A-Z\d]{0,2}|2[A-Z\d]{0,4}")
_VALUE = re.compile(r"(?P<divider>[\s:;=#|.\"“'\[(-]{0,40}+)(?P<token>[A-Za-z\d][-A-Za-z\d]*+)")
_CONTINUATION = re.compile(
    r"(?P<gap> ?- ?\n? ?| ?\n ?| )(?P<token>[A-Z\d][-A-Z\d]*+)(?![a-z:.]\w|:)"
)
_LIST_DIVIDER = re.compile(r" ?(?:[,;&]|and\b) ?")
_LINE_END = re.compile(r" *(?:$|[\n\t)])")
_PRODUCT_CODE_TAIL = re.compile(r"[A-Z]+\d[A-Z\d]*")
# fmt: off
_NOT_IDS = frozenset({
    "NONE", "NUMBER", "LABEL", "LABELS", "LABELING", "LOCATION", "PENDING", "MODEL", "PRODUCT",
    "APPLICANT", "REPORT", "DATE", "PAGE", "TEST", "SERIAL", "DESCRIPTION", "MANUFACTURER", "NOTE",
    "REMARK", "REMARKS", "ISED", "HVIN", "BRAND", "EQUIPMENT", "CONTAINS", "CABLE", "TYPE", "NAME",
    "POWER", "EXPOSURE", "FREQUENCY", "STANDARD", "ISSUED", "RSS-102", "RSS102", "KDB447498",
    "FCC", "NOT", "THE", "AND", "FOR", "SEE", "TBD", "DOC", "SDOC", "MPE", "SAR", "EUT", "IC", "RF",
})
# fmt: on
_PLACEHOLDER = re.compile(r"[X-]+|.*X{5}", re.IGNORECASE)
_LOOK_ALIKES = str.maketrans("OIL", "011", "-")


def ids_after_label(printed: str, position: int) -> tuple[str, ...]:
    """The IDs that follow a label ending at `position`, without spaces."""
    ids: list[str] = []
    while value := _VALUE.match(printed, position):
        fcc_id, position = _joined(printed, value)
        if not _is_id(fcc_id) or not _is_clear(fcc_id, value, position, is_first=not ids):
            break
        ids.append(fcc_id)
        divider = _LIST_DIVIDER.match(printed, position)
        if not divider:
            break
        position = divider.end()
    return tuple(ids)


def is_same_id(first: str, second: str) -> bool:
    """True also for what OCR or a typist confuses: case, hyphens, O and 0, I and 1."""
    return first.upper().translate(_LOOK_ALIKES) == second.upper().translate(_LOOK_ALIKES)


def _is_id(candidate: str) -> bool:
    is_word = candidate.upper() in _NOT_IDS or _PLACEHOLDER.fullmatch(candidate)
    return bool(_ID.fullmatch(candidate)) and not is_word


def _is_clear(fcc_id: str, value: re.Match[str], end: int, *, is_first: bool) -> bool:
    """Whether it cannot be an ordinary word that happens to follow the label."""
    has_digit = any(map(str.isdigit, fcc_id))
    has_colon = ":" in value["divider"]
    ends_line = _LINE_END.match(value.string, end) is not None
    if "\f" in value["divider"] or value.string.startswith(":", end):
        return False
    if not fcc_id.isupper():
        return has_digit and (fcc_id[0] == "2" or (has_colon and fcc_id[:3].isupper()))
    if "\n" in value["divider"]:
        return ends_line and (has_digit or "-" in fcc_id)
    return has_digit or "-" in fcc_id or (is_first and (has_colon or ends_line))


def _joined(printed: str, value: re.Match[str]) -> tuple[str, int]:
    """The value with the pieces that a space or a line break has cut from it, and its end."""
    fcc_id, end = value["token"], value.end()
    while fcc_id.upper() not in _NOT_IDS and (piece := _CONTINUATION.match(printed, end)):
        longer = fcc_id + "".join(piece[0].split())
        is_possible = _ID.fullmatch(longer) or _GRANTEE_OR_LESS.fullmatch(longer)
        if not is_possible or not _continues(fcc_id, piece):
            break
        fcc_id, end = longer, piece.end()
    return fcc_id.rstrip("-"), end


def _continues(fcc_id: str, piece: re.Match[str]) -> bool:
    if piece["token"] in _NOT_IDS:
        return False
    if fcc_id.endswith("-") or _GRANTEE_OR_LESS.fullmatch(fcc_id):
        return True
    ends_line = _LINE_END.match(piece.string, piece.end()) is not None
    is_code = piece["gap"] == " -" or _PRODUCT_CODE_TAIL.fullmatch(piece["token"]) is not None
    return ends_line and is_code and "\n" not in piece["gap"]
