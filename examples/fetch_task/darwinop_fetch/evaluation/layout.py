"""The task's layout keys, what they add to the world, and random layouts."""

import math
from dataclasses import dataclass
from random import Random

from darwinop import Layout, Node, Stage, setting

RADIUS = 0.0335  # of a tennis ball, m


@dataclass(frozen=True)
class FetchLayout(Layout):
    """It has all the common keys too, such as `floor`, `light` and `obstacles`."""

    time_limit: float | None = 60
    ball_position: tuple[float, float] = setting((1.2, 0.3), "x and y, m", ge=-2.5, le=2.5)


def stage(layout: FetchLayout) -> Stage:
    """The Webots nodes that the task adds: one of darwinop's PROTOs."""
    position = (*layout.ball_position, RADIUS)
    return Stage([Node("TaskBall", translation=position, name="ball", colour=(1, 0.45, 0.1), radius=RADIUS)])


def random_fetch(random: Random) -> FetchLayout:
    """The layout of `darwinop run fetch --seed N`."""
    distance, bearing = random.uniform(0.8, 1.6), random.uniform(-1.2, 1.2)
    x, y = round(distance * math.cos(bearing), 3), round(distance * math.sin(bearing), 3)
    return FetchLayout("fetch", ball_position=(x, y))
