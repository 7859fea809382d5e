"""Gets the bytes of a file or a zip member, within the size limit."""

from __future__ import annotations

import io
import stat
from pathlib import Path
from typing import IO, Self

from rfaudit.batch.archive import Archive
from rfaudit.batch.settings import BYTES_PER_MB, Limits
from rfaudit.batch.sources import Source
from rfaudit_ingest.limits import OverLimitError, UnreadableError

FINGERPRINT_BYTES = 1024  # a PDF ends in its ID and the places of its objects

Fingerprint = int  # equal for equal contents, and nearly always different for others


def fingerprint_of(data: bytes) -> Fingerprint:
    return _fingerprint(len(data), data[-FINGERPRINT_BYTES:])


def _fingerprint(size_bytes: int, end: bytes) -> Fingerprint:
    return hash((size_bytes, end))


class ContentReader:
    """Raises `UnreadableError` with the cause. The zips around the last member stay open."""

    def __init__(self, limits: Limits | None = None) -> None:
        self._limits = limits or Limits()
        self._open: list[tuple[str, Archive]] = []  # outermost first

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._close_from(0)

    def read(self, source: Source) -> bytes:
        if source.refusal:
            raise UnreadableError(source.refusal)
        if source.members:
            *outer, name = source.members
            return self._read_member(self.archive(source.file, *outer), name)
        with _open_regular_file(source.file) as stream:
            try:
                size_bytes = stream.seek(0, io.SEEK_END)
                self._check_size(size_bytes)
                stream.seek(0)
                return stream.read(size_bytes)
            except OSError as error:
                raise UnreadableError(cannot_open(error)) from error

    def fingerprint(self, source: Source) -> Fingerprint | None:
        """From the end of a file on disk alone. None for a zip member or if it cannot be had."""
        if source.refusal or source.members:
            return None
        try:
            with _open_regular_file(source.file) as stream:
                size_bytes = stream.seek(0, io.SEEK_END)
                stream.seek(max(0, size_bytes - FINGERPRINT_BYTES))
                return _fingerprint(size_bytes, stream.read(FINGERPRINT_BYTES))
        except (UnreadableError, OSError):
            return None

    def starts_with(self, source: Source, mark: bytes) -> bool:
        """False for a file that cannot be opened."""
        try:
            if source.members:
                *outer, name = source.members
                return self.archive(source.file, *outer).head(name, len(mark)) == mark
            with _open_regular_file(source.file) as stream:
                return stream.read(len(mark)) == mark
        except (UnreadableError, OSError):
            return False

    def archive(self, file: str, *members: str) -> Archive:
        """The zip `file`, or the one inside it that `members` leads to."""
        for depth, name in enumerate((file, *members)):
            if depth < len(self._open) and self._open[depth][0] == name:
                continue
            self._close_from(depth)
            if depth == 0:
                stream = _open_regular_file(file)
            else:
                stream = io.BytesIO(self._read_member(self._open[-1][1], name))
            self._open.append((name, Archive(stream)))
        return self._open[len(members)][1]

    def _read_member(self, archive: Archive, name: str) -> bytes:
        if name not in archive.members:
            raise UnreadableError("no longer in its zip")
        self._check_size(archive.members[name].file_size)
        return archive.read(name)

    def _check_size(self, size_bytes: int) -> None:
        size_mb, limit_mb = size_bytes / BYTES_PER_MB, self._limits.max_file_mb
        if size_mb > limit_mb:
            raise OverLimitError(
                f"{size_mb:g} MB is over the limit of {limit_mb:g} MB; raise it with --max-file-mb"
            )

    def _close_from(self, depth: int) -> None:
        while len(self._open) > depth:
            self._open.pop()[1].close()


def cannot_open(error: OSError) -> str:
    return f"cannot be opened: {error.strerror or error}"


def _open_regular_file(file: str) -> IO[bytes]:
    path = Path(file)
    try:
        # Opening a pipe would wait for ever, and a device may never end.
        if not stat.S_ISREG(path.stat().st_mode):
            raise UnreadableError("not a regular file")
        return path.open("rb")
    except OSError as error:
        raise UnreadableError(cannot_open(error)) from error
