"""Keeps Python's cycle collector from scanning the same objects over and over."""

from __future__ import annotations

import gc

# The default is 700. A page or a chunk of results is many thousands of objects, few in cycles.
OBJECTS_BETWEEN_COLLECTIONS = 50_000


def collect_rarely() -> None:
    """For a process of our own only: the setting holds for the whole interpreter."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
