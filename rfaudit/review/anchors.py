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

from rfaudit_warehouse.parts import attachment_of
from rfaudit_warehouse.records import Box, Evaluation, Exhibit, Figure, Origin, Role

EXHIBIT_HANDLE_LENGTH = 10
PART_HANDLE_LENGTH = 6
_HANDLE = re.compile(rf"[0-9a-f]{{{EXHIBIT_HANDLE_LENGTH}}}-(.)[0-9a-f]{{{PART_HANDLE_LENGTH}}}")


@dataclass(frozen=True, slots=True)
class Anchor:
    """A figure, or a row by its result."""

    page: int
    kind: str  # the role of a figure, the method of a row
    value: float | None
    unit: str
    box: Box | None
    row_label: str
    attachment: str = ""  # in which `page` is counted


@dataclass(frozen=True, slots=True)
class Target:
    """What a correction or a supplied input is for."""

    anchor: Anchor | None  # None: every row that lacks the input
    role: Role
    part: str = ""  # without an anchor: only the rows of the part of this name

    def to_text(self) -> str:
        """Without the fields for parts where there are none, as older decisions have it."""
        fields = asdict(self)
        if not self.part:
            del fields["part"]
        if self.anchor and not self.anchor.attachment:
            del fields["anchor"]["attachment"]
        return json.dumps(fields, sort_keys=True)

    @classmethod
    def from_text(cls, text: str) -> Target:
        fields = json.loads(text)
        anchor = fields["anchor"] and Anchor(**fields["anchor"])
        if anchor and anchor.box:
            anchor = replace(anchor, box=Box(*anchor.box))
        return cls(anchor, Role(fields["role"]), fields.get("part", ""))


def figure_anchor(figure: Figure, row_label: str, attachment: str = "") -> Anchor:
    printed = (figure.value, figure.unit, figure.box)
    return Anchor(figure.page, figure.role, *printed, row_label, attachment)


def row_anchor(row: Evaluation, attachment: str = "") -> Anchor:
    result = row.first(Role.RESULT) or next(
        (figure for figure in row.figures if figure.origin is Origin.ROW), None
    )
    value, unit, box = (result.value, result.unit, result.box) if result else (None, "", None)
    return Anchor(row.page, row.method, value, unit, box, row.label, attachment)


def row_anchors(exhibit: Exhibit) -> list[Anchor]:
    return [row_anchor(row, attachment_of(exhibit, row.part_index)) for row in exhibit.evaluations]


def figures_of(exhibit: Exhibit) -> Iterator[tuple[Figure, Anchor]]:
    """Every figure that is printed, in a row or a sum."""
    groups = [(row.figures, row.label, row.part_index) for row in exhibit.evaluations]
    groups += [(total.figures, total.label, total.part_index) for total in exhibit.sums]
    for figures, label, part_index in groups:
        for figure in figures:
            if figure.origin is not Origin.ASSUMED:
                yield figure, figure_anchor(figure, label, attachment_of(exhibit, part_index))


def print_of(anchor: Anchor) -> tuple[object, ...]:
    """Equal for all uses of one printed number, such as a gain that serves ten rows."""
    place = anchor.box or (anchor.kind, anchor.row_label)
    return anchor.page, place, anchor.value, anchor.unit, *filter(None, [anchor.attachment])


def find(wanted: Anchor, candidates: list[Anchor]) -> Anchor | None:
    """The candidate that `wanted` stands for. Where two could be meant, none is."""
    page = (wanted.attachment, wanted.page)
    on_page = [anchor for anchor in candidates if (anchor.attachment, anchor.page) == page]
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


def part_handle(sha256: str, exhibit: Exhibit) -> str:
    """Of one part, as `split` gives it; or of a file without parts."""
    return exhibit_handle(sha256) + "".join(f"-p{_digest(part.name)}" for part in exhibit.parts)


def figure_handle(sha256: str, anchor: Anchor) -> str:
    return f"{exhibit_handle(sha256)}-v{_digest(print_of(anchor))}"


def row_handle(sha256: str, anchor: Anchor) -> str:
    return f"{exhibit_handle(sha256)}-r{_digest((anchor.kind, anchor.row_label, print_of(anchor)))}"


def is_row_handle(name: str) -> bool:
    return _kind_of_handle(name) == "r"


def is_part_handle(name: str) -> bool:
    return _kind_of_handle(name) == "p"


def _kind_of_handle(name: str) -> str | None:
    match = _HANDLE.fullmatch(name.lower())
    return match[1] if match else None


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
