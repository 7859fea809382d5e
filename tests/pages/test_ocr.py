"""The real OCR on small pages."""

import io

import numpy as np
import pytest
from PIL import ImageFilter
from pypdf import PdfWriter
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    NameObject,
    NumberObject,
    TextStringObject,
)
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.ttfonts import TTFontFile

from rfaudit_ingest.pages.frames import box_of
from rfaudit_ingest.pages.ocr import reread
from rfaudit_ingest.pages.ocr.models import Character
from rfaudit_ingest.pages.ocr.spelling import with_lone_slash
from tests.pages.pdfs import (
    LIMITS,
    ROWS,
    VERA,
    load,
    only_page,
    pdf,
    picture_of,
    rows_of,
    scan_of,
    table,
    texts,
    write,
)

SENTENCE = "The output power of the radio is 12.5 dBm and the antenna gain is 3 dBi"


def result_page(canvas):
    write(canvas, "RF exposure at 20 cm")
    table(canvas)


def find(page, text):
    return next(word for word in page.words if word.text == text)


@pytest.mark.parametrize("degrees", [2, 89, 180])
def test_a_crooked_or_turned_scan_reads_like_its_original(degrees, capfd):
    data = pdf(scan_of(result_page, degrees))
    document = load(data)
    (page,) = document.pages
    assert texts(page) == texts(only_page(result_page))
    assert [rows_of(grid) for grid in page.grids] == [ROWS]
    assert all(word.is_ocr for word in page.words)
    assert document.texts[0].startswith("RF exposure at 20 cm")
    assert document.gaps == []
    figures = ["0.0354", "-4.5", "0.0011"]
    places = [(1, page.to_displayed(box_of(find(page, figure)))) for figure in figures]
    assert reread(data, places, LIMITS) == figures
    assert capfd.readouterr() == ("", "")


def pasted(draw, blur=0):
    image = picture_of(draw, (320, 80)).filter(ImageFilter.GaussianBlur(blur))

    def page(canvas):
        write(canvas, "RF exposure calculation\nThe radio is used 20 cm or more from the body.")
        canvas.drawImage(ImageReader(image), 50, 400, 320, 80)
        write(canvas, "It complies.", y=380)

    return page


def test_a_pasted_table_with_a_dark_header_joins_the_text_around_it():
    def dark_header(canvas):
        table(canvas, x=10, y=70)
        canvas.setFillColorRGB(0.1, 0.2, 0.5)
        canvas.rect(10, 50, 300, 20, fill=1)
        canvas.setFillGray(1)
        table(canvas, ROWS[:1], x=10, y=70)

    page = only_page(pasted(dark_header))
    assert [rows_of(grid) for grid in page.grids] == [ROWS]
    assert find(page, "0.0354").is_ocr
    assert not find(page, "complies.").is_ocr
    assert box_of(find(page, "0.0354")) == pytest.approx((266, 176, 297, 186), abs=2)


@pytest.mark.parametrize("blur", [3, 5])
def test_a_blurred_table_is_a_gap(blur):
    document = load(pdf(pasted(lambda canvas: table(canvas, x=10, y=70), blur)))
    assert document.gaps
    assert {gap.page for gap in document.gaps} == {1}


def test_another_program_s_ocr_is_not_trusted():
    def draw(canvas):
        scan_of(lambda original: write(original, "Exposure is 0.0354"))(canvas)
        canvas.drawString(50, 520, f"Exposure is O.O3S4 {SENTENCE}", mode=3)

    assert texts(only_page(draw)) == ["Exposure", "is", "0.0354"]


def without_unicode_map(font_file):
    """The sentence in glyph numbers, with nothing in the PDF to say which letters they are."""

    def dictionary(**entries):
        return DictionaryObject({NameObject(f"/{key}"): entries[key] for key in entries})

    def stream(data):
        contents = DecodedStreamObject()
        contents.set_data(data)
        return writer._add_object(contents)

    writer = PdfWriter()
    face = TTFontFile(VERA)
    name = NameObject("/Vera")
    glyphs = [face.charToGlyph[ord(letter)] for letter in SENTENCE]
    widths = ArrayObject()
    for glyph, letter in zip(glyphs, SENTENCE, strict=True):
        widths.extend(map(NumberObject, (glyph, glyph, int(face.charWidths[ord(letter)]))))
    descendant = dictionary(
        Type=NameObject("/Font"),
        Subtype=NameObject("/CIDFontType2"),
        BaseFont=name,
        W=widths,
        CIDToGIDMap=NameObject("/Identity"),
        CIDSystemInfo=dictionary(
            Registry=TextStringObject("Adobe"), Ordering=TextStringObject("Identity")
        ),
        FontDescriptor=dictionary(FontName=name, FontFile2=stream(font_file)),
    )
    font = dictionary(
        Type=NameObject("/Font"),
        Subtype=NameObject("/Type0"),
        BaseFont=name,
        Encoding=NameObject("/Identity-H"),
        DescendantFonts=ArrayObject([descendant]),
    )
    codes = "".join(f"{glyph:04x}" for glyph in glyphs)
    page = writer.add_blank_page(500, 200)
    page[NameObject("/Resources")] = dictionary(Font=dictionary(F=font))
    page[NameObject("/Contents")] = stream(f"BT /F 10 Tf 30 100 Td <{codes}> Tj ET".encode())
    writer.write(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.parametrize("has_cmap", [True, False])
def test_a_garbled_layer_is_read_from_the_font_or_else_by_ocr(has_cmap):
    font_file = VERA.read_bytes()
    data = without_unicode_map(font_file if has_cmap else font_file.replace(b"cmap", b"cmaq", 1))
    document = load(data)
    assert document.texts == [SENTENCE]
    assert {word.is_ocr for word in document.pages[0].words} == {not has_cmap}


def test_a_look_at_a_long_scan_finds_the_exposure_page():
    def headed(title):
        return scan_of(lambda canvas: write(canvas, f"{title}\n\nIt is 0.0354 there"))

    titles = ["Bandwidth", "RF exposure", "Band edge", "Spurious emissions"]
    document = load(pdf(*["Test report " * 40] * 13, *map(headed, titles)))
    assert {page.number for page in document.pages if page.words[0].is_ocr} == {15, 16}
    assert "Spurious" in document.texts[16]


def test_a_lone_slash_is_no_digit():
    rows = [["Mode", "Gain", "Limit"], ["BLE", "/", "1"]]
    page = only_page(pasted(lambda canvas: table(canvas, rows, x=10, y=70)))
    assert [rows_of(grid) for grid in page.grids] == [rows]


@pytest.mark.parametrize("font", ["Helvetica", "Helvetica-Oblique", "Times-Italic", "Courier-Bold"])
@pytest.mark.parametrize("printed", ["1", "/"])
def test_a_slash_is_told_from_a_one_by_its_shape(font, printed):
    def draw(canvas):
        canvas.setFont(font, 10)
        canvas.drawString(5, 5, printed)

    picture = np.asarray(picture_of(draw, (20, 20)).convert("L"))
    (character,) = with_lone_slash([Character("1", 0, 1, 0)], picture)
    assert character.text == printed


@pytest.mark.parametrize(("last_row", "is_skipped"), [("5800", True), ("2440", False)])
def test_a_pasted_limit_table_is_skipped_unless_a_row_is_added(last_row, is_skipped):
    rows = [["At separation 5 mm"] * 3, ["2450", "4", "7"], [last_row, "1", "6"]]
    document = load(pdf(pasted(lambda canvas: table(canvas, rows, x=10, y=70))))
    assert ("2450" not in document.texts[0]) == bool(document.skipped) == is_skipped
    assert document.gaps == []


@pytest.mark.parametrize(
    ("title", "is_read"), [("Calibration certificate", False), ("Annex", True)]
)
def test_a_scan_is_read_no_further_than_a_title_of_another_kind(title, is_read):
    lines = "\n".join([title, *["Item"] * 12, "The end"])
    document = load(pdf(scan_of(lambda canvas: write(canvas, lines))))
    assert ("The end" in document.texts[0]) == (not document.skipped) == is_read
