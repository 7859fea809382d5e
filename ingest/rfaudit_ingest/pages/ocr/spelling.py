"""Make the words of a recognised segment look like those of a text layer."""

from __future__ import annotations

import re
from itertools import pairwise

import numpy as np

from rfaudit_ingest.pages.glyphs import normalise
from rfaudit_ingest.pages.model import Word
from rfaudit_ingest.pages.ocr.image import ink_of
from rfaudit_ingest.pages.ocr.models import Character, Pixels
from rfaudit_ingest.pages.ocr.segments import Segment
from rfaudit_ingest.pages.words import ASCENT, DESCENT

CAP_HEIGHT = 0.7  # of the font size, as are the lengths below
SURE_GAP = 0.62  # a space, whatever the model says
LIKELY_GAP = 0.24  # a space, if the model half saw one
MIN_GAP = 0.1
GAP_IN_NUMBER = 0.22
RAISED_BOTTOM = 0.22
MIN_RAISED_HEIGHT = 0.28
SAME_BASELINE = 0.3
SAME_SIZE_RATIO = 1.35
MIN_SLASH_SLOPE = 0.18
MAX_STROKE_SWELL = 1.55
SURE_BLANK, LIKELY_BLANK = 0.5, 0.03

# The model also knows Chinese, and now and then prefers a look-alike.
_LOOK_ALIKES = str.maketrans("一士土。丨", "-±±.|")
_NUMBER_WITH_LETTERS = re.compile(
    r"(?<![\w.])(?=[\dOolI]*[.,]?[OolI]*\d)[\dOolI]+\.[\dOolI]+(?!\w)"
)
_AS_DIGITS = str.maketrans("OolI", "0011")
_LONE_DIGITS = {"O": "0", "l": "1"}
_MISREAD_UNITS = (
    (re.compile(r"\bE[l1|]RP\b"), "EIRP"),
    (re.compile(r"(?<![a-z])dB[l1I](?![\w.])"), "dBi"),
    (re.compile(r"(?<![a-z])d(?:Brn|8m)\b"), "dBm"),
)


def segment_words(segment: Segment, characters: list[Character]) -> list[Word]:
    """The words in pixels. The characters' x are in the frame of the segment's bounds."""
    baseline, size = _baseline_and_size(segment.blobs)
    texts = _marked_texts(characters, segment.blobs, baseline, size)
    gaps = np.column_stack([np.maximum.accumulate(segment.blobs[:-1, 2]), segment.blobs[1:, 0]])
    words = []
    text, start = texts[0], float(segment.x0)
    top, bottom = baseline - ASCENT * size, baseline + DESCENT * size
    for (before, after), next_text in zip(pairwise(characters), texts[1:], strict=True):
        left, right = _widest_gap(gaps, before.x, after.x)
        if next_text[0] != "^" and _is_space(before, after, (right - left) / size):
            words.append(Word(_mended(text), start, top, left, bottom, True))
            text, start = "", right
        text += next_text
    words.append(Word(_mended(text), start, top, segment.x1, bottom, True))
    return [word for word in words if word.text]


def with_lone_slash(characters: list[Character], picture: Pixels) -> list[Character]:
    """With nothing beside it the model reads a slash as 1. But a 1 is upright, or has a flag."""
    if len(characters) != 1 or characters[0].text not in "1lI|":
        return characters
    ys, xs = np.nonzero(ink_of(picture))
    widths = np.unique(ys, return_counts=True)[1]
    if len(widths) < 2 or widths.max() > MAX_STROKE_SWELL * np.median(widths):
        return characters
    is_leaning = np.polyfit(ys, xs, 1)[0] < -MIN_SLASH_SLOPE
    return [characters[0]._replace(text="/")] if is_leaning else characters


def on_shared_baselines(words: list[Word]) -> list[Word]:
    """Give the words of one line one top and bottom, and put them in reading order."""
    lines: list[list[Word]] = []
    for word in sorted(words, key=_baseline):
        if lines and _baseline(word) - _baseline(lines[-1][0]) < SAME_BASELINE * _size(word):
            lines[-1].append(word)
        else:
            lines.append([word])
    aligned = []
    for line in lines:
        baseline = float(np.median([_baseline(word) for word in line]))
        usual = float(np.median([_size(word) for word in line]))
        for word in sorted(line, key=lambda word: word.x0):
            size = _size(word) if _size(word) > SAME_SIZE_RATIO * usual else usual
            top, bottom = baseline - ASCENT * size, baseline + DESCENT * size
            aligned.append(word._replace(top=top, bottom=bottom))
    return aligned


def _size(word: Word) -> float:
    return word.bottom - word.top


def _baseline(word: Word) -> float:
    return word.top + ASCENT * _size(word)


def _baseline_and_size(blobs: Pixels) -> tuple[float, float]:
    heights = blobs[:, 3] - blobs[:, 1]
    letters = blobs[heights >= heights.max() / 2]
    # Brackets and descenders reach below the baseline, so take a little less than the median.
    baseline = float(np.percentile(letters[:, 3], 35, method="nearest"))
    cap_top = float(np.percentile(letters[:, 1], 15, method="nearest"))
    return baseline, max(baseline - cap_top, heights.max() / 2) / CAP_HEIGHT


def _marked_texts(
    characters: list[Character], blobs: Pixels, baseline: float, size: float
) -> list[str]:
    """Each character's text, with a caret before digits that are printed raised."""
    centres = (blobs[:, 0] + blobs[:, 2]) / 2
    is_raised = (blobs[:, 3] < baseline - RAISED_BOTTOM * size) & (
        blobs[:, 3] - blobs[:, 1] > MIN_RAISED_HEIGHT * size
    )
    texts = [character.text for character in characters]
    was_raised = False
    for index, character in enumerate(characters):
        if character.text.isdecimal():
            raised = index > 0 and bool(is_raised[np.abs(centres - character.x).argmin()])
            if raised and not was_raised:
                first = index - 1 if index > 1 and texts[index - 1] in "-−" else index
                texts[first] = "^" + texts[first]
            was_raised = raised
        elif character.text != ".":
            was_raised = False
    return texts


def _widest_gap(gaps: Pixels, left: float, right: float) -> tuple[float, float]:
    middles = (gaps[:, 0] + gaps[:, 1]) / 2
    between = gaps[(middles > left) & (middles <= right)]
    if not len(between):
        return (left + right) / 2, (left + right) / 2
    start, end = between[(between[:, 1] - between[:, 0]).argmax()].tolist()
    return start, max(start, end)


def _is_space(before: Character, after: Character, gap: float) -> bool:
    pair = before.text + after.text
    if re.fullmatch(r"\d[.,]|\.\d", pair):  # a point has wide margins in a typewriter font
        return after.blank_before > SURE_BLANK and gap > SURE_GAP
    if pair.isdecimal():
        return gap > SURE_GAP or (after.blank_before > SURE_BLANK and gap > GAP_IN_NUMBER)
    if after.blank_before > SURE_BLANK:
        return gap > MIN_GAP or not any(map(str.isdecimal, pair))
    is_likely = after.blank_before > LIKELY_BLANK or re.fullmatch(r"\w\(|[,;:][A-Za-z]", pair)
    return gap > (LIKELY_GAP if is_likely else SURE_GAP)


def _mended(text: str) -> str:
    text = "".join(normalise(text.translate(_LOOK_ALIKES)).split())
    text = _NUMBER_WITH_LETTERS.sub(lambda match: match[0].translate(_AS_DIGITS), text)
    for pattern, unit in _MISREAD_UNITS:
        text = pattern.sub(unit, text)
    return _LONE_DIGITS.get(text, text)
