"""Whose filing a folder, a zip or a file with parts is, judged by the documents in it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache

from rfaudit.batch.sources import MEMBER_MARK
from rfaudit_checks.across.documents import EXPOSURE_KINDS
from rfaudit_warehouse.declared import DocumentKind
from rfaudit_warehouse.filing_index import Sighting
from rfaudit_warehouse.grouping import id_key, is_slip

# A letter or a label alone does not make a filing.
CORE_KINDS = frozenset({*EXPOSURE_KINDS, DocumentKind.TEST_REPORT, DocumentKind.GRANT})
# With more than these, a folder is a collection.
MOST_STRAY_IDS = 3
MOST_IDS = 50  # with those of modules
MOST_NAMELESS_EXHIBITS = 3
FOLDER_LEVELS = 3
LARGE_FROM = 64  # sightings
_DRAWER_NAME = re.compile(
    r"exposure|\b(?:mpe|sar|rf|emc)\b|report|manual|letter|label|photo|antenna|grant|attest|modul"
    r"|schematic|diagram|description|parts list|certificat|\brev(?:is|\b|\d)|correct|update",
    re.IGNORECASE,
)
_NAME_WORD = re.compile(r"[A-Za-z0-9-]+")


@dataclass(slots=True)
class Device:
    """The documents in a folder that print one FCC ID."""

    key: str
    documents: set[tuple[str, int]] = field(default_factory=set)
    kinds: set[DocumentKind] = field(default_factory=set)
    models: set[str] = field(default_factory=set)

    @property
    def has_exposure(self) -> bool:
        return not self.kinds.isdisjoint(EXPOSURE_KINDS)

    def may_be(self, other: Device) -> bool:
        """Whether one's ID can be a slip for the other's. Sister products' IDs are close too."""
        if self.models and other.models:
            return not self.models.isdisjoint(other.models)
        return is_slip(self.key, other.key) and not (self.has_exposure and other.has_exposure)


class Folder:
    def __init__(self, path: str, sightings: list[Sighting]) -> None:
        """The path of a zip or of a file with parts ends in "!"."""
        self.path, self.name, self.is_file = path, path.rpartition("/")[2], path.endswith("!")
        self.sightings = sightings  # those in the folders just below it too

    @cached_property
    def keys(self) -> set[str]:
        return {id_key(each.fcc_id) for each in self.sightings if each.fcc_id}

    @cached_property
    def devices(self) -> dict[str, Device]:
        devices: dict[str, Device] = {}
        for each in self.sightings:
            if each.fcc_id:
                key = id_key(each.fcc_id)
                device = devices.get(key) or devices.setdefault(key, Device(key))
                device.documents.add(each.member[1:3])
                device.kinds.add(each.kind)
                device.models.update(filter(None, [model_key(each)]))
        return devices

    @cached_property
    def kinds(self) -> set[DocumentKind]:
        return {each.kind for each in self.sightings}

    @cached_property
    def modules(self) -> set[str]:
        return _modules(self.sightings)

    @cached_property
    def is_drawer(self) -> bool:
        """It holds one sort of document for the folder above it, as "Users Manual" does."""
        sorts = self.kinds - {DocumentKind.OTHER, DocumentKind.ANTENNA}
        is_called_so = self.is_file or _DRAWER_NAME.search(self.name.replace("_", " ")) is not None
        return len(sorts) < 2 and is_called_so and self.named_device is None

    @cached_property
    def named_device(self) -> Device | None:
        return self.device_named_in(self.name)

    @cached_property
    def has_few_nameless_exhibits(self) -> bool:
        nameless = [s for s in self.sightings if s.kind in EXPOSURE_KINDS and not s.fcc_id]
        models = {model_key(each) for each in nameless} - {None}
        return len(nameless) <= MOST_NAMELESS_EXHIBITS and len(models) < 2

    @cached_property
    def claimants(self) -> list[Device]:
        """The devices that it could be the filing of, the likeliest first."""
        # A module's own manual names it too, in the words for the host's label.
        hosted = _modules(each for each in self.sightings if each.fcc_id)
        devices = [each for each in self.devices.values() if each.key not in hosted]
        core = [each for each in devices if each.kinds & CORE_KINDS]
        return sorted(
            core or devices,
            key=lambda each: (-len(each.documents), DocumentKind.GRANT not in each.kinds, each.key),
        )

    @cached_property
    def owner(self) -> Device | None:
        """None where it holds no filing, or several."""
        if self.named_device or len(self.keys) > MOST_IDS or not self.claimants:
            return self.named_device
        first, *strays = self.claimants
        if len(strays) > MOST_STRAY_IDS:
            return None
        for stray in strays:
            if stray.has_exposure and len(stray.documents) > 1:
                return None
            has_rival_exhibit = stray.has_exposure and first.has_exposure
            is_even = len(first.documents) < 2
            if (has_rival_exhibit or is_even) and not first.may_be(stray):
                return None
            if has_rival_exhibit and is_even:
                return None
        return first

    @cached_property
    def is_undisputed(self) -> bool:
        """Whether a document that prints no FCC ID can only be the owner's."""
        owner = self.owner
        rivals = (each for each in self.claimants if each.key not in self.modules)
        return owner is not None and (
            owner is self.named_device
            or all(each is owner or owner.may_be(each) for each in rivals)
        )

    def device_named_in(self, name: str) -> Device | None:
        words = (id_key(word) for word in _NAME_WORD.findall(name))
        return next((self.devices[word] for word in words if word in self.keys), None)

    def device_of_model(self, sighting: Sighting) -> Device | None:
        devices = self._by_model.get(model_key(sighting) or "", ())
        return devices[0] if len(devices) == 1 else None

    @cached_property
    def by_run(self) -> dict[int, Folder]:
        """What each run found new in it, for a folder that is used for one job after another."""
        runs = defaultdict(list)
        for each in self.sightings:
            runs[each.member.first_run_id].append(each)
        return {run_id: Folder(self.path, runs[run_id]) for run_id in sorted(runs)}

    @cached_property
    def _by_model(self) -> dict[str, list[Device]]:
        by_model = defaultdict(list)
        for device in self.devices.values():
            for model in device.models:
                by_model[model].append(device)
        return by_model


class Folders:
    """The folders of some sightings. What is worked out for a small one is not kept for long."""

    def __init__(self, sightings: Iterable[Sighting]) -> None:
        self._contents: dict[str, list[Sighting]] = defaultdict(list)
        for sighting in sightings:
            for path in _paths_above(sighting):
                self._contents[path].append(sighting)
        self._large, self._small = cache(self._folder), lru_cache(LARGE_FROM)(self._folder)

    def above(self, sighting: Sighting) -> list[Folder]:
        """Nearest first."""
        return [
            self._small(path) if len(self._contents[path]) < LARGE_FROM else self._large(path)
            for path in _paths_above(sighting)
        ]

    def _folder(self, path: str) -> Folder:
        return Folder(path, self._contents[path])


def _paths_above(sighting: Sighting) -> Iterator[str]:
    """A zip counts as a folder, and so does a file with parts."""
    path, member = sighting.member.path, sighting.member.member
    path = (f"{path}{MEMBER_MARK}{member}" if member else path).replace("\\", "/")
    if sighting.is_part:
        yield f"{path}!"
    for _ in range(FOLDER_LEVELS):
        if path := path.rpartition("/")[0]:
            yield path


def model_key(sighting: Sighting) -> str | None:
    return "".join(filter(str.isalnum, sighting.model)).upper() or None if sighting.model else None


def _modules(sightings: Iterable[Sighting]) -> set[str]:
    return {id_key(fcc_id) for each in sightings for fcc_id in each.module_fcc_ids}
