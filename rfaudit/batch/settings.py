"""What a user can set for a batch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path

from rfaudit_ingest.limits import ReadLimits

BYTES_PER_MB = 1_000_000


@dataclass(frozen=True, slots=True)
class Limits:
    """What one file may cost. The zip limits count everything inside one outermost zip or PDF."""

    max_file_mb: float = ReadLimits().max_file_mb
    max_pages: int = ReadLimits().max_pages
    max_page_pixels: int = ReadLimits().max_page_pixels
    max_zip_members: int = ReadLimits().max_zip_members
    max_zip_depth: int = ReadLimits().max_zip_depth
    max_zip_mb: float = ReadLimits().max_zip_mb
    max_seconds: float = 900
    max_memory_mb: float = 4_000

    @property
    def for_reader(self) -> ReadLimits:
        return ReadLimits(**{each.name: getattr(self, each.name) for each in fields(ReadLimits)})


@dataclass(frozen=True, slots=True)
class Settings:
    jobs: int | None = None  # None for every core
    force: bool = False  # read files again that the warehouse already holds
    vocabulary: Path | None = None
    select: Sequence[str] = ()  # these two filter the results; the warehouse keeps every finding
    ignore: Sequence[str] = ()
    scheduler: str | None = None  # the address of a Dask scheduler
    limits: Limits = field(default_factory=Limits)
