import functools
import random

import pytest

from rfaudit.pipeline import assess_file
from rfaudit_warehouse.parts import split_audit
from rfaudit_warehouse.records import Status
from tests.parts.files import CLEAN, FAULTY, SAMPLES, attached, audit, joined, letter, zipped
from tests.report.exhibits import CLEAN_ROWS, text_bytes

plain = functools.cache(audit)


def verdict(part):
    shift = part.exhibit.parts[0].first_page - 1 if part.exhibit.parts else 0
    findings = [(f.code, f.page - shift, f.expected) for f in part.assessment.findings]
    assessment = part.assessment
    return part.exhibit.identity, assessment.status, assessment.recomputations, findings


def outcomes(whole):
    named = zip(whole.exhibit.parts, whole.assessment.part_outcomes, strict=True)
    return {part.name: outcome for part, outcome in named}


@pytest.mark.parametrize("seed", range(6))
def test_joined_and_attached_exhibits_get_the_verdicts_of_the_plain_ones(seed):
    chance = random.Random(seed)
    files = [SAMPLES[name] for name in chance.sample(sorted(SAMPLES), 5)]
    cut, second_cut = sorted(chance.sample(range(1, len(files)), 2))
    inner = [("a.pdf", joined(*files[cut:second_cut]))]
    rest = joined(*files[second_cut:])
    inner.append(chance.choice([("b.pdf", rest), ("b.zip", zipped(c_pdf=rest))]))
    whole = audit(attached(joined(*files[:cut]), inner, is_paperclip=seed % 2))
    alone = [plain(data) for data in files]
    assert list(map(verdict, split_audit(whole))) == list(map(verdict, alone))
    statuses = (each.assessment.status for each in alone)
    assert whole.assessment.status is min(statuses, key=list(Status).index)
    assert assess_file(whole.exhibit) == whole.assessment


def test_the_pages_of_a_text_file_are_parted_too():
    pages = (b"FCC ID: 2ZZAB-X1\n" + text_bytes(CLEAN_ROWS), b"FCC ID: 2ZZCD-Y2\n" + text_bytes())
    whole = audit(b"\f".join(pages), "file.txt")
    assert list(map(verdict, split_audit(whole))) == [verdict(audit(p, "a.txt")) for p in pages]


@pytest.mark.parametrize(
    ("name", "content", "limits", "reason"),
    [
        ("mpe.docx", zipped(a_pdf=FAULTY), {}, "save it as PDF"),
        ("photo.jpg", b"...", {}, "not a PDF"),
        ("cut.pdf", FAULTY[:900], {}, "truncated"),
        ("empty.pdf", b"", {}, "empty"),
        ("bad.zip", b"PK", {}, "not a zip"),
        ("link.pdf", None, {}, "not in the PDF"),
        ("big.pdf", FAULTY, {"max_file_mb": 0.001}, "--max-file-mb"),
        ("big.pdf", FAULTY, {"max_zip_mb": 0.001}, "--max-zip-mb"),
        ("a.zip", zipped(a_pdf=FAULTY), {"max_zip_members": 1}, "--max-zip-members"),
        ("a.zip", zipped(a_pdf=FAULTY), {"max_zip_depth": 1}, "--max-zip-depth"),
        ("long.pdf", joined(FAULTY, CLEAN), {"max_pages": 2}, "--max-pages"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_attachment_that_is_not_read_keeps_a_clean_file_from_passing(
    name, content, limits, reason
):
    whole = audit(attached(CLEAN, [(name, content)], is_paperclip=True), **limits)
    assert len(whole.exhibit.parts) == 2
    assert whole.assessment.status is Status.INCOMPLETE
    assert reason in whole.assessment.gaps[-1].reason
    assert whole.hit_limit == bool(limits)


def test_a_name_hides_nothing_and_a_copy_is_read_once():
    inner = attached(letter(), [("no suffix", FAULTY), ("note.txt", text_bytes())])
    twice = attached(letter(), [("a.pdf", CLEAN), ("a.pdf", inner)])
    names = outcomes(audit(attached(twice, [("copy.pdf", CLEAN)], is_paperclip=True)))
    assert len(names) == 5
    assert sorted(
        name.rpartition("!/")[2] for name, each in names.items() if each.status is Status.FLAGGED
    ) == [
        "no suffix",
        "note.txt",
    ]


def test_print_settings_are_no_part():
    settings = [("Standard.joboptions", b"<< /ASCII85EncodePages false >> setdistillerparams")]
    assert audit(attached(CLEAN, settings)).exhibit == plain(CLEAN).exhibit
