"""Grouping only what a run touches gives the same index as grouping everything."""

import random
from dataclasses import replace

import pytest

from rfaudit.filing import folders, refresh
from rfaudit_warehouse import filing_index
from rfaudit_warehouse.declared import DocumentKind
from rfaudit_warehouse.provenance import SeenFile, Versions
from rfaudit_warehouse.store import Warehouse
from tests.filing.test_checks import document
from tests.warehouse.builders import sha

MOST_IDS = 5
IDS = [f"2ZZ{letter * 2}-{letter * 3}1" for letter in "ABCDEFGHJKLMNP"]
INDEX = "FROM filing_documents LEFT JOIN filings USING (filing_key) ORDER BY ALL"


def filed(path, kind, fcc_id, model=None, content=None):
    audit = document(kind=DocumentKind(kind), fcc_id=fcc_id)
    exhibit = replace(audit.exhibit, identity=replace(audit.exhibit.identity, model=model))
    return path, replace(audit, sha256=sha((content or path, kind, fcc_id, model)), exhibit=exhibit)


def run_of(warehouse, files):
    run = warehouse.start_run("audit", "1", Versions(0, 0))
    known = warehouse.row_keys(audit.sha256 for _, audit in files)
    audits = {audit.sha256: audit for _, audit in files if audit.sha256 not in known}
    seen = [SeenFile(audit.sha256, path) for path, audit in dict(files).items()]
    warehouse.store(run, list(audits.values()), seen)
    warehouse.finish_run(run)
    return run.run_id


def any_file(chance):
    folder = chance.choice(["flat", "flat", "job 1", "job 2", "job 2/Manual", "new", "far/a/b/c"])
    return filed(
        f"/home/in/{folder}/{chance.choice(['a', 'b', *IDS[:3]])} x.pdf",
        chance.choice(["exposure", "manual", "test_report", "other"]),
        chance.choice([None, None, chance.choice(IDS)]),
        chance.choice([None, None, "M-1", "m 1", "M2"]),
        chance.choice([None, "copied"]),
    )


@pytest.fixture
def warehouse(tmp_path, monkeypatch):
    monkeypatch.setattr(refresh, "SMALL_RUN_SHARE", 1)
    for module in (refresh, folders):
        monkeypatch.setattr(module, "MOST_IDS", MOST_IDS)
    with Warehouse(tmp_path / "w.duckdb", create=True) as opened:
        files = [filed(f"/home/in/flat/{each}.pdf", "exposure", each) for each in IDS[:8]]
        for number, fcc_id in enumerate(IDS[8:]):
            files += [
                filed(f"/home/in/job {number}/mpe.pdf", "exposure", fcc_id),
                filed(f"/home/in/job {number}/manual.pdf", "manual", None, content="copied"),
            ]
        run_of(opened, files)
        refresh.refresh_filings(opened)
        yield opened


def test_the_index_is_that_of_grouping_everything(warehouse):
    chance = random.Random(1)
    for _ in range(6):
        run_id = run_of(warehouse, [any_file(chance) for _ in range(chance.randint(1, 3))])
        refresh.refresh_after_run(warehouse, run_id, was_current=True)
        assert filing_index.is_current(warehouse)
        index = warehouse.fetch(INDEX)
        refresh.refresh_filings(warehouse)
        assert index == warehouse.fetch(INDEX)


def test_a_run_reaches_only_the_filings_that_it_touches(warehouse):
    grant = filed("/home/in/flat/grant.pdf", "grant", IDS[9])
    around = filing_index.sightings_around(warehouse, run_of(warehouse, [grant]), MOST_IDS)
    assert [each.member.path for each, is_reached in around.items() if is_reached] == [
        "/home/in/flat/grant.pdf",
        "/home/in/job 1/manual.pdf",
        "/home/in/job 1/mpe.pdf",
    ]
