"""Fills the report's templates, with the desk's own frame and controls in place of the report's."""

from __future__ import annotations

import base64
from http import HTTPStatus
from urllib.parse import urlencode

from flask import Response, request, url_for

from rfaudit.desk.workspace import workspace
from rfaudit.inspection.pens import WASHES
from rfaudit.output.safe_text import visible
from rfaudit.report.html import environment
from rfaudit.review.entries import INPUTS


def render(template: str, **context: object) -> str:
    shared = {
        "data_url": _data_url,
        "here_with": _here_with,
        "input_examples": {role: example for role, (_, example) in INPUTS.items()},
        "request": request,
        "submission": None,
        "url_for": url_for,
        "washes": WASHES,
        "workspace": workspace(),
    }
    return environment("rfaudit.desk").get_template(template).render(shared | context)


def say(line: str, status: int = HTTPStatus.OK) -> Response:
    """For the page's script, which shows it as text."""
    return Response(visible(line), status, mimetype="text/plain")


def _data_url(kind: str, picture: bytes) -> str:
    """A picture travels in its page, so that no address leads to a file."""
    return f"data:image/{kind};base64,{base64.b64encode(picture).decode()}"


def _here_with(**changes: object) -> str:
    arguments = {**request.args.to_dict(), **changes}
    return "?" + urlencode({name: value for name, value in arguments.items() if value})
