"""The lane. The rules find these nodes by their names."""

from darwinop.tasks.sprint.evaluation.layout import SprintLayout
from darwinop.world.nodes import tape
from darwinop.world.stage import MARKING, WHITE, Stage, Viewpoint
from darwinop.world.vrml import Node


def stage(layout: SprintLayout) -> Stage:
    """The lane, seen from the side."""
    return Stage(_lane(), Viewpoint((1.4, 0.0), 1.1, 0.5, 5.0))


def _lane() -> list[Node]:
    """1 m between the side lines, and 3 m from the start line's near edge to the end line's far edge."""
    inset = MARKING / 2
    return [
        tape("start line", [(inset, -0.5), (inset, 0.5)], MARKING, WHITE),
        tape("end line", [(3 - inset, -0.5), (3 - inset, 0.5)], MARKING, WHITE),
        tape("left side line", [(-0.3, 0.5 + inset), (3.3, 0.5 + inset)], MARKING, WHITE),
        tape("right side line", [(-0.3, -0.5 - inset), (3.3, -0.5 - inset)], MARKING, WHITE),
    ]
