"""What a reviewer works through: a filing or a file that is in none, with its list of items."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from flask import abort, url_for

from rfaudit.desk.workspace import workspace
from rfaudit.report import words
from rfaudit.report.dossier import Dossier, dossiers_of
from rfaudit.review.wording import PAST_TENSE
from rfaudit_warehouse.decisions import Decision, in_force
from rfaudit_warehouse.records import Severity, Status

_OPEN_STATES = (Severity.CRITICAL, Severity.ERROR, "question", "not read")


class Task(NamedTuple):
    item_id: str
    html_id: str
    title: str
    state: str
    place: str

    @property
    def is_open(self) -> bool:
        """A note needs no decision."""
        return self.state in _OPEN_STATES


class Group(NamedTuple):
    name: str
    url: str
    tasks: list[Task]


@dataclass
class Submission:
    key: str
    title: str
    status: Status
    dossiers: list[Dossier]

    def dossier(self, sha256: str, part: int) -> Dossier:
        found = (each for each in self.dossiers if (each.sha256, each.part_index) == (sha256, part))
        return next(found, None) or abort(404)

    def url(self, endpoint: str, dossier: Dossier, **values: Any) -> str:
        place: dict[str, Any] = {"sha256": dossier.sha256, "part": dossier.part_index}
        return url_for(endpoint, key=self.key, **place | values)

    @cached_property
    def groups(self) -> list[Group]:
        return [
            Group(each.name, self.url("reviewing.document", each), list(_tasks(each)))
            for each in self.dossiers
        ]

    @property
    def open_count(self) -> int:
        return sum(task.is_open for group in self.groups for task in group.tasks)

    @property
    def point_count(self) -> int:
        items = (item for each in self.dossiers for item in (*each.items, *each.questions))
        return sum(item.is_for_applicant for item in items)

    @property
    def last_decision(self) -> Decision | None:
        standing = (each for dossier in self.dossiers for each in in_force(dossier.file.decisions))
        return max(standing, key=lambda decision: decision.decision_id, default=None)


def load_submission(key: str) -> Submission:
    with workspace().warehouse() as warehouse:
        stored = warehouse.get(key) or abort(404)
    dossiers = dossiers_of(stored)
    title = stored.fcc_id or dossiers[0].file_name
    return Submission(key, title, stored.audit.assessment.status, dossiers)


def _tasks(dossier: Dossier) -> Iterator[Task]:
    for item in (*dossier.items, *dossier.questions):
        state = "question" if item.question else item.finding.severity
        if item.verdict:
            state = "closed" if item.question else PAST_TENSE[item.verdict.kind]
        title = f"{item.name}. {words.check_name(item.finding.name)}"
        yield Task(item.finding_id, item.html_id, title, state, f"page {item.finding.page}")
    for number, (gap_id, gap, verdict) in enumerate(dossier.places, 1):
        state = "closed" if verdict else "not read"
        yield Task(
            gap_id, f"open-{number}", words.capitalised(gap.reason), state, f"page {gap.page}"
        )
