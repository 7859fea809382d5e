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
    from rfaudit.api import filings as filings
    from rfaudit.api import named_query as named_query
    from rfaudit.api import query as query
    from rfaudit.api import recheck as recheck
    from rfaudit.batch.results import FileResult as FileResult
    from rfaudit.batch.results import ReviewedFinding as ReviewedFinding
    from rfaudit.batch.settings import Limits as Limits
    from rfaudit.batch.settings import Settings as Settings
    from rfaudit.calculator import Calculation as Calculation
    from rfaudit.calculator import calculate as calculate
    from rfaudit.calculator.comparison import Comparison as Comparison
    from rfaudit.calculator.comparison import Source as Source
    from rfaudit.calculator.comparison import Verdict as Verdict
    from rfaudit.errors import RfauditError as RfauditError
    from rfaudit.filing.model import Filing as Filing
    from rfaudit.filing.model import FilingDocument as FilingDocument
    from rfaudit.filing.model import FilingFinding as FilingFinding
    from rfaudit.research.diff import Change as Change
    from rfaudit.research.diff import ChangeKind as ChangeKind
    from rfaudit.research.diff import Diff as Diff
    from rfaudit.research.recheck import RecheckSummary as RecheckSummary
    from rfaudit.review.apply import ReviewedGap as ReviewedGap
    from rfaudit_checks.across.radio_table import RadioLine as RadioLine
    from rfaudit_checks.engine.answer import Limit as Limit
    from rfaudit_checks.engine.answer import Rule as Rule
    from rfaudit_warehouse.decisions import Decision as Decision
    from rfaudit_warehouse.decisions import DecisionKind as DecisionKind
    from rfaudit_warehouse.declared import Basis as Basis
    from rfaudit_warehouse.declared import Declarations as Declarations
    from rfaudit_warehouse.declared import Declared as Declared
    from rfaudit_warehouse.declared import Detector as Detector
    from rfaudit_warehouse.declared import DocumentKind as DocumentKind
    from rfaudit_warehouse.declared import Quantity as Quantity
    from rfaudit_warehouse.declared import Radio as Radio
    from rfaudit_warehouse.declared import Remark as Remark
    from rfaudit_warehouse.declared import Topic as Topic
    from rfaudit_warehouse.declared import Unread as Unread
    from rfaudit_warehouse.errors import WarehouseError as WarehouseError
    from rfaudit_warehouse.filing_records import Mismatch as Mismatch
    from rfaudit_warehouse.filing_records import MismatchKind as MismatchKind
    from rfaudit_warehouse.filing_records import Side as Side
    from rfaudit_warehouse.filing_records import Tie as Tie
    from rfaudit_warehouse.provenance import SeenFile as SeenFile
    from rfaudit_warehouse.provenance import StoredAudit as StoredAudit
    from rfaudit_warehouse.provenance import Versions as Versions
    from rfaudit_warehouse.records import Account as Account
    from rfaudit_warehouse.records import Assessment as Assessment
    from rfaudit_warehouse.records import Audit as Audit
    from rfaudit_warehouse.records import Binding as Binding
    from rfaudit_warehouse.records import Box as Box
    from rfaudit_warehouse.records import DeviceClass as DeviceClass
    from rfaudit_warehouse.records import Direction as Direction
    from rfaudit_warehouse.records import Evaluation as Evaluation
    from rfaudit_warehouse.records import Exhibit as Exhibit
    from rfaudit_warehouse.records import Figure as Figure
    from rfaudit_warehouse.records import Finding as Finding
    from rfaudit_warehouse.records import Gap as Gap
    from rfaudit_warehouse.records import Identity as Identity
    from rfaudit_warehouse.records import LedgerEntry as LedgerEntry
    from rfaudit_warehouse.records import Method as Method
    from rfaudit_warehouse.records import Origin as Origin
    from rfaudit_warehouse.records import Outcome as Outcome
    from rfaudit_warehouse.records import Overwrite as Overwrite
    from rfaudit_warehouse.records import Part as Part
    from rfaudit_warehouse.records import Place as Place
    from rfaudit_warehouse.records import Qualifier as Qualifier
    from rfaudit_warehouse.records import Recomputation as Recomputation
    from rfaudit_warehouse.records import Role as Role
    from rfaudit_warehouse.records import SettledGap as SettledGap
    from rfaudit_warehouse.records import Severity as Severity
    from rfaudit_warehouse.records import Skip as Skip
    from rfaudit_warehouse.records import Status as Status
    from rfaudit_warehouse.records import Sum as Sum
    from rfaudit_warehouse.records import SumTerm as SumTerm
    from rfaudit_warehouse.records import Tier as Tier

# Every command and worker process imports this package, so each name is loaded on first use.
_NAMES = {
    "rfaudit.api": "audit diff export filings named_query query recheck",
    "rfaudit.batch.results": "FileResult ReviewedFinding",
    "rfaudit.batch.settings": "Limits Settings",
    "rfaudit.calculator": "calculate Calculation",
    "rfaudit.calculator.comparison": "Comparison Source Verdict",
    "rfaudit.errors": "RfauditError",
    "rfaudit.filing.model": "Filing FilingDocument FilingFinding",
    "rfaudit.research.diff": "Change ChangeKind Diff",
    "rfaudit.research.recheck": "RecheckSummary",
    "rfaudit.review.apply": "ReviewedGap",
    "rfaudit_checks.across.radio_table": "RadioLine",
    "rfaudit_checks.engine.answer": "Limit Rule",
    "rfaudit_warehouse.decisions": "Decision DecisionKind",
    "rfaudit_warehouse.declared": (
        "Basis Declarations Declared Detector DocumentKind Quantity Radio Remark Topic Unread"
    ),
    "rfaudit_warehouse.errors": "WarehouseError",
    "rfaudit_warehouse.filing_records": "Mismatch MismatchKind Side Tie",
    "rfaudit_warehouse.provenance": "SeenFile StoredAudit Versions",
    "rfaudit_warehouse.records": (
        "Account Assessment Audit Binding Box DeviceClass Direction Evaluation Exhibit Figure "
        "Finding Gap Identity LedgerEntry Method Origin Outcome Overwrite Part Place Qualifier "
        "Recomputation Role SettledGap Severity Skip Status Sum SumTerm Tier"
    ),
}
_HOMES = {name: home for home, names in _NAMES.items() for name in names.split()}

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
