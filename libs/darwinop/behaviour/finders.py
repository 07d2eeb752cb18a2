"""What a behaviour can look for in a `View`. Places are x and y in the robot's frame at the view's instant, m.

Each finder takes the view, `body.colours` and, for it to heed `--config`, `body.settings`. How it works is not part
of its interface.
"""

import math
from dataclasses import dataclass

import numpy as np

from darwinop.behaviour.settings import Settings
from darwinop.behaviour.view import View
from darwinop.core.errors import InputError
from darwinop.core.geometry import Array, Point
from darwinop.perception import floor, goal, line
from darwinop.perception.blobs import blobs_in_image
from darwinop.perception.colours import Colours
from darwinop.perception.markers import finder as markers

LINE_RANGE = 3.0  # m; further off, an error of a degree in the camera's pitch moves a point by half a metre
_LEAST_ROWS = 16  # of floor, to seek a line in
_DEFAULTS = Settings()


@dataclass(frozen=True, eq=False)
class Blob:
    """A connected patch of one colour.

    Attributes:
        on_floor: (2,), where its lowest edge would stand on the floor; None if that is above the horizon. A thing that
            runs out of the bottom of the picture is nearer than this.
        bearing: The direction of its middle from the camera, to the left of straight ahead, rad.
        box: x, y, width and height in the picture, pixels.
        area: Pixels.
    """

    on_floor: Array | None
    bearing: float
    box: tuple[int, int, int, int]
    area: int


@dataclass(frozen=True, eq=False)
class GoalInView:
    """A football goal, or the part of it that the picture shows.

    Attributes:
        left_post: (2,), the outer edge of the foot of the post on the picture's left; None if its foot is out of view.
        right_post: The same on the right.
        bearing: The direction of the visible part's middle from the camera, to the left of straight ahead, rad.
    """

    left_post: Array | None
    right_post: Array | None
    bearing: float


@dataclass(frozen=True, eq=False)
class MarkerInView:
    """A marathon marker.

    Attributes:
        on_floor: (2,), its middle; None if that is above the horizon.
        direction: left, right or forward, as it faces the robot.
        kind: arrow or apriltag.
    """

    on_floor: Array | None
    direction: str
    kind: str


def find_blobs(view: View, colours: Colours, name: str, settings: Settings = _DEFAULTS) -> list[Blob]:
    """The patches of the colour that was calibrated under that name, the largest first.

    Raises:
        InputError: There is no sample of that name.
    """
    if not (samples := colours.of(name)):
        raise InputError(colours.lacks(name))
    return [
        Blob(_on_floor(view, blob.foot), _bearing(view, blob.region.centre), blob.region.box, blob.region.area)
        for blob in blobs_in_image(view.image, samples, settings.vision)
    ]


def find_floor(view: View, colours: Colours, settings: Settings = _DEFAULTS) -> Array:
    """A mask, (height, width), that is True where the picture shows floor."""
    return floor.find_floor(view.image, colours.floor, settings.vision, view.camera).mask & _below_horizon(view)


def find_line(view: View, colours: Colours, settings: Settings = _DEFAULTS) -> Array | None:
    """Points, (n, 2), along the middle of the line on the floor, from its near end on; None if none is in view."""
    # Walls and what stands against them would pass for tape, or for its floor.
    top = int(np.count_nonzero(~_below_horizon(view).all(axis=1)))
    strip = view.image[top:]
    if len(strip) < _LEAST_ROWS or not (pieces := line.find_lines(strip, colours.line, settings.vision)):
        return None
    points = view.camera.to_floor(line.joined_points(pieces) + (0, top))
    points = points[np.linalg.norm(points, axis=1) < LINE_RANGE]
    if len(points) < 2:
        return None
    return points if np.linalg.norm(points[0]) <= np.linalg.norm(points[-1]) else points[::-1]


def find_goal(view: View, colours: Colours, settings: Settings = _DEFAULTS) -> GoalInView | None:
    """The football goal; None if none is in view. With no sample of its colour, a red, blue or white one."""
    found = goal.find_goal(view.image, colours.goal, settings.vision)
    if found is None:
        return None
    left, right = (_on_floor(view, foot) if foot else None for foot in (found.left_foot, found.right_foot))
    return GoalInView(left, right, _bearing(view, ((found.left + found.right) / 2, (found.top + found.bottom) / 2)))


def find_markers(view: View, colours: Colours, settings: Settings = _DEFAULTS) -> list[MarkerInView]:
    """The marathon markers that face the robot within about 35 degrees, the surest first. They need no colours."""
    found = markers.find_markers(view.image, settings.vision.marker)
    return [MarkerInView(_on_floor(view, (each.x, each.y)), each.direction, each.kind) for each in found]


def _on_floor(view: View, pixel: Point) -> Array | None:
    point = view.camera.to_floor(pixel)
    return None if np.isnan(point).any() else point


def _bearing(view: View, pixel: Point) -> float:
    x, y, _ = view.camera.rays(pixel)
    return math.atan2(y, x)


def _below_horizon(view: View) -> Array:
    """(height, width). A ray's rise is linear in its pixel, so three rays give it for all."""
    height, width = view.image.shape[:2]
    corner, across, down = view.camera.rays([(0, 0), (1, 0), (0, 1)])[:, 2]
    return corner + (across - corner) * np.arange(width) + (down - corner) * np.arange(height)[:, None] < 0
