"""Random marathon tracks within HuroCup's rules of 2012, with the short gaps of later years."""

import dataclasses
import math
from random import Random

import numpy as np

from darwinop.core.errors import InputError
from darwinop.core.geometry import Array, Point, Pose
from darwinop.tasks.marathon.evaluation.layout import Line, MarathonLayout, Patch
from darwinop.world import outlines
from darwinop.world.random_looks import between, distinguishable, random_floor, shade

SEPARATION = 1.0
"""Between separate stretches, m."""
PATCH_CLEARANCE = 0.25
"""From the line to the middle of a stray patch, m."""
_SAME_STRETCH = 1.6


@dataclasses.dataclass(frozen=True)
class Course:
    """A line drawn leg by leg; `pose` is its end."""

    pose: Pose
    points: tuple[Point, ...]
    length: float = 0.0
    gaps: tuple[Point, ...] = ()

    def straight(self, length: float, gap: float = 0.0) -> "Course":
        """`gap` metres in its middle stay unpainted."""
        end, middle = self.pose.compose(Pose(length)), self.length + length / 2
        gaps = ((round(middle - gap / 2, 3), round(middle + gap / 2, 3)),) if gap else ()
        return Course(end, (*self.points, (round(end.x, 4), round(end.y, 4))), self.length + length, self.gaps + gaps)

    def corner(self, turn: float) -> "Course":
        """Turns to the left by `turn`, rad."""
        return dataclasses.replace(self, pose=self.pose.compose(Pose(yaw=turn)))

    def curve(self, radius: float, turn: float) -> "Course":
        """An arc, as chords that turn by at most 6 degrees."""
        count, course = math.ceil(abs(turn) / math.radians(6)), self
        half = turn / count / 2
        for _ in range(count):
            course = course.corner(half).straight(2 * radius * abs(math.sin(half))).corner(half)
        return course


def random_track(random: Random, length: float = 20.0) -> MarathonLayout:
    """It begins and ends with at least a metre of straight line."""
    if not 3 <= length <= 100:
        raise InputError(f"a random track is 3 to 100 m long, not {length:g}")
    black, white = shade(random, (0, 360), (0, 0.1), (0.02, 0.1)), shade(random, (0, 360), (0, 0.04), (0.92, 1))
    colour = random.choices([black, white, shade(random, (0, 360), (0.55, 1), (0.5, 1))], [15, 15, 70])[0]
    floor = random_floor(random)
    while not distinguishable(colour, floor.colour):
        floor = dataclasses.replace(floor, colour=random_floor(random).colour)
    course = _course(random, length)
    line = Line(course.points, between(random, 0.04, 0.08), colour, course.gaps)
    patches = _patches(random, line, random.choice([0, 0, 2, 4, 6]))
    return dataclasses.replace(MarathonLayout("marathon"), floor=floor, line=line, patches=patches)


def _course(random: Random, length: float) -> Course:
    drawn = [Course(Pose(yaw=random.uniform(-math.pi, math.pi)), ((0.0, 0.0),)).straight(random.uniform(1, 2))]
    while drawn[-1].length < length - 1:
        longer = _extended(random, drawn[-1])
        if longer.length < length + 1 and _keeps_apart(np.array(longer.points)):
            drawn.append(longer)
        elif len(drawn) > 1 and random.random() < 0.2:
            # Stepping back now and then leads out of a dead end.
            drawn.pop()
    return drawn[-1]


def _extended(random: Random, course: Course) -> Course:
    """One more turn, and the straight that follows it."""
    side, kind = random.choice([-1, 1]), random.random()
    if kind < 0.5:
        course = course.curve(random.uniform(1, 2.5), side * math.radians(random.uniform(25, 140)))
    elif kind < 0.92:
        course = course.corner(side * math.radians(min(random.uniform(25, 110), 90)))
    else:
        course = course.corner(side * math.pi / 2).straight(SEPARATION + 0.002).corner(side * math.pi / 2)
    if random.random() < 0.25:
        gap = random.uniform(0.2, 1)
        return course.straight(gap + random.uniform(1.4, 2.2), gap)
    return course.straight(random.uniform(1, 2.2))


def _keeps_apart(points: Array) -> bool:
    along = outlines.stations(points)
    marks = np.union1d(along, np.arange(0, along[-1], 0.05))
    samples = outlines.points_at(points, marks) @ (1, 1j)
    # What lies before the last 12 m was checked when it was drawn.
    new = marks > marks[-1] - 12
    separate = np.abs(marks[new, None] - marks) > _SAME_STRETCH
    return bool((np.abs(samples[new, None] - samples)[separate] >= SEPARATION).all())


def _patches(random: Random, line: Line, count: int) -> tuple[Patch, ...]:
    patches: list[Patch] = []
    while len(patches) < count:
        beside = outlines.points_at(line.path, random.uniform(1, line.length - 1))
        x, y = (beside + (random.uniform(-0.6, 0.6), random.uniform(-0.6, 0.6))).round(3).tolist()
        if outlines.project((x, y), line.path)[0].min() >= PATCH_CLEARANCE:
            size = between(random, 0.05, 0.2), between(random, 0.05, 0.12)
            patches.append(Patch((x, y), size, between(random, 0, 180)))
    return tuple(patches)
