"""What passes between a worker process and its parent."""

from __future__ import annotations

import contextlib
import sys
from typing import IO, NamedTuple

PIPE_BYTES = 1 << 20  # the most that Linux grants by default
_LENGTH_BYTES = 8


class Failure(NamedTuple):
    """A call that gave no result."""

    reason: str
    may_pass_later: bool  # the cause was a limit or the machine, not the file


def widen(pipe: IO[bytes]) -> None:
    """Lets most messages pass in one piece, so that neither side waits for the other."""
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):  # the user's pipes have used up their allowance
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, PIPE_BYTES)


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """Raises EOFError where the other side has gone."""
    return _read(pipe, int.from_bytes(_read(pipe, _LENGTH_BYTES)))


def _read(pipe: IO[bytes], count: int) -> bytes:
    data = pipe.read(count)
    if len(data) < count:
        raise EOFError
    return data
