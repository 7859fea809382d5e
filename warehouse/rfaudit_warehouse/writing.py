"""Records to rows, in the column order of the schema source."""

from __future__ import annotations

import datetime
import json
from collections.abc import Iterable, Iterator

from rfaudit_warehouse import schema
from rfaudit_warehouse.decisions import Decision, finding_ids, verdicts
from rfaudit_warehouse.grouping import band_name, grantee_code, lab_group
from rfaudit_warehouse.provenance import SeenFile, StoredAudit, path_to_store
from rfaudit_warehouse.records import Audit, Evaluation, Figure, Finding, Recomputation, Sum
from rfaudit_warehouse.sql import Row

NO_BOX = (None, None, None, None)
NOT_RECOMPUTED = (None,) * (
    len(schema.EVALUATIONS.columns) - schema.EVALUATIONS.column_names.index("band")
)


def audit_rows(stored: StoredAudit, row_key: int) -> Iterator[tuple[schema.Table, list[Row]]]:
    audit = stored.audit
    keys = (row_key, audit.sha256)
    grouped = (*keys, *_groups(stored))
    yield schema.EXHIBITS, [grouped + _exhibit(stored)]
    yield schema.EVALUATIONS, [grouped + row for row in _evaluations(audit)]
    yield schema.FINDINGS, [grouped + row for row in _findings(stored)]
    yield schema.FIGURES, list(_printed_figures(keys, audit))
    yield schema.FINDING_FIGURES, list(_evidence(keys, audit.assessment.findings))
    yield schema.SUMS, [keys + row for row in _sums(audit.exhibit.sums)]
    yield schema.GAPS, [keys + row for row in _gaps(audit)]


def file_row(run_id: int, file: SeenFile) -> Row:
    return (run_id, file.sha256, path_to_store(file.path), path_to_store(file.member), *file[3:])


def decision_row(decision: Decision) -> Row:
    return (
        decision.decision_id,
        decision.sha256,
        decision.kind,
        decision.target,
        decision.reviewer,
        decision.reason,
        json.dumps(dict(decision.payload)),
        timestamp(decision.decided_at),
    )


def timestamp(moment: datetime.datetime) -> str:
    return moment.astimezone(datetime.UTC).replace(tzinfo=None).isoformat()


def _groups(stored: StoredAudit) -> Row:
    identity, fcc_id = stored.audit.exhibit.identity, stored.fcc_id
    year = identity.report_date.year if identity.report_date else None
    return fcc_id, grantee_code(fcc_id), lab_group(identity.lab), year


def _exhibit(stored: StoredAudit) -> Row:
    audit = stored.audit
    exhibit, identity = audit.exhibit, audit.exhibit.identity
    return (
        stored.is_fcc_id_from_path,
        audit.assessment.status,
        audit.assessment.reason,
        audit.hit_limit,
        exhibit.page_count,
        exhibit.other_kind,
        exhibit.rules_out_simultaneous,
        identity.fcc_id,
        identity.other_fcc_ids,
        identity.module_fcc_ids,
        identity.ic_number,
        identity.applicant,
        identity.product,
        identity.model,
        identity.lab,
        identity.report_number,
        identity.report_date,
        identity.rules_cited,
        identity.device_class,
        identity.tier,
        stored.run_id,
        *stored.versions,
    )


def _evaluations(audit: Audit) -> Iterator[Row]:
    recomputed = dict(enumerate(map(_recomputation, audit.assessment.recomputations)))
    for index, evaluation in enumerate(audit.exhibit.evaluations):
        yield (index, *_evaluation(evaluation), *recomputed.get(index, NOT_RECOMPUTED))


def _evaluation(evaluation: Evaluation) -> Row:
    return (
        evaluation.method,
        evaluation.page,
        evaluation.label,
        evaluation.technology,
        evaluation.tier,
        evaluation.is_extremity,
        evaluation.claims_pass,
    )


def _recomputation(result: Recomputation) -> Row:
    return (
        band_name(result.frequency_mhz, result.band_mhz),
        result.frequency_mhz,
        *(result.band_mhz or (None, None)),
        result.power_mw,
        result.gain_dbi,
        result.eirp_mw,
        result.distance_cm,
        result.duty_fraction,
        result.tier,
        result.stated,
        result.stated_unit,
        result.stated_limit,
        result.recomputed,
        result.limit,
        result.limit_unit,
        result.ratio,
    )


def _findings(stored: StoredAudit) -> Iterator[Row]:
    decided = verdicts(stored.decisions)
    for index, finding_id in enumerate(finding_ids(stored.audit)):
        finding, verdict = stored.audit.assessment.findings[index], decided.get(finding_id)
        yield (
            index,
            finding_id,
            *((verdict.kind, verdict.decision_id) if verdict else (None, None)),
            *((finding.figure.value, finding.figure.unit) if finding.figure else (None, None)),
            finding.code,
            finding.name,
            finding.severity,
            finding.page,
            finding.message,
            finding.citation,
            finding.expected,
            finding.expected_low,
            finding.expected_high,
            finding.working,
            finding.likely_cause,
            finding.direction,
            finding.changes_outcome,
            finding.rests_on_unconfirmed_rule,
            finding.evaluation_index,
        )


def _printed_figures(keys: Row, audit: Audit) -> Iterator[Row]:
    for index, evaluation in enumerate(audit.exhibit.evaluations):
        yield from _figures(keys, index, [("evaluation", figure) for figure in evaluation.figures])
    for index, printed_sum in enumerate(audit.exhibit.sums):
        parts: list[tuple[str, Figure | None]] = []
        for term in printed_sum.terms:
            parts += [("term", term.value), ("divisor", term.divisor)]
        parts += [("total", printed_sum.total), ("limit", printed_sum.limit)]
        yield from _figures(keys, index, [(part, figure) for part, figure in parts if figure])


def _evidence(keys: Row, findings: Iterable[Finding]) -> Iterator[Row]:
    for index, finding in enumerate(findings):
        parts = [("wrong", finding.figure)] if finding.figure else []
        parts += [("input", figure) for figure in finding.inputs]
        parts += [("inherited", figure) for figure in finding.inherited]
        yield from _figures(keys, index, parts)


def _figures(keys: Row, owner_index: int, parts: list[tuple[str, Figure]]) -> list[Row]:
    return [
        (
            *keys,
            part,
            owner_index,
            index,
            figure.role,
            figure.value,
            figure.unit,
            figure.text,
            figure.step,
            figure.page,
            *(figure.box or NO_BOX),
            figure.label,
            figure.origin,
            figure.high,
            figure.is_ocr,
            figure.is_doubtful,
        )
        for index, (part, figure) in enumerate(parts)
    ]


def _sums(sums: Iterable[Sum]) -> Iterator[Row]:
    for index, printed in enumerate(sums):
        yield index, printed.page, printed.label, printed.is_ised, printed.claims_pass


def _gaps(audit: Audit) -> Iterator[Row]:
    """A gap that the reader left and the assessment repeats is one row."""
    still_open = dict(enumerate(audit.assessment.gaps))
    for read_index, gap in enumerate(audit.exhibit.gaps):
        open_index = next((index for index, other in still_open.items() if other == gap), None)
        if open_index is not None:
            del still_open[open_index]
        yield read_index, open_index, gap.page, gap.reason, gap.text, *(gap.box or NO_BOX)
    for index, gap in still_open.items():
        yield None, index, gap.page, gap.reason, gap.text, *(gap.box or NO_BOX)
