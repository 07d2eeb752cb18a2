"""The line, its finish bar, stray patches and markers. The rules find these nodes by their names."""

import itertools
import math
from collections.abc import Sequence

from darwinop.core.geometry import Pose
from darwinop.tasks.marathon.evaluation import artwork
from darwinop.tasks.marathon.evaluation.layout import MarathonLayout, Marker
from darwinop.world.mats import height_at
from darwinop.world.nodes import TAPE_HEIGHT, tape
from darwinop.world.outlines import anticlockwise, rectangle
from darwinop.world.parts import Mat
from darwinop.world.props import MARKER_SIDE
from darwinop.world.stage import WHITE, Stage, Viewpoint
from darwinop.world.vrml import Node

BORDER = 0.04  # of a marker's side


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
    return nodes + [_marker(marker, layout.mats) for marker in layout.markers]


def _marker(marker: Marker, mats: Sequence[Mat]) -> Node:
    """It lies level on the highest mat that is under any part of it."""
    under = Pose(*marker.position, math.radians(marker.heading_deg)).to_parent(rectangle(MARKER_SIDE, MARKER_SIDE))
    if marker.kind == "apriltag":
        polygons = artwork.apriltag(marker.direction)
    else:
        polygons = artwork.arrow(marker.direction, marker.boldness) + artwork.frame(BORDER) * marker.border
    ground, figure = (WHITE, marker.black) if marker.inverted or marker.kind == "apriltag" else (marker.black, WHITE)
    ends = list(itertools.accumulate(map(len, polygons), initial=0))
    return Node(
        "Marker",
        translation=(*marker.position, float(height_at(under, mats).max()) + 1.5 * TAPE_HEIGHT),
        rotation=(0, 0, 1, math.radians(marker.heading_deg)),
        name="marker",
        colour=ground,
        figureColour=figure,
        corners=[(x, y, 0) for polygon in polygons for x, y in MARKER_SIDE * anticlockwise(polygon)],
        faces=[(*range(first, last), -1) for first, last in itertools.pairwise(ends)],
    )
