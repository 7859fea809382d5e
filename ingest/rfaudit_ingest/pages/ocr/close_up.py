"""Read one small place on a page by itself, as a check on the first reading."""

from __future__ import annotations

import math
from statistics import fmean

import numpy as np

from rfaudit_ingest.limits import ReadLimits
from rfaudit_ingest.pages.frames import grown, turn
from rfaudit_ingest.pages.ocr import image
from rfaudit_ingest.pages.ocr.models import Pixels, recognise_line
from rfaudit_ingest.pages.ocr.raster import rasterise, turned
from rfaudit_ingest.pages.ocr.segments import Ink, segment_of
from rfaudit_ingest.pages.ocr.spelling import segment_words, with_lone_slash
from rfaudit_ingest.pages.pdf_file import PdfPage
from rfaudit_warehouse.records import Box

CLOSE_UP_SCALE = 400 / 72
SURROUNDINGS_PT = 24.0  # enough of the page around the place to tell a rule from a stroke
TOLERANCE_PT = 0.5
SIDEWAYS_PENALTY = 0.05  # digits also read upside down, so the usual direction wins a near tie
LENGTH_BONUS = 0.2  # read across its direction, a whole word passes for one character
SURE_CONFIDENCE = 0.95


def read_close_up(page: PdfPage, place: Box, limits: ReadLimits) -> str:
    """The words inside `place`, a box around one line or less; "" if there are none."""
    gray, scale, _ = rasterise(page, grown(place, SURROUNDINGS_PT), CLOSE_UP_SCALE, limits)
    clean, _ = image.lift_rules(image.flattened(gray, scale), scale)
    height, width = clean.shape
    inside = grown(Box(0, 0, width, height), (TOLERANCE_PT - SURROUNDINGS_PT) * scale)
    is_tall = place.bottom - place.top > place.x1 - place.x0
    best_score, best_text = 0.0, ""
    for turns in (0, 1, 3, 2) if is_tall else (0, 2):
        confidence, text = _read(turned(clean, turns), turn(inside, turns, width, height))
        score = (
            confidence + LENGTH_BONUS * math.log(1 + len(text)) - (SIDEWAYS_PENALTY if turns else 0)
        )
        if score > best_score:
            best_score, best_text = score, text
        if confidence >= SURE_CONFIDENCE and not is_tall:
            break
    return best_text


def _read(clean: Pixels, inside: Box) -> tuple[float, str]:
    ink = Ink(clean)
    x, y = (ink.blobs[:, 0] + ink.blobs[:, 2]) / 2, (ink.blobs[:, 1] + ink.blobs[:, 3]) / 2
    blobs = ink.blobs[(x > inside.x0) & (x < inside.x1) & (y > inside.top) & (y < inside.bottom)]
    if not len(blobs):
        return 0.0, ""
    segment = segment_of(blobs[np.argsort(blobs[:, 0])])
    picture, left = ink.picture(segment)
    found = with_lone_slash(recognise_line(picture), picture)
    characters = [character._replace(x=character.x + left) for character in found]
    if not characters:
        return 0.0, ""
    text = " ".join(word.text for word in segment_words(segment, characters))
    return fmean(character.confidence for character in characters), text
