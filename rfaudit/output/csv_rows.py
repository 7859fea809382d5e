"""Results as CSV: a row for each file, or a row for each evaluation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from rfaudit.output import sentences
from rfaudit.output.contract import evaluation_record
from rfaudit_warehouse.records import Evaluation, Method, Recomputation, Severity

if TYPE_CHECKING:
    from rfaudit.batch.results import FileResult, ReviewedFinding

_SENTENCE_COLUMNS = ("findings", "gaps", "decisions")
FILE_COLUMNS = (
    "path",
    "sha256",
    "fcc_id",
    "is_fcc_id_from_path",
    "status",
    "reason",
    "applicant",
    "model",
    "lab",
    "report_date",
    "evaluation_count",
    "highest_ratio",
    "critical_count",
    "error_count",
    "note_count",
    *_SENTENCE_COLUMNS,
)
_EVALUATION_KEYS = tuple(evaluation_record(Evaluation(Method.FCC_MPE, 0, "", ()), Recomputation()))
EVALUATION_COLUMNS = ("path", "fcc_id", "status", *_EVALUATION_KEYS, *_SENTENCE_COLUMNS)
SEPARATOR = " | "


def file_row(result: FileResult) -> tuple[object, ...]:
    identity = result.exhibit.identity
    counts = Counter(finding.severity for finding in result.standing_findings)
    return (
        result.path,
        result.sha256,
        result.fcc_id,
        result.is_fcc_id_from_path,
        result.status,
        result.reason,
        identity.applicant,
        identity.model,
        identity.lab,
        identity.report_date,
        len(result.exhibit.evaluations),
        result.highest_ratio,
        *(counts[severity] for severity in Severity),
        _findings(result.findings),
        *_gaps_and_decisions(result),
    )


def evaluation_rows(result: FileResult) -> Iterator[tuple[object, ...]]:
    """What belongs to no evaluation follows on a last row, so that nothing goes unseen."""

    def findings_of(index: int | None) -> str:
        return _findings(each for each in result.findings if each.finding.evaluation_index == index)

    file = (result.path, result.fcc_id, result.status)
    for index, row in enumerate(result.rows):
        yield (*file, *evaluation_record(*row).values(), findings_of(index), None, None)
    rest = (findings_of(None), *_gaps_and_decisions(result))
    if any(rest) or not result.exhibit.evaluations:
        yield (*file, *[None] * len(_EVALUATION_KEYS), *rest)


def _findings(findings: Iterable[ReviewedFinding]) -> str:
    return SEPARATOR.join(map(sentences.finding, findings))


def _gaps_and_decisions(result: FileResult) -> tuple[str, str]:
    gaps = map(sentences.gap, result.assessment.gaps)
    return SEPARATOR.join(gaps), SEPARATOR.join(sentences.decisions(result))
