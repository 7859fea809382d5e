"""Starts the desk on loopback, and keeps it up until Ctrl-C."""

from __future__ import annotations

import contextlib
import logging
import secrets
import socket
from collections.abc import Callable

from waitress.server import create_server

from rfaudit.desk.app import create_app
from rfaudit.desk.guard import LOOPBACK, Guard
from rfaudit.desk.workspace import Workspace
from rfaudit.errors import RfauditError
from rfaudit_warehouse.errors import WarehouseBusyError
from rfaudit_warehouse.store import Warehouse

SECRET_BYTES = 16
THREADS = 8


def serve(workspace: Workspace, port: int, on_ready: Callable[[str], None]) -> None:
    """`on_ready` is given the whole address."""
    if workspace.shared_template:
        workspace.letter_template()  # a mistake in it is better told now
    secret = secrets.token_hex(SECRET_BYTES)
    with _listen(port) as listener, contextlib.closing(workspace.originals):
        # Makes or upgrades it, as an audit that holds it has done already.
        with contextlib.suppress(WarehouseBusyError):
            Warehouse(workspace.db, create=True).close()
        logging.getLogger("waitress").setLevel(logging.ERROR)
        server = create_server(
            Guard(create_app(workspace), secret),
            sockets=[listener],
            threads=THREADS,
            max_request_body_size=workspace.max_upload_bytes,
        )
        on_ready(f"http://{LOOPBACK}:{listener.getsockname()[1]}/{secret}/")
        server.run()


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (while")[0]
        raise RfauditError(f"Cannot listen on port {port}: {cause}. Try --port 0.") from error
