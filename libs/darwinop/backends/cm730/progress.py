"""Whether the robot gets as far as it is told to walk. On a real floor no referee sees that."""

import math

from darwinop.backends.cm730.messages import Report

LEAST_DISTANCE = 0.2  # m of orders, under which starting and stopping count too much
LEAST_SHARE = 0.6  # of that distance, without a warning


class WalkProgress:
    """Sums up the walking since the start.

    Attributes:
        told: The distance that the gait was to cover, m.
        covered: How far the odometry moved in the directions that were asked for, m.
    """

    def __init__(self) -> None:
        self.told = self.covered = 0.0
        self._last: Report | None = None

    @property
    def warning(self) -> str | None:
        """What to tell the user if the robot fell far short."""
        if self.told < LEAST_DISTANCE or self.covered >= LEAST_SHARE * self.told:
            return None
        return (
            f"the robot was told to walk {self.told:.2f} m, but by its odometry it moved {max(self.covered, 0):.2f} m. "
            "Its feet drag or are held: check the floor, the battery and hardware.servo_gain, and calibrate it"
        )

    def note(self, report: Report) -> None:
        """Takes a motor cycle's report."""
        last, self._last = self._last, report
        forward, left, _ = report.stride.velocity
        if last and report.ready and (speed := math.hypot(forward, left)):
            moved = last.odometry.relative(report.odometry)
            self.told += speed * (report.readings.time - last.readings.time)
            self.covered += (moved.x * forward + moved.y * left) / speed
