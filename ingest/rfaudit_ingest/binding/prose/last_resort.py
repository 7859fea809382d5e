"""No result is printed: the exhibit solves for the gain, or leaves the comparison to us."""

from __future__ import annotations

from rfaudit_checks.engine.fcc_exemptions import ONE_MW
from rfaudit_ingest.binding import fit
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import Fact, Slot
from rfaudit_ingest.binding.prose.acceptance import accept
from rfaudit_ingest.binding.prose.drafting import draft_around
from rfaudit_ingest.binding.prose.passages import Prose
from rfaudit_ingest.candidates.model import Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Citation, Method, Role
from rfaudit_warehouse.units import Dimension


def take_last_resort(prose: Prose, sentences: list[Statement]) -> None:
    section = [s for s in sentences if prose.scope.setting.is_in_exposure_section(s)]
    for sentence in section:
        for gain in sentence.all(Role.ALLOWED_GAIN, Role.GAIN):
            _take_allowed_gain(prose, sentence, gain)
    for sentence in section:
        for ratio in sentence.all(Role.RATIO):
            _take_exclusion_ratio(prose, sentence, ratio)
    if prose.drafts:
        return
    draft = _implied_comparison(prose, section)
    if draft is not None and draft.result is not None:
        accept(prose, draft)


def _take_allowed_gain(prose: Prose, sentence: Statement, gain: Candidate) -> None:
    if gain.unit != "dBi" or Concept.LIMIT not in gain.tags:
        return
    draft = draft_around(prose, sentence, gain.as_role(Role.RESULT))
    if draft and (gain.tags & {Cue.LISTED, Cue.WORKED} or fit.result_fits(draft)):
        accept(prose, draft)


def _take_exclusion_ratio(prose: Prose, sentence: Statement, ratio: Candidate) -> None:
    """The KDB's value is also called a ratio or a quotient."""
    if ratio.unit or Citation.KDB_D01 not in prose.scope.setting.cited:
        return
    draft = draft_around(prose, sentence, ratio.as_role(Role.RESULT))
    if draft and (Concept.EXCLUSION in ratio.tags or fit.result_fits(draft)):
        accept(prose, draft)


def _implied_comparison(prose: Prose, section: list[Statement]) -> Draft | None:
    """The section's last power, against 1 mW or the KDB's threshold."""
    powers = [
        f for f in prose.scope.facts[Slot.POWER] if f.statement in section and _is_own_power(f)
    ]
    if not powers:
        return None
    last = powers[-1]
    limits = [c for sentence in section for c in sentence.all(Role.LIMIT) if _is_one_milliwatt(c)]
    if limits and min(power.base for power in last.powers()) <= ONE_MW:
        return draft_around(prose, last.statement, None, limits[-1], Method.FCC_EXEMPT_1MW)
    names_exclusion = any(Concept.EXCLUSION in s.tags | s.context.nearby for s in section)
    if names_exclusion and Citation.KDB_D01 in prose.scope.setting.cited:
        result = last.powers()[-1].as_role(Role.RESULT)
        return draft_around(prose, last.statement, result, None, Method.KDB_SAR_EXCLUSION)
    return None


def _is_own_power(fact: Fact) -> bool:
    return (
        not fact.is_tagged(Cue.RECITED, Cue.UNNAMED) and fact.main.role is not Role.FIELD_STRENGTH
    )


def _is_one_milliwatt(limit: Candidate) -> bool:
    return limit.dimension is Dimension.POWER and limit.base == ONE_MW
