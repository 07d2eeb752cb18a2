"""The layout keys of the task navigation."""

from dataclasses import dataclass

import numpy as np

from darwinop.core.geometry import Point, Vector
from darwinop.core.records import setting
from darwinop.world.layout import Layout
from darwinop.world.parts import (
    Floor,
    Pattern,
    Start,
    colour_key,
    floor_bounds,
    place_key,
    point_text,
    size_key,
    texture_key,
    texture_size_key,
)

ROOM = Floor((4, 5.6), (0, 1.9))
START, GOAL = (0, -0.3), (0.0, 4.0)  # the defaults, m


@dataclass(frozen=True)
class Walls:
    """The key `walls`."""

    height: float = size_key(0.6)
    colour: Vector = colour_key((0.78, 0.84, 0.9))
    pattern: Pattern = setting("plain", "their texture")
    texture: str | None = texture_key()
    texture_size: float = texture_size_key()


@dataclass(frozen=True)
class WaypointSpec:
    """An entry of the key `goals`."""

    position: Point = place_key(GOAL)
    from_: float = setting(0.0, "s; when the robot learns of it", ge=0)


@dataclass(frozen=True)
class NavigationLayout(Layout):
    """A walled room with goals in it."""

    floor: Floor = ROOM
    start: Start | None = Start(START, 90)
    walls: Walls = setting(Walls(), "they stand on the floor's edge")
    goals: tuple[WaypointSpec, ...] = setting((WaypointSpec(),), "later entries replace the goal at their time")

    def __post_init__(self) -> None:
        super().__post_init__()
        times = [goal.from_ for goal in self.goals]
        if not times:
            raise ValueError("goals: navigation needs at least one goal")
        if times != sorted(set(times)):
            raise ValueError("goals: each goal needs a later 'from' than the one before it")
        if times[-1] >= self.seconds:
            raise ValueError(f"goals: the last begins at {times[-1]:g} s, but time_limit is {self.seconds:g} s")
        self._check_within_walls()

    def _check_within_walls(self) -> None:
        """Names all that is outside at once, and marks the defaults, which the reader will not find in the file."""

        def shown(point: Point, default: Point | None) -> str:
            return point_text(point) + " (the default)" * (point == default)

        centre, size = self.floor_extent
        spots = [("start", self.start_pose[:2], START), *(("goals", goal.position, GOAL) for goal in self.goals)]
        outside = [spot for spot in spots if (np.abs(np.subtract(spot[1], centre)) >= np.divide(size, 2)).any()]
        if outside:
            (key, point, default), *others = outside
            also = "".join(f", as is the goal {shown(*other[1:])}" for other in others[:1])
            raise ValueError(
                f"{key}: {shown(point, default)} is outside the walls{also}. "
                f"They enclose {floor_bounds(centre, size)} metres, "
                f"by floor.centre {shown(centre, ROOM.centre)} and floor.size {shown(size, ROOM.size)}"
            )
