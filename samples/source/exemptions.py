"""Devices that claim an exemption or a SAR test exclusion."""

import math

from samples.source.layout import House
from samples.source.sample import Device, Fault, Row, Sample, linear

DIPOLE_DBI = 2.15
KDB_RULE = (
    "Under KDB 447498 D01 v06, section 4.3.1, no 1-g SAR test is needed from 100 MHz to 6 GHz "
    "within 50 mm when (power in mW / distance in mm) × √f(GHz) ≤ 3.0."
)


def door_controller() -> Sample:
    device = Device(
        "2ZZSE-DC30",
        "Door Access Controller",
        "DC-30",
        "Larkspindle Security GmbH",
        "Northwold Radio Laboratory",
        "NRL-2024-0771",
        "14 May 2024",
    )
    nfc_mw, wifi_mw, lora_mw = linear(-4.0), linear(17.0), linear(21.0)
    wifi_erp_mw, lora_erp_w = (
        linear(17.0 + 3.3 - DIPOLE_DBI),
        linear(21.0 + 2.5 - DIPOLE_DBI) / 1000,
    )
    lora_limit_w = 0.0128 * 0.2**2 * 902.3
    inputs = ("Radio", "Frequency (MHz)", "Tune-up power (dBm)")
    house = House("Helvetica", "#7a3b12")
    content = house.pdf(
        device,
        house.title("Exemption from RF Exposure Evaluation"),
        house.identity(device),
        house.text(
            "The controller is mounted on a wall, 20 cm or more from the body. Its three radios "
            "never transmit at the same time."
        ),
        house.heading("1. 1 mW exemption, 47 CFR 1.1307(b)(3)(i)(A)"),
        house.table(
            [(*inputs, "Power (mW)", "Threshold (mW)", "Verdict")],
            [("NFC", 13.56, "-4.00", f"{nfc_mw:.3f}", 1, "Exempt")],
        ),
        house.heading("2. SAR-based exemption, 47 CFR 1.1307(b)(3)(i)(B)"),
        house.text(
            "The greater of the conducted power and the ERP is compared with P<sub>th</sub>."
        ),
        house.table(
            [
                (
                    *inputs,
                    "Antenna gain (dBi)",
                    "ERP (mW)",
                    "Distance (cm)",
                    "P<sub>th</sub> (mW)",
                    "Verdict",
                )
            ],
            [("WLAN", 2462, "17.00", "3.30", f"{wifi_erp_mw:.2f}", 20, 3060, "Exempt")],
        ),
        house.heading("3. MPE-based exemption, 47 CFR 1.1307(b)(3)(i)(C)"),
        house.text("The separation is greater than λ/2π, so the ERP threshold applies."),
        house.table(
            [
                (
                    *inputs,
                    "Antenna gain (dBi)",
                    "ERP (W)",
                    "Distance (m)",
                    "ERP threshold (W)",
                    "Verdict",
                )
            ],
            [
                (
                    "LoRa",
                    902.3,
                    "21.00",
                    "2.50",
                    f"{lora_erp_w:.3f}",
                    "0.20",
                    f"{lora_limit_w:.3f}",
                    "Exempt",
                )
            ],
        ),
        house.heading("4. Conclusion"),
        house.text("Each radio is exempt from routine evaluation."),
    )
    rows = [
        Row("fcc_exempt_1mw", 13.56, round(nfc_mw, 3), "mW", 1, nfc_mw),
        Row("fcc_exempt_sar", 2462, round(wifi_erp_mw, 2), "mW", 3060, wifi_mw, 3.3, None, 20),
        Row(
            "fcc_exempt_mpe",
            902.3,
            round(lora_erp_w, 3),
            "W",
            round(lora_limit_w, 3),
            lora_mw,
            2.5,
            None,
            20,
        ),
    ]
    return Sample("door-controller-exemptions.pdf", device, content, rows)


def earbuds() -> Sample:
    device = Device(
        "2ZZSF-EB2",
        "Wireless Earbuds",
        "EB2",
        "Sorrelwave Audio Co., Ltd.",
        "Juniper Quay Testing Co., Ltd.",
        "JQT2209-0146",
        "September 9, 2022",
    )
    power_mw = linear(5.0)
    value = _exclusion_value(power_mw, 5, 2480)
    house = House("Times-Roman", "#333333")
    content = house.pdf(
        device,
        house.title("SAR Test Exclusion"),
        house.identity(device),
        house.text(f"The earbuds are a portable Bluetooth device under 47 CFR 2.1093. {KDB_RULE}"),
        house.text(
            "The highest measured conducted power is 4.37 dBm. The tune-up range is 4 ± 1 dBm, so "
            f"the maximum power is 5 dBm ({power_mw:.2f} mW). The earbuds are worn against the "
            "head, and a separation distance of 5 mm is used. At the highest channel, 2480 MHz:"
        ),
        house.formula(f"({power_mw:.2f} mW / 5 mm) × √2.480 = {value:.2f} &lt; 3.0"),
        house.text("The device is therefore excluded from SAR testing."),
    )
    row = Row("kdb_sar_exclusion", 2480, value, None, 3.0, power_mw, distance_cm=0.5)
    return Sample("earbuds-kdb-prose.pdf", device, content, [row])


def barcode_scanner() -> Sample:
    device = Device(
        "2ZZSG-BS15",
        "Cordless Barcode Scanner",
        "BS-15",
        "Ferncastle Data Capture Inc.",
        "Aldermoss Certification Ltd.",
        "ACL-21-3309",
        "2021-02-18",
    )
    tune_up_dbm = 6.0
    power_mw = linear(tune_up_dbm)
    rows, body = [], []
    for mhz, measured_dbm in ((2402, 5.41), (2441, 5.78), (2480, 7.26)):
        value = _exclusion_value(power_mw, 5, mhz)
        powers = (f"{measured_dbm:.2f}", f"{tune_up_dbm:.2f}", f"{power_mw:.2f}")
        body.append(("GFSK", mhz, *powers, 5, f"{value:.2f}", "3.0"))
        rows.append(Row("kdb_sar_exclusion", mhz, value, None, 3.0, power_mw, distance_cm=0.5))
    header = (
        "Mode",
        "Frequency<br/>(MHz)",
        "Measured<br/>power<br/>(dBm)",
        "Max. tune-up<br/>power<br/>(dBm)",
        "Max. tune-up<br/>power<br/>(mW)",
        "Distance<br/>(mm)",
        "Calculated<br/>value",
        "Limit",
    )
    house = House("Times-Roman", "#5a2a6b", is_ruled=False)
    content = house.pdf(
        device,
        house.title("RF Exposure Statement"),
        house.identity(device),
        house.heading("Requirement"),
        house.text(f"The scanner is a portable Bluetooth device. {KDB_RULE}"),
        house.heading("Evaluation"),
        house.table([header], body, first_column_pt=44),
        house.text("Every value is below the limit. No SAR test is required."),
    )
    note = (
        "The tune-up maximum is below the power measured at 2480 MHz. Corrected, it still passes."
    )
    fault = Fault("power", tune_up_dbm, 7.26, note)
    return Sample("scanner-tune-up-too-low.pdf", device, content, rows, [fault])


def key_finder() -> Sample:
    device = Device(
        "2ZZSH-KF1",
        "Bluetooth Key Finder",
        "KF1",
        "Wrenhollow Devices Inc.",
        "Tamarack Narrows Labs",
        "TNL-25-0212",
        "February 12, 2025",
    )
    dbm, dbi = 2.0, 1.1
    eirp_mw = linear(dbm + dbi)
    rows, body = [], []
    # The limits are interpolated in the 5 mm column: 6, 3 and 2 mW at 1900, 2450 and 3500 MHz.
    for mhz, limit_mw in ((2402, 3.26), (2440, 3.05), (2480, 2.97)):
        powers = (f"{dbm:.1f}", f"{linear(dbm):.2f}", dbi, f"{eirp_mw:.2f}")
        body.append((mhz, *powers, 5, limit_mw, "Exempt"))
        rows.append(
            Row(
                "ised_sar_exempt",
                mhz,
                round(eirp_mw, 2),
                "mW",
                limit_mw,
                linear(dbm),
                dbi,
                eirp_mw,
                0.5,
            )
        )
    header = (
        "Frequency (MHz)",
        "Tune-up power (dBm)",
        "Tune-up power (mW)",
        "Antenna gain (dBi)",
        "e.i.r.p. (mW)",
        "Distance (mm)",
        "Exemption limit (mW)",
        "Verdict",
    )
    house = House("Helvetica", "#a02020")
    content = house.pdf(
        device,
        house.title("RSS-102 SAR Exemption"),
        house.identity(device, ("IC:", "99908-KF1")),
        house.heading("1. Requirement"),
        house.text(
            "The key finder is a portable Bluetooth LE device. Under RSS-102 Issue 6, section 6.3, "
            "it is exempt from SAR evaluation if the higher of its conducted power and its "
            "e.i.r.p. is within the limit of Table 11. Limits are interpolated linearly between "
            "frequencies."
        ),
        house.heading("2. Results"),
        house.table([header], body, first_column_pt=60),
        house.heading("3. Conclusion"),
        house.text("The device is exempt from routine SAR evaluation."),
    )
    return Sample("key-finder-rss-102.pdf", device, content, rows)


def _exclusion_value(power_mw: float, distance_mm: float, frequency_mhz: float) -> float:
    return round(power_mw / distance_mm * math.sqrt(frequency_mhz / 1000), 2)
