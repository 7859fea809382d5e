"""Closed intervals: a printed number stands for every value that rounds to it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Interval:
    """Ends are not rounded outwards: `widen` by a hair before a comparison that may be a tie."""

    low: float
    high: float

    def __post_init__(self) -> None:
        if not self.low <= self.high:
            raise ValueError(f"an interval cannot run from {self.low} to {self.high}")

    @classmethod
    def point(cls, value: float) -> Interval:
        return cls(value, value)

    @classmethod
    def printed(cls, value: float, step: float, digits: float = 0.5) -> Interval:
        """2.48 with step 0.01 is 2.475 to 2.485; `digits=1` also allows for truncation."""
        return cls(value - step * digits, value + step * digits)

    @classmethod
    def spanning(cls, *values: float) -> Interval:
        return cls(min(values), max(values))

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high

    def overlaps(self, other: Interval) -> bool:
        return self.low <= other.high and other.low <= self.high

    def hull(self, other: Interval | float) -> Interval:
        other = _as_interval(other)
        return Interval(min(self.low, other.low), max(self.high, other.high))

    def widen(self, fraction: float) -> Interval:
        """Move each end outwards by that fraction of its own size."""
        low, high = self.low, self.high
        return Interval(
            low - abs(low) * fraction if math.isfinite(low) else low,
            high + abs(high) * fraction if math.isfinite(high) else high,
        )

    def map(self, monotone: Callable[[float], float]) -> Interval:
        """The image under a function that only rises or only falls."""
        return Interval.spanning(monotone(self.low), monotone(self.high))

    def sqrt(self) -> Interval:
        return self**0.5

    def __pow__(self, exponent: float) -> Interval:
        """For magnitudes: the part below zero, which a printed "0.00" has, is dropped."""
        if exponent < 0:
            return 1 / self**-exponent
        return self.map(lambda end: math.pow(max(end, 0.0), exponent))

    def __neg__(self) -> Interval:
        return Interval(-self.high, -self.low)

    def __add__(self, other: Interval | float) -> Interval:
        other = _as_interval(other)
        return Interval(self.low + other.low, self.high + other.high)

    def __radd__(self, other: float) -> Interval:
        return self + other

    def __sub__(self, other: Interval | float) -> Interval:
        return self + -other

    def __rsub__(self, other: float) -> Interval:
        return -self + other

    def __mul__(self, other: Interval | float) -> Interval:
        other = _as_interval(other)
        if self.low > 0 and other.low > 0:
            return Interval(self.low * other.low, self.high * other.high)
        return Interval.spanning(
            _product(self.low, other.low),
            _product(self.low, other.high),
            _product(self.high, other.low),
            _product(self.high, other.high),
        )

    def __rmul__(self, other: float) -> Interval:
        return self * other

    def __truediv__(self, other: Interval | float) -> Interval:
        """A divisor that reaches zero gives an unbounded interval, not an error."""
        return self * _reciprocal(_as_interval(other))

    def __rtruediv__(self, other: float) -> Interval:
        return _reciprocal(self) * other


def _as_interval(value: Interval | float) -> Interval:
    return value if isinstance(value, Interval) else Interval(value, value)


def _product(left: float, right: float) -> float:
    """Zero times an unbounded end is zero, where floats would give NaN."""
    return left * right if left and right else 0.0


def _reciprocal(divisor: Interval) -> Interval:
    if 0 not in divisor:
        return Interval(1 / divisor.high, 1 / divisor.low)
    if divisor.low == 0 < divisor.high:
        return Interval(1 / divisor.high, math.inf)
    if divisor.low < 0 == divisor.high:
        return Interval(-math.inf, 1 / divisor.low)
    return Interval(-math.inf, math.inf)
