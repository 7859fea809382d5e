"""The batch with the real reader."""

import io
import zipfile
from pathlib import Path

import pypdf

from rfaudit.batch.run import audit_paths
from rfaudit.batch.settings import Limits, Settings

EXHIBIT = Path(__file__).parents[1] / "corpus/constructed/spreadsheet-transposed.pdf"


def encrypted(**passwords):
    writer, content = pypdf.PdfWriter(clone_from=EXHIBIT), io.BytesIO()
    writer.encrypt(**passwords, permissions_flag=pypdf.constants.UserAccessPermissions.PRINT)
    writer.write(content)
    return content.getvalue()


def test_broken_downloads_are_named_and_the_rest_are_read(tmp_path):
    whole = EXHIBIT.read_bytes()
    files = {
        "empty.pdf": b"",
        "truncated.pdf": whole[: len(whole) // 3],
        "page.pdf": b"<!DOCTYPE html><html><body>503 Service Unavailable</body></html>",
        "locked.pdf": encrypted(user_password="secret"),
        "restricted.pdf": encrypted(user_password="", owner_password="secret"),
        "报告 Ü.PDF": whole,
    }
    folder = tmp_path / "in"
    folder.mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content)
    with zipfile.ZipFile(folder / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("zipped.pdf", whole + b"\n%copy\n")
    results = {Path(r.path).name: r for r in audit_paths([folder], tmp_path / "w.duckdb")}
    causes = {"empty": "empty", "truncated": "truncated", "page": "HTML", "locked": "password"}
    for stem, cause in causes.items():
        assert results[f"{stem}.pdf"].status == "unreadable"
        assert cause in results[f"{stem}.pdf"].reason
    plain = results["报告 Ü.PDF"]
    assert plain.exhibit.evaluations
    assert results["restricted.pdf"].exhibit == results["zipped.pdf"].exhibit == plain.exhibit


def test_a_page_limit_holds_until_it_is_raised(tmp_path):
    db = tmp_path / "w.duckdb"
    [refused] = audit_paths([EXHIBIT], db, Settings(limits=Limits(max_pages=1)))
    [read] = audit_paths([EXHIBIT], db)
    assert refused.status == "unreadable"
    assert "--max-pages" in refused.reason
    assert read.exhibit.page_count > 1
