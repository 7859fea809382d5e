"""Files dropped on the page: kept beside the warehouse, then audited as by `rfaudit audit`."""

from __future__ import annotations

import datetime
import itertools
import os
import re
import secrets
import shutil
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import IO

from flask import Blueprint, Response, abort, current_app, redirect, request, url_for
from werkzeug import Response as AnyResponse

from rfaudit.batch.run import Batch, run_batch
from rfaudit.desk import finder
from rfaudit.desk.rendering import render, say
from rfaudit.desk.workspace import Workspace
from rfaudit.errors import RfauditError
from rfaudit.output.safe_text import visible
from rfaudit.output.windows_paths import portable_stem
from rfaudit_warehouse.errors import WarehouseBusyError, WarehouseError
from rfaudit_warehouse.records import Status

RETRY_S = 1
MAX_FOLDER_DEPTH = 8
MAX_SUFFIX_CHARACTERS = 8

pages = Blueprint("drops", __name__)


@dataclass(slots=True)
class Drop:
    folder: Path
    is_started: bool = False
    is_waiting: bool = False  # for another audit to end
    done_count: int = 0
    file_count: int = 0
    is_finished: bool = False
    problems: list[str] = field(default_factory=list)  # a sentence for each file that was not read
    found: list[finder.Listed] = field(default_factory=list)

    def add(self, name: str, content: IO[bytes]) -> None:
        wanted = self.folder.joinpath(*_portable_parts(name))
        wanted.parent.mkdir(parents=True, exist_ok=True)
        copies = (wanted.with_stem(f"{wanted.stem} ({number})") for number in itertools.count(2))
        path = next(path for path in itertools.chain([wanted], copies) if not path.exists())
        try:
            with path.open("xb") as stream:
                shutil.copyfileobj(content, stream)
        except OSError:
            path.unlink(missing_ok=True)  # half a file would be called corrupt
            raise

    def report(self, sentence: str) -> None:
        """With each file under the name that it was dropped with."""
        relative = sentence.replace(f"{self.folder}{os.sep}", "")
        self.problems.append(relative.replace(str(self.folder), "what was dropped"))


class Drops:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.by_name: dict[str, Drop] = {}

    def new(self) -> str:
        name = f"{datetime.datetime.now():%Y-%m-%d_%H%M%S}_{secrets.token_hex(2)}"
        folder = self._workspace.folder / "uploads" / name
        folder.mkdir(parents=True)
        self.by_name[name] = Drop(folder)
        return name

    def start(self, drop: Drop) -> None:
        if not drop.is_started:
            drop.is_started = True
            threading.Thread(target=self._audit, args=(drop,), daemon=True).start()

    def _audit(self, drop: Drop) -> None:
        try:
            while not self._try_audit(drop):
                drop.is_waiting = True
                time.sleep(RETRY_S)
        except (RfauditError, WarehouseError, OSError) as error:
            drop.report(str(error))
        finally:
            drop.is_finished = True

    def _try_audit(self, drop: Drop) -> bool:
        def on_progress(done_count: int, file_count: int) -> None:
            drop.is_waiting, drop.done_count, drop.file_count = False, done_count, file_count

        workspace = self._workspace
        try:
            with workspace.turn():
                batch = run_batch([drop.folder], workspace.db, workspace.settings, on_progress)
                problems = _problems(batch)
            with workspace.warehouse() as warehouse:
                drop.found = finder.holding(warehouse, batch.keys)
        except WarehouseBusyError:
            return False
        for problem in problems:
            drop.report(problem)
        return True


@pages.post("/drops")
def create() -> Response:
    return say(url_for(".show", name=_drops().new()))


@pages.put("/drops/<name>")
def upload(name: str) -> Response:
    drop = _drop(name)
    if drop.is_started:
        raise RfauditError("These files are being read already; drop the next ones anew.")
    drop.add(request.args["file"], request.stream)
    return say("Kept.")


@pages.post("/drops/<name>")
def start(name: str) -> Response:
    """`unsent` has a sentence for each file that did not arrive."""
    drop = _drop(name)
    drop.problems += request.form.getlist("unsent")
    _drops().start(drop)
    return say("Started.")


@pages.get("/drops/<name>")
def show(name: str) -> str | AnyResponse:
    drop = _drop(name)
    readable = [each for each in drop.found if each.status is not Status.UNREADABLE]
    if drop.is_finished and len(readable) == 1:
        return redirect(url_for("reviewing.overview", key=readable[0].key, drop=name))
    return render("drop.html", drop=drop, found=readable)


def problems_of(name: str | None) -> list[str]:
    drop = _drops().by_name.get(name or "")
    return drop.problems if drop else []


def _drops() -> Drops:
    drops: Drops = current_app.extensions["drops"]
    return drops


def _drop(name: str) -> Drop:
    return _drops().by_name.get(name) or abort(404)


def _problems(batch: Batch) -> list[str]:
    unreadable = (result for result in batch.results() if result.status is Status.UNREADABLE)
    passed_over = batch.inputs.reasons_passed_over.items()
    return [
        *(f"{result.path} could not be read: {result.reason}." for result in unreadable),
        *(f"{source.shown_path} is {reason}." for source, reason in passed_over),
    ]


def _portable_parts(name: str) -> list[str]:
    """A stranger's path as one that stays inside the drop's folder, on any system."""
    parts = [part.rstrip(". ") for part in re.split(r"[/\\]", name)]
    *folders, file = [visible(part) for part in parts if part] or ["unnamed"]
    stem, suffix = PurePosixPath(file).stem, PurePosixPath(file).suffix
    if not suffix[1:].isalnum() or len(suffix) > MAX_SUFFIX_CHARACTERS:
        stem, suffix = file, ""
    kept = [portable_stem(folder).rstrip(". ") or "_" for folder in folders[-MAX_FOLDER_DEPTH:]]
    return [*kept, portable_stem(stem) + suffix]
