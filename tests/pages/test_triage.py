import json

import pytest

from tests.pages.pdfs import CORPUS, load, numbers, pdf

CONTENTS = "Contents\n" + "\n".join(f"{n} RF exposure {'.' * 40} {n + 2}" for n in range(1, 5))
EMISSIONS = "Radiated spurious emissions\nRBW 1 MHz, 43.2 dBuV/m, margin 10.8 dB"
RESULT = "Maximum permissible exposure\nPower (dBm)  Density (mW/cm2)\nLTE 2  24.0  0.0997"
CONTINUATION = "LTE 66  23.0  0.0792"
COVER = "FCC Part 15 test report"


def test_a_short_exhibit_keeps_figures_and_conclusion_only():
    pages = ["RF exposure report", CONTENTS, "Revision history\nFirst issue, 3 May 2024"]
    pages += ["Antenna gain 2 dBi", RESULT, CONTINUATION, "Conclusion: it complies", "Photographs"]
    document = load(pdf(*pages))
    assert numbers(document) == [1, 4, 5, 6, 7]
    assert len(document.texts) == 8
    assert "Revision history" in document.texts[2]


def test_a_form_with_dotted_lines_is_not_a_table_of_contents():
    form = "Power (dBm)........ 20\nGain (dBi)........ 3\nDistance (cm)........ 20"
    assert numbers(load(pdf("RF exposure", form))) == [1, 2]


def test_a_long_report_keeps_the_section_its_neighbours_and_the_product():
    pages = [COVER, CONTENTS, "Product\nAntenna gain 2 dBi", *[EMISSIONS] * 30]
    pages[19:23] = [RESULT, *[CONTINUATION] * 3]
    assert numbers(load(pdf(*pages))) == [1, 3, 19, 20, 21, 22, 23]


def test_a_long_report_without_exposure_keeps_its_cover():
    spectral = "Power spectral density\nPower density 3.2 dBm/3kHz at room temperature"
    assert numbers(load(pdf(COVER, spectral, *[EMISSIONS] * 14))) == [1]


def test_a_sar_report_keeps_its_exclusion_calculation():
    pages = ["SAR test report for RF exposure", *["Zoom scan, phantom, SAR(1 g) = 0.41 W/kg"] * 19]
    pages[9] = "Bluetooth SAR test exclusion\n(2 mW / 5 mm) x 1.57 = 0.63"
    kept = numbers(load(pdf(*pages)))
    assert 10 in kept
    assert 15 not in kept


def labelled_text_exhibits():
    for folder in ("reworded", "constructed"):
        for line in (CORPUS / folder / "labels.jsonl").read_text("utf-8").splitlines():
            label = json.loads(line)
            if not any(kind in label["file"] for kind in ("scan", "picture")):
                yield pytest.param(CORPUS / folder / label["file"], label, id=label["file"])


@pytest.mark.parametrize(("path", "label"), list(labelled_text_exhibits()))
def test_no_page_with_a_labelled_result_is_skipped(path, label):
    document = load(path.read_bytes())
    results = {str(row["stated"]) for row in label["rows"]}
    words = " ".join(word.text for page in document.pages for word in page.words)
    printed = {result for result in results if result in "\n".join(document.texts)}
    assert document.pages[0].words
    assert {result for result in printed if result not in words} == set()
    assert document.gaps == []
