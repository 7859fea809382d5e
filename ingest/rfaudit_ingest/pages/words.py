"""Join runs of characters into words, with their superscripts and subscripts."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from operator import attrgetter, countOf

from rfaudit_ingest.pages.characters import ON_LINE, RAISED, SHIFTED, Run, Style
from rfaudit_ingest.pages.glyphs import RAISED_CHARACTERS, normalise
from rfaudit_ingest.pages.model import Word, text_of
from rfaudit_warehouse.records import Box

MIN_RULED_GAP_PT = 0.2
# The other lengths are fractions of the font size.
ASCENT = 0.8
DESCENT = 0.2
SAME_BASELINE = 0.1
WORD_GAP = 0.18
WORD_GAP_AT_BLANK = 0.08  # where the file has a space character as well
DOUBLE_STRIKE_SHIFT = 0.12
SCRIPT_MAX_SIZE = 0.9
SCRIPT_GAP = 0.35
SCRIPT_OVERLAP = 0.3
SUPERSCRIPT_MAX_RISE = 0.7
SUPERSCRIPT_MIN_RISE = 0.17  # less is two fonts that do not quite line up
SUBSCRIPT_MAX_DROP = 0.55
FULL_SIZE_MIN_RISE = 0.25
LETTER_SPACING_MAX = 0.6
LETTER_SPACING_SPREAD = 0.08
LETTER_SPACED_MIN_LENGTH = 4
POWERS = ("2", "3")  # taken as superscripts even at full size

_new_word = partial(tuple.__new__, Word)  # twice as fast as calling the class


@dataclass(slots=True)
class _Line:
    baseline: float
    smallest: float
    largest: float
    runs: list[Run]


def make_words(styles: list[Style], vertical_rules: Sequence[Box]) -> list[Word]:
    """The words of styles that run in one direction, line by line and left to right."""
    lines = _lines(styles)
    _attach_scripts(lines)
    words: list[Word] = []
    for line in lines:
        if line.runs:
            words += join_letter_spaced(_line_words(line, vertical_rules), vertical_rules)
    return words


def plain_text(words: list[Word]) -> str:
    """Words that are in reading order, as lines of text."""
    lines = groupby(words, key=lambda word: round(word.bottom))
    return "\n".join(" ".join(word.text for word in line) for _, line in lines)


def _lines(styles: list[Style]) -> list[_Line]:
    lines: list[_Line] = []
    for style in sorted(styles, key=attrgetter("baseline")):
        size, runs = style.size, style.runs
        if lines and style.baseline - lines[-1].baseline <= SAME_BASELINE * size:
            line = lines[-1]
            line.runs += runs
            if size < line.smallest:
                line.smallest = size
            elif size > line.largest:
                line.largest = size
        else:
            lines.append(_Line(style.baseline, size, size, runs.copy()))
    return lines


def _attach_scripts(lines: list[_Line]) -> None:
    """Move each superscript and subscript into the line of the run that it follows."""
    for index, base in enumerate(lines):
        for above in range(index - 1, -1, -1):
            rise = base.baseline - lines[above].baseline
            if rise > SUPERSCRIPT_MAX_RISE * base.largest:
                break
            _move_scripts(lines[above], base, rise)
        for below in range(index + 1, len(lines)):
            rise = base.baseline - lines[below].baseline
            if -rise > SUBSCRIPT_MAX_DROP * base.largest:
                break
            _move_scripts(lines[below], base, rise)


def _move_scripts(source: _Line, base: _Line, rise: float) -> None:
    if source.smallest > SCRIPT_MAX_SIZE * base.largest and (
        rise < 0 or not any(run[2] in POWERS for run in source.runs)
    ):
        return
    position = RAISED if rise > SUPERSCRIPT_MIN_RISE * base.smallest else SHIFTED
    kept = []
    script_end = None
    for run in sorted(source.runs):
        x0, x1, text, _, size, own_position = run
        continues = script_end is not None and x0 - script_end < SCRIPT_GAP * size
        if own_position == ON_LINE and (continues or _follows_base(run, base, rise)):
            base.runs.append((x0, x1, text, False, size, position))
            script_end = x1
        else:
            kept.append(run)
    source.runs = kept


def _follows_base(run: Run, base: _Line, rise: float) -> bool:
    x0, _, text, _, size, _ = run
    for _, base_x1, _, _, base_size, _ in base.runs:
        gap = (x0 - base_x1) / base_size
        if -SCRIPT_OVERLAP < gap < SCRIPT_GAP:
            if size <= SCRIPT_MAX_SIZE * base_size:
                return True
            if text in POWERS and gap < WORD_GAP and rise > FULL_SIZE_MIN_RISE * base_size:
                return True
    return False


def _line_words(line: _Line, vertical_rules: Sequence[Box]) -> list[Word]:
    line.runs.sort()
    baseline = line.baseline
    joined: list[tuple[str, float, float, float]] = []
    start, end, word, _, word_size, last_position = line.runs[0]
    last_x0, last_text = start, word
    for x0, x1, text, after_blank, size, position in line.runs[1:]:
        gap = x0 - end
        if gap < 0.0 and text == last_text and x0 - last_x0 < DOUBLE_STRIKE_SHIFT * size:
            continue
        if position == RAISED or text[0] in RAISED_CHARACTERS:
            reach = SCRIPT_GAP
        elif last_position == RAISED and text[0].isalnum():
            reach = -math.inf  # it would read as part of the exponent
        else:
            reach = WORD_GAP_AT_BLANK if after_blank else WORD_GAP
        if (
            gap < reach * word_size
            and not (gap < -SCRIPT_OVERLAP * size and (after_blank or text[0].isdigit()))
            and not is_ruled_off(end, x0, baseline - DESCENT * size, vertical_rules)
        ):
            word += "^" + text if position == RAISED != last_position else text
            end = max(end, x1)
            word_size = max(word_size, size)
        else:
            joined.append((word, start, end, word_size))
            start, end, word, word_size = x0, x1, text, size
        last_x0, last_text, last_position = x0, text, position
    joined.append((word, start, end, word_size))
    return [
        _new_word((shown, x0, baseline - ASCENT * size, x1, baseline + DESCENT * size, False))
        for text, x0, x1, size in joined
        if (shown := text if text.isascii() and text.isprintable() else shown_text(text))
    ]


def shown_text(text: str) -> str:
    return "".join(normalise(text).split())


def is_ruled_off(left: float, right: float, y: float, vertical_rules: Sequence[Box]) -> bool:
    return right - left > MIN_RULED_GAP_PT and any(
        rule.x0 <= right and rule.x1 >= left and rule.top < y < rule.bottom
        for rule in vertical_rules
    )


def join_letter_spaced(words: list[Word], vertical_rules: Sequence[Box]) -> list[Word]:
    """Join evenly spaced single characters, as in a heading set as "R E P O R T"."""
    if len(words) < LETTER_SPACED_MIN_LENGTH:
        return words
    if countOf(map(len, map(text_of, words)), 1) < LETTER_SPACED_MIN_LENGTH:
        return words
    joined = []
    start = 0
    while start < len(words):
        end = _end_of_even_spacing(words, start, vertical_rules)
        is_long = end - start >= LETTER_SPACED_MIN_LENGTH
        if is_long and _reads_as_one_word(text := "".join(map(text_of, words[start:end]))):
            joined.append(words[start]._replace(text=text, x1=words[end - 1].x1))
        else:
            joined += words[start:end]
        start = end
    return joined


def _end_of_even_spacing(words: list[Word], start: int, vertical_rules: Sequence[Box]) -> int:
    end = start + 1
    size = words[start].bottom - words[start].top
    while end < len(words) and len(words[end - 1].text) == len(words[end].text) == 1:
        before, after = words[end - 1], words[end]
        gap, first_gap = after.x0 - before.x1, words[start + 1].x0 - words[start].x1
        if (
            gap > LETTER_SPACING_MAX * size
            or abs(gap - first_gap) > LETTER_SPACING_SPREAD * size
            or is_ruled_off(before.x1, after.x0, (after.top + after.bottom) / 2, vertical_rules)
        ):
            break
        end += 1
    return end


def _reads_as_one_word(text: str) -> bool:
    """False for a formula ("P x G x D") and for a list of digits ("1 2 3 4")."""
    if text.isalpha():
        return text.isascii() and {"x"} not in (set(text[::2].lower()), set(text[1::2].lower()))
    return text.count(".") == 1 and text.replace(".", "").isdigit()
