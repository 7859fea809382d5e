"""Mobile devices, judged by power density."""

import math

from reportlab.platypus import PageBreak, Table

from samples.source.layout import DISCLAIMER, MW_CM2, W_M2, House, Sideways
from samples.source.sample import Device, Fault, Row, Sample, density_mw_cm2, linear

FORMULA = (
    "S = PG / (4πR<super>2</super>), where P is the power into the antenna, G its numeric gain "
    "and R the distance from it."
)


def gateway() -> Sample:
    device = Device(
        "2ZZSA-GW410",
        "Cellular IoT Gateway",
        "GW-410",
        "Harrowmere Networks Inc.",
        "Quillfeather Test Laboratories",
        "QTL-250311-04",
        "March 11, 2025",
    )
    radios = (
        ("LTE", "Band 12", 699.7, 24.5, 1.2),
        ("", "Band 4", 1710.7, 24.0, 2.6),
        ("", "Band 2", 1850.7, 24.0, 3.1),
        ("WLAN", "802.11b", 2412, 19.0, 2.8),
        ("", "802.11n HT20", 2412, 17.5, 2.8),
        ("Bluetooth", "LE 1M", 2402, 8.0, 1.9),
    )
    rows, body, ratios = [], [], []
    for radio, mode, mhz, dbm, dbi in radios:
        density, limit = density_mw_cm2(dbm + dbi, 20), min(mhz / 1500, 1.0)
        ratios.append(round(density / limit, 4))
        results = (f"{density:.4f}", f"{limit:.4f}", f"{ratios[-1]:.4f}")
        body.append((radio, mode, mhz, f"{dbm:.2f}", f"{dbi:.2f}", 20, *results))
        rows.append(
            Row(
                "fcc_mpe",
                mhz,
                round(density, 4),
                "mW/cm2",
                round(limit, 4),
                linear(dbm),
                dbi,
                None,
                20,
            )
        )
    worst = (max(ratios[:3]), max(ratios[3:5]), ratios[5])
    header = (
        "Radio",
        "Mode",
        "Frequency (MHz)",
        "Max. tune-up power (dBm)",
        "Antenna gain (dBi)",
        "Distance (cm)",
        f"Power density ({MW_CM2})",
        f"Limit ({MW_CM2})",
        "MPE ratio",
    )
    house = House("Helvetica", "#1f4e79")
    content = house.pdf(
        device,
        house.title("RF Exposure Evaluation Report"),
        house.identity(device, ("Standards:", "47 CFR 2.1091, 47 CFR 1.1310")),
        house.heading("1. Classification"),
        house.text(
            "The gateway is a mobile device. It is installed at least 20 cm from any person."
        ),
        house.heading("2. Limits for general population / uncontrolled exposure"),
        _limit_table(house),
        house.text("f is the frequency in MHz. * Plane-wave equivalent power density."),
        house.heading("3. Method"),
        house.text(FORMULA),
        PageBreak(),
        house.heading("4. Results"),
        house.table([header], body, [((0, 1), (0, 3)), ((0, 4), (0, 5))], first_column_pt=48),
        house.heading("5. Simultaneous transmission"),
        house.text(
            "LTE, WLAN and Bluetooth can transmit together. The sum of their highest ratios is:"
        ),
        house.formula(f"{' + '.join(f'{ratio:.4f}' for ratio in worst)} = {sum(worst):.4f} &lt; 1"),
        house.heading("6. Conclusion"),
        house.text("The device complies with the MPE limits at a separation of 20 cm."),
    )
    return Sample("gateway-mpe-sum.pdf", device, content, rows)


def _limit_table(house: House) -> Table:
    header = (
        "Frequency range (MHz)",
        "Electric field strength (V/m)",
        "Magnetic field strength (A/m)",
        f"Power density ({MW_CM2})",
        "Averaging time (minutes)",
    )
    bands = (
        ("0.3-1.34", "614", "1.63", "*100", 30),
        ("1.34-30", "824/f", "2.19/f", "*180/f<super>2</super>", 30),
        ("30-300", "27.5", "0.073", "0.2", 30),
        ("300-1,500", "-", "-", "f/1500", 30),
        ("1,500-100,000", "-", "-", "1.0", 30),
    )
    return house.table([header], bands)


def rfid_reader() -> Sample:
    device = Device(
        "2ZZSB-UR900",
        "UHF RFID Reader",
        "UR-900",
        "Tallowbrook Identification LLC",
        "Marrowgate EMC Services",
        "MES-24-1187",
        "October 2, 2024",
    )
    mhz, dbm, dbi = 902.75, 30.0, 5.5
    density = density_mw_cm2(dbm + dbi, 20)
    house = House("Times-Roman", "#333333")
    content = house.pdf(
        device,
        house.title("Maximum Permissible Exposure"),
        house.identity(device),
        house.heading("Prediction under 47 CFR 1.1310 and 2.1091"),
        house.text(f"The reader is a mobile device for use in shops. {FORMULA}"),
        house.pairs(
            ("Frequency:", f"{mhz}", "MHz"),
            ("Maximum tune-up power:", f"{dbm:.2f}", "dBm"),
            ("Maximum tune-up power:", f"{linear(dbm):.1f}", "mW"),
            ("Antenna gain:", f"{dbi:.2f}", "dBi"),
            ("Antenna gain (numeric):", f"{linear(dbi):.3f}", ""),
            ("Separation distance:", "20", "cm"),
            ("Power density:", f"{density:.3f}", MW_CM2),
            ("Limit for the general population:", "1.0", MW_CM2),
            ("Result:", "<b>PASS</b>", ""),
            widths_pt=(200, 60, 80),
        ),
        house.text("The power density is below the limit, so the device complies."),
    )
    row = Row("fcc_mpe", mhz, round(density, 3), "mW/cm2", 1.0, linear(dbm), dbi, None, 20)
    note = "The limit of the band above 1500 MHz is used. Corrected, the density exceeds the limit."
    fault = Fault("limit", 1.0, mhz / 1500, note)
    return Sample("rfid-reader-wrong-limit.pdf", device, content, [row], [fault])


def access_point() -> Sample:
    device = Device(
        "2ZZSC-AP62",
        "Dual-band Access Point",
        "AP62",
        "Velmorra Wireless Ltd.",
        "Ostrander Vale Compliance",
        "OVC2506-0932",
        "2025-06-17",
    )
    modes = (
        ("802.11b", 2412, 22.0, 3.4),
        ("802.11g", 2437, 21.0, 3.4),
        ("802.11a", 5180, 20.0, 4.7),
        ("802.11ac VHT40", 5755, 23.0, 5.2),
    )
    rows, body = [], []
    for mode, mhz, dbm, dbi in modes:
        density, ised_limit = density_mw_cm2(dbm + dbi, 20), round(0.02619 * mhz**0.6834, 2)
        fcc, ised = round(density / (10 if mhz == 5755 else 1), 4), round(density * 10, 3)
        inputs = (linear(dbm), dbi, linear(dbm + dbi), 20)
        powers = (f"{dbm:.1f}", f"{dbi:.1f}", f"{linear(dbm + dbi):.1f}")
        body.append(
            (
                mode,
                mhz,
                *powers,
                20,
                f"{fcc:.4f}",
                "1.0",
                f"{ised:.3f}",
                f"{ised_limit:.2f}",
                "Pass",
            )
        )
        rows.append(Row("fcc_mpe", mhz, fcc, "mW/cm2", 1.0, *inputs))
        rows.append(Row("ised_mpe", mhz, ised, "W/m2", ised_limit, *inputs))
    header = (
        (
            "Mode",
            "Frequency (MHz)",
            "Tune-up power (dBm)",
            "Antenna gain (dBi)",
            "EIRP (mW)",
            "Distance (cm)",
            "FCC",
            "",
            "ISED",
            "",
            "Verdict",
        ),
        (
            *[""] * 6,
            f"Power density ({MW_CM2})",
            f"Limit ({MW_CM2})",
            f"Power density ({W_M2})",
            f"Limit ({W_M2})",
            "",
        ),
    )
    spans = [((column, 0), (column, 1)) for column in (*range(6), 10)]
    spans += [((6, 0), (7, 0)), ((8, 0), (9, 0))]
    house = House("Helvetica", "#2e6b4f")
    content = house.pdf(
        device,
        house.title("RF Exposure Assessment"),
        house.identity(device, ("IC:", "99903-AP62")),
        house.heading("Scope"),
        house.text(
            "This mobile device is assessed against the general population limits of "
            "47 CFR 1.1310 and RSS-102 Issue 6. Its two bands cannot transmit simultaneously."
        ),
        house.text(FORMULA),
        house.heading("Conclusion"),
        house.text("Every mode in Table 1 complies with both limits at 20 cm."),
        PageBreak(),
        Sideways(
            house.heading("Table 1. Calculated power density"),
            house.table(header, body, spans, width_pt=Sideways.LENGTH_PT),
        ),
    )
    note = "The last FCC density is ten times too low. Corrected, it is still within the limit."
    fault = Fault("arithmetic", rows[-2].stated, density_mw_cm2(sum(modes[-1][2:]), 20), note)
    return Sample("access-point-decimal-slip.pdf", device, content, rows, [fault])


def thermostat() -> Sample:
    device = Device(
        "2ZZSD-TH7",
        "Smart Thermostat",
        "TH7",
        "Emberwick Controls Corp.",
        "Pellucid Bay Testing",
        "PBT-23-0458",
        "August 22, 2023",
    )
    rows, fcc_lines, ised_lines = [], [], []
    for mode, mhz, dbm, dbi in (("802.11b", 2412, 18.0, 2.1), ("802.11g", 2412, 16.0, 2.1)):
        density, eirp_w = (
            round(density_mw_cm2(dbm + dbi, 20), 4),
            round(linear(dbm + dbi) / 1000, 3),
        )
        limit_w = round(0.0131 * math.pow(mhz, 0.6834), 2)
        inputs = f"{mode}\t{mhz}\t{dbm}\t{dbi}"
        fcc_lines.append(f"{inputs}\t20\t{density:.4f}\t1.0")
        ised_lines.append(f"{inputs}\t20\t{eirp_w:.3f}\t{limit_w:.2f}")
        rows.append(Row("fcc_mpe", mhz, density, "mW/cm2", 1.0, linear(dbm), dbi, None, 20))
        rows.append(
            Row(
                "ised_eirp_exempt",
                mhz,
                eirp_w,
                "W",
                limit_w,
                linear(dbm),
                dbi,
                linear(dbm + dbi),
                20,
            )
        )
    header = "Mode\tFrequency (MHz)\tTune-up power (dBm)\tAntenna gain (dBi)\tDistance (cm)"
    paragraphs = (
        f"{device.lab}\nReport No.: {device.report_number}\nDate of issue: {device.date}",
        "RF EXPOSURE REPORT",
        f"Applicant: {device.applicant}\nProduct: {device.product}\nModel: {device.model}",
        f"FCC ID: {device.fcc_id}\nIC: 99904-TH7",
        "1. FCC: mobile device, general population, 47 CFR 1.1310",
        r"$$S = \frac{PG}{4\pi R^2}$$",
        "\n".join(
            (f"{header}\tPower density (mW/cm<sup>2</sup>)\tLimit (mW/cm<sup>2</sup>)", *fcc_lines)
        ),
        "2. ISED: exemption from routine evaluation, RSS-102 Issue 5, section 2.5.2",
        "\n".join((f"{header}\tEIRP (W)\tExemption limit (W)", *ised_lines)),
        "3. Conclusion",
        f"The highest power density is {rows[0].stated} mW/cm<sup>2</sup> "
        "at a distance of 30 cm. The device complies.",
        DISCLAIMER,
    )
    fault = Fault(
        "contradiction", 30, 20, "The conclusion says 30 cm for a value computed at 20 cm."
    )
    content = ("\n\n".join(paragraphs) + "\n").encode()
    return Sample("thermostat-contradiction.txt", device, content, rows, [fault])
