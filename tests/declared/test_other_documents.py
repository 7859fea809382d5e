"""Kinds of document, and what grants, manuals and antenna documents declare."""

import io

import pytest
from reportlab.pdfgen.canvas import Canvas

from rfaudit.pipeline import ReadOptions, audit_content
from rfaudit_warehouse.parts import split_exhibit
from tests.declared.documents import COVER, declarations, one, radios_of, table, values

NOTICE = (
    "This device must accept any interference received. Changes could void the user's authority.\n"
    "Reorient or relocate the receiving antenna. Press and hold the button to install your hub.\n"
)
GRANT = """GRANT OF EQUIPMENT AUTHORIZATION
Date of Grant: 01/04/2026
849 NW State Road 45
NOT TRANSFERABLE
FCC IDENTIFIER: 2ZZAB-X1

Grant Notes   FCC Rule Parts   Range (MHZ)   Watts   Tolerance   Designator
"""
CELLULAR = "22H   824.2 - 848.8   1.622   0.1 PM   247KGXW\n24E   1850.2 - 1909.8   0.851\n\n"
EXHIBIT = """RF Exposure Evaluation
FCC ID: 2ZZAC-Y2
Frequency (MHz)  Power (mW)  Gain (dBi)  Distance (cm)  Power density (mW/cm2)  Limit (mW/cm2)
2412             100         0           20             0.0199                  1.0
The NFC reader is exempt."""


def manual(*texts):
    return declarations("Hub User Manual\n" + NOTICE, "\n\n".join(texts))


def antenna(text):
    return declarations("Antenna Specification\nVSWR, efficiency and radiation pattern", text)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (COVER, "test_report"),
        ("Report No.: TR-2601  Page 59 of 80\nTx. Spurious NVNT b 2462MHz", "test_report"),
        ("Report No.: TR-2601  Page 59 of 80\nHighest channel", "test_report"),
        ("Manual call point\n" + COVER, "test_report"),
        ("RF Exposure Attestation\nThe device needs no evaluation.\nSincerely", "exposure"),
        ("Request for Modular Approval\n8. RF exposure\nSee the MPE report.\nSincerely", "other"),
        (EXHIBIT, "exposure"),
        ("TEST REPORT\n" + EXHIBIT, "exposure"),
        ("TEST REPORT\nEN62311:2008\nUncertainty of spurious emission: 3 dB", "exposure"),
        (GRANT + CELLULAR, "grant"),
        ("Digital photo frame\n" + NOTICE * 10, "manual"),
        ("Quick Start Guide\nFCC Radiation Exposure Statement\n" + NOTICE, "manual"),
        ("OTA TEST REPORT\nGain and efficiency", "antenna"),
        ("Test Report\nVSWR 1.8\nEfficiency 60 %\nPeak gain 2 dBi", "antenna"),
        ("FCC ID: 2ZZAB-X1\nThis device must accept any interference received.", "other"),
        ("Test Setup Photos\nRadiated emission\nConducted emission", "other"),
        ("Dear Sir,\nPlease keep the user manual and test report private.\nSincerely", "other"),
        ("Operational Description\nThe output power is 3 dBm into a 2 dBi antenna.", "other"),
    ],
)
def test_kind(text, kind):
    assert declarations(text).kind == kind


def test_an_exhibit_lists_the_radios_that_it_names_without_a_row():
    assert [each.technology for each in radios_of(declarations(EXHIBIT))] == ["nfc"]


@pytest.mark.parametrize(
    ("note", "bases"),
    [
        ("Output power listed is conducted.", ["conducted", "conducted"]),
        ("Power listed is ERP for Part 22 and EIRP for Parts 24 and 27.", ["erp", "eirp"]),
        ("Output power is EIRP above 1 GHz and ERP below 1 GHz.", ["erp", "eirp"]),
        ("Part 22 power is E.R.P., Part 24 power is E.I.R.P.", ["erp", "eirp"]),
        ("Output is ERP for 824-849 MHz. Output is conducted otherwise.", ["erp", "conducted"]),
        ("Output power is ERP or EIRP.", [None, None]),
        ("This device contains other functions.", [None, None]),
    ],
)
def test_each_line_of_a_grant_has_its_own_basis(note, bases):
    declared = declarations(GRANT + CELLULAR + note)
    assert [each.figure.value for each in declared.figures] == [1.622, 0.851]
    assert [each.basis for each in declared.figures] == bases


def test_a_line_without_watts_is_a_radio_and_part_15b_is_none():
    lines = "15C   13.56 - 13.56   0.01 %\n15B   30.0 - 1000.0\nCC   15C   2402.0 \xad 2480.0\n"
    declared = declarations(GRANT + lines)
    assert declared.figures == declared.unread == ()
    assert [each.band_mhz for each in radios_of(declared)] == [(13.56, 13.56), (2402, 2480)]


def test_a_line_that_is_not_read_is_on_record():
    declared = declarations(GRANT + "15C   2402.0 - 2480.0   0.0O4l\n")
    assert declared.figures == ()
    assert declared.unread[0].reason == "a line of the grant was not read"


def test_the_conditions_of_a_grant():
    declared = declarations(
        GRANT + CELLULAR + "Single Modular Approval. The antenna must be installed to provide a "
        "separation distance of at least 20 cm from all persons and must not be co-located with "
        "any other transmitter. Antenna gain including cable loss must not exceed 4.5 dBi in the "
        "850 MHz band and 3.0 dBi in the 1900 MHz band. The highest reported SAR for head and "
        "body-worn use is 0.45 W/kg and 1.12 W/kg, against a limit of 1.6 W/kg."
    )
    assert values(declared, "distance") == [20]
    assert values(declared, "sar") == [0.45, 1.12]
    assert one(declared, 4.5).is_ceiling
    assert one(declared, 3.0).is_ceiling
    assert one(declared, 4.5).radio.band_mhz[1] < 1000 < one(declared, 3.0).radio.band_mhz[0]
    assert "no_colocation" in {each.topic for each in declared.remarks}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Operate with minimum distance between 20cm the radiator your body.", [20]),
        ("RF safety: everyone must remain at least 30 inches (76 cm) from the antenna.", [76]),
        ("FCC statement\n\nPosition the hub no closer than 200 mm to anyone.", [200]),
        ("Keep the antenna at least 8 inches from your body.", [8]),
        (
            "RF exposure\n\nIt was tested with the back of the handset kept 10mm from the body.",
            [10],
        ),
        ("The transmitter has a distance of 30 meters in the open.", []),
        ("Keep the antenna 15 cm away from a person's pacemaker.", []),
        ("Mount the antenna.\n\nHold the microphone 5 cm from your mouth.", []),
        ("Leave a minimum distance of 10 cm from the wall for the antenna.", []),
        (
            "CE mark\n\nThis equipment complies with FCC radiation exposure limits set forth "
            "for an uncontrolled environment. Keep the radiator 20 cm from your body.",
            [20],
        ),
        ("CE RF exposure\n\nKeep a distance of 5 mm from your body.", []),
        (
            "FCC: keep the radiator 20 cm from your body.\n\nIC: keep the radiator 25 cm from your"
            " body.",
            [20],
        ),
    ],
)
def test_the_distance_in_a_manual(text, expected):
    assert values(manual(text), "distance") == expected


def test_the_power_in_a_manual():
    declared = manual(
        "RF Output Power (Typical): 802.11g: 13±1dBm 802.11b: 15±1dBm",
        "Receive sensitivity: -68 dBm",
        "Speaker output power: 3 W",
        "Power consumption: 500 mW",
        "EU declaration",
        "Maximum transmit power: 19.5 dBm",
    )
    (power,) = declared.figures
    assert (power.figure.value, power.tolerance_db, power.is_rated) == (15, 1, True)


def test_an_upper_bound_in_a_manual_is_doubtful():
    (power,) = manual("Output Power: ≤12dBm for FCC ≤19dBm for Europe").figures
    assert (power.figure.value, power.is_ceiling, power.figure.is_doubtful) == (12, True, True)


def test_the_peak_of_a_sweep_outside_the_band_is_doubtful():
    declared = antenna(
        table(
            "Frequency ID | 1 | 2 | 3 | 4",
            "Frequency (MHz) | 880.0 | 905.0 | 925.0 | 970.0",
            "Efficiency (dBi) | 5.1 | 5.2 | 5.3 | 5.4",
            "Gain (dBi) | -2.2 | -1.8 | -1.43 | -0.46",
            "Directivity (dBi) | 4.1 | 4.2 | 4.3 | 4.4",
        )
    )
    found = [(e.figure.value, e.radio.band_mhz, e.figure.is_doubtful) for e in declared.figures]
    assert found == [(-1.43, (905, 925), False), (-0.46, (880, 970), True)]


def test_a_data_sheet():
    declared = antenna("Frequency: 902 - 928 MHz\n\nPeak gain: 5.8 dBi\n\nAverage gain: 6.1 dBi")
    assert [(e.figure.value, e.radio.band_mhz) for e in declared.figures] == [(5.8, (902, 928))]


def test_an_antenna_document_without_a_gain_says_so():
    assert [each.quantity for each in antenna("See the plots.").unread] == ["gain"]


def test_a_user_can_add_words():
    pages = COVER, "Sendeleistung: 7.25 dBm"
    assert declarations(*pages).figures == ()
    assert values(declarations(*pages, vocabulary='power_test = ["Sendeleistung"]'), "power") == [
        7.25
    ]


def pdf_of(*pages):
    output = io.BytesIO()
    canvas = Canvas(output)
    for page in pages:
        canvas.setFont("Courier", 8)
        for index, line in enumerate(page.split("\n")):
            canvas.drawString(40, 780 - 14 * index, line)
        canvas.showPage()
    canvas.save()
    return output.getvalue()


def test_a_late_page_of_a_long_report_is_read():
    filler = ["4.1 Spurious emissions\nNo emission was found within twenty decibels of the limit."]
    late = (
        "9.1 Antenna requirement\nThe gain of the antenna that is fitted to the device is 2.5 dBi."
    )
    data = pdf_of(COVER, *filler * 20, late)
    (gain,) = audit_content(data, "a.pdf", ReadOptions()).exhibit.declarations.figures
    assert (gain.figure.text, gain.figure.page) == ("2.5 dBi", 22)


def test_each_part_of_a_joined_file_has_its_own():
    report = f"{COVER}\nPage 1 of 1\nAntenna gain: 2.5 dBi"
    data = pdf_of(f"{EXHIBIT}\nPage 1 of 1", report)
    parts = split_exhibit(audit_content(data, "a.pdf", ReadOptions()).exhibit)
    assert [each.declarations.kind for each in parts] == ["exposure", "test_report"]
    assert one(parts[1].declarations, 2.5).figure.page == 2


def test_a_ban_on_colocation_with_an_exception_is_none():
    notes = "It must not be co-located with any other transmitter, except by the FCC's procedures."
    declared = declarations(f"Grant of Equipment Authorization\nNot transferable\n\n{notes}")
    assert (declared.kind, declared.remarks) == ("grant", ())


def test_a_distance_in_broken_english():
    notice = "About the radio exposure: user body should leave the antenna not less 20 centimeter."
    assert values(declarations(f"Instruction Manual\n\n{notice}"), "distance") == [20]
