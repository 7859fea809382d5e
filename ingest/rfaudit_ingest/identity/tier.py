"""Whether the exhibit claims the general-population or the occupational limits."""

from __future__ import annotations

import re

from rfaudit_ingest.identity.claims import (
    DEVICE,
    LABEL_END,
    LABEL_START,
    THE_DEVICE,
    Mention,
    Strength,
    claimed,
    is_hedged,
)
from rfaudit_ingest.identity.text import Text
from rfaudit_warehouse.records import Tier

_WORDS = {
    "general population": Tier.GENERAL,
    "general public": Tier.GENERAL,
    "uncontrolled": Tier.GENERAL,
    "un-controlled": Tier.GENERAL,
    "occupational": Tier.OCCUPATIONAL,
    "controlled": Tier.OCCUPATIONAL,
}
_RIVALS = {
    Tier.GENERAL: re.compile(r"occupational|(?<!un)(?<!un-)controlled"),
    Tier.OCCUPATIONAL: re.compile(r"general\sp|un-?control"),
}
_LABEL = (
    rf"(?:(?:{DEVICE}|exposure|use|user|limit|operating) )?"
    r"(?:category|class|classification|conditions?|environment|tier)"
    r"|exposure type|type of exposure|limits? (?:applied|used)"
)
_IS_VALUE = re.compile(rf"{LABEL_START}(?:{_LABEL}){LABEL_END}")
_IS_STATED = re.compile(
    rf"(?:{THE_DEVICE}|\bresults?) (?:(?:is|are|was) (?:\w+ )?(?:complian\w+|intended|designed"
    r"|classified|restricted|limited|evaluated|assessed|used|operated)"
    r"|must be restricted|compl(?:y|ies)|meets?|satisfies)\b"
)
# "Controlled by a phone" and "controlled temperature" name no tier.
_NAMES_TIER = re.compile(r" *(?:$|[\n\t/(☐☑□■\[]|(?:rf )?(?:exposure|environment|use|limit))")


def exposure_tier(text: Text) -> Tier | None:
    return claimed(text, _WORDS, _judge)


def _judge(mention: Mention) -> Strength:
    if mention.word == "controlled" and not _NAMES_TIER.match(mention.after):
        return Strength.NONE
    is_ticked = mention.is_ticked()
    if is_ticked is not None:
        return Strength.TICK if is_ticked else Strength.NONE
    rival = _RIVALS[_WORDS[mention.word]]
    if mention.follows(_IS_VALUE):
        # With the other tier close by, this is a limit table or a list whose ticks were pictures.
        return Strength.NONE if rival.search(mention.before + mention.after) else Strength.LABEL
    start, end = mention.sentence()
    is_stated = _IS_STATED.search(start) and not is_hedged(start) and not rival.search(start + end)
    return Strength.SENTENCE if is_stated else Strength.NONE
