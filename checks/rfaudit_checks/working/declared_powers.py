"""Powers that follow from no formula, because the maker chose them."""

from __future__ import annotations

from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Step
from rfaudit_checks.working.powers import Powers, is_twin
from rfaudit_checks.working.stages import POWER_KINDS, PowerKind, Stage
from rfaudit_warehouse.records import AVERAGED_ROLES, Figure, Qualifier, Role
from rfaudit_warehouse.units import is_logarithmic

# A tune-up power in mW lies this near to the dBm figure that it rounds up.
MAX_TUNE_UP_FACTOR = 2.05


def may_be_declared(powers: Powers, figure: Figure, step: Step, direct: Stage) -> bool:
    """A tune-up power follows from no formula: the maker rounds the measured one up."""
    if figure.role in AVERAGED_ROLES:
        return step is Step.DUTY_CYCLE and _has_unread_factor(powers, figure, direct)
    if direct.source.role is Role.TARGET_POWER:
        return False
    if is_logarithmic(figure.unit):
        is_choice = step in (Step.TUNE_UP, Step.CHAIN_SUM) or printed.is_called_declared(figure)
        return is_choice and printed.is_round_in_decibels(figure)
    if step not in (Step.POWER_CONVERSION, Step.TUNE_UP, Step.CHAIN_SUM):
        return False
    return not _is_plain_conversion(direct.source, figure) and _is_rounded_up(figure, direct)


def _has_unread_factor(powers: Powers, average: Figure, direct: Stage) -> bool:
    """Beside a duty cycle of 100 %, a lower average has a factor that was not read."""
    duties = powers.factors.options.get(Role.DUTY_CYCLE, [])
    is_continuous = all(duty.shown == 1 for duty in duties)
    is_lower = printed.base_of(average) < direct.amount.shown
    radiated = powers.evaluation.all(Role.EIRP, Role.ERP)
    is_radiated = any(printed.may_be_equal(average, other) for other in radiated)
    return is_continuous and is_lower and not is_radiated


def _is_plain_conversion(source: Figure, linear: Figure) -> bool:
    """Whether `linear` can only be `source` in another unit, with no allowance added."""
    if not is_twin(source, linear):
        return False
    if not is_logarithmic(source.unit) or Qualifier.RESTATED in linear.qualifiers:
        return True
    if printed.is_called_declared(source) or printed.is_round_in_decibels(source):
        return True
    return POWER_KINDS[linear.role] is not PowerKind.CONDUCTED and not printed.is_called_declared(
        linear
    )


def _is_rounded_up(linear: Figure, direct: Stage) -> bool:
    """A little above its source: to a round level, or by a round number of decibels."""
    source_mw = printed.base_of(direct.source)
    if not source_mw < printed.base_of(linear) < MAX_TUNE_UP_FACTOR * direct.amount.shown:
        return False
    if printed.is_round_in_decibels(linear):
        return True
    return not is_twin(direct.source, linear) and printed.is_round_in_decibels(linear, source_mw)
