"""The device class and exposure tier that an exhibit claims for its own device.

Limit tables, definitions and rule titles name every class and tier, so a word counts only as a
ticked choice, as the value of a label, or in a sentence about the device. The strongest kind of
claim decides; where claims of that kind disagree there is no answer.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from enum import IntEnum
from typing import TypeVar

from rfaudit_ingest.identity.text import Text
from rfaudit_warehouse.records import DeviceClass, Tier

_CLASS_WORDS = {
    "portable": DeviceClass.PORTABLE,
    "mobile": DeviceClass.MOBILE,
    "fixed": DeviceClass.FIXED,
}
_TIER_WORDS = {
    "general p": Tier.GENERAL,
    "uncontrol": Tier.GENERAL,
    "un-control": Tier.GENERAL,
    "occupational": Tier.OCCUPATIONAL,
    "controlled": Tier.OCCUPATIONAL,
}
_WHOLE_WORD = re.compile(
    r"(?<![a-z])(?<!un-)(?<!non-)"
    r"(?:portable|mobile|fixed|general p(?:opulation|ublic)|un-?control(?:led)?|occupational"
    r"|controlled)(?![a-z])"
)
_TICKS = "☑■✓✔√●◉⊠▣◼⬛"
_BLANK_BOXES = "☐□○◻❑⬜"
_BOX = re.compile(rf"(?P<tick>[{_TICKS}]|[\[(] ?[x✓✔√] ?[\])])|[{_BLANK_BOXES}]|\[ ?\]|\( \)")
_BLANK_BOX = re.compile(rf"[{_BLANK_BOXES}]|\[ ?\]|\( \)")
_BULLETS = "■●√"  # a tick only where an empty box is near

_DEVICE = (
    r"(?:eut|dut|device|product|equipment|unit|module|transmitter|radio|system|apparatus|sample)"
)
_CLASS_LABEL = (
    rf"(?:(?:{_DEVICE}|exposure|use|usage|rf exposure|evaluation) )?"
    r"(?:category|class|classification|conditions?)"
    rf"|(?:{_DEVICE}|exposure|use) type|(?:type|category|class) of (?:{_DEVICE}|use)"
    r"|(?:intended )?(?:use|usage)|operating configuration|(?:mobile|portable) ?(?:/|or) ?\w+"
)
_TIER_LABEL = (
    rf"(?:(?:{_DEVICE}|exposure|rf exposure|use|user|limit|operating) )?"
    r"(?:category|class|classification|conditions?|environment|tier)"
    r"|exposure(?: type| limits?(?= ?:))?|type of exposure|limits? (?:applied|used)"
)
_LABEL_START = r"(?:^|[\n\t]|  |(?=.*:\s*$)(?<= ))[-•\d.) ]*"
_CLASS_IS_VALUE = re.compile(rf"{_LABEL_START}(?:{_CLASS_LABEL})\s*[:=]?\s*$")
_TIER_IS_VALUE = re.compile(rf"{_LABEL_START}(?:{_TIER_LABEL})\s*[:=]?\s*$")
# What may follow a class word: "mobile device" is a class, "mobile phone" a product.
_CLASS_ENDS = re.compile(
    r" *(?:$|[\n\t.,;(\"”']|(?:rf )?(?:device|equipment|unit|product|transmitter|use|application"
    r"|exposure|condition|category|installation|location|station|operation|only|and|under|per|as"
    r"|in|with|according|because|since)s?\b)"
)
_OTHER_CHOICE = re.compile(r"\b(?:portable|mobile|fixed|other)s?\b")

_THE_DEVICE = rf"\b(?:(?:the|this|our) (?:[\w-]+ ){{0,3}}{_DEVICE}|eut|dut|it|this)"
_CLASS_SENTENCE = re.compile(
    rf"(?:{_THE_DEVICE} (?:is|was|shall be|will be|can be|has been|qualifies)"
    r"(?: (?:therefore|thus|only|hence))?"
    r"(?: (?:classified|categori[sz]ed|considered|defined|regarded|treated|evaluated|assessed"
    r"|deemed|declared|used|intended|designed))?(?: only)?(?: (?:as|to be|for(?: use as)?))?"
    r"|\b(?:is|are) (?:classified|categori[sz]ed) as)"
    r"(?: an?| the)? [\"“']?$"
)
_TIER_SENTENCE = re.compile(
    rf"(?:{_THE_DEVICE}|\bresults?) (?:(?:is|are|was) (?:\w+ )?(?:compliant|in compliance|intended"
    r"|designed|classified|restricted|limited|evaluated|assessed|used|operated)"
    r"|must be restricted|compl(?:y|ies)|meets?|satisfies)\b"
)
_CONDITIONAL = re.compile(
    r"\b(?:if|when|whether|unless|where|not|no|either|except|means|cannot|exceeds?)\b"
)
_SENTENCE_END = re.compile(r"[.!?;]\s|\n\s*\n")
_OCCUPATIONAL_WORD = re.compile(r"occupational|(?<!un)(?<!un-)controlled")
_GENERAL_WORD = re.compile(r"general p|un-?control")
_TIER_FOLLOWS = re.compile(r"\s*(?:$|[/(]|(?:rf )?(?:exposure|environment|use|limit|condition))")
_LABEL_REACH = 60
_MAX_MENTIONS = 400  # of one word; real reports stay far below

Choice = TypeVar("Choice", DeviceClass, Tier)


class _Strength(IntEnum):
    NONE = 0
    SENTENCE = 1
    LABEL = 2
    TICK = 3


def device_class(text: Text) -> DeviceClass | None:
    return _strongest(_claims(text, _CLASS_WORDS, _class_claim))


def exposure_tier(text: Text) -> Tier | None:
    return _strongest(_claims(text, _TIER_WORDS, _tier_claim))


def _claims(
    text: Text, words: Mapping[str, Choice], judge: Callable[[str, str, Choice], _Strength]
) -> Iterator[tuple[_Strength, Choice]]:
    for word, choice in words.items():
        for _, match in zip(range(_MAX_MENTIONS), text.matches(word, _WHOLE_WORD), strict=False):
            before, after = text.before(match.start()), text.after(match.end())
            is_ticked = _is_ticked(before, after)
            if is_ticked is None:
                yield judge(before, after, choice), choice
            elif is_ticked and (isinstance(choice, Tier) or _names_class(after)):
                yield _Strength.TICK, choice


def _strongest(claims: Iterator[tuple[_Strength, Choice]]) -> Choice | None:
    made = {claim for claim in claims if claim[0]}
    top = max((strength for strength, _ in made), default=_Strength.NONE)
    choices = [choice for strength, choice in made if strength == top]
    return choices[0] if len(choices) == 1 else None


def _is_ticked(before: str, after: str) -> bool | None:
    """Whether the choice's box is ticked; None if it has no box. A box may lead or trail."""
    head, tail = before.rpartition("\n")[2], after.partition("\n")[0]
    leading, trailing = list(_BOX.finditer(head)), list(_BOX.finditer(tail))
    if trailing and not tail[trailing[-1].end() :].strip():
        box = trailing[0]
    elif leading and not head[leading[-1].end() :].strip():
        box = leading[-1]
    else:
        return None
    if box[0] in _BULLETS and not _BLANK_BOX.search(before + after):
        return None
    return bool(box["tick"])


def _names_class(after: str) -> bool:
    return _CLASS_ENDS.match(_BOX.sub("\t", after)) is not None


def _class_claim(before: str, after: str, _choice: DeviceClass) -> _Strength:
    if not _CLASS_ENDS.match(after):
        return _Strength.NONE
    line, _, later = after.partition("\n")
    if _CLASS_IS_VALUE.search(before[-_LABEL_REACH:]):
        # Several choices without boxes: the ticks were pictures.
        is_list = _OTHER_CHOICE.search(line) or _OTHER_CHOICE.match(later.lstrip())
        return _Strength.NONE if is_list else _Strength.LABEL
    sentence = _sentence_start(before)
    is_claim = sentence.endswith((" ", '"', "“", "'")) and _CLASS_SENTENCE.search(sentence)
    if not is_claim or _CONDITIONAL.search(sentence):
        return _Strength.NONE
    rest = _SENTENCE_END.split(after)[0]
    is_hedged = _OTHER_CHOICE.search(rest) or re.search(r"\b(?:if|when)\b", rest)
    return _Strength.NONE if is_hedged else _Strength.SENTENCE


def _tier_claim(before: str, after: str, choice: Tier) -> _Strength:
    rival = _OCCUPATIONAL_WORD if choice is Tier.GENERAL else _GENERAL_WORD
    if _TIER_IS_VALUE.search(before[-_LABEL_REACH:]):
        this_and_next_line = " ".join(after.split("\n", 2)[:2])
        is_list = rival.search(this_and_next_line) or rival.search(before[-_LABEL_REACH:])
        is_wrapped_prose = not before.rpartition("\n")[2].strip() and ":" not in before[-4:]
        return _Strength.NONE if is_list or is_wrapped_prose else _Strength.LABEL
    sentence = _sentence_start(before)
    if not _TIER_SENTENCE.search(sentence) or _CONDITIONAL.search(sentence):
        return _Strength.NONE
    # "Controlled by a phone" is no tier.
    is_tier = choice is Tier.GENERAL or _TIER_FOLLOWS.match(after)
    return _Strength.SENTENCE if is_tier else _Strength.NONE


def _sentence_start(before: str) -> str:
    """The sentence so far, on one line, with the space before the word kept."""
    return re.sub(r"\s+", " ", _SENTENCE_END.split(before)[-1])
