import random

import pytest

from rfaudit_ingest.limits import OverLimitError, ReadLimits, UnreadableError
from rfaudit_ingest.pages.transcription import load_transcription
from rfaudit_ingest.pages.transcription.code_pages import decode_name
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


@pytest.mark.parametrize(
    ("encoding", "company"),
    [
        ("gbk", "深圳市检测技术有限公司"),
        ("big5", "檢驗科技股份有限公司"),
        ("shift_jis", "株式会社テスト"),
        ("euc_kr", "주식회사 시험"),
    ],
)
@pytest.mark.parametrize("is_named", [True, False], ids=["with a name", "signs alone"])
def test_east_asian_code_pages_keep_their_signs(encoding, company, is_named):
    text = f"{company * is_named}\nFCC ID：2ZZSB-X\n12±1 dBm\n（15.85/5）×√2.48＝4.99＞3.0\n"
    assert load_transcription(text.encode(encoding), ReadLimits()) == load(text)


@pytest.mark.parametrize("text", ["5 µW", "Prüfgerät ±1", "20°C ½ Größe à 5 €", "1 mW/cm²"])
def test_western_text_is_not_taken_for_east_asian(text):
    assert load_transcription(text.encode("cp1252"), ReadLimits()) == load(text)


def test_a_sign_that_two_code_pages_read_differently_is_a_gap():
    (gap,) = load_transcription("2.9 ≤ 3.0".encode("euc_kr"), ReadLimits()).gaps
    assert all(part in gap.reason for part in ("÷ in GBK", "≤ in EUC-KR", "UTF-8"))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("射频评估.pdf", "gbk"),
        ("测试报告/说明书.pdf", "gbk"),
        ("射頻評估.pdf", "big5"),
        ("評価書.pdf", "shift_jis"),
        ("電波ばく露.pdf", "shift_jis"),
        ("전자파 평가.pdf", "euc_kr"),
        ("Prüfbericht.pdf", "cp437"),
        ("射频.pdf", "utf-8"),
    ],
)
def test_names_in_a_zip(name, encoding):
    assert decode_name(name.encode(encoding)) == name
