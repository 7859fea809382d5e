"""The functions that `import rfaudit` offers. Each imports only what it needs."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from rfaudit.errors import RfauditError
from rfaudit.output.safe_text import csv_cell
from rfaudit.output.windows_paths import EXPORT_ROOM, check_path
from rfaudit_warehouse.export import export_csv, export_parquet
from rfaudit_warehouse.query import named_sql, run_query
from rfaudit_warehouse.store import DEFAULT_PATH, Warehouse

if TYPE_CHECKING:
    import pandas

    from rfaudit.batch.results import FileResult
    from rfaudit.batch.settings import Settings
    from rfaudit.filing.model import Filing
    from rfaudit.research.diff import Diff
    from rfaudit.research.recheck import RecheckSummary

AnyPath = str | os.PathLike[str]


def audit(
    paths: AnyPath | Iterable[AnyPath],
    *,
    db: AnyPath = DEFAULT_PATH,
    settings: Settings | None = None,
) -> list[FileResult]:
    """Audit files, folders and zips into the warehouse. Gives a result for each file."""
    from rfaudit.batch.run import audit_paths
    from rfaudit.batch.settings import Settings

    listed = [paths] if isinstance(paths, str | os.PathLike) else list(paths)
    return list(audit_paths(listed, Path(db), settings or Settings()))


def filings(fcc_ids: str | Iterable[str] = (), *, db: AnyPath = DEFAULT_PATH) -> Iterator[Filing]:
    """Every filing in the warehouse, or those with the FCC IDs. It is open while they are read."""
    from rfaudit.filing.loading import filings_of, find_groups
    from rfaudit_warehouse.grouping import id_key

    names = [fcc_ids] if isinstance(fcc_ids, str) else list(fcc_ids)
    with Warehouse(db) as warehouse:
        groups = find_groups(warehouse, keys=set(map(id_key, names)) or None)
    found = {each.key for each in groups}
    if unknown := [name for name in names if id_key(name) not in found]:
        raise RfauditError(f"The warehouse {db} has no filing {', '.join(unknown)}.")

    def loaded() -> Iterator[Filing]:
        with Warehouse(db) as warehouse:
            yield from filings_of(warehouse, groups)

    return loaded()


def query(sql: str, *, db: AnyPath = DEFAULT_PATH) -> pandas.DataFrame:
    """Run one SQL statement, which can read the warehouse and nothing else."""
    with run_query(db, sql) as result:
        return result.df()


def named_query(name: str, *, db: AnyPath = DEFAULT_PATH) -> pandas.DataFrame:
    """Run one of the queries that `rfaudit query --list` shows."""
    return query(named_sql(name), db=db)


def recheck(
    *, db: AnyPath = DEFAULT_PATH, on_progress: Callable[[int, int], None] | None = None
) -> RecheckSummary:
    """Apply today's checks to the stored figures, with the reviewers' decisions."""
    from importlib.metadata import version

    from rfaudit.research.recheck import recheck_warehouse

    with Warehouse(db, write=True) as warehouse:
        return recheck_warehouse(warehouse, version("rfaudit"), on_progress)


def diff(a: AnyPath, b: AnyPath, *, db: AnyPath = DEFAULT_PATH) -> Diff:
    """Compare two exhibits, each named by file, hash or FCC ID. Files are audited first."""
    from rfaudit.research.diff import compare
    from rfaudit.research.sides import load_sides

    return compare(*load_sides(os.fspath(a), os.fspath(b), Path(db)))


def export(
    out: AnyPath,
    *,
    db: AnyPath = DEFAULT_PATH,
    format: Literal["parquet", "csv"] = "parquet",
    on_warning: Callable[[str], None] = warnings.warn,
) -> list[Path]:
    """Write each table to a file in the folder `out`, replacing an earlier export's.

    A folder with another file of such a name is refused. An exported file that was changed since
    is kept under a new name, which `on_warning` is told.
    """
    if format not in ("parquet", "csv"):
        raise RfauditError(f"The export format is parquet or csv, not {format!r}.")
    check_path(Path(out), EXPORT_ROOM)
    with Warehouse(db) as warehouse:
        if format == "csv":
            return export_csv(warehouse, Path(out), csv_cell, on_warning)
        return export_parquet(warehouse, Path(out), on_warning)
