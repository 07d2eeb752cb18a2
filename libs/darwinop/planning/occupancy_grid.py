"""An occupancy grid of fixed size that travels with the robot. Each cell adds up log odds (Elfes, 1989)."""

from collections.abc import Callable

import cv2
import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array, Point
from darwinop.perception.camera import Camera
from darwinop.planning.grid import CELL, Grid

UNKNOWN, FREE, DOUBTFUL, BLOCKED = range(4)  # a doubtful cell is not stepped on, but a route may lead there for a look
STANDING_ROOM = 0.21  # so much floor around the robot is free when it starts, m
BORDER = 0.4  # of unknown floor round the known area, so that a route can pass outside it, m
SLACK = 1.0  # the grid moves when it is this far from where it should be, m
# Log odds that a cell is occupied: its bounds, and beyond which it counts as free, as doubtful or as blocked.
LOWEST, HIGHEST, FREE_BELOW, DOUBTFUL_ABOVE, BLOCKED_ABOVE = -3.0, 4.0, -0.15, 0.3, 1.2
HIT, MISS = 3.0, 1.6  # what a near view of a foot adds, and what one of sure floor takes away
FIRMNESS = 0.65  # the share of a miss that counts against a blocked cell
SURE_FLOOR = 3.5  # the floor finder's log odds from which a miss counts in full
TOP_SHARE = 0.2  # of the picture's rows, in which a hit counts less
HALF_WEIGHT_RANGE = 1.2  # a view from so far counts half, m
SURE_RANGE = 2.0  # m
DEPTH = 0.04  # a thing is taken to reach at least so far behind its foot, m
OVERHANG_HIT, OVERHANG_MISS = 1.3, 1.4
LEAST_SURPRISE = 25  # so many feet must contradict the grid before it forgets
_NEARER = np.linspace(0.35, 1.2, 30)  # shares of the way to such a foot
_CROSS = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))
_AHEAD = 1.4  # cells further aside are skipped, since a homography also maps floor behind the camera, rad


class OccupancyGrid:
    """What has been seen of the floor, in the world's frame.

    Args:
        start: The robot's position, m. The floor just round it starts as free.
        side: Of the square that is remembered, m.
        max_range: Floor further from the camera is ignored, m.

    Attributes:
        states: UNKNOWN, FREE, DOUBTFUL or BLOCKED for each cell.
        seen: When each cell was last in view, s; minus infinity if never.
    """

    def __init__(self, start: Point, side: float, max_range: float) -> None:
        self._range = max_range
        count = round(side / CELL)
        self._half = count * CELL / 2
        self.states = Grid(np.zeros((count, count), np.uint8), np.subtract(start, self._half))
        self.seen = Grid(np.full((count, count), -np.inf, np.float32), self.states.origin)
        # The log odds of a thing on the floor and of an overhang, and that overhang's height, m.
        self._odds, self._overhangs, self._heights = (
            Grid(np.zeros((count, count), np.float32), self.states.origin) for _ in range(3)
        )
        self.states.disc(start, STANDING_ROOM, FREE)
        self._odds.disc(start, STANDING_ROOM, LOWEST)

    def add(
        self,
        time: float,
        camera: Camera,
        floor_odds: Array,
        feet: Array,
        hidden: list[Array],
        unsure: Array | None = None,
        trust: float = 1.0,
    ) -> None:
        """Lowers the odds of the cells that an image shows as floor, and raises those at obstacles' feet.

        Args:
            time: Of the image, s.
            camera: In the world.
            floor_odds: (height, width) floats: the log odds that each pixel shows floor.
            feet: Points (n, 2) where obstacles meet the floor, m.
            hidden: Sets of points (k, 2), m. The cells in their convex hulls are left as they are.
            unsure: For each of the feet, whether it may make its cell no more than doubtful.
            trust: The share for which the image counts when it makes a cell blocked, or frees a blocked one.
        """
        eye = camera.position[:2]
        self._follow(eye)
        states, seen, odds = self._near(eye, self.states, self.seen, self._odds)
        visible = Grid(np.zeros_like(states.values), states.origin)
        bearings = camera.heading + np.linspace(-_AHEAD, _AHEAD, 12)
        arc = eye + self._range * np.column_stack([np.cos(bearings), np.sin(bearings)])
        visible.fill(np.vstack([eye, arc]), 255)
        to_world = np.array([[CELL, 0, states.origin[0]], [0, CELL, states.origin[1]], [0, 0, 1]])
        # Levels from 1, for no floor, to 255, for sure floor; 0 is out of view.
        levels = cv2.max(cv2.addWeighted(floor_odds, 255 / SURE_FLOOR, floor_odds, 0, 0, dtype=cv2.CV_8U), 1)
        flags, size = cv2.INTER_NEAREST | cv2.WARP_INVERSE_MAP, states.values.shape[::-1]
        above: Array = cv2.warpPerspective(levels, camera.floor_to_image() @ to_world, size, flags=flags)
        np.copyto(seen.values, time, where=above & visible.values > 0)
        for hull in hidden:
            visible.fill(hull, 0)
        above &= visible.values
        # An outline's cells are partly floor, so only floor on all sides takes an obstacle back.
        np.copyto(above, cv2.erode(above, _CROSS), where=odds.values > 0)
        x, y = ((states.origin[axis] - eye[axis] + CELL * np.arange(size[axis])).astype(np.float32) for axis in (0, 1))
        weights = 1 / (1 + (x**2 + y[:, None] ** 2) / np.float32(HALF_WEIGHT_RANGE**2))
        # Level 1 counts for nothing, or the floor behind a wall would come to be free after many views.
        change = np.float32(-MISS / 254) * cv2.subtract(above, 1)  # type: ignore[call-overload]
        change[odds.values > BLOCKED_ABOVE] *= trust * FIRMNESS
        shown = visible.at(feet) > 0
        feet, passing = feet[shown], np.zeros(shown.sum(), bool) if unsure is None else unsure[shown]
        away = (feet - eye) / np.linalg.norm(feet - eye, axis=1, keepdims=True)
        behind = feet + np.arange(0, DEPTH + CELL / 2, CELL)[:, None, None] * away
        change[odds.index(behind)] = trust * HIT * _sureness(floor_odds, camera.to_image(feet))
        # Far views all err alike, so however many there are, they leave a cell doubtful.
        ceiling = np.where(
            weights > 1 / (1 + (SURE_RANGE / HALF_WEIGHT_RANGE) ** 2), HIGHEST, np.maximum(odds.values, BLOCKED_ABOVE)
        )
        cells = odds.index(behind[:, passing])
        ceiling[cells] = np.maximum(odds.values[cells], BLOCKED_ABOVE)
        np.clip(odds.values + change * weights, np.minimum(odds.values, LOWEST * weights), ceiling, out=odds.values)
        self._judge(eye)

    def add_overhangs(self, eye: Array, points: Array, shows_clear: Callable[[Array], Array]) -> None:
        """The floor under an overhang is in plain view, so overhangs have odds of their own.

        Args:
            eye: The camera's position (3,), m.
            points: (n, 3) on the overhangs that the image shows, m.
            shows_clear: Says for points (n, 3), from 0 to 1, how surely the image shows that nothing is there.
        """
        odds, heights = self._near(eye[:2], self._overhangs, self._heights)
        points = points[np.linalg.norm(points[:, :2] - eye[:2], axis=1) < min(self._range, SURE_RANGE)]
        rows, columns = np.divmod(np.flatnonzero(odds.values > 0), odds.values.shape[1])
        if not len(points) and not len(rows):
            return
        known = np.column_stack([odds.origin + CELL * np.column_stack([columns, rows]), heights.values[rows, columns]])
        odds.values[rows, columns] -= OVERHANG_MISS * shows_clear(known)
        ranges = np.linalg.norm(points[:, :2] - eye[:2], axis=1)
        hits, tops = np.zeros((2, *odds.values.shape), np.float32)
        cells = odds.index(points[:, :2])
        hits[cells], tops[cells] = OVERHANG_HIT / (1 + (ranges / HALF_WEIGHT_RANGE) ** 2), points[:, 2]
        hits, tops = (cv2.dilate(each, _CROSS) for each in (hits, tops))
        np.copyto(heights.values, tops, where=hits > 0)
        np.clip(odds.values + hits, 0, HIGHEST, out=odds.values)
        self._judge(eye[:2])

    def forget_before(self, eye: Array, feet: Array) -> None:
        """Makes the floor unknown between `eye` (2,) and the points (n, 2), where the grid holds nothing on that way.

        A thing that fills the bottom of a picture may stand anywhere nearer, whatever was seen there before.
        """
        if len(feet) < LEAST_SURPRISE:
            return
        lines = eye + _NEARER[:, None, None] * (feet - eye)
        lines = lines[:, (self.states.at(lines) < DOUBTFUL).all(axis=0)]
        if lines.shape[1] >= LEAST_SURPRISE:
            cells = self._odds.index(lines)
            self._odds.values[cells] = np.maximum(self._odds.values[cells], 0)

    def clear(self, centre: Array, radius: float) -> None:
        """Frees a disc that holds only what is known to move, such as the robot, m."""
        self._odds.disc(centre, radius, 2 * FREE_BELOW)

    def obstacles(self, centre: Point, radius: float) -> Array:
        """The middles (n, 2) of the blocked and doubtful cells within `radius` of `centre`, all in the world, m."""
        near = self.states.part(np.subtract(centre, radius), np.add(centre, radius))
        points = near.origin + near.cell * np.argwhere(near.values >= DOUBTFUL)[:, ::-1]
        return points[np.linalg.norm(points - centre, axis=1) <= radius]

    def is_free(self, points: ArrayLike) -> Array:
        """For points (..., 2) in the world, whether floor has been seen there: (...,)."""
        return self.states.at(np.asarray(points, float)) == FREE

    def doubt(self, centre: Array | Point, radius: float) -> None:
        """Makes the blocked cells in a disc doubtful, so that one view decides them again, m."""
        low, high = np.subtract(centre, radius), np.add(centre, radius)
        states, *layers = (grid.part(low, high) for grid in (self.states, self._odds, self._overhangs))
        disc = Grid(np.zeros_like(states.values), states.origin)
        disc.disc(centre, radius, 1)
        doubted = (disc.values > 0) & (states.values == BLOCKED)
        states.values[doubted] = DOUBTFUL
        for layer in layers:
            np.minimum(layer.values, 2 * DOUBTFUL_ABOVE, out=layer.values, where=doubted)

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

    def _near(self, eye: Array, *grids: Grid) -> list[Grid]:
        return [grid.part(eye - self._range, eye + self._range) for grid in grids]

    def _judge(self, eye: Array) -> None:
        states, odds, overhangs = (grid.values for grid in self._near(eye, self.states, self._odds, self._overhangs))
        np.less(odds, FREE_BELOW, out=states.view(bool))
        highest = np.maximum(odds, overhangs)
        np.copyto(states, DOUBTFUL, where=highest > DOUBTFUL_ABOVE)
        states += highest > BLOCKED_ABOVE  # BLOCKED is one more than DOUBTFUL

    def _follow(self, place: Array) -> None:
        """Shifts the grid no more than it must to hold what is in range: centred, it would lose a room's far wall."""
        max_offset = self._half - self._range - SLACK
        offset = self._known.mean(axis=0).clip(place - max_offset, place + max_offset) - self.states.origin - self._half
        if np.abs(offset).max() > SLACK:
            shift = np.rint(offset / CELL)
            self.states, self.seen = _moved(self.states, shift, UNKNOWN), _moved(self.seen, shift, -np.inf)
            layers = self._odds, self._overhangs, self._heights
            self._odds, self._overhangs, self._heights = (_moved(layer, shift, 0) for layer in layers)


def _sureness(floor_odds: Array, feet: Array) -> Array:
    """From 0 to 1: how surely something stands on each of the pixels (n, 2), by the lowest odds just above it.

    Of a thing at the picture's top little is seen, and it may as well be the edge of a rug or a shadow.
    """
    columns, rows = np.rint(feet).astype(int).T
    seen = (rows / (TOP_SHARE * len(floor_odds))).clip(TOP_SHARE, 1)
    rows = (np.minimum(rows, len(floor_odds) - 1) - np.arange(0, len(floor_odds) // 20, 2)[:, None]).clip(0, None)
    return seen * (-floor_odds[rows, columns.clip(0, floor_odds.shape[1] - 1)].min(axis=0) / SURE_FLOOR).clip(0, 1) ** 2


def _moved(grid: Grid, shift: Array, blank: float) -> Grid:
    values, count = np.full_like(grid.values, blank), len(grid.values)
    x, y = shift.clip(-count, count).astype(int)
    values[max(-y, 0) : count - max(y, 0), max(-x, 0) : count - max(x, 0)] = grid.values[
        max(y, 0) : count - max(-y, 0), max(x, 0) : count - max(-x, 0)
    ]
    return Grid(values, grid.origin + CELL * shift)
