"""The routes from the earlier powers of an evaluation to the next one."""

from __future__ import annotations

from collections.abc import Iterator

from rfaudit_checks.working.amounts import Step
from rfaudit_checks.working.factors import AVERAGING
from rfaudit_checks.working.powers import Powers, is_twin
from rfaudit_checks.working.stages import POWER_KINDS, PowerKind, Stage
from rfaudit_warehouse.records import AVERAGED_ROLES, Figure, Role
from rfaudit_warehouse.units import is_logarithmic


def find_route(
    powers: Powers, figure: Figure, step: Step | None
) -> tuple[Stage | None, Stage | None]:
    """The most direct route, and the first one that gives the figure."""
    direct = None
    for route in _routes(powers, figure, step):
        direct = direct or route
        if route.amount.explains(figure) and not _skips_tolerance(powers, figure, step, route):
            return direct, route
    return direct, None


def _skips_tolerance(powers: Powers, figure: Figure, step: Step | None, route: Stage) -> bool:
    """A tune-up maximum has to add the tolerance to its target."""
    if step is not Step.TUNE_UP or Role.TOLERANCE in route.applied:
        return False
    if route.source.role is Role.TARGET_POWER:
        return True
    return is_logarithmic(figure.unit) and powers.evaluation.first(Role.TARGET_POWER) is not None


def _routes(powers: Powers, figure: Figure, step: Step | None) -> Iterator[Stage]:
    kind, usual = POWER_KINDS[figure.role], _usual_factors(figure, step)
    sources = sorted(powers.stages, key=lambda stage: not is_twin(stage.source, figure))
    for source in sources:
        yield from powers.carried_to(kind, source, usual)
    if step is Step.POWER_CONVERSION:
        return
    # A radiated reading is often called by the name of another kind of power.
    for source in sources:
        if source.kind is PowerKind.EIRP and kind is not PowerKind.EIRP:
            yield from source.with_factors(powers.factors, usual)
        elif source.kind is PowerKind.CONDUCTED and kind is PowerKind.ERP:
            yield from powers.carried_to(PowerKind.EIRP, source, usual)
        if source.source.role is Role.FIELD_STRENGTH:
            yield from powers.carried_to(PowerKind.CONDUCTED, source, usual)


def _usual_factors(figure: Figure, step: Step | None) -> set[Role]:
    usual = {Role.TOLERANCE} if step is Step.TUNE_UP else set()
    if figure.role in AVERAGED_ROLES and step is not Step.POWER_CONVERSION:
        usual |= AVERAGING
    elif step in (Step.EIRP, Step.ERP, Step.LOSS):
        usual.add(Role.LOSS)
    return usual
