"""A value worked out from printed figures, and the link that holds a printed figure to it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from rfaudit_checks.engine.interval import Interval
from rfaudit_checks.working.printed import SLACK, base_of, input_span, result_span
from rfaudit_checks.working.spelling import operand
from rfaudit_warehouse.records import Figure

NEARLY_ZERO = 1e-30


@dataclass(frozen=True, slots=True)
class Amount:
    """In the base unit of its dimension."""

    span: Interval
    shown: float  # from the figures in `text`, as printed
    exact: float  # from the first inputs, with every broken link mended
    text: str
    figures: tuple[Figure, ...] = ()  # those in `text`
    history: tuple[Figure, ...] = ()  # those, and all that they follow from

    @classmethod
    def given(cls, figure: Figure, span: Interval | None = None) -> Amount:
        value = base_of(figure)
        return cls(span or input_span(figure), value, value, operand(figure), (figure,), (figure,))

    @classmethod
    def constant(cls, value: float, text: str, span: Interval | None = None) -> Amount:
        return cls(span or Interval.point(value), value, value, text)

    @classmethod
    def total(cls, terms: Sequence[Amount]) -> Amount:
        return cls(
            sum((term.span for term in terms), Interval.point(0)),
            sum(term.shown for term in terms),
            sum(term.exact for term in terms),
            " + ".join(term.text for term in terms),
            tuple(figure for term in terms for figure in term.figures),
            tuple(figure for term in terms for figure in term.history),
        )

    def printed_as(self, figure: Figure) -> Amount:
        """The figure that prints this amount, as the input of a later link.

        It is a point: its hidden digits are reached from the figures before it.
        """
        value = base_of(figure)
        history = (*self.history, figure)
        return Amount(Interval.point(value), value, self.exact, operand(figure), (figure,), history)

    def corrected(self) -> Amount:
        exact = self.exact
        return Amount(Interval.point(exact), exact, exact, self.text, self.figures, self.history)

    def times(self, other: Amount) -> Amount:
        return Amount(
            self.span * other.span,
            self.shown * other.shown,
            self.exact * other.exact,
            f"{self.text} × {other.text}",
            self.figures + other.figures,
            self.history + other.history,
        )

    def over(self, other: Amount) -> Amount:
        return Amount(
            self.span / other.span,
            quotient(self.shown, other.shown),
            quotient(self.exact, other.exact),
            f"{self.text} ÷ {other.text}",
            self.figures + other.figures,
            self.history + other.history,
        )

    def through(self, monotone: Callable[[float], float], wording: str = "{}") -> Amount:
        return Amount(
            self.span.map(monotone),
            monotone(self.shown),
            monotone(self.exact),
            wording.format(self.text),
            self.figures,
            self.history,
        )

    def bracketed(self) -> Amount:
        return self.through(float, "({})")

    def root(self) -> Amount:
        return self.through(lambda value: math.sqrt(max(value, 0)), "√({})")

    def squared(self) -> Amount:
        return self.through(lambda value: max(value, 0) * max(value, 0), "({})²")

    def explains(self, figure: Figure) -> bool:
        return self.span.widen(SLACK).overlaps(result_span(figure))


def quotient(dividend: float, divisor: float) -> float:
    """A printed zero gives a huge number, not an error."""
    return dividend / (divisor or NEARLY_ZERO)


class Step(Enum):
    """What a link does."""

    POWER_CONVERSION = auto()
    GAIN_CONVERSION = auto()
    TUNE_UP = auto()
    DUTY_CYCLE = auto()
    LOSS = auto()
    CHAIN_SUM = auto()
    DIRECTIONAL_GAIN = auto()
    FIELD_TO_EIRP = auto()
    EIRP = auto()
    ERP = auto()
    DENSITY = auto()
    FIELD = auto()
    SAR_SCALING = auto()
    REPORTED_SAR = auto()
    EXCLUSION_VALUE = auto()
    COMPARED_POWER = auto()
    DISTANCE = auto()
    MAX_GAIN = auto()
    RATIO = auto()
    MARGIN = auto()
    ESTIMATED_SAR = auto()
    NEAR_FIELD_EDGE = auto()
    RESTATEMENT = auto()

    @property
    def power_exponent(self) -> float:
        """How the step's figure grows with the power."""
        return _POWER_EXPONENTS.get(self, 1.0)


_POWER_EXPONENTS = {Step.DISTANCE: 0.5, Step.FIELD: 0.5, Step.MAX_GAIN: -1.0}


@dataclass(frozen=True, slots=True)
class Link:
    step: Step
    figure: Figure
    route: Amount  # the one that gives the figure; if none does, the most direct one
    holds: bool
    lacking: str | None = None  # an input that had to be assumed, so a break accuses nobody


def link_of(step: Step, figure: Figure, routes: Iterable[Amount]) -> Link | None:
    """`routes` has the most direct one first. None if there is no route at all."""
    direct = None
    for route in routes:
        if route.explains(figure):
            return Link(step, figure, route, holds=True)
        direct = direct or route
    return None if direct is None else Link(step, figure, direct, holds=False)
