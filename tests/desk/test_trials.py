import pytest

from rfaudit.desk.trials import trial_of
from rfaudit.errors import RfauditError
from rfaudit_warehouse.records import Role
from tests.parts.files import audit
from tests.test_docs import ROOT


def trials(name):
    audited = audit((ROOT / "samples" / name).read_bytes())
    rows = zip(audited.exhibit.evaluations, audited.assessment.recomputations, strict=True)
    return [trial_of(*row, audited.exhibit.identity) for row in rows]


def test_a_density_follows_power_gain_and_distance_and_not_the_misprint():
    trial = trials("access-point-decimal-slip.pdf")[6]
    assert trial.start == {Role.POWER: "23.00 dBm", Role.GAIN: "5.2 dBi", Role.DISTANCE: "20 cm"}
    typed = {Role.POWER: "1 W", Role.GAIN: "0", Role.DISTANCE: "100 mm"}
    assert trial.outcome(typed).ratio == pytest.approx(0.7958, rel=1e-3)  # 1000 / (4π × 10²)
    with pytest.raises(RfauditError, match="must be above zero"):
        trial.outcome({Role.DISTANCE: "0"})


def test_a_threshold_moves_with_the_distance_and_takes_the_greater_power():
    [trial] = (t for t in trials("door-controller-exemptions.pdf") if "sar" in t.row.method)
    far = trial.outcome({Role.POWER: "100 mW", Role.GAIN: "12.15 dBi", Role.DISTANCE: "20 cm"})
    assert far.ratio == pytest.approx(1000 / 3060, rel=2e-3)  # the ERP, and Pth at 20 cm
    assert trial.outcome({Role.DISTANCE: "50 cm"}).ratio is None  # the test ends at 40 cm


def test_it_starts_from_the_measured_power_where_the_exhibit_took_less():
    starts = [trial.start[Role.POWER] for trial in trials("scanner-tune-up-too-low.pdf")]
    assert "7.26 dBm" in starts


def test_a_measured_field_has_nothing_to_try():
    assert set(trials("charger-fields.pdf")) == {None}
