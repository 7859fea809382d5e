"""Whether the density formula that an exhibit prints has a factor that we do not know."""

from __future__ import annotations

import re

from rfaudit_ingest.candidates.document import ReadPassage
from rfaudit_ingest.text.concepts import Concept, tag_set
from rfaudit_ingest.text.vocabulary import Vocabulary

_NUMERATOR = re.compile(
    r"= ?\(?([^=/]{3,40}?)\)? ?/ ?[(\[]? ?4 ?[*×·x]? ?(?:π|pi|3[.,]14)", re.IGNORECASE
)
_ROOT = re.compile(r"sqrt?|√", re.IGNORECASE)
_TIMES = re.compile(r" ?[*×·∙] ?| x ")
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


def has_unknown_factor(passages: list[ReadPassage], vocabulary: Vocabulary) -> bool:
    """As the η of S = P·G·η/(4πR²). A factor that is a number is the ledger's to account for."""
    return any(
        factor[:1].isalpha()
        and factor[0] not in "PGpg"
        and _KNOWN.isdisjoint(vocabulary.concepts(factor))
        for passage in passages
        if "=" in passage.text.string
        for numerator in _NUMERATOR.findall(passage.text.string)
        for factor in (each.strip(" ()[]") for each in _TIMES.split(_ROOT.sub("", numerator)))
    )
