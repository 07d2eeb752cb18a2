"""Where the feet land. Footsteps compose as planar rigid motions, with bounds on their spacing (Zhong et al., 3.1)."""

import math
from typing import NamedTuple

from darwinop.control.commands import Step
from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import Pose, clamp
from darwinop.model.darwin_op import MAX_TOE_OUT

MAX_FOOT_DISTANCE = 0.19  # further apart, the legs cannot reach the floor


class Footstep(NamedTuple):
    """One foot's place on the floor, in the pattern's frame."""

    side: int  # 1 left, -1 right
    foot: Pose  # below the ankle
    centre: Pose  # where the robot would stand if the other foot closed up


def footstep_beside(centre: Pose, side: int, gait: GaitSettings) -> Footstep:
    """Where the foot on `side` stands when the robot stands at `centre`."""
    return Footstep(side, centre.compose(Pose(0, side * gait.foot_offset, 0)), centre)


def next_footstep(stance: Footstep, step: Step, gait: GaitSettings) -> Footstep:
    """The centre moves by the step along an arc, and the foot lands beside it, wide enough to clear the other."""
    side = -stance.side
    half_turn = Pose(0, 0, step.turn / 2)
    centre = stance.centre.compose(half_turn).compose(Pose(step.forward, step.left, step.turn / 2))
    spread = gait.turn_spread * abs(step.turn)
    offset = gait.foot_offset + abs(step.left) / 2 + spread
    foot = centre.compose(Pose(0, side * offset, side * gait.turn_splay * abs(step.turn)))
    if side * (foot.yaw - stance.foot.yaw) > MAX_TOE_OUT:
        foot = foot._replace(yaw=stance.foot.yaw + side * MAX_TOE_OUT)

    between = Pose(stance.foot.x, stance.foot.y, (stance.foot.yaw + foot.yaw) / 2)
    along, across, _ = between.relative(foot)
    spaced = min(max(side * across, 2 * gait.foot_offset + spread), MAX_FOOT_DISTANCE)
    reach = math.sqrt(MAX_FOOT_DISTANCE**2 - spaced**2)
    x, y, _ = between.compose(Pose(clamp(along, -reach, reach), side * spaced, 0))
    return Footstep(side, Pose(x, y, foot.yaw), Pose(centre.x + x - foot.x, centre.y + y - foot.y, centre.yaw))
