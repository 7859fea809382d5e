"""Finds the input files under the paths that a user names, in a fixed order."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rfaudit.batch.content import ContentReader, cannot_open
from rfaudit.batch.file_types import (
    OFFICE_MARKS,
    PDF_MARK,
    advice_on,
    is_hidden_folder,
    is_metadata,
    is_metadata_folder,
    is_zip,
    kind_passed_over,
    may_hide_pdf,
    why_passed_over,
)
from rfaudit.batch.settings import BYTES_PER_MB, Limits
from rfaudit.batch.sources import Source, path_text
from rfaudit.errors import RfauditError
from rfaudit_ingest.limits import UnreadableError

REPORT_MARKER = ".rfaudit-report"
MAX_ADVISED_FILES = 10

FolderId = tuple[int, int]


@dataclass(slots=True)
class Inputs:
    sources: list[Source] = field(default_factory=list)
    containers: list[Source] = field(default_factory=list)  # the folders and zips that opened
    empty_paths: list[str] = field(default_factory=list)
    passed_over: Counter[str] = field(default_factory=Counter)  # in folders and zips, by kind
    # Why each of those was passed over, and each hidden folder.
    reasons_passed_over: dict[Source, str] = field(default_factory=dict)

    def advice(self) -> list[str]:
        """A sentence for each Office file that was passed over."""
        sentences = [
            f"{source.shown_path} is {reason}."
            for source, reason in self.reasons_passed_over.items()
            if reason == advice_on(source.name)
        ]
        if (rest := len(sentences) - MAX_ADVISED_FILES) > 1:
            sentences[MAX_ADVISED_FILES:] = [f"The same goes for {rest:,} more."]
        return sentences


class _ZipOverLimitError(Exception):
    """Refuses the outermost zip as a whole."""


def find_inputs(paths: Sequence[str | os.PathLike[str]], limits: Limits) -> Inputs:
    """A file that is named is always an input; one in a folder or zip, if its type is read."""
    names = [os.fspath(path) for path in paths]
    if not names:
        raise RfauditError("No file or folder was named.")
    for name in names:
        if not os.path.lexists(name):
            raise RfauditError(f"No such file or folder: {path_text(name)}")
    inputs = Inputs()
    found: dict[tuple[str, str], Source] = {}
    with ContentReader(limits) as reader:
        for name in names:
            sources = list(_Walk(inputs, reader, limits).sources(name))
            if not sources:
                inputs.empty_paths.append(path_text(name))
            for source in sources:
                found.setdefault(source.place, source)
    if not found:
        raise RfauditError(". ".join([nothing_in(inputs.empty_paths), *inputs.advice()[:1]]))
    inputs.sources = list(found.values())
    return inputs


def nothing_in(paths: Sequence[str]) -> str:
    return f"No PDF, .txt or .md file to audit in {', '.join(paths)}"


class _Walk:
    def __init__(self, inputs: Inputs, reader: ContentReader, limits: Limits) -> None:
        self._inputs, self._reader, self._limits = inputs, reader, limits
        self._linked_folders: set[FolderId] = set()
        self._zip_member_count = self._zip_bytes = 0

    def sources(self, root: str) -> Iterator[Source]:
        if not Path(root).is_dir():
            yield from self._file(root)
            return
        folders: list[tuple[str, frozenset[FolderId]]] = [(root, frozenset())]
        while folders:
            folder, ancestors = folders.pop()
            try:
                status = Path(folder).stat()
                folder_id = (status.st_dev, status.st_ino)
                if status.st_ino and self._is_loop(folder, folder_id, ancestors):
                    continue
                files, subfolders = self._list(folder, is_root=folder == root)
            except OSError as error:
                yield Source(folder, refusal=cannot_open(error))
                continue
            self._inputs.containers.append(Source(folder))
            for file in files:
                yield from self._file(file)
            folders += [(subfolder, ancestors | {folder_id}) for subfolder in reversed(subfolders)]

    def _is_loop(self, folder: str, folder_id: FolderId, ancestors: frozenset[FolderId]) -> bool:
        """A folder is entered through one link at most, so a web of links cannot multiply it."""
        if folder_id in ancestors:
            return True
        if not Path(folder).is_symlink():
            return False
        was_entered = folder_id in self._linked_folders
        self._linked_folders.add(folder_id)
        return was_entered

    def _list(self, folder: str, *, is_root: bool) -> tuple[list[str], list[str]]:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
        files: list[str] = []
        subfolders: list[str] = []
        if not is_root and any(entry.name == REPORT_MARKER for entry in entries):
            return files, subfolders
        for entry in entries:
            path = entry.name if folder == os.curdir else entry.path
            if not _is_folder(entry):
                files += [path] if self._takes(entry.name, Source(path)) else []
            elif not is_hidden_folder(entry.name):
                subfolders.append(path)
            else:
                self._pass_over_folder(entry.name, Source(path))
        return files, subfolders

    def _takes(self, name: str, source: Source) -> bool:
        if is_metadata(name):
            return False
        kind = kind_passed_over(name)
        if kind is None or (may_hide_pdf(name) and self._reader.starts_with(source, PDF_MARK)):
            return True
        self._inputs.passed_over[kind] += 1
        self._inputs.reasons_passed_over[source] = why_passed_over(name)
        return False

    def _pass_over_folder(self, name: str, source: Source) -> None:
        if not is_metadata_folder(name):
            self._inputs.reasons_passed_over[source] = "a folder whose name starts with a dot"

    def _file(self, file: str) -> list[Source]:
        try:
            status = Path(file).stat()
        except OSError as error:
            return [Source(file, refusal=cannot_open(error))]
        source = Source(file, (), status.st_size, status.st_mtime_ns)
        advice = advice_on(source.name)
        if advice and any(self._reader.starts_with(source, mark) for mark in OFFICE_MARKS):
            return [source._replace(refusal=advice)]
        if not is_zip(file):
            return [source]
        self._zip_member_count = self._zip_bytes = 0
        try:
            return list(self._zip(source))
        except _ZipOverLimitError as error:
            return [source._replace(refusal=str(error))]

    def _zip(self, source: Source) -> Iterator[Source]:
        if len(source.members) >= self._limits.max_zip_depth:
            raise _ZipOverLimitError(
                f"zips are nested more than {self._limits.max_zip_depth} deep; "
                "raise the limit with --max-zip-depth"
            )
        try:
            members = self._reader.archive(source.file, *source.members).members
        except UnreadableError as error:
            yield source._replace(refusal=str(error))
            return
        reports = tuple(
            name.removesuffix(REPORT_MARKER) for name in members if name.endswith(REPORT_MARKER)
        )
        self._count(member_count=len(members))
        names = [
            name for name in members if not name.startswith(reports) and self._in_zip(source, name)
        ]
        self._count(size_bytes=sum(members[name].file_size for name in names))
        self._inputs.containers.append(source)
        for name in sorted(names):
            member = source.inside(name)
            yield from self._zip(member) if is_zip(name) else [member]

    def _in_zip(self, source: Source, member: str) -> bool:
        *folders, name = member.split("/")
        for depth, folder in enumerate(folders, start=1):
            if is_hidden_folder(folder):
                self._pass_over_folder(folder, source.inside("/".join(folders[:depth])))
                return False
        return self._takes(name, source.inside(member))

    def _count(self, member_count: int = 0, size_bytes: int = 0) -> None:
        self._zip_member_count += member_count
        self._zip_bytes += size_bytes
        if self._zip_member_count > self._limits.max_zip_members:
            raise _ZipOverLimitError(
                f"the zip holds more than {self._limits.max_zip_members} files; "
                "raise the limit with --max-zip-members"
            )
        if self._zip_bytes > self._limits.max_zip_mb * BYTES_PER_MB:
            raise _ZipOverLimitError(
                f"the zip expands to more than {self._limits.max_zip_mb:g} MB; "
                "raise the limit with --max-zip-mb"
            )


def _is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:  # a link that leads back to itself
        return False
