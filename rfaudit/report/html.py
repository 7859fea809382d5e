"""Fills the report's templates."""

from __future__ import annotations

import functools
from importlib import resources
from pathlib import Path

import jinja2
from markupsafe import Markup

from rfaudit.output import accounting
from rfaudit.output.safe_text import visible
from rfaudit.output.sentences import count, skipped
from rfaudit.report import comments, folder, tables, words
from rfaudit.report.dossier import margin_db
from rfaudit.report.exhibit_view import link_to
from rfaudit.review import wording

_STATIC_FILES = ("report.css", "queue.js", "copy.js")


def write_page(path: Path, template: str, **context: object) -> None:
    path.write_text(environment().get_template(template).render(context), encoding="utf-8")


def copy_static_files(target: Path) -> None:
    for name in _STATIC_FILES:
        (target / name).write_bytes(static_file(name))


def static_file(name: str) -> bytes:
    return (resources.files(__package__) / "static" / name).read_bytes()


def _as_text(value: object) -> object:
    """Escaping stops markup; this also stops the control codes that reorder or hide text."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return visible(value)
    return "" if value is None else value


@functools.cache
def environment(*packages: str) -> jinja2.Environment:
    """A template of one of `packages` replaces the report's of the same name."""
    loaders = [jinja2.PackageLoader(package) for package in (*packages, "rfaudit.report")]
    made = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        finalize=_as_text,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    made.globals.update(
        accounting=accounting,
        comments=comments,
        count=count,
        folder=folder,
        link_to=link_to,
        margin_db=margin_db,
        skipped=skipped,
        tables=tables,
        wording=wording,
        words=words,
    )
    return made
