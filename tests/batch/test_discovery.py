import io
import os
import random
import struct
import tracemalloc
import zipfile
from pathlib import Path

import pytest

from rfaudit.batch.content import ContentReader
from rfaudit.batch.discovery import REPORT_MARKER, find_inputs
from rfaudit.batch.folder_ids import fcc_id_from_path
from rfaudit.batch.settings import Limits
from rfaudit.errors import RfauditError
from rfaudit_ingest.limits import UnreadableError
from tests.batch.bench import posix_only

METHODS = [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA]


def zipped(*members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members:
            archive.writestr(name, content)
    return buffer.getvalue()


def found(folder, **limits):
    """Each input's bytes, or why they cannot be had."""
    outcomes = {}
    with ContentReader(Limits(**limits)) as reader:
        for source in find_inputs([folder], Limits(**limits)).sources:
            name = source.shown_path[len(str(folder)) + 1 :].replace(os.sep, "/")
            try:
                outcomes[name] = reader.read(source)
            except UnreadableError as error:
                outcomes[name] = str(error)
    return outcomes


def write(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(b"x")


def test_a_folder_gives_its_exhibits_in_order(tmp_path):
    wanted = ["A.PDF", "b.Md", "readme-of-mpe.txt", "报告.txt", "sub/c.pdf", "sub/x.pdf/d.pdf"]
    skipped = ["README.md", "sub/ReadMe.txt", "._A.PDF", ".git/e.txt", "photo.jpg"]
    write(tmp_path, *wanted, *skipped, f"out/{REPORT_MARKER}", "out/annotated/A.pdf")
    assert list(found(tmp_path)) == wanted
    assert find_inputs([tmp_path], Limits()).passed_over == {"README": 2, ".jpg": 1}


@pytest.mark.parametrize("method", METHODS)
def test_a_pdf_is_found_under_a_name_that_gives_no_type(tmp_path, method):
    pdfs = ["4471", "Attachment.html@id=4471", "mpe.pdf.1"]
    files = [(name, b"%PDF-1.7") for name in (*pdfs, "logo.ai")] + [("LICENSE", b"MIT")]
    for name, content in files:
        (tmp_path / name).write_bytes(content)
    (tmp_path / "x.zip").write_bytes(zipped(*files, method=method))
    assert list(found(tmp_path)) == [*pdfs, *(f"x.zip!/{name}" for name in pdfs)]
    assert find_inputs([tmp_path], Limits()).passed_over == {".ai": 2, "of no type": 2}


def test_a_named_file_is_taken_once_whatever_its_name(tmp_path, monkeypatch):
    write(tmp_path, "README.md", "download", "a.pdf")
    monkeypatch.chdir(tmp_path)
    sources = find_inputs(["README.md", "download", "a.pdf", tmp_path], Limits()).sources
    assert [source.shown_path for source in sources] == ["README.md", "download", "a.pdf"]


def test_a_missing_path_and_an_empty_folder_are_named(tmp_path):
    with pytest.raises(RfauditError, match=r"No such file or folder: .*gone\.pdf"):
        find_inputs([tmp_path / "gone.pdf"], Limits())
    with pytest.raises(RfauditError, match=f"No PDF.* in .*{tmp_path.name}"):
        find_inputs([tmp_path], Limits())


@posix_only
def test_links_and_pipes_neither_loop_nor_block(tmp_path):
    write(tmp_path, "in/sub/a.pdf", "elsewhere/b.pdf")
    folder = tmp_path / "in"
    (folder / "sub/up").symlink_to(folder)
    (folder / "linked").symlink_to(tmp_path / "elsewhere")
    (folder / "self.pdf").symlink_to("self.pdf")
    (folder / "dangling.pdf").symlink_to("nothing")
    os.mkfifo(folder / "pipe.pdf")
    os.mkfifo(folder / "pipe.zip")
    os.mkfifo(folder / "pipe")
    assert found(folder) == {
        "dangling.pdf": "cannot be opened: No such file or directory",
        "pipe.pdf": "not a regular file",
        "pipe.zip": "not a regular file",
        "self.pdf": "cannot be opened: Too many levels of symbolic links",
        "linked/b.pdf": b"x",
        "sub/a.pdf": b"x",
    }


@pytest.mark.parametrize("method", METHODS)
def test_nested_zips_are_read_without_writing_anything(tmp_path, method):
    inner = zipped(("b.pdf", "inner"), method=method)
    members = [("../../a.pdf", "a"), ("d/IN.ZIP", inner), ("__MACOSX/._a.pdf", ""), ("z.pdf", "z")]
    (tmp_path / "x.zip").write_bytes(zipped(*members, method=method))
    assert found(tmp_path) == {
        "x.zip!/../../a.pdf": b"a",
        "x.zip!/d/IN.ZIP!/b.pdf": b"inner",
        "x.zip!/z.pdf": b"z",
    }
    assert list(tmp_path.iterdir()) == [tmp_path / "x.zip"]


@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_members_of_one_name_are_both_read(tmp_path):
    (tmp_path / "x.zip").write_bytes(zipped(("a.pdf", "old"), ("a.pdf", "new")))
    assert sorted(found(tmp_path).values()) == [b"new", b"old"]


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        ("é.pdf", "utf-8"),
        ("Prüfbericht.pdf", "cp437"),
        ("报告\\射频评估.pdf", "gbk"),
        ("射頻功率評估報告.pdf", "big5"),  # 功 and 表 end in the byte of a backslash
        ("電波ばく露の評価表.pdf", "shift_jis"),
        ("전자파 평가 보고서.pdf", "euc_kr"),
    ],
)
def test_member_names_need_no_flag(tmp_path, name, code_page):
    raw = name.encode(code_page)
    stand_in = "Q" * len(raw)
    (tmp_path / "x.zip").write_bytes(zipped((stand_in, "a")).replace(stand_in.encode(), raw))
    assert found(tmp_path) == {"x.zip!/" + name.replace("\\", "/"): b"a"}


@pytest.mark.parametrize(
    ("limit", "flag"),
    [
        ({"max_zip_members": 2}, "--max-zip-members"),
        ({"max_zip_depth": 1}, "--max-zip-depth"),
        ({"max_zip_mb": 0.001}, "--max-zip-mb"),
    ],
)
def test_zip_limits_count_what_is_nested(tmp_path, limit, flag):
    inner = zipped(("a.pdf", "a" * 2000), ("b.pdf", "b"))
    (tmp_path / "x.zip").write_bytes(zipped(("inner.zip", inner)))
    assert flag in found(tmp_path, **limit)["x.zip"]
    assert len(found(tmp_path)) == 2


def test_a_large_member_costs_only_itself(tmp_path):
    (tmp_path / "x.zip").write_bytes(zipped(("big.pdf", "0" * 2000), ("small.pdf", "s")))
    outcomes = found(tmp_path, max_file_mb=0.001)
    assert "--max-file-mb" in outcomes["x.zip!/big.pdf"]
    assert outcomes["x.zip!/small.pdf"] == b"s"


@pytest.mark.parametrize("method", [zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2])
def test_a_member_that_understates_its_size_is_not_expanded(tmp_path, method):
    size = 20_000_000
    content = zipped(("a.pdf", bytes(size)), method=method)
    (tmp_path / "x.zip").write_bytes(content.replace(struct.pack("<I", size), b"\x10\0\0\0"))
    tracemalloc.start()
    outcomes = found(tmp_path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "cannot be unpacked" in outcomes["x.zip!/a.pdf"]
    assert peak < size / 2


def test_a_locked_or_truncated_zip_says_so(tmp_path):
    content = bytearray(zipped(("a.pdf", "a")))
    (tmp_path / "cut.zip").write_bytes(content[:40])
    content[content.index(b"PK\x01\x02") + 8] |= 1
    (tmp_path / "locked.zip").write_bytes(content)
    outcomes = found(tmp_path)
    assert "truncated" in outcomes["cut.zip"]
    assert "password-protected" in outcomes["locked.zip!/a.pdf"]


def test_damage_anywhere_in_a_zip_gives_its_bytes_or_a_reason(tmp_path):
    chance = random.Random(1)
    write(tmp_path, "plain.pdf")
    for index in range(400):
        content = bytearray(zipped(("a.pdf", "a" * 99), method=METHODS[index % len(METHODS)]))
        content[chance.randrange(len(content))] = chance.randrange(256)
        (tmp_path / f"{index}.zip").write_bytes(content)
    read = {outcome for outcome in found(tmp_path).values() if isinstance(outcome, bytes)}
    assert read == {b"x", b"a" * 99}


@pytest.mark.parametrize(
    ("path", "member", "fcc_id"),
    [
        ("/m/2ZZAB-X1/123.pdf", "", "2ZZAB-X1"),
        ("/m/2ZZAB-X1/RF-Exposure-Info/mpe-123.pdf", "", "2ZZAB-X1"),
        ("C:\\m\\ZZA4100\\mpe.pdf", "", "ZZA4100"),
        ("/m/ZZA-SENSOR/mpe.pdf", "", "ZZA-SENSOR"),
        ("/m/2ZZAB-X1.zip", "mpe.pdf", "2ZZAB-X1"),
        ("/m/2ZZAB-X1/all.zip", "2ZZAC-Y2/mpe.pdf", "2ZZAC-Y2"),
        ("/m/2ZZAB-X1/a/b/mpe.pdf", "", None),
        ("/m/2ZZAB-X1.pdf", "", None),
    ],
)
def test_folders_named_for_an_fcc_id(path, member, fcc_id):
    assert fcc_id_from_path(path, member) == fcc_id


@pytest.mark.parametrize(
    "name", ["DOWNLOADS", "2024-03", "FCC-ID", "BATCH2", "Q3-2024", "exhibits", "PDFS-2023", "FY24"]
)
def test_ordinary_folders_name_no_fcc_id(name):
    assert fcc_id_from_path(str(Path(name, "mpe.pdf"))) is None
