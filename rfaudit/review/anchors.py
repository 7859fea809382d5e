"""Names a figure or a row so that a decision finds it again after the file is read anew.

An anchor is stored with the decision and holds the place and the content, never a list position.
A handle is the short name that a reviewer types; it only has to last until the command is run.
"""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace

from rfaudit_warehouse.records import Box, Evaluation, Exhibit, Figure, Origin, Role, Sum

EXHIBIT_HANDLE_LENGTH = 10
PART_HANDLE_LENGTH = 6
_ROW_HANDLE = re.compile(rf"[0-9a-f]{{{EXHIBIT_HANDLE_LENGTH}}}-r[0-9a-f]{{{PART_HANDLE_LENGTH}}}")


@dataclass(frozen=True, slots=True)
class Anchor:
    """A figure, or a row by its result."""

    page: int
    kind: str  # the role of a figure, the method of a row
    value: float | None
    unit: str
    box: Box | None
    row_label: str


@dataclass(frozen=True, slots=True)
class Target:
    """What a correction or a supplied input is for."""

    anchor: Anchor | None  # None: every row that lacks the input
    role: Role

    def to_text(self) -> str:
        return json.dumps(asdict(self), sort_keys=True)

    @classmethod
    def from_text(cls, text: str) -> Target:
        fields = json.loads(text)
        anchor = fields["anchor"] and Anchor(**fields["anchor"])
        if anchor and anchor.box:
            anchor = replace(anchor, box=Box(*anchor.box))
        return cls(anchor, Role(fields["role"]))


def figure_anchor(figure: Figure, row_label: str) -> Anchor:
    return Anchor(figure.page, figure.role, figure.value, figure.unit, figure.box, row_label)


def row_anchor(row: Evaluation) -> Anchor:
    result = row.first(Role.RESULT) or next(
        (figure for figure in row.figures if figure.origin is Origin.ROW), None
    )
    if result is None:
        return Anchor(row.page, row.method, None, "", None, row.label)
    return Anchor(row.page, row.method, result.value, result.unit, result.box, row.label)


def figures_of(exhibit: Exhibit) -> Iterator[tuple[Figure, str]]:
    """Every figure that is printed, with the label of its row or sum."""
    groups = [(row.figures, row.label) for row in exhibit.evaluations]
    groups += [(parts_of(total), total.label) for total in exhibit.sums]
    for figures, label in groups:
        yield from ((figure, label) for figure in figures if figure.origin is not Origin.ASSUMED)


def parts_of(total: Sum) -> tuple[Figure, ...]:
    terms = (figure for term in total.terms for figure in (term.value, term.divisor))
    return tuple(figure for figure in (*terms, total.total, total.limit) if figure)


def print_of(anchor: Anchor) -> tuple[object, ...]:
    """Equal for all uses of one printed number, such as a gain that serves ten rows."""
    place = anchor.box or (anchor.kind, anchor.row_label)
    return anchor.page, place, anchor.value, anchor.unit


def find(wanted: Anchor, candidates: list[Anchor]) -> Anchor | None:
    """The candidate that `wanted` stands for. Where two could be meant, none is."""
    on_page = [anchor for anchor in candidates if anchor.page == wanted.page]
    alike = [anchor for anchor in on_page if anchor.kind == wanted.kind]
    in_place = [anchor for anchor in alike if _is_same_place(anchor.box, wanted.box)]
    choices = (
        [anchor for anchor in alike if anchor == wanted],
        [anchor for anchor in in_place if anchor.value == wanted.value],
        [anchor for anchor in in_place if anchor.unit == wanted.unit],
        [
            anchor
            for anchor in alike
            if not (anchor.box and wanted.box)
            and (anchor.value, anchor.row_label) == (wanted.value, wanted.row_label)
        ],
    )
    matches = next((choice for choice in choices if choice), [])
    return matches[0] if len({print_of(anchor) for anchor in matches}) == 1 else None


def exhibit_handle(sha256: str) -> str:
    return sha256[:EXHIBIT_HANDLE_LENGTH]


def figure_handle(sha256: str, anchor: Anchor) -> str:
    return f"{exhibit_handle(sha256)}-v{_digest(print_of(anchor))}"


def row_handle(sha256: str, anchor: Anchor) -> str:
    return f"{exhibit_handle(sha256)}-r{_digest((anchor.kind, anchor.row_label, print_of(anchor)))}"


def is_row_handle(name: str) -> bool:
    return _ROW_HANDLE.fullmatch(name.lower()) is not None


def _digest(key: object) -> str:
    return hashlib.sha256(json.dumps(key).encode()).hexdigest()[:PART_HANDLE_LENGTH]


def _is_same_place(first: Box | None, second: Box | None) -> bool:
    """Boxes of neighbouring lines may touch, so each must hold the other's centre."""
    if first is None or second is None:
        return False
    return _holds_centre(first, second) and _holds_centre(second, first)


def _holds_centre(outer: Box, inner: Box) -> bool:
    x, y = (inner.x0 + inner.x1) / 2, (inner.top + inner.bottom) / 2
    return outer.x0 <= x <= outer.x1 and outer.top <= y <= outer.bottom
