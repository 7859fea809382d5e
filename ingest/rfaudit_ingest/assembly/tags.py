"""The tags that say which of several evaluations a figure belongs to."""

from __future__ import annotations

from rfaudit_ingest.readings.model import Record

REGULATORS = frozenset({"fcc", "ised"})
TIERS = frozenset({"general", "occupational"})
BODY_PARTS = frozenset({"body", "extremity"})
EXEMPTION_TESTS = frozenset({"one_milliwatt", "sar_based", "mpe_based"})
SIDES = REGULATORS | TIERS | BODY_PARTS

_ALTERNATIVES = (REGULATORS | {"foreign"}, TIERS, EXEMPTION_TESTS)


def port_tags(tags: frozenset[str]) -> list[str]:
    """Those that name one antenna port, such as "chain:1"."""
    return [tag for tag in tags if tag.startswith("chain:")]


def differ(first: frozenset[str], second: frozenset[str]) -> bool:
    """Whether they name different ports, regulators, tiers or tests."""
    ours, theirs = port_tags(first), port_tags(second)
    if ours and theirs and set(ours) != set(theirs):
        return True
    return any(
        first & group and second & group and not first & second & group for group in _ALTERNATIVES
    )


def is_ised_alone(tags: frozenset[str], other: frozenset[str]) -> bool:
    """Whether `tags` name ISED and the other ones do not."""
    return "ised" in tags and "ised" not in other


def tags_with_heading(record: Record) -> frozenset[str]:
    return record.tags | record.context.tags
