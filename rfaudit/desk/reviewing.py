"""The pages on which a submission is reviewed: its documents, their whole pages, and trials."""

from __future__ import annotations

from flask import Blueprint, abort, redirect, request, url_for
from werkzeug import Response

from rfaudit.desk.drops import problems_of
from rfaudit.desk.rendering import render
from rfaudit.desk.submission import load_submission
from rfaudit.desk.trials import trial_of
from rfaudit.desk.whole_page import whole_page
from rfaudit.desk.workspace import workspace
from rfaudit.errors import RfauditError
from rfaudit.output.sentences import skipped
from rfaudit.report.dossier import Dossier
from rfaudit.report.exhibit_view import ExhibitView
from rfaudit.report.shell import shell_for

DOCUMENT = "/review/<key>/<sha256>/<int:part>"

pages = Blueprint("reviewing", __name__)


@pages.get("/review/<key>")
def overview(key: str) -> str | Response:
    submission = load_submission(key)
    drop = request.args.get("drop")
    if (view := submission.view) is None:
        return redirect(submission.url(".document", submission.dossiers[0], drop=drop))
    view.originals = {
        index: workspace().originals.evidence(dossier) for index, dossier in view.pictured().items()
    }
    return render(
        "overview.html", submission=submission, view=view, drop_problems=problems_of(drop)
    )


@pages.get(DOCUMENT)
def document(key: str, sha256: str, part: int) -> str:
    submission = load_submission(key)
    dossier = submission.dossier(sha256, part)
    view, identity = _view(dossier), dossier.exhibit.identity
    with workspace().warehouse() as warehouse:
        run = next((run for run in warehouse.runs() if run.run_id == dossier.stored.run_id), None)
    return render(
        "document.html",
        submission=submission,
        dossier=dossier,
        view=view,
        original=workspace().originals.evidence(dossier),
        run=run,
        triable={
            row.number for row in view.rows if trial_of(row.evaluation, row.computed, identity)
        },
        drop_problems=problems_of(request.args.get("drop")),
    )


@pages.get(f"{DOCUMENT}/page")
def page(key: str, sha256: str, part: int) -> str:
    """`item` is the finding, question or open place whose marks stand out."""
    submission = load_submission(key)
    dossier = submission.dossier(sha256, part)
    number, item = (
        request.args.get("number", _first_page(dossier), type=int),
        request.args.get("item"),
    )
    if number not in _pages(dossier):
        abort(404)
    task = next((each for each in submission.tasks_in(dossier) if each.item_id == item), None)
    marks = task.marks if task else []
    homes = (
        group.url for group in submission.groups if any(t.item_id == item for t in group.tasks)
    )
    is_listed = any(each.stem == dossier.stem for each in submission.exhibits)
    own = (
        submission.url(".document", dossier) if task or is_listed else url_for(".overview", key=key)
    )
    back = next(homes, own)
    unread = (each.gap for each in dossier.open_places if each.gap.page == number)
    return render(
        "page.html",
        submission=submission,
        dossier=dossier,
        number=number,
        numbers=_pages(dossier),
        page=whole_page(workspace().originals, dossier, _view(dossier), number, marks),
        ledger=[entry for entry in dossier.exhibit.ledger if entry.page == number],
        remarks=[
            *skipped(skip for skip in dossier.exhibit.skipped if skip.page == number),
            *dict.fromkeys(f"Not read: {gap.reason}" for gap in unread if not gap.box),
        ],
        task=task,
        back=f"{back}#{task.html_id}" if task else back,
    )


@pages.get(f"{DOCUMENT}/try/<int:row>")
def trial(key: str, sha256: str, part: int, row: int) -> str:
    dossier = load_submission(key).dossier(sha256, part)
    shown = next((each for each in dossier.rows if each.number == row), None) or abort(404)
    trial = trial_of(shown.evaluation, shown.computed, dossier.exhibit.identity) or abort(404)
    try:
        outcome, problem = (
            trial.outcome({role: request.args.get(role, "") for role in trial.start}),
            "",
        )
    except RfauditError as error:
        outcome, problem = None, str(error)
    return render("trial.html", row=shown, trial=trial, outcome=outcome, problem=problem)


def _view(dossier: Dossier) -> ExhibitView:
    return ExhibitView(dossier, shell_for(workspace().db))


def _first_page(dossier: Dossier) -> int:
    return min((row.page for row in dossier.exhibit.evaluations), default=_pages(dossier).start)


def _pages(dossier: Dossier) -> range:
    part = dossier.part
    first, count = (part.first_page, part.page_count) if part else (1, dossier.exhibit.page_count)
    return range(first, first + count)
