"""Random marathon tracks. Under `clean` they follow HuroCup's rules of 2012, under `real` those of 2017."""

import dataclasses
import math
from collections.abc import Iterator
from random import Random
from typing import Any

import numpy as np

from darwinop.core.errors import InputError
from darwinop.core.geometry import Pose
from darwinop.tasks.marathon.evaluation.course import Course, random_course
from darwinop.tasks.marathon.evaluation.layout import Line, MarathonLayout, Marker, Patch
from darwinop.world import outlines
from darwinop.world.parts import Floor, Mat, Obstacle, Start
from darwinop.world.random_looks import between, distinguishable, random_floor, shade
from darwinop.world.stage import MARKING, WHITE
from darwinop.world.writer import SUN_DIRECTION

PATCH_CLEARANCE = 0.25
"""From the line to the middle of a stray patch, m."""
BYSTANDER_CLEARANCE = 0.75
"""From the line to a bystander's middle, m."""
FURTHEST_START = 0.45
"""From the line's first point, which leaves the torso 5 cm to sway in, m."""


def random_track(random: Random, length: float = 20.0, conditions: str = "clean") -> MarathonLayout:
    """Under `real` it has markers, long gaps, bumps and painted lines, and mostly sun and bystanders' shadows."""
    if not 3 <= length <= 100:
        raise InputError(f"a random track is 3 to 100 m long, not {length:g}")
    real = conditions == "real"
    black, white = shade(random, (0, 360), (0, 0.1), (0.02, 0.1)), shade(random, (0, 360), (0, 0.04), (0.92, 1))
    # The rules ask for a coloured line.
    colour = random.choices([black, white, shade(random, (0, 360), (0.55, 1), (0.5, 1))], [15 * (not real)] * 2 + [70])[
        0
    ]
    floor = random_floor(random)
    if real and random.random() < 0.4:
        floor = Floor(colour=shade(random, (0, 18), (0.5, 0.7), (0.5, 0.7)), pattern="carpet")  # a running track
        colour = shade(random, (48, 62), (0.5, 0.95), (0.9, 1))
    while not distinguishable(colour, floor.colour):
        floor = dataclasses.replace(floor, colour=random_floor(random).colour)
    course = random_course(random, length, real)
    line = Line(course.points, between(random, 0.04, 0.08), colour, course.gaps)
    patches = _patches(random, line, random.choice([0, 0, 2, 4, 6]))
    layout = dataclasses.replace(MarathonLayout("marathon"), floor=floor, line=line, patches=patches)
    if not real:
        return layout
    reach, bearing = FURTHEST_START * math.sqrt(random.random()), random.uniform(0, math.tau)
    start = Start(
        (round(reach * math.cos(bearing), 3), round(reach * math.sin(bearing), 3)), between(random, -180, 180)
    )
    sunlight = between(random, 2, 12) if random.random() < 0.7 else 0.0
    return furnished(random, dataclasses.replace(layout, start=start, sunlight=sunlight), course)


def furnished(random: Random, layout: MarathonLayout, course: Course) -> MarathonLayout:
    """The layout under `real`, with the course's markers, and some bumps, painted lines and bystanders per 20 m."""
    line = layout.line

    def places(least: int, most: int) -> Iterator[Pose]:
        for _ in range(math.ceil(random.randint(least, most) * line.length / 20)):
            here, ahead = outlines.points_at(line.path, random.uniform(1, line.length - 0.5) + np.array([0, 0.01]))
            yield Pose(here[0], here[1], math.atan2(*(ahead - here)[::-1]))

    markers = tuple(_marker(random, pose, direction) for pose, direction in course.markers)
    bumps = tuple(_bump(random, pose, layout) for pose in places(1, 3))
    painted = tuple(_painted_line(random, pose) for pose in places(3, 6))
    people = (_bystander(random, pose) for pose in places(4, 8))
    clear = [parts for parts in people if outlines.project(parts[0].position, line.path)[0].min() > BYSTANDER_CLEARANCE]
    changes = {"markers": markers, "mats": bumps, "patches": layout.patches + painted, "obstacles": sum(clear, ())}
    return dataclasses.replace(layout, conditions="real", **changes)  # type: ignore[arg-type]


def _where(pose: Pose) -> dict[str, Any]:
    return {"position": (round(pose.x, 3), round(pose.y, 3)), "heading_deg": round(math.degrees(pose.yaw) % 360, 1)}


def _marker(random: Random, pose: Pose, direction: str) -> Marker:
    washed = random.random()
    look = {
        "kind": "apriltag" if random.random() < 0.3 else "arrow",
        "inverted": random.random() < 0.4,
        "boldness": between(random, 0, 1),
        "border": random.random() < 0.3,
        "black": tuple(round(0.08 + washed * level, 2) for level in (0.2, 0.24, 0.32)),
    }
    askew = pose.compose(Pose(0, 0, math.radians(random.uniform(-8, 8))))
    return Marker(**_where(askew), **{"direction": direction, **look})  # type: ignore[arg-type]


def _bump(random: Random, pose: Pose, layout: MarathonLayout) -> Mat:
    """A cable cover or a plate, across the whole track."""
    colour = layout.floor.colour if random.random() < 0.5 else shade(random, (0, 360), (0, 0.15), (0.15, 0.6))
    aslant, size = pose.compose(Pose(0, 0, random.uniform(-0.6, 0.6))), (between(random, 0.1, 0.8), 1.4)
    return Mat(**_where(aslant), size=size, height=between(random, 0.004, 0.02), colour=colour)


def _painted_line(random: Random, pose: Pose) -> Patch:
    """It crosses the tape at any angle, or runs beside it."""
    beside = Pose(0, random.choice([-1, 1]) * random.uniform(0.1, 0.5), random.uniform(-0.05, 0.05))
    where = pose.compose(beside if random.random() < 0.5 else Pose(0, 0, random.uniform(0, math.pi)))
    return Patch(**_where(where), size=(between(random, 3, 8), MARKING), colour=WHITE)


def _bystander(random: Random, pose: Pose) -> tuple[Obstacle, ...]:
    """A person, perhaps under an umbrella, whose shadow falls on that place."""
    reach = random.uniform(0.8, 1.25) / math.hypot(*SUN_DIRECTION[:2])
    place = round(pose.x - reach * SUN_DIRECTION[0], 2), round(pose.y - reach * SUN_DIRECTION[1], 2)
    height = between(random, 1.5, 1.9)
    person = Obstacle(
        "cylinder", place, radius=between(random, 0.1, 0.2), height=height, colour=shade(random), name="person"
    )
    umbrella = Obstacle(
        "cylinder", place, radius=0.5, height=0.02, elevation=height, colour=shade(random), name="umbrella"
    )
    return (person, umbrella) if random.random() < 0.4 else (person,)


def _patches(random: Random, line: Line, count: int) -> tuple[Patch, ...]:
    patches: list[Patch] = []
    while len(patches) < count:
        beside = outlines.points_at(line.path, random.uniform(1, line.length - 1))
        x, y = (beside + (random.uniform(-0.6, 0.6), random.uniform(-0.6, 0.6))).round(3).tolist()
        if outlines.project((x, y), line.path)[0].min() >= PATCH_CLEARANCE:
            size = between(random, 0.05, 0.2), between(random, 0.05, 0.12)
            patches.append(Patch((x, y), size, between(random, 0, 180)))
    return tuple(patches)
