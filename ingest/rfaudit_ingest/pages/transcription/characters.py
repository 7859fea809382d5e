"""The character clean-up that typed text needs on top of that of a PDF's text layer."""

from __future__ import annotations

import re

from rfaudit_ingest.pages.glyphs import normalise

# Converters put a space before a superscript: "mW/cm ²".
_SPACE_BEFORE_RAISED = re.compile(r"(?<=[\w)\]|])[ \xa0](?=[⁰¹²³⁴-⁹⁺⁻])")
# Inside a word a soft hyphen is not shown; elsewhere it was copied from a PDF that drew it.
_HYPHENATION_HINT = re.compile(r"(?<=[a-z])\xad(?=[a-z])")
# NFKC alone would turn 2½ into 21/2.
_BEFORE_FRACTION = re.compile(r"(?<=\d)(?=[¼-¾⅐-⅞])")
# NFKC sorts a run of combining marks in quadratic time.
_STACKED_MARKS = re.compile(r"([^\w\s\x00-\x7f]{64})(?=[^\w\s\x00-\x7f])")


def clean_characters(text: str) -> str:
    if text.isascii():
        return text
    text = _HYPHENATION_HINT.sub("", _SPACE_BEFORE_RAISED.sub("", text))
    return normalise(_STACKED_MARKS.sub(r"\1 ", _BEFORE_FRACTION.sub(" ", text)))
