"""What kind of document this is, and what it declares to its filing."""

from __future__ import annotations

from rfaudit_ingest.declared.grants import read_grant
from rfaudit_ingest.declared.kinds import kind_of
from rfaudit_ingest.declared.leaflets import read_antenna_document, read_manual
from rfaudit_ingest.declared.reports import read_test_report
from rfaudit_ingest.declared.source import Source
from rfaudit_ingest.declared.unevaluated import radios_without_a_row
from rfaudit_ingest.declared.words import words_of
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.further import FurtherPages
from rfaudit_ingest.pages.model import Document
from rfaudit_ingest.text.vocabulary import load_vocabulary
from rfaudit_warehouse.declared import Declarations, DocumentKind
from rfaudit_warehouse.records import Exhibit

__all__ = ["read_declarations"]

_READERS = {
    DocumentKind.TEST_REPORT: read_test_report,
    DocumentKind.GRANT: read_grant,
    DocumentKind.MANUAL: read_manual,
    DocumentKind.ANTENNA: read_antenna_document,
}


def read_declarations(
    document: Document, exhibit: Exhibit, data: bytes, limits: ReadLimits, vocabulary_toml: str = ""
) -> Declarations:
    """`document` was loaded from `data`, and `exhibit` read from it."""
    words = words_of(load_vocabulary(vocabulary_toml))
    kind = kind_of(document.texts, exhibit, words)
    if kind is DocumentKind.EXPOSURE:
        return Declarations(kind, remarks=radios_without_a_row(document.texts, exhibit, words))
    if kind not in _READERS:
        return Declarations(kind)
    with FurtherPages(document, data, limits) as further:
        source = Source(document.texts, further, words)
        return _READERS[kind](source)._replace(unread=tuple(source.unread))
