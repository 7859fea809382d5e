"""The tables as data: the one source of the DDL, the column comments and the data dictionary."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from rfaudit_warehouse import declared, records
from rfaudit_warehouse.decisions import DecisionKind
from rfaudit_warehouse.filing_records import MismatchKind, Tie
from rfaudit_warehouse.grouping import BANDS

TEXT, TEXTS, INT, BIGINT = "VARCHAR", "VARCHAR[]", "INTEGER", "BIGINT"
REAL, BOOL, TIME = "DOUBLE", "BOOLEAN", "TIMESTAMP"


class Column(NamedTuple):
    name: str
    type: str
    meaning: str
    unit: str = ""

    @property
    def comment(self) -> str:
        return f"{self.meaning} Unit: {self.unit}." if self.unit else self.meaning


class Table(NamedTuple):
    name: str
    meaning: str
    columns: tuple[Column, ...]

    @property
    def column_names(self) -> list[str]:
        return [column.name for column in self.columns]


def _one_of(values: Iterable[str]) -> str:
    return f"One of {', '.join(f'`{value}`' for value in values)}."


def _table(name: str, meaning: str, *columns: Column) -> Table:
    return Table(name, meaning, columns)


_QUALIFIER = _one_of(records.Qualifier).replace("One", "one", 1)
SHA256 = Column("sha256", TEXT, "Hash of the file's content: the key that joins the tables.")
# Rows are appended in the order of this number, so DuckDB finds an exhibit without an index.
KEYS = (Column("row_key", BIGINT, "Storage order; new whenever the exhibit is rewritten."), SHA256)
GROUPS = (
    Column("fcc_id", TEXT, "The exhibit's own FCC ID, or its folder's where it prints none."),
    Column("grantee_code", TEXT, "First three or five characters of the FCC ID."),
    Column("lab", TEXT, "Test lab, with spelling variants grouped."),
    Column("year", INT, "Year of the report's date."),
)
PAGE = Column("page", INT, "Page, from 1.")
BOX = (
    Column("box_x0", REAL, "Left edge, from the left of the page as shown.", "pt"),
    Column("box_top", REAL, "Top edge, from the top of the page as shown.", "pt"),
    Column("box_x1", REAL, "Right edge.", "pt"),
    Column("box_bottom", REAL, "Bottom edge.", "pt"),
)
FIGURE = (
    Column("role", TEXT, "What the figure is, such as `power`, `gain`, `result` or `limit`."),
    Column("value", REAL, "The number; the lower end of a range.", "`unit`"),
    Column("unit", TEXT, "Unit as printed, in a standard spelling; empty for a plain number."),
    Column("text", TEXT, "The figure as printed."),
    Column("step", REAL, "Precision as printed: 0.01 for 2.48; 0 for an exact value.", "`unit`"),
    PAGE,
    *BOX,
    Column("label", TEXT, "The header or words that gave it its role."),
    Column("origin", TEXT, f"Where the row got it from. {_one_of(records.Origin)}"),
    Column("high", REAL, "Upper end, where a range is printed.", "`unit`"),
    Column("is_ocr", BOOL, "Read by OCR."),
    Column("is_doubtful", BOOL, "Two OCR readings differed."),
    Column("binding", TEXT, f"How its role was known. {_one_of(records.Binding)}"),
    Column("qualifiers", TEXTS, f"What its label adds. Each is {_QUALIFIER}"),
)
VERSIONS = (
    Column("reader_version", INT, "Version of the reader."),
    Column("rules_version", INT, "Version of the engine and the checks."),
    Column("vocabulary_sha256", TEXT, "Hash of the user's vocabulary file; empty without one."),
)
CLAIMS_PASS = Column("claims_pass", BOOL, "The printed verdict; null where there is none.")
PART_INDEX = Column("part_index", INT, "Its row of `documents`; 0 in a file without parts.")
FROM_PATH = Column("is_fcc_id_from_path", BOOL, "`fcc_id` comes from a folder's name.")
OUTCOME = (
    Column("status", TEXT, f"With reviewers' decisions applied. {_one_of(records.Status)}"),
    Column("reason", TEXT, "Why it has that status, where no finding says so."),
)
VERDICT = (
    Column("decision", TEXT, "`confirm` or `dismiss`; null while undecided."),
    Column("decision_id", INT, "The row of `decisions` that says so."),
)
PARTICULARS = (
    Column("other_kind", TEXT, "What the document is, where it holds no calculation."),
    Column("rules_out_simultaneous", BOOL, "It says that its radios never transmit together."),
    Column("printed_fcc_id", TEXT, "Its own FCC ID as printed, without spaces."),
    Column("other_fcc_ids", TEXTS, "Other FCC IDs that it prints as its own."),
    Column("module_fcc_ids", TEXTS, "FCC IDs of the modules that it contains or cites."),
    Column("ic_number", TEXT, "ISED certification number."),
    Column("applicant", TEXT, "Applicant, as printed."),
    Column("product", TEXT, "Product, as printed."),
    Column("model", TEXT, "Model, as printed."),
    Column("printed_lab", TEXT, "Test lab, as printed."),
    Column("report_number", TEXT, "Report number, as printed."),
    Column("report_date", "DATE", "Date of the report."),
    Column("rules_cited", TEXTS, "Rules that it cites, in a standard spelling."),
    Column("device_class", TEXT, f"As claimed. {_one_of(records.DeviceClass)}"),
    Column("tier", TEXT, f"Exposure tier as claimed. {_one_of(records.Tier)}"),
)
KIND = Column("kind", TEXT, f"Kind of document, if known. {_one_of(declared.DocumentKind)}")
IN_DOCUMENT = (*KEYS, PART_INDEX, Column("position", INT, "Position in the document, from 0."))
RADIO = (
    Column("technology", TEXT, "Such as `wifi`; null where the document does not say."),
    Column("radio", TEXT, "The radio's name, as printed."),
    Column("band_low_mhz", REAL, "Lower edge of its band.", "MHz"),
    Column("band_high_mhz", REAL, "Upper edge of its band.", "MHz"),
)
FINDING = (
    Column("stated", REAL, "The wrong figure as printed.", "`stated_unit`"),
    Column("stated_unit", TEXT, "Unit of the stated and expected figures."),
    Column("code", TEXT, "Permanent code of the check."),
    Column("name", TEXT, "Readable name of the check."),
    Column("severity", TEXT, _one_of(records.Severity)),
    PAGE,
    Column("message", TEXT, "The finding in one sentence."),
    Column("citation", TEXT, "The rule that it rests on."),
    Column("expected", REAL, "What the figure should be.", "`stated_unit`"),
    Column("expected_low", REAL, "Lowest value accepted.", "`stated_unit`"),
    Column("expected_high", REAL, "Highest value accepted.", "`stated_unit`"),
    Column("working", TEXT, "The calculation, in the exhibit's own numbers."),
    Column("likely_cause", TEXT, "A known slip that reproduces the printed figure."),
    Column("direction", TEXT, f"Effect on the reported exposure. {_one_of(records.Direction)}"),
    Column("changes_outcome", BOOL, "Corrected, the exhibit no longer meets its limit."),
    Column("rests_on_unconfirmed_rule", BOOL, "A rule entry that it uses is unconfirmed."),
    Column("evaluation_index", INT, "The evaluation that it is about, if one."),
)

EXHIBITS = _table(
    "exhibits",
    "One row for each distinct file content. A file with `parts` has their worst status, and the "
    "details of the first one with an FCC ID and a calculation.",
    *KEYS,
    *GROUPS,
    FROM_PATH,
    *OUTCOME,
    Column("hit_limit", BOOL, "It or an attachment exceeded a limit; a later run retries."),
    Column("page_count", INT, "Pages in the file."),
    *PARTICULARS,
    Column("run_id", INT, "The run that read it."),
    *VERSIONS,
    KIND,
)
PARTS = _table(
    "parts",
    "The documents in a file that holds several: exhibits joined together, and attached files.",
    *KEYS,
    *GROUPS,
    Column("part_index", INT, "Position in the file, from 0."),
    Column("name", TEXT, "Such as `pages 3-5` or `mpe.pdf`."),
    Column("attachment", TEXT, "The attached file, whose pages count from 1; empty if none."),
    Column("first_page", INT, "Its first page, in the file or the attachment."),
    Column("page_count", INT, "Pages in the part."),
    FROM_PATH,
    *OUTCOME,
    *PARTICULARS,
    KIND,
)
EVALUATIONS = _table(
    "evaluations",
    "One transmitter judged by one rule, in standard units, with reviewers' corrections applied.",
    *KEYS,
    *GROUPS,
    Column("evaluation_index", INT, "Position in the exhibit, from 0."),
    Column("method", TEXT, _one_of(records.Method)),
    PAGE,
    Column("label", TEXT, "The row's name, such as its mode."),
    Column("technology", TEXT, "Such as `wifi`, `bluetooth` or `cellular`."),
    Column("claimed_tier", TEXT, "Exposure tier that the row claims, if any."),
    Column("is_extremity", BOOL, "Judged against the 10 g extremity limit."),
    CLAIMS_PASS,
    Column("band", TEXT, _one_of(name for name, _, _ in BANDS)),
    Column("frequency_mhz", REAL, "Frequency evaluated.", "MHz"),
    Column("band_low_mhz", REAL, "Lower edge of the printed band.", "MHz"),
    Column("band_high_mhz", REAL, "Upper edge of the printed band.", "MHz"),
    Column("power_mw", REAL, "Conducted power after tune-up, duty cycle and loss.", "mW"),
    Column("gain_dbi", REAL, "Antenna gain that enters the formula.", "dBi"),
    Column("eirp_mw", REAL, "EIRP.", "mW"),
    Column("distance_cm", REAL, "Separation distance.", "cm"),
    Column("duty_fraction", REAL, "Duty cycle, from 0 to 1."),
    Column("tier", TEXT, "Exposure tier of the recomputation."),
    Column("stated", REAL, "The result as printed.", "`stated_unit`"),
    Column("stated_unit", TEXT, "Unit of the result; null for a plain number."),
    Column("stated_limit", REAL, "The limit as printed.", "`limit_unit`"),
    Column("recomputed", REAL, "The result, recomputed from the first inputs.", "`stated_unit`"),
    Column("engine_limit", REAL, "The rule's own limit: `limit` in JSON output.", "`limit_unit`"),
    Column("limit_unit", TEXT, "Unit of both limits."),
    Column("ratio", REAL, "Recomputed share of the rule's limit; above 1 fails."),
    PART_INDEX,
)
FINDINGS = _table(
    "findings",
    "One row for each root error or note. Dismissed findings stay, marked in `decision`.",
    *KEYS,
    *GROUPS,
    Column("finding_index", INT, "Position in the exhibit, from 0."),
    Column("finding_id", TEXT, "Short ID that survives reading and checking again."),
    *VERDICT,
    *FINDING,
    PART_INDEX,
)
FIGURES = _table(
    "figures",
    "Every figure of an evaluation or a sum, as printed. Decisions never change these rows.",
    *KEYS,
    Column(
        "part",
        TEXT,
        "`evaluation`; or in a sum, `term`, `divisor`, `total`, `limit` or `separation`.",
    ),
    Column("owner_index", INT, "`evaluation_index` or `sum_index` of what it belongs to."),
    Column("figure_index", INT, "Position there, from 0; a divisor follows its term."),
    *FIGURE,
)
FINDING_FIGURES = _table(
    "finding_figures",
    "The evidence of each finding.",
    *KEYS,
    Column("part", TEXT, "`wrong`, `input`, or `inherited` (wrong only because of this error)."),
    Column("finding_index", INT, "The finding that it belongs to."),
    Column("figure_index", INT, "Position there, from 0."),
    *FIGURE,
)
SUMS = _table(
    "sums",
    "Simultaneous-transmission sums. Their terms, totals and limits are in `figures`.",
    *KEYS,
    Column("sum_index", INT, "Position in the exhibit, from 0."),
    PAGE,
    Column("label", TEXT, "The sum's name, such as the radios that it adds."),
    Column("is_ised", BOOL, "A sum of ISED ratios."),
    CLAIMS_PASS,
    Column("named_radio_count", INT, "How many radios its name adds."),
    PART_INDEX,
)
GAPS = _table(
    "gaps",
    "Places that were not read or could not be checked, questions included.",
    *KEYS,
    Column("read_index", INT, "Position among the reader's gaps; null if a check raised it."),
    Column("open_index", INT, "Position among the gaps that remain; null once it is settled."),
    PAGE,
    Column("reason", TEXT, "What is missing."),
    Column("text", TEXT, "The text at that place."),
    *BOX,
    Column("gap_id", TEXT, "Short ID, by its place; null if the checks do not keep it."),
    *VERDICT,
    Column("settled_index", INT, "Position among the gaps that reviewers settled, if one."),
    Column("question_index", INT, "Its row of `questions`, if it is one."),
    PART_INDEX,
)
QUESTIONS = _table(
    "questions",
    "Mismatches that may be misreadings, each with the finding that it would become. Only one "
    "that a reviewer confirms is in `findings` too, under the same ID.",
    *KEYS,
    *GROUPS,
    Column("question_index", INT, "Position in the exhibit, from 0."),
    Column("question", TEXT, "The question in words."),
    Column("question_id", TEXT, "Its `gap_id`, and its `finding_id` once it is confirmed."),
    *VERDICT,
    *FINDING,
    PART_INDEX,
)
QUESTION_FIGURES = _table(
    "question_figures",
    "The evidence of each question.",
    *KEYS,
    Column("part", TEXT, "`wrong` (the figure in question), `input` or `inherited`."),
    Column("question_index", INT, "The question that it belongs to."),
    Column("figure_index", INT, "Position there, from 0."),
    *FIGURE,
)
# As rows, an exhibit's hundreds of numbers would cost more to store and load than all the rest.
LEDGERS = _table(
    "ledgers",
    "Each exhibit's ledger, packed. The view `ledger` gives it a row for each number.",
    *KEYS,
    Column("entries", TEXT, "A JSON array of arrays."),
)
OVERWRITES = _table(
    "overwrites",
    "Places where text was covered or struck out.",
    *KEYS,
    Column("overwrite_index", INT, "Position in the exhibit, from 0."),
    PAGE,
    *BOX,
    Column("hidden_text", TEXT, "The text that no longer shows."),
    Column("shown_text", TEXT, "The text that shows in its place, if any."),
    PART_INDEX,
)
SKIPS = _table(
    "skips",
    "Scanned pages and pictures that were not read, because they show no sign of a calculation.",
    *KEYS,
    Column("skip_index", INT, "Position in the exhibit, from 0."),
    PAGE,
    *BOX,
    Column("reason", TEXT, "Why it was not read."),
    PART_INDEX,
)
DECLARED = _table(
    "declared",
    "The figures that test reports, grants, manuals and antenna documents give, as printed.",
    *IN_DOCUMENT,
    *FIGURE,
    Column("quantity", TEXT, _one_of(declared.Quantity)),
    *RADIO,
    Column("basis", TEXT, f"Of a power, if said. {_one_of(declared.Basis)}"),
    Column("detector", TEXT, f"Of a power, if said. {_one_of(declared.Detector)}"),
    Column("is_rated", BOOL, "A nominal or typical power, and no measurement."),
    Column("is_ceiling", BOOL, "The most that is allowed."),
    Column("tolerance_db", REAL, "Printed after a power, and not included in it.", "dB"),
    Column("test_distance_m", REAL, "Of a field strength.", "m"),
)
REMARKS = _table(
    "remarks",
    "What documents say without a figure, such as which radios are tested.",
    *IN_DOCUMENT,
    Column("topic", TEXT, _one_of(declared.Topic)),
    PAGE,
    *BOX,
    Column("text", TEXT, "The words as printed."),
    *RADIO,
)
UNREAD = _table(
    "unread",
    "Places where a document may declare something that was not read.",
    *IN_DOCUMENT,
    PAGE,
    Column("reason", TEXT, "Why it was not read."),
    Column("quantity", TEXT, "What it may declare; null for anything."),
)
FILING_KEY = Column("filing_key", TEXT, "Joins the tables of filings.")
FILING_ID = Column("fcc_id", TEXT, "The filing's FCC ID; null if nothing gives one.")
FILINGS = _table(
    "filings",
    "One row for each filing. Every audit, recheck and decision renews it from the documents.",
    FILING_KEY,
    FILING_ID,
    *GROUPS[1:],
    Column("applicant", TEXT, "Applicant, as printed."),
    Column("product", TEXT, "Product, as printed."),
    *OUTCOME,
    Column("document_count", INT, "Its documents, those of its modules included."),
    Column("critical_count", INT, "Critical findings across its documents, less the dismissed."),
    Column("error_count", INT, "Errors across its documents, less the dismissed."),
    Column("question_count", INT, "Open questions across its documents."),
    Column("compared", TEXTS, "The kinds of mismatch that it could be checked for."),
    Column("fingerprint", TEXT, "Hash of what it was worked out from, to see when that changes."),
)
FILING_DOCUMENTS = _table(
    "filing_documents",
    "The documents of each filing. One document can be in several; one in none has a null key.",
    FILING_KEY,
    *KEYS,
    PART_INDEX,
    Column("path", TEXT, "Absolute path of the file, or of the zip that holds it."),
    Column("member", TEXT, "Name inside the zip; empty for a plain file."),
    Column("first_run_id", INT, "The run that first found it there."),
    Column("is_overwritten", BOOL, "A later run found other content at that path."),
    Column("tie", TEXT, f"Why it is in the filing. {_one_of(Tie)}"),
    KIND,
    Column("is_replaced", BOOL, "A later document of the filing takes its place."),
)
FILING_FINDINGS = _table(
    "filing_findings",
    "Where a filing's documents disagree. Dismissed findings stay, marked in `decision`.",
    FILING_KEY,
    FILING_ID,
    Column("finding_id", TEXT, "Short ID that survives reading and checking again."),
    *VERDICT,
    Column("code", TEXT, "Permanent code of the check."),
    Column("name", TEXT, "Readable name of the check."),
    Column("kind", TEXT, _one_of(MismatchKind)),
    Column("severity", TEXT, f"`note` for a question. {_one_of(records.Severity)}"),
    Column("is_question", BOOL, "It may be no fault, and no reviewer has confirmed it."),
    Column("message", TEXT, "The finding in words."),
    Column("ratio", REAL, "Share of the limit with the other document's figure; above 1 fails."),
    Column("stated", TEXT, "What the exposure exhibit gives, with its unit."),
    Column("stated_sha256", TEXT, "The exposure exhibit."),
    Column("stated_page", INT, "Its page."),
    Column("other", TEXT, "What the other document gives, with its unit."),
    Column("other_sha256", TEXT, "The other document."),
    Column("other_page", INT, "Its page."),
)
RUNS = _table(
    "runs",
    "One row for each audit or recheck.",
    Column("run_id", INT, "From 1."),
    Column("command", TEXT, "`audit` or `recheck`."),
    Column("tool_version", TEXT, "Version of rfaudit."),
    *VERSIONS,
    Column("started_at", TIME, "Start.", "UTC"),
    Column("finished_at", TIME, "End; null if the run was cut short.", "UTC"),
)
RUN_FILES = _table(
    "run_files",
    "The files that each run saw, whether it read them or found them stored.",
    Column("run_id", INT, "The run."),
    SHA256,
    Column("path", TEXT, "Absolute path of the file, or of the zip that holds it."),
    Column("member", TEXT, "Name inside the zip; empty for a plain file."),
    Column("size_bytes", BIGINT, "Size, by which an unchanged file is known.", "bytes"),
    Column("mtime_ns", BIGINT, "Time of last change, used with the size.", "ns since 1970"),
    Column("folder_fcc_id", TEXT, "The FCC ID for which its folder is named."),
)
PASSED_OVER = _table(
    "passed_over",
    "The files in folders and zips that each run did not read.",
    Column("run_id", INT, "The run."),
    Column("path", TEXT, "Absolute path of the file, or of the zip that holds it."),
    Column("member", TEXT, "Name inside the zip; empty for a plain file."),
    Column("reason", TEXT, "What it is, and what to do about it."),
)
DECISIONS = _table(
    "decisions",
    "What reviewers decided. Rows are only ever added; an undo is a row too.",
    Column("decision_id", INT, "From 1."),
    SHA256,
    Column("kind", TEXT, _one_of(DecisionKind)),
    Column("target", TEXT, "A finding or gap ID, a figure or input; for an undo, a decision ID."),
    Column("reviewer", TEXT, "Who decided."),
    Column("reason", TEXT, "Why."),
    Column("payload", TEXT, "The corrected or supplied figure, as a JSON object."),
    Column("decided_at", TIME, "When.", "UTC"),
)
FORMAT = _table(
    "rfaudit_format",
    "One row that marks the file as a warehouse.",
    Column("schema_version", INT, "Version of the tables."),
    Column("definitions_sha256", TEXT, "Hash of the views and comments, to see when they change."),
)

_FIRST_AUDIT_TABLES = (EXHIBITS, EVALUATIONS, FINDINGS, FIGURES, FINDING_FIGURES, SUMS, GAPS)
_LATER_AUDIT_TABLES = (PARTS, QUESTIONS, QUESTION_FIGURES, LEDGERS, OVERWRITES, SKIPS)
_DECLARED_TABLES = (DECLARED, REMARKS, UNREAD)
AUDIT_TABLES = (*_FIRST_AUDIT_TABLES, *_LATER_AUDIT_TABLES, *_DECLARED_TABLES)
FILING_TABLES = (FILINGS, FILING_DOCUMENTS, FILING_FINDINGS)
ADDED_IN_2 = (*_LATER_AUDIT_TABLES, PASSED_OVER, *_DECLARED_TABLES, *FILING_TABLES)
# In the order in which `export` has always listed its files.
DATA_TABLES = (*_FIRST_AUDIT_TABLES, RUNS, RUN_FILES, DECISIONS, *ADDED_IN_2)
TABLES = (*DATA_TABLES, FORMAT)
