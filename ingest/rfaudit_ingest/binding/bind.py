"""The way in: from a document's candidates to its evaluations, its sums and its ledger."""

from __future__ import annotations

from dataclasses import replace
from operator import attrgetter

from rfaudit_ingest.binding.binder import Binder
from rfaudit_ingest.binding.claims import Claims, ExposurePages
from rfaudit_ingest.binding.declared import attach_declared
from rfaudit_ingest.binding.evaluations import evaluation_of, name_sole_radio
from rfaudit_ingest.binding.formulas import has_unknown_factor
from rfaudit_ingest.binding.leftovers import attach_leftovers
from rfaudit_ingest.binding.limits import name_limits
from rfaudit_ingest.binding.options import METHODS_WITH_GAIN
from rfaudit_ingest.binding.scope import Scope
from rfaudit_ingest.binding.sentences import SentenceBinder, name_separations, sentences_among
from rfaudit_ingest.binding.sums import find_sums, mark_sum_tables
from rfaudit_ingest.binding.tables import bind_tables
from rfaudit_ingest.binding.thresholds import (
    apply_bare_limits,
    bind_implied_comparisons,
    bind_thresholds,
    mark_interim_thresholds,
    merge_kdb_forms,
)
from rfaudit_ingest.candidates.document import Content
from rfaudit_ingest.ledger.entries import write_ledger
from rfaudit_ingest.text.language import Language
from rfaudit_warehouse.records import Exhibit, Identity


def bind(content: Content, identity: Identity, pages: ExposurePages, language: Language) -> Exhibit:
    vocabulary = language.vocabulary
    name_limits(content, language)
    mark_sum_tables([table.statements for table in content.tables])
    name_separations(content.statements)
    mark_interim_thresholds(sentences_among(content.statements))
    claims = Claims(identity, content, pages, vocabulary)
    binder = Binder(Scope(content.statements), claims)
    if not claims.is_foreign:
        _bind_results(binder, content, language)
    calculations = binder.calculations
    sums, summed = (
        find_sums(content.statements, calculations, vocabulary) if calculations else ([], [])
    )
    if not sums:
        name_sole_radio(calculations, content)
    admits_failure = bool(calculations) and claims.admits_failure(calculations[0].order)
    has_other_formula = has_unknown_factor(claims)
    return Exhibit(
        identity=identity,
        evaluations=tuple(
            evaluation_of(
                each,
                binder.evaluator,
                admits_failure=admits_failure,
                has_other_formula=has_other_formula and each.method in METHODS_WITH_GAIN,
            )
            for each in calculations
        ),
        sums=tuple(replace(each, claims_pass=False) if admits_failure else each for each in sums),
        rules_out_simultaneous=claims.rules_out_simultaneous(),
        ledger=write_ledger(content, binder, summed, language),
    )


def _bind_results(binder: Binder, content: Content, language: Language) -> None:
    """The order matters: each step passes over the figures that an earlier one has taken."""
    bare_limits = bind_tables(content.tables, binder, language)
    text = SentenceBinder(binder)
    text.bind_results()
    bind_thresholds(text)
    text.bind_solved_figures()
    apply_bare_limits(bare_limits, binder)
    bind_implied_comparisons(text)
    merge_kdb_forms(binder.calculations)
    binder.calculations.sort(key=attrgetter("order"))
    if binder.calculations:
        attach_leftovers(binder)
        attach_declared(binder)
