import random

import pytest

from rfaudit_ingest.limits import OverLimitError, ReadLimits, UnreadableError
from rfaudit_ingest.pages.transcription import load_transcription
from tests.transcription.reading import load

TEXT = "§1.1310 – limit 1 mW/cm²\n\nMode\tPower\nBLE\t4 ± 1\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("encoding", "mark"),
    [
        ("cp1252", ""),
        *(
            (encoding, mark)
            for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
            for mark in ("", "\ufeff")
        ),
    ],
)
def test_every_way_of_saving_gives_the_same_document(encoding, mark, line_end):
    data = (mark + TEXT.replace("\n", line_end)).encode(encoding)
    assert load_transcription(data, ReadLimits()) == load(TEXT)


def test_windows_bytes_pasted_into_utf_8_spoil_nothing():
    data = "≤ 3 √f ".encode() + "± 1".encode("cp1252")
    assert load_transcription(data, ReadLimits()).texts == ["≤ 3 √f ± 1"]


def test_invisible_characters_make_no_difference():
    assert load("Sep\xada\u200bration\xa020\u202fcm\x1a") == load("Separation 20 cm")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b" \r\n\t\f", "no text"),
        (b"\xef\xbb\xbf", "no text"),
        (b"<p></p>", "no text"),
        (b"\x89PNG\r\n", "PNG"),
        (b"PK\x03\x04word", "zip"),
        (bytes(500), "binary"),
        (random.Random(1).randbytes(2000), "binary"),
        ("Power".encode("utf-16")[:-1], "damaged UTF-16"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text_is_refused_with_the_cause(data, cause):
    with pytest.raises(UnreadableError, match=cause):
        load_transcription(data, ReadLimits())


def test_the_page_limit_applies():
    with pytest.raises(OverLimitError, match="3 pages"):
        load_transcription(b"a\fb\fc", ReadLimits(max_pages=2))
