"""Draft comments to the applicant, and the comments in the annotated PDF."""

from __future__ import annotations

from rfaudit.output.safe_text import visible
from rfaudit.report import words
from rfaudit.report.dossier import Dossier, Item
from rfaudit.report.marks import Comment, finding_marks
from rfaudit.review.wording import describe, role_name
from rfaudit_warehouse.records import Origin, Severity

_REQUESTS = {
    Severity.CRITICAL: (
        "As this affects the conclusion, please revise the evaluation and show how the device "
        "complies, or explain the basis of the present one."
    ),
    Severity.ERROR: "Please check this and revise the exhibit, or explain how it was derived.",
    Severity.NOTE: "Please confirm or clarify.",
}


def draft(dossier: Dossier) -> str | None:
    """Plain text to paste into a message. A reviewer's own reasons are never in it."""
    items = [item for item in dossier.items if item.is_for_applicant]
    if not items:
        return None
    identity = dossier.exhibit.identity
    names = (
        dossier.stored.fcc_id and f"FCC ID {dossier.stored.fcc_id}",
        identity.ic_number and f"IC {identity.ic_number}",
        identity.report_number and f"report {identity.report_number}",
    )
    subject = ", ".join(filter(None, names)) or dossier.file_name
    points = "the following point" if len(items) == 1 else "the following points"
    paragraphs = [
        [f"RF exposure exhibit: {subject}"],
        [f"Thank you for the exhibit. We would be grateful if you could address {points}."],
        *(_numbered(item) for item in items),
        ["Please let us know if any of this is unclear. Thank you for your help."],
    ]
    return "\n\n".join("\n".join(map(visible, lines)) for lines in paragraphs) + "\n"


def before_sending(dossier: Dossier) -> list[str]:
    """What the reviewer should know about the draft."""
    items = [item for item in dossier.items if item.is_for_applicant]
    undecided = [item for item in items if not item.verdict]
    groups = {
        "Confirmed": [item for item in items if item.verdict],
        "Not yet confirmed": undecided,
        "Read by OCR, so compare with the page": [item for item in undecided if uses_ocr(item)],
        "Resting on an unconfirmed rule entry": [
            item for item in items if item.finding.rests_on_unconfirmed_rule
        ],
        "Dismissed and left out": [item for item in dossier.items if item.is_dismissed],
    }
    return [
        f"{name}: no. {', '.join(str(item.number) for item in group)}."
        for name, group in groups.items()
        if group
    ]


def uses_ocr(item: Item) -> bool:
    return any(figure and figure.is_ocr for figure in (item.finding.figure, *item.finding.inputs))


def pdf_comments(dossier: Dossier) -> list[Comment]:
    comments = []
    for item in dossier.items:
        finding = item.finding
        state = "dismissed" if item.is_dismissed else finding.severity
        lines = [finding.message, *_explanation(item)]
        if finding.rests_on_unconfirmed_rule:
            lines.append("This rests on an unconfirmed rule entry.")
        if item.verdict:
            lines.append(describe(item.verdict))
        marks = finding_marks(finding, item.row)
        comments.append(
            Comment(
                f"Finding {item.number} ({state}, {finding.code})",
                "\n".join(map(visible, lines)),
                marks if item.is_for_applicant else marks[:1],
            )
        )
    return comments


def _numbered(item: Item) -> list[str]:
    finding = item.finding
    label = item.row.label if item.row else ""
    place = f"Page {finding.page}" + (f", {label}" if label not in finding.message else "")
    rest = (*_explanation(item), _REQUESTS[finding.severity])
    return [f"{item.number}. {place}: {finding.message}", *(f"   {line}" for line in rest)]


def _explanation(item: Item) -> list[str]:
    finding = item.finding
    repeats = (f"{words.as_printed(figure)} (page {figure.page})" for figure in finding.inherited)
    supplied = (
        f"{role_name(figure.role)} {words.as_printed(figure)}"
        for figure in finding.inputs
        if figure.origin is Origin.REVIEWER
    )
    facts = {
        "Our calculation": finding.working,
        "Values that we entered": ", ".join(supplied),
        "Possible cause": finding.likely_cause,
        "Also affected": ", ".join(dict.fromkeys(repeats)),
        "Reference": finding.citation,
    }
    return [f"{name}: {words.as_sentence(text)}" for name, text in facts.items() if text]
