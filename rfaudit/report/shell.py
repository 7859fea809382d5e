"""The `rfaudit review` commands that the report offers for pasting."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import sysconfig
from pathlib import Path
from typing import NamedTuple

# What cmd.exe, PowerShell or sh would act on between double quotes.
_ACTIVE_IN_QUOTES = re.compile(r'["$`%!\\“”„\x00-\x1f\x7f-\x9f\ud800-\udfff]')
_BARE_WORD = re.compile(r"[\w./:\\-]+")


class Shell(NamedTuple):
    """The commands hold no placeholder: `rfaudit review` asks for the reason and the value."""

    program: str
    db_argument: str
    folder: str | None = None  # where they must be run, if the warehouse's path cannot be quoted

    def review(self, *arguments: object) -> str:
        return " ".join((self.program, "review", *map(str, arguments), "--db", self.db_argument))


def shell_for(db: Path) -> Shell:
    """Double quotes and forward slashes are the one spelling that all three shells share."""
    db = db.resolve()
    if not _ACTIVE_IN_QUOTES.search(db.as_posix()):
        return Shell(_program(), f'"{db.as_posix()}"')
    if not _ACTIVE_IN_QUOTES.search(db.name):
        return Shell(_program(), f'"./{db.name}"', str(db.parent))
    name = f"./{db.name}"
    # No spelling suits all three, so this one is for PowerShell on Windows and for sh elsewhere.
    quoted = "'{}'".format(name.replace("'", "''")) if os.name == "nt" else shlex.quote(name)
    return Shell(_program(), quoted, str(db.parent))


def _program() -> str:
    """The full path where rfaudit is in an environment that has not been activated."""
    if shutil.which("rfaudit"):
        return "rfaudit"
    installed = shutil.which("rfaudit", path=sysconfig.get_path("scripts"))
    return installed if installed and _BARE_WORD.fullmatch(installed) else "rfaudit"
