"""Puts the desk's pages together, and turns each error into a page or a line."""

from __future__ import annotations

import mimetypes
from http import HTTPStatus

from flask import Flask, Response, request
from werkzeug.exceptions import HTTPException

from rfaudit.desk import deciding, drops, finder, queries, reviewing, sending
from rfaudit.desk.guard import HEADERS
from rfaudit.desk.rendering import render, say
from rfaudit.desk.workspace import Workspace
from rfaudit.errors import RfauditError
from rfaudit.report.html import static_file
from rfaudit_warehouse.errors import WarehouseBusyError, WarehouseError

BUSY = "An audit is using the warehouse."
NOT_FOUND = "The warehouse has nothing at this address. A later audit may have replaced it."
STATIC_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
MAX_FORM_BYTES = 5_000_000  # a long letter


def create_app(workspace: Workspace) -> Flask:
    # Windows' registry may call a script plain text, and a browser would then not run it.
    for suffix, kind in STATIC_TYPES.items():
        mimetypes.add_type(kind, suffix)
    app = Flask(__package__)
    app.config["MAX_FORM_MEMORY_SIZE"] = MAX_FORM_BYTES
    app.extensions["workspace"] = workspace
    app.extensions["drops"] = drops.Drops(workspace)
    for module in (deciding, drops, finder, queries, reviewing, sending):
        app.register_blueprint(module.pages)
    app.add_url_rule("/report.css", view_func=report_style)
    for error in (HTTPException, RfauditError, WarehouseError, OSError):
        app.register_error_handler(error, _explain)
    app.after_request(_with_headers)
    return app


def report_style() -> Response:
    return Response(static_file("report.css"), mimetype="text/css")


def _with_headers(response: Response) -> Response:
    response.headers.update(HEADERS)
    return response


def _explain(error: Exception) -> Response:
    status: int = HTTPStatus.BAD_REQUEST
    message = str(error)
    if isinstance(error, WarehouseBusyError):
        status, message = HTTPStatus.SERVICE_UNAVAILABLE, BUSY
    elif isinstance(error, OSError):
        message = f"Cannot use {error.filename or 'the disk'}: {error.strerror or error}."
    elif isinstance(error, HTTPException):
        status = error.code or status
        message = NOT_FOUND if status == HTTPStatus.NOT_FOUND else error.description or error.name
    if "text/html" not in request.headers.get("Accept", ""):
        return say(message, status)
    is_busy = status == HTTPStatus.SERVICE_UNAVAILABLE
    return Response(render("problem.html", message=message, is_busy=is_busy), status)
