"""The experiment adds nothing to the layout's obstacles."""

from darwinop.tasks.sway.evaluation.layout import SwayLayout
from darwinop.world.stage import Stage, Viewpoint


def stage(layout: SwayLayout) -> Stage:
    """Only a viewpoint, close to the robot."""
    start = layout.start_pose
    return Stage([], Viewpoint(start.to_parent((0.5, 0)), start.yaw + 0.9, 0.4, 2.4))
