"""The records of a filing: which documents make it up, and where they disagree."""

from __future__ import annotations

from enum import StrEnum
from typing import NamedTuple

from rfaudit_warehouse.records import Box, Severity


class Tie(StrEnum):
    """Why a document is in a filing, from the surest to the least sure."""

    FCC_ID = "fcc_id"  # it prints the filing's
    FOLDER = "folder"  # it prints none or a wrong one, and lies with the filing's documents
    NEARBY = "nearby"  # likewise, but it may be another device's: it only raises questions
    MODULE = "module"  # it belongs to a module that the filing names
    FOREIGN = "foreign"  # it prints another device's FCC ID, and is compared with nothing

    @property
    def is_own(self) -> bool:
        return self not in (Tie.MODULE, Tie.FOREIGN)


class Member(NamedTuple):
    """A document, at the place where its filing has it."""

    row_key: int
    sha256: str
    part_index: int
    path: str  # absolute; of the zip, for a member of one
    member: str
    first_run_id: int
    is_overwritten: bool  # a later run found other content at that path
    tie: Tie = Tie.FCC_ID


class Group(NamedTuple):
    """The documents of one filing."""

    key: str
    fcc_id: str | None
    members: tuple[Member, ...]


class MismatchKind(StrEnum):
    """What two documents disagree on."""

    POWER = "power"
    GAIN = "gain"
    DISTANCE = "distance"
    RADIO = "radio"
    COLOCATION = "colocation"
    ID = "id"
    SAR = "sar"
    EXPOSURE = "exposure"  # there is no exposure document


class Side(NamedTuple):
    """What one document says, and where."""

    document_index: int  # among the filing's documents
    page: int
    box: Box | None
    text: str  # such as "2.5 dBi"
    value: float | str | None = None  # a number as printed, or an FCC ID
    unit: str | None = None


class Mismatch(NamedTuple):
    """A finding across the documents of a filing."""

    code: str
    name: str
    kind: MismatchKind
    severity: Severity  # of a question: what it would be once confirmed
    message: str
    citation: str
    stated: Side | None  # the exposure exhibit's
    other: Side
    question: str | None = None  # why it may be no fault, where that is so
    recomputed: str | None = None  # the exhibit's result with the other document's figure
    ratio: float | None = None  # that result's share of its limit
    also: tuple[Side, ...] = ()  # more figures that disagree in the same way
