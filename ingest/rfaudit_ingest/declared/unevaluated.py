"""The radios that an exposure exhibit names, perhaps to excuse them, and does not evaluate."""

from __future__ import annotations

from rfaudit_checks.working.spelling import RADIO_NAMES
from rfaudit_ingest.declared.conditions import MAX_REMARK_LENGTH
from rfaudit_ingest.declared.words import Words
from rfaudit_ingest.identity.text import tidy
from rfaudit_ingest.text.subjects import TECHNOLOGIES
from rfaudit_warehouse.declared import Radio, Remark, Topic
from rfaudit_warehouse.records import Exhibit


def radios_without_a_row(texts: list[str], exhibit: Exhibit, words: Words) -> tuple[Remark, ...]:
    whole = "\n\f".join(map(tidy, texts))
    lower = whole.lower()
    found = []
    for each in sorted(TECHNOLOGIES - {row.technology for row in exhibit.evaluations}):
        for place in words.places(each, lower):
            start = max(lower.rfind("\n", 0, place) + 1, place - MAX_REMARK_LENGTH // 2)
            line = " ".join(whole[start : start + MAX_REMARK_LENGTH].partition("\n")[0].split())
            if words.has(each, words.without("not_a_radio", line)):
                radio = Radio(each.value, RADIO_NAMES[each])
                page = lower.count("\f", 0, place) + 1
                found.append(Remark(Topic.RADIO, page, None, line, radio))
                break
    return tuple(found)
