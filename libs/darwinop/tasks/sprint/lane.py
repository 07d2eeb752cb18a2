"""Finds the lane's lines in a picture, near where they are expected, and corrects the lane's pose by them."""

import cv2
import numpy as np

from darwinop.core.geometry import Array, Pose
from darwinop.perception.camera import Camera
from darwinop.perception.floor_contrast import floor_contrast
from darwinop.perception.similarity import FULL

_CELL = 0.02  # m; of the view from above
_AHEAD, _ACROSS = np.arange(0.1, 1.9, _CELL), np.arange(-1.1, 1.1, _CELL)  # m from the robot, along and across the lane
_WIDEST_LINE = 9  # cells
_SLOPES = np.linspace(-0.3, 0.3, 41)  # rad by which a side line may run askew
_LEAST_LENGTH = 0.35  # m of a line that must show
_SIDE_WINDOW, _END_WINDOW = 0.3, 0.5  # m from where a line is expected
_END_RANGE = 1.2  # m; from further off, a nod of the head moves the end line too far
_GAZE = 1.0  # m ahead
_GAIN = 0.35  # the share of an error that one picture makes good


class Lane:
    """The lane as the robot believes it to lie.

    Attributes:
        frame: In the odometry's frame: on the lane's middle where the robot started, x along it.
        half_width: From the middle to a side line, m.
        sightings: The pictures in which a side line was found.
    """

    def __init__(self, start: Pose, length: float, width: float) -> None:
        self.frame, self.half_width, self.sightings = start, width / 2, 0
        self._length = length

    def see(self, image: Array, camera: Camera) -> None:
        """Takes in a BGR picture, whose camera is in the odometry's frame. One without lines changes nothing."""
        x, y = self.frame.to_local(camera.position[:2]).tolist()
        here = self.frame.compose(Pose(x, y))
        marks = _from_above(image, camera.seen_from(here))
        # The first picture is taken standing, so it is believed outright.
        gain, (slope, sides) = _GAIN if self.sightings else 1.0, self._side_lines(marks, y)
        if not sides:
            return
        if len(sides) == 2:
            self.half_width += gain * ((sides[1] - sides[-1]) / 2 - self.half_width)
        off_middle = float(np.mean([side * self.half_width - at for side, at in sides.items()]))
        end = self._end_line(marks, x, y)
        along = x if end is None else self._length - end
        robot_in_lane = Pose(x + _GAIN * (along - x), y + gain * (off_middle - y), -gain * slope)
        self.frame = here.compose(robot_in_lane.relative(Pose(0, 0)))
        self.sightings += 1

    def _side_lines(self, marks: Array, y: float) -> tuple[float, dict[int, float]]:
        """Their direction, rad, and for left (1) and right (-1), if found, how far to the robot's left they pass."""
        rows, columns = np.nonzero(cv2.morphologyEx(marks, cv2.MORPH_TOPHAT, np.ones((1, _WIDEST_LINE), np.uint8)))
        passing = _ACROSS[columns] - np.tan(_SLOPES)[:, None] * _AHEAD[rows]
        edges = np.append(_ACROSS, _ACROSS[-1] + _CELL) - _CELL / 2
        lengths = np.array([np.convolve(np.histogram(at, edges)[0], (0.25, 0.5, 0.25), "same") for at in passing])
        near = {side: lengths * (np.abs(_ACROSS + y - side * self.half_width) < _SIDE_WINDOW) for side in (1, -1)}
        best = int((near[1].max(axis=1) + near[-1].max(axis=1)).argmax())
        found = {side: votes[best] for side, votes in near.items() if votes[best].max() * _CELL > _LEAST_LENGTH}
        return float(_SLOPES[best]), {side: float(_ACROSS[votes.argmax()]) for side, votes in found.items()}

    def _end_line(self, marks: Array, x: float, y: float) -> float | None:
        """How far ahead it lies, m."""
        across = cv2.morphologyEx(marks, cv2.MORPH_TOPHAT, np.ones((_WIDEST_LINE, 1), np.uint8))
        lengths = across[:, np.abs(_ACROSS + y) < self.half_width].sum(axis=1) * _CELL
        lengths *= (np.abs(x + _AHEAD - self._length) < _END_WINDOW) & (_AHEAD < _END_RANGE)
        return float(_AHEAD[lengths.argmax()]) if lengths.max() > _LEAST_LENGTH else None

    def gaze(self, robot: Pose) -> Array:
        """The point (2,) to look at, in the robot's frame: down the lane, or near its end at the left line."""
        x = self.frame.relative(robot).x
        near_end = self._length - x < _END_RANGE
        target = (max(self._length - 0.2, x + 0.2), self.half_width) if near_end else (x + _GAZE, 0.0)
        return robot.to_local(self.frame.to_parent(target))


def _from_above(image: Array, camera: Camera) -> Array:
    """1 where the floor is marked, a row for each of `_AHEAD` and a column for each of `_ACROSS`."""
    points = np.stack(np.meshgrid(_AHEAD, _ACROSS, indexing="ij"), axis=-1)
    pixels = np.nan_to_num(camera.to_image(points), nan=-1).astype(np.float32)
    contrast = cv2.remap(floor_contrast(image), pixels, None, cv2.INTER_LINEAR)
    return (contrast > FULL / 2).view(np.uint8)
