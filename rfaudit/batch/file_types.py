"""What a name in a folder or zip says about whether to read it."""

from __future__ import annotations

import re

SUFFIXES = (".pdf", ".txt", ".md", ".zip")
PDF_MARK = b"%PDF-"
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


def may_hide_pdf(name: str) -> bool:
    """Download tools leave names such as `GetApplicationAttachment.html?id=1` and `x.pdf.1`."""
    return not _TYPE_SUFFIX.search(name.lower())


def is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def is_metadata(name: str) -> bool:
    return name.startswith(_MAC_METADATA_PREFIX) or name == ".DS_Store"


def is_hidden_folder(name: str) -> bool:
    return name == _MAC_METADATA_FOLDER or (name.startswith(".") and name not in (".", ".."))
