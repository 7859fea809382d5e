"""What leaves the desk: the letter, and the downloads."""

from __future__ import annotations

import io
import shutil
import tempfile
from pathlib import Path, PurePosixPath

from flask import Blueprint, Response, request, send_file

from rfaudit.desk.letters import Letters, write_whole
from rfaudit.desk.rendering import render, say
from rfaudit.desk.reviewing import DOCUMENT
from rfaudit.desk.submission import load_submission
from rfaudit.desk.workspace import workspace
from rfaudit.output.safe_text import visible
from rfaudit.output.windows_paths import portable_stem
from rfaudit.report import evidence
from rfaudit.report.build import write_report
from rfaudit.report.filters import Filters
from rfaudit.report.letter_template import DEFAULT_TEMPLATE, FIELDS, checked
from rfaudit.report.workbook import Workbook

NO_RUN = -1

pages = Blueprint("sending", __name__)


@pages.get("/review/<key>/letter")
def letter(key: str) -> str:
    submission = load_submission(key)
    draft = submission.draft(workspace().letter_template())
    return render(
        "letter.html",
        submission=submission,
        letter=Letters(workspace().folder, key).letter(draft),
        remarks=submission.before_sending(),
        annotatable=[
            dossier
            for dossier in submission.dossiers
            if submission.pdf_comments(dossier)
            and not (dossier.attachment or dossier.file_name).lower().endswith((".txt", ".md"))
        ],
    )


@pages.post("/review/<key>/letter")
def save_letter(key: str) -> Response:
    """Needs no warehouse, so that an edit is kept while an audit runs."""
    letters = Letters(workspace().folder, key)
    if "text" not in request.form:
        letters.discard()
        return say("This is the draft again.")
    letters.save(request.form["draft"], request.form["text"])
    return say("Saved.")


@pages.get("/review/<key>/template")
def template(key: str) -> str:
    text = workspace().template_text()
    return render("template.html", submission=load_submission(key), text=text, fields=FIELDS)


@pages.post("/review/<key>/template")
def save_template(key: str) -> Response:
    """It is for every letter; `key` only leads back."""
    write_whole(workspace().template_path, checked(request.form.get("text", DEFAULT_TEMPLATE)))
    return say("Saved.")


@pages.get(f"{DOCUMENT}/original")
def original(key: str, sha256: str, part: int) -> Response:
    content = workspace().originals.content(load_submission(key).dossier(sha256, part))
    suffix = ".txt" if content.is_text else ".pdf"
    return _download(content.data, PurePosixPath(content.name).stem, suffix)


@pages.get(f"{DOCUMENT}/annotated")
def annotated(key: str, sha256: str, part: int) -> Response:
    submission, originals = load_submission(key), workspace().originals
    dossier = submission.dossier(sha256, part)
    content = originals.content(dossier)
    pdf = originals.call(evidence.annotated_pdf, content.data, submission.pdf_comments(dossier))
    return _download(pdf, PurePosixPath(content.name).stem, "-annotated.pdf")


@pages.get("/review/<key>/workbook")
def workbook(key: str) -> Response:
    submission = load_submission(key)
    with tempfile.TemporaryDirectory() as temporary:
        path = Path(temporary) / "audit.xlsx"
        with Workbook(path) as book:
            for dossier in submission.dossiers:
                book.add(dossier)
            if submission.view:
                book.add_filing(submission.view.filing)
        return _download(path.read_bytes(), submission.title, ".xlsx")


@pages.get("/review/<key>/report")
def report(key: str) -> Response:
    """Without other filings that share a document with it, or a run's passed-over files."""
    shared, submission = workspace(), load_submission(key)
    fcc_id = submission.view and submission.view.filing.fcc_id
    with tempfile.TemporaryDirectory() as temporary:
        out = Path(temporary) / "report"
        with shared.turn():
            write_report(
                shared.db,
                out,
                sha256s={dossier.sha256 for dossier in submission.dossiers},
                filters=Filters([fcc_id] if fcc_id else []),
                limits=shared.settings.limits,
                run_id=NO_RUN,
                letter_template=shared.letter_template(),
            )
        zipped = Path(shutil.make_archive(str(out), "zip", out))
        return _download(zipped.read_bytes(), submission.title, "-report.zip")


def _download(data: bytes, stem: str, suffix: str) -> Response:
    """Never shown in the browser, where a stranger's file would run with the desk's rights."""
    name = portable_stem(visible(stem)) + suffix
    return send_file(io.BytesIO(data), "application/octet-stream", True, name)
