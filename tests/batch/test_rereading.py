import hashlib
import os
import sys
import zipfile

import pytest

from rfaudit.batch import content, reading, stock
from rfaudit_warehouse.store import Warehouse
from tests.batch.bench import contents, posix_only


def test_one_content_is_read_once_and_keeps_every_path(bench):
    bench.add("a.pdf", "ok")
    bench.add("sub/b.pdf", "ok")
    with zipfile.ZipFile(bench.folder / "c.zip", "w") as archive:
        archive.writestr("c.pdf", "ok")
    bench.audit(jobs=2)
    bench.add("later.pdf", "ok")
    assert sorted(bench.audit()) == ["a.pdf", "c.zip!/c.pdf", "later.pdf", "sub/b.pdf"]
    assert bench.take_names_read() == ["a.pdf"]
    with Warehouse(bench.db) as warehouse:
        [[stored]] = warehouse.chunks()
    assert len(stored.files) == 4


@pytest.fixture
def no_spare_core(monkeypatch):
    monkeypatch.setattr("rfaudit.batch.pool.core_count", lambda: 1)


def test_files_that_differ_only_far_from_their_end_are_no_copies(bench, no_spare_core):
    for name, script in {"a": "ok   ", "b": "wrong", "c": "wrong", "d": "ok   "}.items():
        bench.add(f"{name}.pdf", script + " " * 2 * content.FINGERPRINT_BYTES)
    statuses = [result.status for result in bench.audit(jobs=2).values()]
    assert statuses == ["consistent", "flagged", "flagged", "consistent"]
    assert bench.take_names_read() == ["a.pdf", "b.pdf"]


def test_a_copy_of_a_zip_member_is_not_read_again(bench, no_spare_core):
    with zipfile.ZipFile(bench.folder / "a.zip", "w") as archive:
        archive.writestr("a.pdf", "ok")
    bench.add("b.pdf", "ok")
    assert len(bench.audit(jobs=2)) == 2
    assert len(bench.take_names_read()) == 1


def test_the_parent_leaves_a_new_file_to_its_worker(bench, no_spare_core, monkeypatch):
    path = bench.add("a.pdf")
    monkeypatch.delattr(content.ContentReader, "read")
    assert bench.audit()["a.pdf"].sha256 == hashlib.sha256(path.read_bytes()).hexdigest()


@posix_only
def test_a_file_that_fails_keeps_its_hash_and_is_tried_once(bench, no_spare_core):
    for name in "ab":
        bench.add(f"{name}.pdf", "segfault")
    assert {r.sha256 for r in bench.audit().values()} == {hashlib.sha256(b"segfault").hexdigest()}
    assert bench.take_names_read() == ["a.pdf"]


@posix_only
def test_a_name_that_only_the_parent_can_open_is_read(bench, no_spare_core):
    with bench.add("a.pdf").open() as stream:
        [record] = bench.records("audit", f"/dev/fd/{stream.fileno()}")
    assert record["status"] == "consistent"


def test_a_much_copied_content_is_loaded_once_and_gives_the_same_results(bench, monkeypatch):
    for folder in ("2ZZAD-Z3", "2ZZAC-Y2", "other"):
        bench.add(f"{folder}/a.pdf", "nameless")
        bench.add(f"{folder}/b.pdf", f"wrong {folder}")
    one_by_one = bench.audit()
    loaded, load = [], Warehouse._load
    monkeypatch.setattr(
        Warehouse, "_load", lambda w, keys, *more: loaded.extend(keys) or load(w, keys, *more)
    )
    monkeypatch.setattr("rfaudit.batch.results.MANY_COPIES", 3)
    assert bench.audit() == one_by_one
    assert len(loaded) == len(set(loaded)) == 4
    assert one_by_one["other/a.pdf"].fcc_id == "2ZZAC-Y2"


def test_only_changed_files_are_opened_again(bench, monkeypatch):
    bench.add("same.pdf")
    changed = bench.add("changed.pdf", "ok 123")
    first = bench.audit()
    before = changed.stat().st_mtime_ns
    changed.write_text("wrong ")
    os.utime(changed, ns=(before, before + 10**9))
    opened, open_file = [], content._open_regular_file
    monkeypatch.setattr(content, "_open_regular_file", lambda f: opened.append(f) or open_file(f))
    second = bench.audit()
    assert opened == [str(changed)]
    assert second["same.pdf"] == first["same.pdf"]
    assert (first["changed.pdf"].status, second["changed.pdf"].status) == ("consistent", "flagged")


def test_force_a_newer_reader_and_another_vocabulary_read_again(bench, monkeypatch):
    def names_read(**settings):
        bench.audit(**settings)
        return bench.take_names_read()

    bench.add("a.pdf", "ok")
    bench.add("copy.pdf", "ok")
    assert names_read() == names_read(force=True) == ["a.pdf"]
    monkeypatch.setattr(reading, "READER_VERSION", reading.READER_VERSION + 1)
    assert names_read() == ["a.pdf"]
    monkeypatch.setattr(reading.pipeline, "load_vocabulary", lambda path: "more words")
    assert names_read(vocabulary=bench.root / "words") == ["a.pdf"]
    assert names_read(vocabulary=bench.root / "words") == []
    assert bench.fetch("SELECT count(*) FROM evaluations") == [(1,)]


@pytest.mark.parametrize("rules_fail", [False, True])
def test_newer_rules_check_again_and_read_only_if_that_fails(bench, monkeypatch, rules_fail):
    bench.add("a.pdf", "wrong")
    bench.add("b.pdf", "corrupt")
    bench.audit()
    bench.take_names_read()
    with Warehouse(bench.db, write=True) as warehouse:
        warehouse.fetch("UPDATE exhibits SET rules_version = 0")
        warehouse.fetch("DELETE FROM findings")
    if rules_fail:
        monkeypatch.setattr(stock, "assess_file", lambda exhibit: 1 / 0)
    results = bench.audit()
    assert results["a.pdf"].standing_findings
    assert results["b.pdf"].status == "unreadable"
    assert bench.take_names_read() == (["a.pdf"] if rules_fail else [])
    assert bench.fetch("SELECT DISTINCT rules_version FROM exhibits") == [(reading.RULES_VERSION,)]


def test_raised_limits_give_the_warehouse_of_a_run_without_them(bench):
    bench.add("slow.pdf", "wait")
    bench.add("large.pdf", "ok " + "x" * 2000)
    with zipfile.ZipFile(bench.folder / "many.zip", "w") as archive:
        archive.writestr("member.pdf", "ok")
    limited = bench.audit(max_seconds=0.3, max_file_mb=0.001, max_zip_members=0)
    assert {result.status for result in limited.values()} == {"unreadable"}
    assert limited["large.pdf"].sha256 is None
    assert bench.fetch("SELECT count(*) FROM exhibits") == [(3,)]
    bench.release_waiting_files()
    bench.take_names_read()
    bench.audit()
    assert bench.take_names_read() == ["large.pdf", "member.pdf", "slow.pdf"]
    bench.audit(db=bench.root / "fresh.duckdb")
    assert contents(bench.db) == contents(bench.root / "fresh.duckdb")


@posix_only
def test_a_killed_reading_is_tried_again_but_a_crash_or_a_corrupt_file_is_not(bench):
    for behaviour in ("corrupt", "killed", "raise", "segfault"):
        bench.add(f"{behaviour}.pdf", behaviour)
    first = bench.audit()
    bench.take_names_read()
    assert bench.audit() == first
    assert bench.take_names_read() == ["killed.pdf"]


def test_a_misnamed_file_is_read_once_it_is_renamed(bench):
    misnamed = bench.add("a.pdf", "text")
    assert bench.audit()["a.pdf"].status == "unreadable"
    misnamed.rename(misnamed.with_suffix(".txt"))
    assert bench.audit()["a.txt"].status == "consistent"


def test_a_folder_supplies_only_a_missing_fcc_id(bench):
    bench.add("2ZZAC-Y2/a.pdf", "nameless")
    bench.add("2ZZAD-Z3/a.pdf", "nameless")
    bench.add("2ZZAC-Y2/b.pdf", "ok")
    assert {name: (r.fcc_id, r.is_fcc_id_from_path) for name, r in bench.audit().items()} == {
        "2ZZAC-Y2/a.pdf": ("2ZZAC-Y2", True),
        "2ZZAD-Z3/a.pdf": ("2ZZAD-Z3", True),
        "2ZZAC-Y2/b.pdf": ("2ZZAB-X1", False),
    }


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_an_undecodable_name_is_stored_and_known_again(bench):
    bench.add(os.fsdecode(b"caf\xe9.pdf"))
    assert bench.audit()[r"caf\xe9.pdf"].status == "consistent"
    assert list(bench.audit()) == [r"caf\xe9.pdf"]
    assert len(bench.reads()) == 1
