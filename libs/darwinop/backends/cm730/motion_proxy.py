"""The motor cycle's motion manager, as a Body in the behaviour's process sees it."""

from collections import deque

from darwinop.backends.cm730.messages import Report
from darwinop.control.arms import NO_ARM_GOALS
from darwinop.control.commands import Step, Velocity
from darwinop.control.keyframes import Motion
from darwinop.control.motion_manager import HISTORY_TIME, RobotState
from darwinop.core.geometry import Point
from darwinop.model.darwin_op import PERIOD
from darwinop.model.interface import SensorReadings


class MotionManagerProxy:
    """A Body sets `command`, `head`, `arms` and `motion`, and reads the rest, as it does of a MotionManager."""

    targets = gains = None  # they never leave the motor cycle's process

    def __init__(self) -> None:
        self.command: Velocity | Step | None = None
        self.head: Point | None = None
        self.arms = NO_ARM_GOALS
        self.motion: Motion | None = None
        self.history: deque[RobotState] = deque(maxlen=round(HISTORY_TIME / PERIOD))
        self.ready = False
        self._motions, self._playing = 0, False

    def new_motion(self) -> Motion | None:
        """The motion that is wanted, unless it has been sent already."""
        if self._playing or self.motion is None:
            return None
        self._motions, self._playing = self._motions + 1, True
        return self.motion

    def update(self, report: Report, leaving: bool) -> None:
        """Takes a cycle's report. A robot that is shutting down is not ready, so the Body's calls do not return."""
        self.readings, self.walker, self.falls = report.readings, report.stride, report.falls
        self.history.append(report.state)
        self.ready = report.ready and not leaving
        if self._playing and report.motions_over == self._motions:
            self._playing, self.motion = False, None

    def tick(self, readings: SensorReadings) -> None:
        """Does nothing: the real motion manager ticks in the other process."""
