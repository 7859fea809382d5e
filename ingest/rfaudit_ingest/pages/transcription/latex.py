"""LaTeX as the plain text that a PDF of it would give, in one pass and without recursion.

Superscripts and subscripts come out as <sup> and <sub>, which `markup` settles for both languages.
"""

from __future__ import annotations

import re
from typing import NamedTuple

# fmt: off
_SYMBOLS = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "Delta": "Δ", "epsilon": "ε",
    "varepsilon": "ε", "eta": "η", "theta": "θ", "lambda": "λ", "mu": "μ", "upmu": "μ",
    "textmu": "μ", "pi": "π", "Pi": "Π", "rho": "ρ", "sigma": "σ", "Sigma": "Σ", "tau": "τ",
    "phi": "φ", "varphi": "φ", "omega": "ω", "Omega": "Ω", "sum": "Σ", "prod": "Π", "surd": "√",
    "le": "≤", "leq": "≤", "leqq": "≤", "leqslant": "≤", "ge": "≥", "geq": "≥", "geqq": "≥",
    "geqslant": "≥", "lt": "<", "gt": ">", "ll": "<<", "gg": ">>", "ne": "≠", "neq": "≠",
    "textless": "<", "textgreater": ">", "approx": "≈", "simeq": "≈", "cong": "≈", "equiv": "=",
    "sim": "~", "times": "×", "cdot": "·", "bullet": "·", "ast": "*", "div": "÷", "pm": "±",
    "mp": "∓", "circ": "°", "degree": "°", "infty": "∞", "prime": "'", "S": "§", "to": "→",
    "rightarrow": "→", "Rightarrow": "⇒", "therefore": "∴", "dots": "...", "ldots": "...",
    "cdots": "...", "vert": "|", "lvert": "|", "rvert": "|", "mid": "|", "lbrack": "[",
    "rbrack": "]", "square": "☐", "Box": "☐", "boxtimes": "☒", "checkmark": "✓",
    "log": "log", "lg": "lg", "ln": "ln", "exp": "exp", "max": "max", "min": "min",
    "quad": " ", "qquad": " ", "newline": "\n",
}
_SILENT = frozenset({
    "left", "right", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "limits",
    "displaystyle", "textstyle", "rm", "bf", "it", "hline", "toprule", "midrule", "bottomrule",
    "nonumber", "centering",
})
_STYLES = (
    "text", "textrm", "textbf", "textit", "texttt", "textsf", "textnormal", "emph", "mbox",
    "mathrm", "mathbf", "mathit", "mathsf", "mathtt", "mathcal", "boldsymbol", "operatorname",
    "underline", "overline", "bar", "hat", "vec", "boxed", "caption", "section", "subsection",
)
# fmt: on


class _Argument(NamedTuple):
    """What is written around one argument of a command."""

    before: str
    after: str


_BARE = (_Argument("", ""),)
_FRACTION = (_Argument("(", ")/"), _Argument("(", ")"))
_SUPERSCRIPT = (_Argument("<sup>", "</sup>"),)
_SUBSCRIPT = (_Argument("<sub>", "</sub>"),)
_COMMANDS: dict[str, tuple[_Argument, ...]] = {
    **dict.fromkeys(_STYLES, _BARE),
    **dict.fromkeys(("frac", "dfrac", "tfrac", "cfrac"), _FRACTION),
    "sqrt": (_Argument("√(", ")"),),
    "textsuperscript": _SUPERSCRIPT,
    "textsubscript": _SUBSCRIPT,
}
_SCRIPTS = {"^": _SUPERSCRIPT, "_": _SUBSCRIPT}
_ESCAPES = {"\\\\": "\n", "\\,": " ", "\\;": " ", "\\:": " ", "\\!": ""}
# As entities, these cannot be mistaken for Markdown or HTML afterwards.
_PROTECTED = str.maketrans({"*": "&#42;", "_": "&#95;", "<": "&lt;", "`": "&#96;"})

_TOKEN = re.compile(
    r"""(?P<layout>\\begin\{array\}\{[^{}]*\} | \\(?:begin|end|tag|label|[hv]space)\*?\{[^{}]*\}
                  | \\(?:left|right)\.)
      | \\(?P<command>[A-Za-z]+)
      | (?P<escape>\\.)
      | (?P<script>[\^_])
      | (?P<text>[^\\{}^_]+ | .)""",
    re.VERBOSE | re.DOTALL,
)
_UNBRACED_SCRIPT = re.compile(r"(?<=\^)-?\d+(?:\.\d+)?")
_DIGIT_GAP = re.compile(r"(?<=\d)\\,(?=\d{3})")
_SPACERS = re.compile(r"&|(?<!\d)~|~(?!\d)")  # between figures a tilde is a range
_SPACES = re.compile(r"[ \t]+")
_HINT = re.compile(r"\\[A-Za-z]|[\^_]\{")
_MATH = re.compile(
    r"""(?<!\\)(?: \$\$(?P<display>[^$]+)\$\$
                 | \$(?P<inline>[^$]+)\$
                 | \\\((?P<round>(?:[^\\]|\\[^()])*+)\\\)
                 | \\\[(?P<square>(?:[^\\]|\\[^][])*+)\\\] )""",
    re.VERBOSE,
)
_OPERATOR = re.compile(r"[\\^_=<>]")


def convert_latex(text: str) -> str:
    """Convert delimited formulas, and the known commands that converters leave outside them."""
    parts = []
    position = 0
    for match in _MATH.finditer(text):
        if _is_formula(match):
            parts.append(_convert_prose(text[position : match.start()]))
            parts.append(_convert_formula(match[match.lastgroup or 0]))
            position = match.end()
    parts.append(_convert_prose(text[position:]))
    return "".join(parts)


def _is_formula(match: re.Match[str]) -> bool:
    """False for two prices in a sentence and for Markdown's escaped square brackets."""
    if inline := match["inline"]:
        is_price = match.string[match.end() : match.end() + 1].isdigit()
        return bool(_OPERATOR.search(inline)) or not is_price
    if square := match["square"]:
        return bool(_HINT.search(square)) or match[0] == match.string
    return True


def _convert_formula(source: str) -> str:
    source = _UNBRACED_SCRIPT.sub(r"{\g<0>}", _DIGIT_GAP.sub("", source))
    return _SPACES.sub(" ", _Writer(is_formula=True).convert(source)).strip()


def _convert_prose(source: str) -> str:
    return _Writer(is_formula=False).convert(source) if _HINT.search(source) else source


class _Writer:
    """Writes tokens out as they come. Outside a formula, what it does not know stays as it is."""

    def __init__(self, *, is_formula: bool) -> None:
        self._is_formula = is_formula
        self._parts: list[str] = []
        self._awaited: tuple[_Argument, ...] = ()
        # For each open brace: the text that closes it, and the arguments that follow it.
        self._groups: list[tuple[str, tuple[_Argument, ...]]] = []

    def convert(self, source: str) -> str:
        for token in _TOKEN.finditer(source):
            self._take(token)
        self._parts.extend(closer for closer, _ in reversed(self._groups))
        return "".join(self._parts)

    def _take(self, token: re.Match[str]) -> None:
        text = token[0]
        if token["command"]:
            self._command(token["command"])
        elif token["escape"]:
            self._write(_ESCAPES.get(text, text[1]) if self._is_formula else text)
        elif token["script"] and (self._is_formula or token.string.startswith("{", token.end())):
            self._awaited = _SCRIPTS[text]
        elif text == "{":
            self._open_group()
        elif text == "}" and self._groups:
            closer, self._awaited = self._groups.pop()
            self._parts.append(closer)
        elif not token["layout"]:
            self._text(_SPACERS.sub(" ", text) if self._is_formula else text)

    def _command(self, name: str) -> None:
        if name in _COMMANDS:
            # In P_\text{th} the style's argument is the subscript's.
            if not (self._awaited and _COMMANDS[name] is _BARE):
                self._awaited = _COMMANDS[name]
        elif name not in _SILENT:
            self._write(_SYMBOLS.get(name, name if self._is_formula else f"\\{name}"))

    def _open_group(self) -> None:
        plain = _BARE if self._is_formula else (_Argument("{", "}"),)
        argument, *following = self._awaited or plain
        self._parts.append(argument.before)
        self._groups.append((argument.after, tuple(following)))
        self._awaited = ()

    def _text(self, text: str) -> None:
        while self._awaited and (text := text.lstrip()):
            self._write(text[0])  # an argument without braces is one character
            text = text[1:]
        if text:
            self._write(text)

    def _write(self, text: str) -> None:
        if self._is_formula:
            text = text.translate(_PROTECTED)
        if self._awaited:
            text = self._awaited[0].before + text + self._awaited[0].after
            self._awaited = self._awaited[1:]
        self._parts.append(text)
