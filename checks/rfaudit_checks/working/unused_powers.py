"""Powers that hold only by a lenient reading, which the rest of the row does not bear out."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from rfaudit_checks.working.amounts import Amount, Link, Step
from rfaudit_checks.working.powers import Powers
from rfaudit_checks.working.printed import is_called_declared
from rfaudit_checks.working.stages import POWER_KINDS
from rfaudit_warehouse.records import Figure, Origin, Qualifier, Role
from rfaudit_warehouse.units import is_logarithmic


def break_unused_powers(powers: Powers, worked: Amount | None) -> None:
    """`worked` is the route to the result."""
    links = powers.links
    used = [
        *(worked.history if worked else ()),
        *(f for x in links if x.holds for f in x.route.history),
    ]
    broken = [link for link in powers.excused if link.figure not in used]
    broken += [
        link
        for link in powers.detours
        if link.figure not in used and _is_passed_over(link, powers, worked)
    ]
    broken += _own_but_unused(powers, worked, used)
    broken += _unused_twins(powers, used)
    for first, second in pairwise(powers.evaluation.figures):
        if _is_pair(first, second) and not any(link.figure in (first, second) for link in broken):
            broken += _split_pair(first, second, links, used)
    kept = [link for link in links if not any(link.figure is other.figure for other in broken)]
    links[:] = kept + broken


def _is_pair(first: Figure, second: Figure) -> bool:
    """One power, in decibels and then in a linear unit."""
    is_one_power = first.role is second.role and first.role in POWER_KINDS
    return is_one_power and is_logarithmic(first.unit) and not is_logarithmic(second.unit)


def _own_but_unused(powers: Powers, worked: Amount | None, used: list[Figure]) -> list[Link]:
    """A row prints one power, and its result follows from another table's."""
    taken = [f for f in (worked.history if worked else ()) if f.role is Role.POWER]
    if not taken or any(figure.origin is Origin.ROW for figure in taken):
        return []
    settled = used + [link.figure for link in powers.links if not link.holds]
    own = [figure for figure in powers.evaluation.all(Role.POWER) if figure.origin is Origin.ROW]
    source = next(stage for stage in powers.stages if stage.source is taken[-1])
    return [
        Link(Step.POWER_CONVERSION, figure, source.amount, holds=False)
        for figure in own
        if figure not in settled and not source.amount.explains(figure)
    ]


def _unused_twins(powers: Powers, used: list[Figure]) -> list[Link]:
    """The tune-up power is printed in mW and then in dBm, and only the second is worked on."""
    return [
        Link(Step.POWER_CONVERSION, linear, Amount.given(link.figure), holds=False)
        for link in powers.excused
        if link.step is Step.POWER_CONVERSION
        and link.figure in used
        and is_called_declared(link.figure)
        for linear in link.route.figures[:1]
        if linear not in used and is_called_declared(linear) and not is_logarithmic(linear.unit)
    ]


def _is_passed_over(detour: Link, powers: Powers, worked: Amount | None) -> bool:
    """Whether the next power, or else the result, is worked as if it were direct."""
    route = _route_after(detour.figure, powers, worked)
    if route is None:
        return False
    taken = next(link.route for link in powers.links if link.figure is detour.figure)
    direct_inputs = set(detour.route.figures)
    detour_inputs = set(taken.figures) - direct_inputs
    return direct_inputs.issubset(route.history) and detour_inputs.isdisjoint(route.history)


def _route_after(figure: Figure, powers: Powers, worked: Amount | None) -> Amount | None:
    """The route to the next power, if that holds. After the last power comes the result."""
    order = [stage.source for stage in reversed(powers.stages)]
    later = order[order.index(figure) + 1 :]
    if not later:
        return worked
    following = next((link for link in powers.links if link.figure is later[0]), None)
    return following.route if following and following.holds else None


def _split_pair(
    in_decibels: Figure, linear: Figure, links: list[Link], used: list[Figure]
) -> list[Link]:
    """One power in two units, of which the second follows from something else."""
    by_figure = {link.figure: link for link in links}
    first, second = by_figure.get(in_decibels), by_figure.get(linear)
    if second is None or not second.holds or (first and not first.holds):
        return []
    converts_another = any(
        f.role is linear.role and is_logarithmic(f.unit) and f.origin is linear.origin
        for f in second.route.figures
    )
    if in_decibels in second.route.figures or (
        converts_another and Qualifier.RESTATED not in linear.qualifiers
    ):
        return []
    converted = Amount.given(in_decibels)
    if converted.explains(linear):
        return []
    if first and linear not in used:
        return [replace(second, route=converted, holds=False)]
    return [Link(Step.POWER_CONVERSION, in_decibels, Amount.given(linear), holds=False)]
