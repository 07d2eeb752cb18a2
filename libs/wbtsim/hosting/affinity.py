"""Keeps the processes of a fast run on one core, under Linux.

They take turns, so a second core adds nothing, while each hand-over across cores costs an interrupt and cold caches.
"""

import contextlib
import os
import random
import sys
import time
from collections.abc import Iterable

_REVIEW_S = 0.25  # how often the other cores are looked at
_IDLE_SHARE = 0.3  # a core that was idle for more of that time is free


def use_batch_scheduling() -> bool:
    """Keep a woken process from pre-empting this one or its children. False where no affinity should be set."""
    if sys.platform != "linux" or os.environ.get("WBTSIM_CORES", "").lower() == "all":
        return False
    with contextlib.suppress(OSError):
        os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))
    return True


class CpuAffinity:
    """The run's core. The kernel cannot balance what is pinned, so the run moves when it sees another core idle."""

    def __init__(self) -> None:
        self._allowed = os.sched_getaffinity(0)
        self._idle, self._reviewed = self._idle_times(), time.monotonic()
        self._random, self._core = random.Random(), -1

    def update(self, controllers: Iterable[int]) -> None:
        """Pin this process and those with the ids `controllers`, or move them. Only main threads are moved."""
        now = time.monotonic()
        if self._core >= 0 and now - self._reviewed < _REVIEW_S:
            return
        before, self._idle = self._idle, self._idle_times()
        shares = {core: (idle - before.get(core, idle)) / (now - self._reviewed) for core, idle in self._idle.items()}
        self._reviewed = now
        free = [core for core, share in shares.items() if share > _IDLE_SHARE]
        # Two runs on one core both see the free one. Moving only half the time lets them part.
        if self._core < 0 or (free and self._random.random() < 0.5):
            self._core = self._random.choice(free or list(self._allowed))
            for process in (0, *controllers):
                with contextlib.suppress(OSError):
                    os.sched_setaffinity(process, {self._core})

    def _idle_times(self) -> dict[int, float]:
        try:
            with open("/proc/stat") as stat:
                rows = [line.split() for line in stat if line.startswith("cpu") and line[3].isdigit()]
        except OSError:
            return {}
        tick = os.sysconf("SC_CLK_TCK")
        return {int(row[0][3:]): int(row[4]) / tick for row in rows if int(row[0][3:]) in self._allowed}
