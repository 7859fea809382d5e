"""Every check by its code: those within an exhibit, then those across a filing's documents."""

from collections.abc import Sequence

from rfaudit_checks import catalogue
from rfaudit_checks.across.compare import FILING_CHECKS, TOPIC
from rfaudit_checks.catalogue.check import Entry

TOPICS: dict[str, Sequence[Entry]] = {**catalogue.TOPICS, TOPIC: FILING_CHECKS}
ALL_CHECKS = {check.code: check for checks in TOPICS.values() for check in checks}
