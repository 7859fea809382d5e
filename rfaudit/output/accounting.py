"""How many of an exhibit's numbers were accounted for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from rfaudit.output.sentences import count
from rfaudit_warehouse.records import Account, LedgerEntry

ACCOUNT_NAMES = {
    Account.USED: "used",
    Account.REPEAT: "repeated",
    Account.DECLARED: "declared but not used",
    Account.RULE_TEXT: "from a rule's text",
    Account.NOT_A_QUANTITY: "not a quantity",
    Account.UNEXPLAINED: "unexplained",
}


def tally(ledger: Sequence[LedgerEntry]) -> dict[Account, int]:
    counts = Counter(entry.account for entry in ledger)
    return {account: counts[account] for account in ACCOUNT_NAMES}


def accounted_count(ledger: Sequence[LedgerEntry]) -> int:
    return sum(entry.account is not Account.UNEXPLAINED for entry in ledger)


def sentence(ledger: Sequence[LedgerEntry]) -> str:
    """Such as "Accounted for 9 of 10 numbers: 9 used, 1 unexplained." Empty without a ledger."""
    if not ledger:
        return ""
    kinds = (
        f"{number:,} {ACCOUNT_NAMES[each]}" for each, number in tally(ledger).items() if number
    )
    share = f"{accounted_count(ledger):,} of {count(len(ledger), 'number')}"
    return f"Accounted for {share}: {', '.join(kinds)}."
