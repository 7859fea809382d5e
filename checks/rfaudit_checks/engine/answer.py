"""What a rule answers: a value, or the reason why it has none."""

from __future__ import annotations

from typing import NamedTuple

# Lets a figure that equals its limit on paper pass after binary rounding.
FLOAT_SLACK = 1e-9


class Rule(NamedTuple):
    name: str
    citation: str
    validity: str

    def gives(
        self, value: float, unit: str, *, is_unconfirmed: bool = False, note: str | None = None
    ) -> Limit:
        return Limit(value, unit, self, None, is_unconfirmed, note)

    def excludes(self, printed_input: str, unit: str, *, is_unconfirmed: bool = False) -> Limit:
        """The answer for an input, such as "13.56 MHz", that lies outside the rule's range."""
        reason = f"{printed_input} is outside its range ({self.validity})"
        return Limit(None, unit, self, reason, is_unconfirmed)


class Limit(NamedTuple):
    value: float | None  # None when out of range
    unit: str  # a key of `units.UNITS`
    rule: Rule
    out_of_range: str | None = None  # why there is no value
    is_unconfirmed: bool = False  # an entry that it rests on was not checked against a source
    note: str | None = None  # a convention applied where the rule is silent


def is_within(value: float, limit: float) -> bool:
    """Equality complies, as in 47 CFR 1.1310(d)(4)."""
    return value <= limit * (1 + FLOAT_SLACK)


def is_below(value: float, limit: float) -> bool:
    """For the few rules that equality does not satisfy."""
    return value < limit * (1 - FLOAT_SLACK)
