"""A filing's documents as the checks see them, and which of them a later one replaces."""

from __future__ import annotations

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass

from rfaudit_checks.across.radios import is_same_radio, radio_of
from rfaudit_warehouse.declared import Declarations, DocumentKind, Radio, Remark, Topic
from rfaudit_warehouse.filing_records import Tie
from rfaudit_warehouse.grouping import id_key
from rfaudit_warehouse.records import Assessment, Evaluation, Exhibit, Method, Status

EXPOSURE_KINDS = (DocumentKind.EXPOSURE, DocumentKind.SAR_REPORT)
KIND_NAMES = {
    DocumentKind.EXPOSURE: "exposure exhibit",
    DocumentKind.SAR_REPORT: "SAR report",
    DocumentKind.TEST_REPORT: "test report",
    DocumentKind.GRANT: "grant",
    DocumentKind.MANUAL: "manual",
    DocumentKind.ANTENNA: "antenna document",
    DocumentKind.OTHER: "other document",
}
MOST_REPLACEMENTS = 12
_REVISION = re.compile(
    r"(?<![a-z])(?:(?:rev(?:ision)?|ver(?:sion)?|[rv])[ ._-]?(\d{1,2})"
    r"|rev[ ._-]?([a-z]))(?![a-z\d])"
)
_REVISED = re.compile(r"revised|corrected|amended|updated")


@dataclass(frozen=True, slots=True, eq=False)
class Document:
    """A file, or one part of a file."""

    name: str
    exhibit: Exhibit  # with the figures that reviewers corrected or supplied
    assessment: Assessment
    tie: Tie = Tie.FCC_ID
    first_run_id: int = 0
    place: str = ""  # its path
    is_overwritten: bool = False

    @property
    def declarations(self) -> Declarations:
        if self.exhibit.declarations:
            return self.exhibit.declarations
        is_exposure = self.exhibit.other_kind is None and not self.is_unreadable
        return Declarations(DocumentKind.EXPOSURE if is_exposure else DocumentKind.OTHER)

    @property
    def kind(self) -> DocumentKind:
        return self.declarations.kind

    @property
    def noun(self) -> str:
        return ("module's " if self.tie is Tie.MODULE else "") + KIND_NAMES[self.kind]

    @property
    def is_unreadable(self) -> bool:
        """An attachment that could not be opened has no pages, and a gap."""
        is_shut = bool(self.exhibit.parts) and not self.exhibit.parts[0].page_count
        return is_shut or self.assessment.status is Status.UNREADABLE

    @property
    def first_page(self) -> int:
        return self.exhibit.parts[0].first_page if self.exhibit.parts else 1

    def remark_on(self, topic: Topic) -> Remark | None:
        return next((each for each in self.declarations.remarks if each.topic is topic), None)


def is_fcc(row: Evaluation) -> bool:
    return not (row.method.is_ised or row.method.is_european)


def replaced(documents: Sequence[Document], fcc_id: str | None) -> set[Document]:
    """Where the order of two is not known both stand, and either can answer a mismatch."""
    own = [each for each in documents if each.tie.is_own]
    # Among hundreds of one kind, only the latest are tried as replacements.
    latest = sorted(own, key=_recency, reverse=True)
    by_kind = {
        kind: [d for d in latest if d.kind is kind][:MOST_REPLACEMENTS] for kind in DocumentKind
    }
    in_use = {each.place for each in own if not each.is_overwritten}
    return {
        old
        for old in own
        if (old.is_overwritten and (old.place in in_use or old.is_unreadable))
        or any(_replaces(new, old, fcc_id) for new in by_kind[old.kind] if new is not old)
    }


def _recency(document: Document) -> tuple[datetime.date, int]:
    return document.exhibit.identity.report_date or datetime.date.max, document.first_run_id


def _replaces(new: Document, old: Document, fcc_id: str | None) -> bool:
    if new.is_overwritten or new.tie is Tie.NEARBY or not _is_later(new, old):
        return False
    if new.exhibit.identity.is_european != old.exhibit.identity.is_european:
        return False
    if _prints_other_id(new, fcc_id) and not _prints_other_id(old, fcc_id):
        return False
    if old.kind in EXPOSURE_KINDS:
        return _evaluates_all(new, old) or _is_new_revision(new, old)
    # The parts of a split report share its number, so a report must be marked as revised.
    return _is_new_revision(new, old)


def _prints_other_id(document: Document, fcc_id: str | None) -> bool:
    printed = document.exhibit.identity.fcc_id
    return bool(printed and fcc_id and id_key(printed) != id_key(fcc_id))


def _is_later(new: Document, old: Document) -> bool:
    """By the dates that they print, else by their revisions, else by when they arrived."""
    new_date, old_date = (each.exhibit.identity.report_date for each in (new, old))
    if new_date and old_date and new_date != old_date:
        return new_date > old_date
    return (_revision(new), new.first_run_id) > (_revision(old), old.first_run_id)


def _evaluates_all(new: Document, old: Document) -> bool:
    """An exhibit for another radio or regulator, or a measurement, adds to the old one."""
    return bool(old.exhibit.evaluations) and all(
        any(_is_same_case(row, other) for other in new.exhibit.evaluations)
        for row in old.exhibit.evaluations
    )


def _is_same_case(row: Evaluation, other: Evaluation) -> bool:
    is_measured = [each.method is Method.SAR_MEASURED for each in (row, other)]
    is_alike = row.method.has_regulator_of(other.method) and is_measured[0] == is_measured[1]
    return is_alike and is_same_radio(radio_of(row), radio_of(other))


def _is_new_revision(new: Document, old: Document) -> bool:
    """The same report number or file name, but for a higher revision."""
    is_renamed = any(
        first and _unrevised(first) == _unrevised(second)
        for first, second in zip(_titles(new), _titles(old), strict=True)
    )
    radios = [_radios(each) for each in (new, old)]
    is_for_others = all(radios) and not any(
        is_same_radio(first, second) for first in radios[0] for second in radios[1]
    )
    return is_renamed and _revision(new) > _revision(old) and not is_for_others


def _radios(document: Document) -> list[Radio]:
    tested = [each.radio for each in document.declarations.remarks if each.topic is Topic.RADIO]
    return tested or [radio_of(row) for row in document.exhibit.evaluations]


def _titles(document: Document) -> tuple[str, str]:
    number = document.exhibit.identity.report_number or ""
    return number.lower(), document.name.rpartition(".")[0].lower()


def _unrevised(title: str) -> str:
    return re.sub(r"[\W_]+", "", _REVISED.sub("", _REVISION.sub("", title)))


def _revision(document: Document) -> int:
    """0 where neither its report number nor its file's name has one. Rev. B is 2."""
    for title in _titles(document):
        if marks := _REVISION.findall(title):
            number, letter = marks[-1]
            return int(number) if number else ord(letter) - ord("a") + 1
        if _REVISED.search(title):
            return 1
    return 0
