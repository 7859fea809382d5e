"""Pictures of the warehouse's own documents, drawn by isolated workers and remembered."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

from rfaudit.batch.content import ContentReader
from rfaudit.batch.messages import Failure
from rfaudit.batch.pool import WorkerPool
from rfaudit.batch.settings import Limits
from rfaudit.errors import RfauditError
from rfaudit.report import evidence
from rfaudit.report.dossier import Dossier
from rfaudit.report.originals import Original, find_original, places_of
from rfaudit_ingest.pages.load import is_transcription

PLACES_KEPT = 500  # of some 50 kB each

T = TypeVar("T")


class Content(NamedTuple):
    """Of a file, or of the attachment that a part lies in."""

    data: bytes
    name: str

    @property
    def is_text(self) -> bool:
        return is_transcription(self.data, self.name)


class Originals:
    def __init__(self, limits: Limits) -> None:
        self._limits, self._pool = limits, WorkerPool(ocr_threads=1)
        # An empty list for each place, which is filled once it has been drawn.
        self._slot: Callable[..., list[Any]] = functools.lru_cache(PLACES_KEPT)(lambda *key: [])

    def close(self) -> None:
        self._pool.close()

    def content(self, dossier: Dossier) -> Content:
        """Only while the file still has the hash that was audited."""
        from rfaudit.attachments import content_of

        with ContentReader(self._limits) as reader:
            found, data = find_original(dossier, reader)
        if data is None:
            raise RfauditError(next(iter(found.problems), "The file could not be read."))
        if dossier.attachment:
            return Content(self.call(content_of, data, dossier.attachment), dossier.attachment)
        return Content(data, found.source.name if found.source else dossier.file_name)

    def call(self, function: Callable[..., T], *arguments: object) -> T:
        """In a worker. `function` is also given the reader's limits."""
        result = self._pool.call(self._limits, function, *arguments, self._limits.for_reader)
        if isinstance(result, Failure):
            raise RfauditError(f"The original could not be drawn: {result.reason}.")
        return result

    def evidence(self, dossier: Dossier) -> Original:
        """A decision seldom moves a mark, so the page after it needs no new picture."""
        places = places_of(dossier)
        if not places or not dossier.exhibit.page_count:
            return Original()
        slots = {
            name: self._slot(dossier.sha256, dossier.attachment, *marks)
            for name, marks in places.items()
        }
        try:
            content = self.content(dossier)
            if missing := {name: places[name] for name, slot in slots.items() if not slot}:
                draw = evidence.excerpts_of if content.is_text else evidence.crops_of
                drawn: Mapping[str, Any] = self.call(draw, content.data, missing)
                for name, pictures in drawn.items():
                    slots[name].append(pictures)
        except RfauditError as error:
            return Original(problems=[str(error)])
        found = {name: slot[0] for name, slot in slots.items()}
        return Original(excerpts=found) if content.is_text else Original(crops=found)
