import datetime
import itertools
from dataclasses import replace

import pytest

from rfaudit_checks.engine import fcc_exemptions, power
from rfaudit_checks.engine.answer import is_within
from rfaudit_warehouse import records as r
from rfaudit_warehouse.decisions import Decision, DecisionKind, finding_ids
from rfaudit_warehouse.records import Method, Severity, Status
from rfaudit_warehouse.store import Warehouse
from tests.warehouse.builders import VERSIONS, figure, sha

KDB = Method.KDB_SAR_EXCLUSION


def row(method=Method.FCC_MPE, figures=(), is_extremity=False, claims_pass=True, **computed):
    usual = {
        "frequency_mhz": 2412,
        "power_mw": 10,
        "distance_cm": 20,
        "recomputed": 1,
        "ratio": 0.1,
    }
    evaluation = r.Evaluation(method, 1, "mode", figures, "wifi", None, is_extremity, claims_pass)
    return evaluation, r.Recomputation(**(usual | computed))


def exhibit(fcc_id, *rows, status=Status.CONSISTENT, severity=None, gaps=0, year=2020, **identity):
    """With a `severity`, it is flagged for its first row."""
    findings = (r.Finding("X", "x", severity, 1, "", "", evaluation_index=0),) if severity else ()
    evaluations, recomputations = zip(*rows, strict=True) if rows else ((), ())
    who = r.Identity(fcc_id, report_date=datetime.date(year, 1, 1), **identity)
    status = Status.FLAGGED if severity in (Severity.ERROR, Severity.CRITICAL) else status
    assessment = r.Assessment(status, None, recomputations, findings, (r.Gap(1, "unread"),) * gaps)
    return r.Audit(sha(fcc_id), r.Exhibit(who, 1, evaluations), assessment)


@pytest.fixture
def warehouse(tmp_path):
    with Warehouse(tmp_path / "w.duckdb", create=True) as opened:
        yield opened


def fill(warehouse, *audits):
    warehouse.store(warehouse.start_run("audit", "1", VERSIONS), audits)


def test_error_rates_and_coverage_leave_out_the_unread_and_the_dismissed(warehouse):
    dismissed = exhibit("ZZA-4", row(), severity=Severity.CRITICAL, lab="ACME Inc.")
    fill(
        warehouse,
        exhibit("ZZA-1", row(), row(KDB), severity=Severity.CRITICAL, lab="Acme Labs"),
        exhibit("ZZA-2", row(), row(KDB, recomputed=None), severity="error", gaps=1, lab="Acme"),
        exhibit("ZZA-3", row(), severity=Severity.NOTE, lab="Acme"),
        dismissed,
        exhibit("ZZA-5", row(), status=Status.INCOMPLETE, gaps=2, lab="Acme"),
        exhibit("ZZA-6", status=Status.NOT_APPLICABLE, lab="Acme"),
        exhibit("2ZZBB-1", status=Status.UNREADABLE, year=2021),
    )
    decision = Decision(dismissed.sha256, DecisionKind.DISMISS, finding_ids(dismissed)[0], "r")
    warehouse.add_decision(
        decision, lambda _: replace(dismissed.assessment, status=Status.CONSISTENT), 1
    )
    mostly_read, unread = (4, 2, 1, 0.5, 1), (0, 0, 0, None, 1)
    for view, (first, second) in {
        "error_rate_by_lab": ("ACME", None),
        "error_rate_by_grantee": ("ZZA", "2ZZBB"),
        "error_rate_by_year": (2020, 2021),
    }.items():
        assert warehouse.fetch(f"FROM {view}") == [(first, *mostly_read), (second, *unread)]
    assert warehouse.fetch("FROM error_rate_by_method") == [
        ("fcc_mpe", *mostly_read),
        ("kdb_sar_exclusion", 1, 0, 0, 0.0, 1),
    ]
    assert warehouse.fetch("FROM reading_coverage_by_lab") == [
        (None, 1, 0, 0.0, 0, 0, 0),
        ("ACME", 5, 3, 0.6, 3, 7, 6),
    ]


def test_thinnest_margins(warehouse):
    fill(
        warehouse,
        exhibit("ZZA", row(ratio=0.01), row(ratio=0.1), row(Method.FCC_MAX_GAIN, ratio=1)),
        exhibit("ZZB", row(ratio=10), row(ratio=20, claims_pass=False)),
        exhibit("ZZC", row(ratio=None), row(ratio=0)),
    )
    assert warehouse.fetch("SELECT fcc_id, margin_db FROM thinnest_margins") == [
        ("ZZB", -10),
        ("ZZA", 10),
    ]


def test_power_by_band_and_methods_over_time_count_an_exhibit_once(warehouse):
    fill(
        warehouse,
        exhibit("ZZA", row(power_mw=1), row(power_mw=1), row(power_mw=100, gain_dbi=3)),
        exhibit("ZZB", row(KDB, power_mw=10, distance_cm=1), row(frequency_mhz=915, power_mw=0)),
        exhibit("ZZC", row(KDB, frequency_mhz=None), year=2021),
    )
    assert warehouse.fetch("FROM power_by_band") == [
        ("902-928 MHz", 1, None, None, None, None, 20, 20),
        ("2.4 GHz", 2, 15, 20, 3, 3, 1, 10.5),
    ]
    assert warehouse.fetch("FROM methods_over_time") == [
        (2020, "fcc_mpe", 2, 1.0),
        (2020, "kdb_sar_exclusion", 1, 0.5),
        (2021, "kdb_sar_exclusion", 1, 1.0),
    ]


def test_hosts_and_the_powers_that_they_give_a_module(warehouse):
    one, both = {"module_fcc_ids": ("ZZM",)}, {"module_fcc_ids": ("ZZM", "ZZN")}
    fill(
        warehouse,
        exhibit("ZZM", row(power_mw=100), row(power_mw=50, frequency_mhz=5200)),
        exhibit("ZZA", row(power_mw=1), row(power_mw=10), severity=Severity.ERROR, **one),
        exhibit("ZZB", row(power_mw=25, duty_fraction=0.5, frequency_mhz=5200), **one),
        exhibit("ZZC", row(power_mw=1000), row(power_mw=5, frequency_mhz=915), **both),
        exhibit("ZZD", row(power_mw=100), row(power_mw=500, frequency_mhz=915), **both),
    )
    assert warehouse.fetch("FROM hosts_by_module") == [
        ("ZZM", 4, 1, 4, ["ZZA", "ZZB", "ZZC", "ZZD"]),
        ("ZZN", 2, 0, 2, ["ZZC", "ZZD"]),
    ]
    # Nothing says which of two modules has the 915 MHz radio.
    assert warehouse.fetch("FROM module_power_differences") == [
        ("ZZM", "wifi", "2.4 GHz", 3, 20, 20, 10, "ZZA", 30, "ZZC")
    ]


def test_shared_tables_must_be_distinctive_and_unrelated(warehouse):
    def table(*results, power_mw=10):
        return [row(stated=stated, power_mw=power_mw) for stated in results]

    cites = {"module_fcc_ids": ("ZZM-1",)}
    fill(
        warehouse,
        *(exhibit("ZZA-1", *table(1, 2, 3)), exhibit("ZZB-1", *table(3, 2, 1))),
        exhibit("ZZC-1", *table(1, 2, 3.5)),
        *(exhibit(f"{code}-odd", *table(4, 5, power_mw=13.3)) for code in ("ZZA", "ZZB")),
        *(exhibit(f"{code}-round", *table(4, 5, 5)) for code in ("ZZA", "ZZB")),
        *(exhibit(f"ZZD-{model}", *table(6, 7, 8)) for model in "12"),
        exhibit("ZZM-1", *table(9, 10, 11)),
        *(exhibit(f"{code}-host", *table(9, 10, 11), **cites) for code in ("ZZA", "ZZB")),
    )
    assert warehouse.fetch("SELECT evaluations, fcc_ids FROM shared_result_tables") == [
        (3, ["ZZA-1", "ZZB-1"]),
        (2, ["ZZA-odd", "ZZB-odd"]),
    ]


def engine_ratio(frequency_mhz, distance_cm, power_mw, gain_dbi, is_extremity):
    """The share of the most lenient of tests A, B and C."""
    erp_mw = power_mw
    if gain_dbi is not None:
        erp_mw = power.erp_from_eirp_mw(power.eirp_mw(power_mw, gain_dbi))
    pth = fcc_exemptions.pth_mw(frequency_mhz, distance_cm, is_extremity=is_extremity)
    tests = (
        (power_mw, fcc_exemptions.one_mw_threshold_mw(frequency_mhz)),
        (max(power_mw, erp_mw), pth),
        (erp_mw / 1000, fcc_exemptions.erp_threshold_w(frequency_mhz, distance_cm)),
    )
    return min((used / limit.value for used, limit in tests if limit.value), default=None)


def test_the_exemptions_in_sql_are_the_engines(warehouse):
    cases = list(
        itertools.product(
            (0.05, 0.3, 1.34, 13.56, 30, 150, 300, 433.92, 1500, 2450, 6000, 6500),
            (0, 0.5, 1.9, 5, 20, 40, 41, 20_000),
            (1, 9),
            (None, -6, 5),
            (False, True),
        )
    )
    audits = [
        exhibit(
            str(case),
            row(KDB, (), extremity, frequency_mhz=mhz, distance_cm=cm, power_mw=mw, gain_dbi=dbi),
        )
        for case in cases
        for mhz, cm, mw, dbi, extremity in [case]
    ]
    fill(warehouse, *audits)
    expected = {str(case): engine_ratio(*case) for case in cases}
    in_sql = dict(warehouse.fetch("SELECT fcc_id, exemption_ratio FROM kdb_against_exemptions"))
    assert in_sql == pytest.approx(expected)
    listed = {fcc_id for (fcc_id,) in warehouse.fetch("SELECT fcc_id FROM kdb_pass_exemption_fail")}
    assert listed == {name for name, ratio in expected.items() if ratio and not is_within(ratio, 1)}
    assert 0 < len(listed) < len(cases)


def test_a_device_is_listed_once_and_only_if_all_its_kdb_rows_pass(warehouse):
    def source(power_mw, *figures, **more):
        return row(KDB, figures, **{"power_mw": power_mw, "distance_cm": 0.5} | more)

    fill(
        warehouse,
        exhibit("worst row", source(1), source(8), source(4)),
        exhibit("exempt", source(2.5), row(power_mw=9000)),
        exhibit("printed gain", source(2.5, figure(r.Role.GAIN, 4.0, "dBi"))),
        exhibit("radiated only", source(None, eirp_mw=5)),
        exhibit("fails KDB", source(8), source(30, ratio=3)),
        exhibit("not recomputed", source(8), source(None, ratio=None)),
    )
    assert warehouse.fetch("SELECT fcc_id, power_mw FROM kdb_pass_exemption_fail") == [
        ("worst row", 8),
        ("radiated only", 5),
        ("printed gain", 2.5),
    ]


def test_european_rows_do_not_enter_the_error_rates(warehouse):
    cited = (r.Citation.EN_50566,)
    fill(
        warehouse,
        exhibit("ZZA1", row(Method.EU_FIELD), severity=Severity.CRITICAL),
        exhibit("ZZA2", row(Method.SAR_MEASURED), severity=Severity.ERROR, rules_cited=cited),
        exhibit("ZZA3", row(Method.EU_FIELD), row(), severity=Severity.CRITICAL),
        exhibit("ZZA4", row(), row(Method.EU_FIELD), severity=Severity.ERROR),
    )
    counts = "checked, flagged, critical"
    assert warehouse.fetch(f"SELECT {counts} FROM error_rate_by_year") == [(2, 1, 0)]
    by_method = warehouse.fetch(f"SELECT method, {counts} FROM error_rate_by_method")
    assert by_method == [("fcc_mpe", 2, 1, 0)]
