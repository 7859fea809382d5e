"""What schema version 2 adds to the rows of version 1: for each new column, the SQL for its value.

A table named with the prefix `stored.` is the one in the file.
"""

from __future__ import annotations

from rfaudit_warehouse import schema
from rfaudit_warehouse.sql import literal

_GAP_KEY = """sha256 || ' gap ' || page || ' ' || CASE
    WHEN isfinite(box_x0 + box_top + box_x1 + box_bottom) THEN [
        TRY_CAST(floor(edge / 5 + 0.5) AS HUGEINT)
        FOR edge IN [box_x0, box_top, box_x1, box_bottom]
    ]::VARCHAR
    ELSE text END"""
_GAP_ID = f"""CASE WHEN open_index IS NOT NULL THEN left(sha256(
    {_GAP_KEY} || ' ' || row_number() OVER (
        PARTITION BY row_key, {_GAP_KEY} ORDER BY open_index NULLS LAST
    )
), 12) END"""

# The checks of version 1 looked for these words in labels. Its figures must be judged as they were.
_POWER_WORDS = {
    "measured": "meas|actual|test",
    "declared": "tun|turn|declar|specif|rated|toler|target|nominal",
    "with_tolerance": r"\b(?:incl|with|top of|plus).{0,24}(?:toler|tune)",
    "peak": r"peak|burst|\bpk\b|\bpep\b",
    "average": r"\bav(?:g|e|erage)?\b|\bmean\b|\brms\b",
    "at_antenna": r"(?:at|to|into) (?:the )?ant|after (?:\w+ )?loss|antenna input",
    "from_radiated": r"= ?e\.?i?\.?r\.?p",
    "restated": r"(?-i)^(?:|or|i\.e\.|that is)$",
}
_POWER_ROLES = (
    "(role LIKE '%power' OR role LIKE '%rp' OR role LIKE 'listed%' OR role = 'field_strength')"
)
_WIFI_BAND = r"(?:^|[^\d.])(?:2[.,]4|[56](?:[.,]\d)?) ?G|\d{4} ?MHz|NII|DTS|802\.11"
_PRINT = "[row_key, page, value, coalesce(box_x0, 0), coalesce(box_top, 0)]"


def _says(pattern: str, words: str = "label") -> str:
    return f"regexp_matches({words}, {literal(pattern)}, 'i')"


def _held_by(role: str, owners: str) -> str:
    """Whether a figure is that role's in one of `owners`; known by its print, as evidence is."""
    held = f"role = '{role}' AND (row_key, owner_index) IN ({owners})"
    return f"role = '{role}' AND {_PRINT} IN (SELECT {_PRINT} FROM stored.figures WHERE {held})"


def _qualifiers() -> str:
    downlinks, alls = _says(r"down-?link|\bDL\b"), _says(r"\ball\b")
    sum_words = """(
        SELECT row_key, sum_index, label FROM stored.sums
        UNION ALL SELECT row_key, owner_index, label FROM stored.figures WHERE part = 'term'
    )"""
    conditions = {
        name: f"{_POWER_ROLES} AND {_says(words)}" for name, words in _POWER_WORDS.items()
    }
    conditions |= {
        "downlink": _held_by(
            "result", f"SELECT row_key, evaluation_index FROM stored.evaluations WHERE {downlinks}"
        ),
        "all_radios": _held_by(
            "sum_total", f"SELECT row_key, sum_index FROM stored.sums WHERE {alls}"
        ),
        "all_wifi_bands": _held_by(
            "sum_total",
            f"SELECT row_key, sum_index FROM {sum_words} GROUP BY ALL "
            f"HAVING bool_or({_says('wi-?fi|wlan|worst')}) AND NOT bool_or({_says(_WIFI_BAND)})",
        ),
    }
    lists = (
        f"CASE WHEN {conditions[name]} THEN ['{name}'] ELSE [] END" for name in sorted(conditions)
    )
    return f"flatten([{', '.join(lists)}])"


_ONE_PART = {"part_index": "0"}
_FIGURE = {
    "binding": "CASE origin WHEN 'assumed' THEN 'assumption' ELSE 'label' END",
    "qualifiers": _qualifiers(),
}
NEW_COLUMNS = {
    schema.EXHIBITS: {"kind": "NULL"},
    schema.EVALUATIONS: _ONE_PART,
    schema.FINDINGS: _ONE_PART,
    schema.SUMS: {"named_radio_count": "len(string_split(label, ' + '))", **_ONE_PART},
    schema.FIGURES: _FIGURE,
    schema.FINDING_FIGURES: _FIGURE,
    schema.GAPS: {
        "gap_id": _GAP_ID,
        **dict.fromkeys(("decision", "decision_id", "settled_index", "question_index"), "NULL"),
        **_ONE_PART,
    },
}
