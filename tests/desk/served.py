"""Our own desk in a process of its own, on loopback."""

import contextlib
import http.client
import json
import re
import subprocess
import sys
import time
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from tests.report.exhibits import run

RFAUDIT = [sys.executable, "-c", "from rfaudit.cli import main; main()"]
HOLD = (
    "import sys; from rfaudit_warehouse.store import Warehouse\n"
    "with Warehouse(sys.argv[1], write=True): print(flush=True); sys.stdin.read()"
)
WAIT_S = 60


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    data: bytes

    @property
    def text(self):
        return self.data.decode()


class Desk:
    def __init__(self, db, process):
        self.db, self.process = db, process
        self.address = process.stdout.readline().strip()
        parts = urlsplit(self.address)
        self.port, self.root, self.origin = parts.port, parts.path, f"http://{parts.netloc}"

    def ask(self, method, path, body=None, **headers):
        """A path without a leading slash is taken within the desk. A header of None is left out."""
        headers = {"Origin": self.origin, **headers}
        if isinstance(body, dict):
            body, headers["Content-Type"] = urlencode(body), "application/x-www-form-urlencoded"
        path = path if path.startswith("/") else self.root + path
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port)) as connection:
            connection.request(method, path, body, {k: v for k, v in headers.items() if v})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())

    def get(self, path):
        answer = self.ask("GET", path, Accept="text/html")
        return self.get(answer.headers["Location"]) if answer.status == 302 else answer

    def drop(self, files):
        """The page on which the reviewer lands."""
        url = self.ask("POST", "drops").text
        for name, data in files.items():
            assert self.ask("PUT", f"{url}?{urlencode({'file': name})}", data).status == 200
        self.ask("POST", url, {})
        deadline = time.monotonic() + WAIT_S
        while "data-refresh" in (page := self.get(url).text) and time.monotonic() < deadline:
            time.sleep(0.1)
        return page

    def decide(self, verb, target, **fields):
        return self.ask("POST", "decide", {"verb": verb, "target": target, **fields})

    def decisions(self):
        listed = run("review", "list", "--format", "jsonl", "--db", self.db)
        return list(map(json.loads, listed.splitlines()))


@contextlib.contextmanager
def served(db, *options):
    command = [*RFAUDIT, "serve", "--db", db, "--port", "0", "--no-browser", "--by", "qa", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Desk(db, process)
        finally:
            process.kill()


@contextlib.contextmanager
def held(db):
    """As by an audit."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", HOLD, db], **pipes) as writer:
        writer.stdout.readline()
        yield


def link(page, ending):
    return re.search(rf'(?:href|data-try)="([^"]*{ending})"', page)[1].replace("&amp;", "&")


def target(page, verb):
    return re.search(rf'data-verb="{verb}" data-target="([^"]+)"', page)[1]
