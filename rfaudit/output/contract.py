"""One file's result as a JSON object."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from rfaudit.output import accounting, sar
from rfaudit.review.wording import stated_over_expected, subject_of, value_of
from rfaudit_warehouse.records import (
    Evaluation,
    Figure,
    Finding,
    Identity,
    LedgerEntry,
    Origin,
    Overwrite,
    Recomputation,
    Skip,
    Sum,
)

if TYPE_CHECKING:
    from rfaudit.batch.results import FileResult
    from rfaudit.review.apply import ReviewedGap
    from rfaudit_warehouse.decisions import Decision

Record = dict[str, Any]


def as_record(result: FileResult) -> Record:
    exhibit = result.exhibit
    owners = [owner_record(part) for part in result.parts or (result,)]
    gaps = [(each, _gap(each) | owners[each.gap.part_index]) for each in result.gaps]
    return {
        "path": result.path,
        "sha256": result.sha256,
        "fcc_id": result.fcc_id,
        "status": result.status,
        "reason": result.reason,
        "is_fcc_id_from_path": result.is_fcc_id_from_path,
        **_identity(exhibit.identity),
        "page_count": exhibit.page_count,
        "evaluations": [
            evaluation_record(row, computed)
            | owners[row.part_index]
            | {"measured_sar_w_kg": sar.measured_w_kg(row)}
            for row, computed in result.rows
        ],
        "sums": [_sum(total) | owners[total.part_index] for total in exhibit.sums],
        "findings": [_finding(*each) | owners[each.finding.part_index] for each in result.findings],
        "gaps": [record for each, record in gaps if not each.verdict],
        "decisions": [
            {**_decision(decision), "is_matched": decision not in result.unmatched_decisions}
            for decision in result.decisions
        ],
        "questions": [
            _question(each, each.gap.suspected) | owners[each.gap.part_index]
            for each in result.gaps
            if each.gap.suspected
        ],
        "closed_gaps": [record for each, record in gaps if each.verdict],
        "numbers": _numbers(exhibit.ledger),
        "overwritten": [_overwrite(each) | owners[each.part_index] for each in exhibit.overwritten],
        "parts": [_part(part) for part in result.parts],
        "skipped": [_skip(each) | owners[each.part_index] for each in exhibit.skipped],
    }


def owner_record(result: FileResult) -> Record:
    """What a row or a finding is charged to. `result` is one part, or a file without any."""
    parts = result.exhibit.parts
    return {"fcc_id": result.fcc_id, "part": parts[0].name if parts else None}


def _part(result: FileResult) -> Record:
    [part] = result.exhibit.parts
    return {
        **owner_record(result),
        "attachment": part.attachment or None,
        "first_page": part.first_page,
        "page_count": part.page_count,
        "status": result.status,
        "reason": result.reason,
        "is_fcc_id_from_path": result.is_fcc_id_from_path,
        **_identity(part.identity),
    }


def _numbers(ledger: Sequence[LedgerEntry]) -> Record | None:
    if not ledger:
        return None
    totals = {"total": len(ledger), "accounted_for": accounting.accounted_count(ledger)}
    return totals | {account.value: number for account, number in accounting.tally(ledger).items()}


def _identity(identity: Identity) -> Record:
    return {
        "other_fcc_ids": list(identity.other_fcc_ids),
        "module_fcc_ids": list(identity.module_fcc_ids),
        "ic_number": identity.ic_number,
        "applicant": identity.applicant,
        "product": identity.product,
        "model": identity.model,
        "lab": identity.lab,
        "report_number": identity.report_number,
        "report_date": identity.report_date and identity.report_date.isoformat(),
        "rules_cited": list(identity.rules_cited),
        "device_class": identity.device_class,
        "tier": identity.tier,
    }


def evaluation_record(row: Evaluation, computed: Recomputation) -> Record:
    return {
        "method": row.method,
        "page": row.page,
        "label": row.label,
        "frequency_mhz": computed.frequency_mhz,
        "band_mhz": computed.band_mhz and list(computed.band_mhz),
        "power_mw": computed.power_mw,
        "gain_dbi": computed.gain_dbi,
        "eirp_mw": computed.eirp_mw,
        "distance_cm": computed.distance_cm,
        "stated": computed.stated,
        "stated_unit": computed.stated_unit or None,
        "stated_limit": computed.stated_limit,
        "recomputed": computed.recomputed,
        "limit": computed.limit,
        "ratio": computed.ratio,
        "limit_unit": computed.limit_unit or None,
        "duty_fraction": computed.duty_fraction,
        "tier": computed.tier,
        "technology": row.technology,
        "is_extremity": row.is_extremity,
        "claims_pass": row.claims_pass,
        "assumed": [figure.role for figure in row.figures if figure.origin is Origin.ASSUMED],
        "from_reviewer": [f.role for f in row.figures if f.origin is Origin.REVIEWER],
        "is_ocr": any(figure.is_ocr for figure in row.figures),
    }


def _sum(total: Sum) -> Record:
    return {
        "page": total.page,
        "label": total.label,
        "terms": [
            {"stated": term.value.value, "divisor": term.divisor and term.divisor.value}
            for term in total.terms
        ],
        "stated": total.total.value,
        "stated_unit": total.total.unit or None,
        "stated_limit": total.limit and total.limit.value,
        "is_ised": total.is_ised,
        "claims_pass": total.claims_pass,
        **sar.separation_record(total),
    }


def _finding(finding_id: str, finding: Finding, verdict: Decision | None) -> Record:
    figure = finding.figure
    return {
        "code": finding.code,
        "severity": finding.severity,
        "page": finding.page,
        "stated": figure and figure.value,
        "expected": finding.expected,
        "direction": finding.direction,
        "message": finding.message,
        "finding_id": finding_id,
        "name": finding.name,
        "unit": (figure and figure.unit) or None,
        "expected_low": finding.expected_low,
        "expected_high": finding.expected_high,
        "working": finding.working,
        "likely_cause": finding.likely_cause,
        "changes_outcome": finding.changes_outcome,
        "citation": finding.citation,
        "rests_on_unconfirmed_rule": finding.rests_on_unconfirmed_rule,
        "evaluation_index": finding.evaluation_index,
        "figure": figure and _figure(figure),
        "inputs": [_figure(each) for each in finding.inputs],
        "inherited": [_figure(each) for each in finding.inherited],
        "decision": verdict and _decision(verdict),
    }


def _figure(figure: Figure) -> Record:
    return {
        "role": figure.role,
        "value": figure.value,
        "high": figure.high,
        "unit": figure.unit or None,
        "text": figure.text,
        "label": figure.label,
        "page": figure.page,
        "box": figure.box and list(figure.box),
        "origin": figure.origin,
        "is_ocr": figure.is_ocr,
        "is_doubtful": figure.is_doubtful,
        "binding": figure.binding,
    }


def _question(entry: ReviewedGap, suspected: Finding) -> Record:
    record = _finding(entry.gap_id, suspected, entry.verdict)
    return {
        "question_id": record.pop("finding_id"),
        "question": entry.gap.reason,
        "ratio": stated_over_expected(suspected),
        **record,
    }


def _gap(entry: ReviewedGap) -> Record:
    gap = entry.gap
    return {
        "page": gap.page,
        "reason": gap.reason,
        "text": gap.text,
        "box": gap.box and list(gap.box),
        "gap_id": entry.gap_id,
        "is_question": gap.suspected is not None,
        "decision": entry.verdict and _decision(entry.verdict),
    }


def _skip(place: Skip) -> Record:
    return {"page": place.page, "reason": place.reason, "box": place.box and list(place.box)}


def _overwrite(place: Overwrite) -> Record:
    texts = {"hidden_text": place.hidden_text, "shown_text": place.shown_text}
    return {"page": place.page, "box": place.box and list(place.box), **texts}


def _decision(decision: Decision) -> Record:
    return {
        "decision_id": decision.decision_id,
        "kind": decision.kind,
        "subject": subject_of(decision),
        "value": value_of(decision),
        "reason": decision.reason,
        "reviewer": decision.reviewer,
        "decided_at": decision.decided_at.isoformat(),
    }
