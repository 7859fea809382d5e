"""The work on one file: read and check each of its parts, and look again at doubtful OCR."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from rfaudit_checks.assess import assess
from rfaudit_ingest.limits import OverLimitError, ReadLimits, UnreadableError
from rfaudit_warehouse.parts import join_assessments, join_exhibits, split_exhibit
from rfaudit_warehouse.records import (
    Assessment,
    Audit,
    Exhibit,
    Finding,
    Gap,
    Part,
    Severity,
    Status,
)

if TYPE_CHECKING:
    from rfaudit_ingest.pages.model import Document
    from rfaudit_ingest.reader import Read

MAX_VOCABULARY_BYTES = 1_000_000


@dataclass(frozen=True, slots=True)
class ReadOptions:
    limits: ReadLimits = field(default_factory=ReadLimits)
    vocabulary: str = ""  # the text of the user's vocabulary file
    sha256: str = ""  # of the content, where the caller has it already


def audit_content(data: bytes, name: str, options: ReadOptions) -> Audit:
    from rfaudit.attachments import attachments_of
    from rfaudit_ingest.pages.load import is_transcription, load_document

    sha256 = options.sha256 or hashlib.sha256(data).hexdigest()
    limits, hit_limit = options.limits, False
    try:
        document = load_document(data, name, limits)
        parts = _audit_parts(document, data, "", options)
    except UnreadableError as error:
        return unreadable(sha256, str(error), hit_limit=isinstance(error, OverLimitError))
    is_pdf = not is_transcription(data, name)
    for path, content in attachments_of(data, limits, document.paperclip_pages) if is_pdf else ():
        try:
            if isinstance(content, UnreadableError):
                raise content
            parts += _audit_parts(load_document(content, path, limits), content, path, options)
        except UnreadableError as error:
            parts.append(_unread_attachment(path, error))
            hit_limit = hit_limit or isinstance(error, OverLimitError)
    exhibits, assessments = zip(*parts, strict=True)
    if len(parts) == 1:
        return Audit(sha256, replace(exhibits[0], parts=()), assessments[0])
    exhibit = join_exhibits(exhibits)
    return Audit(sha256, exhibit, join_assessments(exhibit, assessments), hit_limit)


def read_part(
    document: Document, run: range, data: bytes, attachment: str, options: ReadOptions
) -> Read:
    """One run of pages, as an exhibit that lists itself as its only part."""
    from rfaudit_ingest.parts.runs import read_run

    read = read_run(document, run, data, options.limits, options.vocabulary)
    exhibit = read.exhibit
    pages = f"pages {run[0]}-{run[-1]}" if len(run) > 1 else f"page {run[0]}"
    is_whole = len(run) == len(document.texts)
    name = (attachment if is_whole else f"{attachment}, {pages}") if attachment else pages
    claims = (exhibit.identity, exhibit.other_kind, exhibit.rules_out_simultaneous)
    part = Part(name, attachment, run[0], len(run), *claims, exhibit.declarations)
    return replace(read, exhibit=replace(exhibit, parts=(part,)))


def _audit_parts(
    document: Document, data: bytes, attachment: str, options: ReadOptions
) -> list[tuple[Exhibit, Assessment]]:
    from rfaudit_ingest.parts.boundaries import page_runs

    reads = (
        read_part(document, run, data, attachment, options) for run in page_runs(document.texts)
    )
    return [assess_with_second_look(read.exhibit, data, options.limits) for read in reads]


def _unread_attachment(path: str, error: UnreadableError) -> tuple[Exhibit, Assessment]:
    gap = Gap(1, f"the attachment was not read: {error}")
    exhibit = Exhibit(gaps=(gap,), parts=(Part(path, path, 1, 0),))
    return exhibit, assess_part(exhibit)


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
    assessment = assess_part(exhibit)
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
    return exhibit, assess_part(exhibit)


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
