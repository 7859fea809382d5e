"""Tidy drawn rules into straight edges, and group the edges that touch."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from operator import itemgetter
from typing import NamedTuple

from rfaudit_warehouse.records import Box

SNAP_PT = 3.5  # parallel rules this close are one: a double rule, or spaced cell borders
JOIN_PT = 3.0  # a break this short does not end a rule
TOUCH_PT = 3.0

# Sorting by one float is several times as fast as sorting tuples.
_position_of, _start_of = itemgetter(0), itemgetter(1)


class Edge(NamedTuple):
    """A rule at one y that runs between two x, or the other way round."""

    position: float
    start: float
    end: float


class Network(NamedTuple):
    horizontals: list[Edge]
    verticals: list[Edge]


def merge_rules(rules: Iterable[Box]) -> Network:
    horizontals, verticals = [], []
    for x0, top, x1, bottom in rules:
        if x1 - x0 >= bottom - top:
            horizontals.append(((top + bottom) / 2, x0, x1))
        else:
            verticals.append(((x0 + x1) / 2, top, bottom))
    return Network(_merge(horizontals), _merge(verticals))


def _merge(pieces: list[tuple[float, float, float]]) -> list[Edge]:
    pieces.sort(key=_position_of)
    edges = []
    first = 0
    while first < len(pieces):
        last = bisect_left(pieces, pieces[first][0] + SNAP_PT, first + 1, key=_position_of)
        position = pieces[(first + last) // 2][0]
        stretches = sorted(pieces[first:last], key=_start_of)
        _, start, end = stretches[0]
        for _, next_start, next_end in stretches:
            if next_start > end + JOIN_PT:
                edges.append(Edge(position, start, end))
                start, end = next_start, next_end
            elif next_end > end:
                end = next_end
        edges.append(Edge(position, start, end))
        first = last
    return edges


def connected_networks(edges: Network) -> list[Network]:
    """The groups of edges that cross or meet. An edge that meets none is in no group."""
    if not edges.verticals:
        return []
    positions = [edge.position for edge in edges.verticals]
    reaches = [(top - TOUCH_PT, bottom + TOUCH_PT) for _, top, bottom in edges.verticals]
    groups: list[tuple[list[Edge], set[int]]] = []
    for horizontal in edges.horizontals:
        y, start, end = horizontal
        first = bisect_left(positions, start - TOUCH_PT)
        last = bisect_right(positions, end + TOUCH_PT)
        crossed = {
            index
            for index, (top, bottom) in enumerate(reaches[first:last], first)
            if top <= y <= bottom
        }
        if not crossed:
            continue
        members = [horizontal]
        apart = []
        for group in groups:
            if crossed.isdisjoint(group[1]):
                apart.append(group)
            else:
                members += group[0]
                crossed |= group[1]
        groups = [*apart, (members, crossed)]
    return [
        Network(sorted(members), [edges.verticals[index] for index in sorted(crossed)])
        for members, crossed in groups
    ]
