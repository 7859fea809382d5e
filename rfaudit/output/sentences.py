"""The one-line wording of findings, gaps, decisions and counts, for the terminal and CSV."""

from __future__ import annotations

from itertools import groupby
from typing import TYPE_CHECKING

from rfaudit.review.wording import describe, subject_of

if TYPE_CHECKING:
    from collections import Counter
    from collections.abc import Iterable, Sequence

    from rfaudit.batch.results import FileResult, ReviewedFinding
    from rfaudit.review.apply import ReviewedGap
    from rfaudit_warehouse.records import Skip

MAX_QUOTED_CHARACTERS = 160
MAX_KINDS_NAMED = 6


def finding(entry: ReviewedFinding, part: str = "") -> str:
    found = entry.finding
    parts = [f"{found.severity} {found.code}, {_page(found.page, part)}: {found.message}"]
    if found.figure and found.figure.is_ocr:
        parts.append("(Read by OCR.)")
    if found.rests_on_unconfirmed_rule and "unconfirmed" not in found.message:
        parts.append("(Rests on an unconfirmed rule entry.)")
    if entry.verdict:
        parts.append(f"({describe(entry.verdict)})")
    return " ".join(parts)


def gap(entry: ReviewedGap, part: str = "") -> str:
    place, text = entry.gap, entry.gap.text
    if len(text) > MAX_QUOTED_CHARACTERS:
        text = f"{text[:MAX_QUOTED_CHARACTERS]}..."
    if place.suspected:
        sentence = f"question, {_page(place.page, part)}: {place.reason}"
    else:
        sentence = f"look at {_page(place.page, part)}: {place.reason}"
        sentence = f'{sentence.rstrip(".")}: "{text}"' if text else sentence
    return f"{sentence} ({describe(entry.verdict)})" if entry.verdict else sentence


def _page(page: int, part: str) -> str:
    return f"page {page} ({part})" if part else f"page {page}"


def decisions(result: FileResult) -> list[str]:
    return [
        f"{subject_of(decision)} ({describe(decision)})"
        + (" It no longer matches anything." if decision in result.unmatched_decisions else "")
        for decision in result.decisions
    ]


def passed_over(kinds: Counter[str]) -> str:
    named = kinds.most_common(MAX_KINDS_NAMED)
    parts = [f"{number:,} {kind}" for kind, number in named]
    if rest := kinds.total() - sum(number for _, number in named):
        parts.append(f"{rest:,} of other types")
    return f"Passed over {count(kinds.total(), 'file')}: {', '.join(parts)}."


def skipped(places: Iterable[Skip]) -> list[str]:
    """One for each reason."""
    pages: dict[str, set[int]] = {}
    for place in places:
        pages.setdefault(place.reason, set()).add(place.page)
    return [
        f"Not read by OCR on page{'s' * (len(each) > 1)} {number_ranges(sorted(each))}: {reason}."
        for reason, each in pages.items()
    ]


def number_ranges(numbers: Sequence[int]) -> str:
    """Such as "1–4, 7, 8", from ascending numbers."""
    runs = groupby(enumerate(numbers), lambda placed: placed[1] - placed[0])
    spelled = ([str(number) for _, number in run] for _, run in runs)
    return ", ".join(f"{run[0]}–{run[-1]}" if run[2:] else ", ".join(run) for run in spelled)


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
