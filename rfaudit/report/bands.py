"""Chooses the strips of a page's picture that make a highlighted figure understandable."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from rfaudit_warehouse.records import Box

CONTEXT_ABOVE_PT = 62
CONTEXT_BELOW_PT = 26
HEADER_STRIP_PT = 70  # the top of a table whose row lies far below it
JOIN_BANDS_WITHIN_PT = 70
SNAP_INWARDS_PT = 9  # a cut moves this far to pass between two lines of text
SNAP_OUTWARDS_PT = 30
RULE_MIN_PT = 20  # taller than any letter
RULE_DRIFT_PX = 1  # a scan's rules are not quite straight
RULE_MIN_SHARE = 0.5  # of the page's width; no line of text inks as much of one pixel row
BORDER_MIN_SHARE = 0.88  # of the page's height
SPECKS_PER_ROW_PX = 4
CLEARANCE_PX = 7  # the blank rows that a cut needs, or it would leave the tails of letters
COLUMN_GAP_PT = 11  # wider than any space between words
ROW_GAP_PT = 24

Band = tuple[int, int]  # the first pixel row or column, and the one after the last
Ink = NDArray[np.bool_]


def bands_around(ink: Ink, boxes: list[Box], scale: float) -> list[Band]:
    """Each box with its surroundings and its table's header. Boxes are in pixels."""
    ink = ink & (ink.mean(axis=0) < BORDER_MIN_SHARE)
    spans = []
    for box in boxes:
        spans.append((box.top - CONTEXT_ABOVE_PT * scale, box.bottom + CONTEXT_BELOW_PT * scale))
        top = _ruled_top(ink, box, scale)
        if top is None:
            top = _unruled_top(ink, box, scale)
        if top is not None:
            spans.append((top - SNAP_INWARDS_PT * scale, top + HEADER_STRIP_PT * scale))
    joined: list[list[float]] = []
    for start, end in sorted(spans):
        if joined and start - joined[-1][1] < JOIN_BANDS_WITHIN_PT * scale:
            joined[-1][1] = max(joined[-1][1], end)
        else:
            joined.append([start, end])
    counts = np.convolve(ink.sum(axis=1), np.ones(CLEARANCE_PX, int), "same")
    return [(_snapped(counts, a, -1, scale), _snapped(counts, b, 1, scale)) for a, b in joined]


def columns_around(ink: Ink, left: float, right: float, scale: float) -> Band:
    """Out to the first blank gutter on each side, so that a table keeps its outer rules."""
    gutters = [
        run for run in _runs(ink.sum(axis=0) == 0) if run[1] - run[0] >= COLUMN_GAP_PT * scale
    ]
    middles = [(start + end) // 2 for start, end in gutters]
    return (
        max((x for x in middles if x <= left), default=0),
        min((x for x in middles if x >= right), default=ink.shape[1]),
    )


def _ruled_top(ink: Ink, box: Box, scale: float) -> int | None:
    """Where the vertical rules that pass the box begin."""
    above = ink[: max(1, round((box.top + box.bottom) / 2))][::-1]
    steady = above.copy()
    for shift in (-RULE_DRIFT_PX, RULE_DRIFT_PX):
        steady |= np.roll(above, shift, axis=1)
    longest = int(np.logical_and.accumulate(steady).sum(axis=0).max())
    return len(above) - longest if longest > RULE_MIN_PT * scale else None


def _unruled_top(ink: Ink, box: Box, scale: float) -> int | None:
    """Where the lines that are set in columns begin. One line without may be a section row."""
    above = ink[: max(1, round(box.bottom))]
    counts = above.sum(axis=1)
    is_text = (counts > SPECKS_PER_ROW_PX) & (counts < RULE_MIN_SHARE * ink.shape[1])
    top, previous, was_plain = None, len(above), True
    for start, end in reversed(_runs(is_text)):
        gaps = np.diff(np.flatnonzero(above[start:end].any(axis=0)))
        is_plain = gaps.max() < COLUMN_GAP_PT * scale
        if previous - end > ROW_GAP_PT * scale or (is_plain and was_plain):
            break
        top, previous, was_plain = top if is_plain else start, start, is_plain
    return top


def _snapped(counts: NDArray[np.int_], y: float, outwards: int, scale: float) -> int:
    """The nearest of the emptiest pixel rows around `y`."""
    ends = (y - outwards * SNAP_INWARDS_PT * scale, y + outwards * SNAP_OUTWARDS_PT * scale)
    rows = np.arange(max(round(min(ends)), 0), min(round(max(ends)), len(counts)))
    if not len(rows) or not 0 < y < len(counts):
        return 0 if y <= 0 else len(counts)
    emptiest = rows[counts[rows] <= counts[rows].min() + SPECKS_PER_ROW_PX]
    return int(emptiest[np.argmin(abs(emptiest - y))])


def _runs(flags: Ink) -> list[Band]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
