"""Binds each line of a table of SAR results, and the repeats of its measurement."""

from __future__ import annotations

from rfaudit_checks.engine.fcc_limits import SAR_LIMITS_W_KG, SarMass
from rfaudit_ingest.binding.binder import Binder
from rfaudit_ingest.binding.calculation import Calculation
from rfaudit_ingest.binding.figures import agree, agrees_with_any
from rfaudit_ingest.candidates.model import SAR_ROLES, Candidate, Statement
from rfaudit_ingest.measured_sar.tables import SarTable
from rfaudit_ingest.text.concepts import NO_TAGS, Concept, Cue
from rfaudit_warehouse.records import Role

_TEN_GRAM_LIMITS_W_KG = {limits[SarMass.TEN_GRAM] for limits in SAR_LIMITS_W_KG.values()}


def bind_lines(table: SarTable, binder: Binder, *, may_be_halved: bool) -> list[Calculation]:
    lines: list[Calculation] = []
    for row in table.read.statements:
        values = _governing_values(row, table, binder)
        # A line that was measured and not scaled is a repeat, or the ledger's to account for.
        if not values or (
            table.columns(Role.SCALED_SAR) and values[-1].role is not Role.SCALED_SAR
        ):
            continue
        for value in row.all(*SAR_ROLES) if may_be_halved else ():
            value.tags |= {Cue.PUSH_TO_TALK}
        for frequency in row.all(Role.FREQUENCY):
            frequency.tags -= {Cue.NOMINAL} if frequency.unit == "MHz" else set()  # it was tested
        values[-1].role = Role.RESULT
        bare = Calculation(row, values[-1], _limit_of(row, values[-1]), row.subject, NO_TAGS)
        lines += filter(None, [binder.bind(bare)])
    return lines


def words_of(row: Statement, table: SarTable) -> str:
    """Its name, the section of its table that it is in, and the table's caption."""
    section = table.read.table.rows[row.order - table.read.statements[0].order].section
    return f"{table.caption} {section.string if section else ''} {row.label}"


def _governing_values(row: Statement, table: SarTable, binder: Binder) -> list[Candidate]:
    """The measured SAR and then the scaled ones, over the mass that the limit is for."""
    values = sorted(row.all(*SAR_ROLES), key=lambda value: value.role is Role.SCALED_SAR)
    if len({value.column for value in values}) < len(values):
        return []  # two numbers in a cell
    one_gram = [value for value in values if not value.has(Cue.TEN_GRAM)]
    ten_gram = [value for value in values if value.has(Cue.TEN_GRAM)]
    claims = binder.claims
    limits = {limit.value for limit in row.all(Role.LIMIT)}
    is_for_limb = claims.vocabulary.says("sar_limb", words_of(row, table))
    is_ten_gram = claims.identity.is_european or (
        limits <= _TEN_GRAM_LIMITS_W_KG if limits else is_for_limb
    )
    is_scaled = bool(ten_gram) and (
        ten_gram[-1].role is Role.SCALED_SAR or not table.columns(Role.SCALED_SAR)
    )
    return ten_gram if not one_gram or (is_ten_gram and is_scaled) else one_gram


def _limit_of(row: Statement, result: Candidate) -> Candidate | None:
    limits = row.all(Role.LIMIT)
    own = [limit for limit in limits if limit.has(Cue.TEN_GRAM) == result.has(Cue.TEN_GRAM)]
    return next(iter(own or limits), None)


def attach_repeats(table: SarTable, lines: list[Calculation], binder: Binder) -> None:
    """To the line that has the original value; or else to the highest one on that channel."""
    is_all_repeats = not table.columns(Role.SCALED_SAR)
    evaluated = {line.statement for line in lines}
    for row in table.read.statements:
        values = [value for value in row.all(Role.MEASURED_SAR) if not value.has(Concept.OTHER)]
        is_repeat = is_all_repeats or binder.claims.vocabulary.says("sar_repeat", row.label)
        if not values or row in evaluated or not is_repeat:
            continue
        measured = {
            line: own
            for line in lines
            for own in line.all(Role.MEASURED_SAR)
            if own.has(Cue.TEN_GRAM) == values[0].has(Cue.TEN_GRAM)
            and not line.subject.conflicts_with(row.subject)
        }
        if measured:
            line = max(
                measured, key=lambda each: (agree(measured[each], values[0]), measured[each].value)
            )
            originals = (
                values[:1]
                if len(values) > 1 and agrees_with_any(values[0], measured.values())
                else []
            )
            for value in values[len(originals) :]:
                line.refer_to(value, Role.REMEASURED_SAR)
