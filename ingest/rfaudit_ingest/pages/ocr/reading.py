"""Read a region of a page: its words and rules in full, or only its headings."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean, median

import numpy as np

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.frames import holds_centre, turn
from rfaudit_ingest.pages.model import Word
from rfaudit_ingest.pages.ocr import image
from rfaudit_ingest.pages.ocr.models import Character, Pixels, detect_text, recognise_line
from rfaudit_ingest.pages.ocr.passing_over import PassOver
from rfaudit_ingest.pages.ocr.raster import Placement, Raster, rasterise, turned
from rfaudit_ingest.pages.ocr.segments import Ink, Segment, core_boxes
from rfaudit_ingest.pages.ocr.spelling import on_shared_baselines, segment_words, with_lone_slash
from rfaudit_ingest.pages.pdf_file import PdfPage
from rfaudit_warehouse.records import Box

READING_SCALE = 200 / 72
DETECTION_SHRINK = 0.55
GLANCE_SCALE = 150 / 72
GLANCE_DETECTION_SHRINK = 0.45
GLANCE_SQUEEZE = 0.8  # of a line's width: that much quicker, but a run of zeros may lose one
MIN_CONFIDENCE = 0.6  # a segment below this is noise, handwriting or too blurred to trust
SURE_CONFIDENCE = 0.9
ORIENTATION_SAMPLES = 3
LINE_ASPECT = 4  # the core of a line of several letters is this much longer than thick
CROSSWISE_ASPECT = 2
MIN_CROSSWISE_LINES = 3
SAMPLE_ASPECT = 14  # the start of a line, some 25 characters, is enough to know it
MAX_HEADINGS = 12
MAX_SEGMENTS = 2500


@dataclass(slots=True)
class Reading:
    """The text of one direction, in points, in the upright frame of `placement`."""

    placement: Placement
    words: list[Word] = field(default_factory=list)
    rules: list[Box] = field(default_factory=list)
    illegible: list[Box] = field(default_factory=list)
    skipped: list[Box] = field(default_factory=list)
    doubtful_length: float = 0.0  # of the text that was read, but without confidence


def read_region(
    page: PdfPage,
    region: Box,
    limits: ReadLimits,
    known: Sequence[Box] = (),
    pass_over: PassOver | None = None,
) -> list[Reading]:
    """One reading for each direction of text."""
    raster = rasterise(page, region, READING_SCALE, limits, known)
    layout = _Layout(raster, DETECTION_SHRINK)
    return [
        _read(layout.upright(turns), Placement(region, layout.skew, turns), raster.scale, pass_over)
        for turns in layout.directions()
    ]


def glance(page: PdfPage, limits: ReadLimits) -> str:
    """The starts of the lines that stand out on a scanned page, at a fraction of the cost."""
    raster = rasterise(page, page.sheet.displayed_box(), GLANCE_SCALE, limits)
    layout = _Layout(raster, GLANCE_DETECTION_SHRINK, GLANCE_SQUEEZE)
    lines = []
    for turns in layout.directions():
        view = layout.upright(turns)
        for segment in _headings(view.segments):
            lines.append(view.text_of(_start_of(segment)))
    return "\n".join(filter(None, lines))


def text_turns(page: PdfPage, region: Box, limits: ReadLimits) -> int:
    """The clockwise quarter turns that set most of a region's text upright."""
    layout = _Layout(rasterise(page, region, GLANCE_SCALE, limits), GLANCE_DETECTION_SHRINK)
    return next(iter(layout.directions()), 0)


@dataclass(slots=True)
class _View:
    ink: Ink
    segments: list[Segment]
    rules: list[Box]
    squeeze: float
    _recognised: dict[Box, list[Character]] = field(default_factory=dict)

    def characters_of(self, segment: Segment) -> list[Character]:
        """At their x in the image."""
        if segment.box not in self._recognised:
            picture, left = self.ink.picture(segment)
            found = with_lone_slash(recognise_line(picture, self.squeeze), picture)
            self._recognised[segment.box] = [each._replace(x=each.x + left) for each in found]
        return self._recognised[segment.box]

    def text_of(self, segment: Segment) -> str:
        characters = self.characters_of(segment)
        if _mean_confidence(characters) < MIN_CONFIDENCE:
            return ""
        return " ".join(word.text for word in segment_words(segment, characters))


class _Layout:
    """Where an image's rules and lines of text are, and which way they run."""

    def __init__(self, raster: Raster, shrink: float, squeeze: float = 1) -> None:
        self._squeeze = squeeze
        scale = raster.scale / raster.reduction
        flat = image.flattened(raster.gray, scale)
        self.skew = image.skew_degrees(flat)
        self._clean, self._rules = image.lift_rules(image.levelled(flat, self.skew), scale)
        self._cores = detect_text(self._clean, shrink)
        self._views: dict[int, _View] = {}
        boxes = core_boxes(self._cores)
        width, height = boxes[:, 2], boxes[:, 3]
        self._lines = [boxes[width > LINE_ASPECT * height], boxes[height > LINE_ASPECT * width]]
        self._main_axis = int(self._lines[1][:, 3].sum() > self._lines[0][:, 2].sum())
        self._has_text = len(boxes) > 0

    def directions(self) -> list[int]:
        axes = [self._main_axis] if self._has_text else []
        if len(self._lines[1 - self._main_axis]) >= MIN_CROSSWISE_LINES:
            axes.append(1 - self._main_axis)
        return [self._right_way_up(axis) for axis in axes]

    def upright(self, turns: int) -> _View:
        if turns not in self._views:
            height, width = self._clean.shape
            rules = [turn(rule, turns, width, height) for rule in self._rules]
            walls = np.array([r for r in rules if r.bottom - r.top > r.x1 - r.x0]).reshape(-1, 4)
            ink = Ink(turned(self._clean, turns))
            segments = ink.segments(turned(self._cores_along(turns % 2), turns), walls)
            if turns % 2 != self._main_axis:  # a short cell of the main text looks upright too
                segments = [s for s in segments if s.width > CROSSWISE_ASPECT * s.height]
            self._views[turns] = _View(ink, segments, rules, self._squeeze)
        return self._views[turns]

    def _cores_along(self, axis: int) -> Pixels:
        """The cores without those that run the other way. Short ones go with the main axis."""
        cores = self._cores.copy()
        for x, y, width, height in core_boxes(cores).tolist():
            along, across = (height, width) if axis else (width, height)
            if across > CROSSWISE_ASPECT * along or (axis != self._main_axis and along < across):
                cores[y : y + height, x : x + width] = 0
        return cores

    def _right_way_up(self, axis: int) -> int:
        confidence = self._confidence(axis)
        is_upright = confidence >= SURE_CONFIDENCE or confidence >= self._confidence(axis + 2)
        return axis if is_upright else axis + 2

    def _confidence(self, turns: int) -> float:
        view = self.upright(turns)
        longest = sorted(view.segments, key=lambda s: s.width / s.height)[-ORIENTATION_SAMPLES:]
        return fmean([_mean_confidence(view.characters_of(_start_of(s))) for s in longest] or [0])


def _read(view: _View, placement: Placement, scale: float, pass_over: PassOver | None) -> Reading:
    def in_points(box: Box) -> Box:
        return Box(*(edge / scale for edge in box))

    skipped = pass_over(view.segments, view.rules, view.text_of) if pass_over else []
    reading = Reading(placement, skipped=list(map(in_points, skipped)))
    reading.rules = list(map(in_points, view.rules))
    for index, segment in enumerate(view.segments):
        if any(holds_centre(box, segment.box) for box in skipped):
            continue
        characters = view.characters_of(segment) if index < MAX_SEGMENTS else []
        if _mean_confidence(characters) < MIN_CONFIDENCE:
            reading.illegible.append(in_points(segment.box))
            continue
        if _mean_confidence(characters) < SURE_CONFIDENCE:
            reading.doubtful_length += segment.width / scale
        reading.words += [
            Word(text, x0 / scale, top / scale, x1 / scale, bottom / scale, True)
            for text, x0, top, x1, bottom, _ in segment_words(segment, characters)
        ]
    reading.words = on_shared_baselines(reading.words)
    return reading


def _mean_confidence(characters: list[Character]) -> float:
    return fmean([character.confidence for character in characters] or [0])


def _start_of(segment: Segment) -> Segment:
    return segment._replace(x1=min(segment.x1, segment.x0 + SAMPLE_ASPECT * segment.height))


def _headings(segments: list[Segment]) -> list[Segment]:
    """The lines that stand out most, by their size and the white space above them."""
    lines = [segment for segment in segments if segment.width > LINE_ASPECT * segment.height]
    if not lines:
        return []
    usual = median(line.height for line in lines)

    def prominence(line: Segment) -> float:
        above = max((other.bottom for other in segments if other.bottom <= line.top), default=0)
        beside = sum(other.top < line.bottom and other.bottom > line.top for other in lines)
        return (min(line.top - above, 2 * usual) + 2 * line.height) / math.sqrt(beside)

    chosen = sorted(lines, key=prominence)[-MAX_HEADINGS:]
    return sorted(chosen, key=lambda line: (line.top, line.x0))
