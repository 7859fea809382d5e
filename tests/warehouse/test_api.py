import subprocess
import sys
from pathlib import Path

import pytest

import rfaudit

SAMPLE = Path(__file__).parents[2] / "samples" / "thermostat-contradiction.txt"
FIRST = """RF Exposure Evaluation: power density, 47 CFR 1.1310
FCC ID: 2ZZAB-X1

Mode\tFrequency (MHz)\tPower (dBm)\tGain (dBi)\tDistance (cm)\tResult (mW/cm2)\tLimit (mW/cm2)
802.11b\t2412\t14.00\t3.00\t20\t0.0997\t1.0
802.11g\t2412\t12.00\t3.00\t20\t0.00629\t1.0
"""


def test_importing_the_package_loads_nothing_else():
    script = (
        "import sys, rfaudit\n"
        "print([m for m in sys.modules if m.startswith(('rfaudit', 'duckdb', 'pandas', 'typer'))])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "['rfaudit']\n"


def test_every_public_name_resolves_and_no_other():
    assert all(getattr(rfaudit, name).__doc__ for name in rfaudit.__all__)
    with pytest.raises(AttributeError):
        _ = rfaudit.misspelt


def test_the_engine_is_reachable():
    assert rfaudit.engine.fcc_exemptions.pth_mw(2450, 20).value == 3060
    calculation = rfaudit.calculate(power="20 dBm", frequency="2437 MHz", distance="20 cm")
    assert calculation.source.power_mw == pytest.approx(100)


def test_audit_then_query_then_recheck(tmp_path):
    db = str(tmp_path / "w.duckdb")
    [result] = rfaudit.audit(SAMPLE, db=db)
    frame = rfaudit.query("SELECT fcc_id, status FROM exhibits", db=db)
    assert frame.to_dict("records") == [{"fcc_id": result.fcc_id, "status": result.status}]
    summary = rfaudit.recheck(db=db)
    assert (summary.exhibits, summary.changed) == (1, 0)


def test_diff_audits_files_that_are_not_stored_yet(tmp_path):
    (tmp_path / "a.txt").write_text(FIRST)
    (tmp_path / "b.txt").write_text(FIRST.replace("0.0997", "0.00997"))
    result = rfaudit.diff(tmp_path / "a.txt", tmp_path / "b.txt", db=tmp_path / "w.duckdb")
    changes = {change.kind: (change.before, change.after) for change in result.changes}
    assert changes["status"] == ("flagged", "consistent")
    assert changes["figure_changed"] == ("0.0997 mW/cm2", "0.00997 mW/cm2")
    assert "0.0997" in changes["finding_fixed"][0]
    assert "finding_new" not in changes
