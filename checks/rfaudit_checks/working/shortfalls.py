"""Where a result, rightly worked, rests on less power or gain than the exhibit itself gives."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.power import DIPOLE_GAIN
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import Amount, quotient
from rfaudit_checks.working.factors import AVERAGING
from rfaudit_checks.working.powers import Powers
from rfaudit_checks.working.results import COMPARED_KINDS
from rfaudit_checks.working.spelling import spell
from rfaudit_checks.working.stages import DIPOLE, PowerKind, Stage
from rfaudit_warehouse.records import Figure, Method, Origin, Qualifier, Role
from rfaudit_warehouse.units import Dimension, dimension_of, is_logarithmic

# Below 0.05 dB, two powers are one.
SAME_POWER_FACTOR = 1.012
SAME_KIND_FACTOR = 1.025


class Basis(Enum):
    BELOW_MEASURED = auto()
    BELOW_DECLARED = auto()
    BELOW_GAIN = auto()
    LESSER_KIND = auto()
    ERP_AS_EIRP = auto()
    AFTER_LOSS = auto()
    FACTOR_LEFT_OUT = auto()


@dataclass(frozen=True, slots=True)
class Shortfall:
    basis: Basis
    figure: Figure  # the one to blame
    needed: Amount  # what should have gone in
    factor: float  # by which the exposure is understated
    needed_kind: PowerKind = PowerKind.CONDUCTED


def find_shortfalls(powers: Powers, used: Stage, result: Figure) -> list[Shortfall]:
    found = [
        _below_highest(powers, used, result),
        _below_gain(powers, used),
        _after_loss(powers, used, result) or _wrong_kind(powers, used, result),
    ]
    return [shortfall for shortfall in found if shortfall]


def _below_highest(powers: Powers, used: Stage, result: Figure) -> Shortfall | None:
    if used.peak_mw is None:
        return None
    least_mw = used.peak_mw.high * SAME_POWER_FACTOR
    higher = [
        stage
        for stage in _stated_peaks(powers, used)
        if stage.peak_mw
        and stage.peak_mw.low > least_mw
        and not _averages_to(used.declared, stage, powers)
    ]
    if not higher:
        return None
    highest = max(higher, key=lambda stage: stage.amount.shown)
    factor = quotient(highest.amount.exact, used.peak_mw.middle)
    source = highest.source
    is_measured = printed.is_called_measured(source) and not printed.is_called_declared(source)
    if is_measured or source.role is Role.HIGHEST_POWER:
        basis = Basis.BELOW_MEASURED if is_measured else Basis.BELOW_DECLARED
        return Shortfall(basis, used.declared, highest.amount, factor)
    # The row prints the higher power and then works on from the lower one.
    later = [
        figure for figure in used.amount.history if figure.role in (Role.POWER, Role.EIRP, Role.ERP)
    ]
    blamed = next((figure for figure in later if figure is not used.declared), result)
    return Shortfall(Basis.BELOW_DECLARED, blamed, highest.amount, factor)


def _averages_to(figure: Figure, stage: Stage, powers: Powers) -> bool:
    ways = stage.with_factors(powers.factors, ())
    return any(way.applied & AVERAGING and way.amount.explains(figure) for way in ways)


def _stated_peaks(powers: Powers, used: Stage) -> Iterator[Stage]:
    """The conducted powers, before averaging, that the exhibit gives for this transmitter."""
    tolerance = powers.evaluation.first(Role.TOLERANCE)
    broken = [link.figure for link in powers.links if not link.holds]
    has_average = any(Qualifier.AVERAGE in each.qualifiers for each in used.amount.history)
    last = next((stage for stage in powers.stages if stage.kind is PowerKind.CONDUCTED), None)
    for stage in powers.stages:
        source = stage.source
        if (
            stage.kind is not PowerKind.CONDUCTED
            or source in broken
            or source.role is Role.CHAIN_POWER
        ):
            continue
        if Qualifier.PEAK in source.qualifiers and has_average:
            continue
        if source.role is Role.TARGET_POWER and tolerance and tolerance.origin is source.origin:
            yield next(stage.with_factors(powers.factors, ()))
        elif _is_named(source) or (stage is last and _is_linear_power(source)):
            yield stage
    yield from map(Stage.given, powers.evaluation.all(Role.HIGHEST_POWER))


def _is_named(power: Figure) -> bool:
    return printed.is_called_measured(power) or printed.is_called_declared(power)


def _is_linear_power(figure: Figure) -> bool:
    return figure.role is Role.POWER and not is_logarithmic(figure.unit)


def _below_gain(powers: Powers, used: Stage) -> Shortfall | None:
    if used.gain is None or not used.gain.figures:
        return None
    declared = [Amount.given(figure) for figure in powers.evaluation.all(Role.DECLARED_GAIN)]
    if [figure.role for figure in used.gain.history].count(Role.CHAIN_GAIN) == 1:
        declared += powers.gains.chains  # one antenna stands for all, so it must be the highest
    if not declared:
        return None
    highest = max(declared, key=lambda gain: gain.shown)
    first = Amount.given(used.gain.history[0])
    if highest.span.low <= max(first.span.high, used.gain.exact) * SAME_POWER_FACTOR:
        return None
    return Shortfall(
        Basis.BELOW_GAIN, first.figures[0], highest, quotient(highest.exact, used.gain.exact)
    )


def _after_loss(powers: Powers, used: Stage, result: Figure) -> Shortfall | None:
    if powers.evaluation.method is not Method.FCC_EXEMPT_1MW or used.loss_fraction >= 1:
        return None
    available_mw = quotient(used.conducted_mw or 0, used.loss_fraction)
    if available_mw <= printed.result_span(result).high * SAME_KIND_FACTOR:
        return None
    factor = quotient(available_mw, used.amount.exact)
    needed = used.amount.times(Amount.constant(factor, spell(factor, "")))
    return Shortfall(Basis.AFTER_LOSS, result, needed, factor)


def _wrong_kind(powers: Powers, used: Stage, result: Figure) -> Shortfall | None:
    method = powers.evaluation.method
    if used.kind is PowerKind.ERP and method in by_method.EIRP_METHODS | {Method.ISED_EIRP_EXEMPT}:
        return Shortfall(
            Basis.ERP_AS_EIRP, result, used.amount.times(DIPOLE), DIPOLE_GAIN, PowerKind.EIRP
        )
    rivals = [
        rival for kind in COMPARED_KINDS.get(method, ()) if (rival := _rival(powers, used, kind))
    ]
    greatest = max(rivals, key=lambda stage: stage.amount.exact, default=None)
    if greatest is None or greatest.amount.exact <= used.amount.exact * SAME_KIND_FACTOR:
        return None
    is_power = dimension_of(result.unit) is Dimension.POWER
    blamed = used.source if not is_power and len(used.amount.figures) == 1 else result
    factor = quotient(greatest.amount.exact, used.amount.exact)
    return Shortfall(Basis.LESSER_KIND, blamed, greatest.amount, factor, greatest.kind)


def _is_comparable(stage: Stage, used: Stage) -> bool:
    """A peak and an average reading are not, unless the exhibit leads from one to the other."""
    if Qualifier.PEAK not in stage.source.qualifiers ^ used.source.qualifiers:
        return True
    return stage.source in used.amount.history or Role.DUTY_CYCLE in used.applied


def _rival(powers: Powers, used: Stage, kind: PowerKind) -> Stage | None:
    """The power of another kind: as printed at the same stage, or else by way of the gain."""
    if kind is used.kind:
        return None
    for stage in powers.stages:
        is_reading = stage.source.role in (Role.FIELD_STRENGTH, Role.CHAIN_POWER)
        if stage.kind is kind and stage.applied >= used.applied and not is_reading:
            return stage if _is_comparable(stage, used) else None
    gains = [
        gain
        for gain in powers.gains.options
        if all(f.origin is not Origin.ASSUMED for f in gain.figures)
    ]
    is_field_reading = any(figure.role is Role.FIELD_STRENGTH for figure in used.amount.history)
    if used.kind is PowerKind.CONDUCTED and (is_field_reading or used.source.role is Role.RESULT):
        return None
    return next(used.as_kind(kind, [used.gain] if used.gain else gains), None)
