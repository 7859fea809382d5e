"""What the warehouse already holds that this run need not read again."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from rfaudit.batch.reading import Reading
from rfaudit.batch.sources import Source
from rfaudit.pipeline import assess_file
from rfaudit.review.apply import apply_decisions
from rfaudit_warehouse.provenance import SeenFile, StoredAudit
from rfaudit_warehouse.records import Assessment, Status
from rfaudit_warehouse.store import CHUNK_EXHIBITS, Warehouse


class Stock:
    def __init__(self, warehouse: Warehouse, reading: Reading, *, force: bool) -> None:
        self._warehouse, self._reading = warehouse, reading
        self._current: set[str] = set()
        self._unchecked: set[str] = set()  # read well, but checked by older rules
        self._hit_limit: set[str] = set()
        self._known: dict[tuple[str, str], SeenFile] = {}
        for sha256, state in warehouse.read_states().items():
            if state.hit_limit:
                self._hit_limit.add(sha256)
            elif reading.is_read(state) and not force:
                (self._current if reading.is_checked(state) else self._unchecked).add(sha256)
        self._unreadable: set[str] = set()
        if self._current:
            self._unreadable.update(warehouse.matching(statuses=[Status.UNREADABLE]))

    @property
    def is_empty(self) -> bool:
        return not (self._current or self._unchecked)

    def look_up(self, sources: Sequence[Source]) -> None:
        """Prepares `unchanged` for these sources, and rechecks those that need only that."""
        if self.is_empty:
            return
        self._known = self._warehouse.known_files({source.place[0] for source in sources})
        due = sorted({file.sha256 for file in self._known.values()} & self._unchecked)
        for start in range(0, len(due), CHUNK_EXHIBITS):
            assessed = list(_rechecked(self._warehouse.load(due[start : start + CHUNK_EXHIBITS])))
            self._warehouse.store_assessments(assessed, self._reading.versions.rules)
            self._current.update(stored.audit.sha256 for stored, _ in assessed)
        self._unchecked.difference_update(due)

    def unchanged(self, source: Source) -> str | None:
        """The hash of a file that has the size and time that it had when it was read."""
        seen = self._known.get(source.place)
        if seen is None or seen.sha256 not in self._current:
            return None
        is_same = (seen.size_bytes, seen.mtime_ns) == (source.size_bytes, source.mtime_ns)
        return seen.sha256 if is_same else None

    def holds(self, sha256: str) -> bool:
        """For a file that is new or has changed. A new name may make an unreadable one readable."""
        return sha256 in self._current and sha256 not in self._unreadable

    def add(self, sha256: str) -> None:
        """Whatever came of it, a content is read once in a run."""
        self._current.add(sha256)
        self._unchecked.discard(sha256)
        self._unreadable.discard(sha256)

    def forget_stand_ins(self, seen: Iterable[Source], in_use: Iterable[str]) -> None:
        """Drops what earlier runs stored for files that they could not open.

        A key that is `in_use` by this run stays: a zip may open and then be refused after all.
        """
        if self._hit_limit:
            keys = {source.key_without_content for source in seen} & self._hit_limit
            self._warehouse.forget(keys.difference(in_use))


def _rechecked(audits: Iterable[StoredAudit]) -> Iterator[tuple[StoredAudit, Assessment]]:
    for stored in audits:
        audit = stored.audit
        if audit.assessment.status is not Status.UNREADABLE:
            try:
                audit = replace(audit, assessment=assess_file(audit.exhibit))
                audit = apply_decisions(audit, stored.decisions).audit
            except Exception:
                continue  # it is then read again, by a worker, where a failure costs one file
        yield stored, audit.assessment
