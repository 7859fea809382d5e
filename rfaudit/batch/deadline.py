"""Ends a worker that overruns, even in native code and with no parent left to do it."""

from __future__ import annotations

import contextlib
import faulthandler
import signal
import sys
from collections.abc import Iterator

LONGEST_TIMER_SECONDS = 4_000_000  # Windows counts milliseconds in 32 bits


@contextlib.contextmanager
def exit_after(seconds: float) -> Iterator[None]:
    """For the main thread of a process of our own."""
    seconds = min(LONGEST_TIMER_SECONDS, seconds)
    if sys.platform == "win32":
        faulthandler.dump_traceback_later(seconds, exit=True)
        try:
            yield
        finally:
            faulthandler.cancel_dump_traceback_later()
    else:
        # Far cheaper than the thread that faulthandler starts for each call.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
        signal.setitimer(signal.ITIMER_REAL, seconds)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
