from dataclasses import replace

import pytest

from rfaudit.report import tables, words
from rfaudit_warehouse.records import Figure, Role, Sum, SumTerm


def figure(text, value, unit="", high=None):
    return Figure(Role.RESULT, value, unit, text, 0.1, 1, None, high=high)


@pytest.mark.parametrize(
    ("read", "shown"),
    [
        (figure("0.430 mW/cm^2", 0.43, "mW/cm2"), "0.430 mW/cm²"),
        (figure("20,30 (dBm)", 20.3, "dBm"), "20.30 dBm"),
        (figure("−4.00", -4, "dBm"), "-4.00 dBm"),
        (figure("23.5 dB", 23.5, "dBm"), "23.5 dBm"),
        (figure("2 402 MHz ~ 2 480 MHz", 2402, "MHz", 2480), "2402–2480 MHz"),
        (figure("7.82 x 10-7", 7.82e-7), "7.82e-07"),
        (figure("100 %", 100, "%"), "100%"),
        (figure("", 20, "cm"), "20 cm"),
        (replace(figure("± 1.0 dBm", 1, "dB"), role=Role.TOLERANCE), "±1.0 dB"),
    ],
)
def test_a_figure_has_its_own_digits_and_one_unit(read, shown):
    assert words.as_printed(read) == shown


def test_runs_of_numbers_are_shortened():
    assert words.number_ranges([1, 2, 3, 4, 7, 8, 10]) == "1–4, 7, 8, 10"


def test_a_rule_is_cited_once():
    cited = ("47 CFR 1.1310", "RSS-102", "RSS-102 Issue 6")
    assert words.rules(cited) == "47 CFR 1.1310, RSS-102 Issue 6"


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("LTE + Wi-Fi", "LTE + Wi-Fi"),
        ("ISED: 0.30 + 0.20 = 0.50", "ISED"),
        ("0.30 + 0.20 = 0.50 < 1", ""),
    ],
)
def test_a_sum_is_named_without_its_equation(label, name):
    terms = (SumTerm(figure("0.30", 0.3)), SumTerm(figure("0.20", 0.2)))
    assert tables.sum_name(Sum(1, label, terms, figure("0.50", 0.5))) == name
