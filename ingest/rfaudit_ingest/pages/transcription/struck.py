"""Text that its markup strikes out."""

from __future__ import annotations

import re

from rfaudit_ingest.pages.transcription.markup import plain
from rfaudit_warehouse.records import Overwrite

# Tildes straight after a figure are a range, as in "2402~~2480".
_STRUCK = re.compile(
    r"(?:(?<![\w~])~~(?P<tildes>[^\s~](?:[^\n~]|~(?!~)){0,300}?)(?<!\s)~~"
    r"|<(?P<tag>s|del|strike)(?:\s[^<>]{0,200})?>(?P<tagged>.{0,300}?)</(?P=tag)>) ?",
    re.IGNORECASE | re.DOTALL,
)
_NEXT_WORD = re.compile(r" *(?:<(?:ins|b|u|strong)>)?([^\s|<;]*)")


def without_struck(number: int, source: str) -> tuple[str, list[Overwrite]]:
    """What is left of a page, and each struck figure with the figure that follows it."""
    overwritten = []
    for match in _STRUCK.finditer(source):
        old = plain(match["tildes"] or match["tagged"]).strip()
        following = _NEXT_WORD.match(source, match.end())
        new = plain(following[1]).rstrip(".,") if following else ""
        if _has_digit(old):
            overwritten.append(Overwrite(number, None, old, new if _has_digit(new) else ""))
    return _STRUCK.sub("", source), overwritten


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))
