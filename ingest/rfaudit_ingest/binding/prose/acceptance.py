"""Makes a draft from running text one of the document's, with its twin for a second regulator."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.binding.agreement import agree
from rfaudit_ingest.binding.draft import Draft
from rfaudit_ingest.binding.facts import Slot
from rfaudit_ingest.binding.prose.passages import Prose
from rfaudit_ingest.binding.setting import Setting
from rfaudit_ingest.candidates.model import Candidate, Statement
from rfaudit_ingest.text.concepts import Concept, Cue
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import Dimension

_SHARED_ROLES = (Role.RATIO, Role.MARGIN, Role.ALLOWED_GAIN)


def accept(prose: Prose, draft: Draft) -> None:
    sentences = [draft.statement, *prose.trailing(draft.statement)]
    results = [c for sentence in sentences for c in sentence.all(Role.RESULT)]
    second = _ised_twin(prose, draft, sentences, results)
    _attach_restated(draft, [c for c in results if second is None or c is not second.result])
    prose.drafts.append(draft)
    if second is not None:
        _share_by_products(draft, second)
        prose.drafts.append(second)
    prose.end_passages_at([draft.statement])


def _attach_restated(draft: Draft, results: list[Candidate]) -> None:
    """Of a distance in two units, the one in centimetres is the result."""
    printed = draft.anchor
    restated = [c for c in results if Cue.RESTATES in c.tags and c.dimension is printed.dimension]
    if in_centimetres := next((c for c in restated if c.unit == "cm"), None):
        draft.result = in_centimetres
        draft.extras.append(printed)
    else:
        draft.extras += restated[:1]


def _ised_twin(
    prose: Prose, draft: Draft, sentences: list[Statement], results: list[Candidate]
) -> Draft | None:
    """The same density may be held to the FCC's limit and then to ISED's."""
    if draft.method is not Method.FCC_MPE:
        return None
    listed = [f for f in prose.facts_before(draft.statement, Slot.LIMIT) if f.is_tagged(Cue.LISTED)]
    limits = [c for sentence in sentences for c in sentence.all(Role.LIMIT)]
    limits += [c for fact in listed for c in fact.candidates]
    limit = next((c for c in limits if _is_ised_limit(c, draft, prose.scope.setting)), None)
    if limit is None:
        return None
    result = next((c for c in results if c.unit == limit.unit), draft.result)
    return replace(
        draft, method=Method.ISED_MPE, result=result, limit=limit, tags=limit.tags, extras=[]
    )


def _is_ised_limit(limit: Candidate, draft: Draft, setting: Setting) -> bool:
    """Named so, or listed beside the FCC's, in ISED's unit and with another value."""
    if Cue.RECITED in limit.tags or limit.dimension is not Dimension.DENSITY:
        return False
    if Concept.ISED in limit.tags:
        return True
    if (
        draft.limit is None
        or Cue.LISTED not in limit.tags
        or Concept.ISED not in setting.regulators
    ):
        return False
    return limit.unit == "W/m2" and draft.limit.unit != "W/m2" and not agree(draft.limit, limit)


def _share_by_products(first: Draft, second: Draft) -> None:
    """Of two ratios or margins, the second belongs to the second regulator."""
    for role in _SHARED_ROLES:
        found = [candidate for candidate in first.extras if candidate.role is role]
        theirs = [candidate for candidate in found if Concept.ISED in candidate.tags]
        if not theirs and len(found) == 2:
            theirs = found[1:]
        first.extras = [candidate for candidate in first.extras if candidate not in theirs]
        second.extras += theirs
