"""Whether the density formula that an exhibit prints has a factor that we do not know."""

from __future__ import annotations

import re

from rfaudit_ingest.binding.claims import Claims
from rfaudit_ingest.text.concepts import Concept, tag_set

_NUMERATOR = re.compile(
    r"= ?\(?([^=/]{3,40}?)\)? ?/ ?[(\[]? ?4 ?[*×·x]? ?(?:π|pi|3[.,]14)", re.IGNORECASE
)
_ROOT = re.compile(r"sqrt?|√", re.IGNORECASE)
_TIMES = re.compile(r" ?[*×·∙] ?| x ")
# The usual symbols of the factors, where the exhibit speaks of them.
_INITIALS = {"D": Concept.DUTY, "L": Concept.LOSS, "N": Concept.COUNT}
_KNOWN = tag_set(
    Concept.POWER,
    Concept.EIRP,
    Concept.ERP,
    Concept.GAIN,
    Concept.DUTY,
    Concept.LOSS,
    Concept.COUNT,
    Concept.REFLECTION,
    Concept.TOLERANCE,
    Concept.TUNE_UP,
)


def has_unknown_factor(claims: Claims) -> bool:
    """As the η of S = P·G·η/(4πR²). A factor that is a number is the ledger's to account for."""
    initials = "PG" + "".join(letter for letter, name in _INITIALS.items() if name in claims.words)
    return any(
        factor[:1].isalpha()
        and factor[0].upper() not in initials
        and _KNOWN.isdisjoint(claims.vocabulary.concepts(factor))
        for passage in claims.passages
        if "=" in passage.text.string
        for numerator in _NUMERATOR.findall(passage.text.string)
        for factor in (each.strip(" ()[]") for each in _TIMES.split(_ROOT.sub("", numerator)))
    )
