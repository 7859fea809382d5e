"""How to tell what an exhibit claims for its own device from what it only mentions.

Limit tables, definitions and rule titles name every class and tier, so a word counts only as a
ticked choice, as the value of a label, or in a sentence about the device. The strongest kind of
claim decides; where claims of that kind disagree there is no answer.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from enum import IntEnum
from itertools import islice
from typing import NamedTuple, TypeVar

from rfaudit_ingest.identity.text import Text

DEVICE = r"(?:eut|dut|device|product|equipment|unit|module|transmitter|radio|system|apparatus)"
THE_DEVICE = rf"\b(?:(?:the|this|our) (?:[\w-]+ ){{0,3}}{DEVICE}|eut|dut)"
# A label begins a line or a cell, or follows the value of the label before it.
LABEL_START = r"(?:^|[\n\t]|  |\d )[-•\d.) ]{0,8}(?:(?:rf|fcc) )?"
LABEL_END = r"(?: *[:=]\s*|[ \t]+)\Z"

_BLANK_BOX = re.compile(r"[☐□○◻❑⬜]|\[ ?\]|\( \)")
_BOX = re.compile(rf"(?P<tick>[☑■✓✔√●◉⊠▣◼⬛]|[\[(] ?[x✓✔√] ?[\])])|{_BLANK_BOX.pattern}")
_ALSO_BULLETS = "■●√✓✔◼"  # these are ticks only where an empty box is near
_HEDGE = re.compile(r"\b(?:if|when|whether|unless|where|not|no|either|except|means|cannot)\b")
_SENTENCE_END = re.compile(r"[.!?;]\s|\n\s*\n")
_SPACES = re.compile(r"\s\s+|[^\S ]")  # a single space is right as it is
_LABEL_REACH = 60
_MAX_MENTIONS = 2000  # of one word; real reports stay far below

Choice = TypeVar("Choice")


class Strength(IntEnum):
    NONE = 0
    SENTENCE = 1
    LABEL = 2
    TICK = 3


class Mention(NamedTuple):
    """A word in lower case, with the text around it on its page."""

    before: str
    word: str
    after: str

    def follows(self, label: re.Pattern[str]) -> bool:
        return label.search(self.before, max(0, len(self.before) - _LABEL_REACH)) is not None

    def sentence(self) -> tuple[str, str]:
        """The sentence up to the word and after it, each on one line."""
        start, end = _SENTENCE_END.split(self.before)[-1], _SENTENCE_END.split(self.after)[0]
        return _SPACES.sub(" ", start), _SPACES.sub(" ", end)

    def is_ticked(self) -> bool | None:
        """None if the word has no box. The boxes of a line all lead or all trail their words."""
        head, tail = self.before.rpartition("\n")[2], self.after.partition("\n")[0]
        earlier, later = list(_BOX.finditer(head)), list(_BOX.finditer(tail))
        leads = bool(earlier) and not head[earlier[-1].end() :].strip()
        ends_in_box = bool(later) and not tail[later[-1].end() :].strip()
        begins_with_box = bool(earlier) and not head[: earlier[0].start()].strip()
        if ends_in_box and not begins_with_box:
            box = later[0]
        elif leads:
            box = earlier[-1]
        else:
            return None
        if box[0] in _ALSO_BULLETS and not _BLANK_BOX.search(self.before + self.after):
            return None
        return bool(box["tick"])


def is_hedged(sentence_start: str) -> bool:
    return _HEDGE.search(sentence_start) is not None


def claimed(
    text: Text, words: Mapping[str, Choice], judge: Callable[[Mention], Strength]
) -> Choice | None:
    """The choice whose words `judge` rates highest, unless another is rated as high."""
    claims: dict[Strength, set[Choice]] = {}
    for word, choice in words.items():
        if word not in text.lower:
            continue
        whole_word = re.compile(rf"(?<![a-z])(?<!un-)(?<!non-){word}(?![a-z])")
        for match in islice(text.matches(word, whole_word), _MAX_MENTIONS):
            mention = Mention(text.before(match.start()), word, text.after(match.end()))
            if strength := judge(mention):
                claims.setdefault(strength, set()).add(choice)
    strongest = claims[max(claims)] if claims else set()
    return strongest.pop() if len(strongest) == 1 else None
