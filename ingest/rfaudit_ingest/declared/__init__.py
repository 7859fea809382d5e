"""What kind of document this is, and what it declares to its filing."""

from __future__ import annotations

from rfaudit_ingest.declared.grants import read_grant
from rfaudit_ingest.declared.id_place import id_place
from rfaudit_ingest.declared.kinds import kind_of
from rfaudit_ingest.declared.leaflets import read_antenna_document, read_manual
from rfaudit_ingest.declared.reports import read_test_report
from rfaudit_ingest.declared.separations import separations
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
    with FurtherPages(document, data, limits) as further:
        source = Source(document.texts, further, words)
        found = _READERS[kind](source) if kind in _READERS else Declarations(kind)
        if kind is DocumentKind.EXPOSURE:
            found = found._replace(remarks=radios_without_a_row(document.texts, exhibit, words))
        elif kind is DocumentKind.SAR_REPORT:
            found = found._replace(figures=separations(source, exhibit))
        place = id_place(exhibit.identity.fcc_id, document.texts, source)
        return found._replace(remarks=found.remarks + place, unread=tuple(source.unread))
