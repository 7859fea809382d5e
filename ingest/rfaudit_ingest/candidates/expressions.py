"""Finds which numbers of a sentence are joined by operators into an expression."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

from rfaudit_ingest.candidates.formula_constants import is_field_constant
from rfaudit_ingest.text.quantities import FREQUENCY_UNITS, Quantity
from rfaudit_warehouse.units import UNITS, Dimension, dimension_of, to_base

# In characters: between two operands, and around an expression.
MAX_LINK_LENGTH = 40
OPENING_REACH = 10
EQUALS_SIGN_REACH = 14
CLOSING_REACH = 8

GAIN_AGREEMENT = 0.05  # between a gain in dBi and the ratio printed beside it

DIVISION = re.compile(r"[/\\÷](?![a-z])")
_ASIDE = re.compile(r"\([A-Za-z][^()]{2,30}\)")
_MATH_WORD = re.compile(
    r"sqrt|\^? ?\(?1/2|pi\(\)|pi|log(?:10)?|\^ ?[\d.]+|[xX]|f ?\(?[MG]Hz\)?|\bf\b", re.IGNORECASE
)
_MATH_ONLY = re.compile(r"[\s()\[\]{}*×·∙⋅ꞏ•./\\÷+\-−–√πʌ^]*")
_OPERATOR = re.compile(r"[*×·∙⋅ꞏ•/\\÷+\-−–√πʌ^xX]|pi|log|^ \. $|\) ?\(|\) ?\. ?[(\[]")
_NAMED_TERM = re.compile(r"[ )\]]*\+ ?[A-Za-z][\w .-]{1,18}[ :(]$")
_ROOT = re.compile(r"√|sqrt|\^ ?\(? ?(?:0[.,]5|1/2|1⁄2)|[)\]] ?(?:1/2|0[.,]5\b)", re.IGNORECASE)


@dataclass(slots=True)
class Expression:
    operands: list[Quantity]
    text: str  # with the signs before the first operand and after the last
    offset: int  # of `text` in its passage

    @property
    def start(self) -> int:
        return self.operands[0].start

    def before(self, index: int) -> str:
        start = self.operands[index - 1].end - self.offset if index else 0
        return self.text[start : self.operands[index].start - self.offset]

    def is_divisor(self, index: int) -> bool:
        return index > 0 and DIVISION.search(self.before(index)) is not None

    def first_divisor(self) -> int | None:
        return next(filter(self.is_divisor, range(1, len(self.operands))), None)

    def adds(self) -> bool:
        return any("+" in self.before(index) for index in range(1, len(self.operands)))

    def has_root(self) -> bool:
        return _ROOT.search(self.text) is not None


def group_operands(quantities: list[Quantity], string: str) -> list[Quantity | Expression]:
    runs: list[list[Quantity]] = []
    for quantity in quantities:
        if runs and _are_linked(runs[-1], quantity, string):
            runs[-1].append(quantity)
        else:
            runs.append([quantity])
    return [
        run[0] if len(run) == 1 and not _subtracts(run[0]) else _expression(run, string)
        for run in runs
    ]


def _subtracts(quantity: Quantity) -> bool:
    """The subtraction "86.93-95.2" looks like a range."""
    return quantity.high is not None and not quantity.unit and is_field_constant(quantity.high)


def _are_linked(run: list[Quantity], right: Quantity, string: str) -> bool:
    left = run[-1]
    link = string[(left.tolerance or left).end : right.start]
    if len(link) > MAX_LINK_LENGTH or "=" in link:
        return False
    if len(run) == 1 and "+" not in link and "√" not in link and _restates(left, right):
        return False
    if not left.unit and not right.unit and _NAMED_TERM.match(link):
        return True
    signs = _ASIDE.sub("", link)
    is_flattened_square = right.value == 2 and len(run) > 1 and signs.strip() in (")", "]")
    is_flattened_power = right.step < 1 and len(run) > 1 and link in (")", "]")
    if not (is_flattened_square or is_flattened_power or _OPERATOR.search(signs)):
        return False
    return _MATH_ONLY.fullmatch(_MATH_WORD.sub("", signs)) is not None


def _restates(left: Quantity, right: Quantity) -> bool:
    """No division: "11.58 dBm / 14.39 mW", "2 dBi / 1.58" and "2402/2440/2480 MHz"."""
    if right.unit in FREQUENCY_UNITS:
        return left.unit in FREQUENCY_UNITS or not left.unit
    if left.unit == "dBi" and not right.unit:
        return math.isclose(to_base(left.value, "dBi"), right.value, rel_tol=GAIN_AGREEMENT)
    if left.unit == right.unit or left.unit not in UNITS or right.unit not in UNITS:
        return False
    dimension = dimension_of(left.unit)
    return dimension is not Dimension.RATIO and dimension is dimension_of(right.unit)


def _expression(run: list[Quantity], string: str) -> Expression:
    if len(run) > 2 and run[-1].value == 0.5 and string[run[-1].start - 1] in ")]":
        run = run[:-1]  # the exponent of a root
    first, last = run[0], run[-1]
    start = max(string.rfind("=", 0, first.start) + 1, first.start - OPENING_REACH)
    equals_at = string.find("=", last.end, last.end + EQUALS_SIGN_REACH)
    end = equals_at if equals_at >= 0 else last.end + CLOSING_REACH
    return Expression(run, string[start:end], start)
