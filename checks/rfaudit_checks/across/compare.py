"""The way in: from a filing's documents to their mismatches, and to what was compared."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from rfaudit_checks.across import coverage, distance, gain, identity, power, sar
from rfaudit_checks.across.check import Clash, Compared, FilingCheck, NotCompared
from rfaudit_checks.across.documents import EXPOSURE_KINDS, KIND_NAMES
from rfaudit_checks.across.submission import Submission
from rfaudit_warehouse.declared import DocumentKind
from rfaudit_warehouse.filing_records import Mismatch, MismatchKind
from rfaudit_warehouse.records import Severity

TOPIC = "Filings: what the other documents of a filing say against its exposure exhibit."
FILING_CHECKS = (
    power.power_below_declared,
    gain.gain_below_declared,
    distance.nearer_than_evaluated,
    coverage.radio_not_evaluated,
    coverage.radios_not_summed,
    identity.fcc_id_across_documents,
    coverage.no_exposure_document,
    sar.sar_differs,
)
_NEED_NO_ROWS = (MismatchKind.ID, MismatchKind.EXPOSURE)
_GIVES = {
    DocumentKind.TEST_REPORT: "Measured power and gain",
    DocumentKind.GRANT: "Granted power and conditions",
    DocumentKind.MANUAL: "The distance that users are told",
}


class Comparison(NamedTuple):
    mismatches: list[Mismatch]  # worst first
    compared: dict[str, MismatchKind]  # each in words, with what it could show
    not_compared: list[str]
    has_failed: bool  # a check did not run to its end


def compare(filing: Submission) -> Comparison:
    mismatches: list[Mismatch] = []
    compared: dict[str, MismatchKind] = {}
    not_compared = list(_lacking(filing))
    has_failed = False
    has_others = any(each.kind not in EXPOSURE_KINDS for each in filing.documents)
    for check in FILING_CHECKS:
        try:
            can_run = check.kind in _NEED_NO_ROWS or (has_others and filing.rows)
            results = list(check.find(filing)) if can_run else []
        except Exception as error:  # one odd filing must not end an audit of thousands
            has_failed = True
            results = [NotCompared(f"{check.code} failed: {type(error).__name__}: {error}")]
        clashes = []
        for result in results:
            if isinstance(result, Clash):
                clashes.append(result)
            elif isinstance(result, Compared):
                compared[result.what] = check.kind
            else:
                not_compared.append(result.why)
        mismatches += _merged([_mismatch(check, clash) for clash in clashes])
    order = list(Severity)
    mismatches.sort(key=lambda each: (each.question is not None, order.index(each.severity)))
    return Comparison(mismatches, compared, list(dict.fromkeys(not_compared)), has_failed)


def _mismatch(check: FilingCheck, clash: Clash) -> Mismatch:
    redone = clash.redone
    severity = Severity.CRITICAL if redone and redone.fails else Severity.ERROR
    return Mismatch(
        check.code,
        check.name,
        check.kind,
        Severity.NOTE if check.is_note else severity,
        clash.message,
        check.citation,
        clash.stated,
        clash.other,
        clash.doubt,
        redone.words if redone else None,
        redone.ratio if redone else None,
    )


def _merged(mismatches: list[Mismatch]) -> list[Mismatch]:
    """One for each figure of the exhibit. A question stays apart only if it would be worse."""
    kept: list[Mismatch] = []
    for new in sorted(mismatches, key=lambda each: (each.question is not None, -(each.ratio or 0))):
        at = next((at for at, old in enumerate(kept) if _includes(old, new)), None)
        if at is None:
            kept.append(new)
        elif new.other != kept[at].other and new.other not in kept[at].also:
            kept[at] = kept[at]._replace(also=(*kept[at].also, new.other))
    return kept


def _includes(old: Mismatch, new: Mismatch) -> bool:
    is_figure = old.stated is not None and isinstance(old.stated.value, int | float)
    is_worse = new.severity is Severity.CRITICAL and old.severity is not Severity.CRITICAL
    return (is_figure or old.other == new.other) and old.stated == new.stated and not is_worse


def _lacking(filing: Submission) -> Iterator[str]:
    """What could not be compared for want of a document, or of a reading of one."""
    for document in filing.own:
        if document.is_unreadable:
            yield f"{document.name} could not be read: {document.assessment.reason}"
        elif document.exhibit.declarations is None and len(filing.documents) > 1:
            yield f"{document.name} was stored by an older reader: audit it again"
        for page, reason, _ in document.declarations.unread:
            yield f"{document.name}, page {page}: {reason}"
    if not filing.exposures:
        yield "Power, gain, distance and radios: there is no FCC exposure evaluation"
        return
    if not any(each.exhibit.evaluations for each in filing.exposures):
        yield "Power, gain, distance and radios: no row was read from the exposure document"
    kinds = {document.kind for document in filing.own}
    for kind, what in _GIVES.items():
        if kind not in kinds:
            yield f"{what}: there is no {KIND_NAMES[kind]}"
