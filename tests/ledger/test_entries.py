"""What is seen but not understood is reported, and what is no calculation gives no evaluation."""

from collections import defaultdict

import pytest

from benchmarks.labels import ROOT
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.model import displayed_words
from rfaudit_ingest.reader import read_exhibit
from rfaudit_warehouse.records import Account, Role, Status
from tests.checks.auditing import KDB, MPE, audit, consistent, density_list, lines, table, told
from tests.warehouse.command_line import run

CALCULATION = density_list("EIRP: 200 mW", density="0.0398 mW/cm²")
HEADER = "Mode | Frequency (MHz) | EIRP (mW) | Distance (cm) | Power density (mW/cm²) | Limit"

UNREAD = {
    "result-without-inputs": (
        CALCULATION + "\fThe second radio gives a power density of 0.0712 mW/cm².\n",
        "0.0712",
    ),
    "table-with-unknown-headers": (
        CALCULATION + "\f" + table("Kanal | Wert A | Wert B | Urteil", "36 | 63.1 | 0.0126 | Pass"),
        "0.0126",
    ),
    "garbled-result": (
        f"{MPE}\nThe results follow.\n\f"
        + table(
            HEADER,
            "802.11b | 2437 | 200 | 20 | 0.0398 | 1.0",
            "802.11g | 2437 | 100 | 20 | O.Ol99 | 1.0",
        ),
        "O.Ol99",
    ),
    "exclusion-value-in-unknown-words": (
        lines(KDB, "The tune-up power is 1.8 dBm (1.51 mW) at 2479 MHz and 5 mm.")
        + "\fTaking the square root of the frequency leaves us with 4.8, where 3.0 is permitted.\n",
        "4.8",
    ),
    "section-with-no-result": (
        "Radio test report\nFCC ID: 2ZZAB-X1\n\f"
        + lines(MPE, "The output power is 18.5 dBm. The calculation is shown in the figure."),
        "18.5 dBm",
    ),
}


@pytest.mark.parametrize("case", UNREAD)
def test_what_was_not_understood_is_incomplete_with_page_and_text(case):
    text, printed = UNREAD[case]
    result = audit(text)
    assert result.assessment.status is Status.INCOMPLETE, told(result)
    gaps = [gap for gap in result.assessment.gaps if printed in gap.text]
    assert gaps and all(gap.page == 2 and gap.box and gap.reason for gap in gaps), told(result)


NOT_DATA = {
    "limit-table": "Limits for general population / uncontrolled exposure"
    + table(
        "Frequency range (MHz) | Electric field strength (V/m) | Magnetic field strength (A/m) "
        "| Power density (mW/cm²) | Averaging time (minutes)",
        "0.3-1.34 | 614 | 1.63 | *(100) | 30",
        "1.34-30 | 824/f | 2.19/f | *(180/f²) | 30",
        "30-300 | 27.5 | 0.073 | 0.2 | 30",
        "300-1500 | -- | -- | f/1500 | 30",
        "1500-100,000 | -- | -- | 1.0 | 30",
    ),
    "unruled-limit-table": lines(
        "Frequency range    E field    H field    Power density    Averaging time",
        "(MHz)              (V/m)      (A/m)      (mW/cm2)         (minutes)",
        "30-300             27.5       0.073      0.2              30",
        "300-1500           /          /          f/1500           30",
        "1500-100000        /          /          1.0              30",
    ),
    "kdb-threshold-grid": "SAR test exclusion thresholds (mW)"
    + table(
        "MHz | 5 mm | 10 mm | 15 mm | 20 mm | 25 mm",
        "835 | 16 | 33 | 49 | 66 | 82",
        "1900 | 11 | 22 | 33 | 44 | 54",
        "2450 | 10 | 19 | 29 | 38 | 48",
        "5800 | 6 | 12 | 19 | 25 | 31",
    ),
    "rss-102-threshold-grid": "Exemption limits (mW)"
    + table(
        "Frequency (MHz) | At ≤5 mm | At 10 mm | At 15 mm",
        "835 | 17 mW | 30 mW | 42 mW",
        "1900 | 7 mW | 10 mW | 18 mW",
        "2450 | 4 mW | 7 mW | 15 mW",
    ),
    "sample-emission-calculation": lines(
        "Sample calculation",
        "Field strength = reading + antenna factor + cable loss - amplifier gain",
        "FS = 52.5 dBµV + 7.4 dB/m + 1.1 dB - 29.0 dB = 32.0 dBµV/m",
    ),
    "sample-density-calculation": lines(
        "Sample calculation: for example, 1000 mW EIRP at 20 cm gives",
        "S = 1000 / (4π × 20²) = 0.199 mW/cm²",
    ),
    "spectral-power-density": "Power spectral density, 47 CFR 15.247(e)"
    + table(
        "Frequency (MHz) | Power density (dBm/3kHz) | Limit (dBm/3kHz) | Result",
        "2412 | -9.412 | 8 | Pass",
        "2437 | -8.870 | 8 | Pass",
    ),
    "equipment-list": "Test equipment"
    + table(
        "Instrument | Model | Serial number | Frequency range | Calibration due",
        "Power meter | PM-24 | 100245 | 10 MHz - 18 GHz | 2024-05-17",
        "Horn antenna, 12 dBi | HA-118 | 3117 | 1 - 18 GHz | 2024-08-02",
        "Attenuator, 10 dB, 2 W | AT-10 | 0042 | 9 kHz - 6 GHz | 2024-01-30",
    ),
}


@pytest.mark.parametrize("case", NOT_DATA)
def test_boilerplate_gives_no_evaluation(case):
    result = audit(lines("Test report, FCC ID: 2ZZAB-X1", "", NOT_DATA[case]))
    assert result.exhibit.evaluations == (), told(result)
    # A density that is the only one in a document may be the device's own, whatever it is called.
    is_doubtful = case == "sample-density-calculation"
    wanted = Status.INCOMPLETE if is_doubtful else Status.NOT_APPLICABLE
    assert result.assessment.status is wanted, told(result)


@pytest.mark.parametrize("case", NOT_DATA)
def test_boilerplate_leaves_the_calculation_beside_it_alone(case):
    result = consistent(lines(MPE, "", NOT_DATA[case], "", CALCULATION))
    assert [row.stated for row in result.assessment.recomputations] == [0.0398], told(result)


FINNISH = KDB + table(
    "Taajuus (MHz) | Teho (mW) | Etäisyys (mm) | Tulos | Raja-arvo", "2480 | 2.51 | 5 | 0.79 | 3.0"
)
FINNISH_WORDS = lines(
    'frequency = ["Taajuus"]',
    'power = ["Teho"]',
    'distance = ["Etäisyys"]',
    'result = ["Tulos"]',
    'limit = ["Raja-arvo"]',
)


def test_a_vocabulary_adds_header_words():
    text = MPE + table(
        "Frequency (MHz) | Tehotaso (dBm) | Gain (dBi) | Power density at 20 cm (mW/cm²)",
        "2437 | 23 | 3 | 0.0397",
    )
    assert audit(text).exhibit.evaluations[0].first(Role.EIRP) is None
    result = audit(text, 'eirp = ["Tehotaso"]')
    assert result.exhibit.evaluations[0].first(Role.EIRP).value == 23
    assert result.assessment.status is Status.CONSISTENT, told(result)


def audit_with_vocabulary(folder, content):
    exhibit, vocabulary = folder / "exhibit.md", folder / "words.toml"
    exhibit.write_text(FINNISH, encoding="utf-8")
    if content is not None:
        vocabulary.write_bytes(content)
    options = ("--db", folder / "test.duckdb", "--format", "jsonl", "--jobs", 1)
    return run("audit", exhibit, "--vocabulary", vocabulary, *options)


def test_the_command_takes_a_vocabulary_file(tmp_path):
    (record,) = audit_with_vocabulary(tmp_path, FINNISH_WORDS.encode()).records
    assert record["status"] == "consistent"
    assert [(row["stated"], row["stated_limit"]) for row in record["evaluations"]] == [(0.79, 3)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "No such file"),
        (b"gain: Vahvistus", 'write lines such as gain = ["Gewinn"]'),
        (b'gian = ["Vahvistus"]', "unknown concept 'gian'"),
        (b"gain = [3]", "needs a list of words"),
        (b'gain = [""]', "needs a list of words"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00", "cannot use the vocabulary"),
    ],
    ids=["missing", "not-toml", "unknown-concept", "number", "empty-word", "binary"],
)
def test_a_bad_vocabulary_file_is_one_clear_line(tmp_path, content, cause):
    outcome = audit_with_vocabulary(tmp_path, content)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert "words.toml" in outcome.err and cause in outcome.err


def test_every_number_is_in_the_ledger_with_its_account():
    text = lines("Report date: 12 May 2022", "The mast is 35 cm long.") + CALCULATION
    text += "The highest density is 0.0398 mW/cm², and we also found 0.731.\n"
    accounts = defaultdict(set)
    for entry in audit(text).exhibit.ledger:
        accounts[entry.account].add(entry.text)
    assert {"200 mW", "2437 MHz", "20 cm", "0.0398 mW/cm^2"} <= accounts[Account.USED]
    assert {"12", "2022"} <= accounts[Account.NOT_A_QUANTITY]
    assert accounts[Account.DECLARED] == {"35 cm"}
    assert accounts[Account.UNEXPLAINED] == {"0.731"}


@pytest.mark.parametrize(
    "path", sorted((ROOT / "samples").glob("*.pdf")), ids=lambda path: path.stem
)
def test_no_word_with_a_digit_is_missing_from_the_ledger(path):
    read = read_exhibit(path.read_bytes(), path.name, ReadLimits())
    boxes = [(entry.page, entry.box) for entry in read.exhibit.ledger]
    missing = [
        word.text
        for page in read.pages
        for word in displayed_words([page])
        if page.number in dict(boxes)
        and word.text[0].isdigit()
        and not any(
            number == page.number
            and box.top < word.bottom
            and word.top < box.bottom
            and box.x0 < word.x1
            and word.x0 < box.x1
            for number, box in boxes
        )
    ]
    assert missing == []
