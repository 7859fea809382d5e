"""What words can mean, and how a number can be printed."""

from __future__ import annotations

from enum import StrEnum, auto
from typing import NamedTuple


class Concept(StrEnum):
    """What a word or a symbol names. The words for each are in `vocabulary.toml`."""

    # Quantities
    FREQUENCY = auto()
    CHANNEL = auto()
    BAND = auto()
    POWER = auto()
    GAIN = auto()
    EIRP = auto()
    ERP = auto()
    FIELD = auto()
    DISTANCE = auto()
    SAFE_DISTANCE = auto()
    TEST_RANGE = auto()
    DENSITY = auto()
    DUTY = auto()
    LOSS = auto()
    TOLERANCE = auto()
    COUNT = auto()
    REFLECTION = auto()
    APERTURE = auto()
    NEAR_FIELD = auto()
    RATIO = auto()
    MARGIN = auto()
    ESTIMATED_SAR = auto()
    SUM = auto()
    # Sides of a comparison
    LIMIT = auto()
    RESULT = auto()
    GREATER = auto()
    BELOW = auto()
    # Stages of a power or a gain
    MEASURED = auto()
    TARGET = auto()
    TUNE_UP = auto()
    MAXIMUM = auto()
    MINIMUM = auto()
    LOW = auto()
    PEAK = auto()
    AVERAGE = auto()
    AVERAGED = auto()
    AT_ANTENNA = auto()
    CONDUCTED = auto()
    RADIATED = auto()
    CHAIN = auto()
    TOTAL = auto()
    DIRECTIONAL = auto()
    LINEAR = auto()
    # Rules
    FCC = auto()
    ISED = auto()
    EU = auto()
    FOREIGN = auto()
    GENERAL = auto()
    OCCUPATIONAL = auto()
    EXTREMITY = auto()
    BODY = auto()
    SAR = auto()
    EXCLUSION = auto()
    SIXTY_OVER_F = auto()
    ONE_MILLIWATT = auto()
    SAR_BASED = auto()
    MPE_BASED = auto()
    OPTION = auto()
    DOWNLINK = auto()
    ALL = auto()
    # Verdicts and sentences
    PASS = auto()
    FAIL = auto()
    INSTRUCTION = auto()
    EXAMPLE = auto()
    # Figures that have no part in an exposure calculation
    OTHER = auto()
    # Radios
    WIFI = auto()
    BLUETOOTH = auto()
    CELLULAR = auto()
    ZIGBEE = auto()
    LORA = auto()
    SRD = auto()
    NFC = auto()
    RFID = auto()
    UWB = auto()
    DECT = auto()
    RADAR = auto()
    CHARGER = auto()
    # The letters of a formula, such as the G of P·G/(4πR²)
    FREQUENCY_SYMBOL = auto()
    POWER_SYMBOL = auto()
    GAIN_SYMBOL = auto()
    DENSITY_SYMBOL = auto()
    DISTANCE_SYMBOL = auto()
    PTH = auto()


class Cue(StrEnum):
    """How a number is printed."""

    LISTED = auto()  # after a short label and a colon, an equals sign or a tab
    UNNAMED = auto()  # no word or symbol says what it is
    RESTATES = auto()  # the figure before it in another unit, or that figure's ±
    WORKED = auto()  # the outcome of an equation
    OPERAND = auto()  # inside an equation
    GUESSED = auto()  # a bare operand, whose role and unit rest on its place alone
    MAY_BE_ROOT = auto()  # a frequency operand with no root sign, so perhaps √f already
    COMPARED = auto()  # a limit on the right of a comparison
    EXCEEDED = auto()  # a compared limit after ">"
    BOUND = auto()  # a limit in a sentence of its own, after the figure that it bounds
    RECITED = auto()  # quoted from a rule; it says nothing of the device
    HEADER = auto()  # an input in the header of its column, such as "at 20 cm"
    AT_OWN_PLACE = auto()  # under a header with a distance or a frequency, such as "Limit at 10 mm"
    ASIDE = auto()  # printed for information, beside the figure that is used
    NOMINAL = auto()  # a frequency that only names a band, such as 2.4 GHz
    TEN_GRAM = auto()  # a SAR that is averaged over 10 g
    PUSH_TO_TALK = auto()  # a SAR that may be halved
    FROM_RADIATED = auto()  # after "conducted power = EIRP - gain"


class Port(NamedTuple):
    """One antenna port of several, such as the 2 of "Ant 2"."""

    name: str


Tags = frozenset[Concept | Cue | Port]
NO_TAGS: Tags = frozenset()


def tag_set(*tags: Concept | Cue | Port) -> Tags:
    return frozenset(tags)


# The concepts that say what a number is.
NAMING_CONCEPTS = tag_set(
    Concept.POWER,
    Concept.EIRP,
    Concept.ERP,
    Concept.CONDUCTED,
    Concept.RADIATED,
    Concept.TUNE_UP,
    Concept.TARGET,
    Concept.MEASURED,
    Concept.LIMIT,
    Concept.DENSITY,
    Concept.GAIN,
    Concept.DUTY,
    Concept.LOSS,
    Concept.TOLERANCE,
    Concept.DISTANCE,
    Concept.SAFE_DISTANCE,
    Concept.FREQUENCY,
    Concept.MARGIN,
    Concept.RATIO,
    Concept.SUM,
    Concept.OTHER,
    Concept.GREATER,
    Concept.AVERAGED,
    Concept.RESULT,
    Concept.NEAR_FIELD,
    Concept.TEST_RANGE,
    Concept.COUNT,
    Concept.FIELD,
    Concept.SIXTY_OVER_F,
)
SYMBOL_TAGS = tag_set(
    Concept.FREQUENCY_SYMBOL,
    Concept.POWER_SYMBOL,
    Concept.GAIN_SYMBOL,
    Concept.DENSITY_SYMBOL,
    Concept.DISTANCE_SYMBOL,
)
NAMES = NAMING_CONCEPTS | SYMBOL_TAGS
REGULATORS = tag_set(Concept.FCC, Concept.ISED, Concept.EU)
TIERS = tag_set(Concept.GENERAL, Concept.OCCUPATIONAL)
BODY_PARTS = tag_set(Concept.BODY, Concept.EXTREMITY)
EXEMPTION_TESTS = tag_set(Concept.ONE_MILLIWATT, Concept.SAR_BASED, Concept.MPE_BASED)
# What tells apart two evaluations of one transmitter.
SIDES = REGULATORS | TIERS | BODY_PARTS
_ALTERNATIVES = (REGULATORS | {Concept.FOREIGN}, TIERS, EXEMPTION_TESTS)


def differ(first: Tags, second: Tags) -> bool:
    """Whether they name different antenna ports, regulators, tiers or tests."""
    if Concept.CHAIN in first and Concept.CHAIN in second:
        ours, theirs = ports_in(first), ports_in(second)
        if ours and theirs and ours != theirs:
            return True
    return any(
        not first.isdisjoint(group) and not second.isdisjoint(group) and not first & second & group
        for group in _ALTERNATIVES
    )


def ports_in(tags: Tags) -> set[Port]:
    return {tag for tag in tags if isinstance(tag, Port)}
