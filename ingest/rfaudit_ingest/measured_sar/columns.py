"""What a column of a SAR report holds. Its last telling word decides, since headers are stacked."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.candidates.column_headers import read_column
from rfaudit_ingest.candidates.columns import Column
from rfaudit_ingest.candidates.roles import Meaning
from rfaudit_ingest.layout.blocks import Table, Text
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.vocabulary import Vocabulary
from rfaudit_warehouse.records import Role
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of

# A drift without a unit that is larger than this is in percent.
MAX_DRIFT_DB = 1.2
# Under "duty", a smaller number than this is a factor, and a larger one a percentage.
MAX_DUTY_SCALING = 9

_SAR = Meaning(Role.MEASURED_SAR, "W/kg")
_ENDS_AS_FACTOR = r"(?<!with )(?<!with duty )<sar_scaling>(?![a-z]|.*<sar_word>)"


def name_column(table: Table, index: int, language: Language) -> Column:
    """Any SAR is taken for a measured one. The table's purpose then says which it is."""
    upper, lowest = table.headers[index][:-1], next(reversed(table.headers[index]), None)
    # Lines such as "Humidity: 51%" often stand in the grid, over the headers.
    own = [*(text for text in upper if ":" not in text.string), *filter(None, [lowest])]
    column = read_column(replace(table, headers=[own] * (index + 1)), index, language)
    column.label = " ".join(text.string for text in own)
    column.header = Text.join(table.headers[index], " ") if lowest else None
    is_channel = lowest is not None and set(language.vocabulary.concepts(lowest.string)) == {
        Concept.CHANNEL
    }
    if not column.cells and language.vocabulary.says("sar_aside", column.label):
        column.tags |= {Cue.ASIDE}
    if not column.cells or (
        column.role is Role.FREQUENCY and not (is_channel and not column.units)
    ):
        return column
    column.alternatives, column.inputs = [], []
    meaning = None if is_channel else _meaning(column, column.label, language.vocabulary)
    column.meaning = meaning or Meaning(None, "")
    column.tags -= {Concept.OTHER}
    if meaning is None:
        column.tags |= {Concept.OTHER}
    if Concept.EXTREMITY in column.tags and Concept.BODY not in column.tags:
        column.tags |= {Cue.TEN_GRAM}
    return column


def _meaning(column: Column, header: str, vocabulary: Vocabulary) -> Meaning | None:
    """None for a column that is known to have no part in the scaling."""
    says, highest = vocabulary.says, max(abs(cell.value) for cell in column.cells)
    is_percentage = "%" in header or any(cell.unit == "%" for cell in column.cells)
    if says("sar_drift", header) and not says("sar_reported", header):
        is_decibels = "db" in header.lower() or (not is_percentage and highest <= MAX_DRIFT_DB)
        return Meaning(Role.DRIFT, "dB" if is_decibels else "%")
    if says("sar_separation_ratio", header):
        return Meaning(Role.SEPARATION_RATIO, "")
    if says("sar_aside", header) and not _is_scaled_sar(header, vocabulary):
        return None
    is_factor = vocabulary.pattern(_ENDS_AS_FACTOR).search(header) is not None
    is_sar = says("sar_word", header) or any(cell.unit == "W/kg" for cell in column.cells)
    if says("sar_duty", header) and (is_factor or not is_sar):
        return _duty_meaning(column, highest, is_percentage=is_percentage)
    if is_factor:
        unit = "dB" if "dB" in column.units else "%" if is_percentage else ""
        return Meaning(Role.POWER_SCALING, unit)
    if power_unit := _power_unit(column, is_sar=is_sar):
        return Meaning(_power_role(header, vocabulary), power_unit)
    if Concept.LIMIT in column.tags and not is_percentage:
        return Meaning(Role.LIMIT, "W/kg")
    if column.dimension is Dimension.LENGTH:
        return Meaning(Role.DISTANCE, column.unit)
    has_mass = column.has(Concept.BODY, Concept.EXTREMITY)
    is_named = is_sar or has_mass or says("sar_reported", header) or says("sar_measured", header)
    return _SAR if is_named and any(cell.step < 1 for cell in column.cells) else Meaning(None, "")


def _is_scaled_sar(header: str, vocabulary: Vocabulary) -> bool:
    return vocabulary.says("sar_reported", header) and vocabulary.says("sar_word", header)


def _duty_meaning(column: Column, highest: float, *, is_percentage: bool) -> Meaning | None:
    if is_percentage or highest > MAX_DUTY_SCALING:
        return Meaning(Role.DUTY_CYCLE, "%")
    if all(cell.step >= 1 for cell in column.cells):
        return None  # the 1 of "1:8.3", which describes the signal
    return Meaning(Role.DUTY_SCALING if highest > 1 else Role.DUTY_CYCLE, "")


def _power_unit(column: Column, *, is_sar: bool) -> str:
    units = [*(cell.unit for cell in column.cells[:1]), *column.units]
    printed = [unit for unit in units if unit in UNITS and dimension_of(unit) is Dimension.POWER]
    is_named = column.has(Concept.POWER, Concept.TUNE_UP) and not is_sar
    return printed[0] if printed else "dBm" if is_named else ""


def _power_role(header: str, vocabulary: Vocabulary) -> Role:
    is_measured = vocabulary.says("sar_measured", header) or not vocabulary.says(
        "sar_highest", header
    )
    return (
        Role.MEASURED_POWER
        if is_measured and not vocabulary.says("sar_tune_up", header)
        else Role.POWER
    )
