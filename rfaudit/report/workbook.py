"""The Excel workbook, written a row at a time."""

from __future__ import annotations

import datetime
import io
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Self

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from rfaudit.filing.model import Filing
from rfaudit.output.safe_text import visible
from rfaudit.report.dossier import Dossier
from rfaudit.report.filing_sheets import FILING_SHEETS
from rfaudit.report.sheets import SHEETS

ROWS_PER_SHEET = 1_048_575  # Excel's limit, less the header
HEADER_HEIGHT_PT = 32


class _Buffer(io.BytesIO):
    def close(self) -> None:
        """An abandoned zip may be collected after this, and still writes its end."""


class Workbook:
    def __init__(self, path: Path) -> None:
        # Zipped in memory: on a full disk, xlsxwriter leaves a zip open that fails again at exit.
        self._path, self._zipped = path, _Buffer()
        options = {"constant_memory": True, "use_zip64": True, "tmpdir": path.parent}
        self._book = xlsxwriter.Workbook(self._zipped, options)
        formats = {
            "header": {"bold": True, "text_wrap": True, "bottom": 1, "bg_color": "#E8EDF3"},
            "text": {"num_format": "@"},  # stays text even after the cell is edited
            "date": {"num_format": "yyyy-mm-dd"},
            "time": {"num_format": "yyyy-mm-dd hh:mm"},
        }
        self._formats = {name: self._book.add_format(form) for name, form in formats.items()}
        self._sheets = [
            _Sheet(
                self._book, self._formats, each.name, [(c.heading, c.width) for c in each.columns]
            )
            for each in SHEETS
        ]
        self._filing_sheets: list[_Sheet] = []  # only where there are filings

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for sheet in (*self._sheets, *self._filing_sheets):
            sheet.finish()
        try:
            self._book.close()
        except FileCreateError as error:
            raise error.args[0] from error
        self._path.write_bytes(self._zipped.getbuffer())

    def add(self, dossier: Dossier) -> None:
        for source, sheet in zip(SHEETS, self._sheets, strict=True):
            for part in source.parts(dossier):
                sheet.append([column.value(dossier, part) for column in source.columns])

    def add_filing(self, filing: Filing) -> None:
        self._filing_sheets = self._filing_sheets or [
            _Sheet(self._book, self._formats, each.name, list(each.widths.items()))
            for each in FILING_SHEETS
        ]
        for source, sheet in zip(FILING_SHEETS, self._filing_sheets, strict=True):
            for row in source.rows(filing):
                sheet.append(row)


class _Sheet:
    """Continues on a numbered sheet when Excel's rows run out."""

    def __init__(
        self, book: Any, formats: Mapping[str, Any], name: str, columns: list[tuple[str, int]]
    ) -> None:
        self._book, self._formats, self._name, self._columns = book, formats, name, columns
        self._sheet_count = 0
        self._start()

    def append(self, values: list[object]) -> None:
        if self._row == ROWS_PER_SHEET:
            self.finish()
            self._start()
        self._row += 1
        for column, value in enumerate(values):
            if value is not None:
                self._write(column, value)

    def finish(self) -> None:
        self._sheet.autofilter(0, 0, self._row, len(self._columns) - 1)

    def _start(self) -> None:
        self._sheet_count += 1
        suffix = f" {self._sheet_count}" if self._sheet_count > 1 else ""
        self._sheet = sheet = self._book.add_worksheet(self._name + suffix)
        self._row = 0
        sheet.freeze_panes(1, 1)
        sheet.set_landscape()
        sheet.repeat_rows(0)
        sheet.set_row(0, HEADER_HEIGHT_PT)
        for index, (heading, width) in enumerate(self._columns):
            sheet.set_column(index, index, width)
            sheet.write_string(0, index, heading, self._formats["header"])

    def _write(self, column: int, value: object) -> None:
        """Never `write`, which would take text for a formula or a link."""
        sheet, row, formats = self._sheet, self._row, self._formats
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | float) and math.isfinite(value):
            sheet.write_number(row, column, value)
        elif isinstance(value, datetime.datetime):
            sheet.write_datetime(row, column, value.replace(tzinfo=None), formats["time"])
        elif isinstance(value, datetime.date):
            sheet.write_datetime(row, column, value, formats["date"])
        elif value != "":
            sheet.write_string(row, column, visible(str(value)), formats["text"])
