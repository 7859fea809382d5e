"""The named queries, as tables that can be sorted."""

from __future__ import annotations

from flask import Blueprint, abort

from rfaudit.desk.paging import Paging
from rfaudit.desk.rendering import render
from rfaudit.desk.workspace import workspace
from rfaudit.report import words
from rfaudit_warehouse.query import named_sql
from rfaudit_warehouse.views import named_queries

UNITS = {
    "pct": "%",
    "db": "dB",
    "dbm": "dBm",
    "dbi": "dBi",
    "mw": "mW",
    "mhz": "MHz",
    "cm": "cm",
    "mm": "mm",
}

pages = Blueprint("queries", __name__)


@pages.get("/queries")
def index() -> str:
    return render("queries.html", queries=named_queries())


@pages.get("/queries/<name>")
def show(name: str) -> str:
    query = next((each for each in named_queries() if each.name == name), None) or abort(404)
    with workspace().warehouse() as warehouse:
        columns = [column for column, *_ in warehouse.fetch(f"DESCRIBE {named_sql(name)}")]
        paging = Paging.asked(columns)
        rows, total = paging.fetch(warehouse, named_sql(name))
    shown = {"columns": columns, "rows": rows, "total": total, "paging": paging}
    return render("query.html", query=query, column_name=_column_name, **shown)


def _column_name(column: str) -> str:
    stem, _, last = column.rpartition("_")
    if last == "sha256":
        return words.check_name(f"{stem} file".strip())
    return (
        f"{words.check_name(stem)} ({UNITS[last]})"
        if stem and last in UNITS
        else words.check_name(column)
    )
