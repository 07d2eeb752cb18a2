"""KUBO's arms and legs: tables 2 and 3 of its paper. The paper's base frames have x to the right, y forward, z up."""

import math
from dataclasses import dataclass

import numpy as np

from darwinop.core.geometry import Array
from darwinop.core.records import setting
from darwinop.model.kinematics.dh import Chain, DhLink
from darwinop.model.kinematics.workspace import Limb, Posture, Sweep, leg_sweeps

_ARM_SWEEPS: dict[Sweep, Posture] = {
    "roll": (0, None, None),
    "pitch": (None, 0, None),
    "yaw": (math.pi / 2, None, None),
}
_POINTS_A_LINK = 12


@dataclass(frozen=True)
class KuboLengths:
    """The paper gives none. These are assumptions for a robot of 60 cm, of which the head takes 12."""

    shoulder: float = setting(0.10, "From the middle to a shoulder, the arm's a0, m", gt=0, le=2)
    upper_arm: float = setting(0.10, "The arm's a2, m", gt=0, le=2)
    forearm: float = setting(0.12, "The arm's a3, m", gt=0, le=2)
    hip: float = setting(0.045, "From the middle to a hip, the leg's a0, m", gt=0, le=2)
    thigh: float = setting(0.12, "The leg's a3, m", gt=0, le=2)
    shank: float = setting(0.12, "The leg's a4, m", gt=0, le=2)
    foot: float = setting(0.04, "From the ankle to the sole, the leg's a6, m", gt=0, le=2)
    torso: float = setting(0.20, "From the shoulders down to the hips, m", gt=0, le=2)
    leg_width: float = setting(0.06, "The diameter of a leg, for collisions, m", gt=0, le=2)


def right_arm(lengths: KuboLengths) -> Chain:
    """In the paper's base frame (equation 4)."""
    base = np.array([[0, 0, 1, lengths.shoulder], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1]])
    links = (
        _link("shoulder pitch", -90, 0, -90, (-90, 180)),
        _link("shoulder roll", 0, lengths.upper_arm, 90, (-180, 0)),
        _link("elbow", 0, lengths.forearm, 0, (0, 95)),
    )
    return Chain(base, links)


def right_leg(lengths: KuboLengths) -> Chain:
    """In the paper's base frame (equation 11)."""
    base = np.array([[-1, 0, 0, lengths.hip], [0, 1, 0, 0], [0, 0, -1, 0], [0, 0, 0, 1]])
    links = (
        _link("hip yaw", 0, 0, 90, (-37, 143)),
        _link("hip roll", 90, 0, -90, (-37, 90)),
        _link("hip pitch", 0, lengths.thigh, 0, (-52, 118)),
        _link("knee", 0, lengths.shank, 0, (-140, 0)),
        _link("ankle pitch", 0, 0, 90, (-45, 90)),
        _link("ankle roll", 0, lengths.foot, 0, (-22, 22)),
    )
    return Chain(base, links)


def kubo_limbs(lengths: KuboLengths) -> list[Limb]:
    """In the torso's frame: from midway between the shoulders, x forward, y left, z up."""
    arm, leg = right_arm(lengths).mounted(_in_torso(0)), right_leg(lengths).mounted(_in_torso(-lengths.torso))

    def clearance(angles: Array) -> Array:
        """Each leg is taken as a tube round its links. By symmetry this serves the left one too."""
        hip, *_, sole = leg.mirrored().points(np.zeros(6))
        joints = leg.points(angles)
        along = np.linspace(joints[:, :-1], joints[:, 1:], _POINTS_A_LINK)
        return np.linalg.norm(along - np.clip(along, sole, hip), axis=-1).min(axis=(0, 2)) - lengths.leg_width

    return [
        Limb("right arm", "right hand", arm, (0,) * 3, _ARM_SWEEPS),
        Limb("left arm", "left hand", arm.mirrored(), (0,) * 3, _ARM_SWEEPS),
        Limb("right leg", "right sole", leg, (0,) * 6, leg_sweeps(math.pi / 2), clearance),
        Limb("left leg", "left sole", leg.mirrored(), (0,) * 6, leg_sweeps(math.pi / 2), clearance),
    ]


def _link(joint: str, theta_deg: float, a: float, alpha_deg: float, range_deg: tuple[float, float]) -> DhLink:
    lower, upper = map(math.radians, range_deg)
    return DhLink(joint, math.radians(theta_deg), 0.0, a, math.radians(alpha_deg), lower, upper)


def _in_torso(height: float) -> Array:
    return np.array([[0, 1, 0, 0], [-1, 0, 0, 0], [0, 0, 1, height], [0, 0, 0, 1]])
