"""An input file, and the text that names it in results and in the warehouse."""

from __future__ import annotations

import hashlib
import os
import re
from pathlib import Path
from typing import NamedTuple

MEMBER_MARK = "!/"
_AFTER_ZIP = re.compile(rf"(?<=\.zip){MEMBER_MARK}", re.IGNORECASE)
_ESCAPED_BYTE = re.compile(rb"\\x([89a-f][0-9a-f])")


class Source(NamedTuple):
    """A file on disk, or a member of one."""

    file: str  # as the user would write it
    members: tuple[str, ...] = ()  # the way in through nested zips
    size_bytes: int = 0  # of `file`, like the time below
    mtime_ns: int = 0
    refusal: str | None = None  # why it cannot be opened

    @property
    def shown_path(self) -> str:
        return MEMBER_MARK.join((path_text(self.file), *self.members))

    @property
    def stored_path(self) -> str:
        return MEMBER_MARK.join((path_text(absolute(self.file)), *self.members))

    @property
    def name(self) -> str:
        return Path(self.shown_path).name


def absolute(file: str) -> str:
    """Links are kept as named, because each is a path of its own; `..` needs them resolved."""
    return os.path.realpath(file) if os.pardir in file.split(os.sep) else os.path.abspath(file)  # noqa: PTH100, PTH206


def path_text(file: str) -> str:
    """Valid Unicode for any file name: a byte that is not UTF-8 is spelled as `\\xe9`."""
    return file if file.isascii() else os.fsencode(file).decode("utf-8", "backslashreplace")


def source_at(stored_path: str) -> Source:
    """The inverse of `Source.stored_path`."""
    file, *members = (
        [stored_path] if os.path.lexists(stored_path) else _AFTER_ZIP.split(stored_path)
    )
    if os.name == "posix" and not os.path.lexists(file):
        raw = _ESCAPED_BYTE.sub(lambda match: bytes([int(match[1], 16)]), file.encode())
        file = os.fsdecode(raw)
    return Source(file, tuple(members))


def key_without_content(stored_path: str) -> str:
    """Stands in for the content hash of a file whose bytes cannot be had."""
    return hashlib.sha256(f"unopened\0{stored_path}".encode()).hexdigest()
