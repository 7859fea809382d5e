"""A SAR report's gaps against its manual, and the places of FCC IDs, through the whole reader."""

from pathlib import Path

import pytest

from rfaudit.pipeline import ReadOptions, audit_content
from rfaudit_warehouse.declared import Topic
from tests.filing.building import filing_from, read, told

SAMPLE = Path(__file__).parents[2] / "samples" / "speaker-filing"
SAR = """SAR test report, 47 CFR 2.1093
FCC ID: 2ZZAB-X1
Measured to IEEE 1528 in a flat phantom.
{summary}

| Position | Frequency (MHz) | Measured power (dBm) | Tune-up power (dBm) | Power drift (dB) \
| Measured SAR 1 g (W/kg) | Reported SAR 1 g (W/kg) |
|---|---|---|---|---|---|---|
"""
LINE = "| {} | 2437 | 17.20 | 18.00 | 0.05 | 0.510 | 0.613 |\n"
MANUAL = "User manual\n\nFCC RF exposure: keep the device at least {} from your {}."
PHONE = ["Right cheek (0 mm)", "Back (15 mm)"]
RADIO = ["Face up (2.5cm)", "Body back (0.0cm)"]


@pytest.mark.parametrize(
    ("positions", "summary", "allowed", "expected"),
    [
        (["Back (15 mm)"], "", ("10 mm", "body"), ["error"]),
        (PHONE, "", ("15 mm", "body"), []),
        (PHONE, "", ("10 mm", "body"), ["note"]),
        (RADIO, "", ("2.5 cm", "face"), []),
        (RADIO, "", ("1 cm", "face"), ["note"]),
        (RADIO, "", ("1 cm", "body"), []),
        (["Back"], "Body-worn (separation 15 mm)", ("15 mm", "body"), []),
        (["Back"], "Head (gap 0 mm), body-worn (gap 15 mm)", ("10 mm", "body"), ["note"]),
    ],
)
def test_a_sar_reports_gap_against_the_manual(positions, summary, allowed, expected):
    report = SAR.format(summary=summary) + "".join(map(LINE.format, positions))
    filing = filing_from(read({"sar.txt": report, "manual.txt": MANUAL.format(*allowed)}))
    assert "distance" in filing.compared.values(), told(filing)
    assert [each.severity for each in filing.findings] == expected, told(filing)


def test_a_finding_gives_the_page_of_each_fcc_id():
    grant = "Grant of Equipment Authorization\nNot transferable\n\fFCC Identifier: 2ZZAB-X2"
    report = SAR.format(summary="") + LINE.format("Back")
    [found] = filing_from(read({"sar.txt": report, "grant.txt": grant})).findings
    sides = {(side.value, side.page) for side in (found.mismatch.stated, found.mismatch.other)}
    assert sides == {("2ZZAB-X1", 1), ("2ZZAB-X2", 2)}


def test_the_fcc_id_on_a_reports_cover_has_a_box():
    path = SAMPLE / "wifi-test-report.pdf"
    exhibit = audit_content(path.read_bytes(), path.name, ReadOptions()).exhibit
    [place] = (each for each in exhibit.declarations.remarks if each.topic is Topic.FCC_ID)
    assert (place.page, place.text, place.box is not None) == (1, "2ZZSK-SP220", True)


def test_a_gap_at_the_face_is_not_held_against_a_distance_from_the_body():
    report = SAR.format(summary="Face up (25 mm separation)") + LINE.format("Back")
    filing = filing_from(read({"sar.txt": report, "manual.txt": MANUAL.format("1 cm", "body")}))
    assert filing.findings == ()
    assert "The manual's distance: none was read in the exhibit" in filing.not_compared
