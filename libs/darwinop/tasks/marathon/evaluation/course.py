"""Draws a random line within HuroCup's rules."""

import dataclasses
import math
from random import Random

import numpy as np

from darwinop.core.geometry import Array, Point, Pose
from darwinop.tasks.marathon.evaluation.layout import TURNS, Direction
from darwinop.world import outlines
from darwinop.world.props import MARKER_SIDE

SEPARATION = 1.0
"""Between separate stretches, m."""
LONGEST_GAP = 2.0
_SAME_STRETCH = 1.6
_MARKED_SHARE = 0.45  # of the legs, under the rules of 2017


@dataclasses.dataclass(frozen=True)
class Course:
    """A line drawn leg by leg; `pose` is its end. Each marker is its pose as the robot comes, and its direction."""

    pose: Pose
    points: tuple[Point, ...]
    length: float = 0.0
    gaps: tuple[Point, ...] = ()
    markers: tuple[tuple[Pose, Direction], ...] = ()

    def straight(self, length: float, gap: float = 0.0) -> "Course":
        """`gap` metres in its middle stay unpainted."""
        end, middle = self.pose.compose(Pose(length)), self.length + length / 2
        gaps = ((round(middle - gap / 2, 3), round(middle + gap / 2, 3)),) if gap else ()
        points = (*self.points, (round(end.x, 4), round(end.y, 4)))
        return Course(end, points, self.length + length, self.gaps + gaps, self.markers)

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

    def marked_gap(self, direction: Direction, gap: float, beyond: float) -> "Course":
        """The tape stops at a marker here, resumes `gap` metres on in its direction, and runs `beyond` metres more."""
        start = self.length - MARKER_SIDE / 2
        gaps, markers = (*self.gaps, (round(start, 3), round(start + gap, 3))), (*self.markers, (self.pose, direction))
        turned = dataclasses.replace(self, gaps=gaps, markers=markers).corner(TURNS[direction])
        return turned.straight(gap - MARKER_SIDE / 2 + beyond)


def random_course(random: Random, length: float, marked: bool) -> Course:
    """Within a metre of that length. It begins and ends with at least a metre of straight line.

    Args:
        marked: Whether its gaps are those of 2017, with a marker, or else short and straight.
    """
    drawn = [Course(Pose(yaw=random.uniform(-math.pi, math.pi)), ((0.0, 0.0),)).straight(random.uniform(1, 2))]
    while drawn[-1].length < length - 1:
        longer = _extended(random, drawn[-1], marked)
        if longer.length < length + 1 and _keeps_apart(np.array(longer.points)):
            drawn.append(longer)
        elif len(drawn) > 1 and random.random() < 0.2:
            # Stepping back now and then leads out of a dead end.
            drawn.pop()
    return drawn[-1]


def _extended(random: Random, course: Course, marked: bool) -> Course:
    """One more turn, and the straight that follows it."""
    if marked and random.random() < _MARKED_SHARE:
        return course.marked_gap(random.choice(list(TURNS)), random.uniform(0.3, LONGEST_GAP), random.uniform(1, 2.2))
    side, kind = random.choice([-1, 1]), random.random()
    if kind < 0.5:
        course = course.curve(random.uniform(1, 2.5), side * math.radians(random.uniform(25, 140)))
    elif kind < 0.92:
        course = course.corner(side * math.radians(min(random.uniform(25, 110), 90)))
    else:
        course = course.corner(side * math.pi / 2).straight(SEPARATION + 0.002).corner(side * math.pi / 2)
    if not marked and random.random() < 0.25:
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
