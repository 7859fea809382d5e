"""What a page's plain text says about its subject. All text here is in lower case."""

from __future__ import annotations

import re


class Cue:
    """Patterns that each start with a literal, which `re` finds far faster than alternatives."""

    def __init__(self, *patterns: str) -> None:
        self._patterns = [re.compile(pattern) for pattern in patterns]
        self._literals = [re.split(r"[\\(\[]", pattern)[0] for pattern in patterns]

    def is_in(self, text: str) -> bool:
        for literal, pattern in zip(self._literals, self._patterns, strict=True):
            if literal in text and pattern.search(text):
                return True
        return False


def _word(letters: str) -> str:
    return rf"{letters}(?<![a-z]{letters})(?![a-z])"


_CALCULATION = (
    _word("mpe"),
    r"cm(?:(?<=w/cm)|(?<=w/ cm)|(?<=w / cm)|(?<=w /cm)|(?<=w/\ncm)|\^?-2)(?!\^?3)",
    r"w/m(?![a-z])",
    r"1310(?<=1\.1310)",
    r"447498",
    r"exclusion(?:(?<=sar.exclusion)|(?<=test.exclusion)|\s+(?:thr|lim|calc|power))",
    r"exempt(?:ion\s+(?:thr|lim|calc|power)|\w*\s+from\s+(?:routine|sar|rf)|ion(?<=sar.exemption))",
    r"estimated\s+(?:\S+\s+)?sar",
    r"60(?:\s?/\s?f\b)",
)
_RSS_102 = r"rss(?:\W{0,3}102)"  # a manual's notice cites it too
WORKING = Cue(*_CALCULATION)
CALCULATION = Cue(*_CALCULATION, _RSS_102)
EXPOSURE = Cue(
    "exposure",
    *_CALCULATION,
    _RSS_102,
    r"1307(?<=1\.1307)",
    r"2\.109[13]",
    r"safe(?:ty)?\s+(?:distance|code\s+6)",
    r"hazard(?:(?<=radiation.hazard)|(?<=rf.hazard))",
    r"density(?<=power.density)\s+(?:at|calc|pred|eval)",
    r"sar(?<![a-z]sar)\s+(?:\w+\s+){1,3}not\s+(?:required|necessary)",
    r"pth(?<![a-z]pth)\b",
)
TITLE = Cue("exposure", _word("mpe"), r"sar\s+(?:test\s+)?ex[ce]", _RSS_102, r"2\.1091")
SAR_MEASUREMENT = Cue("phantom", "tissue", "zoom scan", "area scan")
SAR_VALUES = Cue("w/kg", "mw/g", "splsr", r"w /\s?kg", r"sar\s*\(?10?[- ]?g")
SAR_SCALING = Cue(r"tune(?:.?up)", "scal", "reported", "simultaneous", "highest")
# The printout of one scan, or a certificate of the rig.
SAR_ANNEX = Cue(
    r"sar\s*\(\s*10? ?g\s*\)\s*=",
    "measurement grid",
    "maximum location",
    "volume sar",
    "pssar",
    "convf",
    r"certificate\s+no",
    "return loss",
)
OTHER_TEST = Cue("spurious", "rbw", "band edge", "emissions", "spectral", "occupied band")
PRODUCT = Cue("dbi", r"antenna\s+gain", r"tune(?:.?up)")
UNIT = Cue(
    r"db(?:[mwidμu]|\b)",
    r"hz(?<![a-z]{2}hz)",
    r"mw(?![a-z])",
    r"cm(?<![a-z]cm)(?![a-z])",
    r"mm(?<![a-z]mm)(?![a-z])",
    r"/m\b",
    "watt",
    r"w(?:(?<=\dw)|(?<=\d w)|(?<=\(w))\b",
    r"m(?:(?<=\dm)|(?<=\d m))(?:et|\b)",
    "inch",
    "feet",
)
STATEMENT = Cue(
    "conclusion",
    "verdict",
    r"compli(?:es|ant)",
    "comply",
    "exempt",
    "excluded",
    r"not\s+required",
    "simultaneous",
    _word("pass"),
    r"duty\s",
    r"tune(?:.?up)",
    _word("gain"),
    "portable",
    r"mobile\s+(?:dev|equip|cond|use|exp)",
    "controlled",
    r"general\s+pop",
)
GRANT = Cue(r"grant\s*of\s*equipment")
USER_NOTICE = Cue(r"accept\s+any\s+interference", r"void\s+(?:the\s+user\S*|your)\s+authority")
# The headers of RSS-102's table of SAR exemptions, and of the FCC's and ISED's field limits.
LIMIT_TABLE = Cue(
    r"separation(?:.*separation){2}",
    r"electric(?=.*magnetic)(?=.*(?:averag|reference\s+period))",
)
LAST_LIMIT_ROW = Cue("5800", r"00(?<=[13]00)[, ]?000")  # their highest frequencies, in MHz
DEVICE_FIGURE = Cue(
    "db",
    "gain",
    "erp",
    "eirp",
    r"power(?!\s+density)",
    "result",
    "pass",
    "measur",
    "calc",
    "mode",
    "ratio(?<![a-z]ratio)",
    "probe",
    "channel",
    "margin",
)

TITLE_LINES = 12
MAX_TITLE_WORDS = 8
_OTHER_TITLE = re.compile(
    r"(?:user|owner|instruction|installation|operat|product)\S* +(?:manual|guide)|quick +start"
    r"|calibration +(?:cert|data|report|lab)|certificate +of +calibration"
    r"|\bphoto(?:graph)?s\b|block +diagram|\bschematics?\b"
    r"|^label(?:ing)?$|\b(?:id|product) +label|\blabel\b.*\b(?:location|sample|artwork)"
)
_LEADER = re.compile(r"(?:\.\.\.\.|\. \. \.|____) ?(\d{1,3}) *$")
_LEADER_WINDOW = 12
_DECIMAL = re.compile(r"[ =(+<]-?\d+[.,]\d+(?![.,]?\d)|^-?\d+[.,]\d+ *(?:$|[-+\d])", re.M)
_NUMBER_ROW = re.compile(r"(?<!\S)-?\d+(?:\s+-?\d+){2}(?!\S)")
_RULE_NUMBER = re.compile(r" (?:[12]\.1\d{3}|15\.[2-4]\d\d|802\.1[15])\b")
MIN_CONTENTS_LINES = 3


def is_contents(text: str) -> bool:
    """A table of contents with no figures of its own."""
    if "content" not in text and "....." not in text:
        return False
    lines = text.split("\n")
    leaders = [_LEADER.search(line[-_LEADER_WINDOW:]) for line in lines]
    numbers = [int(leader[1]) for leader in leaders if leader]
    others = "\n".join(line for line, leader in zip(lines, leaders, strict=True) if not leader)
    # A form with dotted lines looks the same, but its numbers do not rise.
    return (
        len(numbers) >= MIN_CONTENTS_LINES and numbers == sorted(numbers) and not UNIT.is_in(others)
    )


def has_other_title(text: str) -> bool:
    """Whether a first page is headed as a manual, label, photos, diagram or calibration."""
    lines = [line.strip() for line in text.split("\n") if line.strip()][:TITLE_LINES]
    headings = (line for line in lines if len(line.split()) <= MAX_TITLE_WORDS and ":" not in line)
    return any(map(_OTHER_TITLE.search, headings))


def has_bare_figures(text: str) -> bool:
    """Numbers without units, as in the rest of a table whose header is on the page before."""
    return bool(_DECIMAL.search(_RULE_NUMBER.sub("", text)) or _NUMBER_ROW.search(text))
