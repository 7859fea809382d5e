from pathlib import Path

import pypdfium2
import pytest

from rfaudit_ingest.parts.boundaries import page_runs

SUM = "\nMPE: 100 mW at 20 cm gives 0.02 mW/cm2"
TITLE = "RF Exposure Evaluation\n"
A, B = (f"{TITLE}FCC ID: {fcc_id}" for fcc_id in ("2ZZAB-X1", "2ZZCD-Y2"))
PARTICULARS = "\nApplicant: Acme Inc.\nModel: X1"


@pytest.mark.parametrize(
    ("starts", "pages"),
    [
        ([1, 2], [A + SUM, B + SUM]),
        ([1, 2], [f"{A}\nPage 1 of 1{SUM}"] * 2),
        ([1, 2], [f"Report No.: R-100\n{A}{SUM}", f"Report No.: R-200\n{A}{SUM}"]),
        ([1, 3], [f"{A}\nPage 1", f"Page 2{SUM}", A + SUM]),
        ([1, 2], [f"{A}\nPage 1 of 1{SUM}", B + PARTICULARS, f"{B}\nPage 1{SUM}"]),
        ([1, 2], [f"{A}\nPage 1 of 1{SUM}", "Test Report\nFCC ID: 2ZZCD-Y2"]),
        ([1, 2], [A + SUM, f"Hub 4, FCC ID: 2ZZCD-Y2\nBand 2{SUM}0"]),
        ([1, 2], [f"{A}{SUM}\nLimit 1.0: Pass", TITLE + PARTICULARS + SUM]),
        ([1, 2], ["System check\nPage 1 of 1\n52.1 W/kg", f"{A}\nPage 1{SUM}"]),
    ],
    ids=[
        *("FCC ID", "numbering", "report number", "header ends", "with its cover", "no figures"),
        *("no title", "after a verdict", "after measured SAR"),
    ],
)
def test_a_new_exhibit_begins(starts, pages):
    assert [run.start for run in page_runs(pages)] == starts


@pytest.mark.parametrize(
    "pages",
    [
        [A + SUM, A + SUM],
        [A + PARTICULARS, f"{A}\nPage 1{SUM}"],
        [f"{A}\nPage 1{SUM}", f"{B}\nPage 2{SUM}"],
        [f"Report No.: R-100\n{each}{SUM}" for each in (A, B)],
        [f"Report No.: R-100\n{A}\nPage 1 of 1{SUM}"] * 2,
        [f"{A}\nPage 1{SUM}", f"5. RF exposure at 5 GHz\nPage 1{SUM}"],
        [A + SUM, f"RF exposure of the module\nFCC ID: 2ZZCD-Y2{SUM}"],
        [A + SUM, f"RF exposure, LTE\nFCC ID: 2ZZCD-Y2{SUM}"],
        [f"{A}\nContains FCC ID: 2ZZCD-Y2{SUM}", B + SUM],
        [f"{A}\nPage 1 of 1{SUM}", f"Antenna data sheet{PARTICULARS}\nPage 1 of 1\nGain 3 dBi"],
        [f"Report No.: R-100\n{A}{SUM}", f"{TITLE}Powers are taken from report no. R-200{SUM}"],
    ],
    ids=[
        *("running title", "cover", "stale ID in a numbered page", "stale ID in one report"),
        *("annex", "chapter", "module", "radio", "cited module", "data sheet", "cited report"),
    ],
)
def test_one_report_stays_whole(pages):
    assert len(page_runs(pages)) == 1


def test_no_exhibit_of_the_corpus_is_parted():
    def run_count(path):
        pdf = pypdfium2.PdfDocument(path)
        pages = pdf if len(pdf) > 1 else ()
        return len(page_runs([p.get_textpage().get_text_range().replace("\r", "") for p in pages]))

    counts = {
        path: run_count(path) for path in (Path(__file__).parents[1] / "corpus").rglob("*.pdf")
    }
    assert [path.name for path, count in counts.items() if count > 1] == []
    assert 1 in counts.values()
