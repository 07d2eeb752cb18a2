"""The line as the robot steers by it."""

import cmath
import math
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera

CHORD = 0.25  # directions are taken over this length, m
CURVE, CORNER = 0.12, 0.6  # the least bend of each, rad
_GREEN, _AMBER, _WHITE = (60, 230, 60), (0, 190, 255), (255, 255, 255)


@dataclass(frozen=True, eq=False)
class LineOnFloor:
    """The centre line in the robot's frame.

    Attributes:
        points: (n,) complex numbers x + iy in running order, m. The last piece is a guess beyond what has been seen.
        finishes: Whether the known line ends on the finish bar.
    """

    points: Array
    finishes: bool = False

    @cached_property
    def stations(self) -> Array:
        """Each point's distance (n,) along the line from the place nearest to the robot, m."""
        pieces = np.diff(self.points)
        lengths = np.maximum(np.abs(pieces), 1e-9)
        shares = np.clip((-self.points[:-1] * pieces.conj()).real / lengths**2, 0, 1)
        nearest = np.abs(self.points[:-1] + shares * pieces).argmin()
        along = np.concatenate([[0], np.cumsum(lengths)])
        return along - along[nearest] - shares[nearest] * lengths[nearest]

    def at(self, distance: float) -> complex:
        """The point x + iy that lies `distance` along the line from the robot, m."""
        return complex(np.interp(distance, self.stations, self.points))

    @property
    def known(self) -> float:
        """How far ahead the known line ends, m; negative once the robot has passed its end."""
        return float(self.stations[-2])

    @property
    def offset(self) -> float:
        """The distance to the line, m; positive if the line lies to the left of a robot that runs along it."""
        nearest = self.at(0)
        return math.copysign(abs(nearest), (nearest * cmath.rect(1, -self.heading())).imag)

    def heading(self, distance: float = 0.0) -> float:
        """The line's direction `distance` metres along it, to the left of the robot's, rad."""
        return cmath.phase(self.at(distance + CHORD / 2) - self.at(distance - CHORD / 2))

    def bend(self, distance: float = CHORD) -> float:
        """The paper's α: the angle between the chords before and after the point so far along the line."""
        before, middle, after = (self.at(distance + shift) for shift in (-CHORD, 0, CHORD))
        return cmath.phase((after - middle) * (middle - before).conjugate())

    def curvature(self, distance: float = CHORD) -> float:
        """The curvature `distance` metres along the line, positive to the left, 1/m."""
        return self.bend(distance) / CHORD

    @property
    def situation(self) -> str:
        """What lies just ahead, for the report's timeline: straight, curve, corner, gap or finish in sight."""
        if self.finishes:
            return "finish in sight"
        after = int(np.searchsorted(self.stations[:-1], 0, "right"))
        if self.stations[after] - self.stations[max(after - 1, 0)] > CHORD:
            return "gap"
        bend = abs(self.bend())
        return "corner" if bend > CORNER else "curve" if bend > CURVE else "straight"

    def draw(self, image: Array, camera: Camera) -> None:
        """Green where it is known, amber where it is guessed, white across the finish."""
        along = np.arange(0, self.stations[-1], 0.04)
        points = np.interp(along, self.stations, self.points)
        _dots(image, camera, points[along <= self.known], _GREEN)
        _dots(image, camera, points[along > self.known], _AMBER)
        if self.finishes:
            across = 1j * (self.points[-1] - self.points[-2]) / (self.stations[-1] - self.known)
            _dots(image, camera, self.points[-2] + across * np.linspace(-0.3, 0.3, 21), _WHITE)


def _dots(image: Array, camera: Camera, points: Array, colour: tuple[int, int, int]) -> None:
    for x, y in camera.to_image(np.column_stack([points.real, points.imag])).tolist():
        if 0 <= x < image.shape[1] and 0 <= y < image.shape[0]:
            cv2.circle(image, (round(x), round(y)), 3, (0, 0, 0), -1)
            cv2.circle(image, (round(x), round(y)), 2, colour, -1)
