"""What a reviewer works through: a filing, or a file that is in none, with its list of items."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from flask import abort, url_for

from rfaudit.desk.tasks import Task, filing_tasks, tasks_of
from rfaudit.desk.workspace import workspace
from rfaudit.filing.loading import load_filing
from rfaudit.report import comments, filing_letter
from rfaudit.report.dossier import Dossier, dossiers_of
from rfaudit.report.filing_view import FilingView
from rfaudit.report.marks import Comment
from rfaudit.report.shell import shell_for
from rfaudit_warehouse.decisions import Decision, in_force
from rfaudit_warehouse.records import Status


class Group(NamedTuple):
    """The items on one page."""

    name: str
    url: str
    tasks: list[Task]


class DeskFilingView(FilingView):
    def link(self, dossier: Dossier) -> str:
        """A document without a calculation has only its pages to show."""
        has_pages_only = dossier.assessment.status is Status.NOT_APPLICABLE and not tasks_of(
            dossier
        )
        return _url(
            "reviewing.page" if has_pages_only else "reviewing.document", self.filing.key, dossier
        )


@dataclass
class Submission:
    key: str
    title: str
    status: Status
    dossiers: list[Dossier]
    view: DeskFilingView | None = None  # where the filing says more than its one document

    def dossier(self, sha256: str, part: int) -> Dossier:
        """The other parts of one of its files can be seen too."""
        file = next((each.file for each in self.dossiers if each.sha256 == sha256), None)
        return next(iter(dossiers_of(file)[part:] if file else ()), None) or abort(404)

    def url(self, endpoint: str, dossier: Dossier, **values: Any) -> str:
        return _url(endpoint, self.key, dossier, **values)

    def page_url(self, dossier: Dossier, number: int, place: str) -> str:
        """By the item's ID, since a decision may give its place on the page to another."""
        item = next((task.item_id for task in self.tasks_in(dossier) if place in task.places), None)
        return self.url("reviewing.page", dossier, number=number, item=item)

    def tasks_in(self, dossier: Dossier) -> list[Task]:
        """With only their places in that document."""
        across = filing_tasks(self.view, dossier) if self.view else []
        return [*tasks_of(dossier), *(task for task in across if task.places)]

    @property
    def exhibits(self) -> list[Dossier]:
        return self.view.exhibits() if self.view else self.dossiers

    @cached_property
    def groups(self) -> list[Group]:
        groups = [
            Group(each.name, self.url("reviewing.document", each), tasks_of(each))
            for each in self.exhibits
        ]
        if self.view:
            url = url_for("reviewing.overview", key=self.key)
            groups.insert(0, Group("Across the documents", url, filing_tasks(self.view)))
        return groups

    @property
    def open_count(self) -> int:
        return sum(task.is_open for group in self.groups for task in group.tasks)

    @property
    def point_count(self) -> int:
        return sum(task.is_in_letter for group in self.groups for task in group.tasks)

    @property
    def last_decision(self) -> Decision | None:
        standing = (each for dossier in self.dossiers for each in in_force(dossier.file.decisions))
        return max(standing, key=lambda decision: decision.decision_id, default=None)

    def draft(self, template: str) -> str:
        if self.view:
            return filing_letter.draft(self.view, template) or ""
        return "\n".join(comments.draft(each, template) or "" for each in self.dossiers).lstrip()

    def before_sending(self) -> list[str]:
        if self.view:
            return filing_letter.before_sending(self.view)
        return [remark for each in self.dossiers for remark in comments.before_sending(each)]

    def pdf_comments(self, dossier: Dossier) -> list[Comment]:
        """Its own findings, and those across documents that go to the applicant."""
        across = filing_tasks(self.view, dossier) if self.view else []
        return comments.pdf_comments(dossier) + [
            Comment(task.title, task.message, task.marks)
            for task in across
            if task.is_in_letter and task.marks
        ]


def load_submission(key: str) -> Submission:
    """`key` is a filing's, or the hash of a file."""
    with workspace().warehouse() as warehouse:
        filing = load_filing(warehouse, key)
        stored = None if filing else warehouse.get(key)
    if filing is None:
        dossiers = dossiers_of(stored or abort(404))
        file = dossiers[0].file
        return Submission(
            key, file.fcc_id or dossiers[0].file_name, file.audit.assessment.status, dossiers
        )
    view = DeskFilingView(filing, shell_for(workspace().db))
    first, *others = filing.documents
    # Alone, a document can be compared with nothing, and its own status says more.
    status = (
        first.status if not others and filing.status is Status.NOT_APPLICABLE else filing.status
    )
    return Submission(
        key, filing.title, status, view.dossiers, view if others or filing.findings else None
    )


def _url(endpoint: str, key: str, dossier: Dossier, **values: Any) -> str:
    place: dict[str, Any] = {"sha256": dossier.sha256, "part": dossier.part_index}
    return url_for(endpoint, key=key, **place | values)
