"""How one document writes: its number style, and the vocabulary to read it with."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from rfaudit_ingest.text.vocabulary import Vocabulary

_COMMA_DECIMAL = re.compile(r",(?:(?<=\d,)(?:\d{1,2}|\d{4,})|(?<=\b0,)\d{3})(?![\d,]|\.\d)")
_POINT_DECIMAL = re.compile(r"\.(?<=\d\.)\d+ ?\(?(?:dB|mW|W|cm|[MG]Hz)|\.(?<=\b0\.)\d")
_SPACED_THOUSANDS = re.compile(r" (?<=\b\d )\d{3}(?:[.,]\d+)? ?MHz| (?<=\b2 )4\d\d\b")


@dataclass(frozen=True, slots=True)
class Language:
    vocabulary: Vocabulary
    decimal_commas: bool = False  # "1,585" is a fraction, not a thousand
    spaced_thousands: bool = False  # "2 480" is one number

    @classmethod
    def of(cls, texts: Iterable[str], vocabulary: Vocabulary) -> Language:
        text = "\n".join(texts)
        commas = len(_COMMA_DECIMAL.findall(text))
        return cls(
            vocabulary,
            decimal_commas=commas > 0 and commas > len(_POINT_DECIMAL.findall(text)),
            spaced_thousands=_SPACED_THOUSANDS.search(text) is not None,
        )
