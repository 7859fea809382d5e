import io

import pytest
from PIL import ImageOps
from pypdf import PdfWriter
from pypdf.generic import RectangleObject

from rfaudit.pipeline import ReadOptions, audit_content
from rfaudit_ingest.pages.frames import box_of
from rfaudit_ingest.pages.glyphs import font_table, normalise
from rfaudit_ingest.pages.render import render_page
from tests.pages.pdfs import LIMITS, load, only_page, pdf, texts, write


def line(*runs):
    """Runs of text, size, rise and optionally font."""

    def draw(canvas):
        text = canvas.beginText(50, 500)
        for string, size, rise, *font in runs:
            text.setFont(font[0] if font else "Helvetica", size)
            text.setRise(rise)
            text.textOut(string)
        canvas.drawText(text)

    return draw


@pytest.mark.parametrize(
    ("runs", "expected"),
    [
        ([("(mW/cm", 10, 0), ("2", 6, 4), (")", 10, 0)], ["(mW/cm^2)"]),
        ([("7.8 x 10", 10, 0), ("-7", 6, 4), (" mW", 10, 0)], ["7.8", "x", "10^-7", "mW"]),
        ([("20", 10, 0), ("2", 10, 4)], ["20^2"]),
        ([("10", 10, 0), ("(P / 10)", 7, 4)], ["10^(P/10)"]),
        ([("10", 10, 0), ("2", 6, 4), ("5", 10, 0)], ["10^2", "5"]),
        ([("P", 10, 0), ("th", 8, -5), (" = 3", 10, 0)], ["Pth", "=", "3"]),
        ([("20 ", 12, 0), ("cm", 10, 1.5)], ["20", "cm"]),
        ([("4", 10, 0), ("π", 10, 0, "Symbol"), ("R²", 10, 0)], ["4πR^2"]),
        ([("√≤≥λ×±−", 10, 0, "Symbol")], ["√≤≥λ×±-"]),
        ([("R E P O R T", 10, 0)], ["REPORT"]),
        ([("P x G x D", 10, 0)], ["P", "x", "G", "x", "D"]),
        ([("1 2 3 4", 10, 0)], ["1", "2", "3", "4"]),
    ],
)
def test_runs_become_words(runs, expected):
    page = only_page(line(*runs))
    assert texts(page) == expected


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        ("20²", "20^2"),
        ("10⁻⁷", "10^-7"),
        ("f⁰.⁶⁸", "f^0.68"),
        ("2480㎒ 3㎽/㎠", "2480MHz 3mW/cm^2"),
        ("５．２ｄＢｍ", "5.2dBm"),
        ("0.79①", "0.79(1)"),
        ("AB\xad12", "AB-12"),
        ("4\uf070 \uf0d6f \uf0a3 \uf06dW \uf0b1", "4π √f ≤ μW ±"),
        ("𝑃𝑃𝑡𝑡ℎ", "Pth"),
        ("\x13\x14", "\ufffd\ufffd"),
    ],
)
def test_characters_are_normalised(stored, shown):
    assert normalise(stored) == shown


@pytest.mark.parametrize(
    ("font", "stored", "shown"),
    [
        (b"ABCDEF+Wingdings-Regular", "\uf0fe\uf06f\uf0a8", "☑☐☐"),
        (b"Wingdings2", "R\uf0a3", "☑☐"),
        (b"SymbolMT", "4p", "4π"),
    ],
)
def test_symbol_fonts_are_decoded_by_name(font, stored, shown):
    assert stored.translate(font_table(font)) == shown


def test_a_unicode_font_with_symbol_in_its_name_is_left_alone():
    assert font_table(b"SegoeUISymbol") is None


def test_a_superscript_drawn_last_joins_its_base():
    def draw(canvas):
        write(canvas, "cm\nnext line")
        canvas.setFontSize(6)
        canvas.drawString(63.4, 524, "2")

    assert texts(only_page(draw)) == ["cm^2", "next", "line"]


@pytest.mark.parametrize("shift", [0.2, 0.9])
def test_doubled_bold_is_read_once(shift):
    def draw(canvas):
        write(canvas, "1000 mW")
        write(canvas, "1000 mW", x=50 + shift)

    assert texts(only_page(draw)) == ["1000", "mW"]


def test_letter_spaced_text_is_joined():
    page = only_page(lambda canvas: canvas.drawString(50, 500, "Power 12.5", charSpace=2.5))
    assert texts(page) == ["Power", "12.5"]


def test_watermarks_are_dropped():
    def draw(canvas):
        write(canvas, "0.25 mW")
        canvas.setFontSize(90)
        canvas.drawString(40, 480, "COPY")
        canvas.setFontSize(20)
        canvas.rotate(40)
        canvas.drawString(300, 200, "Draft 2")

    assert texts(only_page(draw)) == ["0.25", "mW"]


@pytest.mark.parametrize("stretches", [[(1e30, 1e30)] * 2, [(1, 1e30)] * 2, [(3e38, 1)]])
def test_text_whose_scale_overflows_is_a_gap_and_the_rest_is_read(stretches):
    def draw(canvas):
        write(canvas, "10 dBm")
        for across, up in stretches:
            canvas.addLiteral(f"{across:f} 0 0 {up:f} 0 0 cm")
        canvas.drawString(5, 5, "nowhere")

    assert texts(only_page(draw)) == ["10", "dBm"]
    assessment = audit_content(pdf(draw), "exhibit.pdf", ReadOptions()).assessment
    assert assessment.status == "incomplete"
    assert [gap.page for gap in assessment.gaps if "overflows" in gap.reason] == [1]


def test_filled_form_fields_are_read():
    def draw(canvas):
        write(canvas, "Distance")
        canvas.acroForm.textfield(value="25 cm", x=120, y=514, height=18, fontSize=10)

    assert sorted(texts(only_page(draw))) == ["25", "Distance", "cm"]


def test_sideways_text_is_a_second_page():
    def draw(canvas):
        write(canvas, "Header")
        canvas.rotate(90)
        write(canvas, "Power 12.5 dBm\nGain 3 dBi", x=100, y=-200)

    upright, sideways = load(pdf(draw)).pages
    assert texts(upright) == ["Header"]
    assert texts(sideways) == ["Power", "12.5", "dBm", "Gain", "3", "dBi"]
    assert (sideways.number, sideways.width, sideways.height) == (1, 600, 500)


@pytest.mark.parametrize("page_rotation", [0, 90, 180, 270])
@pytest.mark.parametrize("text_rotation", [0, 90, 180, 270])
def test_boxes_match_the_rendering_of_a_cropped_and_turned_page(page_rotation, text_rotation):
    def draw(canvas):
        write(canvas, "cropped", x=5, y=5)
        canvas.translate(200, 350)
        canvas.rotate(text_rotation)
        canvas.drawString(0, 0, "0.0354")

    writer = PdfWriter(clone_from=io.BytesIO(pdf(draw)))
    writer.pages[0].cropbox = RectangleObject([60, 40, 480, 550])
    writer.pages[0].rotate(page_rotation)
    writer.write(output := io.BytesIO())
    (page,) = load(output.getvalue()).pages
    ink = ImageOps.invert(render_page(output.getvalue(), 1, 1, LIMITS)).getbbox()
    assert texts(page) == ["0.0354"]
    assert page.to_displayed(box_of(page.words[0])) == pytest.approx(ink, abs=2.5)
