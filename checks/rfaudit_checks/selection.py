"""The checks that a user has chosen with `--select` and `--ignore`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from rfaudit_checks.registry import ALL_CHECKS


@dataclass(frozen=True, slots=True)
class Selection:
    left_out: frozenset[str] = frozenset()

    @classmethod
    def parse(cls, select: Iterable[str], ignore: Iterable[str]) -> Selection:
        selected = {code for name in select for code in codes_named(name)} or set(ALL_CHECKS)
        ignored = {code for name in ignore for code in codes_named(name)}
        return cls(frozenset(ALL_CHECKS.keys() - (selected - ignored)))

    def keeps(self, code: str) -> bool:
        return code not in self.left_out


ALL = Selection()


def codes_named(name: str) -> list[str]:
    """A code, the start of one such as "AR", or a check's name, in any letter case."""
    wanted = name.strip()
    codes = [
        code
        for code, check in ALL_CHECKS.items()
        if wanted and (code.startswith(wanted.upper()) or check.name == wanted.lower())
    ]
    if not codes:
        raise ValueError(f"there is no check {name!r}; `rfaudit rules` lists them")
    return codes
