"""Where a stored audit came from: its files, its run and the versions that made it."""

from __future__ import annotations

import datetime
import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from rfaudit_warehouse.decisions import Decision
from rfaudit_warehouse.parts import split_audit
from rfaudit_warehouse.records import Audit

SHORT_HASH_LENGTH = 12  # enough to name an exhibit in any command

# A file name that is not UTF-8 reaches Python with lone surrogates, which DuckDB cannot hold.
# They are stored at the end of the last private-use plane, so that the file can be found again.
_SURROGATE_SHIFT = 0x10F800 - 0xD800
_SURROGATE = re.compile("[\ud800-\udfff]")
_SHIFTED_SURROGATE = re.compile("[\U0010f800-\U0010ffff]")


class Versions(NamedTuple):
    reader: int
    rules: int
    vocabulary_sha256: str = ""  # empty without a user vocabulary


class Run(NamedTuple):
    run_id: int
    command: str
    tool_version: str
    versions: Versions
    started_at: datetime.datetime
    finished_at: datetime.datetime | None


class SeenFile(NamedTuple):
    """A file, or a member of a zip, as a run found it."""

    sha256: str
    path: str  # absolute; of the zip, for a member
    member: str = ""
    size_bytes: int = 0
    mtime_ns: int = 0
    folder_fcc_id: str | None = None


class PassedOver(NamedTuple):
    """A file in a folder or zip that a run did not read."""

    path: str  # absolute; of the zip, for a member
    member: str
    reason: str


class ReadState(NamedTuple):
    """What decides whether stored content has to be read or checked again."""

    versions: Versions
    hit_limit: bool


@dataclass(frozen=True, slots=True)
class StoredAudit:
    """`audit.exhibit` is as read; `audit.assessment` has the reviewers' decisions applied."""

    audit: Audit
    run_id: int  # the run that read it
    versions: Versions
    files: tuple[SeenFile, ...] = ()
    decisions: tuple[Decision, ...] = ()  # the whole log, oldest first
    holder_fcc_id: str | None = None  # for an attachment: that of the pages that hold it

    @property
    def fcc_id(self) -> str | None:
        """As printed, or else from a folder's name."""
        folder_ids = (file.folder_fcc_id for file in self.files if file.folder_fcc_id)
        return self._printed_fcc_id or min(folder_ids, default=None)

    @property
    def is_fcc_id_from_path(self) -> bool:
        return self.fcc_id is not None and not self._printed_fcc_id

    @property
    def _printed_fcc_id(self) -> str | None:
        return self.audit.exhibit.identity.fcc_id or self.holder_fcc_id

    def goes_by(self, fcc_id: str) -> bool:
        return (self.fcc_id or "").upper() == fcc_id.replace(" ", "").upper()

    def split(self) -> list[StoredAudit]:
        """Each part as if it were stored alone, with the file's paths and its whole log."""
        parts = self.audit.exhibit.parts
        if not parts:
            return [self]
        printed = {part.identity.fcc_id for part in parts if not part.attachment} - {None}
        holder = printed.pop() if len(printed) == 1 else None
        return [
            replace(self, audit=audit, holder_fcc_id=holder if part.attachment else None)
            for part, audit in zip(parts, split_audit(self.audit), strict=True)
        ]


def path_to_store(path: str) -> str:
    return _SURROGATE.sub(lambda match: chr(ord(match[0]) + _SURROGATE_SHIFT), path)


def path_from_store(path: str) -> str:
    return _SHIFTED_SURROGATE.sub(lambda match: chr(ord(match[0]) - _SURROGATE_SHIFT), path)
