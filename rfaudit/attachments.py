"""Walks the files attached to a PDF, and those inside them, under the limits that zips have."""

from __future__ import annotations

import hashlib
import io
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from pathlib import PureWindowsPath
from typing import NamedTuple

from rfaudit.batch import file_types
from rfaudit.batch.archive import Archive
from rfaudit.batch.settings import BYTES_PER_MB
from rfaudit.batch.sources import MEMBER_MARK
from rfaudit_ingest.limits import OverLimitError, ReadLimits, UnreadableError
from rfaudit_ingest.pages.pdf_file import HEADER_WINDOW_BYTES, open_pdf
from rfaudit_ingest.parts.embedded import Embedded, embedded_files

MAX_NAME_CHARACTERS = 120


class Attachment(NamedTuple):
    path: str  # such as "reports.zip!/mpe.pdf"
    content: bytes | UnreadableError  # or why it is not to be had


class NoSuchAttachmentError(UnreadableError):
    pass


class _TooManyError(OverLimitError):
    """Ends the walk."""


def attachments_of(
    data: bytes, limits: ReadLimits, paperclip_pages: Iterable[int] | None = None
) -> Iterator[Attachment]:
    """Each content once, however often it is attached. A zip gives its members in its place."""
    try:
        yield from _Walk(limits).inside(embedded_files(data, limits, paperclip_pages), "", 1)
    except _TooManyError as error:
        yield Attachment("further attachments", error)


def content_of(data: bytes, path: str, limits: ReadLimits) -> bytes:
    """Of the attachment at `path`; of the file itself if that is empty."""
    if not path:
        return data
    paths = []
    for attachment in attachments_of(data, limits):
        if attachment.path != path:
            paths.append(attachment.path)
        elif isinstance(attachment.content, UnreadableError):
            raise attachment.content
        else:
            return attachment.content
    raise NoSuchAttachmentError(
        f"there is no attachment {path}; it has {', '.join(paths) or 'none'}"
    )


class _Walk:
    def __init__(self, limits: ReadLimits) -> None:
        self._limits = limits
        self._file_count = self._total_bytes = 0
        self._digests: set[bytes] = set()
        self._paths: set[str] = set()

    def inside(self, files: Iterable[Embedded], prefix: str, depth: int) -> Iterator[Attachment]:
        for file in files:
            path = self._distinct(prefix, file.name[-MAX_NAME_CHARACTERS:].strip() or "unnamed")
            try:
                data = self._read(file, depth)
                if (digest := hashlib.sha256(data).digest()) not in self._digests:
                    self._digests.add(digest)
                    yield from self._opened(data, path, depth)
            except _TooManyError:
                raise
            except UnreadableError as error:
                yield Attachment(path, error)

    def _opened(self, data: bytes, path: str, depth: int) -> Iterator[Attachment]:
        name, inner = PureWindowsPath(path).name, f"{path}{MEMBER_MARK}"
        if file_types.is_zip(name):
            yield from self.inside(_members(data), inner, depth + 1)
        elif _is_pdf(data):
            with open_pdf(data, self._limits):
                pass  # so that one that is refused is not given twice
            yield Attachment(path, data)
            yield from self.inside(embedded_files(data, self._limits), inner, depth + 1)
        elif name.lower().endswith(file_types.SUFFIXES):
            yield Attachment(path, data)
        elif b"setdistillerparams" not in data or not name.endswith(".joboptions"):
            # That one holds the print settings, which Acrobat attaches of its own accord.
            raise UnreadableError(file_types.why_passed_over(name))

    def _distinct(self, prefix: str, name: str) -> str:
        """Two files may have one name, and neither may hide the other."""
        path = f"{prefix}{name}"
        while path in self._paths:
            name = f"#{len(self._paths) + 1}/{name}"
            path = f"{prefix}{name}"
        self._paths.add(path)
        return path

    def _read(self, file: Embedded, depth: int) -> bytes:
        limits = self._limits
        self._file_count += 1
        if self._file_count > limits.max_zip_members:
            raise _TooManyError(_over(f"{limits.max_zip_members:,} attached files", "zip-members"))
        if depth > limits.max_zip_depth:
            raise OverLimitError(_over(f"{limits.max_zip_depth} files within files", "zip-depth"))
        size_bytes = file.size_bytes()
        self._total_bytes += size_bytes
        if self._total_bytes > limits.max_zip_mb * BYTES_PER_MB:
            raise _TooManyError(_over(f"{limits.max_zip_mb:g} MB of attached files", "zip-mb"))
        if size_bytes > limits.max_file_mb * BYTES_PER_MB:
            raise OverLimitError(_over(f"{limits.max_file_mb:g} MB", "file-mb"))
        return file.read()


def _members(data: bytes) -> Iterator[Embedded]:
    with closing(Archive(io.BytesIO(data))) as archive:
        for name, info in sorted(archive.members.items()):
            if not file_types.is_metadata(name.rpartition("/")[2]):
                yield Embedded(name, partial(int, info.file_size), partial(archive.read, name))


def _is_pdf(data: bytes) -> bool:
    """A zip that stores a PDF uncompressed shows that PDF's header too."""
    is_office_or_zip = data.startswith(file_types.OFFICE_MARKS)
    return file_types.PDF_MARK in data[:HEADER_WINDOW_BYTES] and not is_office_or_zip


def _over(limit: str, option: str) -> str:
    return f"over the limit of {limit}; raise it with --max-{option}"
