"""Prints the results of `audit` and `show` in the format asked for."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from rfaudit.output import contract, csv_rows
from rfaudit.output.rows import Format, json_line, print_rows

if TYPE_CHECKING:
    from rfaudit.batch.results import FileResult


def print_batch(results: Iterable[FileResult], form: Format) -> None:
    if form is Format.JSONL:
        _print_records(results)
    elif form.is_csv:
        print_rows(csv_rows.FILE_COLUMNS, map(csv_rows.file_row, results), form)
    else:
        from rfaudit.output.summary import print_summary

        print_summary(results)


def print_exhibits(results: Iterable[FileResult], form: Format) -> None:
    if form is Format.JSONL:
        _print_records(results)
    elif form.is_csv:
        rows = (row for result in results for row in csv_rows.evaluation_rows(result))
        print_rows(csv_rows.EVALUATION_COLUMNS, rows, form)
    else:
        from rfaudit.output.detail import print_detail

        for index, result in enumerate(results):
            if index:
                print()
            print_detail(result)


def _print_records(results: Iterable[FileResult]) -> None:
    for result in results:
        print(json_line(contract.as_record(result)))
