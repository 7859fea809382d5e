"""Prepare a rendered page for recognition: level it, find its ink and lift out its rules."""

from __future__ import annotations

import cv2
import numpy as np

from rfaudit_ingest.pages.ocr.models import Pixels
from rfaudit_warehouse.records import Box

MAX_SKEW_DEGREES = 6.0
MIN_SKEW_DEGREES = 0.08
SKEW_STEPS_DEGREES = (0.4, 0.04)
SKEW_SAMPLE_POINTS = 40_000
MIN_SKEW_GAIN = 1.02  # in sharpness of the rows, below which the image is left as it is
PAPER_WINDOW_PT = 5.0  # wider than any stroke, so that closing over it leaves the background
INK_LEVEL = 0.68  # of the background's brightness
RULE_LEVEL = 0.88
MIN_HORIZONTAL_RULE_PT = 20.0
MIN_VERTICAL_RULE_PT = 8.0
MIN_FREE_VERTICAL_RULE_PT = 22.0  # a shorter stroke is a letter, unless it joins two rules
MAX_RULE_THICKNESS_PT = 3.0
MAX_RULE_BREAK_PT = 1.0
MAX_INK_BESIDE_RULE = 0.4
MIN_BAND_FILL = 0.75  # of its bounding box: a filled cell is a rectangle, a logo is not
MIN_SOLID_SHARE = 0.15  # of a dark area: bold type is dark too, but nowhere solid
MIN_LIGHT_TEXT_SHARE = 0.005
MIN_RULE_CONTRAST = 25  # grey levels
MIN_PAPER_LEVEL = 140


def flattened(gray: Pixels, scale: float) -> Pixels:
    """The image with shading and uneven light divided out, and light-on-dark text inverted."""
    window = np.ones((round(PAPER_WINDOW_PT * scale) | 1,) * 2, np.uint8)
    smooth = cv2.blur(gray, (2, 2))
    paper = cv2.morphologyEx(smooth, cv2.MORPH_CLOSE, window)
    flat = cv2.divide(gray, paper, scale=255)
    if (paper < MIN_PAPER_LEVEL).any():
        _invert_dark_cells(flat, gray, paper, window)
    return flat


def _invert_dark_cells(flat: Pixels, gray: Pixels, paper: Pixels, window: Pixels) -> None:
    ground = cv2.morphologyEx(gray, cv2.MORPH_OPEN, window)
    dark = cv2.morphologyEx((ground < MIN_PAPER_LEVEL).astype(np.uint8), cv2.MORPH_OPEN, window)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(dark)
    for label, (x, y, width, height, _) in enumerate(stats[1:].tolist(), 1):
        part = np.s_[y : y + height, x : x + width]
        inside = labels[part] == label
        if inside.mean() < MIN_BAND_FILL:
            continue
        is_solid = inside & (paper[part] < MIN_PAPER_LEVEL)
        level = np.median(gray[part][inside])
        has_light_text = (gray[part][inside] > (level + 255) / 2).mean() > MIN_LIGHT_TEXT_SHARE
        if is_solid.sum() < MIN_SOLID_SHARE * inside.sum() or not has_light_text:
            continue
        inverse = cv2.divide(255 - gray[part], 255 - ground[part], scale=255)
        # Darker lines on the fill, and the fill's own edge, are the table's rules.
        inverse[is_solid & (gray[part] < level - MIN_RULE_CONTRAST)] = 0
        core = cv2.erode(inside.astype(np.uint8), np.ones((5, 5), np.uint8), borderValue=0)
        inverse[core == 0] = 0
        flat[part][inside] = inverse[inside]


def ink_of(flat: Pixels, level: float = INK_LEVEL) -> Pixels:
    return (flat < 255 * level).astype(np.uint8)


def skew_degrees(flat: Pixels) -> float:
    """The turn that makes the rows and columns of ink sharpest."""
    ys, xs = np.nonzero(ink_of(flat))
    if not len(xs):
        return 0.0
    # Seeded sampling and jitter: whole pixels alone would favour an angle of zero.
    random = np.random.default_rng(0)
    chosen = random.integers(len(xs), size=SKEW_SAMPLE_POINTS)
    x, y = (values[chosen] + random.random(SKEW_SAMPLE_POINTS) for values in (xs, ys))

    def sharpness(degrees: float) -> float:
        slope = np.tan(np.radians(degrees))
        profiles = (y - slope * x, x + slope * y)
        return sum(float((np.bincount((p - p.min()).astype(int)) ** 2).sum()) for p in profiles)

    best, reach = 0.0, MAX_SKEW_DEGREES
    for step in SKEW_STEPS_DEGREES:
        best = max(np.arange(best - reach, best + reach + step / 2, step).tolist(), key=sharpness)
        reach = step
    is_skewed = abs(best) >= MIN_SKEW_DEGREES and sharpness(best) > MIN_SKEW_GAIN * sharpness(0)
    return best if is_skewed else 0.0


def levelled(flat: Pixels, degrees: float) -> Pixels:
    if not degrees:
        return flat
    height, width = flat.shape
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), degrees, 1)
    return cv2.warpAffine(flat, matrix, (width, height), flags=cv2.INTER_CUBIC, borderValue=255)


def lift_rules(flat: Pixels, scale: float) -> tuple[Pixels, list[Box]]:
    """The image without its rules, and those rules in pixels."""
    faint = ink_of(flat, RULE_LEVEL)
    across, horizontals = _strokes(faint, MIN_HORIZONTAL_RULE_PT, scale)
    down, candidates = _strokes(np.ascontiguousarray(faint.T), MIN_VERTICAL_RULE_PT, scale)
    rules = [box for _, box in horizontals]
    on_rule = np.isin(across, [label for label, _ in horizontals]).astype(np.uint8)
    near_rule = cv2.dilate(on_rule, np.ones((5, 5), np.uint8))
    vertical_labels = []
    for label, (top, x0, bottom, x1) in candidates:
        touches = near_rule[int(top) : int(bottom), int((x0 + x1) / 2)]
        if bottom - top >= MIN_FREE_VERTICAL_RULE_PT * scale or (touches[0] and touches[-1]):
            vertical_labels.append(label)
            rules.append(Box(x0, top, x1, bottom))
    on_rule |= np.isin(down, vertical_labels).T
    return np.where(cv2.dilate(on_rule, np.ones((3, 3), np.uint8)), np.uint8(255), flat), rules


def _strokes(ink: Pixels, min_pt: float, scale: float) -> tuple[Pixels, list[tuple[int, Box]]]:
    """The long thin horizontal strokes: an image of labels, and each one's label and box."""
    length, gap = round(min_pt * scale) | 1, round(MAX_RULE_BREAK_PT * scale) | 1
    long = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones((1, length), np.uint8))
    long = cv2.morphologyEx(long, cv2.MORPH_CLOSE, np.ones((1, gap), np.uint8))
    _, labels, stats, _ = cv2.connectedComponentsWithStats(long)
    strokes = []
    for label, (x, y, width, height, filled) in enumerate(stats[1:].tolist(), 1):
        if filled <= MAX_RULE_THICKNESS_PT * scale * width and not _is_in_text(
            ink, x, y, width, height, scale
        ):
            strokes.append((label, Box(x, y, x + width, y + height)))
    return labels, strokes


def _is_in_text(ink: Pixels, x: int, y: int, width: int, height: int, scale: float) -> bool:
    """Whether a short stroke is only the serifs of a word that have run together."""
    if width > 3 * MIN_HORIZONTAL_RULE_PT * scale:
        return False
    beside = (ink[row, x : x + width] for row in (y - 2, y + height + 1) if 0 <= row < len(ink))
    return any(row.mean() > MAX_INK_BESIDE_RULE for row in beside)
