"""A reviewer's edits to a letter, kept in a file beside the warehouse."""

from __future__ import annotations

import hashlib
import os
import tempfile
from pathlib import Path
from typing import NamedTuple

from rfaudit_warehouse.sql import valid_text


class Letter(NamedTuple):
    text: str
    draft_hash: str
    outdated_edit: str = ""  # of an earlier draft: it may name what is now dismissed


class Letters:
    """An edit is filed under the draft that it was made on, so an undo brings it back."""

    def __init__(self, folder: Path, key: str) -> None:
        self._folder = folder / "letters" / _digest(key)

    def letter(self, draft: str) -> Letter:
        draft_hash = _digest(draft)
        if self._path(draft_hash).exists():
            return Letter(self._path(draft_hash).read_text("utf-8"), draft_hash)
        last = max(self._folder.glob("*.txt"), key=lambda path: path.stat().st_mtime, default=None)
        return Letter(draft, draft_hash, last.read_text("utf-8") if last else "")

    def save(self, draft_hash: str, text: str) -> None:
        write_whole(self._path(draft_hash), text)

    def discard(self) -> None:
        for path in self._folder.glob("*.txt"):
            path.unlink()

    def _path(self, draft_hash: str) -> Path:
        return self._folder / f"{_digest(draft_hash)}.txt"  # whatever a request calls a hash


def write_whole(path: Path, text: str) -> None:
    """A kill leaves the old text or the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    handle, temporary = tempfile.mkstemp(dir=path.parent)
    with os.fdopen(handle, "w", encoding="utf-8") as stream:
        stream.write(valid_text(text).replace("\r\n", "\n"))
    Path(temporary).replace(path)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]
