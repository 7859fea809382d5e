import json
from pathlib import Path

import pypdfium2
import pytest

from rfaudit_ingest.identity import read_identity
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.model import Document, Page, Word
from rfaudit_ingest.pages.transcription import load_transcription

CORPUS = Path(__file__).parents[1] / "corpus"
BODY = "\nsome text" * 6 + "\n"


def identity(*pages):
    return read_identity(Document(list(pages), []))


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ("FCC ID: 2ZZAB-X1", "2ZZAB-X1"),
        ("FCC ID：2ZZAB-X1", "2ZZAB-X1"),
        ("ＦＣＣ ＩＤ：２ＺＺＡＢ－Ｘ１", "2ZZAB-X1"),
        ("FCC ID.........: 2ZZAB-X1", "2ZZAB-X1"),
        ("FCC ID " + "." * 70 + " : 2ZZAB-X1", "2ZZAB-X1"),
        ("FCC ID\t2ZZAB-X1", "2ZZAB-X1"),
        ("FCC ID\n:\n2ZZAB-X1", "2ZZAB-X1"),
        ("FCC\nID: 2ZZAB-X1", "2ZZAB-X1"),
        ("FCC-ID 2ZZAB-X1", "2ZZAB-X1"),
        ("FCC ID No.: 2ZZAB-X1", "2ZZAB-X1"),
        ("FCC ID(s): 2ZZAB-X1", "2ZZAB-X1"),
        ("FCC I.D. # ZZZ4410", "ZZZ4410"),
        ("FCCID:2ZZAB-X1", "2ZZAB-X1"),
        ("FCCID2ZZAB-X1", "2ZZAB-X1"),
        ("FCC lD: 2ZZAB-X1", "2ZZAB-X1"),
        ("FCC 1D: 2ZZAB-X1", "2ZZAB-X1"),
        ("FCC IDENTIFIER: ZZZRT\xad90", "ZZZRT-90"),
        ("FCC IDENTIFIER: 2ZZAB-K7 T20\nName of Grantee: Acme", "2ZZAB-K7T20"),
        ("FCC ID: 2ZZAB - X1", "2ZZAB-X1"),
        ("FCC ID: 2ZZAB–X1", "2ZZAB-X1"),
        ("FCC ID: 2ZZAB X1", "2ZZABX1"),
        ("FCC ID: 2ZZ AB-X1", "2ZZAB-X1"),
        ("FCC ID: ZZZ 4410", "ZZZ4410"),
        ("FCC ID: 2ZZAB-\nX1", "2ZZAB-X1"),
        ("FCC ID: 2ZZAB-X1 -B", "2ZZAB-X1-B"),
        ("FCC ID: 2ZZAB-Mini2", "2ZZAB-Mini2"),
        ("FCC ID: ZZZLAMP", "ZZZLAMP"),
        ("FCC ID: 2ZZAB-X1 3", "2ZZAB-X1"),
        ("FCC ID: 2ZZAB-X1 Page 2 of 5", "2ZZAB-X1"),
        ("FCC ID: 2ZZAB-X1 - RF EXPOSURE", "2ZZAB-X1"),
        ("FCC ID: 2ZZAB-X1 IC: 39990-X1", "2ZZAB-X1"),
        ("FCC ID: 2ZZAB-X1\nKDB447498", "2ZZAB-X1"),
        ("FCC ID / IC: 2ZZAB-X1 / 39990-X1", "2ZZAB-X1"),
        ("The FCC ID of this device is 2ZZAB-X1.", "2ZZAB-X1"),
        ("We declare that our lamp (FCC ID: 2ZZAB-X1) is safe.", "2ZZAB-X1"),
        ("Bluetooth Speaker (FCC ID: 2ZZAB-X1)", "2ZZAB-X1"),
        ("Integrated Amplifier FCC ID: 2ZZAB-X1", "2ZZAB-X1"),
        ("Embedded Wi-Fi Module\nFCC ID: 2ZZAB-X1", "2ZZAB-X1"),
        ("Report Type: Original Report FCC ID: 2ZZAB-X1", "2ZZAB-X1"),
        ("Reference No.: R2201 FCC ID: 2ZZAB-X1", "2ZZAB-X1"),
    ],
)
def test_reads_the_own_id(printed, expected):
    found = identity(printed)
    assert (found.fcc_id, found.other_fcc_ids, found.module_fcc_ids) == (expected, (), ())


@pytest.mark.parametrize(
    "printed",
    [
        "FCC ID: N/A",
        "FCC ID: TBD",
        "FCC ID: XXXXXXXX",
        "FCC ID:\nMODEL: X100",
        "FCC ID:\nHVIN X100",
        "FCC ID LABEL AND LOCATION",
        "The FCC ID must be visible.",
        "FCC Registration No.: TW0001",
        "FCC Designation Number: CN0001",
        "Test firm FCC ID: CN0001",
        "FCC Site ID: US0001",
        "3.2 Support Equipment\nNotebook Acme N5 FCC ID: ZZY-N5",
    ],
)
def test_finds_none_where_the_exhibit_prints_none_of_its_own(printed):
    found = identity(printed)
    assert (found.fcc_id, found.module_fcc_ids) == (None, ())


@pytest.mark.parametrize(
    "citation",
    [
        "Contains FCC ID: ZZY-M1",
        "Contains Transmitter Module FCC ID: ZZY-M1",
        "Contains\nFCC ID: ZZY-M1",
        "Power is as filed; refer to FCC ID:ZZY-M1",
        "The radio is a certified module, FCC ID: ZZY-M1.",
        "2.4 GHz Wi-Fi (FCC ID: ZZY-M1)",
        "The host contains these radios:\nFCC ID: ZZY-M1",
    ],
)
def test_a_cited_module_is_never_the_own_id(citation):
    alone = identity(citation)
    assert (alone.fcc_id, alone.module_fcc_ids) == (None, ("ZZY-M1",))
    host = identity(citation, "FCC ID: 2ZZAB-X1")
    assert (host.fcc_id, host.other_fcc_ids, host.module_fcc_ids) == ("2ZZAB-X1", (), ("ZZY-M1",))


@pytest.mark.parametrize(
    "part",
    [
        "WLAN module FCC ID: 2ZZAB-M1",
        "Module information\nModel: M1\nFCC ID: 2ZZAB-M1",
        "FCC ID: 2ZZAB-M1 (LTE module)",
        "The board is identical to FCC ID: 2ZZAB-M1.",
    ],
)
def test_a_part_from_the_same_grantee_is_no_rival(part):
    found = identity("FCC ID: 2ZZAB-X1", part)
    assert (found.other_fcc_ids, found.module_fcc_ids) == ((), ("2ZZAB-M1",))


def test_reads_a_list_of_modules():
    found = identity("Contains FCC IDs: ZZY-M1, ZZX-M2 and ZZW-M3, ALL APPROVED")
    assert found.module_fcc_ids == ("ZZY-M1", "ZZX-M2", "ZZW-M3")


def test_reads_a_table_of_modules():
    table = b"Radio\tModel\tFCC ID\nWi-Fi\tW100\tZZY-W100\nLTE\tL200\tZZX-L200"
    found = read_identity(load_transcription(table, ReadLimits()))
    assert (found.fcc_id, found.module_fcc_ids) == (None, ("ZZY-W100", "ZZX-L200"))


def test_a_header_left_from_another_job_is_reported():
    header = "FCC ID: ZZY-OLD9" + BODY
    found = identity(header + "FCC ID: 2ZZAB-X1" + BODY, header, header)
    assert (found.fcc_id, found.other_fcc_ids) == ("2ZZAB-X1", ("ZZY-OLD9",))


def test_look_alike_spellings_are_one_id():
    found = identity("FCC ID: 2ZZAB-X1O0", "FCC ID: 2ZZAB-X100", "FCC ID: 2ZZAB-X100")
    assert (found.fcc_id, found.other_fcc_ids) == ("2ZZAB-X100", ())


def test_position_wins_where_the_text_lists_labels_before_values():
    words = [
        Word("Model:", 50, 100, 85, 110),
        Word("FCC", 50, 120, 70, 130),
        Word("ID:", 73, 120, 85, 130),
        Word("RX-500", 200, 100, 240, 110),
        Word("2ZZAB-X1", 200, 120, 250, 130),
    ]
    document = Document(["Model:\nFCC ID:\nRX-500\n2ZZAB-X1"], [Page(1, 600, 800, words)])
    found = read_identity(document)
    assert (found.fcc_id, found.model) == ("2ZZAB-X1", "RX-500")
    assert found.other_fcc_ids == found.module_fcc_ids == ()


def test_reads_an_id_under_its_column_heading():
    table = b"Product\tModel\tFCC ID\nDesk lamp\tL1\t2ZZAB-L1"
    assert read_identity(load_transcription(table, ReadLimits())).fcc_id == "2ZZAB-L1"


@pytest.mark.parametrize("folder", ["reworded", "constructed"])
def test_every_text_layer_in_the_corpus_gives_its_labelled_id(folder):
    found, expected = {}, {}
    for line in (CORPUS / folder / "labels.jsonl").read_text(encoding="utf-8").splitlines():
        label = json.loads(line)
        with pypdfium2.PdfDocument(CORPUS / folder / label["file"]) as pdf:
            texts = [page.get_textpage().get_text_range() for page in pdf]
        if any(texts):
            read = identity(*texts)
            found[label["file"]] = read.fcc_id, read.other_fcc_ids
            expected[label["file"]] = label["fcc_id"], ()
    assert expected
    assert found == expected
