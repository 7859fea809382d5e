"""Labelled folders: exhibits beside a labels.jsonl, as tests/corpus/README.md describes it."""

from __future__ import annotations

import argparse
import json
from pathlib import Path
from typing import Any

Record = dict[str, Any]

LABELS_FILE = "labels.jsonl"
ROOT = Path(__file__).resolve().parents[1]
_CORPUS_FOLDERS = sorted(path.parent for path in ROOT.glob(f"tests/corpus/*/{LABELS_FILE}"))
TUNED_FOLDERS = [ROOT / "samples", *(f for f in _CORPUS_FOLDERS if f.name != "held-out")]


def read_labels(folder: Path) -> list[Record]:
    lines = (folder / LABELS_FILE).read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines if line.strip()]


def labelled_folder(argument: str) -> Path:
    """An argparse type, so that a mistyped folder fails before the slow work starts."""
    folder = Path(argument)
    if not (folder / LABELS_FILE).is_file():
        raise argparse.ArgumentTypeError(f"no {LABELS_FILE} in {folder}")
    return folder
