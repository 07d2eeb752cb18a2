"""The things that a layout lists. Metres, seconds, and colours as red, green and blue from 0 to 1."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array, Point, Pose, Vector
from darwinop.core.records import setting
from darwinop.world import outlines

Pattern = Literal["plain", "planks", "tiles", "carpet", "parquet", "chequer", "stone", "wood", "fabric", "stripes"]
Head = Literal["wide", "real", "rgbd"]
STONE, TURF = (0.55, 0.55, 0.53), (0.15, 0.5, 0.2)
"""Floor colours."""
REACH = 10_000.0
"""The largest coordinate or size, in metres."""
MAX_CORNERS = 64
MOVER_RADIUS, MOVER_HEIGHT = 0.037, 0.05  # m; an e-puck's
SIZE_KEYS = {"box": ("size",), "cylinder": ("radius", "height"), "dome": ("radius",), "polygon": ("points", "height")}
"""The keys that set the size of an obstacle of each shape."""
LARGE_OBSTACLE = 10.0  # m; a size from here on was probably meant in centimetres


def colour_key(default: Vector) -> Vector:
    """A layout key that holds a colour: red, green and blue from 0 to 1."""
    return setting(default, "red, green, blue", ge=0, le=1)


def place_key(default: Any, doc: str = "x and y, m", plausible: float = math.inf) -> Any:
    """A layout key that holds coordinates, m."""
    return setting(default, doc, ge=-REACH, le=REACH, plausible=plausible)


def size_key(default: Any, doc: str = "m", **bounds: float) -> Any:
    """A layout key that holds lengths, m. `bounds` may hold the `plausible` of a `setting`."""
    return setting(default, doc, ge=0.001, le=REACH, **bounds)


def heading_key() -> float:
    """A layout key that holds a heading, degrees."""
    return setting(0.0, "degrees anticlockwise from +x", ge=-720, le=720)


def texture_key() -> str | None:
    """A layout key that holds a picture's path."""
    return setting(None, "a picture in place of the pattern, relative to the layout")


def texture_size_key() -> float:
    """A layout key that holds the scale of a pattern or a picture."""
    return size_key(1.0, "what the width of the pattern or the picture covers, m")


def point_text(point: Point | Array) -> str:
    """A point as a layout holds it, for messages."""
    return f"[{point[0]:g}, {point[1]:g}]"


def floor_bounds(centre: Point, size: Point) -> str:
    """Where a floor's edges are, for messages."""
    edges = zip("xy", centre, size, strict=True)
    return " and ".join(f"{axis} from {middle - side / 2:g} to {middle + side / 2:g}" for axis, middle, side in edges)


@dataclass(frozen=True)
class Floor:
    """The level rectangle that everything stands on."""

    size: Point | None = size_key(None, "along x and y, m; by default it fits the line", plausible=150)
    centre: Point | None = place_key(None)
    colour: Vector = colour_key((0.62, 0.47, 0.33))
    pattern: Pattern = setting("planks", "its texture")
    friction: float = setting(1.0, "Coulomb coefficient under the robot", ge=0, le=10)
    texture: str | None = texture_key()
    texture_size: float = texture_size_key()


@dataclass(frozen=True)
class Mat:
    """A rug, a plate, a sill, paint or a patch of sun: a part of the floor, not an obstacle."""

    position: Point = place_key((1.0, 0.0))
    size: Point = size_key((1.0, 0.6), "length and width, m")
    heading_deg: float = heading_key()
    height: float = setting(0.006, "m", ge=0, le=0.03)
    colour: Vector = colour_key((0.5, 0.2, 0.2))
    pattern: Pattern = setting("plain", "its texture")
    texture: str | None = texture_key()
    texture_size: float = texture_size_key()

    @property
    def frame(self) -> Pose:
        """At its centre, with x along its length."""
        return Pose(*self.position, math.radians(self.heading_deg))

    @property
    def reach(self) -> float:
        """From its centre to a corner, m."""
        return math.hypot(*self.size) / 2


@dataclass(frozen=True)
class Start:
    """Where the robot stands at first, in the world."""

    position: Point = place_key((0.0, 0.0))
    heading_deg: float = heading_key()


@dataclass(frozen=True)
class Obstacle:
    """A thing that stands still. `SIZE_KEYS` says which fields its shape uses."""

    shape: Literal["box", "cylinder", "dome", "polygon"] = setting("box", "which of the sizes below apply")
    position: Point = place_key((0.0, 2.0))
    heading_deg: float = heading_key()
    size: Vector = size_key((0.3, 0.3, 0.3), "box: length, width, height in m", plausible=LARGE_OBSTACLE)
    radius: float = size_key(0.15, "cylinder and dome, m")
    height: float = size_key(0.3, "cylinder and polygon, m")
    points: tuple[Point, ...] = place_key(
        ((0.2, 0.0), (-0.1, 0.17), (-0.1, -0.17)), "polygon: corners about `position`, m", LARGE_OBSTACLE
    )
    colour: Vector = colour_key((0.2, 0.3, 0.7))
    name: str = setting("", "what the referee calls it")
    elevation: float = setting(0.0, "the height of its underside, m", ge=0, le=REACH, plausible=LARGE_OBSTACLE)
    pattern: Pattern = setting("plain", "its texture")
    texture: str | None = texture_key()
    texture_size: float = texture_size_key()

    def __post_init__(self) -> None:
        if self.shape == "polygon":
            if not 3 <= len(self.points) <= MAX_CORNERS:
                raise ValueError(f"points: a polygon needs 3 to {MAX_CORNERS} corners, found {len(self.points)}")
            if not outlines.is_simple(np.array(self.points, float)):
                raise ValueError("points: the outline crosses or touches itself; list each corner once, in order")

    @property
    def reach(self) -> float:
        """From its position to the furthest point of its footprint, m."""
        if self.shape == "polygon":
            return max(math.hypot(*point) for point in self.points)
        return math.hypot(*self.size[:2]) / 2 if self.shape == "box" else self.radius

    def distance_to(self, points: ArrayLike) -> Array:
        """From each of the floor points (..., 2) to its footprint; 0 inside it."""
        local = Pose(*self.position, math.radians(self.heading_deg)).to_local(points)
        if self.shape in ("cylinder", "dome"):
            return np.maximum(np.linalg.norm(local, axis=-1) - self.radius, 0)
        if self.shape == "box":
            return np.linalg.norm(np.maximum(np.abs(local) - np.divide(self.size[:2], 2), 0), axis=-1)
        return outlines.distance_to_polygon(local, np.array(self.points, float))


@dataclass(frozen=True)
class Mover:
    """A round thing that goes to and fro on a straight line, and never gives way."""

    position: Point = place_key((0.6, 1.1))
    velocity: Point = setting((-0.06, 0.0), "m/s", ge=-5, le=5)
    reverse_every: float = setting(25.0, "s; 0 for never", ge=0, le=1e6)
    colour: Vector = colour_key((0.1, 0.55, 0.3))
    radius: float = size_key(MOVER_RADIUS, plausible=2)
    height: float = size_key(MOVER_HEIGHT, plausible=3)


@dataclass(frozen=True)
class Push:
    """A horizontal force on the robot's torso, for trying its balance."""

    at: float = setting(5.0, "s", ge=0, le=1e6, plausible=math.inf)
    force: Point = setting((25.0, 0.0), "N, along the world's x and y", ge=-1000, le=1000)
    duration: float = setting(0.2, "s", gt=0, le=1e6)
