"""Closed-form kinematics of one leg, on plain floats because they run in every motor cycle.

The three hip axes meet in a point, as do the two ankle axes, so the hip-to-ankle distance fixes the knee, its direction
fixes the ankle, and the rotation that remains is the hip's (Kajita et al., Introduction to Humanoid Robotics, 2.5).
"""

from collections.abc import Sequence
from math import acos, atan2, cos, hypot, sin

from darwinop.core.geometry import Array, Vector, clamp
from darwinop.model.darwin_op import HIP, JOINTS, LEFT_LEG, LEG_SEGMENT, RIGHT_LEG, SOLE_FROM_ANKLE

LEFT, RIGHT = 1, -1
# What turns a right-handed angle about z, x, y, y, y, x into the robot's own.
_SIGNS = {side: [sum(joint.axis) for joint in JOINTS[leg]] for side, leg in ((LEFT, LEFT_LEG), (RIGHT, RIGHT_LEG))}


def leg_angles(side: int, ankle_in_torso: Sequence[float], foot_in_torso: Array) -> list[float]:
    """The six angles, hip yaw first, for an ankle position and a foot rotation. Out of reach, the leg points there."""
    (r00, r01, r02), (r10, r11, r12), (r20, r21, r22) = foot_in_torso.tolist()
    x, y, z = HIP[0] - ankle_in_torso[0], side * HIP[1] - ankle_in_torso[1], HIP[2] - ankle_in_torso[2]
    hip_x, hip_y, hip_z = r00 * x + r10 * y + r20 * z, r01 * x + r11 * y + r21 * z, r02 * x + r12 * y + r22 * z
    knee = 2 * acos(clamp(hypot(hip_x, hip_y, hip_z) / (2 * LEG_SEGMENT), 0, 1))
    ankle_roll = atan2(hip_y, hip_z)
    ankle_pitch = -atan2(hip_x, hypot(hip_y, hip_z)) - knee / 2
    # The thigh's rotation is the foot's, turned back through the ankle and the knee.
    cr, sr, cp, sp = cos(ankle_roll), sin(ankle_roll), cos(ankle_pitch + knee), sin(ankle_pitch + knee)
    t01, t11, t21 = r01 * cr - r02 * sr, r11 * cr - r12 * sr, r21 * cr - r22 * sr
    up = r21 * sr + r22 * cr
    hip_pitch = atan2(-(r20 * cp + up * sp), up * cp - r20 * sp)
    angles = atan2(-t01, t11), atan2(t21, hypot(t01, t11)), hip_pitch, knee, ankle_pitch, ankle_roll
    return [sign * angle for sign, angle in zip(_SIGNS[side], angles, strict=True)]


def sole_in_torso(side: int, angles: Sequence[float]) -> Vector:
    """The middle of the sole's underside."""
    yaw, roll, hip, knee, ankle, foot = (sign * angle for sign, angle in zip(_SIGNS[side], angles, strict=True))
    sx, sy, sz = SOLE_FROM_ANKLE[0], side * SOLE_FROM_ANKLE[1], SOLE_FROM_ANKLE[2]
    y, sz = sy * cos(foot) - sz * sin(foot), sy * sin(foot) + sz * cos(foot)
    pitch = hip + knee + ankle
    x = sx * cos(pitch) + sz * sin(pitch) - LEG_SEGMENT * (sin(hip) + sin(hip + knee))
    z = sz * cos(pitch) - sx * sin(pitch) - LEG_SEGMENT * (cos(hip) + cos(hip + knee))
    y, z = y * cos(roll) - z * sin(roll), y * sin(roll) + z * cos(roll)
    return HIP[0] + x * cos(yaw) - y * sin(yaw), side * HIP[1] + x * sin(yaw) + y * cos(yaw), HIP[2] + z


def torso_on_sole(side: int, angles: Sequence[float]) -> Vector:
    """The torso's roll, pitch and yaw if this leg's sole lies flat, rad. For small angles only."""
    yaw, roll, hip, knee, ankle, foot = (-sign * angle for sign, angle in zip(_SIGNS[side], angles, strict=True))
    return roll + foot, hip + knee + ankle, yaw
