"""Rows back to records."""

from __future__ import annotations

import datetime
import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from rfaudit_warehouse import records, schema
from rfaudit_warehouse.decisions import Decision, DecisionKind
from rfaudit_warehouse.declared import Declarations
from rfaudit_warehouse.declared_rows import StoredDeclarations
from rfaudit_warehouse.figure_rows import figure_from
from rfaudit_warehouse.provenance import Run, SeenFile, StoredAudit, Versions, path_from_store
from rfaudit_warehouse.records import Box, Figure
from rfaudit_warehouse.sql import Row, among, among_keys, select

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

Named = dict[str, Any]
Parts = list[tuple[str, Figure]]
PartsByOwner = dict[tuple[int, int], Parts]

# Looking a member up here is several times quicker than calling its enum.
_PLACES = {place.value: place for place in records.Place}
_ACCOUNTS = {account.value: account for account in records.Account}
_FIELD_NAMES: dict[type, frozenset[str]] = {
    record: frozenset(field.name for field in fields(record))
    for record in (records.Identity, records.Recomputation, records.Finding, records.Part)
}


def load_audits(
    connection: DuckDBPyConnection, row_keys: Sequence[int], in_outline: bool = False
) -> list[StoredAudit]:
    """The audits with these keys, in the same order."""
    chunk = _Chunk(connection, among_keys(row_keys), in_outline)
    return [chunk.stored_audit(row_key) for row_key in row_keys]


def load_files(connection: DuckDBPyConnection, condition: str) -> dict[str, list[SeenFile]]:
    """The places of each content, each as it was last seen."""
    latest = {row[1:4]: row for row in select(connection, schema.RUN_FILES, condition, "run_id")}
    files = defaultdict(list)
    for place in sorted(latest):
        files[place[0]].append(seen_file(latest[place]))
    return files


def load_decisions(connection: DuckDBPyConnection, condition: str) -> dict[str, list[Decision]]:
    decisions = defaultdict(list)
    for row in select(connection, schema.DECISIONS, condition, "decision_id"):
        decision_id, sha256, kind, target, reviewer, reason, payload, decided_at = row
        details = (target, reviewer, reason, json.loads(payload), _utc(decided_at), decision_id)
        decisions[sha256].append(Decision(sha256, DecisionKind(kind), *details))
    return decisions


def load_runs(connection: DuckDBPyConnection) -> list[Run]:
    rows = select(connection, schema.RUNS, "true", "run_id")
    return [
        Run(run_id, command, tool_version, Versions(*versions), _utc(start), end and _utc(end))
        for run_id, command, tool_version, *versions, start, end in rows
    ]


def seen_file(row: Row) -> SeenFile:
    _, sha256, path, member, *rest = row
    return SeenFile(sha256, path_from_store(path), path_from_store(member), *rest)


class _Chunk:
    """The rows of several exhibits, fetched with one query for each table."""

    def __init__(self, connection: DuckDBPyConnection, condition: str, in_outline: bool) -> None:
        detail = "false" if in_outline else condition
        self.exhibits = _named_rows(connection, schema.EXHIBITS, condition, "row_key")
        self.evaluations = _named_rows(
            connection, schema.EVALUATIONS, condition, "evaluation_index"
        )
        self.findings = _named_rows(connection, schema.FINDINGS, condition, "finding_index")
        self.sums = _named_rows(connection, schema.SUMS, detail, "sum_index")
        self.gaps = _named_rows(connection, schema.GAPS, condition, "row_key")
        self.figures = _parts(connection, schema.FIGURES, f"{detail} AND part = 'evaluation'")
        self.addends = _parts(connection, schema.FIGURES, f"{detail} AND part != 'evaluation'")
        self.evidence = _parts(connection, schema.FINDING_FIGURES, condition)
        self.parts = _named_rows(connection, schema.PARTS, condition, "part_index")
        self.questions = _named_rows(connection, schema.QUESTIONS, condition, "question_index")
        self.question_evidence = _parts(connection, schema.QUESTION_FIGURES, condition)
        self.overwrites = _named_rows(connection, schema.OVERWRITES, condition, "overwrite_index")
        self.skips = _named_rows(connection, schema.SKIPS, condition, "skip_index")
        self.declared = StoredDeclarations(connection, condition)
        self.ledgers = {row[0]: row[2] for row in select(connection, schema.LEDGERS, detail, "1")}
        these = among("sha256", [rows[0]["sha256"] for rows in self.exhibits.values()])
        self.files = load_files(connection, these)
        self.decisions = load_decisions(connection, these)

    def stored_audit(self, key: int) -> StoredAudit:
        [row] = self.exhibits[key]
        sha256 = row["sha256"]
        return StoredAudit(
            records.Audit(
                sha256, self._exhibit(key, row), self._assessment(key, row), row["hit_limit"]
            ),
            row["run_id"],
            Versions(row["reader_version"], row["rules_version"], row["vocabulary_sha256"]),
            tuple(self.files[sha256]),
            tuple(self.decisions[sha256]),
        )

    def _exhibit(self, key: int, row: Named) -> records.Exhibit:
        evaluations, sums = enumerate(self.evaluations[key]), enumerate(self.sums[key])
        return records.Exhibit(
            _identity(row),
            row["page_count"],
            tuple(_evaluation(each, self.figures[key, index]) for index, each in evaluations),
            tuple(_sum(each, self.addends[key, index]) for index, each in sums),
            tuple(gap for _, gap in self._gaps(key, "read_index")),
            row["other_kind"],
            row["rules_out_simultaneous"],
            tuple(_ledger(self.ledgers.get(key, "[]"))),
            tuple(map(_overwrite, self.overwrites[key])),
            tuple(
                _part(each, self.declared.of(each["kind"], key, each["part_index"]))
                for each in self.parts[key]
            ),
            tuple(map(_skip, self.skips[key])),
            self.declared.of(row["kind"], key, None if self.parts[key] else 0),
        )

    def _assessment(self, key: int, row: Named) -> records.Assessment:
        findings = enumerate(self.findings[key])
        return records.Assessment(
            *_outcome(row),
            tuple(_recomputation(each) for each in self.evaluations[key] if each["tier"]),
            tuple(_finding(each, self.evidence[key, index]) for index, each in findings),
            tuple(gap for _, gap in self._gaps(key, "open_index")),
            tuple(
                records.SettledGap(each["gap_id"], gap, each["decision"] == DecisionKind.CONFIRM)
                for each, gap in self._gaps(key, "settled_index")
            ),
            tuple(map(_outcome, self.parts[key])),
        )

    def _gaps(self, key: int, index: str) -> Iterator[tuple[Named, records.Gap]]:
        listed = (row for row in self.gaps[key] if row[index] is not None)
        for row in sorted(listed, key=lambda row: row[index]):
            at, suspected = row["question_index"], None
            if at is not None:
                suspected = _finding(self.questions[key][at], self.question_evidence[key, at])
            place = (row["page"], row["reason"], row["text"], _box(row))
            yield row, records.Gap(*place, suspected, row["part_index"])


def _named_rows(
    connection: DuckDBPyConnection, table: schema.Table, condition: str, order: str
) -> dict[int, list[Named]]:
    names, rows = table.column_names, defaultdict(list)
    for row in select(connection, table, condition, order):
        rows[row[0]].append(dict(zip(names, row, strict=True)))
    return rows


def _parts(connection: DuckDBPyConnection, table: schema.Table, condition: str) -> PartsByOwner:
    parts = defaultdict(list)
    for row in select(connection, table, condition, "figure_index"):
        row_key, _, part, owner_index = row[:4]
        parts[row_key, owner_index].append((part, figure_from(row[5:])))
    return parts


def _ledger(packed: str) -> Iterator[records.LedgerEntry]:
    for page, box, text, label, place, account, reason, indexes, *rest in json.loads(packed):
        accounting = (_PLACES[place], _ACCOUNTS[account], reason, tuple(indexes), *rest)
        yield records.LedgerEntry._make((page, box and Box._make(box), text, label, *accounting))


def _overwrite(row: Named) -> records.Overwrite:
    texts = (row["hidden_text"], row["shown_text"])
    return records.Overwrite(row["page"], _box(row), *texts, row["part_index"])


def _skip(row: Named) -> records.Skip:
    return records.Skip(row["page"], row["reason"], _box(row), row["part_index"])


def _part(row: Named, declarations: Declarations | None) -> records.Part:
    converted = {"identity": _identity(row), "declarations": declarations}
    return records.Part(**_same_names(records.Part, row, **converted))


def _outcome(row: Named) -> records.Outcome:
    return records.Outcome(records.Status(row["status"]), row["reason"])


def _same_names(record: type, row: Named, **converted: Any) -> Named:
    """A record's arguments: the columns named like its fields, apart from those given."""
    return {name: row[name] for name in _FIELD_NAMES[record] if name in row} | converted


def _identity(row: Named) -> records.Identity:
    arguments = _same_names(
        records.Identity,
        row,
        fcc_id=row["printed_fcc_id"],
        lab=row["printed_lab"],
        other_fcc_ids=tuple(row["other_fcc_ids"]),
        module_fcc_ids=tuple(row["module_fcc_ids"]),
        rules_cited=tuple(row["rules_cited"]),
        device_class=row["device_class"] and records.DeviceClass(row["device_class"]),
        tier=row["tier"] and records.Tier(row["tier"]),
    )
    return records.Identity(**arguments)


def _evaluation(row: Named, parts: Parts) -> records.Evaluation:
    return records.Evaluation(
        records.Method(row["method"]),
        row["page"],
        row["label"],
        tuple(figure for _, figure in parts),
        row["technology"],
        row["claimed_tier"] and records.Tier(row["claimed_tier"]),
        row["is_extremity"],
        row["claims_pass"],
        row["part_index"],
    )


def _recomputation(row: Named) -> records.Recomputation:
    band_mhz = None if row["band_low_mhz"] is None else (row["band_low_mhz"], row["band_high_mhz"])
    converted = {"band_mhz": band_mhz, "tier": records.Tier(row["tier"])}
    return records.Recomputation(
        **_same_names(records.Recomputation, row, limit=row["engine_limit"], **converted)
    )


def _finding(row: Named, parts: Parts) -> records.Finding:
    arguments = _same_names(
        records.Finding,
        row,
        severity=records.Severity(row["severity"]),
        direction=row["direction"] and records.Direction(row["direction"]),
        figure=dict(parts).get("wrong"),
        inputs=tuple(figure for part, figure in parts if part == "input"),
        inherited=tuple(figure for part, figure in parts if part == "inherited"),
    )
    return records.Finding(**arguments)


def _sum(row: Named, parts: Parts) -> records.Sum:
    terms: list[records.SumTerm] = []
    for part, figure in parts:
        if part == "term":
            terms.append(records.SumTerm(figure))
        elif part == "divisor":
            terms[-1] = records.SumTerm(terms[-1].value, figure)
    single = dict(parts)
    return records.Sum(
        row["page"],
        row["label"],
        tuple(terms),
        single["total"],
        single.get("limit"),
        row["is_ised"],
        row["claims_pass"],
        row["named_radio_count"],
        row["part_index"],
        tuple(figure for part, figure in parts if part == "separation"),
    )


def _box(row: Named) -> Box | None:
    return None if row["box_x0"] is None else Box(*(row[column.name] for column in schema.BOX))


def _utc(moment: datetime.datetime) -> datetime.datetime:
    return moment.replace(tzinfo=datetime.UTC)
