"""Puts a document's readings together as evaluations, sums and unread places."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.assembly import claims
from rfaudit_ingest.assembly.accounting import doubt_prose_near, unread_places
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.elsewhere.conclusions import attach_concluding_figures
from rfaudit_ingest.assembly.elsewhere.cross_references import add_cross_references
from rfaudit_ingest.assembly.elsewhere.repeats import add_repeats
from rfaudit_ingest.assembly.elsewhere.stray_limits import (
    add_stray_limits,
    add_stray_thresholds,
    add_worked_thresholds,
)
from rfaudit_ingest.assembly.facts import facts_by_slot
from rfaudit_ingest.assembly.inputs.field_range import add_test_distances
from rfaudit_ingest.assembly.inputs.guesses import confirm_guesses
from rfaudit_ingest.assembly.inputs.scope import Scope
from rfaudit_ingest.assembly.kdb_forms import merge_kdb_forms
from rfaudit_ingest.assembly.prose.drafts import add_prose_drafts
from rfaudit_ingest.assembly.prose.unnamed_limits import mark_unnamed_limits
from rfaudit_ingest.assembly.setting import Setting, setting_of
from rfaudit_ingest.assembly.sums.totals import find_sums, mark_sum_tables
from rfaudit_ingest.assembly.tables.column_trials import reread
from rfaudit_ingest.assembly.tables.drafts import table_drafts
from rfaudit_ingest.assembly.tables.limit_rows import thresholds_with_powers, unused_limits
from rfaudit_ingest.assembly.tables.shapes import reshape
from rfaudit_ingest.readings.document import Readings
from rfaudit_ingest.readings.model import Record
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.subjects import TECHNOLOGY_NAMES
from rfaudit_warehouse.records import Evaluation, Exhibit, Identity


def assemble(
    readings: Readings, identity: Identity, exposure_pages: frozenset[int], language: Language
) -> Exhibit:
    setting = setting_of(identity, readings, exposure_pages)
    _mend_tables(readings, language)
    mark_unnamed_limits(readings.records)
    scope = Scope(facts_by_slot(readings.records), setting)
    drafts = _drafts_in_reading_order(readings, scope, language)
    _add_figures_from_elsewhere(readings.records, drafts, scope)
    sums, in_sums = find_sums(readings.records, drafts) if drafts else ([], set())
    if not sums:
        claims.name_sole_radio(drafts, readings)
    gaps = unread_places(readings, drafts, in_sums, setting)
    doubt_prose_near(gaps, drafts)
    admits_failure = bool(drafts) and claims.admits_failure(readings, drafts[0].record.order)
    return Exhibit(
        identity=identity,
        evaluations=tuple(_evaluation(d, readings, setting, admits_failure) for d in drafts),
        sums=tuple(replace(s, claims_pass=False) if admits_failure else s for s in sums),
        gaps=tuple(gaps),
        rules_out_simultaneous=claims.rules_out_simultaneous(readings),
    )


def _mend_tables(readings: Readings, language: Language) -> None:
    for read in readings.tables:
        if reshape(read):
            reread(read, language)
    mark_sum_tables([read.records for read in readings.tables])


def _drafts_in_reading_order(readings: Readings, scope: Scope, language: Language) -> list[Draft]:
    drafts, bare_limits = table_drafts(readings.tables, scope, language)
    add_prose_drafts(readings.records, scope, drafts)
    drafts = merge_kdb_forms(drafts)
    drafts += thresholds_with_powers(bare_limits, drafts, scope.setting)
    drafts += unused_limits(bare_limits, drafts, scope.setting)
    add_test_distances(drafts, readings)
    confirm_guesses(drafts)
    return sorted(drafts, key=lambda draft: draft.record.order)


def _add_figures_from_elsewhere(records: list[Record], drafts: list[Draft], scope: Scope) -> None:
    """The order matters: each step passes over the figures that an earlier one has attached."""
    attach_concluding_figures(records, drafts)
    add_repeats(records, drafts)
    add_stray_limits(records, drafts, scope.setting)
    add_stray_thresholds(records, drafts)
    add_worked_thresholds(records, drafts)
    add_cross_references(drafts, scope.facts, scope.setting)


def _evaluation(
    draft: Draft, readings: Readings, setting: Setting, admits_failure: bool
) -> Evaluation:
    claims_pass = draft.record.claims_pass
    if claims_pass is None and (
        admits_failure or claims.says_it_fails(readings, draft.record.order)
    ):
        claims_pass = False
    return Evaluation(
        method=draft.method,
        page=draft.anchor.source.page.number,
        label=_label(draft),
        figures=tuple(reading.figure() for reading in draft.readings() if reading.role is not None),
        technology=draft.subject.technology,
        tier=claims.tier_of(draft, setting),
        is_extremity=claims.is_extremity(draft, setting),
        claims_pass=claims_pass,
    )


def _label(draft: Draft) -> str:
    """A row's own name, the heading that names its radio, or else just the radio."""
    record = draft.record
    is_heading = record.context.subject.is_named and ": " not in record.label
    own = record.label.rstrip(" :").removeprefix("For ") if draft.is_row or is_heading else ""
    return own or TECHNOLOGY_NAMES.get(draft.subject.technology or "", "")
