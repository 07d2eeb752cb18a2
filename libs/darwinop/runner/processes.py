"""What every owner of child processes needs: one thread each, and an orderly end."""

import contextlib
import ctypes
import os
import signal
import sys
from collections.abc import Callable, Iterator

# Our arrays are small: thread pools only spin, and take cores from the other runs.
ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", "OPENCV_FOR_THREADS_NUM"),
    "1",
)
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_PR_SET_PDEATHSIG = 1


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def lifeline(number: int = signal.SIGTERM) -> Callable[[], object] | None:
    """For `preexec_fn`: the child gets that signal when its parent dies, however suddenly. None except on Linux."""
    if not sys.platform.startswith("linux"):
        return None
    prctl, argument = ctypes.CDLL(None).prctl, ctypes.c_ulong(number)
    return lambda: prctl(_PR_SET_PDEATHSIG, argument)


@contextlib.contextmanager
def interruptible() -> Iterator[None]:
    """Ctrl-C and SIGTERM raise KeyboardInterrupt, once, so that a second one cannot cut the clean-up short."""

    interrupted = False

    # SIG_IGN would not do for the second: Python prints a traceback if a signal that has already arrived meets it.
    def interrupt(*_: object) -> None:
        nonlocal interrupted
        if not interrupted:
            interrupted = True
            raise KeyboardInterrupt

    before = {number: signal.signal(number, interrupt) for number in STOP_SIGNALS}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
