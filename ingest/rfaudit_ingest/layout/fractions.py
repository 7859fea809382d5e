"""Sets a stacked fraction on one line, as "(a)/(b)", so that it reads like any other equation."""

from __future__ import annotations

from rfaudit_ingest.pages.model import Word
from rfaudit_warehouse.records import Box

OVERHANG_PT = 3.0
REACH_IN_LINES = 1.15
SIGN_REACH_IN_LINES = 2.5
SIGN_OFFSET_IN_LINES = 0.45
_SIGNS = frozenset("=×x*·∙≤<√")


def with_flat_fractions(words: list[Word], rules: list[Box]) -> list[Word]:
    if not rules:
        return words
    signs = [word for word in words if word.text[:1] in _SIGNS or word.text[-1:] == "="]
    for bar in rules if signs else ():
        sign = next((sign for sign in signs if _stands_beside(sign, bar)), None)
        if sign is None:
            continue
        reach = REACH_IN_LINES * (sign.bottom - sign.top)
        inside = [w for w in words if w.x0 > bar.x0 - OVERHANG_PT and w.x1 < bar.x1 + OVERHANG_PT]
        inside.sort(key=lambda word: word.x0)
        above = [word for word in inside if 0 < bar.top - _middle(word) < reach]
        below = [word for word in inside if 0 < _middle(word) - bar.top < reach]
        if above and below:
            flat = _on_one_line([*_bracketed(above), "/", *_bracketed(below)], bar, sign)
            words = [word for word in words if word not in above and word not in below] + flat
    return words


def _middle(word: Word) -> float:
    return (word.top + word.bottom) / 2


def _stands_beside(sign: Word, bar: Box) -> bool:
    height = sign.bottom - sign.top
    gap = max(bar.x0 - sign.x1, sign.x0 - bar.x1)
    is_level = abs(_middle(sign) - bar.top) < SIGN_OFFSET_IN_LINES * height
    return is_level and -OVERHANG_PT < gap < SIGN_REACH_IN_LINES * height


def _bracketed(words: list[Word]) -> list[str]:
    return f"({' '.join(word.text for word in words)})".split()


def _on_one_line(texts: list[str], bar: Box, sign: Word) -> list[Word]:
    """The words share the width of the bar, so each box still lies on the fraction."""
    per_character = (bar.x1 - bar.x0) / sum(map(len, texts))
    line, x = [], bar.x0
    for text in texts:
        line.append(
            Word(text, x, sign.top, x + per_character * len(text), sign.bottom, sign.is_ocr)
        )
        x = line[-1].x1
    return line
