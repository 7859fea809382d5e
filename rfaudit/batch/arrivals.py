"""Hands finished work from the threads that receive it to the one that stores it."""

from __future__ import annotations

import threading
from typing import Generic, TypeVar

T = TypeVar("T")


class Arrivals(Generic[T]):
    """A queue that is emptied in groups: each waking takes a core, and its cache, from a worker."""

    def __init__(self) -> None:
        self._items: list[T] = []
        self._awaited_count = 0
        self._enough = threading.Condition()

    def put(self, item: T) -> None:
        with self._enough:
            self._items.append(item)
            if len(self._items) == self._awaited_count:
                self._enough.notify()

    def take_all(self, awaited_count: int, max_seconds: float) -> list[T]:
        """What has arrived, once that is so many or the time is up."""
        with self._enough:
            self._awaited_count = awaited_count
            self._enough.wait_for(lambda: len(self._items) >= awaited_count, max_seconds)
            items, self._items = self._items, []
        return items
