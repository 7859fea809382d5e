"""How files are read in this run, and whether a stored reading will still do."""

from __future__ import annotations

import hashlib
from dataclasses import replace

from rfaudit import pipeline
from rfaudit.batch.messages import Failure
from rfaudit.batch.pool import Task
from rfaudit.batch.settings import Settings
from rfaudit.batch.sources import Source
from rfaudit.errors import RfauditError
from rfaudit_checks.assess import RULES_VERSION
from rfaudit_ingest.version import READER_VERSION
from rfaudit_warehouse.provenance import ReadState, Versions
from rfaudit_warehouse.records import Audit


class Reading:
    def __init__(self, settings: Settings) -> None:
        try:
            vocabulary = (
                pipeline.load_vocabulary(settings.vocabulary) if settings.vocabulary else ""
            )
        except (ValueError, OSError) as error:
            raise RfauditError(str(error)) from error
        self._limits = settings.limits
        self._options = pipeline.ReadOptions(settings.limits.for_reader, vocabulary)
        vocabulary_sha256 = vocabulary and hashlib.sha256(vocabulary.encode()).hexdigest()
        self.versions = Versions(READER_VERSION, RULES_VERSION, vocabulary_sha256)

    def task(self, data: bytes, name: str, sha256: str = "") -> Task:
        options = replace(self._options, sha256=sha256)
        return Task(pipeline.audit_content, data, name, options, self._limits)

    def file_task(self, source: Source) -> Task:
        """For a file on disk that the worker is to open."""
        absolute = source._replace(file=source.place[0])
        return Task(pipeline.audit_content, b"", source.name, self._options, self._limits, absolute)

    def is_read(self, state: ReadState | None) -> bool:
        return (
            state is not None
            and not state.hit_limit
            and state.versions.reader >= self.versions.reader
            and state.versions.vocabulary_sha256 == self.versions.vocabulary_sha256
        )

    def is_checked(self, state: ReadState) -> bool:
        return state.versions.rules >= self.versions.rules


def audit_of(sha256: str, outcome: Audit | Failure) -> Audit:
    if isinstance(outcome, Failure):
        return pipeline.unreadable(sha256, outcome.reason, hit_limit=outcome.may_pass_later)
    return outcome
