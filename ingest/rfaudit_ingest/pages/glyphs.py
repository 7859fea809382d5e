"""Turn the characters of a text layer into the characters that the page shows."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

UNKNOWN = "\ufffd"  # stands for a glyph that the file does not map to a character
_PRIVATE_USE_OFFSET = 0xF000  # where Windows puts the codes of a symbol font


def _font_table(codes: str, shown: str) -> dict[int, str]:
    return dict(zip(map(ord, codes), shown, strict=True))


def _private(table: dict[int, str]) -> dict[int, str]:
    return {code + _PRIVATE_USE_OFFSET: shown for code, shown in table.items()}


_SYMBOL_LETTERS = _font_table(
    "abcdefghijklmnopqrstuvwxyzDFGLPQSWY", "αβχδεφγηιϕκλμνοπθρστυϖωξψζΔΦΓΛΠΘΣΩΨ"
)
_SYMBOL_SIGNS = _font_table(
    "\xa3\xa4\xa5\xae\xb0\xb1\xb3\xb4\xb7\xb8\xb9\xba\xbb\xd6\xd7\xde\xe5", "≤/∞→°±≥×•÷≠≡≈√·⇒∑"
)
# Tall brackets are drawn in three pieces: the bottom one stands for the bracket.
_SYMBOL_BRACKETS = _font_table("\xe8\xf8\xeb\xfb", "()[]") | dict.fromkeys(
    map(ord, "\xe6\xe7\xe9\xea\xf6\xf7\xf9\xfa"), ""
)
_ASCII = {code: chr(code) for code in range(0x20, 0x7F)}
_WINGDINGS = _font_table("\xfe\xfdx\xfc\xfb\xa8opqrn\xa7l\xd8", "☑☑☑✓✗☐☐☐☐☐■•••")
_WINGDINGS_2 = _font_table("RSTQPO\xa3*\xa2", "☑☑☑☑✓✗☐☐■")

_COMMON = (
    _private(_WINGDINGS | _ASCII | _SYMBOL_LETTERS | _SYMBOL_SIGNS | _SYMBOL_BRACKETS)
    # pdfium reports a hyphen at the end of a line as U+0002 or U+FFFE. A soft hyphen that
    # reaches the text layer was drawn, so it is a hyphen too.
    | dict.fromkeys(map(ord, "\x02\ufffe\xad‐‑−"), "-")
    | dict.fromkeys(map(ord, "\0\u200b\u200c\u200d\u2060\u2061\u2062\ufeff"), "")
    | _font_table("☒⁄∕∗∙⋅ꞏº˚", "☑//*···°°")
    | {ord("①") + index: f"({index + 1})" for index in range(20)}
    | {ord("´"): "'", ord("™"): "", ord("㎠"): "cm^2", ord("㎡"): "m^2", ord("㎟"): "mm^2"}
)

_FONT_TABLES = {
    "symbol": _SYMBOL_LETTERS | _font_table("\xa3\xb3\xb4\xb8\xd6", "≤≥×÷√"),
    "wingdings": _WINGDINGS | _private(_WINGDINGS),
    "wingdings2": _WINGDINGS_2 | _private(_WINGDINGS_2),
}
_SYMBOL_FONT = re.compile(rb"(?:^|\+)(symbol(?=mt|$|[,-])|wingdings[ -]?2|wingdings)", re.I)

RAISED_CHARACTERS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ"
_RAISED = re.compile(f"[{RAISED_CHARACTERS}]+(?:[.·˙][⁰¹²³⁴-⁹]+)?")
# Word maps each glyph of an equation to its letter twice.
_DOUBLED_MATH_LETTER = re.compile("([\U0001d400-\U0001d7ff])\\1")
_SURROGATE = re.compile("[\ud800-\udfff]")
_UNMAPPED = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ue000-\uf8ff]")
_UNUSUAL = re.compile("[^\t\n -~][^\t\n -\\-/-~]*")


def font_table(font_name: bytes) -> dict[int, str] | None:
    """The translation for a font whose codes are not the characters that it draws."""
    match = _SYMBOL_FONT.search(font_name)
    return _FONT_TABLES[re.sub("[ -]", "", match[1].decode().lower())] if match else None


def normalise(text: str) -> str:
    """Symbols resolved, raised characters in caret form, and the rest in NFKC."""
    return _UNUSUAL.sub(lambda match: _normalised_stretch(match[0]), text).replace("^^", "^")


@lru_cache(maxsize=1024)
def _normalised_stretch(text: str) -> str:
    if _SURROGATE.search(text):
        text = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
    text = _DOUBLED_MATH_LETTER.sub(r"\1", text.translate(_COMMON))
    text = unicodedata.normalize("NFKC", _RAISED.sub(r"^\g<0>", text))
    return _UNMAPPED.sub(UNKNOWN, text).replace("−", "-").replace("⁄", "/")
