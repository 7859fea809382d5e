import csv
import dataclasses
import io
import re
import zipfile
from importlib.metadata import version
from pathlib import Path

import pytest
from typer.testing import CliRunner

from rfaudit.batch.settings import Limits
from rfaudit.cli import app
from rfaudit.errors import RfauditError
from rfaudit.output import summary
from rfaudit.output.csv_rows import FILE_COLUMNS
from rfaudit.review.apply import apply_decisions
from rfaudit_checks.assess import RULES_VERSION
from rfaudit_warehouse.decisions import Decision, DecisionKind
from rfaudit_warehouse.schema import FORMAT
from rfaudit_warehouse.store import Warehouse


def errors(record):
    return [finding for finding in record["findings"] if finding["severity"] != "note"]


def test_json_has_the_contracts_keys_whether_stored_earlier_or_not(bench):
    bench.add("a.pdf", "wrong")
    [record] = bench.records("audit", "in")
    assert bench.records("audit", "in") == [record]
    assert (record["fcc_id"], record["status"]) == ("2ZZAB-X1", "flagged")
    density = pytest.approx(0.019894, rel=1e-3)
    row = {
        "method": "fcc_mpe",
        "page": 2,
        "label": "802.11b",
        "band_mhz": None,
        "frequency_mhz": 2462,
        "power_mw": 100,
        "gain_dbi": 0,
        "distance_cm": 20,
        "stated": 0.1989,
        "stated_unit": "mW/cm2",
        "stated_limit": 1,
        "recomputed": density,
        "limit": 1,
        "ratio": density,
    }
    assert {key: record["evaluations"][0][key] for key in row} == row
    finding = {"severity": "error", "page": 2, "stated": 0.1989, "expected": density}
    assert {key: errors(record)[0][key] for key in finding} == finding
    assert (errors(record)[0]["finding_id"],) in bench.fetch("SELECT finding_id FROM findings")


def test_assumed_inputs_and_ocr_are_marked(bench):
    bench.add("a.pdf", "scan")
    [row] = bench.records("audit", "in")[0]["evaluations"]
    assert (row["assumed"], row["is_ocr"]) == (["distance"], True)
    assert "read by OCR, distance assumed" in bench.invoke("audit", "in").stdout
    assert "20*" in bench.invoke("show", "in/a.pdf").stdout


def test_exit_codes(bench):
    expected = {
        "ok": [0, 0, 0, 0],
        "gap": [0, 0, 0, 1],
        "wrong": [0, 0, 1, 1],
        "over": [0, 1, 1, 1],
        "corrupt": [1, 1, 1, 1],
    }
    levels = [[], *(["--fail-on", level] for level in ("critical", "error", "incomplete"))]
    paths = {behaviour: str(bench.add(f"{behaviour}.pdf", behaviour)) for behaviour in expected}
    bench.audit()
    assert {
        behaviour: [bench.invoke("audit", path, *level).exit_code for level in levels]
        for behaviour, path in paths.items()
    } == expected


def test_the_summary_keeps_the_worst_and_puts_them_first(bench, monkeypatch):
    monkeypatch.setattr(summary, "MAX_FILES", 4)
    for index, behaviour in enumerate(["ok", "corrupt", "gap", "wrong", "over"]):
        bench.add(f"{index}-{behaviour}.pdf", behaviour)
    printed = bench.invoke("audit", "in").stdout
    places = [printed.index(f"-{name}.pdf") for name in ("over", "wrong", "gap", "corrupt")]
    assert places == sorted(places)
    assert "-ok.pdf" not in printed
    assert "1 more" in printed
    assert 'page 3: A result belongs to no row: "S = 0.42 mW/cm2"' in printed
    assert "\n5 files: 2 flagged, 1 incomplete, 1 unreadable, 1 consistent\n" in printed


def test_files_passed_over_are_counted_by_kind_on_stderr(bench):
    for name in ("a.pdf", "README.md", "b.docx", "c.DOCX"):
        bench.add(name)
    run = bench.invoke("audit", "in")
    counted, *advice = run.stderr.splitlines()
    assert counted == "Passed over 3 files: 2 .docx, 1 README."
    assert [line.partition(" is ")[0][3:] for line in advice] == ["b.docx", "c.DOCX"]
    assert all("save it as PDF" in line for line in advice)
    assert run.stdout.endswith("1 file: 1 consistent\n")


def test_ignored_findings_leave_the_status_but_not_the_warehouse(bench):
    bench.add("a.pdf", "wrong")
    [finding] = errors(bench.records("audit", "in")[0])
    ignoring = ("audit", "in", "--force", "--ignore", finding["code"], "--fail-on", "error")
    [record] = bench.records(*ignoring)
    assert (record["status"], errors(record)) == ("consistent", [])
    assert bench.invoke(*ignoring).exit_code == 0
    assert bench.fetch("SELECT status FROM exhibits") == [("flagged",)]
    assert bench.records("audit", "in", "--select", finding["code"])[0]["findings"] == [finding]
    with pytest.raises(RfauditError, match="ZZ99"):
        bench.invoke("audit", "in", "--select", f"{finding['code']},ZZ99")


def test_a_dismissal_survives_rereading_and_shows_in_every_output(bench):
    bench.add("a.pdf", "wrong")
    [record] = bench.records("audit", "in")
    target = errors(record)[0]["finding_id"]
    with Warehouse(bench.db, write=True) as warehouse:
        warehouse.add_decision(
            Decision(record["sha256"], DecisionKind.DISMISS, target, "qa", "amended by letter"),
            lambda stored: apply_decisions(stored.audit, stored.decisions).audit.assessment,
            RULES_VERSION,
        )
    assert bench.invoke("audit", "in", "--force", "--fail-on", "error").exit_code == 0
    assert bench.fetch("SELECT status FROM exhibits") == [("consistent",)]
    for command in ("audit", "show"):
        for form in ("table", "jsonl", "csv"):
            assert "amended by letter" in bench.invoke(command, "in", "--format", form).stdout


def test_text_from_a_file_stays_text(bench):
    bench.add("[red]a.pdf", "active")
    for command in ("audit", "show"):
        printed = bench.invoke(command, "in").stdout
        assert "[red]a.pdf" in printed
        assert r"[bold]\x1b[2J\u202e" in printed
        assert not {"\x1b", "\u202e"} & set(printed)
        rows = list(csv.reader(io.StringIO(bench.invoke(command, "in", "--format", "csv").stdout)))
        assert r"'=1+1 [bold]\x1b[2J\u202e" in rows[1]


def test_show_reads_a_new_file_without_storing_it(bench):
    bench.add("a.pdf", "wrong")
    printed = bench.invoke("show", "in/a.pdf").stdout
    [row] = [line.split() for line in printed.splitlines() if line.strip().startswith("802.11b")]
    assert row[row.index("0.1989") + 1] == "0.01989"
    assert not bench.db.exists()


def test_show_finds_stored_exhibits_by_path_or_fcc_id(bench):
    with zipfile.ZipFile(bench.folder / "x.zip", "w") as archive:
        archive.writestr("a.pdf", "wrong")
        archive.writestr("b.pdf", "nameless")
    record, _ = bench.records("audit", "in")
    bench.take_names_read()
    assert bench.records("show", record["path"]) == [record]
    (bench.folder / "x.zip").unlink()
    for name in ("2zzab-x1", record["path"]):
        assert [each["sha256"] for each in bench.records("show", name)] == [record["sha256"]]
    assert bench.take_names_read() == []
    with pytest.raises(RfauditError, match="2ZZAB-X9 is neither a file nor an FCC ID"):
        bench.invoke("show", "2ZZAB-X9")


def test_a_run_that_cannot_start_gets_one_line(bench):
    def refusal(*arguments):
        run = bench.start("audit", *arguments)
        printed, complaint = run.communicate()
        assert (run.returncode, printed, len(complaint.splitlines())) == (2, "", 1)
        return complaint

    assert "No such file" in refusal("gone\n.pdf")
    assert "No PDF" in refusal("in")
    assert not bench.db.exists()
    bench.add("a.pdf")
    assert "words.toml" in refusal("in", "--vocabulary", "words.toml")
    with Warehouse(bench.db, create=True) as warehouse:
        assert "in use" in refusal("in")
        warehouse.fetch(f"UPDATE {FORMAT.name} SET schema_version = 999")
    assert "newer" in refusal("in")


def test_the_manual_names_every_key_and_gives_each_limits_default(bench):
    def keys(value):
        if isinstance(value, dict):
            return {*value, *keys(list(value.values()))}
        return {key for item in value for key in keys(item)} if isinstance(value, list) else set()

    docs = Path(__file__).resolve().parents[2] / "docs"
    bench.add("a.pdf", "wrong")
    bench.add("b.pdf", "gap")
    documented = set(re.findall(r"`(\w+)`", (docs / "output.md").read_text(encoding="utf-8")))
    assert {*keys(bench.records("audit", "in")), *FILE_COLUMNS} <= documented
    manual = (docs / "bulk-audits.md").read_text(encoding="utf-8")
    for name, default in dataclasses.asdict(Limits()).items():
        assert f"| `--{name.replace('_', '-')}` | {default:,} |" in manual


def test_the_version_is_printed():
    assert CliRunner().invoke(app, ["--version"]).stdout == f"rfaudit {version('rfaudit')}\n"
