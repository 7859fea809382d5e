"""Read an upright page's words in C, as `characters` and `words` do in Python."""

from __future__ import annotations

from collections.abc import Sequence

from rfaudit_ingest.pages import characters, native, words
from rfaudit_ingest.pages.model import Word
from rfaudit_ingest.pages.pdf_file import PdfPage
from rfaudit_warehouse.records import Box

# The C code takes each threshold from here by its name, and calls back for the rare cases.
_SETTINGS: dict[str, object] = {
    **{name: value for name, value in (vars(characters) | vars(words)).items() if name.isupper()},
    "word_class": Word,
    "font_table": characters.font_table,
    "is_watermark": characters.is_watermark,
    "is_ruled_off": words.is_ruled_off,
    "shown_text": words.shown_text,
    "join_letter_spaced": words.join_letter_spaced,
}


def upright_words(page: PdfPage, vertical_rules: Sequence[Box]) -> list[Word] | None:
    """None if some of its text is turned or skewed."""
    text = characters.indexed_text(page)
    return native.speedups.read_words(
        page.text_address, text, page.sheet[:4], vertical_rules, _SETTINGS
    )
