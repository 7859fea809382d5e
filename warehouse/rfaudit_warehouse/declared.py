"""What kind of document a file is, and what it declares that an exposure exhibit rests on."""

from __future__ import annotations

from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rfaudit_warehouse.records import Box, Figure


class DocumentKind(StrEnum):
    """A document's place in a filing."""

    EXPOSURE = "exposure"
    SAR_REPORT = "sar_report"
    TEST_REPORT = "test_report"
    GRANT = "grant"
    MANUAL = "manual"
    ANTENNA = "antenna"
    OTHER = "other"


class Quantity(StrEnum):
    """What a declared figure measures."""

    POWER = "power"  # a fundamental's field strength too
    GAIN = "gain"
    DISTANCE = "distance"  # from the body
    SAR = "sar"


class Basis(StrEnum):
    """Where a power is taken."""

    CONDUCTED = "conducted"
    EIRP = "eirp"
    ERP = "erp"
    FIELD = "field"


class Detector(StrEnum):
    """How a power is taken over time."""

    PEAK = "peak"  # quasi-peak too
    AVERAGE = "average"  # over the burst
    FRAME_AVERAGE = "frame_average"  # over the idle time too


class Radio(NamedTuple):
    """A transmitter, as far as its document names it."""

    technology: str | None = None  # as in `Evaluation.technology`
    name: str = ""  # as printed, such as "802.11b" or "DTS"
    band_mhz: tuple[float, float] | None = None


class Declared(NamedTuple):
    """A figure that a test report, grant, manual or antenna document gives. None is not said."""

    quantity: Quantity
    figure: Figure  # if it is doubtful, it can raise a question and no more
    radio: Radio = Radio()
    basis: Basis | None = None
    detector: Detector | None = None
    is_rated: bool = False  # a nominal or typical power, and no measurement
    is_ceiling: bool = False  # the most that is allowed, as a grant's "gain must not exceed"
    tolerance_db: float | None = None  # printed after a power, and not included in it
    test_distance_m: float | None = None  # of a field strength


class Topic(StrEnum):
    """What a document says without a figure."""

    RADIO = "radio"  # a transmitter is tested or granted
    NO_COLOCATION = "no_colocation"  # it must not be used together with another transmitter
    SIMULTANEOUS = "simultaneous"  # its own radios transmit together
    NOT_SIMULTANEOUS = "not_simultaneous"
    FCC_ID = "fcc_id"  # where it first prints its own
    POWER_ELSEWHERE = "power_elsewhere"  # the power is left to another report


class Remark(NamedTuple):
    """Words that bear on the exposure exhibit, with their place."""

    topic: Topic
    page: int
    box: Box | None
    text: str
    radio: Radio = Radio()


class Unread(NamedTuple):
    """Something that a document may declare, and that was not read."""

    page: int
    reason: str
    quantity: Quantity | None = None  # None for any


class Declarations(NamedTuple):
    """What one document gives to its filing."""

    kind: DocumentKind
    figures: tuple[Declared, ...] = ()
    remarks: tuple[Remark, ...] = ()
    unread: tuple[Unread, ...] = ()
