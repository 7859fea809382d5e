"""Three correct calculations, each as a table whose words, units and order a seed chooses.

The arithmetic is written out here, so that the expected values owe nothing to the engine.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

FREQUENCY = ["Frequency", "Freq.", "f", "Tx Frequency", "Center Frequency", "Prediction Frequency"]
POWER = [
    *("Max Tune Up Power", "Tune-up Power", "turn-up power", "Max Target Power", "Max Power"),
    *("Output Power", "Conducted Power", "Peak Output Power"),
]
GAIN = ["Antenna Gain", "ANT Gain", "Ant gain", "G", "Maximum antenna gain"]
DISTANCE = ["Distance", "Min. Distance", "Min Separation", "Antenna Distance", "R", "d"]
DENSITY = ["Power Density", "S", "Pd", "PD", "Evaluation result", "Maximum power density"]
DENSITY_LIMIT = ["Limit", "MPE limit", "Limit of Power Density", "Acceptance limits"]
EXCLUSION_VALUE = ["Calculation results", "Result calculation", "Calculation value", "Result"]
EXCLUSION_LIMIT = ["Limit", "SAR Test Exclusion Threshold", "SAR Limitation"]
THRESHOLD = ["Pth", "Limit", "Exposure Limit", "Exemption Threshold"]


class Radio(NamedTuple):
    mode: str
    frequency_mhz: int
    power_dbm: float
    gain_dbi: float

    @property
    def power_mw(self):
        return 10 ** (self.power_dbm / 10)


class Column(NamedTuple):
    label: str
    unit: str
    cells: list[str]


@dataclass
class Calculation:
    introduction: str
    columns: list[Column]
    rows: list[dict]  # as labels; see tests/corpus/README.md


STRONG = [
    Radio("LoRa", 915, 21.5, 1.2),
    Radio("802.11b", 2412, 18.0, 2.6),
    Radio("802.11b", 2462, 17.5, 2.6),
    Radio("802.11a", 5180, 15.5, 4.1),
    Radio("802.11a", 5825, 14.0, 4.1),
]
# Gains under 2.15 dBi keep the ERP below the conducted power, which is then the one compared.
WEAK = [
    Radio("GFSK", 2402, 3.5, 1.3),
    Radio("GFSK", 2480, 4.0, 1.3),
    Radio("8DPSK", 2441, 1.5, 1.3),
    Radio("8DPSK", 2480, 2.5, 1.3),
    Radio("BLE", 2440, -1.5, 0.8),
]


def power_density(rng):
    unit, scale = rng.choice([("mW/cm2", 1), ("mW/cm²", 1), ("mW/cm^2", 1), ("W/m²", 10)])
    eirps = [r.power_mw * 10 ** (r.gain_dbi / 10) for r in STRONG]
    results = [f"{scale * eirp / (4 * math.pi * 20**2):.5f}" for eirp in eirps]
    limits = [f"{scale * min(r.frequency_mhz / 1500, 1):.2f}" for r in STRONG]
    columns = [
        *_inputs(rng, STRONG, 20, ["cm", "m"], rng.choice([["dBm"], ["mW"], ["W"], ["dBm", "mW"]])),
        _gain(rng, STRONG),
        Column(rng.choice(DENSITY), unit, results),
        Column(rng.choice(DENSITY_LIMIT), unit, limits),
    ]
    stated_unit = "W/m2" if scale == 10 else "mW/cm2"
    return Calculation(
        "Maximum permissible exposure of a mobile device under 47 CFR 1.1310, general population.",
        columns,
        _labels("fcc_mpe", STRONG, 20, results, stated_unit, limits),
    )


def kdb_exclusion(rng):
    results = [f"{r.power_mw / 5 * math.sqrt(r.frequency_mhz / 1000):.3f}" for r in WEAK]
    limits = ["3.0"] * len(WEAK)
    columns = [
        *_inputs(rng, WEAK, 0.5, ["mm", "cm"], rng.choice([["dBm"], ["mW"], ["dBm", "mW"]])),
        Column(rng.choice(EXCLUSION_VALUE), "", results),
        Column(rng.choice(EXCLUSION_LIMIT), "", limits),
    ]
    return Calculation(
        "Standalone SAR test exclusion of a portable device under KDB 447498 D01 v06.",
        columns,
        _labels("kdb_sar_exclusion", WEAK, 0.5, results, None, limits),
    )


def sar_based_exemption(rng):
    limits = [f"{_threshold_mw(r.frequency_mhz / 1000, 1.0):.2f}" for r in WEAK]
    columns = [
        *_inputs(rng, WEAK, 1.0, ["mm", "cm"], rng.choice([["mW"], ["dBm", "mW"]])),
        _gain(rng, WEAK),
        Column(rng.choice(THRESHOLD), "mW", limits),
    ]
    return Calculation(
        "SAR-based exemption of a portable device under 47 CFR 1.1307(b)(3)(i)(B).",
        columns,
        _labels("fcc_exempt_sar", WEAK, 1.0, [r.power_mw for r in WEAK], "mW", limits),
    )


def _threshold_mw(frequency_ghz, distance_cm):
    return 3060 * (distance_cm / 20) ** -math.log10(60 / (3060 * math.sqrt(frequency_ghz)))


def _inputs(rng, radios, distance_cm, distance_units, power_units):
    frequency_unit, per_mhz = rng.choice([("MHz", 1), ("GHz", 1e-3)])
    distance_unit = rng.choice(distance_units)
    distance = distance_cm * {"mm": 10, "cm": 1, "m": 0.01}[distance_unit]
    powers = {
        "dBm": [f"{r.power_dbm:.2f}" for r in radios],
        "mW": [f"{r.power_mw:.3f}" for r in radios],
        "W": [f"{r.power_mw / 1000:.5f}" for r in radios],
    }
    frequencies = [f"{r.frequency_mhz * per_mhz:.{0 if per_mhz == 1 else 3}f}" for r in radios]
    power_label = rng.choice(POWER)
    return [
        Column(rng.choice(["Mode", "Modulation", "Test Mode"]), "", [r.mode for r in radios]),
        Column(rng.choice(FREQUENCY), frequency_unit, frequencies),
        *(Column(power_label, unit, powers[unit]) for unit in power_units),
        Column(rng.choice(DISTANCE), distance_unit, [f"{distance:g}"] * len(radios)),
    ]


def _gain(rng, radios):
    if rng.random() < 0.3:
        cells = [f"{10 ** (r.gain_dbi / 10):.3f}" for r in radios]
        return Column(rng.choice(GAIN), rng.choice(["numeric", "linear"]), cells)
    return Column(rng.choice(GAIN), "dBi", [f"{r.gain_dbi:.2f}" for r in radios])


def _labels(method, radios, distance_cm, results, unit, limits):
    return [
        {
            "method": method,
            "frequency_mhz": radio.frequency_mhz,
            "power_mw": radio.power_mw,
            "gain_dbi": None if method == "kdb_sar_exclusion" else radio.gain_dbi,
            "distance_cm": distance_cm,
            "stated": float(result),
            "stated_unit": unit,
            "stated_limit": float(limit),
        }
        for radio, result, limit in zip(radios, results, limits, strict=True)
    ]


CALCULATIONS = (power_density, kdb_exclusion, sar_based_exemption)
