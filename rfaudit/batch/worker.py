"""The worker process: runs the calls that arrive on stdin and answers each on stdout.

It is started as a module in a fresh interpreter. That is what multiprocessing's `spawn` does on
every system, but without importing the caller's script again, which would need a main guard.
"""

from __future__ import annotations

import gc
import importlib
import os
import pickle
import queue
import sys
import threading
import traceback
from pathlib import Path
from typing import IO

from rfaudit.batch.deadline import exit_after
from rfaudit.batch.garbage import collect_rarely
from rfaudit.batch.messages import Failure, receive_parts, send, unpack_call

# The parent enforces the time limit. This margin only matters once the parent is gone.
ORPHAN_GRACE_SECONDS = 30


def serve(preloads: list[str]) -> None:
    collect_rarely()
    requests, replies = _take_pipes()
    inbox: queue.SimpleQueue[list[bytes]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    try:
        for module in preloads:
            importlib.import_module(module)
    except Exception as error:
        send(replies, pickle.dumps(_failure(error)))
        return
    gc.freeze()  # the modules stay for good
    send(replies, pickle.dumps(os.getpid()))
    while True:
        send(replies, _answer(inbox.get()))
        gc.collect(0)  # the next file then reuses this one's memory, which is still in the cache


def _take_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Moves the pipes off stdin and stdout, where a library's print would corrupt them."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    return requests, replies


def _listen(requests: IO[bytes], inbox: queue.SimpleQueue[list[bytes]]) -> None:
    """The pipe closes when the parent dies, however it dies, and then this process ends too."""
    try:
        while True:
            inbox.put(receive_parts(requests))
    finally:
        os._exit(0)


def _answer(request: list[bytes]) -> bytes:
    try:
        function, arguments, max_seconds = unpack_call(request)
        with exit_after(max_seconds + ORPHAN_GRACE_SECONDS):  # a call may never let `_listen` run
            return pickle.dumps(function(*arguments))
    except Exception as error:
        return pickle.dumps(_failure(error))


def _failure(error: Exception) -> Failure:
    if isinstance(error, MemoryError):
        return Failure("ran out of memory", may_pass_later=True)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{Path(frame.filename).name}:{frame.lineno}"
    cause = f"{type(error).__name__}: {error}".encode(errors="backslashreplace").decode()
    return Failure(
        f"the reader failed at {place} with {cause:.300}",
        may_pass_later=isinstance(error, OSError | ImportError),
    )


if __name__ == "__main__":
    serve(sys.argv[1:])
