"""What is not read is named, with what to do about it."""

import pytest

from rfaudit.batch.discovery import MAX_ADVISED_FILES, find_inputs
from rfaudit.batch.settings import Limits
from rfaudit.errors import RfauditError
from tests.batch.test_discovery import write, zipped

OFFICE_FILE = zipped(("[Content_Types].xml", "<Types/>"))


def test_each_file_and_hidden_folder_has_its_reason(bench):
    names = ("a.pdf", "b.docx", "~$b.docx", "c.jpg", "README.md", ".old/d.pdf", "__MACOSX/._a.pdf")
    write(bench.folder, *names)
    members = [(name, "") for name in ("e.XLSX", "v/.old/f.pdf", "v/.old/g.pdf", "__MACOSX/._e")]
    (bench.folder / "x.zip").write_bytes(zipped(*members))
    inputs = find_inputs(["in"], Limits())
    assert {source.shown_path[3:]: why for source, why in inputs.reasons_passed_over.items()} == {
        ".old": "a folder whose name starts with a dot",
        "README.md": "a README; name it to have it audited",
        "b.docx": "a word processor's file; save it as PDF to have it audited",
        "c.jpg": "not a PDF, .txt, .md or .zip file",
        "~$b.docx": "not a PDF, .txt, .md or .zip file",
        "x.zip!/e.XLSX": "a spreadsheet; save it as PDF to have it audited",
        "x.zip!/v/.old": "a folder whose name starts with a dot",
    }
    assert len(inputs.advice()) == 2


def test_advice_on_many_files_is_cut_short(bench):
    write(bench.folder, "a.pdf", *(f"{index}.docx" for index in range(MAX_ADVISED_FILES + 5)))
    assert find_inputs(["in"], Limits()).advice()[MAX_ADVISED_FILES:] == [
        "The same goes for 5 more."
    ]


def test_a_folder_with_only_office_files_says_what_to_do(bench):
    write(bench.folder, "mpe.docx")
    with pytest.raises(RfauditError, match=r"^No PDF.* in in\. in.mpe\.docx is .* save it as PDF"):
        find_inputs(["in"], Limits())


def test_a_named_office_file_is_unreadable_unless_it_is_misnamed(bench):
    for name in ("a.docx", "b.xlsx"):
        (bench.folder / name).write_bytes(OFFICE_FILE)
    bench.add("c.doc")
    for _ in range(2):
        *office, misnamed = bench.records("audit", "in/a.docx", "in/b.xlsx", "in/c.doc")
        assert [record["status"] for record in office] == ["unreadable"] * 2
        assert all("save it as PDF" in record["reason"] for record in office)
        assert misnamed["status"] == "consistent"


@pytest.mark.parametrize("limit", [{"max_zip_depth": 1}, {"max_zip_members": 1}])
def test_a_zip_that_opens_and_is_then_refused_is_refused_on_every_run(bench, limit):
    (bench.folder / "deep.zip").write_bytes(zipped(("in.zip", zipped(("a.pdf", "ok a")))))
    bench.add("z.pdf")
    first = bench.audit(**limit)
    assert "raise the limit" in first["deep.zip"].reason and first["z.pdf"].status == "consistent"
    assert bench.audit(**limit) == first
    assert list(bench.audit()) == ["deep.zip!/in.zip!/a.pdf", "z.pdf"]
    assert bench.fetch("SELECT DISTINCT status FROM exhibits") == [("consistent",)]
