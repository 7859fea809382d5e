"""A filing's standing documents, with the exposure rows that the others are held against."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from rfaudit_checks.across import radios
from rfaudit_checks.across.documents import EXPOSURE_KINDS, Document, is_fcc, replaced
from rfaudit_checks.across.evaluated import Evaluated
from rfaudit_checks.working.exhibit import work
from rfaudit_checks.working.spelling import quote
from rfaudit_warehouse.declared import Declared, DocumentKind, Quantity, Radio, Remark, Topic
from rfaudit_warehouse.filing_records import Side, Tie
from rfaudit_warehouse.records import Figure, Origin

_TESTED_KINDS = (DocumentKind.TEST_REPORT, DocumentKind.GRANT)
SAME_APPLICATION_DAYS = 270  # further apart, one may belong to a permissive change
_MANY_BANDS = ("wifi", "cellular")


class Claim(NamedTuple):
    document: Document
    declared: Declared

    @property
    def radio(self) -> Radio:
        return self.declared.radio

    def radio_of(self, row: Evaluated) -> Radio:
        """The better name for a radio that both speak of."""
        return self.radio if self.radio.technology and self.radio.band_mhz else row.radio


class Tested(NamedTuple):
    """A radio that a test report or a grant shows."""

    document: Document
    remark: Remark

    @property
    def radio(self) -> Radio:
        return self.remark.radio


class Match(NamedTuple):
    """The rows for a radio."""

    rows: list[Evaluated]
    wider: list[Evaluated]  # with those that the exhibit may have meant to stand for it
    doubt: str | None


class Submission:
    def __init__(self, fcc_id: str | None, documents: Sequence[Document]) -> None:
        self.fcc_id, self.documents = fcc_id, documents
        self._indexes = {document: index for index, document in enumerate(documents)}
        self.replaced = replaced(documents, fcc_id)
        self.own = [each for each in documents if each.tie.is_own and each not in self.replaced]

    @cached_property
    def exposures(self) -> list[Document]:
        """The documents that evaluate for the FCC, or may do so in what was not read."""
        found = [each for each in self.own if _may_evaluate(each)]
        if all(each.kind not in EXPOSURE_KINDS for each in found):
            return found
        # What looks like a half-read calculation in another document is seldom one.
        return [each for each in found if each.kind in EXPOSURE_KINDS or not each.assessment.gaps]

    @cached_property
    def exhibits(self) -> list[Document]:
        """With those for other regulators: they are compared with nothing, but can be wrong."""
        return [each for each in self.own if each.kind in EXPOSURE_KINDS or each in self.exposures]

    @cached_property
    def rows(self) -> list[Evaluated]:
        """A test report's own exposure section counts for the radios that no exhibit has."""
        rows = [row for document in self.exposures for row in _rows_of(document)]
        exhibited = [row for row in rows if row.document.kind in EXPOSURE_KINDS]
        return exhibited + [
            row
            for row in rows
            if row.document.kind not in EXPOSURE_KINDS
            and not any(radios.is_same_radio(row.radio, other.radio) for other in exhibited)
        ]

    @cached_property
    def tested(self) -> list[Tested]:
        """One for each radio, as the document that says most of it has it."""
        found = [
            Tested(document, remark)
            for document in self.own
            if document.kind in _TESTED_KINDS
            for remark in _radio_remarks(document)
            if remark.radio.technology or remark.radio.band_mhz
        ]
        found.sort(
            key=lambda each: (
                not each.radio.technology,
                not each.radio.band_mhz,
                -radios.width_mhz(each.radio),
            )
        )
        distinct: list[Tested] = []
        for each in found:
            if not any(radios.is_same_radio(each.radio, other.radio) for other in distinct):
                distinct.append(each)
        return distinct

    def claims(
        self, quantity: Quantity, documents: Iterable[Document] | None = None
    ) -> list[Claim]:
        return [
            Claim(document, declared)
            for document in (self.own if documents is None else documents)
            if document.kind not in EXPOSURE_KINDS
            for declared in document.declarations.figures
            if declared.quantity is quantity
        ]

    def claims_on(self, radio: Radio, quantity: Quantity) -> list[Claim]:
        claims = (each for each in self.claims(quantity) if not self.is_for_any(each))
        return [each for each in claims if radios.is_same_radio(radio, each.radio)]

    def claims_like(self, claim: Claim) -> list[Claim]:
        """The figures of its quantity that were surely read, for its radio and part of the band."""
        return [
            each
            for each in self.claims(claim.declared.quantity)
            if not each.declared.figure.is_doubtful
            and radios.is_same_radio(claim.radio, each.radio)
            and radios.shares_band(claim.radio, each.radio, radios.NARROW_BANDS_MHZ)
        ]

    def is_for_any(self, claim: Claim) -> bool:
        """A power or gain that names no radio, in a filing that has several."""
        is_named = claim.radio.technology or claim.radio.band_mhz
        is_a_radios = claim.declared.quantity in (Quantity.POWER, Quantity.GAIN)
        return is_a_radios and not is_named and len(self.all_radios) > 1

    @cached_property
    def all_radios(self) -> list[Radio]:
        """Every radio that is tested, granted or evaluated."""
        return radios.distinct(
            [*(each.radio for each in self.tested), *(row.radio for row in self.rows)]
        )

    def name_of(self, radio: Radio) -> str:
        """The one name that a radio has throughout the filing."""
        alike = [each for each in self.all_radios if radios.is_same_radio(radio, each)]
        return radios.name_of(alike[0] if len(alike) == 1 else radio)

    def radios_without(self, compared: Collection[Evaluated]) -> list[Radio]:
        """The evaluated radios that have no row among those."""
        return radios.distinct(row.radio for row in self.rows if row not in compared)

    def match(self, radio: Radio) -> Match:
        in_band = [row for row in self.rows if radios.shares_band(radio, row.radio)]
        same = [row for row in in_band if radios.is_same_radio(radio, row.radio)]
        near = [r for r in same if radios.shares_band(radio, r.radio, radios.NARROW_BANDS_MHZ)]
        rows = near or same
        return Match(rows, same if radio.technology else in_band, self._doubt_on_radio(radio, rows))

    def doubt_on_reading(self, claim: Claim, row: Evaluated, figure: Figure) -> str | None:
        """Why two figures cannot be held against each other, whatever they are of."""
        if doubt := self.doubt_on_documents(claim.document, row.document):
            return doubt
        for each, noun in ((claim.declared.figure, claim.document.noun), (figure, "exhibit")):
            if each.is_ocr or each.is_doubtful:
                how = "by OCR" if each.is_ocr else "with some doubt"
                return (
                    f"The {noun}'s figure was read {how}. Does the page say {quote(each)} of this?"
                )
        if figure.origin is Origin.ASSUMED:
            return f"The exhibit's {quote(figure)} was only assumed. Does it apply?"
        return None

    def doubt_on_documents(self, *documents: Document) -> str | None:
        for document in documents:
            if document.tie is Tie.MODULE:
                return "Does the host run the module below its own approval?"
            if document.tie is Tie.NEARBY:
                return f"Is {document.name} this device's?"
        dated = (each for each in documents if each.kind in (*_TESTED_KINDS, *EXPOSURE_KINDS))
        dates = [date for each in dated if (date := each.exhibit.identity.report_date)]
        if dates and (max(dates) - min(dates)).days > SAME_APPLICATION_DAYS:
            return f"They are dated {min(dates)} and {max(dates)}. Was the device changed between?"
        if any(each.assessment.gaps for each in self.exposures):
            return "Part of the exposure exhibit was not read or not checked. Does that settle it?"
        return None

    def side(self, document: Document, figure: Figure) -> Side:
        place = (self._indexes[document], figure.page, figure.box)
        return Side(*place, quote(figure), figure.value, figure.unit)

    def side_of_words(self, document: Document, remark: Remark | None, text: str) -> Side:
        page, box = (remark.page, remark.box) if remark else (document.first_page, None)
        return Side(self._indexes[document], page, box, text)

    def _doubt_on_radio(self, radio: Radio, rows: list[Evaluated]) -> str | None:
        technology = radios.technology_of(radio)
        is_named = technology and all(row.radio.technology == technology for row in rows)
        has_bands = radio.band_mhz and all(row.radio.band_mhz for row in rows)
        if is_named and (has_bands or technology not in _MANY_BANDS):
            return None
        # A band is enough where no other radio is known to use it, and no name is needed for one.
        known = [each.radio for each in self.tested] or [row.radio for row in self.rows]
        rivals = [each for each in known if not has_bands or radios.shares_band(radio, each)]
        is_alone = all(radios.is_same_radio(one, other) for one in rivals for other in rivals)
        if is_alone and (has_bands or self.tested):
            return None
        return "Are both figures for the same radio and band?"


def _may_evaluate(document: Document) -> bool:
    rows = document.exhibit.evaluations
    if document.exhibit.identity.is_european:
        return False
    if rows:
        return any(map(is_fcc, rows))
    return document.kind is DocumentKind.SAR_REPORT or (
        document.kind is DocumentKind.EXPOSURE and not document.is_unreadable
    )


def _rows_of(document: Document) -> Iterator[Evaluated]:
    worked = work(document.exhibit)
    for row in worked.rows:
        if is_fcc(row.evaluation):
            yield Evaluated(document, worked, row, radios.radio_of(row.evaluation))


def _radio_remarks(document: Document) -> Iterator[Remark]:
    """A power is as good as a word that the radio is there."""
    declarations = document.declarations
    yield from (remark for remark in declarations.remarks if remark.topic is Topic.RADIO)
    for quantity, figure, radio, *_ in declarations.figures:
        if quantity is Quantity.POWER and not figure.is_doubtful:
            yield Remark(Topic.RADIO, figure.page, figure.box, figure.text, radio)
