"""Where a limb's tip can go (KUBO paper, section 3), by sampling its joints' ranges. Points are in the torso frame."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.kinematics.dh import Chain

Sweep = Literal["roll", "pitch", "yaw"]
Posture = Sequence[float | None]
"""An angle for each joint that is held, and None for each that runs through its range."""

_REACH_SAMPLES, _SWEEP_SAMPLES = 60_000, 8_000
_AT_LIMIT = 0.04  # share of the samples on each end of a range, where a workspace has its edges


@dataclass(frozen=True, eq=False)
class Limb:
    """`rest` is the posture in which it is drawn. For a leg, `clearance` takes angles (N, joints) to the gap between it
    and the other leg, which stands straight."""

    name: str
    tip: str
    chain: Chain
    rest: Sequence[float]
    sweeps: Mapping[Sweep, Posture]
    clearance: Callable[[Array], Array] | None = None


class Swept(NamedTuple):
    """The tip's positions in one sweep, m, and whether the legs touch at each."""

    tips: Array  # (N, 3)
    collides: Array  # (N,)


@dataclass(frozen=True, eq=False)
class Workspace:
    """`reach` holds tips (N, 3) with all joints free."""

    limb: Limb
    reach: Array
    swept: Mapping[Sweep, Swept]


def leg_sweeps(raised: float) -> dict[Sweep, Posture]:
    """For hip yaw, roll and pitch, knee, ankle pitch and roll. The knee takes each from the longest reach to the least.

    `raised` is the hip pitch at which the thigh points forward.
    """
    return {
        "roll": (0, None, 0, None, 0, None),
        "pitch": (0, 0, None, None, None, 0),
        "yaw": (None, 0, raised, None, 0, 0),
    }


def workspace(limb: Limb) -> Workspace:
    """Samples the limb's sweeps, and its reach with all joints free."""
    swept = {}
    for sweep, posture in limb.sweeps.items():
        angles = _samples(limb.chain, posture, _SWEEP_SAMPLES)
        collides = limb.clearance(angles) < 0 if limb.clearance else np.zeros(len(angles), bool)
        swept[sweep] = Swept(limb.chain.points(angles)[:, -1], collides)
    anywhere = _samples(limb.chain, [None] * len(limb.rest), _REACH_SAMPLES)
    reach = np.vstack([limb.chain.points(anywhere)[:, -1], *(tips for tips, _ in swept.values())])
    return Workspace(limb, reach, swept)


def _samples(chain: Chain, posture: Posture, count: int) -> Array:
    """Steps by powers of the generalised golden ratio (Roberts' sequence) leave smaller gaps than chance or a grid."""
    free = [index for index, held in enumerate(posture) if held is None]
    ratio = np.roots([1, *[0] * (len(free) - 1), -1, -1]).real.max()
    shares = np.arange(count)[:, None] / ratio ** np.arange(1, len(free) + 1) % 1
    lower, upper = np.array([(chain.links[index].lower, chain.links[index].upper) for index in free]).T
    angles = np.tile([held or 0.0 for held in posture], (count, 1))
    angles[:, free] = lower + np.clip((shares - _AT_LIMIT) / (1 - 2 * _AT_LIMIT), 0, 1) * (upper - lower)
    return angles
