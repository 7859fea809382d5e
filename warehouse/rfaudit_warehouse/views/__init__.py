"""The views: plain SQL files, each led by a comment that says what it shows."""

from __future__ import annotations

import functools
import itertools
from pathlib import Path
from typing import NamedTuple

COMMENT_MARK = "-- "


class View(NamedTuple):
    name: str
    summary: str  # the comment's first line
    notes: str  # the rest of the comment
    sql: str


def base_views() -> tuple[View, ...]:
    """Building blocks. They rest on tables, and on base views whose names sort before theirs."""
    return _read_folder("base")


def named_queries() -> tuple[View, ...]:
    """What `rfaudit query --named` offers. They rest on tables and base views."""
    return _read_folder("named")


@functools.cache
def _read_folder(name: str) -> tuple[View, ...]:
    return tuple(_read_view(path) for path in sorted((Path(__file__).parent / name).glob("*.sql")))


def _read_view(path: Path) -> View:
    lines = path.read_text(encoding="utf-8").splitlines()
    comment = list(itertools.takewhile(lambda line: line.startswith(COMMENT_MARK), lines))
    summary, *notes = (line.removeprefix(COMMENT_MARK) for line in comment)
    return View(path.stem, summary, " ".join(notes), "\n".join(lines[len(comment) :]))
