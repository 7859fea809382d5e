"""Reads figures that came from OCR again, and marks those that then read differently."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages import ocr
from rfaudit_ingest.pages.frames import grown
from rfaudit_warehouse.records import Exhibit, Figure, Sum, SumTerm

# A figure's box inside its word is an estimate, so the second look takes a little more.
MARGIN_PT = 1.5
_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")


def with_doubts(
    exhibit: Exhibit, suspects: Collection[Figure], data: bytes, limits: ReadLimits
) -> Exhibit:
    places = {(figure.page, figure.box): figure.text for figure in suspects if figure.box}
    readings = ocr.reread(data, [(page, grown(box, MARGIN_PT)) for page, box in places], limits)
    doubted = {
        place
        for (place, first), second in zip(places.items(), readings, strict=True)
        if not _numbers(first)[:1] or _numbers(first)[0] not in _numbers(second)
    }

    def marked(figure: Figure) -> Figure:
        return replace(figure, is_doubtful=True) if (figure.page, figure.box) in doubted else figure

    def marked_sum(stated: Sum) -> Sum:
        terms = tuple(
            SumTerm(marked(t.value), t.divisor and marked(t.divisor)) for t in stated.terms
        )
        return replace(
            stated,
            terms=terms,
            total=marked(stated.total),
            limit=stated.limit and marked(stated.limit),
        )

    rows = [replace(row, figures=tuple(map(marked, row.figures))) for row in exhibit.evaluations]
    return replace(exhibit, evaluations=tuple(rows), sums=tuple(map(marked_sum, exhibit.sums)))


def _numbers(text: str) -> list[str]:
    return _NUMBER.findall(re.sub("[−–]", "-", text).replace(",", "."))
