"""What one column holds, judged by its own header and cells."""

from __future__ import annotations

import re

from rfaudit_ingest.candidates.columns import Column
from rfaudit_ingest.candidates.labels import parse_label
from rfaudit_ingest.candidates.model import POWER_ROLES, Candidate
from rfaudit_ingest.candidates.roles import Meaning, meaning_of
from rfaudit_ingest.layout.blocks import Field, Table, Text
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import Quantity, scan
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of

_COMPARISON = re.compile(r"\d.*[<≤>]")
_HEADER_INPUTS = {Dimension.LENGTH: Role.DISTANCE, Dimension.FREQUENCY: Role.FREQUENCY}
_USUAL_UNITS: dict[Role, tuple[str, ...]] = {
    Role.GAIN: ("dBi", ""),
    Role.DISTANCE: ("cm", "mm", "m"),
    **dict.fromkeys(POWER_ROLES, ("dBm", "mW", "W")),
}


def read_column(table: Table, index: int, language: Language) -> Column:
    fields = [field for row in table.rows if (field := row.fields[index]) and field.quantities]
    header = Text.join(table.headers[index], " ") if table.headers[index] else None
    label, inputs = _split_header(header, language) if header else ("", [])
    tags, units = parse_label(label, language.vocabulary, True)
    if (
        units == ("m",)
        and Concept.POWER in tags
        and not tags & {Concept.DISTANCE, Concept.SAFE_DISTANCE}
    ):
        units = ("dBm",)  # the single glyph for dB was lost
    column = Column(
        header, label, tags, units, [field.quantities[0] for field in fields], inputs=inputs
    )
    if fields:
        _give_meaning(column)
    if column.role in (None, Role.LIMIT) and any(map(_is_comparison, fields)):
        column.become(Role.RESULT)
    if inputs:
        column.tags |= {Cue.AT_OWN_PLACE}
    return column


def _is_comparison(field: Field) -> bool:
    """As in "0.8 < 3.0"."""
    return len(field.quantities) == 2 and _COMPARISON.search(field.text.string) is not None


def _give_meaning(column: Column) -> None:
    cells, tags = column.cells, column.tags
    cell_unit = next((cell.unit for cell in cells if cell.unit), "")
    is_linear_gain = Concept.LINEAR in tags and Concept.GAIN in tags
    if is_linear_gain and not cell_unit and column.units[:1] != ("dBi",):
        column.units = ()
    if column.units and cell_unit not in column.units and not cells[0].unit:
        cell_unit = ""  # one stray cell does not overrule the header
    highest = max(cell.value for cell in cells)
    column.meaning = meaning_of(cell_unit or _main_unit(column.units), tags, highest)
    if column.role is Role.FIELD_STRENGTH:
        column.inputs = [
            given.as_role(Role.TEST_DISTANCE) if given.role is Role.DISTANCE else given
            for given in column.inputs
        ]
    if not cell_unit:
        column.alternatives = _in_other_units(column)


def _main_unit(units: tuple[str, ...]) -> str:
    """The last one, unless the header lists two of a kind: "f (GHz) threshold (mW)", "dBm/mW"."""
    known = [unit for unit in units if unit in UNITS]
    if not known:
        return units[0] if units else ""
    return next(unit for unit in known if dimension_of(unit) is dimension_of(known[-1]))


def _in_other_units(column: Column) -> list[Meaning]:
    if column.role is None:
        return []
    units = column.units
    if not units and Concept.LINEAR not in column.tags:
        units = _USUAL_UNITS.get(column.role, ())
    elif units == ("dBi",) and Concept.LINEAR in column.tags:
        units = ("",)  # the header says both
    return [
        Meaning(column.role, unit)
        for unit in units
        if unit in UNITS and unit != column.unit and dimension_of(unit) is column.dimension
    ]


def _split_header(header: Text, language: Language) -> tuple[str, list[Candidate]]:
    """The header without the figures in it, and those that are inputs."""
    label, inputs = header.string, []
    for quantity in reversed(scan(label, language.decimal_commas)):
        if not _is_header_figure(quantity, label):
            continue
        if role := _HEADER_INPUTS.get(dimension_of(quantity.unit)):
            inputs.append(
                Candidate(role, quantity.unit, quantity, header, header.string, origin=Origin.SCOPE)
            )
        elif quantity.unit not in ("%", "mW"):
            continue
        if not _is_subscript_of_erp(quantity, label):
            label = f"{label[: quantity.start]} {label[quantity.end :]}"
    return label, inputs


def _is_header_figure(quantity: Quantity, label: str) -> bool:
    """False for a number before the column's own unit, "Ant 1 (dBm)", and for "dBm/3 kHz"."""
    if not quantity.unit or quantity.unit not in UNITS or label[quantity.end - 1] in ")]":
        return False
    return not (quantity.unit.endswith("Hz") and label[: quantity.start].rstrip().endswith("/"))


def _is_subscript_of_erp(quantity: Quantity, label: str) -> bool:
    """As in "ERP 20cm", the name of a threshold."""
    return Concept.ERP in label[max(0, quantity.start - len("erp ")) : quantity.start].lower()
