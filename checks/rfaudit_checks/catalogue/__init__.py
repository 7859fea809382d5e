"""Every check, by its permanent code."""

from rfaudit_checks.catalogue import (
    applicability,
    arithmetic,
    contradictions,
    limits,
    measured_sar,
    notes,
    outcome,
    power_basis,
    simultaneous,
)
from rfaudit_checks.catalogue.check import Check

TOPICS = {
    module.__doc__ or "": [item for item in vars(module).values() if isinstance(item, Check)]
    for module in (
        arithmetic,
        limits,
        power_basis,
        applicability,
        simultaneous,
        contradictions,
        outcome,
        measured_sar,
        notes,
    )
}
CHECKS = {check.code: check for checks in TOPICS.values() for check in checks}
