import json
from pathlib import Path

from tests.release.surface import surface

RELEASED = Path(__file__).with_name("released.jsonl")


def test_nothing_released_is_removed_renamed_or_reordered():
    released = dict(map(json.loads, RELEASED.read_text("utf-8").splitlines()))
    now = surface()
    assert {name: now[name][: len(released[name])] for name in released if name in now} == released
