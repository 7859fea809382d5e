"""An input file, and how results and the warehouse name it."""

from __future__ import annotations

import hashlib
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rfaudit_warehouse.provenance import SeenFile

MEMBER_MARK = "!/"
_AFTER_ZIP = re.compile(rf"(?<=\.zip){MEMBER_MARK}", re.IGNORECASE)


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
    def name(self) -> str:
        return Path(self.shown_path).name

    @property
    def place(self) -> tuple[str, str]:
        """The warehouse's path and member. A link is not resolved: it is a path of its own."""
        climbs = f"{os.pardir}{os.sep}" in self.file  # only the file system knows where to
        resolve = os.path.realpath if climbs else os.path.abspath
        return resolve(self.file), MEMBER_MARK.join(self.members)

    @property
    def key_without_content(self) -> str:
        """Stands in for the content hash of a file whose bytes cannot be had."""
        return hashlib.sha256(ascii(("unopened", *self.place)).encode()).hexdigest()

    def inside(self, member: str) -> Source:
        return self._replace(members=(*self.members, member))


def source_of(file: SeenFile) -> Source:
    return Source(file.path, tuple(_AFTER_ZIP.split(file.member)) if file.member else ())


def source_at(shown_path: str) -> Source:
    file, *members = _AFTER_ZIP.split(shown_path)
    return Source(file, tuple(members))


def path_text(file: str) -> str:
    """Valid Unicode for any file name: a byte that is not UTF-8 is spelled as `\\xe9`."""
    return file if file.isascii() else os.fsencode(file).decode("utf-8", "backslashreplace")
