"""One root cause is one finding, however many rows it touches."""

from tests.checks.auditing import MPE, audit, errors, only_error, table

HEADER = "Mode | Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | S (mW/cm²) | Limit"


def exhibit(first, second, third):
    return MPE + table(
        HEADER,
        f"802.11b | 2437 | 100 | 4 | 20 | {first} | 1.0",  # 0.0500 is right
        f"802.11a | 5200 | 63.1 | 5 | 20 | {second} | 1.0",  # 0.0397
        f"BLE | 2440 | 31.6 | 1.2 | 20 | {third} | 1.0",  # 0.00829
    )


def test_one_known_slip_in_every_row_is_one_finding():
    finding = only_error(exhibit("0.0199", "0.0126", "0.00629"))
    assert finding.likely_cause == "The antenna gain was left out."
    assert [figure.value for figure in finding.inherited] == [0.0126, 0.00629]
    assert finding.message.endswith("The same goes for 2 more figures.")


def test_two_different_slips_are_two_findings():
    found = errors(audit(exhibit("0.500", "0.0379", "0.00829")))
    assert [finding.figure.value for finding in found] == [0.5, 0.0379]
