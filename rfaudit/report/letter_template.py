"""The opening and closing of the comment letter, which a TCB can replace with its own."""

from __future__ import annotations

from pathlib import Path
from string import Template

from rfaudit.errors import RfauditError
from rfaudit_ingest.limits import UnreadableError

DEFAULT_TEMPLATE = """\
RF exposure $thing: $subject

Thank you for the $thing. We would be grateful if you could address $following.

$points

$request Do let us know if anything is unclear.

Thank you for your help.
"""
FIELDS = {
    "points": "The numbered points. It is required.",
    "subject": "The FCC ID, or else the file's name.",
    "thing": "The word filing, or exhibit.",
    "following": "Such as: the following points.",
    "request": "What the applicant is asked to do.",
}


def read_template(path: Path) -> str:
    """In any encoding that an editor saves."""
    from rfaudit_ingest.pages.transcription.encoding import decode

    try:
        return "\n".join(decode(path.read_bytes()).splitlines()) + "\n"
    except (OSError, UnreadableError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise RfauditError(f"Cannot read the letter template {path}: {cause}.") from error


def checked(template: str, name: str = "The template") -> str:
    """A misspelt field would go out to the applicant as it stands."""
    names = Template(template).get_identifiers()
    if unknown := [each for each in names if each not in FIELDS]:
        known = ", ".join(f"${each}" for each in FIELDS)
        raise RfauditError(f"{name} has ${unknown[0]}, which is none of {known}.")
    if "points" not in names:
        raise RfauditError(f"{name} needs $points, where the numbered points go.")
    return template
