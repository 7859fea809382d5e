import io

import pytest
from pypdf import PdfWriter
from reportlab.lib.pdfencrypt import StandardEncryption

from rfaudit_ingest.limits import OverLimitError, ReadLimits, UnreadableError
from rfaudit_ingest.pages.load import load_document
from rfaudit_ingest.pages.render import render_page
from tests.pages.pdfs import LIMITS, load, pdf, texts

GOOD = pdf("20 cm")


def written(writer):
    writer.write(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (GOOD[: len(GOOD) // 2], "truncated"),
        (GOOD + b"9 0 obj\n<< /Type /Page", "truncated"),
        (b"\n<!DOCTYPE html><html><body>403 Forbidden</body></html>", "HTML"),
        (b"PK\x03\x04 a zip", "not a PDF"),
        (b"%PDF-1.7\nnonsense\nstartxref\n0\n%%EOF", "corrupt"),
        (pdf("20 cm", encrypt="secret"), "password"),
        (written(PdfWriter()), "no pages"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_names_its_cause(data, cause):
    with pytest.raises(UnreadableError, match=cause):
        load(data)


@pytest.mark.parametrize(
    "data",
    [
        pdf("20 cm", encrypt=StandardEncryption("", "owner", canCopy=0)),
        b"\xef\xbb\xbf\n" + GOOD,
        GOOD + b"\0" * 5000,
    ],
    ids=["copy-restricted", "leading bytes", "trailing bytes"],
)
def test_untidy_files_are_read(data):
    assert texts(load(data).pages[0]) == ["20", "cm"]


def test_a_damaged_page_is_a_gap():
    head, _, tail = pdf("RF exposure", "20 cm").rpartition(b"/Type /Page\n")
    document = load((head + b"/Type /Page\n" + tail).replace(b"/Count 2", b"/Count 3"))
    assert [(gap.page, gap.reason) for gap in document.gaps] == [(3, "the page is damaged")]


def test_pages_with_a_paperclip_are_noted():
    writer = PdfWriter(clone_from=io.BytesIO(pdf("Letter", "See the attachment")))
    writer.add_annotation(1, {"/Subtype": "/FileAttachment", "/Rect": [9, 9, 29, 29]})
    writer.write(output := io.BytesIO())
    assert load(output.getvalue()).paperclip_pages == [2]


def test_limits_name_their_flag():
    with pytest.raises(OverLimitError, match="--max-pages"):
        load_document(pdf("a", "b"), "a.pdf", ReadLimits(max_pages=1))
    with pytest.raises(OverLimitError, match="--max-page-pixels"):
        render_page(GOOD, 1, 2, ReadLimits(max_page_pixels=1_000_000))


def test_rendering_has_the_size_asked_for_and_refuses_a_missing_page():
    assert render_page(GOOD, 1, 2, LIMITS).size == (1000, 1200)
    with pytest.raises(UnreadableError, match="page 2"):
        render_page(GOOD, 2, 1, LIMITS)


@pytest.mark.parametrize("data", [b"20 cm", GOOD], ids=["text", "pdf"])
def test_a_text_name_is_read_by_its_content(data):
    assert texts(load_document(data, "EXHIBIT.TXT", LIMITS).pages[0]) == ["20", "cm"]
