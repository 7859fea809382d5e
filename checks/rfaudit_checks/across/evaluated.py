"""What one row of an exposure exhibit rests on, and what it comes to on other figures."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from rfaudit_checks.across.documents import Document
from rfaudit_checks.engine import by_method
from rfaudit_checks.engine.fcc_limits import MOBILE_DISTANCE_CM
from rfaudit_checks.engine.power import DIPOLE_GAIN
from rfaudit_checks.working import printed
from rfaudit_checks.working.amounts import quotient
from rfaudit_checks.working.exhibit import Worked
from rfaudit_checks.working.frequencies import Band
from rfaudit_checks.working.results import COMPARED_KINDS
from rfaudit_checks.working.row import Row
from rfaudit_checks.working.spelling import quote, spell, spell_share
from rfaudit_checks.working.stages import PowerKind, Stage
from rfaudit_warehouse.declared import Detector, Radio
from rfaudit_warehouse.records import AVERAGED_ROLES, Figure, Method, Origin, Qualifier, Role

_ROLES = {PowerKind.CONDUCTED: Role.POWER, PowerKind.EIRP: Role.EIRP, PowerKind.ERP: Role.ERP}


class Level(NamedTuple):
    """A power in mW, a gain as a ratio or a distance in cm, and the figure that sets it."""

    value: float
    high: float  # the most that its printed digits can stand for
    figure: Figure

    def times(self, factor: float) -> Level:
        return Level(self.value * factor, self.high * factor, self.figure)

    def words(self, unit: str) -> str:
        """As printed, if it is printed so in that unit."""
        figure = self.figure
        is_printed = figure.unit == unit and self.value in printed.result_span(figure)
        return quote(figure) if is_printed else spell(self.value, unit)


class Redone(NamedTuple):
    """A row's result on other figures."""

    words: str
    ratio: float | None
    fails: bool


@dataclass(frozen=True, slots=True, eq=False)
class Evaluated:
    document: Document
    worked: Worked
    row: Row
    radio: Radio

    @property
    def stage(self) -> Stage | None:
        """The power that gives the result."""
        return self.row.used or next(iter(self.row.powers.stages), None)

    @property
    def conducted(self) -> Level | None:
        """Before duty cycle and loss, as a test report measures it."""
        stage = self.stage
        if self.is_measured_sar:
            powers = map(Stage.given, self.row.evaluation.all(Role.POWER, Role.MEASURED_POWER))
            stage = max(powers, key=lambda each: each.amount.exact, default=None)
        if stage is None or self.is_from_field:
            return None
        if stage.peak_mw is not None:
            return Level(stage.peak_mw.middle, stage.peak_mw.high, stage.declared)
        if stage.kind is PowerKind.CONDUCTED:
            return self._in_burst(stage)
        return None

    @property
    def eirp(self) -> Level | None:
        """Before duty cycle. None where the row has no radiated power."""
        stage = self.stage
        if stage is None or (stage.kind is PowerKind.CONDUCTED and not self.is_from_field):
            return None
        return self._in_burst(stage).times(DIPOLE_GAIN if stage.kind is PowerKind.ERP else 1)

    @property
    def is_measured_sar(self) -> bool:
        return self.row.method is Method.SAR_MEASURED

    @property
    def is_from_field(self) -> bool:
        return self.row.evaluation.first(Role.FIELD_STRENGTH) is not None

    @property
    def detector(self) -> Detector | None:
        """Of the power that `conducted` and `eirp` give."""
        stage = self.stage
        if stage is None:
            return None
        is_averaged = any(figure.role in AVERAGED_ROLES for figure in stage.amount.history)
        if is_averaged and stage.peak_mw is None and stage.duty_fraction is None:
            return Detector.FRAME_AVERAGE
        powers = (each for each in stage.amount.history if each.role not in AVERAGED_ROLES)
        said = {qualifier for figure in powers for qualifier in figure.qualifiers}
        if Qualifier.AVERAGE in said:
            return Detector.AVERAGE
        return Detector.PEAK if Qualifier.PEAK in said else None

    @property
    def gain(self) -> Level | None:
        """As printed, before any loss. A power from a field strength owes nothing to it."""
        options = self.row.powers.gains.options
        used = self.stage.gain if self.stage else None
        gain = used if used is not None and used.figures else next(iter(options), None)
        if gain is None or self.is_from_field:
            return None
        first = gain.history[0]
        if first.origin is Origin.ASSUMED and used is None:
            return None
        in_decibels = next((f for f in self.row.evaluation.all(Role.GAIN) if f.unit), first)
        shown = in_decibels if printed.may_be_equal(in_decibels, first) else first
        return Level(gain.exact, max(gain.span.high, printed.input_span(first).high), shown)

    @property
    def distance(self) -> Level | None:
        """The nearest at which the row shows compliance."""
        is_solved = self.row.method in by_method.DISTANCE_METHODS
        figure = self.row.result if is_solved else self.row.evaluation.first(Role.DISTANCE)
        if figure is None:
            return None
        distance_cm = printed.base_of(figure)
        if is_solved and self.row.recomputed:  # it may have been raised to 20 cm
            distance_cm = min(distance_cm, self.row.recomputed)
        return Level(distance_cm, distance_cm, figure)

    @property
    def sar(self) -> Level | None:
        """As reported, in W/kg."""
        result = self.row.result
        return (
            Level(result.value, result.value, result) if result and self.is_measured_sar else None
        )

    def rise_with_gain(self, gain: float) -> float | None:
        """The factor by which that gain raises the compared power. None if the rule takes none."""
        stage, own = self.stage, self.gain
        if stage is None or self.row.method in by_method.CONDUCTED_METHODS:
            return None
        if stage.kind is not PowerKind.CONDUCTED:
            return quotient(gain, own.value) if own else None
        takes_erp = PowerKind.ERP in COMPARED_KINDS.get(self.row.method, ())
        return max(1, gain / (DIPOLE_GAIN if takes_erp else 1))

    def redone(
        self, factor: float = 1, distance_cm: float | None = None, band_mhz: Band | None = None
    ) -> Redone | None:
        """With its power times `factor`, or at another distance or frequency."""
        old, stage = self.row, self.row.used
        if sar := self.sar:  # it grows with the power, and follows no law of distance
            is_known = distance_cm is None and band_mhz is None
            return self.with_sar(sar.value * factor) if is_known else None
        if stage is None or old.result is None:
            return None
        power_mw = stage.amount.exact * old.understatement * factor
        figures = [_exact(_ROLES[stage.kind], power_mw, "mW"), old.result]
        if band_mhz:
            figures.append(replace(_exact(Role.FREQUENCY, band_mhz[0], "MHz"), high=band_mhz[1]))
        else:
            figures += old.evaluation.all(Role.FREQUENCY, Role.BAND, Role.LIMIT)
        if distance_cm is None:
            figures += old.evaluation.all(Role.DISTANCE)
        else:
            figures.append(_exact(Role.DISTANCE, distance_cm, "cm"))
        tier = old.limit_check.case.tier if old.limit_check.case else old.evaluation.tier
        evaluation = replace(old.evaluation, figures=tuple(figures), tier=tier)
        new = Row(old.index, evaluation, self.worked.exhibit.identity)
        return self._judged(new, is_in_sums=band_mhz is None)

    def with_sar(self, sar_w_kg: float) -> Redone | None:
        limit = self.row.limit_check.value
        if not limit:
            return None
        ratio = sar_w_kg / limit
        words = f"{spell(sar_w_kg, 'W/kg')}, which is {spell_share(ratio)} of its limit"
        return Redone(words, ratio, ratio > printed.MAX_PASSING_RATIO)

    def _judged(self, new: Row, is_in_sums: bool) -> Redone | None:
        if new.recomputed is None or new.result is None:
            return None
        words = spell(new.recomputed, new.result.unit)
        if new.method in by_method.DISTANCE_METHODS:
            kept = new.evaluation.first(Role.DISTANCE) or new.result
            ratio = quotient(new.recomputed, printed.result_span(kept).high) ** 2
            # A least distance that grows is no failure unless the exhibit names one that is kept.
            is_kept = kept is not new.result or printed.base_of(kept) == MOBILE_DISTANCE_CM
            return Redone(
                f"a least distance of {words}", ratio if is_kept else None, is_kept and ratio > 1
            )
        if new.method is Method.FCC_MAX_GAIN:
            return Redone(f"a greatest gain of {words}", None, False)
        if new.ratio is None:
            return None
        words += f", which is {spell_share(new.ratio)} of its limit"
        # A device that misses an exemption may still pass by another row.
        others = self.worked.passing_rows_like(self.row)
        rise = quotient(new.ratio, self.row.ratio or math.inf)
        has_other_way = new.method not in by_method.DENSITY_METHODS and any(
            other.method is not new.method and (other.ratio or 0) * rise <= 1 for other in others
        )
        fails = new.fails and not has_other_way and self.row.evaluation.claims_pass is not False
        total = self._sum_with(new.ratio) if is_in_sums else None
        if total is None:
            return Redone(words, new.ratio, fails)
        words += f"; the simultaneous sum becomes {spell_share(total)} of its limit"
        return Redone(words, max(new.ratio, total), fails or total > printed.MAX_PASSING_RATIO)

    def _sum_with(self, ratio: float) -> float | None:
        """The highest of the sums of ratios that hold this row."""
        totals = [
            total.ratio - (self.row.ratio or 0) + ratio
            for total in self.worked.sums
            if total.ratio is not None and not total.is_sar(total.total)
            if any(self.row in term.rows for term in total.terms)
        ]
        return max(totals, default=None)

    def _in_burst(self, stage: Stage) -> Level:
        level = Level(stage.amount.exact, stage.amount.span.high, stage.declared)
        return level.times(1 / (stage.duty_fraction or 1))


def _exact(role: Role, value: float, unit: str) -> Figure:
    return Figure(role, value, unit, f"{value:g}", 0, 1, None, origin=Origin.REVIEWER)
