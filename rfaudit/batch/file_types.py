"""What a name in a folder or zip says about whether to read it."""

from __future__ import annotations

import re
from pathlib import PurePath

SUFFIXES = (".pdf", ".txt", ".md", ".zip")
PDF_MARK = b"%PDF-"
# The starts of a zip, of the older Office formats and of rich text.
OFFICE_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"{\\rtf")
_OFFICE_KINDS = {
    **dict.fromkeys((".doc", ".docx", ".docm", ".odt", ".rtf"), "a word processor's file"),
    **dict.fromkeys((".xls", ".xlsx", ".xlsm", ".xlsb", ".ods"), "a spreadsheet"),
}
_OFFICE_LOCK_PREFIX = "~$"
_README = re.compile(r"readme([._-][a-z]{2})?\.(md|txt)", re.IGNORECASE)
_TYPE_SUFFIX = re.compile(r"\.[a-z][a-z0-9]{0,9}\Z")
_MAC_METADATA_FOLDER = "__MACOSX"
_MAC_METADATA_PREFIX = "._"


def kind_passed_over(name: str) -> str | None:
    """What to count the file as, or None for one to read."""
    if _README.fullmatch(name):
        return "README"
    if name.lower().endswith(SUFFIXES):
        return None
    suffix = _TYPE_SUFFIX.search(name.lower())
    return suffix[0] if suffix else "of no type"


def advice_on(name: str) -> str | None:
    """For an Office file, which may well be an exhibit."""
    kind = _OFFICE_KINDS.get(PurePath(name).suffix.lower())
    if kind is None or name.startswith(_OFFICE_LOCK_PREFIX):
        return None
    return f"{kind}; save it as PDF to have it audited"


def why_passed_over(name: str) -> str:
    if _README.fullmatch(name):
        return "a README; name it to have it audited"
    return advice_on(name) or "not a PDF, .txt, .md or .zip file"


def may_hide_pdf(name: str) -> bool:
    """Download tools leave names such as `GetApplicationAttachment.html?id=1` and `x.pdf.1`."""
    return not _TYPE_SUFFIX.search(name.lower())


def is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def is_metadata(name: str) -> bool:
    return name.startswith(_MAC_METADATA_PREFIX) or name == ".DS_Store"


def is_metadata_folder(name: str) -> bool:
    return name == _MAC_METADATA_FOLDER


def is_hidden_folder(name: str) -> bool:
    return is_metadata_folder(name) or (name.startswith(".") and name not in (".", ".."))
