"""A second try at a garbled text layer, through pdfplumber.

Where a font has no ToUnicode map, pdfminer falls back on the character map inside the embedded
font and pdfium does not. That is exact and much cheaper than OCR.
"""

from __future__ import annotations

import io
import re
from typing import Any

from rfaudit_ingest.pages.characters import ON_LINE, Style
from rfaudit_ingest.pages.frames import Sheet
from rfaudit_ingest.pages.glyphs import UNKNOWN, normalise
from rfaudit_ingest.pages.layer_quality import is_garbled
from rfaudit_ingest.pages.quiet import silenced

_UNMAPPED_CODE = re.compile(r"\(cid:\d+\)")


def styles_by_font_cmap(data: bytes, number: int, sheet: Sheet) -> list[Style] | None:
    """The runs of an unturned page, or None if pdfminer cannot map its characters either."""
    if sheet.displayed_turns:
        return None
    characters = _characters(data, number)
    texts = [_UNMAPPED_CODE.sub(UNKNOWN, character["text"]) for character in characters]
    text = normalise("".join(texts)).lower()
    if not text.strip() or UNKNOWN in text or is_garbled(text):
        return None
    styles: dict[tuple[float, float], Style] = {}
    for index, character in enumerate(characters):
        a, b, _, _, x, y = character["matrix"]
        if b or a <= 0:
            return None
        if not texts[index].isspace():
            key = sheet.top - y, character["size"]
            x0 = x - sheet.left
            run = x0, x0 + character["width"], texts[index], texts[index - 1].isspace()
            styles.setdefault(key, Style(0, *key, None)).runs.append((*run, key[1], ON_LINE))
    return list(styles.values())


def _characters(data: bytes, number: int) -> list[dict[str, Any]]:
    import pdfplumber

    try:
        with silenced("pdfminer"), pdfplumber.open(io.BytesIO(data), pages=[number]) as pdf:
            return list(pdf.pages[0].chars)
    except Exception:  # pdfminer raises all kinds on a damaged file, and OCR is still to come
        return []
