"""What the rows of a table, taken together, say about one of them."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace

from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.setting import Setting
from rfaudit_ingest.binding.tables.column_trials import NOT_FIGURE_TAGS
from rfaudit_ingest.binding.tags import BODY_PARTS, EXEMPTION_TESTS, REGULATORS
from rfaudit_ingest.candidates.columns import Column
from rfaudit_ingest.candidates.document import ReadTable
from rfaudit_ingest.candidates.model import Candidate
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Method, Origin, Role

MIN_AGREEING_ROWS = 2


def with_one_method(drafts: list[Draft], setting: Setting) -> list[Draft]:
    """A row whose limit fits no rule follows the rule of the other rows in its column."""
    fitting = {draft for draft in drafts if fit.limit_fits(draft, setting)}
    votes_by_column: dict[int, Counter[Method]] = defaultdict(Counter)
    for draft in drafts:
        if draft.limit is not None and draft in fitting:
            votes_by_column[draft.limit.column][draft.method] += 1

    def following_column(draft: Draft) -> Draft:
        votes = votes_by_column.get(draft.limit.column) if draft.limit else None
        if not votes or not _may_follow_others(draft):
            return draft
        [(usual, _)] = votes.most_common(1)
        if draft.method is usual or (draft in fitting and not _is_outvoted(draft, usual, votes)):
            return draft
        return replace(draft, method=usual)

    return [following_column(draft) for draft in drafts]


def _may_follow_others(draft: Draft) -> bool:
    names_own_rule = bool(draft.statement.tags & (EXEMPTION_TESTS | REGULATORS))
    return not names_own_rule and draft.has_limit_in(draft.anchor.dimension)


def _is_outvoted(draft: Draft, usual: Method, votes: Counter[Method]) -> bool:
    """One row alone fits the other regulator's rule, which may be chance."""
    is_alone = votes[draft.method] == 1 and votes[usual] >= MIN_AGREEING_ROWS
    return is_alone and usual.is_ised != draft.method.is_ised


def share_distance(drafts: list[Draft]) -> None:
    """A wrong result may happen to fit another distance than the one that its radio's rows use."""
    groups: dict[object, list[tuple[Draft, Candidate]]] = defaultdict(list)
    for draft in drafts:
        distance = draft.first(Role.DISTANCE)
        if distance and _is_from_text(distance) and draft.method is not Method.FIELD:
            key = (draft.method, draft.subject.technologies, draft.anchor.column)
            groups[key].append((draft, distance))
    for group in groups.values():
        [(usual_cm, count)] = Counter(distance.base for _, distance in group).most_common(1)
        has_one_odd_row = count >= MIN_AGREEING_ROWS and count == len(group) - 1
        if not has_one_odd_row:
            continue
        usual = next(distance for _, distance in group if distance.base == usual_cm)
        for draft, distance in group:
            if not draft.statement.tags & BODY_PARTS:
                draft.inputs[draft.inputs.index(distance)] = usual


def _is_from_text(candidate: Candidate) -> bool:
    return candidate.origin is Origin.SCOPE and candidate.column < 0


def doubt_if_unexplained(drafts: list[Draft], read: ReadTable) -> None:
    """If no row follows and a column was not understood, the fault may well be ours."""
    if any(map(_is_unknown_factor, read.columns)) and not any(map(fit.result_fits, drafts)):
        for draft in drafts:
            if draft.result is not None:
                draft.result.tags |= {Cue.DOUBTFUL}


def _is_unknown_factor(column: Column) -> bool:
    if column.role is not None or column.tags & NOT_FIGURE_TAGS or Concept.GAIN in column.tags:
        return False
    return any(cell.step < 1 for cell in column.cells)
