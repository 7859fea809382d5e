"""Finds the tables that continue from an earlier page, and where their headers are printed."""

from __future__ import annotations

from typing import NamedTuple

from rfaudit_ingest.layout.blocks import Table, Text
from rfaudit_ingest.layout.page_blocks import document_blocks
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.frames import enclosing
from rfaudit_ingest.pages.load import load_document
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.vocabulary import load_vocabulary
from rfaudit_warehouse.records import Box


class BorrowedHeader(NamedTuple):
    page: int
    box: Box
    rows_page: int
    rows: Box


def borrowed_headers(data: bytes, limits: ReadLimits) -> list[BorrowedHeader]:
    """By the reader's own layout, so that the header shown is the one that gave the roles."""
    document = load_document(data, "", limits)
    found = []
    for table in document_blocks(document.pages, Language.of(document.texts, load_vocabulary(""))):
        if not isinstance(table, Table):
            continue
        header = [text for cell in table.headers for text in cell if text.words]
        body = [field.text for row in table.rows for field in row.fields if field]
        if header and body and header[0].page.number != table.page.number:
            found.append(
                BorrowedHeader(header[0].page.number, _box(header), table.page.number, _box(body))
            )
    return found


def _box(texts: list[Text]) -> Box:
    return enclosing(box for text in texts if (box := text.box_of(text.words)))
