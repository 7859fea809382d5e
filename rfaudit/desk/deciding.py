"""Records a decision through the functions that `rfaudit review` calls."""

from __future__ import annotations

from collections.abc import Mapping

from flask import Blueprint, Response, request

from rfaudit.desk.rendering import say
from rfaudit.desk.workspace import workspace
from rfaudit.errors import RfauditError
from rfaudit.review import desk as recording
from rfaudit.review.console import rows_changed
from rfaudit.review.edits import Entry
from rfaudit.review.entries import corrected_entry, input_role, supplied_entry
from rfaudit.review.wording import describe
from rfaudit_warehouse.decisions import DecisionKind
from rfaudit_warehouse.store import Warehouse

KINDS = {kind.value: kind for kind in DecisionKind} | {"close": DecisionKind.DISMISS}
NEED_NO_REASON = (DecisionKind.CONFIRM, DecisionKind.UNDO)

pages = Blueprint("deciding", __name__)


@pages.post("/decide")
def decide() -> Response:
    """Answers only once the decision is committed."""
    form = request.form
    kind, reason = KINDS.get(form["verb"]), form.get("reason", "").strip()
    if kind is None:
        raise RfauditError(f"A decision is one of {', '.join(KINDS)}. Nothing was recorded.")
    if not reason and kind not in NEED_NO_REASON:
        raise RfauditError("This decision needs a reason. Nothing was recorded.")
    with workspace().warehouse(write=True) as warehouse:
        subject, entry = _subject(warehouse, kind, form)
        after = recording.decide(warehouse, subject, kind, workspace().reviewer, reason, entry)
    lines = [describe(after.decisions[-1]).rstrip(".") + "."]
    if kind is DecisionKind.SUPPLY:
        lines.append(rows_changed(subject.stored, after))
    return say(" ".join(lines))


def _subject(
    warehouse: Warehouse, kind: DecisionKind, form: Mapping[str, str]
) -> tuple[recording.Subject, Entry | None]:
    target = form["target"]
    # The command line would also take a file's path, and open it.
    if not target.replace("-", "").isalnum() or not target.isascii():
        raise RfauditError(f"{target} is no ID. Nothing was recorded.")
    match kind:
        case DecisionKind.CORRECT:
            subject, figure = recording.figure_named(warehouse, target)
            return subject, corrected_entry(form["value"], figure)
        case DecisionKind.SUPPLY:
            role = input_role(form["input"])
            entry = supplied_entry(form["value"], role)
            return recording.input_named(warehouse, target, role), entry
        case DecisionKind.UNDO if target.isdigit():
            return recording.decision_numbered(warehouse, int(target)), None
        case DecisionKind.UNDO:
            raise RfauditError(f"There is no decision {target}.")
    return recording.finding_named(warehouse, target), None
