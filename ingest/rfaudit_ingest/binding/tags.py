"""The tags that say which of several evaluations a figure belongs to."""

from __future__ import annotations

from rfaudit_ingest.candidates.model import Statement
from rfaudit_ingest.text.concepts import Concept, Tags, ports_in

REGULATORS = frozenset({Concept.FCC, Concept.ISED})
TIERS = frozenset({Concept.GENERAL, Concept.OCCUPATIONAL})
BODY_PARTS = frozenset({Concept.BODY, Concept.EXTREMITY})
EXEMPTION_TESTS = frozenset({Concept.ONE_MILLIWATT, Concept.SAR_BASED, Concept.MPE_BASED})
SIDES = REGULATORS | TIERS | BODY_PARTS

_ALTERNATIVES = (REGULATORS | {Concept.FOREIGN}, TIERS, EXEMPTION_TESTS)


def port_tags(tags: Tags) -> list[str]:
    """Those that name one antenna port, such as "chain:1"."""
    return list(ports_in(tags))


def differ(first: frozenset[str], second: frozenset[str]) -> bool:
    """Whether they name different ports, regulators, tiers or tests."""
    ours, theirs = port_tags(first), port_tags(second)
    if ours and theirs and set(ours) != set(theirs):
        return True
    return any(
        first & group and second & group and not first & second & group for group in _ALTERNATIVES
    )


def is_ised_alone(tags: Tags, other: frozenset[str]) -> bool:
    """Whether `tags` name ISED and the other ones do not."""
    return Concept.ISED in tags and Concept.ISED not in other


def tags_with_heading(statement: Statement) -> frozenset[str]:
    return statement.tags | statement.context.tags
