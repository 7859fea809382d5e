"""The FCC ID that a file's folder is named for, as download tools and mirrors name them."""

from __future__ import annotations

import re

from rfaudit.batch.sources import MEMBER_MARK

# A grantee code is three characters from a letter, or five from "2", and has no 0 or 1.
_LONG_CODE_ID = re.compile(r"2[A-Z][A-Z2-9]{3}[A-Z0-9-]{1,14}")
_SHORT_CODE_ID = re.compile(r"[A-Z][A-Z2-9]{2}[A-Z0-9-]{1,14}")
# Any capitalised word has the shape of a short-code ID, so one needs a digit or "ABC-".
_MORE_THAN_A_WORD = re.compile(r".*\d|.{3}-")
_ORDINARY_NAME = re.compile(
    r"(ALL|ANNEX|ARCHIVE|AUDIT|BACKUP|BATCH|CASE|CLIENT|DATA|DISK|DOC|DOWNLOAD|DRAFT|EMC|EXHIBIT"
    r"|FCC|FILE|FILING|FINAL|FOLDER|FY|INPUT|ISED|ISSUE|JOB|KDB|LAB|MPE|NEW|OLD|PART|PDF|PROJECT"
    r"|REPORT|REV|RSS|RUN|SAMPLE|SAR|SCAN|SET|TCB|TEMP|TEST|TMP|USER|WEEK"
    r"|JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC)S?(-.*|\d+)"
)
_SEPARATOR = re.compile(r"(?:\.zip!)?[/\\]", re.IGNORECASE)
# Mirrors keep a file in <FCC ID>/ or in <FCC ID>/<kind of exhibit>/.
_FOLDER_LEVELS = 2


def fcc_id_from_path(path: str, member: str = "") -> str | None:
    """A zip counts as a folder. The nearest one that is named for an FCC ID gives it."""
    folders = _SEPARATOR.split(f"{path}{MEMBER_MARK}{member}" if member else path)[:-1]
    return next(filter(_is_fcc_id, reversed(folders[-_FOLDER_LEVELS:])), None)


def _is_fcc_id(name: str) -> bool:
    if _LONG_CODE_ID.fullmatch(name):
        return True
    return bool(
        _SHORT_CODE_ID.fullmatch(name)
        and _MORE_THAN_A_WORD.match(name)
        and not _ORDINARY_NAME.fullmatch(name)
    )
