import pytest

from rfaudit_ingest.identity import read_identity
from rfaudit_ingest.pages.model import Document
from rfaudit_warehouse.records import Citation, DeviceClass, Tier


def identity(text):
    return read_identity(Document([text], []))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Device category: Portable", DeviceClass.PORTABLE),
        ("Device Type\tMobile Device", DeviceClass.MOBILE),
        ("FCC ID: 2ZZAB-X1 Equipment type: Fixed", DeviceClass.FIXED),
        ("☐ Portable (<20 cm) ☒ Mobile (>20 cm) ☐ Other", DeviceClass.MOBILE),
        ("☐ Portable ☑ Mobile ☐", DeviceClass.MOBILE),
        ("Portable ☐ Mobile ☑ Fixed ☐", DeviceClass.MOBILE),
        ("Fixed Device □\nMobile Device □\nPortable Device ■", DeviceClass.PORTABLE),
        ("[ ] Portable\n[X] Mobile", DeviceClass.MOBILE),
        ("So this device is classified as Mobile Device.", DeviceClass.MOBILE),
        ("The headset is a portable Bluetooth device under 2.1093.", DeviceClass.PORTABLE),
        ("The EUT is a\nportable device.", DeviceClass.PORTABLE),
        ("The product is considered to be a fixed installation.", DeviceClass.FIXED),
        ("Device category: Mobile\nThe EUT is a portable unit.", DeviceClass.MOBILE),
    ],
)
def test_reads_the_class_claimed(text, expected):
    assert identity(text).device_class is expected


@pytest.mark.parametrize(
    "text",
    [
        "Radiofrequency radiation exposure evaluation: portable devices",
        "RF exposure evaluation\nPortable devices",
        "A portable device is one used within 20 cm of the body.",
        "A transmitter used nearer than 20 cm is classified as portable.",
        "Devices used close to the body are classified as portable devices.",
        "If the device is portable, SAR applies.",
        "The EUT is not a portable device.",
        "The EUT is a portable speaker.",
        "The product is a portable device for playing music.",
        "Equipment type: Mobile Phone",
        "Equipment type: Portable Radio Speaker",
        "Antenna type: Fixed",
        "The antenna is fixed.",
        "Antenna category: Fixed",
        "The device is fixed in a cabinet.",
        "Device category Portable (<20 cm)\nMobile (>20 cm)\nOthers",
        "Device category Portable (<20 cm separation\nfrom the body)\nMobile (>20 cm)",
        "Device category: Mobile or fixed",
        "Device category: ☐ Portable ☐ Mobile",
        "☑ Portable ☑ Mobile",
        "■ Portable devices are covered by another rule.",
        "✓ Portable devices are covered by another rule.",
        "Antenna: ☑ Fixed ☐ Detachable",
        "Power source ☑ Fixed ☐ Battery",
        "Portable device: No",
    ],
)
def test_claims_no_class_when_unsure(text):
    assert identity(text).device_class is None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Exposure category: General population/uncontrolled environment", Tier.GENERAL),
        ("Environment\tOccupational / Controlled", Tier.OCCUPATIONAL),
        ("☐ Occupational/Controlled\n☑ General Population/Uncontrolled", Tier.GENERAL),
        ("☑ Occupational/Controlled ☐ General Population/Uncontrolled", Tier.OCCUPATIONAL),
        ("This equipment meets the limits for an uncontrolled environment.", Tier.GENERAL),
        ("The radio is intended for occupational use only.", Tier.OCCUPATIONAL),
    ],
)
def test_reads_the_tier_claimed(text, expected):
    assert identity(text).tier is expected


@pytest.mark.parametrize(
    "text",
    [
        "(A) Limits for Occupational/Controlled Exposure",
        "Limits for General Population/Uncontrolled Exposure",
        "Exposure limits:\nOccupational/Controlled\n0.3-3 614 1.63\n3-30\nGeneral population",
        "Exposure category\nOccupational\n5\nGeneral population\n1",
        "Exposure classification Occupational/Controlled (5 mW/cm2\n)\nGeneral Population",
        "Occupational limits apply where people know of their exposure.",
        "The device meets both the occupational and the general population limits.",
        "The device is designed to be controlled by a phone.",
        "Test environment: Controlled",
        "Environment: controlled temperature",
        "☐ Occupational/Controlled ☐ General Population/Uncontrolled",
    ],
)
def test_claims_no_tier_when_unsure(text):
    assert identity(text).tier is None


D01, D04, RSS = Citation.KDB_D01, Citation.KDB_D04, Citation.RSS_102


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("§1.1310 and Part 2.1091.", [Citation.FCC_MPE, Citation.FCC_MOBILE]),
        ("47 CFR 1.1307 (b)(3)(i)(B)", [Citation.FCC_EXEMPTIONS]),
        ("1.1307(b)(1), 21.1310, 2.1093 mW", []),
        ("FCC Part2.1093", [Citation.FCC_PORTABLE]),
        ("FCC Part.2.1093", [Citation.FCC_PORTABLE]),
        ("OET Bulletin No. 65", [Citation.OET_65]),
        ("KDB447498", [D01]),
        ("KDB 447498 D01 General RF Exposure\nGuidance v06", [D01, Citation.KDB_D01_V06]),
        ("447498 D01v05r02", [D01, Citation.KDB_D01_V05]),
        ("KDB 447498 D04 Interim Guidance v01, in short KDB 447498", [D04]),
        ("KDB 447498 D03 v01", []),
        ("KDB 447498 D01 and KDB 865664 D01 v05", [D01]),
        ("KDB 447498 D01 v06 and D04 v01", [D01, Citation.KDB_D01_V06, D04]),
        ("KDB 447498 " + "is the guidance that applies here " * 5, [D01]),
        ("KDB 680106 D01, KDB 662911", [Citation.KDB_CHARGERS, Citation.KDB_MIMO]),
        ("RSS102, Issue 5", [RSS, Citation.RSS_102_5]),
        ("Issue 6 of RSS-102", [RSS, Citation.RSS_102_6]),
        ("RSS-102 and RSS-Gen Issue 5", [RSS]),
    ],
)
def test_reads_the_rules_cited(text, expected):
    assert identity(text).rules_cited == tuple(expected)
