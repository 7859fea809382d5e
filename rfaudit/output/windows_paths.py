"""Refuses, before any work is done, a path that Windows cannot write to."""

from __future__ import annotations

import ntpath
import re
import sys
from pathlib import Path

from rfaudit.errors import RfauditError

IS_WINDOWS = sys.platform == "win32"
MAX_PATH_CHARACTERS = 259
# What the longest name that is written, a temporary one included, adds to the user's path.
WAREHOUSE_ROOM = len(".wal")
EXPORT_ROOM = 40
REPORT_ROOM = 90
MAX_STEM_CHARACTERS = 60

_UNCHECKED_PREFIX = "\\\\?\\"
_DEVICE = re.compile(r"(con|prn|aux|nul|com[1-9¹²³]|lpt[1-9¹²³]) *(\.|$)", re.IGNORECASE)
_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]')


def check_path(path: Path, room_characters: int = 0) -> None:
    """Windows would write to a device, or say only that it cannot find the path."""
    if not IS_WINDOWS or str(path).startswith(_UNCHECKED_PREFIX):
        return
    for name in re.split(r"[/\\]", ntpath.splitdrive(path)[1]):
        if _DEVICE.match(name) or _FORBIDDEN.search(name):
            raise RfauditError(f"Cannot use {path}: Windows does not allow the name {name}.")
    excess = len(ntpath.abspath(path)) + room_characters - MAX_PATH_CHARACTERS
    if excess > 0 and not _are_long_paths_enabled():
        raise RfauditError(
            f"Cannot use {path}: Windows needs a path that is shorter by {excess}. "
            "Choose one, or turn on long paths in Windows."
        )


def portable_stem(text: str) -> str:
    """The start of a file name that every system allows, from a zip member's name or the like."""
    stem = _FORBIDDEN.sub("_", text)[:MAX_STEM_CHARACTERS]
    return f"_{stem}" if _DEVICE.match(stem) else stem


def _are_long_paths_enabled() -> bool:
    if sys.platform != "win32":
        return False
    import winreg

    place = r"SYSTEM\CurrentControlSet\Control\FileSystem"
    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, place) as key:
            return bool(winreg.QueryValueEx(key, "LongPathsEnabled")[0])
    except OSError:
        return False
