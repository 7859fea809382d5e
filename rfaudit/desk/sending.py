"""What leaves the desk: the letter, and the downloads."""

from __future__ import annotations

import contextlib
import io
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from flask import Blueprint, Response, request, send_file

from rfaudit.desk.letters import Letters
from rfaudit.desk.rendering import render, say
from rfaudit.desk.reviewing import DOCUMENT
from rfaudit.desk.submission import Submission, load_submission
from rfaudit.desk.workspace import workspace
from rfaudit.output.safe_text import visible
from rfaudit.output.windows_paths import portable_stem
from rfaudit.report import comments, evidence, folder
from rfaudit.report.build import write_report

pages = Blueprint("sending", __name__)


@pages.get("/review/<key>/letter")
def letter(key: str) -> str:
    submission = load_submission(key)
    draft = "\n".join(filter(None, map(comments.draft, submission.dossiers)))
    return render(
        "letter.html",
        submission=submission,
        letter=Letters(workspace().folder, key).letter(draft),
        remarks=[
            each for dossier in submission.dossiers for each in comments.before_sending(dossier)
        ],
        annotatable=[
            dossier
            for dossier in submission.dossiers
            if (dossier.items or dossier.open_questions)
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


@pages.get(f"{DOCUMENT}/original")
def original(key: str, sha256: str, part: int) -> Response:
    content = workspace().originals.content(load_submission(key).dossier(sha256, part))
    suffix = ".txt" if content.is_text else ".pdf"
    return _download(content.data, PurePosixPath(content.name).stem, suffix)


@pages.get(f"{DOCUMENT}/annotated")
def annotated(key: str, sha256: str, part: int) -> Response:
    dossier, originals = load_submission(key).dossier(sha256, part), workspace().originals
    content = originals.content(dossier)
    pdf = originals.call(evidence.annotated_pdf, content.data, comments.pdf_comments(dossier))
    return _download(pdf, PurePosixPath(content.name).stem, "-annotated.pdf")


@pages.get("/review/<key>/workbook")
def workbook(key: str) -> Response:
    submission = load_submission(key)
    with _report_of(submission) as out:
        return _download((out / folder.WORKBOOK).read_bytes(), submission.title, ".xlsx")


@pages.get("/review/<key>/report")
def report(key: str) -> Response:
    submission = load_submission(key)
    with _report_of(submission) as out:
        zipped = Path(shutil.make_archive(str(out), "zip", out))
        return _download(zipped.read_bytes(), submission.title, "-report.zip")


@contextlib.contextmanager
def _report_of(submission: Submission) -> Iterator[Path]:
    shared, sha256s = workspace(), {dossier.sha256 for dossier in submission.dossiers}
    with tempfile.TemporaryDirectory() as temporary:
        out = Path(temporary) / "report"
        with shared.turn():
            # Of no run, so that it names no file that another applicant sent.
            write_report(shared.db, out, sha256s=sha256s, limits=shared.settings.limits, run_id=-1)
        yield out


def _download(data: bytes, stem: str, suffix: str) -> Response:
    """Never shown in the browser, where a stranger's file would run with the desk's rights."""
    name = portable_stem(visible(stem)) + suffix
    return send_file(io.BytesIO(data), "application/octet-stream", True, name)
