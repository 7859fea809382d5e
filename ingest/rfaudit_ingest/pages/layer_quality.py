"""Judge whether a page's text layer says what the page shows."""

from __future__ import annotations

import re
from enum import Enum, auto

import pypdfium2.raw as pdfium_c

from rfaudit_ingest.pages import native
from rfaudit_ingest.pages.glyphs import UNKNOWN
from rfaudit_ingest.pages.text_layer import TextLayer

MIN_JUDGED_CHARS = 60
MAX_UNKNOWN_SHARE = 0.25
MIN_JUDGED_LETTERS = 100
MIN_VOWEL_SHARE = 0.22  # European languages have 0.35 and more
MAX_SIGN_SHARE = 0.3

_COMMON_WORDS = ("the ", "and ", " of ", "for ", "test", "page", "hz", "dbm", "power", "report")
_LETTER = re.compile("[a-z]")
_RARE_SIGN = re.compile(r"""[!"#$&'@\\^`{}¡-¯À-ÿĀ-˿]""")


class Layer(Enum):
    SOUND = auto()
    GARBLED = auto()  # fonts without a usable map to Unicode
    HIDDEN = auto()  # a scanner's own OCR: good enough to find a page, not to trust a digit


def judge_layer(layer: TextLayer, text: str) -> Layer:
    """`text` is the page's text, normalised and in lower case."""
    if layer.char_count < MIN_JUDGED_CHARS:
        return Layer.SOUND
    if is_garbled(text, lost_chars=layer.char_count - len(layer.text)):
        return Layer.GARBLED
    samples = (layer.char_count * third // 3 + offset for third in (1, 2) for offset in range(3))
    objects = filter(None, (native.char_object(layer.handle, index) for index in samples))
    modes = {native.text_render_mode(native.handle(address)) for address in objects}
    return Layer.HIDDEN if modes == {pdfium_c.FPDF_TEXTRENDERMODE_INVISIBLE} else Layer.SOUND


def is_garbled(text: str, lost_chars: int = 0) -> bool:
    if text.count(UNKNOWN) + lost_chars > MAX_UNKNOWN_SHARE * (len(text) + lost_chars):
        return True
    if any(word in text for word in _COMMON_WORDS):
        return False
    if len(_RARE_SIGN.findall(text)) > MAX_SIGN_SHARE * len(text):
        return True
    letters = len(_LETTER.findall(text))
    vowels = sum(map(text.count, "aeiou"))
    is_mostly_letters = letters >= max(MIN_JUDGED_LETTERS, len(text) // 2)
    return is_mostly_letters and vowels < MIN_VOWEL_SHARE * letters
