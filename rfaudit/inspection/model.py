"""What the reader made of one page. All places are on the page as a viewer shows it."""

from __future__ import annotations

from dataclasses import dataclass, field

from rfaudit.output import accounting
from rfaudit_warehouse.records import Box, Figure, Gap, LedgerEntry, Origin, Status

Point = tuple[float, float]
Segment = tuple[Point, Point]


@dataclass(frozen=True, slots=True)
class SeenTable:
    name: str  # "T1"
    is_ruled: bool
    row_count: int
    column_count: int
    box: Box
    lines: tuple[Segment, ...]

    @property
    def kind(self) -> str:
        return "ruled" if self.is_ruled else "unruled"


@dataclass(frozen=True, slots=True)
class SeenFigure:
    figure: Figure
    users: tuple[str, ...]  # the evaluations and sums that hold it: "E1", "S1"

    @property
    def role(self) -> str:
        return self.figure.role.replace("_", " ").replace("eirp", "EIRP").replace("erp", "ERP")

    @property
    def ocr(self) -> str:
        return "OCR?" if self.figure.is_doubtful else "OCR" if self.figure.is_ocr else ""

    @property
    def caption(self) -> str:
        origin = "" if self.figure.origin is Origin.ROW else f"({self.figure.origin})"
        return " ".join(filter(None, (self.role, origin, self.ocr)))


@dataclass(frozen=True, slots=True)
class Inspection:
    page: int
    page_count: int
    status: Status  # of the whole exhibit
    reason: str | None
    was_read: bool  # False for a page that the reader passed over
    tables: tuple[SeenTable, ...]
    figures: tuple[SeenFigure, ...]
    users: dict[str, str]  # what "E1" and "S1" stand for
    unread: dict[str, Gap]  # by name: "U1"
    other_unread_pages: tuple[int, ...]
    evaluation_pages: tuple[int, ...]
    ledger: tuple[LedgerEntry, ...] = ()
    questions: dict[str, Gap] = field(default_factory=dict)  # by name: "Q1"
    part: str = ""  # the name of the part that holds the page
    attachments: tuple[str, ...] = ()  # the others in the file

    @property
    def remarks(self) -> list[str]:
        reason = f" ({self.reason})" if self.status is Status.NOT_APPLICABLE else ""
        exhibit = f"The exhibit ({self.part})" if self.part else "The exhibit"
        remarks = [f"Page {self.page} of {self.page_count}. {exhibit} is {self.status}{reason}."]
        if self.status is Status.FLAGGED:
            remarks.append("`rfaudit show` gives its findings.")
        if not self.was_read:
            remarks.append("The reader passed over this page.")
        elif not self.figures:
            remarks.append("No figure on this page belongs to an evaluation.")
        if self.ledger:
            remarks.append(accounting.sentence(self.ledger))
        if self.evaluation_pages and not self.figures:
            remarks.append(f"Pages with evaluations: {_listed(self.evaluation_pages)}.")
        if self.other_unread_pages:
            remarks.append(f"Other pages with unread places: {_listed(self.other_unread_pages)}.")
        if self.attachments:
            remarks.append(f"Attached, for --attachment: {', '.join(self.attachments)}.")
        return remarks


def _listed(pages: tuple[int, ...]) -> str:
    return ", ".join(map(str, pages))
