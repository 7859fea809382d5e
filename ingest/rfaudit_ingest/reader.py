"""The way in: from a file's bytes to the exhibit that it holds."""

from __future__ import annotations

from dataclasses import dataclass, replace

from rfaudit_ingest.binding.bind import bind
from rfaudit_ingest.binding.claims import ExposurePages
from rfaudit_ingest.candidates.document import Content, read_blocks
from rfaudit_ingest.candidates.model import POWER_ROLES
from rfaudit_ingest.identity import read_identity
from rfaudit_ingest.identity.kind import GRANT, TEST_REPORT, Kind, classify
from rfaudit_ingest.identity.text import Text
from rfaudit_ingest.layout.blocks import texts_of
from rfaudit_ingest.layout.page_blocks import document_blocks
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.measured_sar.report import NO_PAGES, bind_sar_report, with_calculations
from rfaudit_ingest.measured_sar.tables import Purpose, read_sar_tables
from rfaudit_ingest.pages import cues
from rfaudit_ingest.pages.load import load_document
from rfaudit_ingest.pages.model import Document, Page
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.vocabulary import load_vocabulary
from rfaudit_warehouse.records import (
    EUROPEAN_CITATIONS,
    Account,
    Exhibit,
    Identity,
    LedgerEntry,
    Place,
    Role,
)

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
    if not kind.is_foreign and kind.name != GRANT:
        language = _language_of(document, identity, vocabulary_toml)
        exhibit = _read_pages(pages, document, kind, identity, language)
        if second := _with_second_reader(data, pages, exhibit):
            retried = _read_pages(second, document, kind, identity, language)
            if _is_better_read(retried, exhibit):
                exhibit, pages = retried, second
        gaps = (*document.gaps, *exhibit.gaps)
        exhibit = replace(exhibit, gaps=gaps, overwritten=tuple(document.overwritten))
    other_kind = None if exhibit.evaluations else kind.name
    return Read(replace(exhibit, page_count=len(document.texts), other_kind=other_kind), pages)


def _language_of(document: Document, identity: Identity, vocabulary_toml: str) -> Language:
    texts = [document.texts[number - 1] for number in {page.number for page in document.pages}]
    cites_europe = not EUROPEAN_CITATIONS.isdisjoint(identity.rules_cited)
    return Language.of(texts, load_vocabulary(vocabulary_toml, cites_europe=cites_europe))


def _is_better_read(retried: Exhibit, first: Exhibit) -> bool:
    keeps_evaluations = len(retried.evaluations) >= max(1, len(first.evaluations))
    return keeps_evaluations and len(_unread_cells(retried)) < len(_unread_cells(first))


def _unread_cells(exhibit: Exhibit) -> list[LedgerEntry]:
    """The unexplained numbers in rows of results that gave no evaluation."""
    return [
        entry
        for entry in exhibit.ledger
        if (entry.account, entry.place) == (Account.UNEXPLAINED, Place.RESULT_TABLE)
        and not entry.evaluation_indexes
    ]


def _exposure_pages(
    document: Document, content: Content, kind: Kind, identity: Identity
) -> ExposurePages:
    """A short document that opens on exposure, or cites its rules, is about it throughout.

    In one that does not say what it is, a table that judges a power may be about it too.
    """
    page_count, sections = len(document.texts), frozenset(kind.exposure_pages)
    if page_count > MAX_SHORT_EXHIBIT_PAGES:
        return ExposurePages(sections, sections)
    if 1 in sections or identity.rules_cited:
        return ExposurePages(frozenset(range(1, page_count + 1)), sections)
    judged = {
        each.page
        for each in content.statements
        if each.has(POWER_ROLES) and each.has([Role.RESULT, Role.LIMIT])
    }
    return ExposurePages(sections if kind.name == TEST_REPORT else sections | judged, sections)


def _read_pages(
    pages: list[Page], document: Document, kind: Kind, identity: Identity, language: Language
) -> Exhibit:
    blocks = document_blocks(pages, language)
    content = read_blocks(blocks, language)
    if not kind.is_measured_sar:
        return bind(content, identity, _exposure_pages(document, content, kind, identity), language)
    tables = read_sar_tables(content, language)
    report = bind_sar_report(content, tables, identity, "\n".join(document.texts), language)
    # Beside its measurements, it may work out that a weak radio needs none.
    taken = {table.read.table for table in tables if table.purpose is not Purpose.SUPPORT}
    worked_pages = {
        n for n in kind.exposure_pages if cues.WORKING.is_in(document.texts[n - 1].lower())
    }
    others = [
        each
        for each in blocks
        if each not in taken and texts_of(each)[0].page.number in worked_pages
    ]
    return with_calculations(
        report, bind(read_blocks(others, language), identity, NO_PAGES, language)
    )


def _with_second_reader(data: bytes, pages: list[Page], exhibit: Exhibit) -> list[Page] | None:
    """The pages, with camelot's grids on those where a table of results gave no row."""
    read = {evaluation.page for evaluation in exhibit.evaluations}
    numbers = sorted({entry.page for entry in _unread_cells(exhibit)} - read)
    if not numbers or not data.lstrip().startswith(b"%PDF"):
        return None
    from rfaudit_ingest.pages.second_reader import reread_tables

    wanted = numbers[:MAX_SECOND_READINGS]
    second = [
        (reread_tables(data, page) if page.number in wanted else None) or page for page in pages
    ]
    return second if any(new is not old for new, old in zip(second, pages, strict=True)) else None
