"""The layout keys of the task navigation."""

from dataclasses import dataclass

import numpy as np

from darwinop.core.geometry import Point, Vector
from darwinop.core.records import setting
from darwinop.world.layout import Layout
from darwinop.world.parts import Floor, Start, colour_key, place_key, size_key


@dataclass(frozen=True)
class Walls:
    height: float = size_key(0.6)
    colour: Vector = colour_key((0.78, 0.84, 0.9))


@dataclass(frozen=True)
class WaypointSpec:
    position: Point = place_key((0.0, 4.0))
    from_: float = setting(0.0, "s; when the robot learns of it", ge=0)


@dataclass(frozen=True)
class NavigationLayout(Layout):
    """A walled room with goals in it."""

    floor: Floor = Floor((4, 5.6), (0, 1.9))
    start: Start | None = Start((0, -0.3), 90)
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
        centre, size = self.floor_extent
        for key, place in [("start", self.start_pose[:2]), *(("goals", goal.position) for goal in self.goals)]:
            if (np.abs(np.subtract(place, centre)) >= np.divide(size, 2)).any():
                raise ValueError(f"{key}: [{place[0]:g}, {place[1]:g}] is outside the walls")
