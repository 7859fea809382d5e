"""What a program can rely on, as lists that a later version may only add to at the end.

At a release, record it with `python -m tests.release.surface > tests/release/released.jsonl`.
"""

import csv
import inspect
import json
import re
import tempfile
import tomllib
from contextlib import suppress
from enum import Enum
from importlib.resources import files
from pathlib import Path
from typing import get_args, get_type_hints

import duckdb
import openpyxl
import typer
from typer.testing import CliRunner

import rfaudit
from rfaudit.batch.results import FileResult
from rfaudit.cli import app
from rfaudit.research.diff import Diff
from rfaudit.research.recheck import RecheckSummary

SAMPLES = Path(__file__).parents[2] / "samples"
FLAGGED, WITH_SUM = SAMPLES / "access-point-decimal-slip.pdf", SAMPLES / "gateway-mpe-sum.pdf"
COLUMNS = """SELECT table_name, list(column_name || ' ' || data_type ORDER BY column_index)
    FROM duckdb_columns() WHERE NOT internal GROUP BY 1 ORDER BY 1"""


def surface():
    with tempfile.TemporaryDirectory() as folder:
        return {
            **dict(_python()),
            **dict(_commands("rfaudit", typer.main.get_command(app))),
            **dict(_vocabulary()),
            **dict(_outputs(Path(folder))),
        }


def _python():
    named = {f"rfaudit.{name}": getattr(rfaudit, name) for name in rfaudit.__all__}
    for name in rfaudit.engine.__all__:
        if inspect.ismodule(module := getattr(rfaudit.engine, name)):
            named |= {
                f"engine.{name}.{key}": value
                for key, value in vars(module).items()
                if key[0] != "_"
                if key.isupper() or getattr(value, "__module__", "") == module.__name__
            }
    classes = {}
    for value in (*named.values(), FileResult, Diff, RecheckSummary):
        _gather_classes(value, classes)
    for name, value in named.items():
        yield name, _parameters(value) if inspect.isfunction(value) else []
    for kind, name in classes.items():
        is_enum = issubclass(kind, Enum)
        yield name, [f"{m.name}={m.value}" for m in kind] if is_enum else _parameters(kind)
        for key, value in vars(kind).items():
            if key[0] != "_" and (inspect.isfunction(value) or isinstance(value, property)):
                yield f"{name}.{key}", _parameters(value)


def _gather_classes(value, classes):
    """The project's classes that `value` is, takes, returns or holds."""
    inner = list(get_args(value))
    if isinstance(value, type):
        if not value.__module__.startswith("rfaudit") or value in classes:
            return
        classes[value] = f"class {value.__name__}"
        inner += [each.fget for each in vars(value).values() if isinstance(each, property)]
    if isinstance(value, type) or inspect.isfunction(value):
        with suppress(NameError):  # of a type that is imported only for the type checker
            inner += get_type_hints(value).values()
    for each in inner:
        _gather_classes(each, classes)


def _parameters(function):
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # a property, or an exception
        return []
    return [
        "*" * (each.kind is each.KEYWORD_ONLY)
        + each.name
        + ("" if each.default is each.empty else f"={_default(each.default)}")
        for each in parameters
    ]


def _default(value):
    return re.sub(r"(Posix|Windows)Path| at 0x\w+", "", repr(value))


def _commands(name, command):
    yield name, [each.name for each in command.params if each.param_type_name == "argument"]
    for each in command.params:
        if each.param_type_name == "option":
            yield from ((f"{name} {flag}", [_default(each.default)]) for flag in each.opts)
    for word, inner in getattr(command, "commands", {}).items():
        yield from _commands(f"{name} {word}", inner)


def _vocabulary():
    for path in files("rfaudit_ingest.text").iterdir():
        if path.name.endswith("vocabulary.toml"):
            yield from ((f"vocabulary {key}", []) for key in tomllib.loads(path.read_text("utf-8")))


def _outputs(folder):
    db = folder / "audit.duckdb"

    def printed(*words):
        result = CliRunner().invoke(app, [*map(str, words), "--db", str(db)])
        assert result.exit_code == 0, result.output
        return result.stdout.splitlines()

    printed("audit", FLAGGED, WITH_SUM, "--jobs", 1, "--report", folder / "report")
    [finding_id] = rfaudit.query("FROM findings WHERE severity = 'error'", db=db)["finding_id"]
    printed("review", "confirm", finding_id, "--reason", "Seen", "--by", "qa")
    for name, paths in {
        "audit": (FLAGGED, WITH_SUM),
        "show": (FLAGGED,),
        "diff": ("2ZZSC-AP62", "2ZZSA-GW410"),  # stored; files would be read again
        "review list": (),
        "review figures": (FLAGGED,),
    }.items():
        words = (*name.split(), *paths, "--format")
        yield f"csv {name}", next(csv.reader(printed(*words, "csv")))
        yield from _keys(f"json {name}", [json.loads(each) for each in printed(*words, "jsonl")])
    for sheet in openpyxl.load_workbook(folder / "report" / "audit.xlsx"):
        yield f"sheet {sheet.title}", list(next(sheet.values))
    for path in rfaudit.export(folder / "tables", db=db, format="csv"):
        yield f"export {path.name}", next(csv.reader(path.read_text("utf-8").splitlines()))
    with duckdb.connect(db, read_only=True) as connection:
        tables = connection.execute(COLUMNS).fetchall()
    yield from ((f"table {name}", columns) for name, columns in tables)


def _keys(name, value):
    if isinstance(value, dict):
        yield name, list(value)
        for key, inner in value.items():
            yield from _keys(f"{name}.{key}", inner)
    elif isinstance(value, list):
        for inner in value:
            yield from _keys(name, inner)


if __name__ == "__main__":
    for entry in sorted(surface().items()):
        print(json.dumps(entry))
