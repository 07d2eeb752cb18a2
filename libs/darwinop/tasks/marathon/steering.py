"""Steering without stopping: pure pursuit (Coulter, 1992), with the speed set by the bends ahead."""

import cmath
import math
from dataclasses import replace

from darwinop.control.commands import Velocity
from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import clamp
from darwinop.planning.pure_pursuit import cornering_speed, pursuit_curvature, seen_after
from darwinop.tasks.marathon.line import CHORD, LineOnFloor
from darwinop.tasks.marathon.settings import PursuitSettings, TrackingSettings

_SLOWEST = 0.3  # share of the top speed left at the end of the known line
_SLOWING = 0.4  # m before that end at which the robot begins to slow down
_RUN_OUT = 0.15  # m; so much later at the finish, which is to be crossed
_FACING = 1.3  # rad; towards a point further aside, the robot turns on the spot


def pursue(line: LineOnFloor, now: Velocity, settings: PursuitSettings, gait: GaitSettings) -> Velocity:
    """The arc to the point `look_ahead` along the line, at v = √(a / κ) for the sharpest bend up to there.

    Args:
        line: In the robot's frame.
        now: The velocity of the step under way.
    """
    line = replace(line, points=seen_after(line.points, now, settings.lead))
    target = line.at(settings.look_ahead)
    bearing, curvature = cmath.phase(target), pursuit_curvature(target)
    if abs(bearing) > _FACING:
        return Velocity(0.0, 0.0, math.copysign(gait.max_turn / 2, bearing))
    sharpest = max(abs(curvature), abs(line.curvature(CHORD)))
    share = clamp((line.known + _RUN_OUT * line.finishes) / _SLOWING, _SLOWEST, 1)
    speed = min(gait.max_forward * settings.speed_share * share, cornering_speed(sharpest, settings.cornering))
    return Velocity(speed, 0.0, speed * curvature)


def gaze(line: LineOnFloor, settings: TrackingSettings) -> tuple[float, float]:
    """The pan and pitch that keep the coming line in the image, rad."""
    return clamp(cmath.phase(line.at(settings.gaze_ahead)), -settings.max_pan, settings.max_pan), settings.gaze_pitch
