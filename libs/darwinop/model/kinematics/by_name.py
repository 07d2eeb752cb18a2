"""Forward and inverse kinematics of the DARwIn-OP, with limbs and joints by name.

Points are in the torso's frame: midway between the shoulders, x forward, y left, z up.
"""

import functools
from collections.abc import Mapping
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import SOLE_FROM_ANKLE
from darwinop.model.kinematics.dh import Chain
from darwinop.model.kinematics.legs import LEFT, RIGHT, leg_angles
from darwinop.model.kinematics.limbs import darwin_limbs

Tip = Literal["left hand", "right hand", "left sole", "right sole", "camera"]

TOLERANCE = 0.001  # m between a tip and its target
_STARTS = 4  # angles tried for each joint, evenly over its range
_ROUNDS = 40
_DAMPING = 0.01  # m; it bounds the step where the arm is stretched out


def forward_kinematics(tip: Tip, joints: Mapping[str, float]) -> Array:
    """Where the tip of a hand, the middle of a sole or the camera is: (3,), m.

    Args:
        joints: Angles by motor name, rad, such as `body.joints`. Those left out are zero.
    """
    chain = _chain(tip)
    return chain.points([joints.get(link.joint, 0.0) for link in chain.links])[-1]


def inverse_kinematics(tip: Tip, point: ArrayLike) -> dict[str, float] | None:
    """The angles, rad by motor name, that bring a hand or a sole to the point; None if it is out of reach.

    The angles are within the joints' limits, but the limb may touch the rest of the robot. A sole is kept parallel to
    the torso's axes. Of an arm's solutions, it gives the one nearest to the middle of the joints' ranges.

    Args:
        point: (3,), m.
    """
    chain, target = _chain(tip), np.asarray(point, float)
    if tip == "camera":
        raise ValueError("the camera is aimed, not placed; use body.look or body.look_at")
    if target.shape != (3,) or not np.isfinite(target).all():
        raise ValueError(f"the point must be x, y and z in metres, not {point!r}")
    lower, upper = np.transpose([(link.lower, link.upper) for link in chain.links])
    if tip.endswith("sole"):
        side = LEFT if tip == "left sole" else RIGHT
        ankle = target - np.multiply(SOLE_FROM_ANKLE, (1, side, 1))
        candidates = np.array([leg_angles(side, ankle.tolist(), np.eye(3))])
    else:
        candidates = _descend(chain, target, lower, upper)
    near = np.linalg.norm(chain.points(candidates)[:, -1] - target, axis=1) < TOLERANCE
    solutions = candidates[near & ((lower <= candidates) & (candidates <= upper)).all(axis=1)]
    if not len(solutions):
        return None
    best = solutions[np.linalg.norm(solutions - (lower + upper) / 2, axis=1).argmin()]
    return {link.joint: float(angle) for link, angle in zip(chain.links, best, strict=True)}


def _descend(chain: Chain, target: Array, lower: Array, upper: Array) -> Array:
    """Damped least squares, Δq = Jᵀ (J Jᵀ + λ² I)⁻¹ e, from a grid of postures at once. Gives (postures, joints)."""
    shares = np.stack(np.meshgrid(*[(np.arange(_STARTS) + 0.5) / _STARTS] * len(lower)), axis=-1)
    angles = lower + (upper - lower) * shares.reshape(-1, len(lower))
    for _ in range(_ROUNDS):
        *frames, last = chain.frames(angles)
        tips = last[:, :3, 3]
        jacobian = np.stack([np.cross(frame[:, :3, 2], tips - frame[:, :3, 3]) for frame in frames], axis=-1)
        transposed = jacobian.swapaxes(1, 2)
        pull = np.linalg.solve(jacobian @ transposed + _DAMPING**2 * np.eye(3), (target - tips)[..., None])
        angles = (angles + (transposed @ pull)[..., 0]).clip(lower, upper)
    return angles


@functools.cache
def _chain(tip: str) -> Chain:
    chains = {limb.tip: limb.chain for limb in darwin_limbs()}
    if tip not in chains:
        raise ValueError(f"there is no tip {tip!r}; choose from {', '.join(chains)}")
    return chains[tip]
