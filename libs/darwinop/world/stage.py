"""What a task adds to the floor."""

from collections.abc import Sequence
from typing import NamedTuple

from darwinop.core.geometry import Array, Point
from darwinop.core.references import load
from darwinop.core.registry import find_task
from darwinop.world.layout import Layout
from darwinop.world.vrml import Node

WHITE = (0.95, 0.95, 0.95)
MARKING = 0.05
"""The width of a field's white lines, m."""


class Viewpoint(NamedTuple):
    """How the simulator's window and the video show the scene."""

    target: Point | Array  # the point on the floor that it looks at, m
    yaw: float  # the direction of view, anticlockwise from +x, rad
    pitch: float  # down from the horizon, rad
    distance: float  # from the target, m
    follows: bool = False  # whether it travels with the robot


class Stage(NamedTuple):
    """A task's own Webots nodes, and the viewpoint; by default one that travels behind the robot."""

    nodes: Sequence[Node] = ()
    viewpoint: Viewpoint | None = None


def stage_of(layout: Layout) -> Stage:
    """What the layout's task adds to it."""
    scene = find_task(layout.task).scene
    return load(scene)(layout) if scene else Stage()
