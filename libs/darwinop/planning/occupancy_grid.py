"""An occupancy grid of fixed size that travels with the robot."""

import cv2
import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array, Point
from darwinop.perception.camera import Camera
from darwinop.planning.grid import CELL, Grid

UNKNOWN, FREE, BLOCKED = 0, 1, 2
STANDING_ROOM = 0.21  # so much floor around the robot is free when it starts, m
BORDER = 0.4  # of unknown floor round the known area, so that a route can pass outside it, m
SLACK = 1.0  # the grid moves when it is this far from where it should be, m
_CROSS = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))
_AHEAD = 1.4  # cells further aside are skipped, since a homography also maps floor behind the camera, rad


class OccupancyGrid:
    """What has been seen of the floor, in the world's frame.

    Args:
        start: The robot's position, m. The floor just round it starts as free.
        side: Of the square that is remembered, m.
        max_range: Floor further from the camera is ignored, m.

    Attributes:
        states: UNKNOWN, FREE or BLOCKED for each cell.
        seen: When each cell was last in view, s; minus infinity if never.
    """

    def __init__(self, start: Point, side: float, max_range: float) -> None:
        self._range = max_range
        count = round(side / CELL)
        self._half = count * CELL / 2
        self.states = Grid(np.zeros((count, count), np.uint8), np.subtract(start, self._half))
        self.seen = Grid(np.full((count, count), -np.inf, np.float32), self.states.origin)
        self.states.disc(start, STANDING_ROOM, FREE)

    def add(self, time: float, camera: Camera, ground: Array, feet: Array, hidden: list[Array]) -> None:
        """Frees the cells that an image shows as floor, and blocks those at obstacles' feet.

        Args:
            time: Of the image, s.
            camera: In the world.
            ground: (height, width) bytes: 255 on the floor, 0 elsewhere.
            feet: Points (n, 2) where obstacles meet the floor, m.
            hidden: Sets of points (k, 2), m. The cells in their convex hulls are left as they are.
        """
        eye = camera.position[:2]
        self._follow(eye)
        states, seen = (grid.part(eye - self._range, eye + self._range) for grid in (self.states, self.seen))
        visible = Grid(np.zeros_like(states.values), states.origin)
        bearings = camera.heading + np.linspace(-_AHEAD, _AHEAD, 12)
        arc = eye + self._range * np.column_stack([np.cos(bearings), np.sin(bearings)])
        visible.fill(np.vstack([eye, arc]), 255)
        to_world = np.array([[CELL, 0, states.origin[0]], [0, CELL, states.origin[1]], [0, 0, 1]])
        above: Array = cv2.warpPerspective(
            cv2.max(ground, 1),
            camera.floor_to_image() @ to_world,
            states.values.shape[::-1],
            flags=cv2.INTER_NEAREST | cv2.WARP_INVERSE_MAP,
        )
        np.copyto(seen.values, time, where=above & visible.values > 0)
        for hull in hidden:
            visible.fill(hull, 0)
        above &= visible.values
        np.maximum(states.values, above == 255, out=states.values)
        # An outline's cells are partly floor, so only floor on all sides takes an obstacle back.
        np.copyto(states.values, FREE, where=cv2.erode(above, _CROSS) == 255)
        states.values[states.index(feet[visible.at(feet) > 0])] = BLOCKED

    def obstacles(self, centre: Point, radius: float) -> Array:
        """The middles (n, 2) of the blocked cells within `radius` of `centre`, all in the world, m."""
        near = self.states.part(np.subtract(centre, radius), np.add(centre, radius))
        points = near.origin + near.cell * np.argwhere(near.values == BLOCKED)[:, ::-1]
        return points[np.linalg.norm(points - centre, axis=1) <= radius]

    def is_free(self, points: ArrayLike) -> Array:
        """For points (..., 2) in the world, whether floor has been seen there: (...,)."""
        return self.states.at(np.asarray(points, float)) == FREE

    def forget_obstacles(self, before: float) -> None:
        """Makes the blocked cells unknown that were last seen before this time, s."""
        self.states.values[(self.states.values == BLOCKED) & (self.seen.values < before)] = UNKNOWN

    def known_area(self, goal: Point, stride: int) -> Grid:
        """The part of `states` that holds all known cells and, if it is within the grid, the goal.

        Its first row and column are multiples of `stride`, so that a coarser grid made from it does not shift.
        """
        corners = np.vstack([self._known, goal])
        return self.states.part(corners.min(axis=0) - BORDER, corners.max(axis=0) + BORDER, stride)

    @property
    def _known(self) -> Array:
        """The lowest and the highest corner of all that is known."""
        x, y, width, height = cv2.boundingRect(self.states.values)
        return np.asarray(self.states.origin + CELL * np.array([(x, y), (x + width, y + height)]))

    def _follow(self, place: Array) -> None:
        """Shifts the grid no more than it must to hold what is in range: centred, it would lose a room's far wall."""
        max_offset = self._half - self._range - SLACK
        offset = self._known.mean(axis=0).clip(place - max_offset, place + max_offset) - self.states.origin - self._half
        if np.abs(offset).max() > SLACK:
            shift = np.rint(offset / CELL)
            self.states, self.seen = _moved(self.states, shift, UNKNOWN), _moved(self.seen, shift, -np.inf)


def _moved(grid: Grid, shift: Array, blank: float) -> Grid:
    values, count = np.full_like(grid.values, blank), len(grid.values)
    x, y = shift.clip(-count, count).astype(int)
    values[max(-y, 0) : count - max(y, 0), max(-x, 0) : count - max(x, 0)] = grid.values[
        max(y, 0) : count - max(-y, 0), max(x, 0) : count - max(-x, 0)
    ]
    return Grid(values, grid.origin + CELL * shift)
