"""Keeps text from a file, or a file's name, from acting on a terminal or a spreadsheet."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.text import Text

# Control codes, the marks that reorder text, and the lone surrogates of an undecodable file name.
_ACTIVE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_BREAKS = re.compile(r"[\t\n\r]+")
# Some spreadsheets also take the full-width signs as the start of a formula.
_FORMULA_SIGNS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def visible(text: str) -> str:
    """One line that is safe to print: breaks become a space, and ESC reads as `\\x1b`."""
    return _ACTIVE.sub(lambda match: ascii(match[0])[1:-1], _BREAKS.sub(" ", text))


def rich_text(text: str, style: str = "") -> Text:
    """`visible` text that rich prints as it is, without reading markup or emoji codes in it."""
    from rich.text import Text

    return Text(visible(text), style=style)


def csv_cell(text: str) -> str:
    """`visible` text with an apostrophe in front where a spreadsheet would see a formula."""
    line = visible(text)
    return f"'{line}" if line.lstrip().startswith(_FORMULA_SIGNS) else line
