"""What the package's functions return can be named without knowing its modules."""

import ast
import inspect
from typing import get_args, get_type_hints

import rfaudit

RECORDS = {"Box": rfaudit.Box, "Figure": rfaudit.Figure}  # `declared` cannot import them


def types_within(hint, found):
    for argument in get_args(hint):
        types_within(argument, found)
    if isinstance(hint, type) and hint.__module__.startswith("rfaudit") and hint not in found:
        found.add(hint)
        getters = [each.fget for each in vars(hint).values() if isinstance(each, property)]
        for owner in (hint, *getters):
            for inner in get_type_hints(owner, localns=RECORDS).values():
                types_within(inner, found)


def test_every_returned_type_is_exported():
    found = set()
    for name in ("FileResult", "Diff", "RecheckSummary", "Calculation", "Limit"):
        types_within(getattr(rfaudit, name), found)
    assert {rfaudit.Status, rfaudit.Finding, rfaudit.Verdict} <= found
    assert [each for each in found if getattr(rfaudit, each.__name__, None) is not each] == []


def test_a_type_checker_sees_the_same_names():
    nodes = ast.walk(ast.parse(inspect.getsource(rfaudit)))
    declared = {node.asname for node in nodes if isinstance(node, ast.alias) and node.asname}
    assert declared == set(rfaudit.__all__)
