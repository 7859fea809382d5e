"""Stop recognising where the lines read so far show that the rest does not matter."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from rfaudit_ingest.pages import cues
from rfaudit_ingest.pages.frames import enclosing, holds_centre
from rfaudit_ingest.pages.ocr.segments import Segment
from rfaudit_ingest.pages.rules import connected_networks, merge_rules
from rfaudit_warehouse.records import Box

MAX_HEADER_SEGMENTS = 24

TextOf = Callable[[Segment], str]  # recognises it, once
# Each gives the places to leave out, in pixels. The rules are in pixels too.
PassOver = Callable[[list[Segment], list[Box], TextOf], list[Box]]


def rest_of_other_document(segments: list[Segment], _: list[Box], text_of: TextOf) -> list[Box]:
    """All below the title of a label, a manual or the like."""
    head, rest = segments[: cues.TITLE_LINES], segments[cues.TITLE_LINES :]
    title = "\n".join(map(text_of, head)).lower()
    if (
        rest
        and cues.has_other_title(title)
        and not (cues.EXPOSURE.is_in(title) or cues.UNIT.is_in(title))
    ):
        below = max(segment.bottom for segment in head)
        return [enclosing(segment.box for segment in segments)._replace(top=below)]
    return []


def limit_tables(segments: list[Segment], rules: list[Box], text_of: TextOf) -> list[Box]:
    """Ruled tables that recite a rule's limits, with no row for the device added at the end."""
    found = []
    for table in _ruled_boxes(rules):
        inside = [segment for segment in segments if holds_centre(table, segment.box)]
        header = ""
        for segment in inside[:MAX_HEADER_SEGMENTS]:
            header += " " + text_of(segment).lower()
            if cues.LIMIT_TABLE.is_in(header):
                above = " ".join(text_of(s) for s in inside if s.top < segment.bottom).lower()
                last = " ".join(text_of(s) for s in inside if s.bottom > inside[-1].top).lower()
                if cues.LAST_LIMIT_ROW.is_in(last) and not cues.DEVICE_FIGURE.is_in(
                    f"{above} {last}"
                ):
                    found.append(table)
                break
    return found


def _ruled_boxes(rules: list[Box]) -> Iterator[Box]:
    for network in connected_networks(merge_rules(rules)):
        yield enclosing(Box(start, y, end, y) for y, start, end in network.horizontals)
