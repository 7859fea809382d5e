"""The step by which a printed power has to follow from the powers before it."""

from __future__ import annotations

from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Step
from rfaudit_checks.working.powers import Powers, is_twin
from rfaudit_checks.working.stages import POWER_KINDS, PowerKind
from rfaudit_warehouse.records import AVERAGED_ROLES, Figure, Origin, Qualifier, Role
from rfaudit_warehouse.units import is_logarithmic


def owed_step(powers: Powers, figure: Figure) -> Step | None:
    """None for a power that need not follow from any."""
    earlier = [stage.source for stage in powers.stages]
    if not earlier:
        return None
    is_operand = Qualifier.SUBSTITUTED in figure.qualifiers
    if (
        _restates_twin(figure, earlier)
        or _is_copied(earlier[0], figure)
        or (is_operand and earlier[0].role is figure.role)
    ):
        return Step.POWER_CONVERSION
    kind = POWER_KINDS[figure.role]
    if figure.role in AVERAGED_ROLES and any(stage.kind is kind for stage in powers.stages):
        return _step_to_average(powers)
    if kind is PowerKind.CONDUCTED:
        return _step_to_conducted(powers, figure, earlier)
    return _step_to_radiated(powers, figure, earlier)


def _restates_twin(figure: Figure, earlier: list[Figure]) -> bool:
    """A figure in decibels opens a new pair, unless an earlier twin still lacks its partner."""
    twins = sum(is_twin(source, figure) for source in earlier)
    if not is_logarithmic(figure.unit):
        return twins > 0
    return twins > sum(_is_alike(source, figure) for source in earlier)


def _is_alike(source: Figure, figure: Figure) -> bool:
    return (source.role, source.unit) == (figure.role, figure.unit)


def _is_copied(source: Figure, figure: Figure) -> bool:
    """A result row takes its power over from another table."""
    if is_logarithmic(figure.unit):
        return False
    return _is_alike(source, figure) and printed.is_carried_over(source, figure)


def _step_to_average(powers: Powers) -> Step | None:
    if Role.DUTY_CYCLE in powers.factors.options:
        return Step.DUTY_CYCLE
    return Step.LOSS if Role.LOSS in powers.factors.options else None


def _step_to_radiated(powers: Powers, figure: Figure, earlier: list[Figure]) -> Step | None:
    roles = {source.role for source in earlier}
    is_declared = printed.is_called_declared(figure)
    is_only_field = roles == {Role.FIELD_STRENGTH}
    has_gain = bool(powers.gains.options)
    if figure.role is Role.ERP and earlier[0].role is Role.EIRP and not is_declared:
        return Step.ERP
    if figure.role in roles or (is_only_field and is_declared):
        is_raised = is_declared and Role.TOLERANCE in powers.factors.options
        return Step.TUNE_UP if is_raised else None
    if roles & {Role.EIRP, Role.AVERAGE_EIRP, Role.ERP}:
        return Step.ERP
    if is_only_field or (Role.FIELD_STRENGTH in roles and not has_gain):
        return Step.FIELD_TO_EIRP
    if not has_gain or printed.is_called_measured(figure):
        return None
    return Step.ERP if figure.role is Role.ERP else Step.EIRP


def _step_to_conducted(powers: Powers, figure: Figure, earlier: list[Figure]) -> Step | None:
    if figure.role is Role.TARGET_POWER:
        return None
    if all(source.role is Role.CHAIN_POWER for source in earlier):
        return Step.CHAIN_SUM if len(earlier) > 1 else None
    conducted = [source for source in earlier if POWER_KINDS[source.role] is PowerKind.CONDUCTED]
    if not conducted:
        return _step_back_from_radiated(powers, figure, earlier[0])
    if figure.role is Role.MEASURED_POWER:
        return None
    if _is_first_after_loss(powers, figure, conducted):
        return Step.LOSS
    if _owes_tolerance(powers, figure, conducted):
        return Step.TUNE_UP
    is_converted = not is_logarithmic(figure.unit) and is_logarithmic(conducted[0].unit)
    return Step.POWER_CONVERSION if is_converted else None


def _step_back_from_radiated(powers: Powers, figure: Figure, radiated: Figure) -> Step | None:
    if printed.is_called_declared(figure):
        return None
    if radiated.role is Role.FIELD_STRENGTH:
        return Step.FIELD_TO_EIRP
    is_worked_back = Qualifier.FROM_RADIATED in figure.qualifiers
    if (figure.role is Role.MEASURED_POWER and not is_worked_back) or not powers.gains.options:
        return None
    return Step.EIRP


def _is_first_after_loss(powers: Powers, figure: Figure, conducted: list[Figure]) -> bool:
    if Role.LOSS not in powers.factors.options:
        return False
    return Qualifier.AT_ANTENNA in figure.qualifiers and not any(
        Qualifier.AT_ANTENNA in each.qualifiers for each in conducted
    )


def _owes_tolerance(powers: Powers, figure: Figure, conducted: list[Figure]) -> bool:
    tolerance = powers.evaluation.first(Role.TOLERANCE)
    if tolerance is None or Role.TOLERANCE in powers.stages[0].applied:
        return False
    position = powers.evaluation.figures.index
    if position(conducted[0]) >= position(figure):
        return False
    has_target = any(source.role is Role.TARGET_POWER for source in conducted)
    return has_target or tolerance.origin is Origin.ROW
