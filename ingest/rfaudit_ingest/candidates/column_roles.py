"""What each column of a table holds: first by its own header, then by its neighbours."""

from __future__ import annotations

from rfaudit_ingest.candidates.column_headers import read_column
from rfaudit_ingest.candidates.column_limits import name_thresholds, share_units
from rfaudit_ingest.candidates.column_results import name_results
from rfaudit_ingest.candidates.columns import (
    CHANNEL_WIDTHS,
    USUAL_TOLERANCES_DB,
    Column,
    columns_of,
    has_role,
    is_unlicensed,
)
from rfaudit_ingest.candidates.model import CONDUCTED_ROLES, POWER_ROLES, RADIATED_ROLES, Context
from rfaudit_ingest.candidates.roles import meaning_of
from rfaudit_ingest.candidates.stages import name_stages
from rfaudit_ingest.layout.blocks import Table
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.unit_names import split_units
from rfaudit_warehouse.records import Binding, Role
from rfaudit_warehouse.units import Dimension


def read_columns(
    table: Table, context: Context, caption_units: tuple[str, ...], language: Language
) -> list[Column]:
    columns = [read_column(table, index, language) for index in range(len(table.headers))]
    numeric = [column for column in columns if column.cells]
    _doubt_unnamed_powers(numeric)
    _inherit_labels(numeric)
    _apply_caption_unit(numeric, context, caption_units)
    name_thresholds(numeric)
    _name_factors(numeric)
    name_stages(numeric)
    _name_compared_power(numeric)
    _name_frequencies(numeric)
    share_units(numeric)
    name_results(numeric)
    return columns


def _doubt_unnamed_powers(columns: list[Column]) -> None:
    """Among several powers, one under words that we do not know may be any stage."""
    powers = [column for column in columns if column.role in POWER_ROLES]
    for column in powers if len(powers) > 1 else ():
        if not column.tags and split_units(column.label)[0].strip(" ()[]"):
            column.binding = Binding.SCOPE


def _inherit_labels(columns: list[Column]) -> None:
    """A header that is only a unit shares the name over its neighbour of the same kind."""
    for index, column in enumerate(columns):
        if not _is_only_a_unit(column):
            continue
        for other in columns[max(0, index - 1) : index] + columns[index + 1 : index + 2]:
            if _can_lend_label(other, column, columns):
                if other.role in RADIATED_ROLES and split_units(column.label)[0].strip(" ()[]"):
                    # Its own words may name a power that the vocabulary does not know.
                    column.alternatives.append(column.meaning)
                column.tags, column.label = other.tags, f"{other.label} {column.label}"
                column.become(other.role)
                break


def _is_only_a_unit(column: Column) -> bool:
    if column.tags - {Concept.LINEAR} or not column.unit or column.unit in ("%", "dB"):
        return False
    return bool(column.units) or not column.label


def _can_lend_label(lender: Column, borrower: Column, columns: list[Column]) -> bool:
    if not lender.tags or lender.dimension is not borrower.dimension:
        return False
    return lender.unit != borrower.unit and sum(c.tags == lender.tags for c in columns) == 1


def _apply_caption_unit(
    columns: list[Column], context: Context, caption_units: tuple[str, ...]
) -> None:
    """Columns named only for a position or a channel hold what the caption or the limit names."""
    field_unit = _unit_of_unnamed_fields(columns, caption_units)
    for column in columns:
        if column.unit or column.tags & {Concept.OTHER, Concept.FREQUENCY, Concept.RATIO}:
            continue
        if field_unit and _may_hold_fields(column):
            column.become(Role.RESULT, field_unit)
        elif "dBm" in caption_units and _may_hold_channel_powers(column):
            column.meaning = meaning_of("dBm", context.tags, 0)


def _unit_of_unnamed_fields(columns: list[Column], caption_units: tuple[str, ...]) -> str:
    if any(column.role is Role.RESULT and column.unit for column in columns):
        return ""
    limit_units = [column.unit for column in columns if column.role is Role.LIMIT]
    return next((u for u in (*limit_units, *caption_units) if u in ("V/m", "A/m", "uT")), "")


def _may_hold_fields(column: Column) -> bool:
    return column.role in (None, Role.RESULT) and any(cell.step < 1 for cell in column.cells)


def _may_hold_channel_powers(column: Column) -> bool:
    names_channel = bool(column.inputs) or Concept.CHANNEL in column.tags
    return column.role is None and names_channel and all(cell.step < 1 for cell in column.cells)


def _name_factors(columns: list[Column]) -> None:
    """A tolerance headed in dBm, and the decibels that lead to a time average."""
    for column, following in zip(columns, [*columns[1:], None], strict=False):
        leads_to_average = following is not None and following.role is Role.AVERAGE_POWER
        if _is_tolerance_in_dbm(column):
            column.alternatives = [column.meaning]
            column.become(Role.TOLERANCE, "dB")
        elif column.role is Role.POWER and any(i.role is Role.DISTANCE for i in column.inputs):
            column.tags |= {Cue.ASIDE}  # "power at 50 mm" is a step towards a threshold
        elif leads_to_average and column.meaning == (None, "dB") and column.value <= 0:
            column.become(Role.DUTY_CYCLE)


def _is_tolerance_in_dbm(column: Column) -> bool:
    is_power = column.has(Concept.POWER, Concept.MAXIMUM, Concept.TARGET) or column.has_tolerance
    is_so_headed = column.unit == "dBm" and column.has(Concept.TOLERANCE) and not is_power
    return is_so_headed and column.holds_only(USUAL_TOLERANCES_DB)


def _name_compared_power(columns: list[Column]) -> None:
    """A plain "power" after both the conducted and the radiated one is the one that is compared."""
    has_threshold = columns_of(columns, Role.LIMIT, Dimension.POWER)
    if not has_threshold or columns_of(columns, Role.RESULT, Dimension.DENSITY):
        return
    for index, column in enumerate(columns):
        earlier = {other.role for other in columns[:index]}
        is_plain = not column.has(Concept.CONDUCTED, Concept.TUNE_UP, Concept.CHAIN)
        has_twin = any(c.tags == column.tags and c.unit != column.unit for c in columns)
        follows_both = earlier & CONDUCTED_ROLES and earlier & {Role.EIRP, Role.ERP}
        if column.role is Role.POWER and is_plain and follows_both and not has_twin:
            column.become(Role.RESULT)


def _name_frequencies(columns: list[Column]) -> None:
    for column in columns:
        if _holds_channel_widths(column):
            column.become(None)
            column.tags |= {Concept.OTHER}
    if has_role(columns, Role.FREQUENCY):
        return
    if unnamed := next(filter(_holds_bare_frequencies, columns), None):
        unnamed.become(Role.FREQUENCY, "MHz")


def _holds_channel_widths(column: Column) -> bool:
    is_unnamed = column.role is Role.FREQUENCY and Concept.FREQUENCY not in column.tags
    return is_unnamed and column.unit != "GHz" and column.holds_only(CHANNEL_WIDTHS)


def _holds_bare_frequencies(column: Column) -> bool:
    is_unnamed = column.role is None and column.tags <= {Concept.CHANNEL, Concept.BAND}
    return is_unnamed and all(is_unlicensed(cell.value) for cell in column.cells)
