"""Awkward text and awkward figures, for hypothesis."""

import re
from pathlib import Path

from hypothesis import strategies as st

from rfaudit_warehouse import records
from rfaudit_warehouse.records import Method, Origin, Role
from rfaudit_warehouse.units import UNITS

NUMBERS = [
    *("0", "0.0", "-0", "-1", "1", "2", "3.0", "5", "20", "202", "30", "377", "95.2", "1500"),
    *("2412", "2.480", "2 480", "2,48", "1,000", ".02", "-300", "5000", "999999999999", "8±1"),
    *("1e30", "1e-30", "9E99", "1.4 Exp-5", "7.82 x 10-7", "10^400", "0.000000000000000001"),
    *("2402-2480", "2480~2402", "0-0", "1/0", "0/0", "1/8", "٣", "²", "１２"),
]
UNIT_NAMES = [*filter(None, UNITS), "mW/cm^2", "W/m²", "dBµV/m", "㎒", "watts", "feet", "(numeric)"]
SIGNS = [*"=+-−–*x×·/\\()[]^√π±~<≤>:,.;|$", "sqrt", "log", "10^", "4π", "+/-", "to", "\t", "\n"]
LABELS = [
    *("Frequency", "Power", "Tune-up power", "Tolerance", "Antenna gain", "Duty cycle", "Distance"),
    *("Cable loss", "EIRP", "ERP", "Power density", "Limit", "Result", "Ratio", "Margin", "Sum"),
    *("Field strength", "Threshold", "Pth", "Minimum distance", "Maximum allowable antenna gain"),
    *("Chain 1", "Simultaneous", "Pass", "802.11b", "RSS-102 Issue 5", "KDB 447498", "MPE"),
]
TITLE = "RF Exposure Evaluation\nFCC ID: 2ZZFZ-1\n\n"
EXHIBITS = [
    (Path(__file__).parents[2] / "samples" / "thermostat-contradiction.txt").read_text("utf-8"),
    TITLE + "SAR test exclusion under KDB 447498 D01.\n"
    "The tune-up power is 3 dBm ± 1 dB, so the highest power is 4 dBm (2.51 mW).\n"
    "(2.51 mW / 5 mm) x √2.480 GHz = 0.79 < 3.0\nThreshold = 3.0 * 5 / sqrt(2.480) = 9.53 mW\n",
    TITLE + "MPE under 47 CFR 1.1310\nFrequency: 915 MHz\nOutput power: 20 dBm\nDuty cycle: 50 %\n"
    "Cable loss: 1 dB\nAntenna gain: 3 dBi\nDistance: 20 cm\nLimit = 915 / 1500 = 0.61 mW/cm2\n"
    "S = 39.7 * 2.0 / (4 * π * 20^2) = 0.0158 mW/cm2\nMargin: 15.9 dB\n"
    "R = √(39.7 * 2.0 / (4 * π * 0.61)) = 3.22 cm\n",
    TITLE + "The field strength is 86.9 dBuV/m at 3 m and 433.92 MHz.\n"
    "EIRP = 86.9 - 95.2 = -8.3 dBm = 0.148 mW, below the 1 mW exemption of 47 CFR 1.1307(b)(3).\n",
    TITLE + "Exemption under 47 CFR 1.1307(b)(3)\n\n"
    "Mode\tFrequency (MHz)\tPower (dBm)\tGain (dBi)\tERP (mW)\tDistance (cm)\tPth (mW)\tRatio\n"
    "Wi-Fi\t2462\t17.0\t3.3\t65.31\t20\t3060\t0.021\nLTE\t824\t23.0\t3.0\t242.7\t20\t1681\t0.144\n"
    "\nSimultaneous transmission: 65.31/3060 + 242.7/1681 = 0.166 < 1\n",
]
# What a reviewer may type is bounded, and a misread figure can be far larger.
VALUES = [0.0, -1.0, 1.0, 3.0, 5.0, 20.0, 2412.0, 1e-48, 1e-9, 1e12, 1e42, -1e42, -300.0, 5000.0]

numbers = st.sampled_from(NUMBERS)
labels = st.sampled_from(LABELS)
units = st.sampled_from(UNIT_NAMES)
tokens = st.one_of(numbers, numbers, units, st.sampled_from(SIGNS), labels, st.text(max_size=2))
soup = st.lists(st.tuples(tokens, st.sampled_from(["", " ", " "])), max_size=30).map(
    lambda pairs: "".join(token + gap for token, gap in pairs)
)


@st.composite
def equations(draw):
    operand = st.builds("{} {}".format, numbers, st.just("") | units)
    sign = st.sampled_from(["/", "*", "+", "-", "x √", "/ (4π *", "/ sqrt(", ") / (", "^2 *"])
    rest = draw(st.lists(st.builds(" {} {}".format, sign, operand), min_size=1, max_size=5))
    return f"{draw(labels)} = {draw(operand)}{''.join(rest)} = {draw(operand)}"


@st.composite
def tables(draw):
    header = draw(st.lists(st.builds("{} ({})".format, labels, units), min_size=2, max_size=7))
    row = st.lists(numbers, min_size=len(header), max_size=len(header))
    return "\n".join(map("\t".join, [header, *draw(st.lists(row, min_size=1, max_size=3))]))


list_lines = st.builds("{}: {} {}".format, labels, numbers, units)
invented_exhibits = st.lists(soup | equations() | tables() | list_lines, max_size=8).map(
    lambda parts: TITLE + "\n".join(parts)
)


@st.composite
def mutated_exhibits(draw):
    """Numbers are changed most often, since the exhibit then still reaches the checks."""
    parts = re.split(r"(\d+(?:\.\d+)?)", draw(st.sampled_from(EXHIBITS)))
    for index in draw(st.lists(st.sampled_from(range(1, len(parts), 2)), min_size=1, max_size=6)):
        parts[index] = draw(numbers)
    words = re.split(r"(\s+)", "".join(parts))
    for index in draw(st.lists(st.sampled_from(range(len(words))), max_size=2)):
        words[index] = draw(st.just("") | tokens)
    return "".join(words)


values = st.sampled_from(VALUES) | st.floats(-1e12, 1e12)
USUAL_UNITS = {
    Role.FREQUENCY: ["MHz", "GHz"],
    Role.POWER: ["dBm", "mW"],
    Role.GAIN: ["dBi", ""],
    Role.DISTANCE: ["cm", "mm"],
    Role.RESULT: ["mW/cm2", "mW", "", "cm", "dBi", "A/m"],
    Role.LIMIT: ["mW/cm2", "mW", "", "A/m"],
}


def figures(role=None, unit_names=tuple(UNITS)):
    return st.builds(
        records.Figure,
        role=st.just(role) if role else st.sampled_from(Role),
        value=values,
        unit=st.sampled_from(unit_names),
        text=st.just("1"),
        step=st.sampled_from([0.0, 1e-18, 0.01, 1.0, 1e30]),
        page=st.just(1),
        box=st.none(),
        origin=st.sampled_from(Origin),
        high=st.one_of(st.none(), st.none(), st.none(), values),
    )


# Figures drawn at random seldom make a row that can be recomputed, so some rows start as one.
usual_figures = st.tuples(*(figures(role, names) for role, names in USUAL_UNITS.items()))
evaluations = st.builds(
    records.Evaluation,
    method=st.sampled_from(Method),
    page=st.just(1),
    label=st.sampled_from(["", "802.11b"]),
    figures=st.builds(
        lambda usual, others: (*usual, *others),
        usual_figures | st.just(()),
        st.lists(figures(), max_size=6),
    ),
    technology=st.sampled_from([None, "wifi", "cellular"]),
    tier=st.none() | st.sampled_from(records.Tier),
    is_extremity=st.booleans(),
    claims_pass=st.none() | st.booleans(),
)
terms = st.builds(records.SumTerm, figures(Role.SUM_TERM), st.none() | figures(Role.SUM_DIVISOR))
sums = st.builds(
    records.Sum,
    page=st.just(1),
    label=st.just(""),
    terms=st.lists(terms, max_size=3).map(tuple),
    total=figures(Role.SUM_TOTAL),
    limit=st.none() | figures(Role.SUM_LIMIT),
    is_ised=st.booleans(),
)
exhibits = st.builds(
    records.Exhibit,
    identity=st.builds(
        records.Identity,
        rules_cited=st.lists(st.sampled_from(records.Citation), max_size=3, unique=True).map(tuple),
        device_class=st.none() | st.sampled_from(records.DeviceClass),
    ),
    evaluations=st.lists(evaluations, min_size=1, max_size=3).map(tuple),
    sums=st.lists(sums, max_size=1).map(tuple),
)
