"""Joins PDFs and attaches files, as people do."""

import io
import zipfile
from pathlib import Path

from pypdf import PdfWriter
from pypdf.generic import (
    DecodedStreamObject,
    DictionaryObject,
    NameObject,
    RectangleObject,
    TextStringObject,
)
from reportlab.pdfgen.canvas import Canvas

from rfaudit.pipeline import ReadOptions, audit_content
from rfaudit_ingest.limits import ReadLimits

SAMPLES = {
    path.stem: path.read_bytes() for path in (Path(__file__).parents[2] / "samples").glob("*.pdf")
}
FAULTY, CLEAN = SAMPLES["access-point-decimal-slip"], SAMPLES["gateway-mpe-sum"]


def letter():
    stream = io.BytesIO()
    canvas = Canvas(stream, invariant=True)
    canvas.drawString(72, 760, "Cover letter")
    canvas.drawString(72, 740, "FCC ID: 2ZZAB-LETTER")
    canvas.save()
    return stream.getvalue()


def joined(*files):
    writer = PdfWriter()
    for data in files:
        writer.append(io.BytesIO(data))
    return _written(writer)


def attached(holder, files, *, is_paperclip=False):
    """`files` are pairs of a name and a content."""
    writer = PdfWriter(clone_from=io.BytesIO(holder))
    for name, content in files:
        if is_paperclip:
            writer.add_annotation(-1, _paperclip(writer, name, content))
        else:
            writer.add_attachment(name, content)
    return _written(writer)


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "."), content)
    return stream.getvalue()


def audit(data, name="file.pdf", **limits):
    return audit_content(data, name, ReadOptions(ReadLimits(**limits)))


def _paperclip(writer, name, content):
    def entries(**values):
        return DictionaryObject({NameObject(f"/{key}"): value for key, value in values.items()})

    file = entries(F=TextStringObject(name))
    if content is not None:
        stream = DecodedStreamObject()
        stream.set_data(content)
        file[NameObject("/EF")] = entries(F=writer._add_object(stream))
    place = RectangleObject((20, 20, 40, 40))
    return entries(Subtype=NameObject("/FileAttachment"), Rect=place, FS=file)


def _written(writer):
    stream = io.BytesIO()
    writer.write(stream)
    return stream.getvalue()
