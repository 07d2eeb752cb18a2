"""What matched points say about two cameras' poses.

A point lies on the later camera's ray a, at inverse depth ρ, so the earlier camera sees it along q = a + ρ b, with b
the baseline. On the floor ρ = -a_z / height, and the match tests both directions. Off the floor ρ is free, and it
tests only the direction across the epipolar line. Each point is weighed as both, and as neither if it fits neither.
"""

from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera
from darwinop.perception.odometry.matches import Matches

LEAST_DIP = 0.15  # rad; further floor is not told from what stands on it
GOOD_DIP = 0.6  # rad; floor counts for less above it, since at a grazing angle its pattern changes with the distance
OFF_FLOOR_WEIGHT = 0.1  # such points are often where one thing's outline crosses another's


class NormalEquations(NamedTuple):
    """For changes to the later camera's position and rotation, then the earlier one's, in the frame's axes.

    Attributes:
        information: (12, 12).
        gradient: (12,). The best change is `information`⁻¹ `gradient`.
        on_floor: How many points fit the floor.
    """

    information: Array
    gradient: Array
    on_floor: float


def normal_equations(
    matches: Matches, later: Camera, earlier: Camera, tolerance: float, may_be_floor: Array | bool = True
) -> NormalEquations:
    """Linearised at those cameras. A point counts for a quarter where it misses by `tolerance` standard deviations."""
    rays, baseline, count = later.rays(matches.later), later.position - earlier.position, len(matches.later)
    to_pixels = earlier.projection()[:, :3]

    def misses(inverse_depths: Array) -> tuple[Array, Array, Array]:
        """The residuals (n, 2), the directions q (n, 3), and the pixels' slopes (n, 2, 3) by q."""
        directions = rays + inverse_depths[:, None] * baseline
        seen = directions @ to_pixels.T
        depths = np.maximum(seen[:, 2:], 0.05)
        pixels = seen[:, :2] / depths
        return (
            matches.earlier - pixels,
            directions,
            (to_pixels[:2] - pixels[..., None] * to_pixels[2]) / depths[..., None],
        )

    def inner(first: Array, information: Array, second: Array) -> Array:
        return np.einsum("ni,nij,nj->n", first, information, second)

    def fit(residuals: Array, information: Array) -> Array:
        return (1 + inner(residuals, information, residuals) / tolerance**2) ** -2

    information, floor_depths = matches.information, -rays[:, 2] / later.position[2]
    flat, flat_directions, flat_slopes = misses(floor_depths)
    on_floor = fit(flat, information) * (rays[:, 2] < -LEAST_DIP) * may_be_floor
    steep = (-rays[:, 2] / GOOD_DIP).clip(0, 1) ** 3

    along = flat_slopes @ baseline
    raised = inner(along, information, flat) / (inner(along, information, along) + 1)
    free_depths = np.maximum(floor_depths + np.maximum(raised, 0), 0)
    free, free_directions, free_slopes = misses(free_depths)
    pull = np.einsum("nij,nj->ni", information, free_slopes @ baseline)
    across = (
        information - pull[:, :, None] * pull[:, None] / (((free_slopes @ baseline) * pull).sum(1) + 1)[:, None, None]
    )
    off_floor = OFF_FLOOR_WEIGHT * (1 - on_floor) ** 3 * fit(free, across) * fit(free / 3, information)

    slopes = np.concatenate([flat_slopes, free_slopes])
    anchored = slopes.copy()  # a point on the floor also slides along its ray as the later camera moves
    anchored[:count, :, 2] -= along / later.position[2]
    depths = np.concatenate([floor_depths, free_depths])[:, None, None]
    rays, directions = np.tile(rays, (2, 1))[:, None], np.concatenate([flat_directions, free_directions])[:, None]
    jacobian = np.dstack([depths * anchored, np.cross(rays, anchored), -depths * slopes, np.cross(slopes, directions)])
    weights = np.concatenate([(on_floor * steep)[:, None, None] * information, off_floor[:, None, None] * across])
    weighted = (weights @ jacobian).reshape(-1, 12).T
    residuals = np.concatenate([flat, free]).ravel()
    return NormalEquations(weighted @ jacobian.reshape(-1, 12), weighted @ residuals, float(on_floor.sum()))
