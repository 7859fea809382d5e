"""What a user can set for a batch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rfaudit_ingest.limits import ReadLimits

BYTES_PER_MB = 1_000_000


@dataclass(frozen=True, slots=True)
class Limits:
    """What one file may cost. The zip limits count everything inside one outermost zip."""

    max_file_mb: float = 250
    max_pages: int = ReadLimits().max_pages
    max_page_pixels: int = ReadLimits().max_page_pixels
    max_zip_members: int = 200_000
    max_zip_depth: int = 4
    max_zip_mb: float = 50_000
    max_seconds: float = 900
    max_memory_mb: float = 4_000

    @property
    def for_reader(self) -> ReadLimits:
        return ReadLimits(max_pages=self.max_pages, max_page_pixels=self.max_page_pixels)


@dataclass(frozen=True, slots=True)
class Settings:
    jobs: int | None = None  # None for every core
    force: bool = False  # read files again that the warehouse already holds
    vocabulary: Path | None = None
    select: Sequence[str] = ()  # these two filter the results; the warehouse keeps every finding
    ignore: Sequence[str] = ()
    scheduler: str | None = None  # the address of a Dask scheduler
    limits: Limits = field(default_factory=Limits)
