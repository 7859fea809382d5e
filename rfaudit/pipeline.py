"""The work on one file: read it, check it, and look again at doubtful OCR."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field, replace
from pathlib import Path

from rfaudit_checks.assess import assess
from rfaudit_ingest.limits import OverLimitError, ReadLimits, UnreadableError
from rfaudit_warehouse.parts import join_assessments, split_exhibit
from rfaudit_warehouse.records import Assessment, Audit, Exhibit, Finding, Gap, Severity, Status

MAX_VOCABULARY_BYTES = 1_000_000


@dataclass(frozen=True, slots=True)
class ReadOptions:
    limits: ReadLimits = field(default_factory=ReadLimits)
    vocabulary: str = ""  # the text of the user's vocabulary file
    sha256: str = ""  # of the content, where the caller has it already


def audit_content(data: bytes, name: str, options: ReadOptions) -> Audit:
    from rfaudit_ingest.reader import read_exhibit

    sha256 = options.sha256 or hashlib.sha256(data).hexdigest()
    try:
        exhibit = read_exhibit(data, name, options.limits, options.vocabulary).exhibit
        exhibit, assessment = assess_with_second_look(exhibit, data, options.limits)
    except UnreadableError as error:
        return unreadable(sha256, str(error), hit_limit=isinstance(error, OverLimitError))
    return Audit(sha256, exhibit, assessment)


def assess_file(exhibit: Exhibit) -> Assessment:
    """Each part alone, so that no input, limit or conclusion crosses to another."""
    return join_assessments(exhibit, [assess_part(part) for part in split_exhibit(exhibit)])


def assess_part(exhibit: Exhibit) -> Assessment:
    """What the checks say of an exhibit as a whole goes on the part's first page."""
    assessment = assess(exhibit)
    first_page = exhibit.parts[0].first_page if exhibit.parts else 1
    if first_page == 1:
        return assessment

    def finding_within(finding: Finding) -> Finding:
        return replace(finding, page=max(finding.page, first_page))

    def gap_within(gap: Gap) -> Gap:
        suspected = gap.suspected and finding_within(gap.suspected)
        return replace(gap, page=max(gap.page, first_page), suspected=suspected)

    findings, gaps = map(finding_within, assessment.findings), map(gap_within, assessment.gaps)
    return replace(assessment, findings=tuple(findings), gaps=tuple(gaps))


def assess_with_second_look(
    exhibit: Exhibit, data: bytes, limits: ReadLimits
) -> tuple[Exhibit, Assessment]:
    """A figure read by OCR is read again, closer, before it may raise an error."""
    assessment = assess(exhibit)
    suspects = {
        figure
        for finding in assessment.findings
        if finding.severity is not Severity.NOTE
        for figure in (finding.figure, *finding.inputs, *finding.inherited)
        if figure is not None and figure.is_ocr
    }
    if not suspects:
        return exhibit, assessment
    from rfaudit_ingest.second_look import with_doubts

    exhibit = with_doubts(exhibit, suspects, data, limits)
    return exhibit, assess(exhibit)


def unreadable(sha256: str, reason: str, hit_limit: bool = False) -> Audit:
    return Audit(sha256, Exhibit(), Assessment(Status.UNREADABLE, reason), hit_limit)


def load_vocabulary(path: Path) -> str:
    """The text of a user's vocabulary file. Raises `ValueError` if it cannot be used."""
    from rfaudit_ingest.pages.transcription.encoding import decode
    from rfaudit_ingest.text import vocabulary

    try:
        if path.stat().st_size > MAX_VOCABULARY_BYTES:
            raise ValueError("it is larger than 1 MB")
        text = decode(path.read_bytes())
        vocabulary.load_vocabulary(text)
    except OSError as error:
        raise ValueError(f"cannot read the vocabulary {path}: {error.strerror}") from error
    except (ValueError, UnreadableError) as error:
        raise ValueError(f"cannot use the vocabulary {path}: {error}") from error
    return text
