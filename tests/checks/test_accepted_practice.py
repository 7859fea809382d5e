"""What labs commonly and rightly do. None of it may be flagged, or be left `incomplete`."""

import pytest

from tests.checks.auditing import (
    KDB,
    MPE,
    codes,
    consistent,
    density_list,
    exclusion_list,
    lines,
    only_error,
    table,
    told,
)

PTH = "RF exposure: SAR-based exemption, 47 CFR 1.1307(b)(3)(i)(B)"
TEST_C = "RF exposure: MPE-based exemption, 47 CFR 1.1307(b)(3)(i)(C)"


def safe_distance(eirp, distance, frequency="2450 MHz", limit="1.0 mW/cm²"):
    return lines(
        MPE,
        f"Frequency: {frequency}",
        f"EIRP: {eirp}",
        f"Limit: {limit}",
        f"Minimum safe distance: {distance}",
    )


def from_field(formula, eirp_dbm, eirp_mw):
    return exclusion_list(
        "Field strength at 3 m: 96.00 dBµV/m",
        f"EIRP = {formula} = {eirp_dbm} dBm",
        f"EIRP: {eirp_mw} mW",
        value=f"{eirp_mw / 5 * 2.48**0.5:.4f}",
    )


def with_erp(erp):
    return lines(
        TEST_C,
        "Frequency: 2437 MHz",
        "EIRP: 27.00 dBm",
        f"ERP: {erp}",
        "Distance: 0.2 m",
        "ERP threshold: 0.768 W",
    )


def tabulated(power):
    return lines(
        KDB,
        "Frequency: 2450 MHz",
        f"Tune-up power: {power}",
        "Separation distance: 5 mm",
        "Exclusion threshold: 10 mW",
        "Result: Pass",
    )


PRACTICES = {
    # π itself gives 55.51 cm, and 0.39694 mW/cm².
    "pi-as-3.14": safe_distance("38725 mW", "55.53 cm"),
    "pi-as-3.1415": density_list("EIRP: 33 dBm", "π = 3.1415", density="0.396956 mW/cm²"),
    "pi-as-3.1416": density_list("EIRP: 33 dBm", "π = 3.1416", density="0.396944 mW/cm²"),
    "30pg-over-377": lines(MPE, "Pd = 30 × P × G / (377 × d²)")
    + table(
        "Frequency (MHz) | Power (mW) | Gain (numeric) | Distance (cm) | Power density (mW/cm²) "
        "| Limit (mW/cm²)",
        "2437 | 100.000 | 1.995 | 20 | 0.039688 | 1.0",
    ),
    "milliwatts-not-rounded": exclusion_list("Tune-up power: 3.16 mW", value="0.995"),
    "milliwatts-rounded": exclusion_list(
        "Tune-up power: 5 dBm", "Tune-up power: 3.16 mW, rounded to 3 mW", value="0.9"
    ),
    "hidden-digits": exclusion_list("Power: -8.11 dBm", "Power: 0.15 mW", value="0.0487"),
    # Unrounded, the two ratios add up to 0.452.
    "sum-of-rounded-ratios": PTH
    + table(
        "Radio | Frequency (MHz) | Distance (cm) | Power (mW) | Pth (mW) | Ratio",
        "BLE | 2402 | 0.5 | 0.63 | 2.788 | 0.23",
        "Zigbee | 2405 | 0.5 | 0.63 | 2.785 | 0.23",
    )
    + "\nSimultaneous transmission: 0.23 + 0.23 = 0.46 < 1\n",
    "rounded-limit": density_list(
        "EIRP: 1000 mW", density="0.199 mW/cm²", frequency="698 MHz", limit="0.47 mW/cm²"
    ),
    "distance-from-rounded-limit": safe_distance("10000 mW", "41.15 cm", "698 MHz", "0.47 mW/cm²"),
    "rounded-root": lines(
        KDB,
        "At 2480 MHz the tune-up power is 6.31 mW and the separation distance is 5 mm.",
        "(6.31 mW / 5 mm) × 1.57 = 1.981 < 3.0",
    ),
    "truncated": exclusion_list("Tune-up power: 6.344 mW", value="1.99"),
    "power-rounded-up": exclusion_list("Power: -0.25 dBm", "Power: 0.945 mW", value="0.298"),
    "distance-rounded-up": safe_distance("1146 W", "3.1 m"),
    "one-figure-0.006": density_list("EIRP: 31.82 mW", density="0.006 mW/cm²"),
    "one-figure-0.0001": density_list("EIRP: 0.528 mW", density="0.0001 mW/cm²"),
    "field-constant-95.2": from_field("96.00 - 95.2", "0.80", 1.202),
    "field-constant-95.23": from_field("96.00 - 95.23", "0.77", 1.194),
    "field-constant-104.7": from_field("96.00 + 20 log(3) - 104.7", "0.84", 1.214),
    "field-constant-104.77": from_field("96.00 + 20 log(3) - 104.77", "0.77", 1.195),
    "dipole-2.15": with_erp("24.85 dBm"),
    "dipole-2.14": with_erp("24.86 dBm"),
    "dipole-2.17": with_erp("24.83 dBm"),
    "dipole-1.64": with_erp("0.3056 W"),
    "peak-power": density_list(
        "Average output power: 14.20 dBm",
        "Peak output power: 21.30 dBm",
        "Antenna gain: 2 dBi",
        density="0.0425 mW/cm²",
    ),
    "duty-cycle-not-claimed": density_list(
        "Tune-up power: 20 dBm", "Duty cycle: 10 %", "Antenna gain: 3 dBi", density="0.0397 mW/cm²"
    ),
    "eirp-with-positive-gain": exclusion_list(
        "Conducted power: 2 dBm", "Antenna gain: 2 dBi", "EIRP: 2.51 mW", value="0.79"
    ),
    "gain-unused-in-exclusion": exclusion_list(
        "Tune-up power: 4 dBm", "Antenna gain: 2.5 dBi", value="0.79"
    ),
    "gain-unused-on-radiated-power": density_list(
        "Radiated power (EIRP): 100 mW", "Antenna gain: 2 dBi", density="0.0199 mW/cm²"
    ),
    "gain-subtracted": exclusion_list(
        "EIRP: 6.0 dBm",
        "Antenna gain: 2.0 dBi",
        "Conducted power = 6.0 dBm - 2.0 dBi = 4.0 dBm",
        value="0.79",
    ),
    "milliwatts-after-duty-cycle": density_list(
        "Output power: 33 dBm",
        "GPRS duty cycle: 1/4",
        "Output power: 498.8 mW",
        "Antenna gain: 0 dBi",
        density="0.0992 mW/cm²",
        frequency="824.2 MHz",
        limit="0.549 mW/cm²",
    ),
    "milliwatts-after-cable-loss": density_list(
        "Output power: 30 dBm",
        "Cable loss: 1 dB",
        "Output power: 794.3 mW",
        "Antenna gain: 3 dBi",
        density="0.315 mW/cm²",
    ),
    "milliwatts-of-two-antennas": density_list(
        "Output power: 20 dBm",
        "Number of antennas: 2",
        "Output power: 200 mW",
        "Antenna gain: 3 dBi",
        density="0.0794 mW/cm²",
    ),
    "general-limit-called-controlled": density_list(
        "Exposure category: occupational / controlled", "EIRP: 1000 mW", density="0.199 mW/cm²"
    ),
    "60-over-f-at-band-edge": lines(
        "RF exposure evaluation, KDB 447498",
        "Frequency: 2402 MHz",
        "Output power: 2.0 mW",
        "Threshold: 60/f(GHz) = 60/2.480 = 24.19 mW",
        "The output power is below the threshold, so no SAR test is needed.",
    ),
    "tabulated-threshold": tabulated("8.9 mW"),
    "distance-raised-to-5-mm": exclusion_list(
        "Tune-up power: 2.51 mW", value="0.79", distance="2 mm"
    ),
    "old-60-over-f": lines(
        "RF exposure evaluation, KDB 447498 D01 v04",
        "Date of issue: 2010-06-14",
        "Frequency: 2441 MHz",
        "Output power: 3.2 mW",
        "Low threshold, 60/f(GHz): 24.58 mW",
    ),
    **{
        f"old-rss-102-issue-4-{watts}-w": lines(
            "RF exposure evaluation exemption, RSS-102 Issue 4, section 2.5.2",
            "Date of issue: 2012-06-14",
            f"Frequency: {mhz} MHz",
            "Separation distance: 20 cm",
            "EIRP: 2.0 W",
            f"Exemption limit: {watts} W",
        )
        for mhz, watts in ((915, 2.5), (2437, 5))
    },
    **{
        f"old-erp-exclusion-{watts}-w": lines(
            "RF exposure: categorical exclusion of a mobile device, 47 CFR 2.1091(c)",
            "Date of issue: 2012-06-14",
            f"Frequency: {mhz} MHz",
            "Separation distance: 20 cm",
            "ERP: 1.2 W",
            f"ERP limit: {watts} W",
        )
        for mhz, watts in ((836, 1.5), (1880, 3))
    },
}

BLUETOOTH = "Operating band: 2402-2480 MHz"
NOTED = {
    "nominal-channel": (
        "NT01",
        lines(KDB, BLUETOOTH, "The tune-up power is 1.26 mW.")
        + "(1.26 mW / 5 mm) × √2.450 GHz = 0.394 < 3.0\n",
    ),
    "band-name-as-channel": (
        "NT01",
        lines(KDB, BLUETOOTH, "The tune-up power is 2.51 mW.")
        + "(2.51 mW / 5 mm) × √2.4 GHz = 0.778 < 3.0\n",
    ),
    "low-channel-for-pth": (
        "NT01",
        lines(PTH, BLUETOOTH)
        + table(
            "Frequency (MHz) | Distance (cm) | Tune-up power (mW) | Pth (mW)",
            "2402 | 0.5 | 1.26 | 2.788",
        ),
    ),
    "no-tune-up": ("NT02", exclusion_list("Measured power: 3.27 dBm", value="0.669")),
}


@pytest.mark.parametrize("practice", PRACTICES)
def test_accepted_practice_is_consistent(practice):
    result = consistent(PRACTICES[practice])
    assert all(row.recomputed for row in result.assessment.recomputations), told(result)


@pytest.mark.parametrize("practice", NOTED)
def test_a_doubtful_choice_is_only_a_note(practice):
    code, text = NOTED[practice]
    result = consistent(text)
    assert code in codes(result), told(result)


def test_a_conversion_one_hundredth_of_a_decibel_off_is_no_error():
    # 17.43 dBm is 55.34 mW; 55.46 mW is 17.44 dBm.
    text = density_list("EIRP: 17.43 dBm", "EIRP: 55.46 mW", density="0.01103 mW/cm²")
    assert consistent(text).assessment.recomputations[0].stated == 0.01103


def test_a_tabulated_threshold_is_refused_where_the_power_lies_between():
    assert only_error(tabulated("9.9 mW")).code == "LM06"


def test_precision_decides_and_not_a_percentage():
    consistent(density_list("EIRP: 31.82 mW", density="0.006 mW/cm²"))  # 5% off
    three_percent_off = density_list("EIRP: 1336.5 mW", density="2.569 W/m²", limit="10 W/m²")
    assert only_error(three_percent_off).expected == pytest.approx(2.659, abs=0.001)
