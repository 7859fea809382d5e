"""Which probe distance goes with which field, where a charger is measured from several sides."""

from __future__ import annotations

import re
from enum import IntEnum, auto

from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import Fact
from rfaudit_warehouse.records import Role

_TOP = re.compile(r"\b(?:top|above|upper)\b", re.IGNORECASE)
# Neither the E of "E-field" nor the A of "A/m" or "A probe".
_LETTER = re.compile(r"\b(?:[B-F]|A(?! [a-su-z]))\b(?![/-] ?[fF]?[mi])")
_LETTER_RANGE = re.compile(r"\b([A-E]) ?(?:to|through|[-–~]) ?([B-F])\b")
_CLAUSE_END = re.compile(r"\d|\. |; ")


class Misfit(IntEnum):
    """What a distance is given for, best first."""

    THIS_PLACE = auto()
    NO_PLACE = auto()
    OTHER_PLACES = auto()


def misfit(distance: Fact, draft: Draft) -> Misfit:
    named = _places(_words_about(distance))
    if not named:
        return Misfit.NO_PLACE
    own = _places(f"{draft.result.label if draft.result else ''} {draft.statement.label}")
    return Misfit.THIS_PLACE if named & own else Misfit.OTHER_PLACES


def _words_about(distance: Fact) -> str:
    """Its whole sentence; where that gives several distances, the words after this one."""
    string, quantity = distance.main.source.string, distance.main.quantity
    after = _CLAUSE_END.split(string[quantity.end :], maxsplit=1)[0]
    if len(distance.statement.all(Role.DISTANCE)) > 1:
        return after
    return f"{string[: quantity.start].rpartition('. ')[2]} {after}"


def _places(words: str) -> set[str]:
    places = set(_LETTER.findall(words))
    for first, last in _LETTER_RANGE.findall(words):
        places.update(map(chr, range(ord(first), ord(last) + 1)))
    return places | {"top"} if _TOP.search(words) else places
