"""A safe distance, and measured fields."""

import math

from samples.source.layout import MW_CM2, House
from samples.source.sample import Device, Row, Sample, linear


def base_station() -> Sample:
    device = Device(
        "2ZZSJ-VB25",
        "VHF Base Station",
        "VB-25",
        "Corvidale Radio Systems",
        "Greyfen Engineering",
        "GE-2023-117",
        "November 6, 2023",
    )
    mhz, power_w, dbi, limit_mw_cm2 = 156.8, 25, 5.0, 0.2
    power_mw = power_w * 1000.0
    eirp_mw = power_mw * linear(dbi)
    distance_cm = round(math.sqrt(eirp_mw / (4 * math.pi * limit_mw_cm2)), 1)
    house = House("Times-Roman", "#333333")
    content = house.pdf(
        device,
        house.text(device.date),
        house.text(
            f"<b>Subject: RF exposure, {device.product} {device.model}, FCC ID: {device.fcc_id}</b>"
        ),
        house.text("To the reviewer:"),
        house.text(
            f"We write on behalf of the applicant, {device.applicant}. The station transmits at "
            f"{mhz} MHz with a maximum power of {power_w} W, including tune-up tolerance, into a "
            f"fixed antenna with a gain of {dbi:g} dBi. No credit is taken for duty cycle or cable "
            f"loss, so the EIRP is {eirp_mw:.0f} mW."
        ),
        house.text(
            f"The general population limit of 47 CFR 1.1310 is {limit_mw_cm2} {MW_CM2}. Following "
            "OET Bulletin 65, the minimum safe distance is:"
        ),
        house.formula(
            f"R = √(EIRP / 4πS) = √({eirp_mw:.0f} / (4π × {limit_mw_cm2})) = {distance_cm} cm"
        ),
        house.text("The manual keeps all persons beyond this distance, so the station complies."),
        house.text(f"Sincerely,<br/>{device.lab}"),
    )
    row = Row("fcc_min_distance", mhz, distance_cm, "cm", limit_mw_cm2, power_mw, dbi, eirp_mw)
    return Sample("base-station-distance-letter.pdf", device, content, [row])


def charger() -> Sample:
    device = Device(
        "2ZZSK-WC15",
        "Wireless Charging Pad",
        "WC15",
        "Brightlathe Power Co., Ltd.",
        "Cinderford Bay Test Center",
        "CBT2304-0520",
        "April 20, 2023",
    )
    readings = (
        ("Front", 15, 0.214, 1.87),
        ("Rear", 15, 0.198, 1.64),
        ("Left", 15, 0.236, 2.05),
        ("Right", 15, 0.227, 1.92),
        ("Top", 20, 0.341, 2.73),
    )
    header = (
        "Probe position",
        "Distance (cm)",
        "Measured H-field (A/m)",
        "H-field limit (A/m)",
        "Measured E-field (V/m)",
        "E-field limit (V/m)",
        "Verdict",
    )
    body = [(side, cm, a_m, 1.63, v_m, 614, "Pass") for side, cm, a_m, v_m in readings]
    house = House("Helvetica", "#0f6674")
    content = house.pdf(
        device,
        house.title("Wireless Power Transfer RF Exposure Report"),
        house.identity(device, ("Operating frequency:", "127.7 kHz")),
        house.heading("1. Method"),
        house.text(
            "Fields were measured with an isotropic probe under KDB 680106 D01 v03r01, with a "
            "client on the pad at full load. They are compared with the general population limits "
            "of 47 CFR 1.1310. The pad is a mobile device."
        ),
        house.heading("2. Results"),
        house.table([header], body, first_column_pt=70),
        house.heading("3. Conclusion"),
        house.text("Every reading is below half of its limit. The device complies."),
    )
    rows = [
        Row("field", 0.1277, reading, unit, limit, distance_cm=cm)
        for _, cm, a_m, v_m in readings
        for reading, unit, limit in ((a_m, "A/m", 1.63), (v_m, "V/m", 614))
    ]
    return Sample("charger-fields.pdf", device, content, rows)
