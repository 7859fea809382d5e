"""Looks for the vocabulary's words in a label, a sentence or a whole page."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from rfaudit_ingest.identity.text import tidy
from rfaudit_ingest.text.concepts import Concept
from rfaudit_ingest.text.vocabulary import CACHED_LABELS, Vocabulary

_MAX_CACHED_LENGTH = 200
_WORD_END = re.compile(r"s?(?![a-z])")


def flattened(text: str) -> str:
    """In lower case, on one line, with plain dashes and apostrophes."""
    return " ".join(tidy(text).lower().replace("’", "'").split())


class Words:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self._phrases = cache(self._flat_phrases)
        self._in_label = lru_cache(CACHED_LABELS)(self._is_in)

    def has(self, name: str, text: str) -> bool:
        """Whether a phrase listed under `name` stands in `text`, as whole words."""
        return (self._in_label if len(text) <= _MAX_CACHED_LENGTH else self._is_in)(name, text)

    def on_page(self, name: str, flat_text: str) -> bool:
        """As `has`, for text that is `flattened` already."""
        return any(_holds(flat_text, phrase) for phrase in self._phrases(name))

    def count(self, name: str, flat_text: str) -> int:
        """How many different phrases of that name it holds."""
        return sum(_holds(flat_text, phrase) for phrase in self._phrases(name))

    def places(self, name: str, flat_text: str) -> list[int]:
        """Where each mention begins."""
        present = (phrase for phrase in self._phrases(name) if phrase in flat_text)
        return sorted(place for phrase in present for place in _places(flat_text, phrase))

    def concepts(self, text: str) -> frozenset[Concept]:
        return frozenset(self.vocabulary.concepts(text))

    def without(self, name: str, text: str) -> str:
        if not self.has(name, text):
            return text
        return self.vocabulary.pattern(rf"(?<![a-z])<{name}>(?![a-z])").sub(" ", text)

    def _is_in(self, name: str, text: str) -> bool:
        return self.on_page(name, flattened(text))

    def _flat_phrases(self, name: str) -> list[str]:
        """A phrase may also be printed with hyphens for its spaces."""
        phrases = [flattened(phrase) for phrase in self.vocabulary.listed(name)]
        return list(dict.fromkeys(phrases + [each.replace(" ", "-") for each in phrases]))


@lru_cache(maxsize=4)
def words_of(vocabulary: Vocabulary) -> Words:
    return Words(vocabulary)


def _holds(text: str, phrase: str) -> bool:
    return phrase in text and next(_places(text, phrase), None) is not None


def _places(text: str, phrase: str) -> Iterator[int]:
    """By `str.find`, which is many times as fast as a pattern of alternatives."""
    start = text.find(phrase)
    while start >= 0:
        starts_word = not start or not "a" <= text[start - 1] <= "z" or not "a" <= phrase[0] <= "z"
        end = start + len(phrase)
        if starts_word and (not "a" <= phrase[-1] <= "z" or _WORD_END.match(text, end)):
            yield start
        start = text.find(phrase, start + 1)
