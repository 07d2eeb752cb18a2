"""How far the legs are from touching each other, by the separating-axis test on the links' outer boxes."""

from itertools import product

import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import LINKS
from darwinop.model.kinematics.links import link_poses

LEG_LINKS = ("hip_roll", "thigh", "shank", "ankle", "foot")


def leg_clearance(angles: Array) -> Array:
    """A lower bound on the gap between the legs, in metres, for angles of shape (N, 20). Negative: they overlap."""
    poses = link_poses(angles)

    def box(name: str) -> tuple[Array, Array, Array]:
        extent = LINKS[name].extent
        return poses[name].apply(extent.centre), poses[name].rotation, np.array(extent.size) / 2

    left, right = ([box(f"{link}_{side}") for link in LEG_LINKS] for side in "lr")

    return np.min([_gap(*one, *other) for one, other in product(left, right)], axis=0)


def _gap(centre_a: Array, axes_a: Array, half_a: Array, centre_b: Array, axes_b: Array, half_b: Array) -> Array:
    """The widest gap along the six face normals; ignoring edge directions can only make it seem smaller."""
    normals = np.concatenate([axes_a, axes_b], axis=2).swapaxes(1, 2)
    distance = np.abs(normals @ (centre_b - centre_a)[..., None])[..., 0]
    return np.max(distance - np.abs(normals @ axes_a) @ half_a - np.abs(normals @ axes_b) @ half_b, axis=1)
