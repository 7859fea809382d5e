"""The ISED certification number: a company number, a hyphen and a product number."""

from __future__ import annotations

import re

from rfaudit_ingest.identity.text import Text
from rfaudit_ingest.pages.cues import Cue

NUMBER = re.compile(r"(\d{3,6}[A-Z]?) ?- ?([A-Z\d]{2,11})(?![-\w])")
_LABELLED = re.compile(
    r"\b(?:ic|ised|ic/ised|ised/ic|industry canada|canada)"
    r"(?: (?:id|cert\.?|certification|no\.?|number|#))*+[\s:#.]*+(?=\d{3})"
    r"|/ ?ic(?: id)?[\s:]+[-\w]+ ?/ ?(?=\d{3})"
)
_SOMEONE_ELSES = re.compile(r"contain|regist|\breg\b|\blab|site|facility|chamber|module|refer")
_REGULATOR = Cue(r"ic(?<![a-z]ic)", r"ised(?<![a-z]ised)", "canada")  # each label has one
_OPENING_PAGES = 6
_MAX_CHARACTERS = 20_000
_NUMBER_TAIL = re.compile(r"\d\d\d[a-z]? ?- ?[a-z\d]{2}")
_LABEL_REACH = 70


def read_ic_number(text: Text) -> str | None:
    """The first that is labelled as the device's, and not as a module's or a test site's."""
    opening = text.opening(_OPENING_PAGES)[:_MAX_CHARACTERS]
    if not _REGULATOR.is_in(opening):
        return None
    for tail in _NUMBER_TAIL.finditer(opening):
        label = _LABELLED.search(opening, max(0, tail.start() - _LABEL_REACH), tail.end())
        number = NUMBER.match(text.printed, label.end()) if label else None
        if label and number and not _SOMEONE_ELSES.search(text.line_before(label.start())):
            return f"{number[1]}-{number[2]}"
    return None
