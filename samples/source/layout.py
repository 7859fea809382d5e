"""Page furniture for the samples, in base-14 fonts."""

import io
from collections.abc import Sequence

from reportlab.lib import colors
from reportlab.lib.enums import TA_CENTER
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable, Paragraph, SimpleDocTemplate, Table

from samples.source.sample import Device

MARGIN_PT = 56
TEXT_WIDTH_PT = A4[0] - 2 * MARGIN_PT - 12
MW_CM2 = "mW/cm<super>2</super>"
W_M2 = "W/m<super>2</super>"
DISCLAIMER = "The companies, product and identifiers in this exhibit are invented."


class House:
    """One lab's typeface and accent colour."""

    def __init__(self, font: str, accent: str, *, is_ruled: bool = True) -> None:
        self.font = font
        self.accent = colors.HexColor(accent)
        self.is_ruled = is_ruled
        self._body = ParagraphStyle("body", fontName=font, fontSize=10.5, leading=15, spaceAfter=7)
        self._cell = ParagraphStyle(
            "cell", fontName=font, fontSize=9, leading=12, alignment=TA_CENTER
        )

    def text(self, markup: str, **style: object) -> Paragraph:
        return Paragraph(markup, ParagraphStyle("text", self._body, **style))

    def title(self, words: str) -> Paragraph:
        return self.text(
            f"<b>{words}</b>", fontSize=18, leading=24, spaceAfter=14, alignment=TA_CENTER
        )

    def heading(self, words: str) -> Paragraph:
        return self.text(f"<b>{words}</b>", fontSize=12, spaceBefore=10, textColor=self.accent)

    def formula(self, markup: str) -> Paragraph:
        return self.text(markup, leftIndent=36)

    def pairs(self, *rows: Sequence[str], widths_pt: Sequence[float] = (130, 320)) -> Table:
        """Labels and values, without rules."""
        cells = [[self.text(cell) for cell in row] for row in rows]
        tight = [("TOPPADDING", (0, 0), (-1, -1), 1), ("BOTTOMPADDING", (0, 0), (-1, -1), 1)]
        return Table(cells, widths_pt, style=tight, hAlign="LEFT", spaceAfter=8)

    def identity(self, device: Device, *more: Sequence[str]) -> Table:
        return self.pairs(
            ("Applicant:", device.applicant),
            ("Product:", device.product),
            ("Model:", device.model),
            ("FCC ID:", device.fcc_id),
            *more,
            ("Date of issue:", device.date),
        )

    def table(
        self,
        header: Sequence[Sequence[str]],
        body: Sequence[Sequence[object]],
        spans: Sequence[tuple[tuple[int, int], tuple[int, int]]] = (),
        first_column_pt: float = 84,
        width_pt: float = TEXT_WIDTH_PT,
    ) -> Table:
        """A span runs from one (column, row) to another."""
        cells = [[Paragraph(f"<b>{cell}</b>", self._cell) for cell in row] for row in header]
        cells += [[Paragraph(str(cell), self._cell) for cell in row] for row in body]
        others = len(header[0]) - 1
        widths_pt = [first_column_pt, *[(width_pt - first_column_pt) / others] * others]
        style = [
            ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
            ("LEFTPADDING", (0, 0), (-1, -1), 2),
            ("RIGHTPADDING", (0, 0), (-1, -1), 2),
            *(("SPAN", *span) for span in spans),
            *self._rules(len(header) - 1),
        ]
        return Table(cells, widths_pt, style=style, spaceAfter=10)

    def pdf(self, device: Device, *story: Flowable) -> bytes:
        def decorate(canvas: Canvas, document: SimpleDocTemplate) -> None:
            left, right, top = MARGIN_PT, A4[0] - MARGIN_PT, A4[1] - 44
            canvas.setFont(self.font, 9)
            canvas.drawString(left, top, device.lab)
            canvas.drawRightString(right, top, f"Report No.: {device.report_number}")
            canvas.drawString(left, 36, DISCLAIMER)
            canvas.drawRightString(right, 36, f"Page {document.page}")
            canvas.setStrokeColor(self.accent)
            canvas.line(left, top - 6, right, top - 6)

        buffer = io.BytesIO()
        SimpleDocTemplate(
            buffer,
            pagesize=A4,
            leftMargin=MARGIN_PT,
            rightMargin=MARGIN_PT,
            title=f"RF exposure exhibit, {device.product}",
            author=device.lab,
            invariant=True,
        ).build(list(story), onFirstPage=decorate, onLaterPages=decorate)
        return buffer.getvalue()

    def _rules(self, last_header_row: int) -> list[tuple[object, ...]]:
        if self.is_ruled:
            return [
                ("BACKGROUND", (0, 0), (-1, last_header_row), colors.Whiter(self.accent, 0.15)),
                ("GRID", (0, 0), (-1, -1), 0.5, colors.black),
            ]
        return [
            ("LINEABOVE", (0, 0), (-1, 0), 1, colors.black),
            ("LINEBELOW", (0, last_header_row), (-1, last_header_row), 0.5, colors.black),
            ("LINEBELOW", (0, -1), (-1, -1), 1, colors.black),
        ]


class Sideways(Flowable):
    """Fills a portrait page with content turned a quarter to the left, as for a wide table."""

    LENGTH_PT = 660

    def __init__(self, *content: Flowable) -> None:
        super().__init__()
        self._content = content
        self.width, self.height = TEXT_WIDTH_PT, self.LENGTH_PT

    def draw(self) -> None:
        self.canv.rotate(90)
        y_pt = -40.0
        for flowable in self._content:
            y_pt -= flowable.wrapOn(self.canv, self.LENGTH_PT, self.width)[1] + 10
            flowable.drawOn(self.canv, 0, y_pt)
