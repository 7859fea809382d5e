"""Horizontal extents, and how they lie against a table's columns."""

from __future__ import annotations

Span = tuple[float, float]


def merged(spans: list[Span]) -> list[Span]:
    joined: list[Span] = []
    for x0, x1 in spans:
        if joined and x0 < joined[-1][1]:
            joined[-1] = (joined[-1][0], max(x1, joined[-1][1]))
        else:
            joined.append((x0, x1))
    return joined


def overlapped(span: Span, columns: list[Span]) -> list[int]:
    return [index for index, (x0, x1) in enumerate(columns) if x0 < span[1] and span[0] < x1]


def distance(span: Span, column: Span) -> float:
    return max(column[0] - span[1], span[0] - column[1], 0.0)


def nearest_column(span: Span, columns: list[Span]) -> int:
    return min(range(len(columns)), key=lambda index: distance(span, columns[index]))
