"""Makes a draft from running text one of the document's, with its twin for a second regulator."""

from __future__ import annotations

from dataclasses import replace

from rfaudit_ingest.assembly.agreement import agree
from rfaudit_ingest.assembly.draft import Draft
from rfaudit_ingest.assembly.facts import Slot
from rfaudit_ingest.assembly.prose.passages import Prose
from rfaudit_ingest.assembly.setting import Setting
from rfaudit_ingest.readings.model import Reading, Record
from rfaudit_warehouse.records import Method, Role
from rfaudit_warehouse.units import Dimension

_SHARED_ROLES = (Role.RATIO, Role.MARGIN, Role.ALLOWED_GAIN)


def accept(prose: Prose, draft: Draft) -> None:
    sentences = [draft.record, *prose.trailing(draft.record)]
    results = [r for sentence in sentences for r in sentence.all(Role.RESULT)]
    second = _ised_twin(prose, draft, sentences, results)
    _attach_restated(draft, [r for r in results if second is None or r is not second.result])
    prose.drafts.append(draft)
    if second is not None:
        _share_by_products(draft, second)
        prose.drafts.append(second)
    prose.end_passages_at([draft.record])


def _attach_restated(draft: Draft, results: list[Reading]) -> None:
    """Of a distance in two units, the one in centimetres is the result."""
    printed = draft.anchor
    restated = [r for r in results if "restates" in r.tags and r.dimension is printed.dimension]
    if in_centimetres := next((r for r in restated if r.unit == "cm"), None):
        draft.result = in_centimetres
        draft.extras.append(printed)
    else:
        draft.extras += restated[:1]


def _ised_twin(
    prose: Prose, draft: Draft, sentences: list[Record], results: list[Reading]
) -> Draft | None:
    """The same density may be held to the FCC's limit and then to ISED's."""
    if draft.method is not Method.FCC_MPE:
        return None
    listed = [f for f in prose.facts_before(draft.record, Slot.LIMIT) if f.is_tagged("listed")]
    limits = [r for sentence in sentences for r in sentence.all(Role.LIMIT)]
    limits += [r for fact in listed for r in fact.readings]
    limit = next((r for r in limits if _is_ised_limit(r, draft, prose.scope.setting)), None)
    if limit is None:
        return None
    result = next((r for r in results if r.unit == limit.unit), draft.result)
    return replace(
        draft, method=Method.ISED_MPE, result=result, limit=limit, tags=limit.tags, extras=[]
    )


def _is_ised_limit(limit: Reading, draft: Draft, setting: Setting) -> bool:
    """Named so, or listed beside the FCC's, in ISED's unit and with another value."""
    if "rule" in limit.tags or limit.dimension is not Dimension.DENSITY:
        return False
    if "ised" in limit.tags:
        return True
    if draft.limit is None or "listed" not in limit.tags or "ised" not in setting.regulators:
        return False
    return limit.unit == "W/m2" and draft.limit.unit != "W/m2" and not agree(draft.limit, limit)


def _share_by_products(first: Draft, second: Draft) -> None:
    """Of two ratios or margins, the second belongs to the second regulator."""
    for role in _SHARED_ROLES:
        found = [reading for reading in first.extras if reading.role is role]
        theirs = [reading for reading in found if "ised" in reading.tags]
        if not theirs and len(found) == 2:
            theirs = found[1:]
        first.extras = [reading for reading in first.extras if reading not in theirs]
        second.extras += theirs
