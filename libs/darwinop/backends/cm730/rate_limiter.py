"""The motor cycle's clock."""

import math
from collections import Counter, deque

from darwinop.backends.cm730.port import Port
from darwinop.model.darwin_op import PERIOD

MOST_CATCH_UP = 6  # periods; making up a longer stall would jerk the joints
WINDOW = 250  # cycles that the rate is measured over
BIN = 1e-5  # s; the resolution of the intervals' histogram


class RateLimiter:
    """Cycles lie on a fixed grid of periods, so that the gait keeps true time on a slow or busy computer."""

    def __init__(self, port: Port, realtime: bool) -> None:
        self._port, self._realtime = port, realtime
        self.origin = self._began = port.now() if realtime else 0.0
        self._slot = 0
        self._served = deque([0], maxlen=WINDOW)
        self._intervals: Counter[int] = Counter()

    @property
    def time(self) -> float:
        """The present cycle's time since `origin`, s."""
        return self._slot * PERIOD

    @property
    def rate(self) -> float:
        """The recent rate of exchanges on the wire, Hz. The periods before the first count as served."""
        skipped = self._served[-1] - self._served[0] - (len(self._served) - 1)
        return WINDOW / (WINDOW + skipped) / PERIOD

    def wait(self) -> bool:
        """Sleeps until the next period. Gives False if that is over already: the cycle must then skip the wire."""
        self._slot += 1
        if self._realtime:
            if (early := self.origin + self.time - self._port.now()) > 0:
                self._port.sleep(early)
            now = self._port.now()
            behind = math.floor((now - self.origin - self.time) / PERIOD)
            if 0 < behind <= MOST_CATCH_UP:
                return False
            self._slot += max(behind, 0)
            self._intervals[round((now - self._began) / BIN)] += 1
            self._began = now
        self._served.append(self._slot)
        return True

    def interval_ms(self, share: float) -> float | None:
        """That quantile of the time from one exchange to the next, ms; None in lock-step."""
        left = share * sum(self._intervals.values())
        for key in sorted(self._intervals):
            left -= self._intervals[key]
            if left <= 0:
                return round(1000 * key * BIN, 2)
        return None
