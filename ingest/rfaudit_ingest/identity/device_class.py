"""Whether the exhibit calls its device portable, mobile or fixed."""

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
from rfaudit_warehouse.records import DeviceClass

_WORDS = {device_class.value: device_class for device_class in DeviceClass}
_LABEL = (
    rf"(?:(?:{DEVICE}|exposure|use|usage|evaluation) )?"
    r"(?:category|class|classification|conditions?)"
    rf"|(?:{DEVICE}|exposure|use) type|(?:type|category|class) of (?:{DEVICE}|use)"
    r"|(?:intended )?(?:use|usage)|operating configuration"
)
_IS_VALUE = re.compile(rf"{LABEL_START}(?:{_LABEL}){LABEL_END}")
_IS_TICKED_VALUE = re.compile(rf"{LABEL_START}(?:{_LABEL})\W+\Z")
_NOUN = (
    r"(?:(?:rf|bluetooth|ble|le|wi-?fi|wlan|wireless) )*"
    r"(?:device|equipment|unit|product|transmitter|use|application|exposure|condition"
    r"|category|installation|location|station|operation)s?\b"
)
# What may follow the word: "mobile device" is a class, "mobile phone" a product.
_NAMES_CLASS = re.compile(
    rf" *(?:$|[^\w /-]|{_NOUN}|(?:only|and|under|per|as|according|because|since)\b)"
)
_IS_CLASSIFIED = re.compile(
    rf"(?:{THE_DEVICE}|\bit) (?:is|was|shall be|will be|can be|has been)"
    r"(?: (?:therefore|thus|only|hence))? (?:classified|categori[sz]ed|considered|defined|regarded"
    r"|treated|evaluated|assessed|deemed|declared|used|intended|designed)"
    r"(?: only)?(?: (?:as|to be|for(?: use as)?))?(?: an?| the)? [\"“']?$"
)
_IS = re.compile(
    rf"(?:{THE_DEVICE}|^ ?(?:the|this|our)(?: [\w-]+){{1,3}}(?= \w+ an? )) (?:is|are|qualifies as)"
    r"(?: (?:therefore|thus))?(?: an?)? [\"“']?$"
)
# "The product is a portable device for playing music" describes and does not classify.
_ENDS_PLAINLY = re.compile(rf" ?(?:{_NOUN})?[\"”']? ?(?:$|[.,(]|(?:and|under|per|as|according)\b)")
_ANY_CLASS = re.compile(r"\b(?:portable|mobile|fixed)\b")
_NEXT_CHOICE = re.compile(
    r"[^\n]*\b(?:portable|mobile|fixed|others?)\b|(?:[^\n]*\n){1,3}\W*(?:portable|mobile|fixed)\b"
)
_CONDITION = re.compile(r"\b(?:if|when|portable|mobile|fixed)\b")


def device_class(text: Text) -> DeviceClass | None:
    return claimed(text, _WORDS, _judge)


def _judge(mention: Mention) -> Strength:
    if not _NAMES_CLASS.match(mention.after):
        return Strength.NONE
    is_ticked = mention.is_ticked()
    if is_ticked is not None:
        return Strength.TICK if is_ticked and _is_among_classes(mention) else Strength.NONE
    if mention.follows(_IS_VALUE):
        # Several choices without boxes: the ticks were pictures.
        return Strength.NONE if _NEXT_CHOICE.match(mention.after) else Strength.LABEL
    return Strength.SENTENCE if _is_stated(mention) else Strength.NONE


def _is_among_classes(mention: Mention) -> bool:
    """An antenna or a power supply can be ticked as fixed too."""
    neighbours = set(_ANY_CLASS.findall(f"{mention.before} {mention.after}")) - {mention.word}
    return bool(neighbours) or mention.follows(_IS_TICKED_VALUE)


def _is_stated(mention: Mention) -> bool:
    start, end = mention.sentence()
    if is_hedged(start) or _CONDITION.search(end):
        return False
    return bool(_IS_CLASSIFIED.search(start) or (_ENDS_PLAINLY.match(end) and _IS.search(start)))
