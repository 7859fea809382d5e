"""Finds the way among a document's statements, which are in reading order."""

from __future__ import annotations

from rfaudit_ingest.candidates.model import Statement
from rfaudit_ingest.text.concepts import Concept


def sentences_among(statements: list[Statement]) -> list[Statement]:
    """The running text, without the examples that only illustrate a rule."""
    return [
        statement
        for statement in statements
        if statement.table is None and Concept.EXAMPLE not in statement.tags
    ]


def next_record(statements: list[Statement], statement: Statement) -> Statement | None:
    position = statement.order + 1
    return statements[position] if position < len(statements) else None
