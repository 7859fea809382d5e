"""Joins the lines outside tables into passages, and parts text that is set side by side."""

from __future__ import annotations

import re

from rfaudit_ingest.layout.blocks import CELL_BREAK, Passage, Text
from rfaudit_ingest.layout.lines import Line, Segment
from rfaudit_ingest.text.unit_names import unit_at

MAX_WRAP_GAP_IN_LINES = 1.1
FULL_LINE_SHARE = 0.8
MIN_WORDS_IN_FULL_LINE = 7
LANE_TOLERANCE_PT = 12.0

_OPEN_END = re.compile(r"(?:[=,/×*·+(<≤]|\b(?:the|of|is|and|to|a|at|in|than|for|with|was|as))$")
_CONTINUATION = re.compile(r"[=<≤×*·/+]|[a-z]+\b(?![a-z.]*[ \t]*[=)])(?!.{0,30}(?::.|\t))")
_RULER = re.compile(r"[-=_*.]{4,}")
_OWN_LABEL = re.compile(r"[^=:.,;]{1,45}[:=]|[^\t]*\t")
_STARTS_STATEMENT = re.compile(r"[^\W\d]")


def passages_of(lines: list[Line]) -> list[Passage]:
    if not lines:
        return []
    left = min(line.segments[0].x0 for line in lines)
    right = max(line.segments[-1].x1 for line in lines)
    full_line_x1 = left + FULL_LINE_SHARE * (right - left)
    texts: list[Text] = []
    for text in _in_lane_order(lines):
        if texts and _wraps(texts[-1], text, full_line_x1):
            texts[-1] = Text.join([texts[-1], text], " ")
        else:
            texts.append(text)
    return [Passage(text) for text in texts]


def _in_lane_order(lines: list[Line]) -> list[Text]:
    """Where lines hold two statements each, all of the left ones come before the right ones."""
    ordered: list[Text] = []
    waiting: list[Text] = []
    for line in lines:
        if _RULER.fullmatch(line.segments[0].string):
            continue
        first, *rest = _statements(line.segments)
        if waiting and not rest and _is_in_lane_of(waiting[0], first):
            waiting.append(first)
            continue
        if not rest:
            ordered += waiting
            waiting = []
        ordered.append(first)
        waiting += rest
    return ordered + waiting


def _is_in_lane_of(opening: Text, text: Text) -> bool:
    return text.words[0].x0 >= opening.words[0].x0 - LANE_TOLERANCE_PT


def _statements(segments: list[Segment]) -> list[Text]:
    if len(segments) == 1:
        return [segments[0].field.text]
    groups = [[segments[0]]]
    for index, segment in enumerate(segments[1:], 2):
        is_label = index < len(segments) and segments[index].string.startswith(("= ", ": "))
        opens = _opens_statement(segment) or (is_label and not segment.field.quantities)
        if _is_complete(groups[-1]) and opens:
            groups.append([segment])
        else:
            groups[-1].append(segment)
    return [Text.join([s.field.text for s in group], CELL_BREAK) for group in groups]


def _is_complete(group: list[Segment]) -> bool:
    last = group[-1].string
    has_value = any(s.field.quantities for s in group[1:]) or any("=" in s.string for s in group)
    return has_value and not _OPEN_END.search(last) and not last.endswith(":")


def _opens_statement(segment: Segment) -> bool:
    string = segment.string
    if segment.field.quantities or unit_at(string, 0) or string.startswith(("x", "X")):
        return False
    is_phrase = " " in string and _STARTS_STATEMENT.match(string) is not None
    return is_phrase or "=" in string[1:] or string.endswith(":")


def _starts_with_unit(string: str) -> bool:
    unit = unit_at(string, 0)
    return (
        unit is not None
        and unit[1] > 1
        and (unit[0] == "dBm" or "=" not in string[unit[1] : unit[1] + 2])
    )


def _wraps(above: Text, below: Text, full_line_x1: float) -> bool:
    last, first = above.words[-1], below.words[0]
    gap_in_lines = (first.top - last.bottom) / (last.bottom - last.top)
    if gap_in_lines < -0.5:
        return False
    if below.string.startswith(("=", ":\t")) or above.string[-1] == "=":
        return gap_in_lines < 3 * MAX_WRAP_GAP_IN_LINES
    if gap_in_lines > MAX_WRAP_GAP_IN_LINES:
        return False
    if above.string[-1] == "," and "=" in below.string[:8]:
        return False
    has_lost_unit = above.string[-1].isdigit() and _starts_with_unit(below.string)
    if has_lost_unit or _OPEN_END.search(above.string[-8:]) or _CONTINUATION.match(below.string):
        return CELL_BREAK not in below.string[:40] or CELL_BREAK not in above.string
    is_full = last.x1 >= full_line_x1 and len(above.words) >= MIN_WORDS_IN_FULL_LINE
    is_plain = CELL_BREAK not in above.string and above.string[-1] not in ".:"
    return is_full and is_plain and not _OWN_LABEL.match(below.string)
