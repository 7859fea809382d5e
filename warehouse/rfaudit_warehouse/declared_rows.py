"""What a document declares, to the rows of its three tables and back."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from rfaudit_warehouse import schema
from rfaudit_warehouse.declared import (
    Basis,
    Declarations,
    Declared,
    Detector,
    DocumentKind,
    Quantity,
    Radio,
    Remark,
    Topic,
    Unread,
)
from rfaudit_warehouse.figure_rows import NO_BOX, box_from, figure_from, figure_row
from rfaudit_warehouse.sql import Row, select

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_FIGURE_WIDTH = len(schema.FIGURE)


def declared_rows(
    keys: Row, parts: Iterable[Declarations | None]
) -> Iterator[tuple[schema.Table, list[Row]]]:
    for part_index, part in enumerate(parts):
        if part is None:
            continue
        for table, rows in (
            (schema.DECLARED, map(_declared_row, part.figures)),
            (schema.REMARKS, map(_remark_row, part.remarks)),
            (schema.UNREAD, map(tuple, part.unread)),
        ):
            yield table, [(*keys, part_index, at, *row) for at, row in enumerate(rows)]


class StoredDeclarations:
    """Those of several files, fetched with one query for each table."""

    def __init__(self, connection: DuckDBPyConnection, condition: str) -> None:
        self._figures, self._remarks, self._unread = (
            _by_part(select(connection, table, condition, "position"))
            for table in (schema.DECLARED, schema.REMARKS, schema.UNREAD)
        )

    def of(self, kind: str | None, row_key: int, part_index: int | None) -> Declarations | None:
        """Without `part_index`, of a file with parts: the kind alone."""
        if kind is None:
            return None
        key = (row_key, part_index)
        return Declarations(
            DocumentKind(kind),
            tuple(map(_declared, self._figures[key])),
            tuple(map(_remark, self._remarks[key])),
            tuple(
                Unread(page, why, what and Quantity(what)) for page, why, what in self._unread[key]
            ),
        )


def _by_part(rows: Iterable[Row]) -> dict[tuple[int, int | None], list[Row]]:
    grouped: dict[tuple[int, int | None], list[Row]] = defaultdict(list)
    for row in rows:
        grouped[row[0], row[2]].append(row[4:])
    return grouped


def _radio_row(radio: Radio) -> Row:
    return radio.technology, radio.name, *(radio.band_mhz or (None, None))


def _radio(row: Row) -> Radio:
    technology, name, low_mhz, high_mhz = row
    return Radio(technology, name, None if low_mhz is None else (low_mhz, high_mhz))


def _declared_row(each: Declared) -> Row:
    return *figure_row(each.figure), each.quantity, *_radio_row(each.radio), *each[3:]


def _declared(row: Row) -> Declared:
    quantity, *radio = row[_FIGURE_WIDTH : _FIGURE_WIDTH + 5]
    basis, detector, *rest = row[_FIGURE_WIDTH + 5 :]
    return Declared(
        Quantity(quantity),
        figure_from(row[:_FIGURE_WIDTH]),
        _radio(tuple(radio)),
        basis and Basis(basis),
        detector and Detector(detector),
        *rest,
    )


def _remark_row(each: Remark) -> Row:
    return each.topic, each.page, *(each.box or NO_BOX), each.text, *_radio_row(each.radio)


def _remark(row: Row) -> Remark:
    return Remark(Topic(row[0]), row[1], box_from(row[2:6]), row[6], _radio(row[7:]))
