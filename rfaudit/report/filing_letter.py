"""One draft letter for a filing: the points on its exhibit, then those across documents."""

from __future__ import annotations

from rfaudit.filing.model import Filing, FilingFinding
from rfaudit.report import comments, words
from rfaudit.report.filing_view import FilingView, Point
from rfaudit.report.letter_template import DEFAULT_TEMPLATE
from rfaudit_warehouse.records import Severity


def draft(view: FilingView, template: str = DEFAULT_TEMPLATE) -> str | None:
    """Plain text to paste into a message. A reviewer's own reasons are never in it."""
    filing, exhibits = view.filing, view.exhibits()
    paragraphs: list[list[str]] = []
    severities: dict[str, Severity | None] = {}  # by each point's name; None for a question
    for dossier in exhibits:
        items = comments.for_applicant(dossier)
        paragraphs += [[f"On {dossier.name}:"]] * bool(items)
        paragraphs += (comments.numbered(dossier, item) for item in items)
        place = f" on {dossier.name}" * (len(exhibits) > 1)
        severities |= {
            item.name + place: None if item.question else item.finding.severity for item in items
        }
    points = [point for point in view.points if is_for_applicant(point.finding)]
    paragraphs += [["Across the documents of the filing:"]] * bool(points)
    paragraphs += (_numbered(filing, point) for point in points)
    severities |= {p.name: None if p.finding.is_question else p.finding.severity for p in points}
    if not severities:
        return None
    subject = f"FCC ID {filing.fcc_id}" if filing.fcc_id else filing.title
    return comments.letter("filing", subject, paragraphs, severities, template)


def before_sending(view: FilingView) -> list[str]:
    """What the reviewer should know about the draft."""
    sent = [point for point in view.points if is_for_applicant(point.finding)]
    undecided = [point for point in sent if not point.finding.verdict]
    groups = {
        "Confirmed": [point for point in sent if point.finding.verdict],
        "Not yet confirmed": [point for point in undecided if not point.finding.is_question],
        "Questions that the pages may answer, so look first": [
            point for point in undecided if point.finding.is_question
        ],
        "Dismissed and left out": [point for point in view.points if point.finding.is_dismissed],
    }
    remarks = [remark for each in view.exhibits() for remark in comments.before_sending(each)]
    return remarks + [
        f"{name}: {', '.join(point.name for point in group)}."
        for name, group in groups.items()
        if group
    ]


def is_for_applicant(finding: FilingFinding) -> bool:
    """A note goes only once it is confirmed."""
    is_note = finding.mismatch.severity is Severity.NOTE
    return not finding.is_dismissed and (not is_note or finding.verdict is not None)


def _numbered(filing: Filing, point: Point) -> list[str]:
    mismatch = point.finding.mismatch
    sides = filter(None, (mismatch.stated, mismatch.other, *mismatch.also))
    facts = {
        "Where": "; ".join(dict.fromkeys(map(filing.place_of, sides))),
        "Reference": None if point.finding.is_question else mismatch.citation,
    }
    rest = (f"   {name}: {words.as_sentence(text)}" for name, text in facts.items() if text)
    return [f"{point.name}. {point.finding.message}", *rest]
