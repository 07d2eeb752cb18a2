"""From a ball in the picture to its place, size, direction and speed on the floor."""

import math
from collections import deque
from dataclasses import dataclass

import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera
from darwinop.perception.sightings import BallInImage

MEMORY = 0.5  # s of sightings that a track is fitted to
ROLLING = 0.15  # m/s; anything slower may be the camera's shaking
LONGEST_FORECAST = 0.3  # s
FASTEST = 3.0  # m/s


@dataclass(frozen=True, eq=False)
class Ball:
    """A ball on the floor, in the frame of the camera that saw it: the robot's, for `find_ball`."""

    on_floor: Array  # x and y below its centre, m
    radius: float  # m
    in_image: BallInImage


def ball_on_floor(in_image: BallInImage, camera: Camera) -> Ball | None:
    """The one sphere resting on the floor that looks so; None at or above the horizon.

    At distance d, with its centre δ below the horizon and an angular radius α, it has r = d sin α = h - d sin δ.
    """
    ray = camera.rays((in_image.x, in_image.y))
    length = float(np.linalg.norm(ray))
    if ray[2] >= 0:
        return None
    # Off the axis a sphere's image is stretched by `length` one way, and by its square the other.
    sine = math.sin(math.atan(in_image.radius / camera.focal_length / length**1.5))
    distance = camera.position[2] / (sine - ray[2] / length)
    return Ball(camera.position[:2] + distance * ray[:2] / length, float(distance * sine), in_image)


class BallTrack:
    """A straight line through the latest sightings, by least squares, in a frame fixed to the floor."""

    def __init__(self, memory: float = MEMORY) -> None:
        self._memory = memory
        self._seen: deque[tuple[float, float, float, float]] = deque()

    def __bool__(self) -> bool:
        return bool(self._seen)

    def add(self, time: float, position: Array, radius: float) -> None:
        """Adds a sighting: its time in s, and the position (2,) and radius in m."""
        self._seen.append((time, position[0], position[1], radius))
        while self._seen[0][0] < time - self._memory:
            self._seen.popleft()

    def keep_latest(self) -> None:
        """Forgets all sightings but the last."""
        self._seen = deque([self._seen[-1]])

    def admits(self, time: float, position: Array, error: float, speed: float = FASTEST) -> bool:
        """Whether the same ball could be at `position` (2,) by `time`, give or take `error` (m), at `speed` (m/s)."""
        return not self or math.dist(position, self._seen[-1][1:3]) < error + speed * (time - self.seen_at)

    @property
    def seen_at(self) -> float:
        """The time of the last sighting, s; minus infinity if there is none."""
        return self._seen[-1][0] if self._seen else -math.inf

    @property
    def span(self) -> float:
        """From the first sighting that is remembered to the last, s."""
        return self._seen[-1][0] - self._seen[0][0] if self._seen else 0.0

    @property
    def latest(self) -> Array:
        """Where it was last seen, (2,), m."""
        return np.array(self._seen[-1][1:3])

    @property
    def radius(self) -> float:
        """The median of the sightings' radii, m."""
        return float(np.median([radius for *_, radius in self._seen]))

    @property
    def velocity(self) -> Array:
        """(2,), m/s; zero until there are three sightings."""
        seen = np.array(self._seen)
        return np.polyfit(seen[:, 0] - seen[-1, 0], seen[:, 1:3], 1)[0] if len(seen) > 2 else np.zeros(2)

    @property
    def speed(self) -> float:
        """m/s."""
        return math.hypot(*self.velocity)

    @property
    def direction(self) -> float:
        """Of the velocity, anticlockwise from x, rad."""
        return math.atan2(self.velocity[1], self.velocity[0])

    def position(self, time: float) -> Array:
        """Where it will be at `time`, or where it lies if it does not roll: (2,), m."""
        when, x, y, _ = np.mean(list(self._seen)[-3:], axis=0)
        ahead = min(time - when, LONGEST_FORECAST) if self.speed > ROLLING else 0.0
        return np.array([x, y]) + ahead * self.velocity
