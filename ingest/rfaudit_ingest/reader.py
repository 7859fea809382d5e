"""The way in: from a file's bytes to the exhibit that it holds."""

from __future__ import annotations

from dataclasses import dataclass, replace

from rfaudit_ingest.binding.accounting import UNREAD_TABLE
from rfaudit_ingest.binding.assemble import assemble
from rfaudit_ingest.candidates.document import read_blocks
from rfaudit_ingest.identity import read_identity
from rfaudit_ingest.identity.kind import Kind, classify
from rfaudit_ingest.identity.text import Text
from rfaudit_ingest.layout.page_blocks import document_blocks
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.load import load_document
from rfaudit_ingest.pages.model import Document, Page
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.vocabulary import load_vocabulary
from rfaudit_warehouse.records import Exhibit, Identity, Method

MAX_SHORT_EXHIBIT_PAGES = 12
MAX_SECOND_READINGS = 4


@dataclass(slots=True)
class Read:
    exhibit: Exhibit
    pages: list[Page]  # as they were finally read


def read_exhibit(data: bytes, name: str, limits: ReadLimits, vocabulary_toml: str = "") -> Read:
    """Raises `UnreadableError` for a file that cannot be opened."""
    return read_document(load_document(data, name, limits), data, vocabulary_toml)


def read_document(document: Document, data: bytes, vocabulary_toml: str = "") -> Read:
    """`data` is the file that `document` was loaded from."""
    text = Text(document.texts)
    kind = classify(document.texts, text)
    identity = read_identity(document, text)
    exhibit, pages = Exhibit(identity), document.pages
    if not kind.is_foreign:
        language = _language_of(document, vocabulary_toml)
        exhibit = _read_pages(pages, document, kind, identity, language)
        if second := _with_second_reader(data, pages, exhibit):
            retried = _read_pages(second, document, kind, identity, language)
            if _is_better_read(retried, exhibit):
                exhibit, pages = retried, second
        exhibit = replace(exhibit, gaps=(*document.gaps, *exhibit.gaps))
    other_kind = None if exhibit.evaluations else kind.name
    return Read(replace(exhibit, page_count=len(document.texts), other_kind=other_kind), pages)


def _language_of(document: Document, vocabulary_toml: str) -> Language:
    texts = [document.texts[number - 1] for number in {page.number for page in document.pages}]
    return Language.of(texts, load_vocabulary(vocabulary_toml))


def _is_better_read(retried: Exhibit, first: Exhibit) -> bool:
    keeps_evaluations = len(retried.evaluations) >= max(1, len(first.evaluations))
    return keeps_evaluations and len(retried.gaps) < len(first.gaps)


def _exposure_pages(document: Document, kind: Kind, identity: Identity) -> frozenset[int]:
    """A short document that opens on exposure, or cites its rules, is about it throughout."""
    if kind.is_measured_sar:
        return frozenset()
    page_count = len(document.texts)
    is_about_exposure = 1 in kind.exposure_pages or bool(identity.rules_cited)
    if is_about_exposure and page_count <= MAX_SHORT_EXHIBIT_PAGES:
        return frozenset(range(1, page_count + 1))
    return frozenset(kind.exposure_pages)


def _read_pages(
    pages: list[Page], document: Document, kind: Kind, identity: Identity, language: Language
) -> Exhibit:
    candidates = read_blocks(document_blocks(pages, language), language)
    exhibit = assemble(candidates, identity, _exposure_pages(document, kind, identity), language)
    if not kind.is_measured_sar:
        return exhibit
    # Its tables of measurements are no calculations; only a worked exclusion test is.
    exclusions = tuple(e for e in exhibit.evaluations if e.method is Method.KDB_SAR_EXCLUSION)
    return Exhibit(identity, evaluations=exclusions)


def _with_second_reader(data: bytes, pages: list[Page], exhibit: Exhibit) -> list[Page] | None:
    """The pages, with camelot's grids on those where a table was not accounted for."""
    numbers = sorted({gap.page for gap in exhibit.gaps if gap.reason == UNREAD_TABLE})
    if not numbers or not data.lstrip().startswith(b"%PDF"):
        return None
    from rfaudit_ingest.pages.second_reader import reread_tables

    wanted = numbers[:MAX_SECOND_READINGS]
    second = [
        (reread_tables(data, page) if page.number in wanted else None) or page for page in pages
    ]
    return second if any(new is not old for new, old in zip(second, pages, strict=True)) else None
