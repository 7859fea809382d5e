"""What passes between a worker process and its parent."""

from __future__ import annotations

import contextlib
import pickle
import sys
from collections.abc import Callable, Sequence
from typing import IO, NamedTuple

PIPE_BYTES = 1 << 20  # the most that Linux grants by default
_LENGTH_BYTES = 8

Buffer = bytes | memoryview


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
    _write(pipe, message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """Raises EOFError where the other side has gone."""
    return _read(pipe, int.from_bytes(_read(pipe, _LENGTH_BYTES)))


def pack_call(function: object, arguments: Sequence[object], max_seconds: float) -> list[Buffer]:
    """A file's bytes go beside the pickle and not in it, which spares a copy on each side."""
    beside: list[pickle.PickleBuffer] = []
    marked = [pickle.PickleBuffer(each) if type(each) is bytes else each for each in arguments]
    call = pickle.dumps((function, marked, max_seconds), protocol=5, buffer_callback=beside.append)
    return [call, *(buffer.raw() for buffer in beside)]


def unpack_call(parts: list[bytes]) -> tuple[Callable[..., object], list[object], float]:
    function, arguments, max_seconds = pickle.loads(parts[0], buffers=parts[1:])
    return function, arguments, max_seconds


def send_parts(pipe: IO[bytes], parts: list[Buffer]) -> None:
    pipe.write(len(parts).to_bytes(_LENGTH_BYTES))
    for part in parts:
        _write(pipe, part)
    pipe.flush()


def receive_parts(pipe: IO[bytes]) -> list[bytes]:
    return [receive(pipe) for _ in range(int.from_bytes(_read(pipe, _LENGTH_BYTES)))]


def _write(pipe: IO[bytes], message: Buffer) -> None:
    pipe.write(len(message).to_bytes(_LENGTH_BYTES))
    pipe.write(message)


def _read(pipe: IO[bytes], count: int) -> bytes:
    data = pipe.read(count)
    if len(data) < count:
        raise EOFError
    return data
