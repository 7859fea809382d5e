"""Run the detection and recognition models that ship in the rapidocr wheel.

They are run through onnxruntime directly. rapidocr's own pipeline pads every table cell to the
width of a sentence, drops the character positions, and downloads a model that it cannot find.
"""

from __future__ import annotations

import os
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np
import onnxruntime  # type: ignore[import-untyped]
from numpy.typing import NDArray

from rfaudit_ingest.limits import UnreadableError

Pixels = NDArray[Any]

LINE_HEIGHT_PX = 48
MAX_LINE_WIDTH_PX = 4000
DETECTOR_STRIDE_PX = 32
DETECTOR_MARGIN_PX = 8
MAX_MARK_LEVEL = 200
TEXT_PROBABILITY = 0.3
_LOG_FATAL_ONLY = 4


class Character(NamedTuple):
    text: str
    x: float  # pixels from the left of the line's image
    confidence: float
    blank_before: float  # the probability of a space between it and the character before


def detect_text(gray: Pixels, shrink: float) -> Pixels:
    """A mask, of the size of `gray`, of the cores of its text lines.

    The model's cost goes by area, so the blank rows and columns are left out.
    """
    cores = np.zeros(gray.shape, np.uint8)
    is_marked = gray < MAX_MARK_LEVEL
    if is_marked.any():
        inked = np.ix_(_rows_near(is_marked, shrink), _rows_near(is_marked.T, shrink))
        cores[inked] = _detect(gray[inked], shrink)
    return cores


def _rows_near(is_marked: Pixels, shrink: float) -> Pixels:
    window = np.ones((2 * round(DETECTOR_MARGIN_PX / shrink) + 1, 1), np.uint8)
    return np.flatnonzero(cv2.dilate(is_marked.max(axis=1, keepdims=True).astype(np.uint8), window))


def _detect(gray: Pixels, shrink: float) -> Pixels:
    height, width = gray.shape
    size = [
        max(1, round(side * shrink / DETECTOR_STRIDE_PX)) * DETECTOR_STRIDE_PX
        for side in (width, height)
    ]
    probability = _run("det", cv2.resize(gray, size, interpolation=cv2.INTER_AREA))[0]
    return np.asarray(cv2.resize(probability, (width, height)) > TEXT_PROBABILITY, np.uint8)


def recognise_line(gray: Pixels, squeeze: float = 1) -> list[Character]:
    height, width = gray.shape
    scaled_width = min(MAX_LINE_WIDTH_PX, max(16, round(squeeze * width * LINE_HEIGHT_PX / height)))
    method = cv2.INTER_AREA if height > LINE_HEIGHT_PX else cv2.INTER_CUBIC
    steps = _run("rec", cv2.resize(gray, (scaled_width, LINE_HEIGHT_PX), interpolation=method))
    alphabet = _alphabet()
    space = len(alphabet) - 1
    characters: list[Character] = []
    previous, blank = 0, 0.0
    for step, best in enumerate(steps.argmax(axis=1).tolist()):
        blank = max(blank, float(steps[step, space]))
        confidence = float(steps[step, best])
        if best not in (0, space, previous):
            x = (step + 0.5) * width / len(steps)
            characters.append(Character(alphabet[best], x, confidence, blank))
            blank = 0.0
        elif best == previous and best not in (0, space) and confidence > characters[-1].confidence:
            characters[-1] = characters[-1]._replace(confidence=confidence)
        previous = best
    return characters


def _run(task: str, gray: Pixels) -> Pixels:
    session = _session(task)
    batch = np.repeat((gray.astype(np.float32) / 127.5 - 1)[None, None], 3, axis=1)
    output: Pixels = session.run(None, {session.get_inputs()[0].name: batch})[0][0]
    return output


@cache
def _alphabet() -> list[str]:
    listed = _session("rec").get_modelmeta().custom_metadata_map["character"]
    return ["", *listed.splitlines(), " "]


@cache
def _session(task: str) -> Any:
    package = find_spec("rapidocr")
    folder = Path(package.origin).parent / "models" if package and package.origin else None
    models = sorted(folder.glob(f"*_{task}_*.onnx")) if folder else []
    if not models:
        raise UnreadableError("the file needs OCR, but rapidocr's models are not installed")
    options = onnxruntime.SessionOptions()
    options.log_severity_level = _LOG_FATAL_ONLY
    options.intra_op_num_threads = _thread_count()
    options.enable_cpu_mem_arena = False  # the arena keeps the memory of the largest page
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    cv2.setNumThreads(_thread_count())
    return onnxruntime.InferenceSession(models[0], options, providers=["CPUExecutionProvider"])


def _thread_count() -> int:
    setting = os.environ.get("RFAUDIT_OCR_THREADS", "")
    return int(setting) if setting.isdecimal() and int(setting) else os.cpu_count() or 1
