"""Text and Markdown transcriptions of an exhibit, as the same pages that a PDF gives."""

from __future__ import annotations

from rfaudit_ingest.limits import OverLimitError, ReadLimits, UnreadableError
from rfaudit_ingest.pages.model import Document
from rfaudit_ingest.pages.transcription.blocks import split_blocks
from rfaudit_ingest.pages.transcription.encoding import decode_with_doubt
from rfaudit_ingest.pages.transcription.layout import lay_out, plain_text
from rfaudit_ingest.pages.transcription.struck import without_struck
from rfaudit_ingest.pages.transcription.table import CellBudget
from rfaudit_warehouse.records import Gap

__all__ = ["load_transcription"]


def load_transcription(data: bytes, limits: ReadLimits) -> Document:
    """Read a .txt or .md file. Raises `UnreadableError` if it is empty or is not text."""
    text, doubt = decode_with_doubt(data)
    sources = text.rstrip().split("\f")
    if len(sources) > limits.max_pages:
        raise OverLimitError(f"{len(sources):,} pages, over the limit of {limits.max_pages:,}")
    budget = CellBudget()
    document = Document(texts=[], pages=[], gaps=[Gap(1, doubt)] if doubt else [])
    for number, source in enumerate(sources, start=1):
        source, overwritten = without_struck(number, source)
        document.overwritten += overwritten
        blocks = split_blocks(source, budget)
        document.texts.append(plain_text(blocks))
        page = lay_out(number, blocks)
        if page.words:
            document.pages.append(page)
    if not document.pages:
        raise UnreadableError("the file holds no text, only white space or markup")
    return document
