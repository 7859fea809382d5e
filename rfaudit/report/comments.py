"""Draft comments to the applicant, and the comments in the annotated PDF."""

from __future__ import annotations

from collections.abc import Mapping
from string import Template

from rfaudit.output.safe_text import visible
from rfaudit.report import words
from rfaudit.report.dossier import Dossier, Item
from rfaudit.report.letter_template import DEFAULT_TEMPLATE
from rfaudit.report.marks import Comment, finding_marks
from rfaudit.review.wording import describe, role_name
from rfaudit_warehouse.records import Origin, Severity

LABEL_START_LENGTH = 40  # a message shortens a long label


def draft(dossier: Dossier, template: str = DEFAULT_TEMPLATE) -> str | None:
    """Plain text to paste into a message. A reviewer's own reasons are never in it."""
    items = for_applicant(dossier)
    if not items:
        return None
    identity = dossier.exhibit.identity
    names = (
        dossier.stored.fcc_id and f"FCC ID {dossier.stored.fcc_id}",
        identity.ic_number and f"IC {identity.ic_number}",
        identity.report_number and f"report {identity.report_number}",
    )
    subject = ", ".join(filter(None, names)) or dossier.name
    severities = {item.name: None if item.question else item.finding.severity for item in items}
    return letter(
        "exhibit", subject, [numbered(dossier, item) for item in items], severities, template
    )


def for_applicant(dossier: Dossier) -> list[Item]:
    return [item for item in (*dossier.items, *dossier.questions) if item.is_for_applicant]


def letter(
    thing: str,
    subject: str,
    body: list[list[str]],
    severities: Mapping[str, Severity | None],
    template: str = DEFAULT_TEMPLATE,
) -> str:
    """On an exhibit or a filing. `severities` has each point by name, with None for a question."""
    noun = "point" if any(severities.values()) else "question"
    return Template(template).safe_substitute(
        thing=thing,
        subject=visible(subject),
        following=f"the following {noun}{'s' * (len(severities) > 1)}",
        points="\n\n".join("\n".join(map(visible, lines)) for lines in body),
        request=visible(_request(thing, severities)),
    )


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
    remarks = [
        f"{name}: no. {words.number_ranges([item.number for item in group])}."
        for name, group in groups.items()
        if group
    ]
    if asked := ", ".join(item.name for item in dossier.open_questions):
        remarks.append(f"Questions that the page itself may answer, so look first: {asked}.")
    return remarks


def uses_ocr(item: Item) -> bool:
    return any(figure and figure.is_ocr for figure in (item.finding.figure, *item.finding.inputs))


def pdf_comments(dossier: Dossier) -> list[Comment]:
    comments = []
    for item in (*dossier.items, *dossier.open_questions):
        finding = item.finding
        state = "dismissed" if item.is_dismissed else finding.severity
        title = f"Finding {item.name} ({state}, {finding.code})"
        lines = [item.question or finding.message, *_explanation(dossier, item)]
        if finding.rests_on_unconfirmed_rule:
            lines.append("This rests on an unconfirmed rule entry.")
        if item.verdict:
            lines.append(describe(item.verdict))
        marks = finding_marks(finding, item.row)
        comments.append(
            Comment(
                f"Question {item.name}" if item.question else title,
                "\n".join(map(visible, lines)),
                marks if item.is_for_applicant else marks[:1],
            )
        )
    return comments


def affected(dossier: Dossier, item: Item) -> str:
    """The figures that are wrong only because of the finding's, each so that it can be found."""
    places: dict[str, dict[str, None]] = {}
    for figure in item.finding.inherited:
        row = dossier.other_row_of(figure, item)
        page = f"page {figure.page}" if figure.page != item.finding.page else ""
        label = (row.label or "another row") if row else ""
        place = " on ".join(filter(None, (label, page)))
        places.setdefault(f"{role_name(figure.role)} {words.as_printed(figure)}", {})[place] = None
    listed = {name: ", ".join(filter(None, where)) for name, where in places.items()}
    return "; ".join(f"{name} ({where})" if where else name for name, where in listed.items())


def numbered(dossier: Dossier, item: Item) -> list[str]:
    finding = item.finding
    label = item.row.label if item.row else ""
    message = _asked(item.question) if item.question else finding.message
    is_named = label[:LABEL_START_LENGTH] in message
    place = f"Page {finding.page}" if is_named else f"Page {finding.page}, {label}"
    rest = (f"   {line}" for line in _explanation(dossier, item))
    return [f"{item.name}. {place}: {message}", *rest]


def _asked(question: str) -> str:
    if "?" in question:
        return question
    return f"{words.as_sentence(question)} Could you tell us how the figure was derived?"


def _request(thing: str, severities: Mapping[str, Severity | None]) -> str:
    if all(severity in (None, Severity.NOTE) for severity in severities.values()):
        return "Please confirm or clarify."
    request = f"Please revise the {thing}, or explain how its figures were derived."
    critical = [name for name, severity in severities.items() if severity is Severity.CRITICAL]
    if not critical:
        return request
    points = "point {} affects" if len(critical) == 1 else "points {} affect"
    numbers = words.number_ranges([int(name) for name in critical if name.isdigit()])
    others = (name for name in critical if not name.isdigit())
    subject = points.format(", ".join(filter(None, (numbers, *others))))
    return f"{request} As {subject} the conclusion, please also show how the device complies."


def _explanation(dossier: Dossier, item: Item) -> list[str]:
    finding = item.finding
    entered = ", ".join(
        f"{role_name(figure.role)} {words.as_printed(figure)}"
        for figure in finding.inputs
        if figure.origin is Origin.REVIEWER
    )
    is_over = finding.changes_outcome and (item.computed.ratio or 0) > 1
    facts = {
        "Basis": finding.working,
        "Values that we entered": entered,
        "Recomputed result": words.against_limit(item.computed) if is_over else None,
        "Possible cause": finding.likely_cause,
        "Also affected": affected(dossier, item),
        "Reference": finding.citation,
    }
    if item.question:  # which claims no cause and no consequence
        facts = {"Our working": finding.working, "Values that we entered": entered}
    return [f"{name}: {words.as_sentence(text)}" for name, text in facts.items() if text]
