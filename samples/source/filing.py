"""One whole filing, whose exhibit is right in itself but disagrees with the test report."""

from reportlab.platypus import PageBreak

from samples.source.layout import MW_CM2, House
from samples.source.sample import Device, density_mw_cm2, linear

FOLDER = "speaker-filing"
DEVICE = Device(
    "2ZZSK-SP220",
    "Wireless Speaker",
    "SP-220",
    "Larkspindle Audio Ltd.",
    "Quillfeather Test Laboratories",
    "QTL-250602-02",
    "June 2, 2025",
)
TUNE_UP_DBM, EVALUATED_DBI, TESTED_DBI = 19.0, 2.0, 4.6
MEASURED_DBM = {2412: 18.21, 2437: 18.64, 2462: 18.37}
_LAB = House("Helvetica", "#1f4e79")


def documents() -> dict[str, bytes]:
    return {
        "rf-exposure.pdf": _exhibit(),
        "wifi-test-report.pdf": _test_report(),
        "grant.pdf": _grant(),
        "user-manual.pdf": _manual(),
    }


def _exhibit() -> bytes:
    header = (
        *("Mode", "Frequency (MHz)", "Max. tune-up power (dBm)", "Antenna gain (dBi)"),
        *("Distance (cm)", f"Power density ({MW_CM2})", f"Limit ({MW_CM2})"),
    )
    body = [
        (
            mode,
            2437,
            f"{dbm:.1f}",
            EVALUATED_DBI,
            20,
            f"{density_mw_cm2(dbm + EVALUATED_DBI, 20):.4f}",
            "1.0",
        )
        for mode, dbm in (("802.11b", TUNE_UP_DBM), ("802.11g", TUNE_UP_DBM - 2))
    ]
    return _LAB.pdf(
        DEVICE,
        _LAB.title("RF Exposure Evaluation"),
        _LAB.identity(DEVICE),
        _LAB.heading("Maximum permissible exposure, 47 CFR 1.1310"),
        _LAB.table([header], body),
        _LAB.text("The power density is below the limit for the general population."),
    )


def _test_report() -> bytes:
    device = DEVICE._replace(report_number="QTL-250602-01")
    header = ("Mode", "Frequency (MHz)", "Average conducted output power (dBm)", "Limit (dBm)")
    return _LAB.pdf(
        device,
        _LAB.title("FCC Part 15.247 Test Report"),
        _LAB.identity(device),
        _LAB.heading("1. Equipment under test"),
        _LAB.pairs(
            ("Radio:", "Wi-Fi 802.11b/g"),
            ("Frequency range:", "2412-2462 MHz"),
            ("Antenna type:", "FPC antenna"),
            ("Antenna gain:", f"{TESTED_DBI} dBi"),
        ),
        PageBreak(),
        _LAB.heading("2. Maximum conducted output power"),
        _LAB.table([header], [("802.11b", mhz, dbm, 30) for mhz, dbm in MEASURED_DBM.items()]),
    )


def _grant() -> bytes:
    house = House("Times-Roman", "#444444", is_ruled=False)
    device = DEVICE._replace(lab="Wrenhollow Certification Body", report_number="WCB-25-0417")
    watts = f"{linear(max(MEASURED_DBM.values())) / 1000:.4f}"
    return house.pdf(
        device,
        house.title("Grant of Equipment Authorization"),
        house.text("NOT TRANSFERABLE"),
        house.pairs(
            ("FCC Identifier:", device.fcc_id),
            ("Name of Grantee:", device.applicant),
            ("Equipment Class:", "Digital Transmission System"),
            ("Date of Grant:", "06/16/2025"),
        ),
        house.table(
            [("FCC Rule Parts", "Frequency Range (MHZ)", "Output Watts")],
            [("15C", "2412.0 - 2462.0", watts)],
        ),
        house.text(
            "Output power listed is conducted. The antenna must be installed to provide a "
            "separation distance of at least 20 cm from all persons."
        ),
    )


def _manual() -> bytes:
    house = House("Helvetica", "#7a3b12")
    return house.pdf(
        DEVICE._replace(lab=DEVICE.applicant, report_number="UM-220"),
        house.title("SP-220 User Manual"),
        house.heading("Getting started"),
        house.text("Plug in the speaker, then hold the round button until its light blinks."),
        house.heading("Regulatory information"),
        house.text("Keep a minimum distance of 20 cm between the radiator and your body."),
    )
