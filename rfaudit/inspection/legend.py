"""The panel beside the page: what each mark means, and why each place is unread."""

from __future__ import annotations

import textwrap

from PIL import Image, ImageDraw

from rfaudit.inspection import pens
from rfaudit.inspection.model import Inspection
from rfaudit.inspection.pens import Pen
from rfaudit.output.accounting import ACCOUNT_NAMES
from rfaudit.output.safe_text import visible
from rfaudit_warehouse.records import Account, Box, Origin

WIDTH_PX = 520
MARGIN_PX = 24
TEXT_SIZE_PX = 19
LINE_HEIGHT_PX = 26
SAMPLE_WIDTH_PX = 56
SAMPLE_COLUMN_PX = 72
LINE_CHARACTERS = 44
KEY_CHARACTERS = 37
MAX_LINES = 8  # of one entry; the terminal has it in full
MAX_DETAILS = 12
GROUND = "#f1f1f1"

_KEY: tuple[tuple[Pen | Account | str, str], ...] = (
    (pens.RULED, "T1 ruled: a table with rules or markup"),
    (pens.UNRULED, "T1 unruled: a table whose rows and columns were inferred"),
    (
        pens.BY_ORIGIN[Origin.ROW],
        "A figure printed with its result. Boxes joined in a column share one role.",
    ),
    (pens.BY_ORIGIN[Origin.SCOPE], "(scope): taken from a header, a note or another table"),
    (pens.BY_ORIGIN[Origin.ASSUMED], "(assumed): only implied"),
    ("OCR", "Read from a picture"),
    ("OCR?", "Two readings of it differed"),
    (pens.UNREAD, "U1 unread: not understood, or could not be checked"),
    (pens.QUESTION, "Q1 question: does not follow from its inputs as read"),
    *((account, f"Number: {name}") for account, name in ACCOUNT_NAMES.items()),
)


def legend_of(inspection: Inspection) -> Image.Image:
    entries = [(None, remark) for remark in inspection.remarks]
    wrapped = [
        (sample, _wrap(text, LINE_CHARACTERS if sample is None else KEY_CHARACTERS))
        for sample, text in (*entries, *_KEY, *((None, text) for text in _details(inspection)))
    ]
    height = sum(len(lines) + 0.5 for _, lines in wrapped) * LINE_HEIGHT_PX + 2 * MARGIN_PX
    image = Image.new("RGB", (WIDTH_PX, round(height)), GROUND)
    canvas, face, y = ImageDraw.Draw(image), pens.font(TEXT_SIZE_PX), float(MARGIN_PX)
    for sample, lines in wrapped:
        box = Box(MARGIN_PX, y, MARGIN_PX + SAMPLE_WIDTH_PX, y + TEXT_SIZE_PX)
        if isinstance(sample, Pen):
            sample.frame(canvas, box)
        elif isinstance(sample, Account):
            canvas.rectangle(box, pens.WASHES[sample])
            if sample is Account.UNEXPLAINED:
                pens.UNEXPLAINED.frame(canvas, box)
        elif sample:
            canvas.text((MARGIN_PX, y), sample, "black", face)
        for line in lines:
            canvas.text((MARGIN_PX + (SAMPLE_COLUMN_PX if sample else 0), y), line, "black", face)
            y += LINE_HEIGHT_PX
        y += LINE_HEIGHT_PX / 2
    return image


def _details(inspection: Inspection) -> list[str]:
    """What cannot be drawn: why a place is unread, and the inputs that are printed nowhere."""
    texts = [
        f"{name}{'' if gap.box else ' (no box)'}: {gap.reason}"
        for name, gap in (inspection.questions | inspection.unread).items()
    ]
    unplaced = (seen for seen in inspection.figures if not seen.figure.box)
    texts += dict.fromkeys(f"Not printed: {seen.caption}, {seen.figure.text}" for seen in unplaced)
    more = len(texts) - MAX_DETAILS
    return [*texts[:MAX_DETAILS], f"The terminal lists {more} more."] if more > 0 else texts


def _wrap(text: str, width: int) -> list[str]:
    return textwrap.wrap(visible(text), width, max_lines=MAX_LINES, placeholder=" ...")
