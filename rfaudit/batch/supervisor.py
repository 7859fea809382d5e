"""Starts one worker process, and ends it if a call takes too long or too much memory."""

from __future__ import annotations

import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from rfaudit.batch.messages import Failure, pack_call, receive, send_parts, widen
from rfaudit.batch.settings import BYTES_PER_MB, Limits
from rfaudit.errors import RfauditError

if TYPE_CHECKING:
    import psutil

IS_WINDOWS = sys.platform == "win32"
PRELOADS = ("rfaudit.pipeline", "rfaudit_ingest.reader")
WATCH_INTERVAL_SECONDS = 0.05
START_SECONDS = 120
# Native libraries leak, so a worker is replaced after this many files or once it has grown.
RECYCLE_AFTER_CALLS = 5_000
RECYCLE_ABOVE_MB = 600  # above the 480 MB that OCR keeps, or every scan would load its models
_STOPPED_FROM_OUTSIDE = ("SIGKILL", "SIGTERM", "SIGINT", "SIGHUP")
# Windows has no signals. Whoever ends a process picks its exit code, such as 1 or 15, while a crash
# gives the code of its exception, or that of `abort`.
_WINDOWS_EXCEPTIONS = range(0x8000_0000, 0xFFFF_FFFF)
_WINDOWS_ABORT = 3
# No memory, the paging file is full, Ctrl-C, and a start during log-off.
_WINDOWS_NOT_CRASHES = (0xC000_0017, 0xC000_012D, 0xC000_013A, 0xC000_026B)


class Worker:
    """For one caller at a time; `stop` may come from any thread.

    A call may be sent before the last one is answered. Its time counts from that answer.
    """

    def __init__(self, ocr_threads: int) -> None:
        try:
            self._process = _start_process(ocr_threads)
        except OSError as error:
            raise RfauditError(f"Cannot start a worker process: {error}") from error
        # Known once it has started: on Windows `_process` is a launcher that stands before it.
        self._interpreter: psutil.Process | None = None
        self._answer_count = 0
        self._unanswered: deque[Limits] = deque()  # of each call; the first is running
        self._running_since = 0.0
        self._breach: str | None = None
        self._sampled_mb = 0.0  # when it was last watched
        self._lock = threading.Lock()
        self._stopped = threading.Event()

    @property
    def is_busy(self) -> bool:
        return bool(self._unanswered)

    @property
    def has_calls_left(self) -> bool:
        return self._answer_count + len(self._unanswered) < RECYCLE_AFTER_CALLS

    def send(self, limits: Limits, function: Callable[..., object], *arguments: object) -> None:
        assert self._process.stdin
        if self._interpreter is None:
            self._await_start()
        request = pack_call(function, arguments, limits.max_seconds)
        with self._lock:
            if not self._unanswered:
                self._running_since = time.monotonic()
            self._unanswered.append(limits)
        with contextlib.suppress(OSError):  # `answer` then finds it dead
            send_parts(self._process.stdin, request)

    def answer(self) -> Any:
        """The result of the oldest unanswered call, or a `Failure`."""
        try:
            return self._receive()
        except (EOFError, OSError):
            return self._cause_of_death()
        finally:
            with self._lock:
                self._unanswered.popleft()
                self._running_since = time.monotonic()
                self._answer_count += 1

    def is_fit(self, limits: Limits) -> bool:
        """Whether it can take another file, which must not pay for what earlier ones left."""
        if self._breach or self._process.poll() is not None:
            return False
        room_mb = min(RECYCLE_ABOVE_MB, limits.max_memory_mb / 2)
        is_far_below = self._sampled_mb < room_mb / 2  # spares asking the system after each file
        has_room = is_far_below or self._memory_mb() < room_mb
        return has_room and self._answer_count < RECYCLE_AFTER_CALLS

    def stop(self) -> None:
        self._stopped.set()
        self._process.kill()
        self._process.wait()
        for pipe in (self._process.stdin, self._process.stdout):
            assert pipe
            with contextlib.suppress(OSError):
                pipe.close()

    def _receive(self) -> Any:
        assert self._process.stdout
        return pickle.loads(receive(self._process.stdout))

    def _await_start(self) -> None:
        import psutil

        timer = threading.Timer(START_SECONDS, self._process.kill)
        timer.daemon = True
        timer.start()
        try:
            greeting = self._receive()
        except EOFError:
            greeting = self._cause_of_death()
        finally:
            timer.cancel()
        if isinstance(greeting, Failure):
            raise RfauditError(f"Cannot start a worker process: {greeting.reason}")
        with contextlib.suppress(psutil.NoSuchProcess):  # the call then finds it dead
            self._interpreter = psutil.Process(greeting)
        threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self) -> None:
        while not self._stopped.wait(WATCH_INTERVAL_SECONDS):
            with self._lock:
                if self._unanswered and (breach := self._breach_of(self._unanswered[0])):
                    self._breach = breach
                    self._process.kill()
                    return

    def _breach_of(self, limits: Limits) -> str | None:
        if time.monotonic() - self._running_since > limits.max_seconds:
            return _overran(limits)
        self._sampled_mb, memory_mb = self._memory_mb(), limits.max_memory_mb
        if self._sampled_mb > memory_mb:
            return f"needs over {memory_mb:g} MB of memory; raise the limit with --max-memory-mb"
        return None

    def _memory_mb(self) -> float:
        if self._interpreter is None:
            return 0
        import psutil

        try:
            return self._interpreter.memory_info().rss / BYTES_PER_MB
        except psutil.Error:
            return 0

    def _cause_of_death(self) -> Failure:
        code = self._process.wait()
        if self._breach:
            return Failure(self._breach, may_pass_later=True)
        cause = next((each.name for each in signal.Signals if each == -code), f"exit code {code}")
        if cause == "SIGALRM" and self._unanswered:  # its own timer, while the parent was suspended
            return Failure(_overran(self._unanswered[0]), may_pass_later=True)
        if cause in _STOPPED_FROM_OUTSIDE or (IS_WINDOWS and not _is_windows_crash(code)):
            reason = (
                f"the reader was killed ({cause}), perhaps because the machine ran out of memory"
            )
            return Failure(reason, may_pass_later=True)
        return Failure(f"the reader crashed ({cause})", may_pass_later=False)


def _is_windows_crash(code: int) -> bool:
    is_exception = code in _WINDOWS_EXCEPTIONS and code not in _WINDOWS_NOT_CRASHES
    return is_exception or code == _WINDOWS_ABORT


def _overran(limits: Limits) -> str:
    return f"not read within {limits.max_seconds:g} s; raise the limit with --max-seconds"


def _start_process(ocr_threads: int) -> subprocess.Popen[bytes]:
    environment = {
        "RFAUDIT_OCR_THREADS": str(ocr_threads),
        "OPENBLAS_NUM_THREADS": "1",
        **os.environ,
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
    }
    # In a group of its own, so that Ctrl-C reaches only the parent and is not taken for a crash.
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", "rfaudit.batch.worker", *PRELOADS],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=environment,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
    assert process.stdin and process.stdout
    widen(process.stdin)
    widen(process.stdout)
    return process
