"""A figure to the columns of `schema.FIGURE`, and back."""

from __future__ import annotations

from functools import cache

from rfaudit_warehouse.records import Binding, Box, Figure, Origin, Qualifier, Role
from rfaudit_warehouse.sql import Row

NO_BOX = (None, None, None, None)

# Looking a member up here is several times quicker than calling its enum.
_ROLES = {role.value: role for role in Role}
_ORIGINS = {origin.value: origin for origin in Origin}
_BINDINGS = {binding.value: binding for binding in Binding}


def figure_row(figure: Figure) -> Row:
    return (
        figure.role,
        figure.value,
        figure.unit,
        figure.text,
        figure.step,
        figure.page,
        *(figure.box or NO_BOX),
        figure.label,
        figure.origin,
        figure.high,
        figure.is_ocr,
        figure.is_doubtful,
        figure.binding,
        sorted(figure.qualifiers),
    )


def figure_from(row: Row) -> Figure:
    role, value, unit, text, step, page = row[:6]
    label, origin, high, is_ocr, is_doubtful, binding, qualifiers = row[10:]
    reading = (_ORIGINS[origin], high, is_ocr, is_doubtful, _BINDINGS[binding])
    printed = (value, unit, text, step, page, box_from(row[6:10]), label)
    return Figure(_ROLES[role], *printed, *reading, _qualifiers(*qualifiers))


def box_from(edges: Row) -> Box | None:
    return None if edges[0] is None else Box(*edges)


@cache
def _qualifiers(*names: str) -> frozenset[Qualifier]:
    return frozenset(map(Qualifier, names))
