"""The room: four walls, and a pin over each goal."""

import math

from darwinop.tasks.navigation.evaluation.layout import NavigationLayout
from darwinop.world.nodes import box, painted
from darwinop.world.stage import Stage, Viewpoint
from darwinop.world.vrml import Node


def stage(layout: NavigationLayout) -> Stage:
    """The walls and the goals, seen from high above the start."""
    centre, (width, depth) = layout.floor_extent
    return Stage(_room(layout), Viewpoint(centre, math.pi / 2, 1.1, 1.9 * max(depth, 0.6 * width)))


def _room(layout: NavigationLayout) -> list[Node]:
    (x, y), (width, depth) = layout.floor_extent
    thick, height, colour = 0.05, layout.walls.height, layout.walls.colour
    nodes = []
    for side, across, along in ((1, "east", "north"), (-1, "west", "south")):
        nodes += [
            box(f"{across} wall", (x + side * (width + thick) / 2, y, height / 2), (thick, depth, height), colour),
            box(
                f"{along} wall",
                (x, y + side * (depth + thick) / 2, height / 2),
                (width + 2 * thick, thick, height),
                colour,
            ),
        ]
    return [painted(node, layout.walls) for node in nodes] + [
        Node("Waypoint", translation=(*goal.position, 0), **{"from": goal.from_}) for goal in layout.goals
    ]
