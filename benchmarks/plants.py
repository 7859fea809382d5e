"""Chooses wrong figures for clean exhibits, and tries each on the reader and the checks."""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import cycle, islice
from pathlib import Path
from unittest.mock import patch

from benchmarks.labels import Record
from benchmarks.links import Link, links_of
from benchmarks.numerals import Numeral, numerals_of, rewritten
from benchmarks.slips import wrong_numeral
from rfaudit_checks.assess import assess
from rfaudit_ingest import reader
from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.load import load_document
from rfaudit_ingest.pages.model import Document
from rfaudit_warehouse.records import Assessment, Exhibit, Severity, Status


class Outcome(StrEnum):
    LOCATED = "located"  # an error or critical finding on the planted figure itself
    ELSEWHERE = "flagged elsewhere"
    INCOMPLETE = "incomplete"
    SILENT = "silent"  # consistent, or not applicable


@dataclass(frozen=True, slots=True)
class Host:
    """An exhibit labelled clean, loaded once for all its plants."""

    path: Path
    document: Document
    status: Status
    links: list[Link]


@dataclass(frozen=True, slots=True)
class Plant:
    host: Host
    link: Link
    slip: str
    text: str


def load(path: Path) -> Document:
    return load_document(path.read_bytes(), path.name, ReadLimits())


def read(document: Document) -> Exhibit:
    """Without the file's bytes, in which a second reading would find the unplanted figure."""
    with patch.object(reader, "load_document", return_value=document):
        return reader.read_exhibit(b"", "", ReadLimits()).exhibit


def host_of(path: Path, label: Record) -> Host:
    document = load(path)
    exhibit = read(document)
    links = links_of(exhibit, label, numerals_of(document))
    plantable = [link for link in links if wrong_numeral(link, random.Random(0))]
    return Host(path, document, assess(exhibit).status, plantable)


def choose_plants(hosts: Sequence[Host], count: int, seed: int) -> Iterator[Plant]:
    """The exhibits take turns. Each takes its kinds of link in turn, the rarest so far first."""
    rng = random.Random(seed)
    overall: Counter[str] = Counter()
    by_host: Counter[tuple[Path, str]] = Counter()
    for host in islice(cycle(rng.sample(hosts, len(hosts))), count):
        kinds = sorted({link.kind for link in host.links})
        *_, kind = min((by_host[host.path, k], overall[k], rng.random(), k) for k in kinds)
        overall[kind] += 1
        by_host[host.path, kind] += 1
        link = rng.choice([link for link in host.links if link.kind == kind])
        wrong = wrong_numeral(link, rng)
        assert wrong is not None, "a host keeps only the links that can be made wrong"
        yield Plant(host, link, *wrong)


def try_plant(document: Document, numeral: Numeral, text: str) -> tuple[Outcome, Assessment]:
    changed = rewritten(document, numeral, text)
    assessment = assess(read(changed))
    # A longer or shorter number sits a little differently in its word.
    planted = [
        n
        for n in numerals_of(changed)
        if (n.page, n.word[1:], n.start) == (numeral.page, numeral.word[1:], numeral.start)
    ]
    accused = [f.figure for f in assessment.findings if f.severity is not Severity.NOTE]
    if any(figure and n.is_in(figure) for figure in accused for n in planted):
        return Outcome.LOCATED, assessment
    if accused:
        return Outcome.ELSEWHERE, assessment
    is_silent = assessment.status in (Status.CONSISTENT, Status.NOT_APPLICABLE)
    return Outcome.SILENT if is_silent else Outcome.INCOMPLETE, assessment
