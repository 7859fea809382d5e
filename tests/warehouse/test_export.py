import csv

import duckdb
import pytest

import rfaudit
from rfaudit_warehouse.schema import DATA_TABLES
from rfaudit_warehouse.store import Warehouse
from tests.warehouse.builders import full_audit, store
from tests.warehouse.command_line import run

TEXTS = {
    "=SUM(A1)": "'=SUM(A1)",
    " @cmd": "' @cmd",
    "＋1": "'＋1",
    'a,"b"\n=c\x1b': r'a,"b" =c\x1b',
    "Prüflabor": "Prüflabor",
}


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    audits = [full_audit(text, text=text) for text in TEXTS]
    return store(tmp_path_factory.mktemp("export") / "w.duckdb", audits)


def test_parquet_holds_every_table_as_stored(db, tmp_path):
    paths = rfaudit.export(tmp_path / "it's new", db=db)
    assert sorted(paths) == sorted((tmp_path / "it's new").iterdir())
    with Warehouse(db) as warehouse, duckdb.connect() as plain:
        for table, path in zip(DATA_TABLES, paths, strict=True):
            exported = plain.execute("FROM read_parquet(?)", [str(path)]).fetchall()
            assert exported == warehouse.fetch(f"FROM {table.name}")


def test_csv_text_is_inert_and_numbers_stay_numbers(db, tmp_path):
    (tmp_path / "exhibits.csv").write_text("an earlier export")
    outcome = run("export", "--format", "csv", "--out", tmp_path, "--db", db)
    assert (outcome.code, len(outcome.out.splitlines())) == (0, len(DATA_TABLES))

    def rows(table):
        with (tmp_path / f"{table}.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    assert [row["applicant"] for row in rows("exhibits")] == list(TEXTS.values())
    assert rows("exhibits")[0]["module_fcc_ids"] == "ZZM-A, ZZM-B"
    assert [row["power_mw"] for row in rows("evaluations")[:2]] == ["25.12", ""]
    assert rows("figures")[0]["text"] == "'=SUM(A1)"


def test_a_folder_that_cannot_be_written_gets_one_line(db, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(rfaudit.WarehouseError, match=r"^Cannot write [^\n]*$"):
        rfaudit.export(tmp_path / "file", db=db)


def test_an_unknown_format_is_refused(db, tmp_path):
    with pytest.raises(rfaudit.RfauditError, match="parquet or csv"):
        rfaudit.export(tmp_path, db=db, format="xlsx")
