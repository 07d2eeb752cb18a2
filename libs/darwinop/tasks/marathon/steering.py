"""Steering without stopping: pure pursuit (Coulter, 1992), with the speed set by the bends ahead."""

import cmath
import math
from dataclasses import replace

from darwinop.control.commands import Velocity
from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import clamp
from darwinop.tasks.marathon.line import CHORD, LineOnFloor
from darwinop.tasks.marathon.settings import PursuitSettings, TrackingSettings

_SLOWEST = 0.3  # share of the top speed left at the end of the known line
_SLOWING = 0.4  # m before that end at which the robot begins to slow down
_RUN_OUT = 0.15  # m; so much later at the finish, which is to be crossed
_FACING = 1.3  # rad; towards a point further aside, the robot turns on the spot


def pursuit_curvature(target: complex) -> float:
    """Of the arc that leaves the origin along x and passes through `target`: κ = 2y / (x² + y²)."""
    return 2 * target.imag / max(abs(target) ** 2, 1e-6)


def pursue(line: LineOnFloor, now: Velocity, rules: PursuitSettings, gait: GaitSettings) -> Velocity:
    """The arc to the point `look_ahead` along the line, at v = √(a / κ) for the sharpest bend up to there."""
    half_turn = cmath.rect(1, now.turn * rules.lead / 2)
    line = replace(line, points=(line.points - now.forward * rules.lead * half_turn) / half_turn**2)
    target = line.at(rules.look_ahead)
    bearing, curvature = cmath.phase(target), pursuit_curvature(target)
    if abs(bearing) > _FACING:
        return Velocity(0.0, 0.0, math.copysign(gait.max_turn / 2, bearing))
    sharpest = max(abs(curvature), abs(line.curvature(CHORD)), 1e-6)
    share = clamp((line.known + _RUN_OUT * line.finishes) / _SLOWING, _SLOWEST, 1)
    speed = min(gait.max_forward * rules.speed_share * share, math.sqrt(rules.cornering / sharpest))
    return Velocity(speed, 0.0, speed * curvature)


def gaze(line: LineOnFloor, rules: TrackingSettings) -> tuple[float, float]:
    """The pan and pitch that keep the coming line in the picture."""
    return clamp(cmath.phase(line.at(rules.gaze_ahead)), -rules.max_pan, rules.max_pan), rules.gaze_pitch
