"""What passes between a worker process and its parent."""

from __future__ import annotations

from typing import IO, NamedTuple

_LENGTH_BYTES = 8


class Failure(NamedTuple):
    """A call that gave no result."""

    reason: str
    may_pass_later: bool  # the cause was a limit or the machine, not the file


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
