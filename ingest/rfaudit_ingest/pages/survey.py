"""The first, cheap pass over a PDF: each page's plain text, and whether that can be trusted."""

from __future__ import annotations

from dataclasses import dataclass, field

from rfaudit_ingest.pages.annotations import Entry
from rfaudit_ingest.pages.glyphs import normalise
from rfaudit_ingest.pages.layer_quality import Layer, judge_layer
from rfaudit_ingest.pages.pdf_file import DamagedPageError, PageStore
from rfaudit_ingest.pages.triage import SHORT_PAGE_COUNT


@dataclass(slots=True)
class Survey:
    texts: list[str] = field(default_factory=list)  # empty for a garbled or damaged page
    garbled: set[int] = field(default_factory=set)
    hidden: set[int] = field(default_factory=set)  # scans whose text is another program's OCR
    damaged: set[int] = field(default_factory=set)
    paperclip_pages: list[int] = field(default_factory=list)
    entries: dict[int, list[Entry]] = field(default_factory=dict)


def survey_pages(store: PageStore, page_count: int) -> Survey:
    survey = Survey()
    for number in range(1, page_count + 1):
        survey.texts.append(_sound_text(store, number, survey))
    return survey


def _sound_text(store: PageStore, number: int, survey: Survey) -> str:
    try:
        page = store.get(number)
    except DamagedPageError:
        survey.damaged.add(number)
        return ""
    text = normalise(page.layer.text.replace("\r\n", "\n"))
    lower = text.lower()
    layer = judge_layer(page.layer, lower)
    if page.has_paperclip:
        survey.paperclip_pages.append(number)
    if page.entries:
        survey.entries[number] = page.entries
    if number > SHORT_PAGE_COUNT and "exposure" not in lower:
        store.release(number)
    if layer is Layer.HIDDEN:
        survey.hidden.add(number)
    elif layer is Layer.GARBLED:
        survey.garbled.add(number)
        return ""
    return text
