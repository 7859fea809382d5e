"""Puts a document's readings together as evaluations, sums and unread places."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.assembly import claims, fit
from rfaudit_ingest.assembly.accounting import doubt_prose_near, unread_places
from rfaudit_ingest.assembly.cross_references import add_cross_references
from rfaudit_ingest.assembly.draft import Draft, Setting
from rfaudit_ingest.assembly.facts import facts_by_slot
from rfaudit_ingest.assembly.field_range import add_test_distances
from rfaudit_ingest.assembly.from_tables import drafts_of_table, reread
from rfaudit_ingest.assembly.prose_results import add_prose_drafts
from rfaudit_ingest.assembly.quotes import attach_concluding_figures, attach_quote, quoted_draft
from rfaudit_ingest.assembly.repeats import (
    add_repeats,
    add_stray_limits,
    add_stray_thresholds,
    add_worked_thresholds,
)
from rfaudit_ingest.assembly.scope import Scope, confirm_guesses
from rfaudit_ingest.assembly.sums import find_sums, mark_sum_tables
from rfaudit_ingest.assembly.table_shapes import reshape
from rfaudit_ingest.readings.boilerplate import is_rule_band
from rfaudit_ingest.readings.document import Readings
from rfaudit_ingest.readings.model import POWER_ROLES
from rfaudit_ingest.text.language import Language
from rfaudit_ingest.text.subjects import TECHNOLOGY_NAMES
from rfaudit_warehouse.records import Evaluation, Exhibit, Identity, Method, Origin, Role
from rfaudit_warehouse.units import Dimension


def assemble(
    readings: Readings, identity: Identity, exposure_pages: frozenset[int], language: Language
) -> Exhibit:
    setting = claims.setting_of(identity, readings, exposure_pages)
    for read in readings.tables:
        if reshape(read):
            reread(read, language)
    mark_sum_tables([read.records for read in readings.tables])
    facts = facts_by_slot(readings.records)
    scope = Scope(facts, setting)
    drafts, bare_limits = _table_drafts(readings, scope, language)
    add_prose_drafts(readings.records, scope, drafts)
    drafts = _merge_kdb_forms(drafts)
    drafts += _thresholds_with_powers(bare_limits, drafts, setting)
    drafts += _unused_limits(bare_limits, drafts, setting)
    add_test_distances(drafts, readings)
    confirm_guesses(drafts)
    drafts.sort(key=lambda draft: draft.record.order)
    attach_concluding_figures(readings.records, drafts)
    add_repeats(readings.records, drafts)
    add_stray_limits(readings.records, drafts, setting)
    add_stray_thresholds(readings.records, drafts)
    add_worked_thresholds(readings.records, drafts)
    add_cross_references(drafts, facts, setting)
    sums, in_sums = find_sums(readings.records, drafts) if drafts else ([], set())
    if not sums:
        claims.name_sole_radio(drafts, readings)
    gaps = unread_places(readings, drafts, in_sums, setting)
    doubt_prose_near(gaps, drafts)
    admits_failure = bool(drafts) and claims.admits_failure(readings, drafts[0].record.order)
    return Exhibit(
        identity=identity,
        evaluations=tuple(
            _evaluation(
                draft, setting, admits_failure or claims.says_it_fails(readings, draft.record.order)
            )
            for draft in drafts
        ),
        sums=tuple(replace(s, claims_pass=False) if admits_failure else s for s in sums),
        gaps=tuple(gaps),
        rules_out_simultaneous=claims.rules_out_simultaneous(readings),
    )


def _table_drafts(
    readings: Readings, scope: Scope, language: Language
) -> tuple[list[Draft], list[Draft]]:
    """Rows with a result, and rows that print only a limit."""
    found = [
        draft
        for read in readings.tables
        if "foreign" not in read.context.tags or read.context.tags & {"fcc", "ised"}
        if not all(
            r.all(Role.SUM_TOTAL) and not r.has(POWER_ROLES) and len(r.all(Role.RESULT)) != 1
            for r in read.records
        )
        for draft in drafts_of_table(read, scope, language)
        if "foreign" not in draft.record.tags
    ]
    drafts: list[Draft] = []
    bare_limits = []
    # Rows with their own power first, so that a summary table is seen to repeat them.
    for draft in sorted(
        found, key=lambda draft: (not draft.record.has(POWER_ROLES), -_own_input_count(draft))
    ):
        record = draft.record
        if draft.result is None or not (record.all(Role.RESULT) or record.has(POWER_ROLES)):
            bare_limits.append(draft)
            continue
        is_summary = (
            not record.has(POWER_ROLES)
            or "sum" in record.context.tags
            or bool(record.all(Role.SUM_TOTAL))
        )
        elsewhere = [
            other
            for other in drafts
            if other.record.table is not record.table and (is_summary or _is_abridged(draft, other))
        ]
        named = [
            other
            for other in elsewhere
            if _is_abridged(draft, other)
            and draft.subject.modes
            and draft.subject.modes == other.subject.modes
        ]
        if same := quoted_draft(draft, elsewhere, has_own_power=False) or (
            named[0] if len(named) == 1 else None
        ):
            attach_quote(same, record, draft.result, draft.limit)
        elif draft.result.dimension is not Dimension.RATIO or draft.all(*POWER_ROLES):
            drafts.append(draft)
    return drafts, bare_limits


def _own_input_count(draft: Draft) -> int:
    return sum(reading.origin is Origin.ROW for reading in draft.inputs)


def _is_abridged(draft: Draft, full: Draft) -> bool:
    """A row with the same limit and fewer inputs, of which none is its frequency."""
    if draft.limit is None or full.limit is None or draft.method is not full.method:
        return False
    is_shorter = _own_input_count(draft) < _own_input_count(full) - 1
    is_same_channel = fit.is_same_channel(draft, full) or not draft.record.all(Role.FREQUENCY)
    return (
        is_shorter
        and is_same_channel
        and fit.agree(draft.limit, full.limit)
        and draft.subject.modes <= full.subject.modes
    )


def _merge_kdb_forms(drafts: list[Draft]) -> list[Draft]:
    """The KDB test printed both as a value and as a power is one evaluation."""
    kdb = [draft for draft in drafts if draft.method is Method.KDB_SAR_EXCLUSION and draft.result]
    values = [draft for draft in kdb if draft.result and draft.result.dimension is Dimension.RATIO]
    merged = set()
    for draft in kdb:
        for value in values:
            if draft in values or draft.result is None or draft.limit is None:
                break
            is_same_place = all(
                (a := draft.first(role)) and (b := value.first(role)) and fit.agree(a, b)
                for role in (Role.DISTANCE, Role.FREQUENCY)
            )
            if is_same_place and any(
                fit.agree(draft.result, power) for power in value.all(*POWER_ROLES)
            ):
                value.extras.append(draft.limit)
                merged.add(draft)
                break
    return [draft for draft in drafts if draft not in merged]


def _thresholds_with_powers(
    bare: list[Draft], drafts: list[Draft], setting: Setting
) -> list[Draft]:
    """One table works out the threshold, another gives the power, and words compare them."""
    return [
        draft
        for draft in bare
        if draft.result is not None
        and draft.record.source.page.number in setting.exposure_pages
        and not any(other.method.is_ised == draft.method.is_ised for other in drafts)
        and (frequency := draft.first(Role.FREQUENCY)) is not None
        and not is_rule_band(frequency.band)
    ]


def _unused_limits(bare: list[Draft], drafts: list[Draft], setting: Setting) -> list[Draft]:
    """A limit worked out for a frequency is checked even where no result goes with it."""
    limits = [draft.limit for draft in drafts if draft.limit is not None]
    return [
        replace(draft, result=None, inputs=draft.all(Role.FREQUENCY, Role.DISTANCE))
        for draft in bare
        if draft.limit is not None
        and draft.limit.dimension is Dimension.DENSITY
        and (frequency := draft.first(Role.FREQUENCY)) is not None
        and frequency.origin is Origin.ROW
        and frequency.quantity.high is None
        and not any(fit.agree(draft.limit, limit) for limit in limits)
        and not (drafts and fit.fitting_case(draft, setting))
    ]


def _label(draft: Draft) -> str:
    """A row's own name, the heading that names its radio, or else just the radio."""
    record = draft.record
    is_heading = record.context.subject.is_named and ": " not in record.label
    own = record.label.rstrip(" :") if record.table is not None or is_heading else ""
    return own or TECHNOLOGY_NAMES.get(draft.subject.technology or "", "")


def _evaluation(draft: Draft, setting: Setting, admits_failure: bool) -> Evaluation:
    record = draft.record
    anchor = draft.result or draft.limit
    assert anchor is not None
    return Evaluation(
        method=draft.method,
        page=anchor.source.page.number,
        label=_label(draft),
        figures=tuple(reading.figure() for reading in draft.readings() if reading.role is not None),
        technology=draft.subject.technology,
        tier=claims.tier_of(draft, setting),
        is_extremity=claims.is_extremity(draft, setting),
        claims_pass=False if admits_failure and record.claims_pass is None else record.claims_pass,
    )
