"""The line, its finish bar and stray patches. The rules find these nodes by their names."""

import math

from darwinop.core.geometry import Pose
from darwinop.tasks.marathon.evaluation.layout import MarathonLayout
from darwinop.world.nodes import tape
from darwinop.world.stage import Stage, Viewpoint
from darwinop.world.vrml import Node


def stage(layout: MarathonLayout) -> Stage:
    """The track, seen from a viewpoint that travels with the robot."""
    start = layout.start_pose
    return Stage(_track(layout), Viewpoint(start.to_parent((0.4, 0)), start.yaw + 0.5, 0.55, 3.2, follows=True))


def _track(layout: MarathonLayout) -> list[Node]:
    line = layout.line
    (before_x, before_y), (x, y) = line.path[-2:]
    finish = Pose(x, y, math.atan2(y - before_y, x - before_x))
    nodes = [
        tape("line", line.path, line.width, line.colour, line.gaps),
        tape("finish", finish.to_parent([(0, -0.3), (0, 0.3)]), line.width, line.colour, layer=1),
    ]
    for patch in layout.patches:
        length, width = patch.size
        ends = Pose(*patch.position, math.radians(patch.heading_deg)).to_parent([(-length / 2, 0), (length / 2, 0)])
        nodes.append(tape("patch", ends, width, patch.colour or line.colour, layer=-1))
    return nodes
