import math
import operator

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rfaudit_checks.engine.interval import Interval

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=80)
numbers = st.integers(-(10**6), 10**6).map(lambda thousandths: thousandths / 1000)
FLOAT_ERROR = 1e-12


@st.composite
def intervals_with_a_member(draw):
    low, member, high = sorted(draw(st.tuples(numbers, numbers, numbers)))
    return Interval(low, high), member


@pytest.mark.parametrize("combine", [operator.add, operator.sub, operator.mul, operator.truediv])
@seeded
@given(intervals_with_a_member(), intervals_with_a_member().filter(lambda pair: pair[1] != 0))
def test_arithmetic_contains_the_result_of_any_members(combine, left, right):
    (a, in_a), (b, in_b) = left, right
    for result in (combine(a, b), combine(a, in_b), combine(in_a, b)):
        assert combine(in_a, in_b) in result.widen(FLOAT_ERROR)


@seeded
@given(intervals_with_a_member().filter(lambda pair: pair[1] > 0), st.sampled_from([-2, 0.6834, 2]))
def test_functions_contain_the_result_of_any_member(pair, exponent):
    interval, member = pair
    assert member**exponent in (interval**exponent).widen(FLOAT_ERROR)
    assert math.sqrt(member) in interval.sqrt().widen(FLOAT_ERROR)
    assert 10 ** (-member / 10) in interval.map(lambda db: 10 ** (-db / 10))


def test_a_printed_number():
    assert Interval.printed(2.5, 0.5) == Interval(2.25, 2.75)
    assert Interval.printed(2.5, 0.5, digits=1) == Interval(2, 3)
    assert Interval.printed(20, 0) == Interval.point(20)


def test_results_are_no_wider_than_they_must_be():
    assert Interval(1, 2) * Interval(-3, 4) == Interval(-6, 8)
    assert Interval(1, 2) / Interval(4, 8) == Interval(0.125, 0.5)
    assert Interval(1, 2) - Interval(4, 8) == Interval(-7, -2)
    assert Interval(-1, 9).sqrt() == Interval(0, 3)


def test_a_divisor_that_reaches_zero():
    assert 1 / Interval(0, 2) == Interval(0.5, math.inf)
    assert 1 / Interval(-2, 0) == Interval(-math.inf, -0.5)
    assert 1 / Interval(-1, 1) == Interval(-math.inf, math.inf)
    assert Interval(0, 1) / Interval(0, 1) == Interval(0, math.inf)


def test_overlap_hull_and_widening():
    assert Interval(1, 2).overlaps(Interval(2, 3))
    assert not Interval(1, 2).overlaps(Interval(2.1, 3))
    assert Interval(1, 2).hull(Interval(5, 6)).hull(0) == Interval(0, 6)
    assert Interval(-4, 8).widen(0.25) == Interval(-5, 10)
    assert Interval(1, 2).middle == 1.5


def test_reversed_ends_are_refused():
    with pytest.raises(ValueError, match="from 2 to 1"):
        Interval(2, 1)
