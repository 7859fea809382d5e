"""Which probe distance goes with which reading, where a charger is measured from several sides."""

from __future__ import annotations

import re

from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import Fact
from rfaudit_warehouse.records import Role

TOP = "top"
_TOP = re.compile(r"\b(?:top|above|upper)\b", re.IGNORECASE)
# Neither the E of "E-field" nor the A of "A/m" or "A probe".
_LETTER = re.compile(r"\b(?:[B-F]|A(?! [a-su-z]))\b(?![/-] ?[fF]?[mi])")
_LETTER_RANGE = re.compile(r"\b([A-E]) ?(?:to|through|[-–~]) ?([B-F])\b")
_CLAUSE_END = re.compile(r"\d|\. |; ")


def misfit(distance: Fact, draft: Draft) -> int:
    """0 if the distance is given for this reading's place, 2 if for other places, 1 if for none."""
    named = _places(_words_about(distance))
    if not named:
        return 1
    own = _places(f"{draft.result.label if draft.result else ''} {draft.record.label}")
    return 0 if named & own else 2


def _words_about(distance: Fact) -> str:
    """Its whole sentence; where that gives several distances, the words after this one."""
    string, quantity = distance.main.source.string, distance.main.quantity
    after = _CLAUSE_END.split(string[quantity.end :], maxsplit=1)[0]
    if len(distance.record.all(Role.DISTANCE)) > 1:
        return after
    return f"{string[: quantity.start].rpartition('. ')[2]} {after}"


def _places(words: str) -> set[str]:
    places = set(_LETTER.findall(words))
    for first, last in _LETTER_RANGE.findall(words):
        places.update(map(chr, range(ord(first), ord(last) + 1)))
    return places | {TOP} if _TOP.search(words) else places
