import re
from dataclasses import replace

import psutil
import pytest

import rfaudit
from rfaudit.desk import guard
from rfaudit_warehouse.records import Identity
from rfaudit_warehouse.store import Warehouse
from tests.desk.served import held, link, served, target
from tests.report.exhibits import add_file, audit_of, exhibit_of, pdf_bytes, store

MARKUP = '</textarea></title><b id="injected">"x"</b>'


def decision_count(db):
    with Warehouse(db) as warehouse:
        return sum(map(len, warehouse.decisions().values()))


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guards")
    add_file(folder / "w.duckdb", folder / "faulty.pdf")
    with served(folder / "w.duckdb", "--max-file-mb", "0.05") as desk:
        desk.page = desk.get(link(desk.get("").text, '/review/[^/"]+')).text
        yield desk


def test_it_listens_on_loopback_alone_and_prints_its_address_first(desk):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[0-9a-f]{32}/", desk.address)
    sockets = psutil.Process(desk.process.pid).net_connections()
    listening = [each.laddr for each in sockets if each.status == psutil.CONN_LISTEN]
    assert listening == [("127.0.0.1", desk.port)]


@pytest.mark.parametrize("path", ["/", "/queries", "/static/desk.js", f"/{'0' * 32}/", "/%C3%A9/"])
def test_nothing_is_shown_without_the_secret(desk, path):
    answer = desk.ask("GET", path)
    assert (answer.status, answer.text) == (403, guard.NO_SECRET)


def test_a_part_of_the_secret_is_not_enough(desk):
    assert desk.ask("GET", f"{desk.root[:-2]}/").status == 403
    assert desk.ask("GET", f"{desk.root[:-1]}0/").status == 403
    assert desk.ask("GET", desk.root).status == 200


@pytest.mark.parametrize("host", ["desk.test:{}", "127.0.0.1.desk.test:{}", "127.0.0.1"])
def test_another_host_name_is_refused(desk, host):
    answer = desk.ask("GET", "", Host=host.format(desk.port))
    assert (answer.status, answer.text) == (403, guard.WRONG_HOST)


@pytest.mark.parametrize("origin", ["http://desk.test", "http://127.0.0.1", "null", None])
def test_a_change_from_another_origin_is_refused(desk, origin):
    form = {"verb": "confirm", "target": target(desk.page, "confirm")}
    for method, path in (("POST", "decide"), ("POST", "drops"), ("PUT", "drops/x?file=a.pdf")):
        answer = desk.ask(method, path, form, Origin=origin)
        assert (answer.status, answer.text) == (403, guard.OTHER_ORIGIN)
    assert decision_count(desk.db) == 0


def test_a_link_cannot_decide(desk):
    query = f"verb=confirm&target={target(desk.page, 'confirm')}"
    assert desk.ask("GET", f"decide?{query}").status == 405


@pytest.mark.parametrize(
    ("verb", "fields", "cause"),
    [
        ("dismiss", {"reason": " "}, "needs a reason"),
        ("correct", {"reason": "Misread", "value": "about three"}, "not one number"),
        ("correct", {"reason": "Misread", "value": "3", "target": "abc"}, "No figure"),
        ("supply", {"reason": "x", "value": "1 dB", "input": "loss", "target": "a.pdf"}, "no ID"),
        ("undo", {"target": "first"}, "no decision"),
        ("forget", {"target": "1"}, "is one of"),
    ],
)
def test_a_bad_decision_gets_its_cause_and_is_not_recorded(desk, verb, fields, cause):
    named = {"target": fields.get("target") or target(desk.page, verb)}
    answer = desk.decide(verb, **fields | named)
    assert answer.status == 400 and cause in answer.text
    assert decision_count(desk.db) == 0


@pytest.mark.parametrize(
    "path",
    ["static/../app.py", "static/%2e%2e/app.py", "w.duckdb", "review/w.duckdb", "queries/runs"],
)
def test_no_other_file_or_table_is_served(desk, path):
    assert desk.get(path).status == 404


def test_an_original_is_a_download_and_only_while_it_is_what_was_audited(desk):
    url, path = link(desk.page, "/original"), desk.db.with_name("faulty.pdf")
    answer = desk.get(url)
    assert answer.data == path.read_bytes()
    assert answer.headers["Content-Disposition"] == "attachment; filename=faulty.pdf"
    assert answer.headers["Cache-Control"] == "no-store"
    path.write_bytes(b"Somebody else's file")
    changed = desk.get(url)
    path.write_bytes(answer.data)
    assert changed.status == 400 and "has changed since it was audited" in changed.text


def test_a_files_text_stays_text(desk):
    exhibit = exhibit_of()
    rows = tuple(replace(row, label=MARKUP) for row in exhibit.evaluations)
    marked = replace(exhibit, identity=Identity("2ZZMK-1", applicant=MARKUP), evaluations=rows)
    store(desk.db, audit_of(marked, b"marked"), desk.db.with_name("<b id=injected>.pdf"))
    found = desk.get("?q=%3Cb+id%3D%22injected")
    page = desk.get(link(found.text, '/review/[^/"]+'))
    others = (desk.get(link(page.text, ending)) for ending in ("/letter", "/try/1"))
    for answer in (found, page, *others):
        assert "&lt;b id=" in answer.text and "<b id=" not in answer.text
        assert "script-src 'self'" in answer.headers["Content-Security-Policy"]


def test_uploads_stay_in_their_folder_and_bad_ones_stop_no_others(desk):
    good = pdf_bytes(letterhead="FCC ID: 2ZZUP-1")
    files = {"../../up.pdf": good, "a\\..\\CON.pdf": b"%PDF-1.7 cut", "big.pdf": b"0" * 60_000}
    page = desk.drop(files | {"letter.docx": b"PK"})
    [folder] = desk.db.with_name("w-desk").glob("uploads/*")
    kept = {path.relative_to(folder).as_posix() for path in folder.rglob("*.*")}
    assert kept == {"up.pdf", "a/_CON.pdf", "big.pdf", "letter.docx"}
    assert "2ZZUP-1" in page and 'id="worklist"' in page
    assert "big.pdf could not be read: 0.06 MB is over the limit of 0.05 MB" in page
    [cut] = rfaudit.audit(folder / "a", db=desk.db)
    assert cut.reason and f"_CON.pdf could not be read: {cut.reason}" in page
    assert "letter.docx is a word processor&#39;s file; save it as PDF" in page


def test_an_audit_runs_beside_the_desk_and_a_decision_waits_for_it_and_survives_a_kill(
    desk, tmp_path
):
    other_root = desk.root
    db = tmp_path / "w.duckdb"
    (tmp_path / "faulty.pdf").write_bytes(pdf_bytes())
    with served(db) as desk:
        assert desk.ask("GET", other_root).status == 403  # each start has its own secret
        assert "Drop a submission" in desk.get("").text
        rfaudit.audit(tmp_path / "faulty.pdf", db=db)
        finding = target(desk.get(link(desk.get("").text, '/review/[^/"]+')).text, "dismiss")
        with held(db):
            refused = desk.decide("dismiss", finding, reason="Explained")
        assert (refused.status, refused.text) == (503, "An audit is using the warehouse.")
        assert desk.decide("dismiss", finding, reason="Explained").status == 200
    [decision] = desk.decisions()
    assert (decision["action"], decision["reason"]) == ("dismiss", "Explained")
