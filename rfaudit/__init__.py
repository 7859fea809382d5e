"""Audit RF exposure exhibits, and query what was found.

>>> import rfaudit
>>> results = rfaudit.audit("samples")
>>> rfaudit.query("SELECT fcc_id, status FROM exhibits")
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rfaudit import engine as engine
    from rfaudit.api import audit as audit
    from rfaudit.api import diff as diff
    from rfaudit.api import export as export
    from rfaudit.api import named_query as named_query
    from rfaudit.api import query as query
    from rfaudit.api import recheck as recheck
    from rfaudit.batch.settings import Limits as Limits
    from rfaudit.batch.settings import Settings as Settings
    from rfaudit.calculator import calculate as calculate
    from rfaudit.errors import RfauditError as RfauditError
    from rfaudit_warehouse.errors import WarehouseError as WarehouseError

# Every command and worker process imports this package, so each name is loaded on first use.
_HOMES = {
    **dict.fromkeys(("audit", "diff", "export", "named_query", "query", "recheck"), "rfaudit.api"),
    "Limits": "rfaudit.batch.settings",
    "Settings": "rfaudit.batch.settings",
    "calculate": "rfaudit.calculator",
    "RfauditError": "rfaudit.errors",
    "WarehouseError": "rfaudit_warehouse.errors",
}

if not TYPE_CHECKING:  # a type checker would take any misspelt name for a lazy one
    __all__ = [*_HOMES, "engine"]

    def __getattr__(name: str) -> object:
        if name == "engine":
            return importlib.import_module("rfaudit.engine")
        if name in _HOMES:
            return getattr(importlib.import_module(_HOMES[name]), name)
        raise AttributeError(f"module 'rfaudit' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
