"""Prints rows of values to stdout as a table, JSON lines or CSV."""

from __future__ import annotations

import contextlib
import csv
import errno
import io
import json
import math
import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from enum import StrEnum
from typing import TYPE_CHECKING

from rfaudit.errors import RfauditError
from rfaudit.output.safe_text import csv_cell, rich_text, visible

if TYPE_CHECKING:
    from rich.console import Console

SIGNIFICANT_DIGITS = 6
# Output for a pipe or a file is never wrapped, so that it can be searched line by line.
UNWRAPPED_WIDTH = 10_000
_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)  # the second on Windows


class Format(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"
    CSV = "csv"
    EXCEL_CSV = "excel-csv"  # without a byte-order mark, Excel does not take a file for UTF-8

    @property
    def is_csv(self) -> bool:
        return self in (Format.CSV, Format.EXCEL_CSV)


def print_rows(columns: Sequence[str], rows: Iterable[Sequence[object]], form: Format) -> None:
    """JSON lines and CSV are streamed; a table holds its rows to measure them."""
    if form is Format.JSONL:
        for row in rows:
            print(json_line(dict(zip(columns, row, strict=True))))
    elif form.is_csv:
        _print_csv(columns, rows, form)
    else:
        _print_table(columns, list(rows))


@contextlib.contextmanager
def writing_results() -> Iterator[None]:
    """A reader that stops early, like `head`, is no error. A full disk is one."""
    try:
        yield
        sys.stdout.flush()
    except OSError as error:
        # Python would try to write what is left once more on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if error.errno not in _CLOSED_PIPE:
            raise RfauditError(f"Cannot write the results: {error.strerror}.") from error


def json_line(record: Mapping[str, object]) -> str:
    """Strict JSON in ASCII. NaN and infinity become null; dates and the like become text."""
    try:
        return json.dumps(record, allow_nan=False, check_circular=False, default=_json_scalar)
    except (ValueError, TypeError):
        return json.dumps(_strict(record), allow_nan=False, default=_json_scalar)


def console(*, stderr: bool = False) -> Console:
    """A rich console that reads no markup in the strings that it is given."""
    from rich.console import Console

    class PipeConsole(Console):
        def on_broken_pipe(self) -> None:
            """rich would exit here, and the command has an exit code of its own."""
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE))

    stream = sys.stderr if stderr else sys.stdout
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors="backslashreplace")
    width = None if stream.isatty() else UNWRAPPED_WIDTH
    return PipeConsole(stderr=stderr, width=width, markup=False, emoji=False, highlight=False)


def format_number(value: float) -> str:
    if abs(value) >= 10**SIGNIFICANT_DIGITS and math.isfinite(value) and value == round(value):
        return f"{value:.15g}"
    return f"{value:.{SIGNIFICANT_DIGITS}g}"


def _json_scalar(value: object) -> object:
    return float(value) if isinstance(value, Decimal) else str(value)


def _strict(value: object) -> object:
    if isinstance(value, float | Decimal) and not math.isfinite(value):
        return None
    if isinstance(value, Mapping):
        return {str(key): _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    return value


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, list | tuple):
        return ", ".join(map(_text, value))
    return str(value)


def _print_csv(columns: Sequence[str], rows: Iterable[Sequence[object]], form: Format) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    if form is Format.EXCEL_CSV:
        sys.stdout.write("\ufeff")
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(map(csv_cell, columns))
    for row in rows:
        writer.writerow(value if _is_number(value) else csv_cell(_text(value)) for value in row)


def _print_table(columns: Sequence[str], rows: list[Sequence[object]]) -> None:
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, name in enumerate(columns):
        is_numeric = any(_is_number(row[index]) for row in rows)
        table.add_column(
            rich_text(name), justify="right" if is_numeric else "left", overflow="fold"
        )
    for row in rows:
        cells = (format_number(v) if isinstance(v, float) else visible(_text(v)) for v in row)
        table.add_row(*cells)
    console().print(table)
