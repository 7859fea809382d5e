"""Where a rule's own text, or its date, decides what an exhibit is told."""

import pytest

from rfaudit_checks.catalogue.manual import load_examples
from rfaudit_warehouse.records import Severity
from tests.checks.auditing import audit, codes, consistent, exclusion_list, lines, only_error

EXAMPLES = load_examples()


def localised(date="2022-03-14", distance="2 cm", density="19.9"):
    return lines(
        "ISED RF exposure evaluation, RSS-102 Issue 5",
        f"Date of issue: {date}",
        "Frequency: 60000 MHz",
        "EIRP: 100 mW",
        f"Distance: {distance}",
        f"Power density: {density} W/m²",
        "Limit: 26.6 W/m²",
    )


def test_the_localised_limit_holds_near_the_body_from_amendment_1():
    consistent(localised())
    assert only_error(localised(date="2020-03-14")).code.startswith("LM")
    assert only_error(localised(distance="20 cm", density="0.199")).code.startswith("LM")


@pytest.mark.parametrize("frequency_mhz", ["0.05", "122000"])
def test_the_one_mw_test_holds_at_any_frequency(frequency_mhz):
    consistent(EXAMPLES["PB06"].passing.replace("BLE | 2480", f"Sensor | {frequency_mhz}"))


def test_cable_loss_cannot_bring_a_source_under_one_mw():
    finding = only_error(
        EXAMPLES["PB06"].failing.replace("-1.00", "1.00").replace("0.501", "0.794")
    )
    assert (finding.code, finding.severity) == ("PB06", Severity.CRITICAL)
    assert finding.expected == pytest.approx(1.259, abs=1e-3)


def test_a_loss_that_rounding_hides_is_not_held_against_the_one_mw_test():
    consistent(EXAMPLES["PB06"].passing.replace("2.00", "0.20").replace("0.794", "0.8"))


@pytest.mark.parametrize(("date", "is_noted"), [("2021-11-28", False), ("2021-11-29", True)])
def test_d01_has_a_successor_from_the_day_of_d04(date, is_noted):
    text = exclusion_list(f"Date of issue: {date}", "Tune-up power: 4 mW", value="1.26")
    assert ("NT08" in codes(consistent(text))) is is_noted


def test_the_five_centimetres_ended_with_the_old_rule():
    assert "NT11" not in codes(audit(EXAMPLES["NT11"].failing.replace("2019-03-14", "2021-05-03")))
