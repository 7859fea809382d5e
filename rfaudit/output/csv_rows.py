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
    "question_count",
    "parts",
)
_EVALUATION_KEYS = tuple(evaluation_record(Evaluation(Method.FCC_MPE, 0, "", ()), Recomputation()))
EVALUATION_COLUMNS = ("path", "fcc_id", "status", *_EVALUATION_KEYS, *_SENTENCE_COLUMNS, "part")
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
        _findings(result, result.findings),
        *_gaps_and_decisions(result),
        sum(not entry.verdict for entry in result.questions),
        SEPARATOR.join(map(_part, result.parts)),
    )


def evaluation_rows(result: FileResult) -> Iterator[tuple[object, ...]]:
    """Each part has its own FCC ID, and the file's status."""
    for part in result.parts or (result,):
        name = part.exhibit.parts[0].name if result.parts else None
        yield from ((result.path, part.fcc_id, result.status, *row, name) for row in _rows(part))


def _rows(result: FileResult) -> Iterator[tuple[object, ...]]:
    """What belongs to no evaluation follows on a last row, so that nothing goes unseen."""

    def findings_of(index: int | None) -> str:
        found = (each for each in result.findings if each.finding.evaluation_index == index)
        return _findings(result, found)

    for index, row in enumerate(result.rows):
        yield (*evaluation_record(*row).values(), findings_of(index), None, None)
    rest = (findings_of(None), *_gaps_and_decisions(result))
    if any(rest) or not result.exhibit.evaluations:
        yield (*[None] * len(_EVALUATION_KEYS), *rest)


def _findings(result: FileResult, findings: Iterable[ReviewedFinding]) -> str:
    return SEPARATOR.join(
        sentences.finding(each, _part_name(result, each.finding.part_index)) for each in findings
    )


def _gaps_and_decisions(result: FileResult) -> tuple[str, str]:
    still_open = (each for each in result.gaps if not each.verdict)
    gaps = (sentences.gap(each, _part_name(result, each.gap.part_index)) for each in still_open)
    return SEPARATOR.join(gaps), SEPARATOR.join(sentences.decisions(result))


def _part_name(result: FileResult, index: int) -> str:
    return result.exhibit.parts[index].name if result.parts else ""


def _part(part: FileResult) -> str:
    return ", ".join(filter(None, (part.exhibit.parts[0].name, part.fcc_id, part.status)))
