"""Each check on declared figures given as records, so that no reading of them enters."""

import datetime
import functools
from dataclasses import replace

import pytest
from pytest import approx

from rfaudit.pipeline import unreadable
from rfaudit_checks.across import compare
from rfaudit_warehouse import records as r
from rfaudit_warehouse.declared import (
    Basis,
    Declarations,
    Declared,
    Detector,
    DocumentKind,
    Quantity,
    Radio,
    Remark,
    Topic,
)
from rfaudit_warehouse.records import Role, Status
from tests.checks.auditing import MPE, consistent, exclusion_list, lines, table
from tests.filing.building import filing_from, told
from tests.warehouse.builders import figure, sha

ID = "2ZZAB-X1"
WIFI, WIFI_5 = Radio("wifi", "", (2412, 2462)), Radio("wifi", "", (5745, 5825))
BLE, LORA = Radio("bluetooth", "", (2402, 2480)), Radio("lora", "", (903, 927))
CELL = Radio("cellular", "", (824, 849))
PEAK, AVERAGE = Detector.PEAK, Detector.AVERAGE
GRANT, MANUAL = DocumentKind.GRANT, DocumentKind.MANUAL
WIFI_ROW = "Wi-Fi | 2437 | 18.0 | 2.0 | 20 | 0.0199 | 1.0"
STRONG_ROW = "Wi-Fi | 2437 | 30.0 | 5.5 | 20 | 0.7059 | 1.0"
LORA_ROW = "LoRa | 915 | 30.0 | 1.0 | 20 | 0.2505 | 0.61"


@functools.cache
def mpe(*rows, power="Tune-up power (dBm)", after="", date="2024-03-01"):
    header = (
        f"Mode | Frequency (MHz) | {power} | Gain (dBi) | Distance (cm) | "
        "Power density (mW/cm²) | Limit (mW/cm²)"
    )
    body = table(header, *(rows or [WIFI_ROW]))
    return consistent(lines(MPE, f"FCC ID: {ID}", f"Date of issue: {date}", body, after))


def exclusion():
    return consistent(exclusion_list(f"FCC ID: {ID}", "Tune-up power: 4.0 dBm", value="0.79"))


def power(value, unit="dBm", radio=WIFI, basis=Basis.CONDUCTED, detector=AVERAGE, **more):
    role = Role.FIELD_STRENGTH if basis is Basis.FIELD else Role.POWER
    return Declared(Quantity.POWER, figure(role, value, unit), radio, basis, detector, **more)


def gain(dbi, radio=WIFI, **reading):
    return Declared(Quantity.GAIN, figure(Role.GAIN, dbi, "dBi", **reading), radio)


def distance(value, unit="cm"):
    return Declared(Quantity.DISTANCE, figure(Role.DISTANCE, value, unit))


def sar(w_kg):
    return Declared(Quantity.SAR, figure(Role.RESULT, w_kg, "W/kg"))


def says(topic, radio=None):
    return Remark(topic, 1, None, "", radio or Radio())


def document(*claims, kind=DocumentKind.TEST_REPORT, fcc_id=ID):
    figures = tuple(each for each in claims if isinstance(each, Declared))
    remarks = tuple(each for each in claims if isinstance(each, Remark))
    declarations = Declarations(kind, figures, remarks)
    exhibit = r.Exhibit(r.Identity(fcc_id), 9, other_kind="other", declarations=declarations)
    return r.Audit(sha((claims, kind, fcc_id)), exhibit, r.Assessment(Status.NOT_APPLICABLE))


def filing(*audits):
    return filing_from({f"{number}.pdf": audit for number, audit in enumerate(audits)})


def verdicts(*audits, code=None):
    found = filing(*audits)
    assert "failed" not in told(found)
    return [
        f"{each.mismatch.code} {'question' if each.is_question else each.severity}"
        for each in found.findings
        if code in (None, each.mismatch.code)
    ]


@pytest.mark.parametrize(
    ("claims", "expected"),
    [
        ([power(18.04)], []),
        ([power(0.063, "W")], []),
        ([power(19.0)], ["FL01 error"]),
        ([power(19.0, detector=Detector.FRAME_AVERAGE)], ["FL01 error"]),
        ([power(24.0, detector=PEAK)], ["FL01 question"]),
        ([power(24.0, detector=None)], ["FL01 question"]),
        ([power(32.0, detector=None)], ["FL01 error"]),
        ([power(24.0, detector=PEAK), power(17.5)], []),
        ([power(24.0, detector=PEAK), power(19.0)], ["FL01 error"]),
        ([power(19.0, is_rated=True)], ["FL01 question"]),
        ([power(19.0, basis=None)], ["FL01 question"]),
        ([power(17.5, tolerance_db=2)], ["FL01 error"]),
        ([power(20.0, basis=Basis.EIRP)], []),
        ([power(22.0, basis=Basis.EIRP)], ["FL01 error"]),
        ([power(17.85, basis=Basis.ERP)], []),
        ([power(20.0, basis=Basis.ERP)], ["FL01 error"]),
        ([power(115.2, "dBuV/m", basis=Basis.FIELD)], []),
        ([power(119.0, "dBuV/m", basis=Basis.FIELD)], ["FL01 question"]),
        ([gain(2.04)], []),
        ([gain(2.5)], ["FL02 error"]),
        ([gain(2.5, is_ocr=True)], ["FL02 question"]),
        ([gain(2.5, is_doubtful=True)], ["FL02 question"]),
        ([gain(2.5, Radio())], ["FL02 question"]),
        ([gain(2.5, Radio()), power(17.0)], ["FL02 error"]),
        ([gain(5.0, WIFI_5)], []),
    ],
)
def test_a_report_against_18_dbm_and_2_dbi(claims, expected):
    assert verdicts(mpe(), document(*claims)) == expected


def test_a_radiated_power_that_would_agree_as_a_conducted_one_is_a_question():
    exhibit = mpe("LTE | 824 | 24.0 | -1.0 | 20 | 0.0397 | 0.549")
    assert verdicts(exhibit, document(power(23.2, radio=CELL, basis=Basis.ERP))) == [
        "FL01 question"
    ]


@pytest.mark.parametrize(("dbm", "expected"), [(7.0, "FL01 question"), (9.0, "FL01 error")])
def test_a_bluetooth_peak_lies_only_a_little_above_its_average(dbm, expected):
    grant = document(power(dbm, radio=BLE, detector=None), kind=GRANT)
    assert verdicts(mpe("BLE | 2480 | 4.0 | 2.0 | 20 | 0.0008 | 1.0"), grant) == [expected]


def with_identity(audit, **changes):
    identity = replace(audit.exhibit.identity, **changes)
    return replace(audit, exhibit=replace(audit.exhibit, identity=identity))


def test_a_report_from_another_year_may_be_for_another_antenna():
    report = with_identity(document(gain(4.0)), report_date=datetime.date(2022, 1, 1))
    assert verdicts(mpe(), report) == ["FL02 question"]


@pytest.mark.parametrize(
    ("claims", "fcc_id", "expected"),
    [
        ([gain(2.0)], "2ZZABXI", []),
        ([gain(2.0)], "2ZZBA-X1", ["FL06 error"]),
        ([gain(2.0, is_ocr=True)], "2ZZBA-X1", ["FL06 question"]),
        ([gain(2.0)], "2ZZAB-X", ["FL06 question"]),
        ([gain(9.0)], "2ZZCD-Y2", ["FL06 question"]),
    ],
)
def test_another_fcc_id(claims, fcc_id, expected):
    assert verdicts(mpe(), document(kind=GRANT), document(*claims, fcc_id=fcc_id)) == expected


def test_gsm_is_converted_only_where_the_exhibit_says_that_it_is_averaged():
    row, burst = (
        "GSM 850 | 824 | 24.0 | 0.0 | 20 | 0.0500 | 0.549",
        document(power(32.8, radio=CELL)),
    )
    assert verdicts(mpe(row, power="Time-averaged power (dBm)"), burst) == []
    assert verdicts(mpe(row), burst) == ["FL01 question"]


def test_a_power_is_held_against_the_row_of_its_own_radio():
    exhibit = mpe(WIFI_ROW, "BLE | 2480 | 4.0 | 2.0 | 20 | 0.0008 | 1.0")
    assert verdicts(exhibit, document(power(17.0), power(3.5, radio=BLE)), code="FL01") == []
    found = filing(exhibit, document(power(8.0, radio=BLE))).findings[0].mismatch
    assert (found.question, found.stated.value, found.other.value) == (None, 4.0, 8.0)


@pytest.mark.parametrize(
    ("claim", "kind", "expected", "ratio"),
    [
        (power(31.0), GRANT, "FL01 error", 0.7059 * 10**0.1),
        (power(32.0), GRANT, "FL01 critical", 0.7059 * 10**0.2),
        (gain(7.5), GRANT, "FL02 critical", 0.7059 * 10**0.2),
        (distance(18), MANUAL, "FL03 error", 0.7059 * (20 / 18) ** 2),
        (distance(100, "mm"), MANUAL, "FL03 critical", 0.7059 * 4),
    ],
)
def test_the_exhibit_is_recomputed_with_the_other_figure(claim, kind, expected, ratio):
    audits = (mpe(STRONG_ROW), document(claim, kind=kind))
    assert verdicts(*audits) == [expected]
    assert filing(*audits).findings[0].mismatch.ratio == approx(ratio, rel=1e-3)


def test_a_row_that_still_passes_is_critical_if_its_sum_no_longer_does():
    row = "Wi-Fi | 2437 | 30.0 | 4.0 | 20 | 0.4997 | 1.0"
    exhibit = mpe(row, LORA_ROW, after="Simultaneous transmission: 0.4997 + 0.4106 = 0.9103 < 1")
    [found] = filing(exhibit, document(gain(5.0))).findings
    assert (found.severity, found.mismatch.ratio) == ("critical", approx(1.0397, rel=1e-3))


def test_an_exclusion_is_recomputed_and_takes_no_gain_and_no_distance_below_5_mm():
    [found] = filing(exclusion(), document(power(11.0, radio=BLE))).findings
    assert (found.severity, found.mismatch.ratio) == ("critical", approx(3.965 / 3, rel=1e-3))
    assert verdicts(exclusion(), document(gain(3.0, BLE)), document(distance(0), kind=MANUAL)) == []
    assert verdicts(exclusion(), document(gain(12.0, BLE))) == ["FL02 question"]


@pytest.mark.parametrize(
    ("claims", "expected"),
    [
        ([distance(7.8, "in")], []),
        ([distance(30)], []),
        ([distance(10), distance(20)], ["FL03 question"]),
    ],
)
def test_a_manual_against_20_cm(claims, expected):
    assert verdicts(mpe(), document(*claims, kind=MANUAL)) == expected


def test_one_figure_that_two_documents_contradict_is_one_finding():
    [found] = filing(mpe(), document(gain(4.0)), document(gain(3.0), kind=GRANT)).findings
    assert [side.value for side in (found.mismatch.other, *found.mismatch.also)] == [4.0, 3.0]


@pytest.mark.parametrize(
    ("claim", "date", "expected"),
    [
        (power(14.0, radio=LORA), "2024-03-01", "error"),
        (power(36.0, radio=LORA), "2024-03-01", "critical"),
        (power(14.0, radio=LORA), "2020-03-01", "question"),
        (power(-3.0, radio=LORA), "2024-03-01", "question"),
        (says(Topic.RADIO, LORA), "2024-03-01", "question"),
        (power(8.0, radio=BLE), "2024-03-01", "question"),
        (power(15.0, radio=WIFI_5), "2024-03-01", "question"),
        (power(24.0, radio=WIFI_5), "2024-03-01", "error"),
    ],
)
def test_a_radio_without_a_row(claim, date, expected):
    assert verdicts(mpe(date=date), document(claim), code="FL04") == [f"FL04 {expected}"]


@pytest.mark.parametrize(
    ("after", "topics", "expected"),
    [
        ("", [], ["FL05 question"]),
        ("", [Topic.NOT_SIMULTANEOUS], []),
        ("", [Topic.SIMULTANEOUS], ["FL05 critical"]),
        ("Wi-Fi and LoRa cannot transmit simultaneously.", [], []),
        ("Wi-Fi and LoRa cannot transmit simultaneously.", [Topic.SIMULTANEOUS], ["FL05 critical"]),
    ],
)
def test_two_radios_without_a_sum(after, topics, expected):
    report = document(says(Topic.RADIO, LORA), *map(says, topics))
    assert verdicts(mpe(STRONG_ROW, LORA_ROW, after=after), report) == expected


def test_an_exhibit_that_was_not_read_whole_is_only_asked_about():
    exhibit = mpe()
    unread = replace(exhibit.assessment, status=Status.INCOMPLETE, gaps=(r.Gap(2, "a table"),))
    report = document(power(22.0), gain(5.0), power(20.0, radio=LORA))
    assert all("question" in each for each in verdicts(replace(exhibit, assessment=unread), report))


def test_an_unreadable_document_costs_only_its_own_comparisons():
    broken = unreadable(sha("broken"), "it is damaged")
    assert verdicts(mpe(), document(gain(4.0)), broken) == ["FL02 error"]
    found = filing(mpe(), document(gain(2.0)), broken)
    assert (found.status, found.reason) == (Status.INCOMPLETE, "a document could not be read")
    assert "2.pdf could not be read: it is damaged" in found.not_compared
    assert "gain" in found.compared.values()


def test_a_filing_is_not_consistent_for_what_was_not_compared():
    found = filing(mpe(), document(says(Topic.RADIO, WIFI)), document(kind=MANUAL))
    assert found.status is Status.NOT_APPLICABLE
    subjects = [why.split()[0].rstrip(":") for why in found.not_compared]
    assert subjects == ["Granted", "Power", "Gain", "Distance"]


def test_a_check_that_fails_leaves_the_filing_incomplete_and_the_others_at_work(monkeypatch):
    first, *rest = compare.FILING_CHECKS
    monkeypatch.setattr(compare, "FILING_CHECKS", (replace(first, find=lambda _: 1 / 0), *rest))
    found = filing(mpe(), document(gain(2.0)))
    assert (found.reason, set(found.compared.values())) == ("a check failed", {"gain", "id"})


def with_method(audit, method):
    rows = tuple(replace(row, method=method) for row in audit.exhibit.evaluations)
    return replace(audit, sha256=sha(method), exhibit=replace(audit.exhibit, evaluations=rows))


@pytest.mark.parametrize("method", [r.Method.EU_DENSITY, r.Method.ISED_MPE])
def test_another_regulators_row_is_no_fcc_evaluation(method):
    report = document(power(22.0))
    assert verdicts(with_method(mpe(), method), report) == ["FL07 note"]
    later = with_method(mpe(STRONG_ROW, date="2025-01-01"), method)
    assert verdicts(mpe(), later, report) == ["FL01 error"]


@pytest.mark.parametrize("channels_mhz", [(400, 450, 480), (1240, 1270, 1300)])
def test_the_channels_of_a_wide_band_are_one_radio(channels_mhz):
    rows = (f"FM | {mhz} | 18.0 | 2.0 | 20 | 0.0199 | {mhz / 1500:.3f}" for mhz in channels_mhz)
    bands = [*((mhz, mhz) for mhz in channels_mhz), (channels_mhz[0], channels_mhz[-1])]
    found = filing(mpe(*rows), document(*(power(17.0, radio=Radio(band_mhz=b)) for b in bands)))
    assert (found.findings, len({line.radio for line in found.radios})) == ((), 1)


def test_a_flagged_canadian_exhibit_flags_its_filing():
    canadian = with_method(mpe(), r.Method.ISED_MPE)
    canadian = replace(canadian, assessment=replace(canadian.assessment, status=Status.FLAGGED))
    found = filing(mpe(), canadian, document(gain(2.0)))
    assert (found.status, len(found.exposures)) == (Status.FLAGGED, 2)


def test_a_modules_report_stays_the_modules():
    host = with_identity(mpe(), module_fcc_ids=("ZZM-1",))
    module = document(power(21.0), gain(6.0), power(9.0, radio=BLE), fcc_id="ZZM-1")
    assert verdicts(host, module) == ["FL01 question"]


def sar_report(*results, gap_mm=10, rules=()):
    rows = tuple(
        r.Evaluation(
            r.Method.SAR_MEASURED,
            *(3, "Body"),
            (
                figure(Role.FREQUENCY, 2437, "MHz"),
                figure(Role.DISTANCE, gap_mm, "mm"),
                figure(Role.MEASURED_SAR, value, "W/kg"),
                figure(Role.RESULT, value, "W/kg", top=200),
            ),
            "wifi",
        )
        for value in results
    )
    identity = r.Identity(ID, report_date=datetime.date(2024, 1, 1), rules_cited=rules)
    exhibit = r.Exhibit(identity, 40, rows, declarations=Declarations(DocumentKind.SAR_REPORT))
    return r.Audit(sha(results), exhibit, r.Assessment(Status.CONSISTENT))


@pytest.mark.parametrize(
    ("listed", "expected"),
    [
        ([1.23, 0.46], []),
        ([0.46], ["FL08 error"]),
        ([1.23, 0.64], ["FL08 question"]),
        ([1.32], ["FL08 error"]),
    ],
)
def test_a_grant_against_a_sar_report(listed, expected):
    assert verdicts(sar_report(1.234, 0.456), document(*map(sar, listed), kind=GRANT)) == expected


def test_a_manual_against_a_sar_report():
    assert verdicts(sar_report(1.2), document(distance(1), sar(1.2), kind=MANUAL)) == []
    assert verdicts(sar_report(1.2), document(distance(5, "mm"), kind=MANUAL)) == ["FL03 error"]
    assert verdicts(sar_report(1.2), document(sar(0.9), kind=MANUAL)) == ["FL08 question"]


def test_a_european_sar_report_is_no_fcc_evaluation():
    report = sar_report(1.2, rules=(r.Citation.EN_50566,))
    assert verdicts(report, document(power(10.0), sar(0.5), kind=GRANT)) == ["FL07 note"]


def test_a_document_that_also_gives_the_exhibits_gain_needs_a_second_witness():
    report = document(gain(2.0), gain(5.8))
    assert verdicts(mpe(), report) == ["FL02 question"]
    assert verdicts(mpe(), report, document(gain(5.8), kind=DocumentKind.ANTENNA)) == ["FL02 error"]


@pytest.mark.parametrize(("granted_dbm", "expected"), [(17.8, "question"), (21.0, "error")])
def test_a_reports_power_is_a_question_if_the_grant_sides_with_the_exhibit(granted_dbm, expected):
    grant = document(power(granted_dbm), kind=GRANT)
    assert verdicts(mpe(), document(power(21.0)), grant) == [f"FL01 {expected}"]


@pytest.mark.parametrize(
    ("others", "expected"),
    [
        ([document(power(17.0), power(17.0, radio=WIFI_5))], []),
        ([document(power(17.0))], ["Power of Wi-Fi at 5785 MHz"]),
        (
            [document(power(17.0)), document(power(17.0, radio=WIFI_5), kind=GRANT)],
            ["Measured power of Wi-Fi at 5785 MHz"],
        ),
        (
            [document(power(17.0), power(17.0, radio=Radio("wifi", "", (5180, 5240))))],
            ["Measured power of Wi-Fi at 5785 MHz"],
        ),
        (
            [document(power(17.0, radio=Radio("wifi")))],
            ["Measured power of Wi-Fi at 2437 MHz", "Measured power of Wi-Fi at 5785 MHz"],
        ),
    ],
)
def test_a_band_without_a_measured_power_is_said_to_be_not_compared(others, expected):
    found = filing(mpe(WIFI_ROW, WIFI_ROW.replace("2437", "5785")), *others)
    assert [why.split(":")[0] for why in found.not_compared if "ower of" in why] == expected


@pytest.mark.parametrize(
    ("granted", "topic", "expected"),
    [
        ([WIFI], Topic.NO_COLOCATION, ["FL05 question"]),
        ([WIFI, LORA], Topic.NO_COLOCATION, []),
        ([WIFI], Topic.FCC_ID, []),
    ],
)
def test_a_modules_ban_on_colocation(granted, topic, expected):
    host = mpe(WIFI_ROW, LORA_ROW, after="Simultaneous transmission: 0.0199 + 0.4106 = 0.4305 < 1")
    lines = (says(Topic.RADIO, radio) for radio in granted)
    grant = document(*lines, says(topic), kind=GRANT, fcc_id="ZZM-1")
    assert verdicts(with_identity(host, module_fcc_ids=("ZZM-1",)), grant) == expected
