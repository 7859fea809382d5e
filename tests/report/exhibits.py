"""A small exhibit with one wrong result, as a file and as the records that a reader would give."""

import hashlib
import io
import shlex
from dataclasses import replace
from decimal import Decimal

from pypdf import PdfReader, PdfWriter
from pypdf.generic import RectangleObject
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Table
from typer.testing import CliRunner

from rfaudit.cli import app
from rfaudit.review.apply import apply_decisions
from rfaudit_checks.assess import assess
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.load import load_document
from rfaudit_warehouse.provenance import SeenFile, Versions
from rfaudit_warehouse.records import (
    Account,
    Audit,
    Box,
    Evaluation,
    Exhibit,
    Figure,
    Gap,
    Identity,
    LedgerEntry,
    Method,
    Place,
    Role,
    Severity,
    Skip,
)
from rfaudit_warehouse.store import Warehouse

TITLE = "RF exposure evaluation: maximum permissible exposure (MPE) under 47 CFR 1.1310"
HEADER = ("Mode", "MHz", "Power (dBm)", "Gain (dBi)", "R (cm)", "S (mW/cm2)", "Limit (mW/cm2)")
COLUMNS = (
    (Role.FREQUENCY, "MHz"),
    (Role.POWER, "dBm"),
    (Role.GAIN, "dBi"),
    (Role.DISTANCE, "cm"),
    (Role.RESULT, "mW/cm2"),
    (Role.LIMIT, "mW/cm2"),
)
WRONG = "0.0997"  # 14 dBm and 3 dBi at 20 cm give 0.00997
ROWS = (
    ("802.11b", "2412", "14.00", "3.00", "20", WRONG, "1.0"),
    ("802.11a", "5180", "8.00", "2.00", "20.0", "0.0020", "1.00"),
)
QUESTION = "The density of 0.0997 is 10 times the 0.00997 that follows. Does <b>K</b> apply?"
CLEAN_ROWS = tuple(tuple(text.replace(WRONG, "0.00997") for text in row) for row in ROWS)


def pdf_bytes(
    rows=ROWS,
    *,
    drawn_at=0,
    rotate=0,
    crop_box=None,
    is_restricted=False,
    rules="GRID",
    letterhead="",
):
    """`drawn_at` turns the content anticlockwise, and `rotate` has a viewer turn it clockwise."""
    stream = io.BytesIO()
    canvas = Canvas(stream, pagesize=(612, 792), invariant=True)
    canvas.drawString(72, 760, letterhead)
    canvas.translate(306, 396)
    canvas.rotate(drawn_at)
    canvas.drawString(-230, 130, TITLE)
    table = Table([HEADER, *rows], style=[(rules, (0, 0), (-1, -1), 0.5, "black")])
    table.drawOn(canvas, -230, 110 - table.wrapOn(canvas, 0, 0)[1])
    canvas.save()
    writer = PdfWriter(clone_from=PdfReader(stream))
    writer.pages[0].rotate(rotate)
    if crop_box:
        writer.pages[0].cropbox = RectangleObject(crop_box)
    if is_restricted:
        writer.encrypt("", "owner", permissions_flag=0, algorithm="AES-128")
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def text_bytes(rows=ROWS):
    return "\n".join([TITLE, "", *("\t".join(row) for row in (HEADER, *rows))]).encode()


def boxes_of(data, name="exhibit.pdf"):
    return {
        word.text: page.to_displayed(Box(*word[1:5]))
        for page in load_document(data, name, ReadLimits()).pages
        for word in page.words
    }


def exhibit_of(data=None, name="exhibit.pdf", rows=ROWS, fcc_id="2ZZAB-X1"):
    boxes = boxes_of(data or pdf_bytes(rows), name)

    def figure(text, role, unit):
        step = 10.0 ** Decimal(text).as_tuple().exponent
        return Figure(role, float(text), unit, text, step, 1, boxes[text])

    evaluations = tuple(
        Evaluation(
            Method.FCC_MPE,
            1,
            label,
            tuple(figure(text, *column) for text, column in zip(texts, COLUMNS, strict=True)),
        )
        for label, *texts in rows
    )
    return Exhibit(Identity(fcc_id), 1, evaluations, rules_out_simultaneous=True)


def questioned(fcc_id="2ZZAB-X1"):
    """The clean exhibit with a ledger, a question on its first result and an unread place."""
    exhibit = exhibit_of(rows=CLEAN_ROWS, fcc_id=fcc_id)
    [suspected] = errors_of(assess(exhibit_of()))
    box = suspected.figure.box
    gaps = (Gap(1, QUESTION, WRONG, box, suspected), Gap(1, "a picture was not read"))
    ledger = [
        LedgerEntry(1, figure.box, figure.text, figure.role, Place.RESULT_TABLE, Account.USED)
        for row in exhibit.evaluations
        for figure in row.figures
    ]
    ledger.append(LedgerEntry(1, boxes_of(pdf_bytes())["1.1310"], "1.1310", "CFR", Place.TEXT))
    return replace(exhibit, gaps=gaps, ledger=tuple(ledger), skipped=(Skip(1, "a photo"),))


def audit_of(exhibit, data=b""):
    return Audit(hashlib.sha256(data).hexdigest(), exhibit, assess(exhibit))


def with_figures(exhibit, change):
    """`change` gives each figure's replacement, or None to leave it out."""
    rows = (
        replace(row, figures=tuple(filter(None, map(change, row.figures))))
        for row in exhibit.evaluations
    )
    return replace(exhibit, evaluations=tuple(rows))


def errors_of(assessment):
    return [finding for finding in assessment.findings if finding.severity is not Severity.NOTE]


def store(db, audit, path, member=""):
    """As an audit run stores a file: under the decisions that were made on it before."""
    with Warehouse(db, create=True) as warehouse:
        log = warehouse.decisions([audit.sha256]).get(audit.sha256, [])
        run = warehouse.start_run("audit", "0.1.0", Versions(1, 1))
        seen = SeenFile(audit.sha256, str(path), member)
        warehouse.store(run, [apply_decisions(audit, log).audit], [seen])
    return audit


def add_file(db, path, rows=ROWS, fcc_id="2ZZAB-X1", **layout):
    data = pdf_bytes(rows, **layout) if path.suffix == ".pdf" else text_bytes(rows)
    path.write_bytes(data)
    return store(db, audit_of(exhibit_of(data, path.name, rows, fcc_id), data), path)


def stored(db, audit):
    with Warehouse(db) as warehouse:
        return warehouse.get(audit.sha256)


def run(*arguments, answers=None):
    """What the command printed. Errors are raised, where `cli.main` would print them."""
    result = CliRunner().invoke(app, list(map(str, arguments)), answers, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


def paste(command, answers):
    return run(*shlex.split(command)[1:], answers=answers)
