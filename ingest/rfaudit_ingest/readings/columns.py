"""What each column of a table holds, judged by its header, its cells and its neighbours."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from itertools import pairwise

from rfaudit_checks.engine.kdb_exclusion import ONE_GRAM_THRESHOLD, TEN_GRAM_THRESHOLD
from rfaudit_ingest.layout.blocks import Table, Text
from rfaudit_ingest.readings.labels import parse_label
from rfaudit_ingest.readings.model import CONDUCTED_ROLES, POWER_ROLES, Context, Reading
from rfaudit_ingest.readings.roles import UNKNOWN, Meaning, Tags, meaning_of
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.quantities import Quantity, scan
from rfaudit_warehouse.records import Origin, Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of

KDB_THRESHOLDS = frozenset({ONE_GRAM_THRESHOLD, TEN_GRAM_THRESHOLD})
USUAL_TOLERANCES_DB = frozenset({0.5, 1.0, 1.5, 2.0, 2.5, 3.0})
CHANNEL_WIDTHS = frozenset({1, 1.4, 2, 3, 5, 10, 15, 20, 40, 80, 160, 125, 250, 500})  # kHz or MHz
# A bare number in one of these is a frequency; channel numbers lie elsewhere.
UNLICENSED_BANDS_MHZ = ((433, 435), (902, 928), (2400, 2484), (5150, 5895))
_COMPARISON = re.compile(r"\d.*[<≤>]")
_HEADER_INPUTS = {
    Dimension.LENGTH: Role.DISTANCE,
    Dimension.FREQUENCY: Role.FREQUENCY,
}
_OTHER_UNITS = {
    Role.GAIN: ("dBi", ""),
    Role.DISTANCE: ("cm", "mm", "m"),
    **dict.fromkeys(POWER_ROLES, ("dBm", "mW", "W")),
}


@dataclass(slots=True, eq=False)
class Column:
    label: str
    tags: Tags
    units: tuple[str, ...]  # as the header gives them
    cells: list[Quantity]  # the first number of each cell
    meaning: Meaning = UNKNOWN
    alternatives: list[Meaning] = field(default_factory=list)  # what the label leaves open
    inputs: list[Reading] = field(default_factory=list)  # such as "at 20 cm" in the header

    @property
    def role(self) -> Role | None:
        return self.meaning.role

    @property
    def dimension(self) -> Dimension:
        return dimension_of(self.meaning.unit)

    def holds_only(self, values: frozenset[float]) -> bool:
        return bool(self.cells) and all(cell.value in values for cell in self.cells)

    def holds_mostly(self, values: frozenset[float]) -> bool:
        return bool(self.cells) and 2 * sum(cell.value in values for cell in self.cells) >= len(
            self.cells
        )

    def become(self, role: Role | None, unit: str | None = None) -> None:
        self.meaning = Meaning(role, self.meaning.unit if unit is None else unit)


def read_columns(
    table: Table, context: Context, caption_units: tuple[str, ...], language: Language
) -> list[Column]:
    columns = []
    for index, texts in enumerate(table.headers):
        cells = [f.quantities[0] for row in table.rows if (f := row.fields[index]) and f.quantities]
        column = _read_column(texts, cells, language)
        if any(
            (f := row.fields[index])
            and len(f.quantities) == 2
            and _COMPARISON.search(f.text.string)
            for row in table.rows
        ):
            column.become(Role.RESULT if column.role in (None, Role.LIMIT) else column.role)
        columns.append(column)
    numeric = [column for column in columns if column.cells]
    _inherit_labels(numeric)
    _apply_caption_unit(numeric, context, caption_units)
    for settle in (
        _settle_thresholds,
        _settle_powers,
        _settle_chains,
        _settle_frequencies,
        _settle_units,
    ):
        settle(numeric)
    return columns


def _read_column(texts: list[Text], cells: list[Quantity], language: Language) -> Column:
    label, inputs = _header_inputs(Text.join(texts, " "), language) if texts else ("", [])
    tags, units = parse_label(label, language.vocabulary, True)
    if units == ("m",) and "power" in tags and not tags & {"distance", "safe_distance"}:
        units = ("dBm",)  # the single glyph for dB was lost
    column = Column(label, tags, units, cells, inputs=inputs)
    if not cells:
        return column
    unit = next((cell.unit for cell in cells if cell.unit), "")
    if "linear" in tags and not unit and units[:1] != ("dBi",) and "gain" in tags:
        units = column.units = ()
    if unit and unit not in units and cells[0].unit == "" and units:
        unit = ""
    column.meaning = meaning_of(unit or _main_unit(units), tags, max(cell.value for cell in cells))
    if column.role is Role.FIELD_STRENGTH:
        column.inputs = [
            i.as_role(Role.TEST_DISTANCE) if i.role is Role.DISTANCE else i for i in inputs
        ]
    if not unit and column.role is not None:
        others = units if units else () if "linear" in tags else _OTHER_UNITS.get(column.role, ())
        column.alternatives = [
            Meaning(column.role, other)
            for other in others
            if other in UNITS
            and other != column.meaning.unit
            and dimension_of(other) is column.dimension
        ]
    return column


def _main_unit(units: tuple[str, ...]) -> str:
    """The last one, unless the header lists two of a kind: "f (GHz) threshold (mW)", "dBm/mW"."""
    known = [unit for unit in units if unit in UNITS]
    if not known:
        return units[0] if units else ""
    return next(unit for unit in known if dimension_of(unit) is dimension_of(known[-1]))


def _header_inputs(header: Text, language: Language) -> tuple[str, list[Reading]]:
    """The header without the figures in it, and those that are inputs."""
    label, inputs = header.string, []
    for quantity in reversed(scan(label, language.decimal_commas)):
        is_bracketed_unit = label[quantity.end - 1] in ")]"
        is_bandwidth = label[: quantity.start].rstrip().endswith("/") and quantity.unit.endswith(
            "Hz"
        )
        if quantity.unit not in UNITS or not quantity.unit or is_bracketed_unit or is_bandwidth:
            continue
        if role := _HEADER_INPUTS.get(dimension_of(quantity.unit)):
            inputs.append(
                Reading(role, quantity.unit, quantity, header, header.string, origin=Origin.SCOPE)
            )
        elif quantity.unit not in ("%", "mW"):
            continue
        if "erp" not in label[max(0, quantity.start - 4) : quantity.start].lower():
            label = f"{label[: quantity.start]} {label[quantity.end :]}"
    return label, inputs


def _inherit_labels(columns: list[Column]) -> None:
    """A header that is only a unit shares the name over its neighbour of the same kind."""
    for index, column in enumerate(columns):
        if (
            column.tags - {"linear"}
            or not column.meaning.unit
            or (column.label and not column.units)
        ):
            continue
        for other in columns[max(0, index - 1) : index] + columns[index + 1 : index + 2]:
            if (
                other.tags
                and other.dimension is column.dimension
                and other.meaning.unit != column.meaning.unit
            ):
                siblings = [c for c in columns if c.tags == other.tags]
                if len(siblings) == 1:
                    column.tags, column.label = other.tags, f"{other.label} {column.label}"
                    column.become(other.role)
                    break


def _apply_caption_unit(
    columns: list[Column], context: Context, caption_units: tuple[str, ...]
) -> None:
    """Columns named only for a position or a channel hold what the caption or the limit names."""
    limits = [c.meaning.unit for c in columns if c.role is Role.LIMIT]
    fields = [u for u in (*limits, *caption_units) if u in ("V/m", "A/m", "uT")]
    has_result = any(c.role is Role.RESULT and c.meaning.unit for c in columns)
    for column in columns:
        if column.meaning.unit or column.tags & {"other", "frequency", "ratio"}:
            continue
        if (
            fields
            and not has_result
            and column.role in (None, Role.RESULT)
            and any(c.step < 1 for c in column.cells)
        ):
            column.become(Role.RESULT, fields[0])
        elif (
            column.role is None
            and "dBm" in caption_units
            and (column.inputs or "channel" in column.tags)
            and all(c.step < 1 for c in column.cells)
        ):
            column.meaning = meaning_of("dBm", context.tags, 0)


def _settle_thresholds(columns: list[Column]) -> None:
    """ "Threshold" may head the KDB's 3.0, a power, or the calculated value."""
    plain = [column for column in columns if not column.meaning.unit]
    is_kdb_shaped = any(c.role in POWER_ROLES for c in columns) and not any(
        c.dimension is Dimension.DENSITY for c in columns
    )
    for column in plain:
        may_be_limit = column.role is Role.LIMIT or (
            column.role in (None, Role.RESULT) and "result" not in column.tags and is_kdb_shaped
        )
        if (
            may_be_limit
            and (
                column.holds_only(KDB_THRESHOLDS)
                or (column.role is Role.LIMIT and column.holds_mostly(KDB_THRESHOLDS))
            )
            and "other" not in column.tags
            and "channel" not in column.tags
        ):
            column.become(Role.LIMIT)
    for value, after in pairwise(plain):
        # Whatever stands last, beside the calculated value, is what that is held to.
        is_bare = after.role is None and not after.tags and after is columns[-1]
        if (
            is_bare
            and is_kdb_shaped
            and value.role in (Role.RESULT, Role.LIMIT)
            and not value.holds_mostly(KDB_THRESHOLDS)
        ):
            value.become(Role.RESULT)
            after.become(Role.LIMIT)
    has_number_limit = any(c.role is Role.LIMIT and c.holds_mostly(KDB_THRESHOLDS) for c in plain)
    has_result = any(c.role is Role.RESULT for c in columns)
    for column in plain:
        if column.role is Role.LIMIT and not column.holds_mostly(KDB_THRESHOLDS) and not has_result:
            if has_number_limit or "result" in column.tags:
                column.become(Role.RESULT)
                column.alternatives = [] if has_number_limit else [Meaning(Role.LIMIT, "mW")]
            else:
                column.alternatives = [Meaning(Role.RESULT, "")]


def _settle_powers(columns: list[Column]) -> None:
    has_duty = any(column.role is Role.DUTY_CYCLE for column in columns)
    for index, column in enumerate(columns):
        is_allowance = "tolerance" in column.tags and not column.tags & {
            "power",
            "maximum",
            "target",
        }
        is_plain = not any(cell.tolerance for cell in column.cells)
        if (
            column.meaning.unit == "dBm"
            and is_allowance
            and is_plain
            and column.holds_only(USUAL_TOLERANCES_DB)
        ):
            column.alternatives = [column.meaning]
            column.become(Role.TOLERANCE, "dB")
        elif "average" in column.tags and column.role in (Role.EIRP, Role.POWER):
            earlier = [
                c for c in columns[:index] if c.role in POWER_ROLES and "average" not in c.tags
            ]
            if column.role is Role.EIRP and (has_duty or any(c.role is Role.EIRP for c in earlier)):
                column.become(Role.AVERAGE_EIRP)
            elif (
                column.role is Role.POWER and has_duty and earlier and "tune_up" not in column.tags
            ):
                column.become(Role.AVERAGE_POWER)
    _settle_compared_power(columns)
    conducted = [column for column in columns if column.role in CONDUCTED_ROLES]
    declared = [c for c in conducted if c.tags & {"tune_up", "target"} or c.cells[0].tolerance]
    for column in conducted[: conducted.index(declared[0])] if declared else ():
        if column.role is Role.POWER:
            column.become(Role.MEASURED_POWER)
    roles = {column.role for column in columns}
    if Role.FIELD_STRENGTH in roles and not roles & {Role.GAIN, Role.EIRP, Role.ERP}:
        for column in conducted:
            if not column.tags & {"conducted", "tune_up"} and not any(
                c.tolerance for c in column.cells
            ):
                column.become(Role.EIRP)
    for burst, later in pairwise(conducted):
        is_lower = burst.meaning == later.meaning and burst.cells[0].value > later.cells[0].value
        if (
            "peak" in burst.tags
            and is_lower
            and not later.tags & {"peak", "tune_up", "average", "maximum"}
        ):
            later.become(Role.AVERAGE_POWER)
    if not has_duty and any("average" in column.tags for column in conducted):
        for column in conducted:
            if "peak" in column.tags:
                column.tags |= {"aside"}


def _settle_compared_power(columns: list[Column]) -> None:
    """A plain "power" after both the conducted and the radiated one is the one that is compared."""
    if not any(c.role is Role.LIMIT and c.dimension is Dimension.POWER for c in columns):
        return
    if any(c.role is Role.RESULT and c.dimension is Dimension.DENSITY for c in columns):
        return
    for index, column in enumerate(columns):
        earlier = {c.role for c in columns[:index]}
        is_plain = column.role is Role.POWER and not column.tags & {"conducted", "tune_up", "chain"}
        if (
            is_plain
            and earlier & CONDUCTED_ROLES
            and earlier & {Role.EIRP, Role.ERP}
            and (
                "result" in column.tags
                or not any(
                    c.role is Role.POWER
                    and c.meaning.unit == "dBm"
                    and c.tags == column.tags
                    and c is not column
                    for c in columns
                )
            )
        ):
            column.become(Role.RESULT)


def _settle_chains(columns: list[Column]) -> None:
    for roles, chain_role in ((CONDUCTED_ROLES, Role.CHAIN_POWER), ({Role.GAIN}, Role.CHAIN_GAIN)):
        chains = [
            c for c in columns if c.role in roles and "chain" in c.tags and "total" not in c.tags
        ]
        if len({tag for column in chains for tag in column.tags if tag.startswith("chain:")}) < 2:
            continue
        # Where each port has a measured and a declared power, the declared ones are added up.
        is_doubled = len({column.role for column in chains}) > 1
        last_role = chains[-1].role
        for column in columns if is_doubled else ():
            if (
                column.role is not last_role
                and column.role in roles
                and (column in chains or "total" in column.tags)
            ):
                column.tags |= {"aside"}
        for column in chains:
            column.become(chain_role)


def _settle_frequencies(columns: list[Column]) -> None:
    for column in columns:
        is_unnamed = column.role is Role.FREQUENCY and "frequency" not in column.tags
        if is_unnamed and column.holds_only(CHANNEL_WIDTHS) and column.meaning.unit != "GHz":
            column.become(None)
            column.tags |= {"other"}
    if any(column.role is Role.FREQUENCY for column in columns):
        return
    for column in columns:
        is_unnamed = column.role is None and column.tags <= {"channel", "band"}
        if is_unnamed and all(
            any(low <= c.value <= high for low, high in UNLICENSED_BANDS_MHZ) for c in column.cells
        ):
            column.become(Role.FREQUENCY, "MHz")
            return


def _settle_units(columns: list[Column]) -> None:
    """A result and its limit are in one unit, which only one of them may print."""
    judged = [column for column in columns if column.role in (Role.RESULT, Role.LIMIT)]
    for column in judged:
        if (
            column.meaning.unit
            or column.holds_mostly(KDB_THRESHOLDS)
            and not any(c.dimension is Dimension.DENSITY for c in judged)
        ):
            continue
        partners = [
            c
            for c in judged
            if c.role is not column.role and c.meaning.unit and c.dimension is not Dimension.LENGTH
        ]
        has_plain_partner = any(c.role is not column.role and not c.meaning.unit for c in judged)
        if partners and not has_plain_partner:
            nearest = min(partners, key=lambda c: abs(columns.index(c) - columns.index(column)))
            if column.role is Role.RESULT and nearest.dimension is not Dimension.DENSITY:
                column.alternatives += [Meaning(Role.RESULT, ""), Meaning(Role.RATIO, "")]
            elif column.role is Role.RESULT and any(
                c.role is Role.RESULT and c.meaning.unit for c in judged
            ):
                column.become(Role.RATIO)
                continue
            column.become(column.role, nearest.meaning.unit)
        elif column.tags & {"density", "symbol:density"}:
            column.become(column.role, "mW/cm2")
            column.alternatives.append(Meaning(column.role, "W/m2"))
        elif column.role is Role.LIMIT and not any(c.role is Role.RESULT for c in judged):
            powers = [
                c.meaning.unit
                for c in columns
                if c.role in POWER_ROLES and c.meaning.unit in ("mW", "W")
            ]
            if powers or "sixty_over_f" in column.tags:
                column.become(Role.LIMIT, powers[-1] if powers else "mW")
    for column in judged:
        if column.role is Role.LIMIT and not column.meaning.unit:
            units = [c.meaning.unit for c in judged if c.dimension is Dimension.DENSITY]
            column.become(Role.LIMIT, units[0] if units else "")
