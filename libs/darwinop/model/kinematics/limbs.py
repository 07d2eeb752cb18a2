"""The DARwIn-OP's arms, legs and head as Denavit-Hartenberg chains, in the torso's frame and the robot's own angles."""

import math

import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import FOREARM, HEAD_PITCH, INDEX, JOINTS, LEFT_LEG, PAN, RIGHT_LEG, TILT
from darwinop.model.kinematics.clearance import leg_clearance
from darwinop.model.kinematics.dh import chain_through
from darwinop.model.kinematics.legs import LEFT, RIGHT, sole_in_torso
from darwinop.model.kinematics.links import camera_in_torso
from darwinop.model.kinematics.workspace import Limb, Posture, Sweep, leg_sweeps

_NAMES = {RIGHT: "right", LEFT: "left"}


def darwin_limbs() -> list[Limb]:
    """The right and left arm, the right and left leg, and the head."""
    return [_arm(RIGHT), _arm(LEFT), _leg(RIGHT), _leg(LEFT), _head()]


def _arm(side: int) -> Limb:
    letter = _NAMES[side][0].upper()
    _, roll, elbow = joints = [JOINTS[INDEX[name + letter]] for name in ("Shoulder", "ArmUpper", "ArmLower")]
    # As near to hanging straight down as the limits allow.
    hanging, straight = (joint.upper if side == LEFT else joint.lower for joint in (roll, elbow))
    sweeps: dict[Sweep, Posture] = {
        "roll": (0, None, None),
        "pitch": (None, hanging, None),
        "yaw": (-side * math.pi / 2, None, None),
    }
    chain = chain_through(joints, np.add(elbow.anchor, (FOREARM, 0, 0)))
    return Limb(f"{_NAMES[side]} arm", f"{_NAMES[side]} hand", chain, (0, hanging, straight), sweeps)


def _leg(side: int) -> Limb:
    own, straight = LEFT_LEG if side == LEFT else RIGHT_LEG, (0.0,) * 6

    def clearance(angles: Array) -> Array:
        whole = np.zeros((len(angles), len(JOINTS)))
        whole[:, own] = angles
        return leg_clearance(whole)

    chain = chain_through(list(JOINTS)[own], sole_in_torso(side, straight))
    return Limb(
        f"{_NAMES[side]} leg", f"{_NAMES[side]} sole", chain, straight, leg_sweeps(side * math.pi / 2), clearance
    )


def _head() -> Limb:
    chain = chain_through((JOINTS[PAN], JOINTS[TILT]), camera_in_torso(np.zeros(len(JOINTS)))[0])
    sweeps: dict[Sweep, Posture] = {"roll": (None, None), "pitch": (0, None), "yaw": (None, None)}
    return Limb("head", "camera", chain, (0, HEAD_PITCH), sweeps)
