"""Prints in the terminal what the picture shows."""

from __future__ import annotations

from collections.abc import Sequence

from rfaudit.inspection.model import Inspection, SeenFigure
from rfaudit.output.rows import Format, console, print_rows
from rfaudit.output.safe_text import visible
from rfaudit_warehouse.records import Account, Box

MAX_USERS = 4
MAX_LABEL_LENGTH = 48


def print_inspection(inspection: Inspection) -> None:
    console().print(visible(" ".join(inspection.remarks)), soft_wrap=True)
    _section(
        ("Table", "Kind", "Rows", "Columns", "Box (pt)"),
        [(t.name, t.kind, t.row_count, t.column_count, _place(t.box)) for t in inspection.tables],
    )
    _section(("Calculation", "What"), list(inspection.users.items()))
    _section(
        ("Figure", "Role", "Origin", "Label", "In", "Box (pt)"),
        [_figure_row(seen) for seen in inspection.figures],
    )
    _section(
        ("Number", "Account", "Why", "Label", "In", "Box (pt)"),
        [
            (each.text, each.account, each.reason, _end(each.label), each.place, _place(each.box))
            for each in sorted(inspection.ledger, key=lambda e: e.account is Account.UNEXPLAINED)
        ],
    )
    for heading, gaps in (("Question", inspection.questions), ("Unread", inspection.unread)):
        _section(
            (heading, "Why", "Text", "Box (pt)"),
            [(name, gap.reason, gap.text, _place(gap.box)) for name, gap in gaps.items()],
        )


def _section(columns: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    if rows:
        console().print()
        print_rows(columns, rows, Format.TABLE)


def _figure_row(seen: SeenFigure) -> tuple[str, ...]:
    figure, more = seen.figure, len(seen.users) - MAX_USERS
    users = " ".join(seen.users[:MAX_USERS]) + (f" +{more}" if more > 0 else "")
    origin = ", ".join(filter(None, (figure.origin, seen.ocr)))
    return figure.text, seen.role, origin, _end(figure.label), users, _place(figure.box)


def _end(label: str) -> str:
    """The words nearest to a figure, at the end of its label, are those that gave it its role."""
    return f"...{label[-MAX_LABEL_LENGTH:]}" if len(label) > MAX_LABEL_LENGTH else label


def _place(box: Box | None) -> str:
    return ",".join(f"{length:.0f}" for length in box) if box else ""
