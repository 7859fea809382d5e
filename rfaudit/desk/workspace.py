"""What all requests share: the warehouse, the folder beside it, the workers and the reviewer."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from flask import current_app

from rfaudit.batch.settings import BYTES_PER_MB, Settings
from rfaudit.desk.originals import Originals
from rfaudit.report.letter_template import DEFAULT_TEMPLATE, checked, read_template
from rfaudit_warehouse.errors import WarehouseBusyError
from rfaudit_warehouse.store import Warehouse

# Longer than any other request holds the warehouse, and far shorter than an audit.
TURN_WAIT_S = 3
# The server spools a request before the desk sees it, so there has to be an end.
UPLOAD_MB = 2_000


@dataclass(slots=True)
class Workspace:
    db: Path
    settings: Settings
    reviewer: str
    shared_template: Path | None = None
    originals: Originals = field(init=False)
    _turn: threading.Lock = field(init=False, default_factory=threading.Lock)

    def __post_init__(self) -> None:
        self.originals = Originals(self.settings.limits)

    @property
    def folder(self) -> Path:
        """For uploads and letters."""
        return self.db.with_name(f"{self.db.stem}-desk")

    @property
    def template_path(self) -> Path:
        return self.shared_template or self.folder / "letter-template.txt"

    def letter_template(self) -> str:
        return checked(self.template_text(), f"The letter template {self.template_path}")

    def template_text(self) -> str:
        """Read for each letter, so that a change needs no restart."""
        is_replaced = self.shared_template or self.template_path.exists()
        return read_template(self.template_path) if is_replaced else DEFAULT_TEMPLATE

    @property
    def max_upload_bytes(self) -> int:
        return round(max(UPLOAD_MB, 2 * self.settings.limits.max_file_mb) * BYTES_PER_MB)

    @contextlib.contextmanager
    def turn(self) -> Iterator[None]:
        """DuckDB lets a process have a file open for reading or for writing, but not for both."""
        if not self._turn.acquire(timeout=TURN_WAIT_S):
            raise WarehouseBusyError(f"The warehouse {self.db} is in use by this desk.")
        try:
            yield
        finally:
            self._turn.release()

    @contextlib.contextmanager
    def warehouse(self, *, write: bool = False) -> Iterator[Warehouse]:
        """Nothing slow belongs in the block: an audit cannot start meanwhile."""
        with self.turn(), Warehouse(self.db, write=write) as warehouse:
            yield warehouse


def workspace() -> Workspace:
    """Of the request being answered."""
    shared: Workspace = current_app.extensions["workspace"]
    return shared
