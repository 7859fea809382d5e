"""Turns a label into the concepts that its words name. The words are data: `vocabulary.toml`."""

from __future__ import annotations

import difflib
import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path

from rfaudit_ingest.text.concepts import Concept

Concepts = tuple[Concept, ...]

MAX_PHRASE_TOKENS = 7
MIN_MISSPELT_LENGTH = 6
MIN_LIKENESS = 0.84
CACHED_LABELS = 20_000
_FILES = ("vocabulary.toml", "declared_vocabulary.toml", "sar_vocabulary.toml")

# It begins with the capital, which `re` finds far sooner than it tries a look-behind everywhere.
_CAMEL_CAPITAL = re.compile(r"[A-Z](?<=[a-z]{3}[A-Z])(?=[a-z])")
_NAME_IN_TEMPLATE = re.compile(r"<([a-z_]+)>")
_ASCII_TOKEN = re.compile(r"[a-z]+|[0-9]+")
_TOKEN = re.compile(r"[λπσ∑]|[\u2e80-\uffff]|[^\W\d_λπσ\u2e80-\uffff]+|\d+")


class VocabularyError(ValueError):
    pass


def _tokens(text: str) -> list[str]:
    words = _CAMEL_CAPITAL.sub(lambda capital: f" {capital[0]}", text).lower()
    return (_ASCII_TOKEN if words.isascii() else _TOKEN).findall(words)


class Vocabulary:
    def __init__(self, phrases: dict[str, list[str]], overrides: dict[str, list[str]]) -> None:
        self._listed = {key: [*listed, *overrides.get(key, ())] for key, listed in phrases.items()}
        # Phrases are kept without spaces, so that "separati on" and "E.I.R.P." match too.
        self._concepts = {
            "".join(_tokens(phrase)): Concept(concept)
            for source in (phrases, overrides)
            for concept, listed in source.items()
            if concept.upper() in Concept.__members__
            for phrase in listed
        }
        self._concepts = {f"{key}s": c for key, c in self._concepts.items() if len(key) > 3} | (
            self._concepts
        )
        self._prefixes = {key[:end] for key in self._concepts for end in range(1, len(key) + 1)}
        self._long_phrases = [key for key in self._concepts if len(key) >= MIN_MISSPELT_LENGTH]
        self.concepts = lru_cache(CACHED_LABELS)(self._find)
        self.pattern = cache(self._compile)
        self._nearest = lru_cache(CACHED_LABELS)(self._find_nearest)

    def listed(self, name: str) -> list[str]:
        """The phrases under a name, as they are written."""
        return self._listed[name]

    def _compile(self, template: str) -> re.Pattern[str]:
        """A regular expression in which "<name>" stands for any of the words under that name."""

        def any_word(name: re.Match[str]) -> str:
            longest_first = sorted(self._listed[name[1]], key=len, reverse=True)
            return f"(?:{'|'.join(map(re.escape, longest_first))})"

        return re.compile(_NAME_IN_TEMPLATE.sub(any_word, template), re.IGNORECASE)

    def says(self, name: str, text: str) -> bool:
        """Whether the text has one of the words under that name, as a word of its own."""
        return self.pattern(f"(?<![a-z])<{name}>(?![a-z])").search(text) is not None

    def _find(self, text: str, forgive_spelling: bool = False) -> Concepts:
        """The concepts in `text`, in order."""
        tokens = _tokens(text)
        found = []
        end = 0  # of the last phrase
        for index, token in enumerate(tokens):
            if index < end:
                continue
            concept = None
            if token in self._prefixes:
                concept, length = self._longest_at(tokens, index)
                end = index + length
            if concept is None and forgive_spelling and len(token) >= MIN_MISSPELT_LENGTH:
                concept = self._nearest(token)
            if concept is not None:
                found.append(concept)
        return tuple(found)

    def _longest_at(self, tokens: list[str], index: int) -> tuple[Concept | None, int]:
        best: tuple[Concept | None, int] = (None, 1)
        joined = ""
        for length, token in enumerate(tokens[index : index + MAX_PHRASE_TOKENS], 1):
            joined += token
            if joined not in self._prefixes:
                break
            if joined in self._concepts:
                best = (self._concepts[joined], length)
        return best

    def _find_nearest(self, token: str) -> Concept | None:
        alike = [key for key in self._long_phrases if key[:2] == token[:2]]
        nearest = [key for key in alike if sorted(key) == sorted(token)]  # swapped letters
        if not nearest and len(token) > MIN_MISSPELT_LENGTH:
            alike = [key for key in alike if len(key) > MIN_MISSPELT_LENGTH]
            nearest = difflib.get_close_matches(token, alike, n=1, cutoff=MIN_LIKENESS)
        return self._concepts[nearest[0]] if nearest else None


@lru_cache(maxsize=4)
def load_vocabulary(user_toml: str = "", *, cites_europe: bool = False) -> Vocabulary:
    """The built-in words, with the user's on top."""
    texts = (Path(__file__).with_name(name).read_text("utf-8") for name in _FILES)
    built_in = tomllib.loads("\n".join(texts))
    try:
        added = {key.lower(): value for key, value in tomllib.loads(user_toml).items()}
    except tomllib.TOMLDecodeError as error:
        raise VocabularyError(f'{error}; write lines such as gain = ["Gewinn"]') from error
    for concept, phrases in added.items():
        if concept not in built_in:
            known = ", ".join(sorted(built_in))
            raise VocabularyError(f"unknown concept {concept!r}; use one of: {known}")
        added[concept] = phrases = [phrases] if isinstance(phrases, str) else phrases
        if not isinstance(phrases, list) or not all(
            isinstance(phrase, str) and _tokens(phrase) for phrase in phrases
        ):
            raise VocabularyError(f"{concept!r} needs a list of words in quotes")
    for words in () if cites_europe else (built_in, added):
        words[Concept.FOREIGN] = [*words.get(Concept.FOREIGN, ()), *words.pop(Concept.EU, ())]
    return Vocabulary(built_in, added)
