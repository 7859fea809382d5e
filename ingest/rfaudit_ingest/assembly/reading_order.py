"""Finds the way among a document's records, which are in reading order."""

from __future__ import annotations

from rfaudit_ingest.readings.model import Record


def sentences_among(records: list[Record]) -> list[Record]:
    """The running text, without the examples that only illustrate a rule."""
    return [record for record in records if record.table is None and "example" not in record.tags]


def next_record(records: list[Record], record: Record) -> Record | None:
    position = record.order + 1
    return records[position] if position < len(records) else None
