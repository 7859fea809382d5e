"""Small PDFs for the tests, and plain views of what was read from them."""

import io
from pathlib import Path

import reportlab
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.load import load_document
from rfaudit_ingest.pages.render import render_page

CORPUS = Path(__file__).parents[1] / "corpus"
VERA = Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"
SIZE = (500, 600)
LIMITS = ReadLimits()
ROWS = [["Mode", "Power (dBm)", "S (mW/cm2)"], ["BLE", "-4.5", "0.0011"], ["WLAN", "7", "0.0354"]]

pdfmetrics.registerFont(TTFont("Vera", VERA))


def pdf(*pages, size=SIZE, **options):
    """Each page is text, or a function that draws on a reportlab canvas."""
    output = io.BytesIO()
    canvas = Canvas(output, pagesize=size, **options)
    for page in pages:
        canvas.setFont("Helvetica", 10)
        if callable(page):
            page(canvas)
        else:
            write(canvas, page)
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def write(canvas, text, x=50, y=520):
    for index, line in enumerate(text.split("\n")):
        canvas.drawString(x, y - 16 * index, line)


def table(canvas, rows=ROWS, x=50, y=450, rule=None, outer=True):
    """Cells of 100 by 20 points, with the top left corner at x, y."""
    rule = rule or canvas.line
    right, bottom = x + 100 * len(rows[0]), y - 20 * len(rows)
    for row, texts in enumerate(rows):
        for column, text in enumerate(texts):
            canvas.drawString(x + 100 * column + 6, y - 20 * row - 14, text)
    for line_y in range(bottom, y + 1, 20):
        rule(x, line_y, right, line_y)
    for line_x in range(x, right + 1, 100)[slice(None) if outer else slice(1, -1)]:
        rule(line_x, bottom, line_x, y)


def picture_of(page, size=SIZE):
    return render_page(pdf(page, size=size), 1, 200 / 72, LIMITS)


def scan_of(page, degrees=0):
    image = picture_of(page).rotate(degrees, resample=3, fillcolor="white")
    return lambda canvas: canvas.drawImage(ImageReader(image), 0, 0, *SIZE)


def load(data):
    return load_document(data, "exhibit.pdf", LIMITS)


def only_page(draw, **options):
    (page,) = load(pdf(draw, **options)).pages
    return page


def texts(page):
    return [word.text for word in page.words]


def rows_of(grid):
    return [
        [" ".join(word.text for word in cell.words) for cell in grid.cells if cell.row == row]
        for row in range(grid.row_count)
    ]


def numbers(document):
    return [page.number for page in document.pages]
