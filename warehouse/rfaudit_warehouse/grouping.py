"""The columns to group by: FCC ID, grantee code, lab and band."""

from __future__ import annotations

import functools
import re
import unicodedata
from difflib import SequenceMatcher

# Name, lowest and highest MHz. The last that fits wins.
BANDS = (
    ("below 30 MHz", 0, 30),
    ("30-300 MHz", 30, 300),
    ("300-600 MHz", 300, 600),
    ("600-1000 MHz", 600, 1000),
    ("902-928 MHz", 902, 928),
    ("1-1.7 GHz", 1000, 1695),
    ("1.7-2.7 GHz", 1695, 2700),
    ("2.4 GHz", 2400, 2483.5),
    ("2.7-5.1 GHz", 2700, 5150),
    ("5 GHz", 5150, 5925),
    ("6 GHz", 5925, 7125),
    ("7.1-24 GHz", 7125, 24000),
    ("above 24 GHz", 24000, float("inf")),
)

MOST_SLIPPED_CHARACTERS = 2
_LEGAL_FORMS = re.compile(
    "ab|ag|as|bhd|bv|co|company|corp|corporation|gmbh|inc|incorporated|kg|kk|limited|llc|llp|ltd|"
    "na|nv|oy|plc|private|pte|pty|pvt|sa|sas|sau|sdn|spa|srl"
)
_NOT_DISTINCTIVE = re.compile(
    "and|branch|center|centre|certification|group|inspection|international|intl|labs?|"
    "laborator(y|ies)|of|services?|tech|technical|technolog(y|ies)|test|testing|the|"
    # Chinese company names lead with the place of registration, which short forms drop or move.
    "beijing|dongguan|guangdong|guangzhou|hangzhou|shanghai|shenzhen|suzhou"
)
_BRACKETED = re.compile(r"\([^()]*\)")
_DOTTED_INITIAL = re.compile(r"(?<=\b\w)[./](?=\w\b)")
_LOOK_ALIKES = str.maketrans("OI", "01", "- ")
_WORD = re.compile(r"[^\W_]+")


def id_key(fcc_id: str) -> str:
    """The same for IDs that differ only in case, hyphens, or letters that pass for 0 and 1."""
    return fcc_id.upper().translate(_LOOK_ALIKES)


def id_key_sql(column: str) -> str:
    """`id_key` as an SQL expression."""
    return f"translate(upper({column}), 'OI- ', '01')"


def is_slip(first: str, second: str) -> bool:
    """Whether two keys differ by a character left out, added or mistyped, or by two swapped."""
    same = sum(block.size for block in SequenceMatcher(None, first, second).get_matching_blocks())
    return len(first) + len(second) - 2 * same <= MOST_SLIPPED_CHARACTERS


def grantee_code(fcc_id: str | None) -> str | None:
    """Codes that begin with a digit have five characters, the older ones three."""
    if not fcc_id:
        return None
    return fcc_id[: 5 if fcc_id[0].isdigit() else 3].upper()


@functools.lru_cache(maxsize=4096)
def lab_group(lab: str | None) -> str | None:
    """The name's distinctive words: "Shenzhen Acme Testing Co., Ltd." gives "ACME"."""
    if not lab:
        return None
    letters = unicodedata.normalize("NFKD", lab).casefold()
    name = _DOTTED_INITIAL.sub("", "".join(c for c in letters if not unicodedata.combining(c)))
    words = _WORD.findall(_BRACKETED.sub(" ", name)) or _WORD.findall(name)
    named = [word for word in words if not _LEGAL_FORMS.fullmatch(word)]
    distinctive = [word for word in named if not _NOT_DISTINCTIVE.fullmatch(word)]
    return " ".join(distinctive or named or words).upper() or None


def band_name(frequency_mhz: float | None, band_mhz: tuple[float, float] | None) -> str | None:
    """The band that holds the middle of a printed range, or else the frequency."""
    mhz = sum(band_mhz) / 2 if band_mhz else frequency_mhz
    if mhz is None:
        return None
    return next((name for name, low, high in reversed(BANDS) if low <= mhz <= high), None)
