"""Markup that runs over several lines, rewritten so that each line can be read alone."""

from __future__ import annotations

import re

from rfaudit_ingest.pages.transcription.delimited import with_tabs

_HIDDEN_OPENER = re.compile(r"<!--|<!doctype|<\?xml|<script\b|<style\b", re.IGNORECASE)
_HIDDEN_CLOSERS = {
    "<!--": re.compile("-->"),
    "<!doctype": re.compile(">"),
    "<?xml": re.compile(">"),
    "<script": re.compile("</script>", re.IGNORECASE),
    "<style": re.compile("</style>", re.IGNORECASE),
}
# A blank line ends a formula, so that a stray delimiter cannot swallow the page.
_DISPLAY_FORMULA = re.compile(
    r"\$\$(?:[^$\n]|\n(?!\n))++\$\$|^ *\\\[ *\n(?:[^\\\n]|\\[^][]|\n(?!\n))*+\\\]", re.MULTILINE
)
_TABULAR = re.compile(
    r"\\begin\{tabular\}\{(?:[^{}]|\{[^{}]*\})*+\}((?:[^\\]|\\(?!(?:begin|end)\{tabular))*+)"
    r"\\end\{tabular\}"
)
_TABULAR_RULE = re.compile(r"\\(?:hline|toprule|midrule|bottomrule|cline\{[^{}]*\})")
_TABULAR_SPAN = re.compile(r"\\multi(column|row)\{(\d{1,2})\}\{[^{}]*\}")
_AMPERSAND = re.compile(r"(?<!\\)&")
_BOX_DRAWING = str.maketrans(
    dict.fromkeys("│┃║", "|") | dict.fromkeys("─━═", "-") | dict.fromkeys("┌┬┐├┼┤└┴┘", "+")
)
_ANY_BOX_DRAWING = re.compile("[│┃║]")


def without_hidden_html(source: str) -> str:
    """Drop comments, scripts and styles. One that is never closed hides nothing."""
    parts = []
    position = 0
    unclosed: set[str] = set()
    for opener in _HIDDEN_OPENER.finditer(source):
        kind = opener[0].lower()
        if opener.start() < position or kind in unclosed or kind not in _HIDDEN_CLOSERS:
            continue
        if closer := _HIDDEN_CLOSERS[kind].search(source, opener.end()):
            parts.append(source[position : opener.start()])
            position = closer.end()
        else:
            unclosed.add(kind)
    return "".join([*parts, source[position:]])


def source_lines(source: str) -> list[str]:
    """The lines, with a displayed formula on one and a LaTeX or CSV table as tab-separated rows."""
    if _ANY_BOX_DRAWING.search(source):
        source = source.translate(_BOX_DRAWING)
    source = _TABULAR.sub(_tab_rows, source)
    return with_tabs(_DISPLAY_FORMULA.sub(_one_line, source)).split("\n")


def _one_line(formula: re.Match[str]) -> str:
    return formula[0].strip().replace("\n", " ")


def _tab_rows(tabular: re.Match[str]) -> str:
    rows = (" ".join(row.split()) for row in _TABULAR_RULE.sub("", tabular[1]).split("\\\\"))
    lines = ("\t".join(map(_tab_cell, _AMPERSAND.split(row))) for row in rows if row)
    return "\n" + "\n".join(lines) + "\n"


def _tab_cell(cell: str) -> str:
    """A cell that spans columns is followed by empty ones, as in any tab-separated table."""
    spans = {axis: int(count) for axis, count in _TABULAR_SPAN.findall(cell)}
    return _TABULAR_SPAN.sub(r"\\text", cell) + "\t" * (spans.get("column", 1) - 1)
