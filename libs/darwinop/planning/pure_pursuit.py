"""Pure pursuit (Coulter, 1992). Points are complex numbers, x + iy, in the robot's frame, m."""

import cmath
import math

from darwinop.control.commands import Velocity
from darwinop.core.geometry import Array

_EPSILON = 1e-6


def pursuit_curvature(target: complex) -> float:
    """The curvature of the arc that leaves the origin along x and passes through `target`: κ = 2y / (x² + y²), 1/m."""
    return 2 * target.imag / max(abs(target) ** 2, _EPSILON)


def cornering_speed(curvature: float, acceleration: float) -> float:
    """The speed, m/s, at which a curvature (1/m) takes this sideways acceleration (m/s²): v = √(a / κ)."""
    return math.sqrt(acceleration / max(abs(curvature), _EPSILON))


def seen_after(points: Array, velocity: Velocity, time: float) -> Array:
    """Points (n,) in the frame that the robot will have after walking forwards and turning for `time` seconds."""
    half_turn = cmath.rect(1, velocity.turn * time / 2)
    return (points - velocity.forward * time * half_turn) / half_turn**2
