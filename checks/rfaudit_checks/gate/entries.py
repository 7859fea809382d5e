"""Where an entry of the ledger stands, and what to call it in a question."""

from __future__ import annotations

from rfaudit_warehouse.records import Figure, LedgerEntry, Place

TABLE_PLACES = (Place.RESULT_TABLE, Place.TABLE)


def name_entry(entry: LedgerEntry, initial: str = "T") -> str:
    where = "under" if entry.place in TABLE_PLACES else "after"
    return f"{initial}he {entry.text}" + (f' {where} "{entry.label}"' if entry.label else "")


def name_and_page(entry: LedgerEntry) -> str:
    return f"{name_entry(entry, 't')} (page {entry.page})"


def is_level_with(entry: LedgerEntry, figure: Figure, reach_pt: float = 0) -> bool:
    """Whether it is on the figure's line, or so far above or below."""
    ours, theirs = entry.box, figure.box
    if entry.page != figure.page or ours is None or theirs is None:
        return False
    return ours.top - reach_pt < theirs.bottom and theirs.top < ours.bottom + reach_pt
