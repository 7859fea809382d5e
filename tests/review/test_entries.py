import pytest

from rfaudit.errors import RfauditError
from rfaudit.review.entries import corrected_entry, input_role, supplied_entry
from rfaudit_warehouse.records import Figure, Role


def figure(role, unit, high=None):
    return Figure(role, 1.0, unit, "1", 1, 1, None, high=high)


@pytest.mark.parametrize(
    ("role", "text", "expected"),
    [
        (Role.POWER, "17,50 dBm", (17.5, "dBm", 0.01)),
        (Role.POWER, " −3DBM ", (-3, "dBm", 1)),
        (Role.POWER, "1.2e-3 W", (0.0012, "W", 0.0001)),
        (Role.GAIN, "2x", (2, "", 1)),
        (Role.DUTY_CYCLE, "12,5 %", (12.5, "%", 0.1)),
        (Role.FREQUENCY, "2,437 GHz", (2.437, "GHz", 0.001)),
    ],
)
def test_a_typed_value_keeps_its_unit_and_last_digit(role, text, expected):
    entry = supplied_entry(text, role)
    assert (entry.value, entry.unit, entry.step) == expected


@pytest.mark.parametrize(
    ("role", "text", "problem"),
    [
        (Role.GAIN, "3", "units"),
        (Role.POWER, "20 cm", "units"),
        (Role.POWER, "high", "one number"),
        (Role.POWER, "1,200 mW", "ambiguous"),
        (Role.POWER, "1e999 mW", "out of range"),
        (Role.POWER, "1e-99999999999999999999 mW", "out of range"),
        (Role.DISTANCE, "0 cm", "above zero"),
        (Role.DUTY_CYCLE, "120%", "above 100%"),
    ],
)
def test_a_bad_value_is_refused_with_its_cause(role, text, problem):
    with pytest.raises(RfauditError, match=problem):
        supplied_entry(text, role)


def test_a_correction_keeps_the_unit_unless_another_is_typed():
    density = figure(Role.RESULT, "mW/cm2")
    assert corrected_entry("0,01", density).unit == "mW/cm2"
    assert corrected_entry("0.1 W/m²", density).unit == "W/m2"
    with pytest.raises(RfauditError, match="units"):
        corrected_entry("3 dBi", figure(Role.POWER, "dBm"))


def test_a_range_is_corrected_with_both_ends():
    band = figure(Role.FREQUENCY, "MHz", high=2.0)
    entry = corrected_entry("2402 to 2480", band)
    assert (entry.value, entry.high, entry.unit) == (2402, 2480, "MHz")
    with pytest.raises(RfauditError, match="lower end first"):
        corrected_entry("2480 to 2402", band)


def test_only_inputs_can_be_supplied():
    assert input_role("Duty-Cycle") is Role.DUTY_CYCLE
    with pytest.raises(RfauditError, match="cannot be supplied"):
        input_role("result")


@pytest.mark.parametrize(
    "text", ["2402-2480 MHz", "2402–2480MHz", "2402 MHz ~ 2480 MHz", "2402 to 2480 MHz"]
)
def test_a_band_is_typed_as_an_exhibit_prints_it(text):
    entry = supplied_entry(text, Role.FREQUENCY)
    assert (entry.value, entry.high, entry.unit) == (2402, 2480, "MHz")


def test_the_sign_of_an_exponent_does_not_make_a_range():
    entry = supplied_entry("1.25e-1 MHz", Role.FREQUENCY)
    assert (entry.value, entry.high) == (0.125, None)


def test_a_tolerance_is_typed_as_the_report_shows_it():
    tolerance = Figure(Role.TOLERANCE, 7, "dB", "±7", 1, 1, None)
    assert corrected_entry("±1 dB", tolerance).value == 1
