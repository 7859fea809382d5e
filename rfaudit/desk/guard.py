"""Lets in only the reviewer's own browser, before any page's code runs."""

from __future__ import annotations

import hmac
from collections.abc import Iterable
from typing import TYPE_CHECKING

from werkzeug.wrappers import Request, Response

if TYPE_CHECKING:
    from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

LOOPBACK = "127.0.0.1"
HTTP_PORT = 80  # which a browser leaves out of the Host header
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; img-src 'self' data:; style-src 'self'; script-src 'self'; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "Referrer-Policy": "same-origin",  # the address holds the secret
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "no-store",  # nothing confidential stays in the browser's cache
}
WRONG_HOST = "This desk answers only at the address that `rfaudit serve` printed."
NO_SECRET = (
    "This address lacks the desk's secret, which is new at each start. "
    "Open the whole address that `rfaudit serve` printed."
)
OTHER_ORIGIN = "A change is taken only from the desk's own pages. Nothing was recorded."


class Guard:
    """The secret is the first part of every path. A cookie would go to every port of the host."""

    def __init__(self, app: WSGIApplication, secret: str) -> None:
        self._app, self._prefix = app, f"/{secret}"

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if refusal := self._refusal(environ):
            return Response(refusal, 403, HEADERS, "text/plain")(environ, start_response)
        path = environ["PATH_INFO"].removeprefix(self._prefix)
        return self._app(
            {**environ, "SCRIPT_NAME": self._prefix, "PATH_INFO": path}, start_response
        )

    def _refusal(self, environ: WSGIEnvironment) -> str | None:
        request, port = Request(environ), int(environ["SERVER_PORT"])
        host = request.headers.get("Host")
        suffix = "" if port == HTTP_PORT else f":{port}"
        if host not in (f"{LOOPBACK}{suffix}", f"localhost{suffix}"):
            return WRONG_HOST
        first_part = "/".join(request.path.split("/")[:2])
        if not hmac.compare_digest(first_part.encode(), self._prefix.encode()):
            return NO_SECRET
        is_change = request.method not in ("GET", "HEAD")
        return OTHER_ORIGIN if is_change and request.origin != f"http://{host}" else None
