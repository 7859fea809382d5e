"""Bounds on what one file may cost, and the error for a file that cannot be read."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class ReadLimits:
    max_pages: int = 5_000
    max_page_pixels: int = 100_000_000
    # For attached files, which count as the members of a zip do.
    max_file_mb: float = 250
    max_zip_members: int = 200_000
    max_zip_depth: int = 4
    max_zip_mb: float = 50_000


class UnreadableError(Exception):
    """The file is corrupt, locked or of another type. The message names the cause."""


class OverLimitError(UnreadableError):
    """The file is past a limit that the user can raise."""
