"""Records to rows, in the column order of the schema source."""

from __future__ import annotations

import datetime
import json
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from rfaudit_warehouse import schema
from rfaudit_warehouse.decisions import Decision, ids_of, verdicts
from rfaudit_warehouse.declared_rows import declared_rows
from rfaudit_warehouse.figure_rows import NO_BOX, figure_row
from rfaudit_warehouse.grouping import band_name, grantee_code, lab_group
from rfaudit_warehouse.provenance import SeenFile, StoredAudit, path_to_store
from rfaudit_warehouse.records import (
    Audit,
    Evaluation,
    Exhibit,
    Figure,
    Finding,
    Gap,
    Overwrite,
    Recomputation,
    Skip,
    Sum,
)
from rfaudit_warehouse.sql import Row

_EVALUATION_COLUMNS = schema.EVALUATIONS.column_names
NOT_RECOMPUTED = (None,) * (
    _EVALUATION_COLUMNS.index("part_index") - _EVALUATION_COLUMNS.index("band")
)


class _ListedGap(NamedTuple):
    gap: Gap
    gap_id: str | None = None
    open_index: int | None = None
    settled_index: int | None = None
    read_index: int | None = None


def audit_rows(stored: StoredAudit, row_key: int) -> Iterator[tuple[schema.Table, list[Row]]]:
    audit, parts = stored.audit, stored.split()
    keys = (row_key, audit.sha256)
    groups = [(*keys, *_groups(part)) for part in parts]

    def charged(rows: Iterable[Row]) -> list[Row]:
        """Each row ends in its part's index."""
        return [groups[row[-1]] + row for row in rows]

    ids, decided = ids_of(audit), verdicts(stored.decisions)
    findings, gaps = audit.assessment.findings, _listed_gaps(audit, ids.gaps)
    asked = [(each, each.gap.suspected) for each in gaps if each.gap.suspected]
    yield schema.EXHIBITS, [(*keys, *_groups(stored), *_exhibit(stored))]
    if audit.exhibit.parts:
        yield schema.PARTS, [(*groups[at], at, *_part(part)) for at, part in enumerate(parts)]
    yield schema.EVALUATIONS, charged(_evaluations(audit))
    found = enumerate(zip(ids.findings, findings, strict=True))
    yield (
        schema.FINDINGS,
        charged((at, *_named(name, decided), *_finding(each)) for at, (name, each) in found),
    )
    yield (
        schema.QUESTIONS,
        charged(
            (at, each.gap.reason, *_named(each.gap_id, decided), *_finding(suspected))
            for at, (each, suspected) in enumerate(asked)
        ),
    )
    yield schema.FIGURES, list(_printed_figures(keys, audit))
    yield schema.FINDING_FIGURES, list(_evidence(keys, findings))
    yield schema.QUESTION_FIGURES, list(_evidence(keys, (suspected for _, suspected in asked)))
    yield schema.SUMS, [keys + row for row in _sums(audit.exhibit.sums)]
    yield schema.GAPS, [keys + row for row in _gaps(gaps, decided)]
    yield schema.OVERWRITES, [keys + row for row in _overwrites(audit.exhibit.overwritten)]
    yield schema.SKIPS, [keys + row for row in _skips(audit.exhibit.skipped)]
    yield from declared_rows(keys, (part.audit.exhibit.declarations for part in parts))
    if ledger := audit.exhibit.ledger:
        packed = json.dumps(ledger, ensure_ascii=False, check_circular=False, separators=(",", ":"))
        yield schema.LEDGERS, [(*keys, packed)]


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
    return (
        *_outcome(stored),
        audit.hit_limit,
        audit.exhibit.page_count,
        *_particulars(audit.exhibit),
        stored.run_id,
        *stored.versions,
        _kind(audit.exhibit),
    )


def _part(stored: StoredAudit) -> Row:
    [part] = stored.audit.exhibit.parts
    place = (part.name, part.attachment, part.first_page, part.page_count)
    exhibit = stored.audit.exhibit
    return (*place, *_outcome(stored), *_particulars(exhibit), _kind(exhibit))


def _kind(exhibit: Exhibit) -> str | None:
    return exhibit.declarations.kind if exhibit.declarations else None


def _outcome(stored: StoredAudit) -> Row:
    assessment = stored.audit.assessment
    return stored.is_fcc_id_from_path, assessment.status, assessment.reason


def _particulars(exhibit: Exhibit) -> Row:
    identity = exhibit.identity
    return (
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
    )


def _evaluations(audit: Audit) -> Iterator[Row]:
    recomputed = dict(enumerate(map(_recomputation, audit.assessment.recomputations)))
    for index, evaluation in enumerate(audit.exhibit.evaluations):
        results = recomputed.get(index, NOT_RECOMPUTED)
        yield (index, *_evaluation(evaluation), *results, evaluation.part_index)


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


def _named(name: str | None, decided: Mapping[str, Decision]) -> Row:
    verdict = decided.get(name or "")
    return (name, verdict.kind, verdict.decision_id) if verdict else (name, None, None)


def _finding(finding: Finding) -> Row:
    return (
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
        finding.part_index,
    )


def _printed_figures(keys: Row, audit: Audit) -> Iterator[Row]:
    for index, evaluation in enumerate(audit.exhibit.evaluations):
        yield from _figures(keys, index, [("evaluation", figure) for figure in evaluation.figures])
    for index, printed_sum in enumerate(audit.exhibit.sums):
        parts: list[tuple[str, Figure | None]] = []
        for term in printed_sum.terms:
            parts += [("term", term.value), ("divisor", term.divisor)]
        parts += [("total", printed_sum.total), ("limit", printed_sum.limit)]
        parts += [("separation", figure) for figure in printed_sum.separation]
        yield from _figures(keys, index, [(part, figure) for part, figure in parts if figure])


def _evidence(keys: Row, findings: Iterable[Finding]) -> Iterator[Row]:
    for index, finding in enumerate(findings):
        parts = [("wrong", finding.figure)] if finding.figure else []
        parts += [("input", figure) for figure in finding.inputs]
        parts += [("inherited", figure) for figure in finding.inherited]
        yield from _figures(keys, index, parts)


def _figures(keys: Row, owner_index: int, parts: list[tuple[str, Figure]]) -> list[Row]:
    return [
        (*keys, part, owner_index, index, *figure_row(figure))
        for index, (part, figure) in enumerate(parts)
    ]


def _sums(sums: Iterable[Sum]) -> Iterator[Row]:
    for index, printed in enumerate(sums):
        yield (
            index,
            printed.page,
            printed.label,
            printed.is_ised,
            printed.claims_pass,
            printed.named_radio_count,
            printed.part_index,
        )


def _listed_gaps(audit: Audit, open_ids: list[str]) -> list[_ListedGap]:
    """A gap that the reader left and the assessment repeats is listed once."""
    assessment = audit.assessment
    assessed = [_ListedGap(gap, open_ids[at], at) for at, gap in enumerate(assessment.gaps)]
    assessed += [
        _ListedGap(each.gap, each.gap_id, None, at) for at, each in enumerate(assessment.settled)
    ]
    read = []
    for read_index, gap in enumerate(audit.exhibit.gaps):
        same = next((at for at, other in enumerate(assessed) if other.gap == gap), None)
        listed = _ListedGap(gap) if same is None else assessed.pop(same)
        read.append(listed._replace(read_index=read_index))
    return read + assessed


def _gaps(gaps: list[_ListedGap], decided: Mapping[str, Decision]) -> Iterator[Row]:
    question_count = 0
    for gap, gap_id, open_index, settled_index, read_index in gaps:
        yield (
            *(read_index, open_index, gap.page, gap.reason, gap.text, *(gap.box or NO_BOX)),
            *_named(gap_id, decided),
            *(settled_index, question_count if gap.suspected else None, gap.part_index),
        )
        question_count += gap.suspected is not None


def _overwrites(places: Iterable[Overwrite]) -> Iterator[Row]:
    for index, (page, box, hidden_text, shown_text, part_index) in enumerate(places):
        yield index, page, *(box or NO_BOX), hidden_text, shown_text, part_index


def _skips(places: Iterable[Skip]) -> Iterator[Row]:
    for index, (page, reason, box, part_index) in enumerate(places):
        yield index, page, *(box or NO_BOX), reason, part_index
