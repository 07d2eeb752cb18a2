"""The motor cycle's reflexes, as a Body in the behaviour's process sees them."""

from collections import deque

from darwinop.backends.cm730.messages import Report
from darwinop.control.commands import Step, Velocity
from darwinop.control.keyframes import Motion
from darwinop.control.motion_manager import HISTORY_TIME, Moment
from darwinop.core.geometry import Point
from darwinop.model.darwin_op import PERIOD
from darwinop.model.interface import Senses


class Mirror:
    """A Body sets `command`, `head` and `motion`, and reads the rest, as it does of Reflexes."""

    targets = None

    def __init__(self) -> None:
        self.command: Velocity | Step | None = None
        self.head: Point | None = None
        self.motion: Motion | None = None
        self.history: deque[Moment] = deque(maxlen=round(HISTORY_TIME / PERIOD))
        self.ready = False
        self._motions, self._playing = 0, False

    def new_motion(self) -> Motion | None:
        """Gives each motion once."""
        if self._playing or self.motion is None:
            return None
        self._motions, self._playing = self._motions + 1, True
        return self.motion

    def reflect(self, report: Report, leaving: bool) -> None:
        """A robot that is leaving is not ready, which holds the behaviour wherever it waits."""
        self.senses, self.walker, self.falls = report.senses, report.stride, report.falls
        self.history.append(report.moment)
        self.ready = report.ready and not leaving
        if self._playing and report.motions_over == self._motions:
            self._playing, self.motion = False, None

    def tick(self, senses: Senses) -> None:
        """The real reflexes have done so."""
