import pytest

from rfaudit_ingest.identity import kind
from rfaudit_ingest.identity.kind import classify

COVER = "FCC Part 15 Test Report\nFCC ID: 2ZZAB-X1"
SECTION = "7 RF Exposure\nPower 12 mW at 20 cm"
EU = "Assessment to EN 62479:2010\nRF exposure\nPower 4 mW, limit 20 mW"
SAR = "A flat phantom, an area scan and a zoom scan were used. Reported SAR 0.8 W/kg."


@pytest.mark.parametrize(
    ("pages", "name"),
    [
        (["SAR Test Report", SAR], kind.MEASURED_SAR),
        ([EU], kind.FOREIGN),
        (["GRANT OF EQUIPMENT\nAUTHORIZATION\nNOT TRANSFERABLE\nRF exposure: 20 cm"], kind.GRANT),
        ([COVER, "Radiated emissions"], kind.TEST_REPORT),
        (["RF Exposure Statement\nKeep the unit away from people."], kind.STATEMENT),
        (["Parts list"], kind.OTHER),
        ([], kind.OTHER),
    ],
)
def test_names_the_document(pages, name):
    found = classify(pages)
    assert found.name == name
    assert not found.is_foreign
    assert found.is_measured_sar == (name == kind.MEASURED_SAR)


@pytest.mark.parametrize(
    "standard", ["EN IEC 62311:2020", "EN50663", "AS/NZS 2772.2", "Recommendation 1999/519/EC"]
)
def test_a_labs_fcc_registration_does_not_make_an_assessment_domestic(standard):
    found = classify([f"RF exposure to {standard}", "FCC Registration No. 000001\nIC: 39990A"])
    assert found.name in kind.ASSESSMENTS


@pytest.mark.parametrize(
    "domestic",
    [
        "47 CFR 1.1310",
        "RSS-102",
        "FCC limit 1 mW/cm2",
        "FCC ID 2ZZAB-X1",
        "Region Limit\nEU 10\nFCC 10\nCanada 5.4",
        "The unit also meets the FCC rules.",
    ],
)
def test_an_assessment_for_several_regulators_is_not_foreign(domestic):
    found = classify([EU, domestic])
    assert found.name not in kind.ASSESSMENTS
    assert 1 in found.exposure_pages


def test_an_exclusion_headed_as_a_sar_report_is_not_a_measurement():
    text = "SAR Evaluation Report\nThe limit is 1.6 W/kg in any gram of tissue; no reported SAR."
    assert not classify([text]).is_measured_sar


@pytest.mark.parametrize(
    "page",
    [
        SECTION,
        "FCC §15.247 (i) & §2.1091 - MAXIMUM PERMISSIBLE EXPOSURE (MPE)",
        "Annex C SAR test exclusion",
        "5.1 Radiation Hazard",
        "RF Exposure Compliance",
        "3.2 Radiated power\nUnder KDB 447498 the 4.1 mW of this radio need no test.",
        "2412 15.0 31.6 mW 0.0063 mW/cm2",
        "8 RF Exposure\nFor the powers see the test report. 14 dBm at 20 cm passes.",
    ],
)
def test_finds_the_page_of_an_exposure_section(page):
    assert classify([COVER, page, "Photographs"]).exposure_pages == (2,)


@pytest.mark.parametrize(
    "page",
    [
        "7 RF Exposure .......... 31",
        "Contents\n6 Band edge 28\n7 RF Exposure 31",
        "Summary of results\n2.1091 RF Exposure Compliant\n15.203 Antenna Compliant",
        "Summary of results\nRF Exposure 2.1091 Pass Note 1\nOutput power 30 dBm Pass",
        "RF Exposure\nPlease refer to the SAR report.",
        "References\nKDB 447498 D01 General RF Exposure Guidance v06",
        "Power spectral density 8 dBm/3 kHz\nPower density 2.1 mW/MHz",
        "Any other antenna would call for a new evaluation of RF exposure by the maker.",
        "Temperature, sample and jumper settings",
    ],
)
def test_a_mention_is_not_a_section(page):
    assert classify([COVER, page]).exposure_pages == ()
