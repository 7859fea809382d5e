"""Puts a document's candidates together as evaluations, sums and unread places."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.binding import claims
from rfaudit_ingest.binding.accounting import doubt_prose_near, unread_places
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.elsewhere.conclusions import attach_concluding_figures
from rfaudit_ingest.binding.elsewhere.cross_references import add_cross_references
from rfaudit_ingest.binding.elsewhere.repeats import add_repeats
from rfaudit_ingest.binding.elsewhere.stray_limits import (
    add_stray_limits,
    add_stray_thresholds,
    add_worked_thresholds,
)
from rfaudit_ingest.binding.facts import facts_by_slot
from rfaudit_ingest.binding.inputs.field_range import add_test_distances
from rfaudit_ingest.binding.inputs.guesses import confirm_guesses
from rfaudit_ingest.binding.inputs.scope import Scope
from rfaudit_ingest.binding.kdb_forms import merge_kdb_forms
from rfaudit_ingest.binding.prose.drafts import add_prose_drafts
from rfaudit_ingest.binding.prose.unnamed_limits import mark_unnamed_limits
from rfaudit_ingest.binding.setting import Setting, setting_of
from rfaudit_ingest.binding.sums.totals import find_sums, mark_sum_tables
from rfaudit_ingest.binding.tables.column_trials import reread
from rfaudit_ingest.binding.tables.drafts import table_drafts
from rfaudit_ingest.binding.tables.limit_rows import thresholds_with_powers, unused_limits
from rfaudit_ingest.binding.tables.shapes import reshape
from rfaudit_ingest.candidates.document import Content
from rfaudit_ingest.candidates.model import Statement
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.subjects import TECHNOLOGY_NAMES
from rfaudit_warehouse.records import Evaluation, Exhibit, Identity


def assemble(
    candidates: Content, identity: Identity, exposure_pages: frozenset[int], language: Language
) -> Exhibit:
    setting = setting_of(identity, candidates, exposure_pages)
    _mend_tables(candidates, language)
    mark_unnamed_limits(candidates.statements)
    scope = Scope(facts_by_slot(candidates.statements), setting)
    drafts = _drafts_in_reading_order(candidates, scope, language)
    _add_figures_from_elsewhere(candidates.statements, drafts, scope)
    sums, in_sums = find_sums(candidates.statements, drafts) if drafts else ([], set())
    if not sums:
        claims.name_sole_radio(drafts, candidates)
    gaps = unread_places(candidates, drafts, in_sums, setting)
    doubt_prose_near(gaps, drafts)
    admits_failure = bool(drafts) and claims.admits_failure(candidates, drafts[0].statement.order)
    return Exhibit(
        identity=identity,
        evaluations=tuple(_evaluation(d, candidates, setting, admits_failure) for d in drafts),
        sums=tuple(replace(s, claims_pass=False) if admits_failure else s for s in sums),
        gaps=tuple(gaps),
        rules_out_simultaneous=claims.rules_out_simultaneous(candidates),
    )


def _mend_tables(candidates: Content, language: Language) -> None:
    for read in candidates.tables:
        if reshape(read):
            reread(read, language)
    mark_sum_tables([read.statements for read in candidates.tables])


def _drafts_in_reading_order(candidates: Content, scope: Scope, language: Language) -> list[Draft]:
    drafts, bare_limits = table_drafts(candidates.tables, scope, language)
    add_prose_drafts(candidates.statements, scope, drafts)
    drafts = merge_kdb_forms(drafts)
    drafts += thresholds_with_powers(bare_limits, drafts, scope.setting)
    drafts += unused_limits(bare_limits, drafts, scope.setting)
    add_test_distances(drafts, candidates)
    confirm_guesses(drafts)
    return sorted(drafts, key=lambda draft: draft.statement.order)


def _add_figures_from_elsewhere(
    statements: list[Statement], drafts: list[Draft], scope: Scope
) -> None:
    """The order matters: each step passes over the figures that an earlier one has attached."""
    attach_concluding_figures(statements, drafts)
    add_repeats(statements, drafts)
    add_stray_limits(statements, drafts, scope.setting)
    add_stray_thresholds(statements, drafts)
    add_worked_thresholds(statements, drafts)
    add_cross_references(drafts, scope.facts, scope.setting)


def _evaluation(
    draft: Draft, candidates: Content, setting: Setting, admits_failure: bool
) -> Evaluation:
    claims_pass = draft.statement.claims_pass
    if claims_pass is None and (
        admits_failure or claims.says_it_fails(candidates, draft.statement.order)
    ):
        claims_pass = False
    return Evaluation(
        method=draft.method,
        page=draft.anchor.source.page.number,
        label=_label(draft),
        figures=tuple(
            candidate.figure() for candidate in draft.candidates() if candidate.role is not None
        ),
        technology=draft.subject.technology,
        tier=claims.tier_of(draft, setting),
        is_extremity=claims.is_extremity(draft, setting),
        claims_pass=claims_pass,
    )


def _label(draft: Draft) -> str:
    """A row's own name, the heading that names its radio, or else just the radio."""
    statement = draft.statement
    is_heading = statement.context.subject.is_named and ": " not in statement.label
    own = statement.label.rstrip(" :").removeprefix("For ") if draft.is_row or is_heading else ""
    return own or TECHNOLOGY_NAMES.get(draft.subject.technology or "", "")
