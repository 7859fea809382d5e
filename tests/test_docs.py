"""Every command has help and docs, and the links between the docs lead somewhere."""

import re
import shlex
from pathlib import Path
from urllib.parse import unquote

import pytest
import typer.main

from rfaudit.cli import app

ROOT = Path(__file__).parents[1]
GUIDES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PAGES = GUIDES + sorted(path for path in ROOT.glob("[!.]*/README.md") if path not in GUIDES)

_FENCED = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)
_CODE = re.compile(r"`[^`\n]*`")
_LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)")
_HEADING = re.compile(r"^#+ (.+)", re.MULTILINE)


def leaves(command, name):
    children = getattr(command, "commands", None)
    if not children:
        return {name: command}
    return {
        path: leaf
        for word, child in children.items()
        for path, leaf in leaves(child, f"{name} {word}").items()
    }


COMMANDS = leaves(typer.main.get_command(app), "rfaudit")


def prose_of(page):
    return _FENCED.sub("", page.read_text("utf-8"))


def anchors_of(page):
    headings = _HEADING.findall(prose_of(page))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_a_summary_and_an_example_with_real_options(name):
    command = COMMANDS[name]
    summary, _, example = (command.help or "").partition("Example")
    assert summary.strip() and name in example
    known = {option for parameter in command.params for option in parameter.opts}
    assert {word for word in shlex.split(example) if word.startswith("--")} <= known


@pytest.mark.parametrize("name", COMMANDS)
def test_every_option_has_help(name):
    assert [each.name for each in COMMANDS[name].params if not getattr(each, "help", "")] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_every_command_is_shown_in_a_doc(name):
    # A subcommand may instead be a row of a table headed "`rfaudit review ...`".
    group, _, last = name.rpartition(" ")
    shown = re.compile(rf"{name}\b|`{group} \.\.\.`.*\| `{last}\b", re.DOTALL)
    assert any(shown.search(page.read_text("utf-8")) for page in GUIDES)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_relative_links_resolve(page):
    broken = []
    for link in _LINK.findall(_CODE.sub("", prose_of(page))):
        if re.match(r"[a-z]+:", link):
            continue
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        has_anchor = bool(anchor) and target.suffix == ".md"
        if not target.exists() or (has_anchor and anchor not in anchors_of(target)):
            broken.append(link)
    assert broken == []
