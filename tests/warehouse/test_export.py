import csv

import duckdb
import pytest

import rfaudit
from rfaudit_warehouse.export_folder import FORMAT_1_COLUMN_COUNTS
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
    assert sorted(paths) == sorted((tmp_path / "it's new").glob("[!.]*"))
    with Warehouse(db) as warehouse, duckdb.connect() as plain:
        for table, path in zip(DATA_TABLES, paths, strict=True):
            exported = plain.execute("FROM read_parquet(?)", [str(path)]).fetchall()
            assert exported == warehouse.fetch(f"FROM {table.name}")


def test_csv_text_is_inert_and_numbers_stay_numbers(db, tmp_path):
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


def export(db, folder, form="csv"):
    return run("export", "--format", form, "--out", folder, "--db", db)


def write_format_1_export(db, folder, form):
    """Fewer tables and columns than today, and no marker."""
    folder.mkdir(exist_ok=True)
    with Warehouse(db) as warehouse:
        for table in DATA_TABLES:
            if count := FORMAT_1_COLUMN_COUNTS.get(table.name):
                columns = ", ".join(f'"{name}"' for name in table.column_names[:count])
                target = folder / f"{table.name}.{form}"
                warehouse.fetch(f"COPY (SELECT {columns} FROM {table.name} LIMIT 1) TO '{target}'")


@pytest.mark.parametrize("form", ["csv", "parquet"])
@pytest.mark.parametrize("content", [b"my,notes\n1,2\n", b"", b"\xff\xfe"])
def test_a_users_own_file_is_refused_before_anything_is_written(db, tmp_path, form, content):
    own = tmp_path / f"findings.{form}"
    own.write_bytes(content)
    outcome = export(db, tmp_path, form)
    assert outcome.code == 2 and f"holds {own.name}, which is not from" in outcome.err
    assert (list(tmp_path.iterdir()), own.read_bytes()) == ([own], content)


@pytest.mark.parametrize("form", ["csv", "parquet"])
def test_an_earlier_export_is_replaced_without_a_word(db, tmp_path, form):
    folder = tmp_path / "tables [1]"
    write_format_1_export(db, folder, form)
    fresh = {path.name: path.read_bytes() for path in rfaudit.export(tmp_path, db=db, format=form)}
    for _ in range(2):
        outcome = export(db, folder, form)
        assert (outcome.code, outcome.err) == (0, "")
        assert {path.name: path.read_bytes() for path in folder.glob("[!.]*")} == fresh


def test_an_edited_file_is_kept_under_another_name(db, tmp_path):
    export(db, tmp_path)
    exported = (tmp_path / "findings.csv").read_bytes()
    for number in (1, 2):
        (tmp_path / "findings.csv").write_text(f"edit {number}")
        export(db, tmp_path, "parquet")
        assert f"kept as findings-edited-{number}.csv" in export(db, tmp_path).err
    assert (tmp_path / "findings-edited-1.csv").read_text() == "edit 1"
    assert (tmp_path / "findings.csv").read_bytes() == exported


@pytest.mark.parametrize("line_end", [b"\r\n", b",my note\n"])
def test_an_edited_file_of_a_format_1_export_is_kept(db, tmp_path, line_end):
    write_format_1_export(db, tmp_path, "csv")
    edited = (tmp_path / "findings.csv").read_bytes().replace(b"\n", line_end)
    (tmp_path / "findings.csv").write_bytes(edited)
    with pytest.warns(UserWarning, match="kept as findings-edited-1.csv"):
        rfaudit.export(tmp_path, db=db, format="csv")
    assert [path.read_bytes() for path in tmp_path.glob("*-edited-*")] == [edited]


def test_a_saved_query_is_not_taken_for_an_export(db, tmp_path):
    saved = run("query", "FROM findings LIMIT 1", "--format", "csv", "--db", db).out
    (tmp_path / "findings.csv").write_text(saved, "utf-8")
    assert export(db, tmp_path).code == 0
    assert (tmp_path / "findings-edited-1.csv").read_text("utf-8") == saved
