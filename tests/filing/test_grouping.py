"""Which documents make a filing."""

import random

import pytest

from rfaudit.batch.folder_ids import fcc_id_from_path
from rfaudit.filing.grouping import group
from rfaudit_warehouse.declared import DocumentKind
from rfaudit_warehouse.filing_index import Sighting
from rfaudit_warehouse.filing_records import Member

A, B, MODULE = "2ZZAB-X1", "2ZZCD-Y2", "ZZM-RADIO7"


def seen(path, kind, fcc_id=None, *, modules=(), model=None, run=1, content=None):
    file, _, member = f"/home/in/{path}".partition("!/")
    place = Member(0, content or path, 0, file, member, run, False)
    return Sighting(
        place, DocumentKind(kind), fcc_id, modules, model, fcc_id_from_path(file, member)
    )


def whole(folder, fcc_id, **more):
    return [
        seen(f"{folder}/mpe", "exposure", fcc_id, **more),
        seen(f"{folder}/report", "test_report", fcc_id, **more),
    ]


def ties(sightings, content):
    """The filings that hold a document, each with how."""
    return {
        each.fcc_id: member.tie
        for each in group(sightings).groups
        for member in each.members
        if member.sha256 == content
    }


@pytest.mark.parametrize(
    ("added", "expected"),
    [
        (seen("elsewhere/x", "grant", "2zzabx1"), {A: "fcc_id"}),
        (seen("job/x", "manual"), {A: "folder"}),
        (seen("job/Users Manual/x", "manual"), {A: "folder"}),
        (seen("job/more.zip!/x", "manual"), {A: "folder"}),
        (seen("job/misc/x", "manual"), {A: "nearby"}),
        (seen("job/x", "grant", "ZZAB-X1"), {A: "folder"}),
        (seen("job/Cover Letters/x", "other", B), {A: "foreign"}),
        (seen("job/x", "test_report", B), {A: "foreign", B: "fcc_id"}),
        (seen("job/x", "exposure", "2ZZAB-X2"), {"2ZZAB-X2": "fcc_id"}),
        (seen("job/x", "exposure"), {None: "folder"}),
    ],
)
def test_a_document_beside_a_filing(added, expected):
    assert ties([*whole("job", A), added], added.member.sha256) == expected


@pytest.mark.parametrize(
    ("printed", "tie"), [("2ZZAB-1X", "folder"), (B, "nearby"), (None, "folder")]
)
def test_an_exhibit_with_a_wrong_id_or_none_joins_its_folder(printed, tie):
    others = [seen("job/report", "test_report", A), seen("job/grant", "grant", A)]
    assert ties([*others, seen("job/x", "exposure", printed)], "job/x") == {A: tie}


def test_a_sister_products_report_is_not_taken_for_a_slip():
    sister = seen("job/x", "test_report", "2ZZAB-X2", model="X-2")
    assert ties([*whole("job", A, model="X-1"), sister], "job/x")[A] == "foreign"


@pytest.mark.parametrize("folder", ["job", "job/Module", "job/radio7"])
def test_a_modules_documents_stay_the_modules(folder):
    module = [
        seen(f"{folder}/{kind}", kind, MODULE) for kind in ("exposure", "grant", "test_report")
    ]
    sightings = [*whole("job", A, modules=[MODULE]), *module, seen("job/manual", "manual")]
    assert ties(sightings, f"{folder}/grant") == {A: "module", MODULE: "fcc_id"}
    assert ties(sightings, "job/manual") == {A: "folder"}


def test_a_modules_manual_that_names_it_for_the_hosts_label_is_its_own():
    assert ties([*whole("job", A), seen("job/x", "manual", modules=[A])], "job/x") == {A: "folder"}


def test_a_flat_folder_of_unrelated_exhibits_is_not_one_filing():
    exhibits = [seen(f"all/{n}", "exposure", f"2ZZAB-X{n}" if n % 2 else None) for n in range(2, 9)]
    groups, strays = group([*exhibits, seen("all/manual", "manual")])
    assert [len(each.members) for each in groups] == [1] * 7
    assert [each.member.sha256 for each in strays] == ["all/manual"]


def test_among_several_filings_a_name_or_a_model_tells_whose_a_document_is():
    both = [*whole("all", A), seen("all/b", "exposure", B, model="Y 2")]
    assert ties([*both, seen(f"all/{A} manual.pdf", "manual", content="x")], "x") == {A: "folder"}
    assert ties([*both, seen("all/x", "manual", model="y-2")], "all/x") == {B: "folder"}


def test_a_folder_that_is_used_again_keeps_the_earlier_filing_whole():
    first = [*whole("inbox", A), seen("inbox/a", "manual")]
    second = [seen("inbox/mpe2", "exposure", B, run=2), seen("inbox/b", "manual", run=2)]
    assert ties(first + second, "inbox/a") == {A: "folder"}
    assert ties(first + second, "inbox/b") == {B: "nearby"}


def test_documents_that_print_no_id_go_by_their_folder():
    kinds = ("exposure", "manual")
    folders = ("one", "two", A)
    groups, _ = group(seen(f"{name}/{kind}", kind) for name in folders for kind in kinds)
    assert [(each.fcc_id, len(each.members)) for each in groups] == [(A, 2), (None, 2), (None, 2)]


def test_one_data_sheet_can_be_in_two_filings():
    sheets = [seen(f"{folder}/antenna", "antenna", content="x") for folder in ("one", "two")]
    assert ties([*whole("one", A), *whole("two", B), *sheets], "x") == {A: "folder", B: "folder"}


def test_no_document_is_lost_and_their_order_does_not_matter():
    chance = random.Random(7)
    for _ in range(300):
        sightings = [
            seen(
                f"{chance.choice(['a', 'b', 'a/Manual', 'a/c', A, 'z.zip!'])}/{number}",
                chance.choice(list(DocumentKind)),
                chance.choice([None, None, A, A, B, "2ZZAB-X2", MODULE]),
                modules=[MODULE] * (chance.random() < 0.2),
                run=chance.choice([1, 1, 2]),
            )
            for number in range(chance.randint(1, 9))
        ]
        groups, strays = group(sightings)
        placed = {m.sha256 for each in groups for m in each.members} | {
            s.member.sha256 for s in strays
        }
        assert len(placed) == len(sightings)
        assert group(reversed(sightings)).groups == groups
