"""Where a document prints its FCC ID, for a finding to point at."""

from __future__ import annotations

from collections.abc import Sequence

from rfaudit_ingest.declared.source import Source
from rfaudit_ingest.layout.blocks import Text
from rfaudit_warehouse.declared import Remark, Topic
from rfaudit_warehouse.records import Box


def id_place(fcc_id: str | None, texts: Sequence[str], source: Source) -> tuple[Remark, ...]:
    """Nothing where a space or a line break cuts the ID in two."""
    for number, text in enumerate(texts, 1):
        if fcc_id and fcc_id in text:
            return (Remark(Topic.FCC_ID, number, _box(fcc_id, number, source), fcc_id),)
    return ()


def _box(fcc_id: str, number: int, source: Source) -> Box | None:
    """It is not worth a page of OCR."""
    pages = source.further.without_ocr(number)
    found = (Text.of(page, [word]) for page in pages for word in page.words if fcc_id in word.text)
    return next((text.box_of(text.words) for text in found), None)
