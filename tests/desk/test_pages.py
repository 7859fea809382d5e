import html
import io
import re
import subprocess
import zipfile

import openpyxl
import pytest
from pypdf import PdfReader

from tests.desk import faulty_filing
from tests.desk.served import RFAUDIT, link, served, target
from tests.parts.files import attached, letter
from tests.report.exhibits import CLEAN_ROWS, pdf_bytes

FILING = "review/2ZZABX1"


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    with served(tmp_path_factory.mktemp("pages") / "w.duckdb") as desk:
        others = {
            "clean/a.pdf": pdf_bytes(CLEAN_ROWS, letterhead="FCC ID: 2ZZOK-7"),
            "held/b.pdf": attached(letter(), [("mpe.pdf", pdf_bytes(drawn_at=90))]),
            "clean/other applicant.docx": b"PK",
        }
        files = {f"faulty/{name}": data for name, data in faulty_filing.files().items()}
        desk.landing = desk.drop(files | others)
        yield desk


def titles(page):
    return re.findall(r'<th scope="row"><a href="[^"]+">([^<]+)', page)


def letter_of(desk):
    page = desk.get(f"{FILING}/letter").text
    boxes = re.findall(r"<textarea[^>]*>(.*?)</textarea>", page, re.DOTALL)
    return [html.unescape(text).strip() for text in boxes], re.search('"draft" value="(.+)"', page)[
        1
    ]


def test_a_drop_of_several_filings_lists_them_worst_first(desk):
    assert len(titles(desk.landing)) == 3 and titles(desk.landing)[-1] == "2ZZOK-7"


def test_every_page_that_a_page_links_to_opens(desk):
    waiting, seen = [desk.root], set()
    while waiting:
        url = html.unescape(waiting.pop()).partition("#")[0]
        if (path := url.partition("?")[0]) in seen:
            continue
        seen.add(path)
        answer = desk.get(url)
        assert answer.status == 200, url
        if "html" in answer.headers["Content-Type"]:
            found = re.findall(r'(?:href|data-try)="(/[^"]+)"', answer.text)
            waiting += (each for each in found if not re.search(r"/report$|\?q=|/try/[2-9]", each))
    assert (
        sum(url.endswith("/page") for url in seen) > 3
        and sum("/queries/" in url for url in seen) > 10
    )


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("q=2zzab+x1", ["2ZZAB-X1"]),
        ("q=FL02", ["2ZZAB-X1"]),
        ("q=printed+as+0.0081", ["2ZZAB-X1"]),
        ("q=%27+OR+true+--", []),
        ("status=consistent", ["2ZZOK-7"]),  # as its one exhibit is
        ("q=2ZZ&sort=title&down=1", ["2ZZOK-7", "2ZZAB-X1", "2ZZAB-LETTER"]),
        ("q=2ZZ&sort=title&start=2", ["2ZZOK-7"]),
        ("q=2ZZOK&sort=%22%3B&start=x", ["2ZZOK-7"]),
    ],
)
def test_filings_are_found_and_sorted(desk, query, found):
    answer = desk.get(f"?{query}")
    assert answer.status == 200
    assert titles(answer.text) == found


def test_a_named_query_sorts_by_any_column(desk):
    def fcc_ids(way):
        page = desk.get(f"queries/thinnest_margins?sort=fcc_id{way}").text
        return re.findall(r">(2ZZ[^<]+)</a>", page)

    assert fcc_ids("") == ["2ZZAB-LETTER", "2ZZAB-X1", "2ZZOK-7"] == fcc_ids("&down=1")[::-1]


def test_the_downloads_hold_this_filing_and_no_other(desk):
    pdf = desk.get(link(desk.get(f"{FILING}/letter").text, "/annotated")).data
    notes = " ".join(each["/Contents"] for each in PdfReader(io.BytesIO(pdf)).pages[0].annotations)
    assert "printed as 0.0997" in notes and "the test report gives 5.0 dBi" in notes
    book = openpyxl.load_workbook(io.BytesIO(desk.get(f"{FILING}/workbook").data))
    cells = {cell for sheet in book for row in sheet.values for cell in row}
    assert {"2ZZAB-X1", "AR11", "FL02"} <= cells and "2ZZOK-7" not in cells
    index = zipfile.ZipFile(io.BytesIO(desk.get(f"{FILING}/report").data)).read("index.html")
    assert b"2ZZAB-X1" in index and b"2ZZOK" not in index and b"other applicant" not in index


def test_an_edited_letter_gives_way_to_a_decision_and_is_not_lost(desk):
    [draft], draft_hash = letter_of(desk)
    desk.ask("POST", f"{FILING}/letter", {"draft": draft_hash, "text": "Mine,\r\n≤ 1"})
    assert letter_of(desk)[0] == ["Mine,\n≤ 1"]
    desk.decide("dismiss", target(desk.get(FILING).text, "dismiss"), reason="Another antenna")
    new, earlier = letter_of(desk)[0]
    assert "5.0 dBi" in draft and "5.0 dBi" not in new and earlier == "Mine,\n≤ 1"
    desk.decide("undo", target(desk.get(FILING).text, "undo"))
    assert letter_of(desk)[0] == ["Mine,\n≤ 1"]
    desk.ask("POST", f"{FILING}/letter", {})
    assert letter_of(desk)[0] == [draft]


def test_a_template_replaces_the_opening_and_closing(desk):
    for text, cause in (("Dear $name, $points", "has $name"), ("Dear lab", "needs $points")):
        refused = desk.ask("POST", f"{FILING}/template", {"text": text})
        assert refused.status == 400 and cause in refused.text
    path = desk.db.with_name("w-desk") / "letter-template.txt"
    path.write_text("Re $subject ($5 fee)\n\n$points\n\nGrüße", "utf-16", newline="\r\n")
    [text], _ = letter_of(desk)
    assert text.startswith("Re FCC ID 2ZZAB-X1 ($5 fee)\n\nOn exposure.pdf:")
    assert text.endswith("\n\nGrüße")
    desk.ask("POST", f"{FILING}/template", {})
    assert letter_of(desk)[0][0].startswith("RF exposure filing")


def test_an_input_is_supplied(desk):
    page = desk.get("review/2ZZ0K7").text
    answer = desk.decide(
        "supply", target(page, "supply"), input="duty_cycle", value="50%", reason="x"
    )
    assert "Supplied as 50 % by qa" in answer.text and "Rows with a new result" in answer.text


@pytest.mark.parametrize(
    ("option", "cause"), [("--port", "Cannot listen on port"), ("--letter-template", "Cannot read")]
)
def test_a_desk_that_cannot_start_says_why(desk, option, cause):
    command = [*RFAUDIT, "serve", "--no-browser", "--db", desk.db, option, str(desk.port)]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (ended.returncode, ended.stdout) == (2, "") and cause in ended.stderr
