"""The records that every stage shares: what was read, and what the checks made of it."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, field, fields
from enum import StrEnum
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple

from rfaudit_warehouse.declared import Declarations


class _Record:
    """Pickles as a call of its class: several times as fast as a frozen dataclass's own way."""

    __slots__ = ()

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        kind: type = type(self)
        return kind, _field_getter(kind)(self)


@cache
def _field_getter(kind: type) -> attrgetter[tuple[Any, ...]]:
    return attrgetter(*(each.name for each in fields(kind)))


class Box(NamedTuple):
    """A place on a page, in points from the top left corner of the page as a viewer shows it."""

    x0: float
    top: float
    x1: float
    bottom: float


class Method(StrEnum):
    """The rule by which an evaluation is judged."""

    FCC_MPE = "fcc_mpe"
    FCC_MIN_DISTANCE = "fcc_min_distance"
    FCC_MAX_GAIN = "fcc_max_gain"
    FCC_EXEMPT_1MW = "fcc_exempt_1mw"
    FCC_EXEMPT_SAR = "fcc_exempt_sar"
    FCC_EXEMPT_MPE = "fcc_exempt_mpe"
    KDB_SAR_EXCLUSION = "kdb_sar_exclusion"
    KDB_60_OVER_F = "kdb_60_over_f"
    ISED_SAR_EXEMPT = "ised_sar_exempt"
    ISED_EIRP_EXEMPT = "ised_eirp_exempt"
    ISED_MPE = "ised_mpe"
    ISED_MIN_DISTANCE = "ised_min_distance"
    FIELD = "field"
    SAR_MEASURED = "sar_measured"
    EU_FIELD = "eu_field"  # calculated from a power
    EU_DENSITY = "eu_density"
    EU_LOW_POWER = "eu_low_power"

    @property
    def is_ised(self) -> bool:
        return self.startswith("ised")

    @property
    def is_european(self) -> bool:
        return self.startswith("eu_")

    def has_regulator_of(self, other: Method) -> bool:
        return (self.is_ised, self.is_european) == (other.is_ised, other.is_european)


class Tier(StrEnum):
    """Whose exposure a limit is for."""

    GENERAL = "general"
    OCCUPATIONAL = "occupational"


class DeviceClass(StrEnum):
    """How near to the body a device is used."""

    PORTABLE = "portable"
    MOBILE = "mobile"
    FIXED = "fixed"


class Role(StrEnum):
    """What a figure is. The first group runs along the chain from measurement to verdict."""

    FREQUENCY = "frequency"
    CHAIN_POWER = "chain_power"  # one antenna port of several
    MEASURED_POWER = "measured_power"
    TARGET_POWER = "target_power"
    TOLERANCE = "tolerance"
    POWER = "power"  # conducted, as the exhibit takes it: usually the top of the tune-up range
    ANTENNA_COUNT = "antenna_count"
    DUTY_CYCLE = "duty_cycle"
    LOSS = "loss"
    AVERAGE_POWER = "average_power"  # after duty cycle and loss
    CHAIN_GAIN = "chain_gain"
    GAIN = "gain"
    FIELD_STRENGTH = "field_strength"
    TEST_DISTANCE = "test_distance"
    EIRP = "eirp"
    AVERAGE_EIRP = "average_eirp"
    ERP = "erp"
    REFLECTION = "reflection"
    DISTANCE = "distance"
    NEAR_FIELD_EDGE = "near_field_edge"  # λ/2π
    RESULT = "result"
    LIMIT = "limit"
    RATIO = "ratio"
    MARGIN = "margin"
    ESTIMATED_SAR = "estimated_sar"
    ALLOWED_GAIN = "allowed_gain"  # printed beside a density, as a by-product
    # What the exhibit says of the same radio in another place.
    BAND = "band"
    HIGHEST_POWER = "highest_power"
    LISTED_MEASURED = "listed_measured"  # with the next, from a row that no result uses
    LISTED_TUNE_UP = "listed_tune_up"
    DECLARED_GAIN = "declared_gain"
    REPEATED = "repeated"  # in a working, where one of the other figures belongs
    QUOTED_DISTANCE = "quoted_distance"
    QUOTED_RESULT = "quoted_result"
    QUOTED_LIMIT = "quoted_limit"
    # Parts of a simultaneous-transmission sum.
    SUM_TERM = "sum_term"
    SUM_DIVISOR = "sum_divisor"
    SUM_TOTAL = "sum_total"
    SUM_LIMIT = "sum_limit"
    # Of measured SAR.
    MEASURED_SAR = "measured_sar"
    DRIFT = "drift"  # of the power during a SAR scan
    POWER_SCALING = "power_scaling"  # from the measured power up to the tune-up maximum
    DUTY_SCALING = "duty_scaling"
    SCALED_SAR = "scaled_sar"  # on the way to the result, or over the other mass
    REMEASURED_SAR = "remeasured_sar"
    PEAK_SPACING = "peak_spacing"  # between the SAR peaks of two antennas
    SEPARATION_RATIO = "separation_ratio"  # SPLSR


AVERAGED_ROLES = (Role.AVERAGE_POWER, Role.AVERAGE_EIRP)


class Origin(StrEnum):
    """How a figure came to belong to its evaluation."""

    ROW = "row"  # printed with the result: same row, list or equation
    SCOPE = "scope"  # printed in a header, a note, a joined table or the product description
    ASSUMED = "assumed"  # only implied; a mismatch that rests on it accuses nobody
    REVIEWER = "reviewer"  # corrected or supplied by a person


class Binding(StrEnum):
    """What gave a figure its role, from the surest to the least sure."""

    LABEL = "label"
    UNIT = "unit"
    SCOPE = "scope"  # it was the nearest figure of its kind
    ARITHMETIC = "arithmetic"  # of several candidates, it is the one from which the result follows
    ASSUMPTION = "assumption"


class Qualifier(StrEnum):
    """What the words beside a figure say of it. The checks read these, and never a label."""

    MEASURED = "measured"
    DECLARED = "declared"  # a tune-up, rated or target value
    WITH_TOLERANCE = "with_tolerance"
    PEAK = "peak"  # the detector, like the next
    AVERAGE = "average"
    AT_ANTENNA = "at_antenna"  # after the cable
    FROM_RADIATED = "from_radiated"  # as in "conducted power = EIRP - gain"
    RESTATED = "restated"  # the figure before it, in another unit
    SUBSTITUTED = "substituted"  # an operand in a worked equation
    OTHER_FORMULA = "other_formula"  # on a result: its printed formula has a factor not applied
    DOWNLINK = "downlink"  # on a result
    TEN_GRAM = "ten_gram"  # on a SAR
    PUSH_TO_TALK = "push_to_talk"  # on a SAR that may be halved
    ALL_RADIOS = "all_radios"  # on a sum's total, like the next
    ALL_WIFI_BANDS = "all_wifi_bands"


@dataclass(frozen=True, slots=True)
class Figure(_Record):
    """One number as printed, with its evidence."""

    role: Role
    value: float  # in `unit`
    unit: str  # a key of `units.UNITS`; "" for a plain number
    text: str
    step: float  # worth of the last printed digit: 0.01 for "2.48", 0 for an exact value
    page: int  # from 1
    box: Box | None
    label: str = ""  # the header or words that gave it its role
    origin: Origin = Origin.ROW
    high: float | None = None  # upper end, where a range is printed
    is_ocr: bool = False
    is_doubtful: bool = False  # two OCR readings differed
    binding: Binding = Binding.LABEL
    qualifiers: frozenset[Qualifier] = frozenset()


@dataclass(frozen=True, slots=True)
class Evaluation(_Record):
    """One transmitter judged by one rule. A role may be printed twice, as in dBm and mW."""

    method: Method
    page: int
    label: str
    figures: tuple[Figure, ...]
    technology: str | None = None  # wifi, bluetooth, cellular, ...
    tier: Tier | None = None  # as claimed; None where the exhibit does not say
    is_extremity: bool = False
    claims_pass: bool | None = None  # False where the exhibit itself says it fails or needs a test
    part_index: int = 0

    def all(self, *roles: Role) -> list[Figure]:
        return [figure for figure in self.figures if figure.role in roles]

    def first(self, role: Role) -> Figure | None:
        return next((figure for figure in self.figures if figure.role is role), None)


@dataclass(frozen=True, slots=True)
class SumTerm(_Record):
    value: Figure
    divisor: Figure | None = None


@dataclass(frozen=True, slots=True)
class Sum(_Record):
    """A simultaneous-transmission sum. `terms` is empty where only the total is printed."""

    page: int
    label: str
    terms: tuple[SumTerm, ...]
    total: Figure
    limit: Figure | None = None
    is_ised: bool = False
    claims_pass: bool | None = None
    named_radio_count: int = 0  # how many radios its name adds, as "BT + Wi-Fi" adds 2
    part_index: int = 0
    separation: tuple[Figure, ...] = ()  # the peak spacing and SPLSR that excuse a sum of SAR

    @property
    def figures(self) -> tuple[Figure, ...]:
        terms = (figure for term in self.terms for figure in (term.value, term.divisor))
        return tuple(filter(None, (*terms, self.total, self.limit, *self.separation)))


@dataclass(frozen=True, slots=True)
class Gap(_Record):
    """A place that a person must look at, because it was not read or could not be checked."""

    page: int
    reason: str
    text: str = ""
    box: Box | None = None
    # Makes it a question: a mismatch that may be ours, and is this finding if a reviewer says so.
    suspected: Finding | None = None
    part_index: int = 0


class Account(StrEnum):
    """What became of a printed number."""

    UNEXPLAINED = "unexplained"
    USED = "used"  # by an evaluation or a sum
    REPEAT = "repeat"  # of a used figure that it agrees with
    DECLARED = "declared"  # an input that no result uses
    RULE_TEXT = "rule_text"  # a recited limit, a citation or a formula's constant
    NOT_A_QUANTITY = "not_a_quantity"  # a date, page, model, channel or address


class Place(StrEnum):
    """What a number is printed in."""

    RESULT_TABLE = "result_table"
    EQUATION = "equation"
    COMPARISON = "comparison"
    TABLE = "table"
    TEXT = "text"
    RESULT = "result"  # a sentence that states a result


class LedgerEntry(NamedTuple):
    """One number on the exposure pages, and how it is accounted for."""

    page: int
    box: Box | None
    text: str  # as printed, with its unit
    label: str  # its column header, or the words before it
    place: Place
    account: Account = Account.UNEXPLAINED
    reason: str = ""  # why it has that account, in a few words
    # The evaluations in whose row, headers, notes or sentence an unexplained number stands.
    evaluation_indexes: tuple[int, ...] = ()
    value: float | None = None  # with `unit`, where the number was read as a quantity
    unit: str = ""
    part_index: int = 0


class Overwrite(NamedTuple):
    """A place where text was covered or struck out, and other text shows instead."""

    page: int
    box: Box | None
    hidden_text: str
    shown_text: str  # empty where nothing legible took its place
    part_index: int = 0


class Skip(NamedTuple):
    """A page or picture that OCR was spared, because it shows no sign of a calculation."""

    page: int
    reason: str
    box: Box | None = None
    part_index: int = 0


@dataclass(frozen=True, slots=True)
class Identity(_Record):
    fcc_id: str | None = None  # the exhibit's own, as printed, without spaces
    other_fcc_ids: tuple[str, ...] = ()  # also printed as its own, on some page
    module_fcc_ids: tuple[str, ...] = ()  # modules that it contains or cites
    ic_number: str | None = None
    applicant: str | None = None
    product: str | None = None
    model: str | None = None
    lab: str | None = None
    report_number: str | None = None
    report_date: datetime.date | None = None
    rules_cited: tuple[str, ...] = ()  # values of `Citation`
    device_class: DeviceClass | None = None
    tier: Tier | None = None

    @property
    def is_european(self) -> bool:
        """Whether it cites European exposure rules, and none of the FCC's or ISED's."""
        return bool(self.rules_cited) and EUROPEAN_CITATIONS.issuperset(self.rules_cited)


class Citation(StrEnum):
    """The rules that an exhibit can cite."""

    FCC_MPE = "47 CFR 1.1310"
    FCC_EXEMPTIONS = "47 CFR 1.1307(b)(3)"
    FCC_MOBILE = "47 CFR 2.1091"
    FCC_PORTABLE = "47 CFR 2.1093"
    OET_65 = "OET Bulletin 65"
    KDB_D01 = "KDB 447498 D01"  # also where no part or version is given
    KDB_D01_V05 = "KDB 447498 D01 v05"
    KDB_D01_V06 = "KDB 447498 D01 v06"
    KDB_D04 = "KDB 447498 D04"
    KDB_CHARGERS = "KDB 680106"
    KDB_MIMO = "KDB 662911"
    RSS_102 = "RSS-102"  # present whenever an issue is
    RSS_102_4 = "RSS-102 Issue 4"
    RSS_102_5 = "RSS-102 Issue 5"
    RSS_102_6 = "RSS-102 Issue 6"
    EN_62311 = "EN 62311"
    EN_62479 = "EN 62479"
    EN_50663 = "EN 50663"
    EN_50665 = "EN 50665"
    EN_50360 = "EN 50360"  # measured SAR, like the next
    EN_50566 = "EN 50566"
    EU_LEVELS = "1999/519/EC"


EUROPEAN_CITATIONS = frozenset(each for each in Citation if each.name.startswith(("EN_", "EU_")))


@dataclass(frozen=True, slots=True)
class Part(_Record):
    """One of several documents in a file: a run of its pages, or of a file attached to it.

    A record belongs to the part that its `part_index` gives. Its page is counted in the file, or
    in the attachment.
    """

    name: str  # such as "pages 3-5" or "mpe.pdf"
    attachment: str  # the way in, such as "reports.zip!/mpe.pdf"; empty for the file's own pages
    first_page: int
    page_count: int
    identity: Identity = field(default_factory=Identity)
    other_kind: str | None = None
    rules_out_simultaneous: bool = False
    declarations: Declarations | None = None


@dataclass(frozen=True, slots=True)
class Exhibit(_Record):
    """Everything read from one file. The checks need nothing else."""

    identity: Identity = field(default_factory=Identity)
    page_count: int = 0
    evaluations: tuple[Evaluation, ...] = ()
    sums: tuple[Sum, ...] = ()
    gaps: tuple[Gap, ...] = ()
    other_kind: str | None = None  # what the document is, where it holds no calculation
    rules_out_simultaneous: bool = False  # it says that its radios never transmit together
    ledger: tuple[LedgerEntry, ...] = ()  # in reading order; empty if read before there was one
    overwritten: tuple[Overwrite, ...] = ()
    parts: tuple[Part, ...] = ()  # empty where the file is one document
    skipped: tuple[Skip, ...] = ()
    # None if it was not read for them. Of a file with parts only the kind: each part has its own.
    declarations: Declarations | None = None


class Severity(StrEnum):
    """How much a finding matters, worst first."""

    CRITICAL = "critical"
    ERROR = "error"
    NOTE = "note"


class Direction(StrEnum):
    """What an error does to the exposure that the exhibit reports."""

    UNDERSTATES = "understates"
    OVERSTATES = "overstates"


@dataclass(frozen=True, slots=True)
class Finding(_Record):
    code: str  # permanent, such as "AR01"
    name: str  # readable, such as "power-conversion"
    severity: Severity
    page: int
    message: str  # one plain sentence with both numbers
    citation: str
    figure: Figure | None = None  # the wrong figure; the contract's `stated` is its value
    expected: float | None = None  # in the unit of `figure`, like the two ends below
    expected_low: float | None = None
    expected_high: float | None = None
    working: str = ""  # the calculation, in the exhibit's own numbers
    likely_cause: str | None = None
    direction: Direction | None = None
    changes_outcome: bool = False
    rests_on_unconfirmed_rule: bool = False
    evaluation_index: int | None = None
    inputs: tuple[Figure, ...] = ()
    inherited: tuple[Figure, ...] = ()  # wrong only because of this error, or repeating it
    part_index: int = 0

    def touches(self, index: int, row: Evaluation) -> bool:
        """One wrong limit that five rows repeat is one finding, and touches all five."""
        return self.evaluation_index == index or any(f in row.figures for f in self.inherited)


@dataclass(frozen=True, slots=True)
class Recomputation(_Record):
    """An evaluation in the contract's units. None is unknown."""

    frequency_mhz: float | None = None
    band_mhz: tuple[float, float] | None = None
    power_mw: float | None = None  # as it enters the formula: after tune-up, duty cycle and loss
    gain_dbi: float | None = None
    eirp_mw: float | None = None
    distance_cm: float | None = None
    duty_fraction: float | None = None
    tier: Tier = Tier.GENERAL
    stated: float | None = None
    stated_unit: str | None = None
    stated_limit: float | None = None  # as printed, in `limit_unit`
    recomputed: float | None = None  # from the first inputs, in `stated_unit`
    limit: float | None = None  # the engine's own, in `limit_unit`
    limit_unit: str | None = None
    ratio: float | None = None  # recomputed share of the engine's limit; above 1 fails


class Status(StrEnum):
    """Worst first."""

    FLAGGED = "flagged"
    INCOMPLETE = "incomplete"
    UNREADABLE = "unreadable"
    CONSISTENT = "consistent"
    NOT_APPLICABLE = "not_applicable"


class SettledGap(NamedTuple):
    """A gap that a reviewer closed, or a question that a reviewer made a finding."""

    gap_id: str
    gap: Gap
    is_confirmed: bool = False  # `gap.suspected` is then among the findings


class Outcome(NamedTuple):
    """The status of one part of a file."""

    status: Status
    reason: str | None = None


@dataclass(frozen=True, slots=True)
class Assessment(_Record):
    status: Status
    reason: str | None = None
    recomputations: tuple[Recomputation, ...] = ()  # one for each evaluation, in order
    findings: tuple[Finding, ...] = ()
    gaps: tuple[Gap, ...] = ()  # the exhibit's gaps, then what could not be checked
    settled: tuple[SettledGap, ...] = ()  # no longer among `gaps`
    part_outcomes: tuple[Outcome, ...] = ()  # one for each of the exhibit's parts


@dataclass(frozen=True, slots=True)
class Audit(_Record):
    """The whole result for one file's content."""

    sha256: str
    exhibit: Exhibit
    assessment: Assessment
    hit_limit: bool = False  # a limit kept it, or an attachment, unread; a later run tries again
