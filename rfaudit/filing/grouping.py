"""Sorts documents into filings: by FCC ID, and by folder where they print none or a wrong one."""

from __future__ import annotations

import hashlib
import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rfaudit.filing.folders import CORE_KINDS, Device, Folder, Folders, model_key
from rfaudit_checks.across.documents import EXPOSURE_KINDS
from rfaudit_warehouse.declared import DocumentKind
from rfaudit_warehouse.filing_index import Sighting
from rfaudit_warehouse.filing_records import Group, Member, Tie
from rfaudit_warehouse.grouping import id_key

NAMELESS_KEY_LENGTH = 16
_SEPARATOR = re.compile(r"[/\\]")
_TIE_ORDER = {tie: rank for rank, tie in enumerate(Tie)}

Placing = tuple[str, Tie]


class Grouping(NamedTuple):
    groups: list[Group]
    strays: list[Sighting]  # in no filing


def group(sightings: Iterable[Sighting]) -> Grouping:
    """Takes time in proportion to the number of sightings."""
    seen = list(sightings)
    folders = Folders(seen)
    members: dict[str, list[Member]] = defaultdict(list)
    spellings: Counter[str] = Counter()
    unplaced: dict[tuple[str, int], Sighting] = {}
    for sighting in seen:
        for weight, fcc_id in ((1, sighting.fcc_id), (0, sighting.folder_fcc_id)):
            if fcc_id:
                spellings[fcc_id.upper()] += weight
        placings = _placings(sighting, folders.above(sighting))
        for key, tie in placings:
            members[key].append(sighting.member._replace(tie=tie))
        if not placings:
            unplaced.setdefault(sighting.member[1:3], sighting)
    for member in itertools.chain.from_iterable(members.values()):
        unplaced.pop(member[1:3], None)  # a copy of it is in a filing
    strays = []
    for document, sighting in unplaced.items():
        if sighting.kind in EXPOSURE_KINDS:
            members[_nameless_key(document)].append(sighting.member._replace(tie=Tie.FOLDER))
        else:
            strays.append(sighting)
    # Of an ID's spellings, the commonest is the last.
    ranked = sorted(spellings, key=lambda each: (spellings[each], each))
    fcc_ids = {id_key(each): each for each in ranked}
    groups = [Group(key, fcc_ids.get(key), _once(members.pop(key))) for key in sorted(members)]
    return Grouping(groups, strays)


def _once(members: list[Member]) -> tuple[Member, ...]:
    """Each document at the place that ties it best, in the order of the places."""
    best = {each[1:3]: each for each in sorted(members, key=_rank, reverse=True)}
    return tuple(sorted(best.values(), key=_place))


def _placings(sighting: Sighting, chain: list[Folder]) -> list[Placing]:
    placings = list(_by_id(sighting, chain) if sighting.fcc_id else _by_folder(sighting, chain))
    keys = {key for key, _ in placings}
    for folder in chain:
        if (host := folder.owner) and host.key not in keys and not keys.isdisjoint(folder.modules):
            return [*placings, (host.key, Tie.MODULE)]
    return placings


def _by_id(sighting: Sighting, chain: list[Folder]) -> Iterator[Placing]:
    key = id_key(sighting.fcc_id or "")
    home = next((folder for folder in chain if not folder.is_drawer), None)
    owner = home.owner if home else None
    if home is None or owner is None or owner.key == key or key in home.modules:
        yield key, Tie.FCC_ID
        return
    own = home.devices[key]
    if owner.may_be(own):
        is_borne_out = len(owner.documents) > 1 or owner is home.named_device
        yield owner.key, Tie.FOLDER if is_borne_out else Tie.NEARBY
    elif sighting.kind in EXPOSURE_KINDS and not owner.has_exposure:
        yield owner.key, Tie.NEARBY
    else:
        yield owner.key, Tie.FOREIGN
        if own.kinds & CORE_KINDS:
            yield key, Tie.FCC_ID


def _by_folder(sighting: Sighting, chain: list[Folder]) -> Iterator[Placing]:
    tie = Tie.FOLDER
    for folder in (each for each in chain if not each.is_drawer):
        if folder.claimants:
            if placing := _within(sighting, folder, tie):
                yield placing
                return
            break
        if sighting.folder_fcc_id and not folder.is_file:
            break
        if _is_nameless_filing(folder) and not folder.is_file:
            yield _nameless_key(folder.path), Tie.FOLDER
            return
        if not folder.is_file:
            tie = Tie.NEARBY
    for folder in chain:
        if folder.is_drawer and (placing := _within(sighting, folder, Tie.FOLDER)):
            yield placing
            return
    if sighting.folder_fcc_id:
        yield id_key(sighting.folder_fcc_id), Tie.FOLDER


def _within(sighting: Sighting, folder: Folder, tie: Tie) -> Placing | None:
    """Where a document that prints no FCC ID belongs, in a folder where others do."""
    file_name = _SEPARATOR.split(sighting.member.member or sighting.member.path)[-1]
    if device := folder.device_named_in(file_name) or folder.device_of_model(sighting):
        return device.key, tie
    if folder.owner is None and len(folder.by_run) > 1:
        run_id = sighting.member.first_run_id
        tie = tie if run_id == next(iter(folder.by_run)) else Tie.NEARBY
        folder = folder.by_run[run_id]
    owner = folder.owner
    if owner is None or (
        sighting.kind in EXPOSURE_KINDS and not _takes_exhibit(folder, owner, tie)
    ):
        return None
    is_other_model = bool(owner.models and model_key(sighting)) and sighting.kind in CORE_KINDS
    is_sure = folder.is_undisputed and (owner is folder.named_device or not is_other_model)
    return owner.key, tie if is_sure else Tie.NEARBY


def _takes_exhibit(folder: Folder, owner: Device, tie: Tie) -> bool:
    """An exhibit beside other exhibits is no reason to think them one device's."""
    if owner is folder.named_device:
        return tie is Tie.FOLDER
    return folder.has_few_nameless_exhibits and not owner.has_exposure


def _is_nameless_filing(folder: Folder) -> bool:
    others = folder.kinds - {*EXPOSURE_KINDS, DocumentKind.OTHER}
    has_exposure = not folder.kinds.isdisjoint(EXPOSURE_KINDS)
    return bool(others) and has_exposure and folder.has_few_nameless_exhibits


def _nameless_key(source: object) -> str:
    """In lower case, unlike the key of any FCC ID."""
    return "x" + hashlib.sha256(ascii(source).encode()).hexdigest()[:NAMELESS_KEY_LENGTH]


def _rank(member: Member) -> tuple[int, bool, int, str]:
    return _TIE_ORDER[member.tie], member.is_overwritten, member.first_run_id, member.path


def _place(member: Member) -> tuple[str, str, int, str, int]:
    return member.path, member.member, member.first_run_id, member.sha256, member.part_index
