"""The DARwIn-OP in figures, after ROBOTIS' dynamics data and the joint layout of Webots' stock model.

Everything is in the torso's frame with all joints at zero: legs straight, upper arms 45 degrees out, forearms
forward, head 45 degrees down. The origin is midway between the shoulders; x forward, y left, z up.
"""

import math
from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array, Vector


class Joint(NamedTuple):
    """A hinge. A positive angle turns the child about the axis by the right-hand rule."""

    name: str
    parent: str
    child: str
    anchor: Vector
    axis: Vector
    lower: float
    upper: float


class Box(NamedTuple):
    """A box in the torso's frame: its centre and sides in m, and its rotation as an axis and an angle in rad."""

    centre: Vector
    size: Vector
    rotation: tuple[float, float, float, float] = (0, 0, 1, 0)


class Link(NamedTuple):
    """A rigid body at the zero pose, in the torso's frame: kg, m and kg·m². `extent` is its outer box."""

    mass: float
    centre_of_mass: Vector
    inertia: tuple[float, ...]  # xx, yy, zz, xy, xz, yz about the centre of mass
    extent: Box


# In the order of the servo IDs, 1 to 20. Every array of joint values has this order.
JOINTS: tuple[Joint, ...] = (
    Joint("ShoulderR", "torso", "shoulder_r", (0, -0.082, 0), (0, -1, 0), -3.14, 3.14),
    Joint("ShoulderL", "torso", "shoulder_l", (0, 0.082, 0), (0, 1, 0), -3.14, 2.85),
    Joint("ArmUpperR", "shoulder_r", "upper_arm_r", (0, -0.082, -0.016), (-1, 0, 0), -0.68, 2.3),
    Joint("ArmUpperL", "shoulder_l", "upper_arm_l", (0, 0.082, -0.016), (-1, 0, 0), -2.25, 0.77),
    Joint(
        "ArmLowerR", "upper_arm_r", "lower_arm_r", (0.016, -0.124426, -0.058426), (0, -0.707107, 0.707107), -1.65, 1.16
    ),
    Joint(
        "ArmLowerL", "upper_arm_l", "lower_arm_l", (0.016, 0.124426, -0.058426), (0, 0.707107, 0.707107), -1.18, 1.63
    ),
    Joint("PelvYR", "torso", "hip_yaw_r", (-0.005, -0.037, -0.1222), (0, 0, -1), -2.42, 0.66),
    Joint("PelvYL", "torso", "hip_yaw_l", (-0.005, 0.037, -0.1222), (0, 0, -1), -0.69, 2.5),
    Joint("PelvR", "hip_yaw_r", "hip_roll_r", (-0.005, -0.037, -0.1222), (-1, 0, 0), -1.01, 1.01),
    Joint("PelvL", "hip_yaw_l", "hip_roll_l", (-0.005, 0.037, -0.1222), (-1, 0, 0), -1, 0.93),
    Joint("LegUpperR", "hip_roll_r", "thigh_r", (-0.005, -0.037, -0.1222), (0, 1, 0), -1.77, 0.45),
    Joint("LegUpperL", "hip_roll_l", "thigh_l", (-0.005, 0.037, -0.1222), (0, -1, 0), -0.5, 1.68),
    Joint("LegLowerR", "thigh_r", "shank_r", (-0.005, -0.037, -0.2152), (0, 1, 0), -0.02, 2.25),
    Joint("LegLowerL", "thigh_l", "shank_l", (-0.005, 0.037, -0.2152), (0, -1, 0), -2.25, 0.03),
    Joint("AnkleR", "shank_r", "ankle_r", (-0.005, -0.037, -0.3082), (0, -1, 0), -1.24, 1.38),
    Joint("AnkleL", "shank_l", "ankle_l", (-0.005, 0.037, -0.3082), (0, 1, 0), -1.39, 1.22),
    Joint("FootR", "ankle_r", "foot_r", (-0.005, -0.037, -0.3082), (1, 0, 0), -0.68, 1.04),
    Joint("FootL", "ankle_l", "foot_l", (-0.005, 0.037, -0.3082), (1, 0, 0), -1.02, 0.6),
    Joint("Neck", "torso", "neck", (0, 0, 0.051), (0, 0, 1), -1.81, 1.81),
    Joint("Head", "neck", "head", (0, 0, 0.051), (0, -1, 0), -0.36, 0.94),
)
INDEX = {joint.name: index for index, joint in enumerate(JOINTS)}
LOWER = np.array([joint.lower for joint in JOINTS])
UPPER = np.array([joint.upper for joint in JOINTS])
LEGS = slice(6, 18)
RIGHT_LEG, LEFT_LEG = slice(6, 18, 2), slice(7, 18, 2)  # from hip yaw to ankle roll
PAN, TILT = INDEX["Neck"], INDEX["Head"]

LINKS = {
    "torso": Link(
        0.975599,
        (-0.019268, 0, -0.038651),
        (0.0025692, 0.0023576, 0.0023657, 0, 0, 0),
        Box((-0.0206, 0, -0.0353), (0.1151, 0.1259, 0.1255)),
    ),
    "neck": Link(
        0.0243577,
        (-0.000713, 0.001424, 0.034432),
        (1.138e-05, 5.1411e-06, 8.1916e-06, -2.4729e-08, -1.9223e-07, -5.753e-07),
        Box((0, 0, 0.0372), (0.022, 0.045, 0.0325)),
    ),
    "head": Link(
        0.158042,
        (0.018548, 6.4e-05, 0.058706),
        (0.00012904, 0.00012397, 0.00010464, 5.0097e-07, 1.0009e-06, 6.091e-07),
        Box((0.0001, 0, 0.0792), (0.1179, 0.088, 0.0841), (0, 1, 0, 0.785398)),
    ),
    "shoulder_l": Link(
        0.025913,
        (0.001394, 0.068477, 0.010264),
        (5.4768e-06, 9.7758e-06, 1.0511e-05, -4.5174e-07, 3.3407e-07, 1.6912e-06),
        Box((0, 0.0752, -0.007), (0.045, 0.0355, 0.04)),
    ),
    "upper_arm_l": Link(
        0.168377,
        (0.000734, 0.108091, -0.041158),
        (0.00011341, 8.214e-05, 7.7977e-05, -1.9138e-06, 6.673e-07, 4.197e-05),
        Box((0.0027, 0.1058, -0.0359), (0.0506, 0.0462, 0.0937), (1, 0, 0, 0.785398)),
    ),
    "lower_arm_l": Link(
        0.0592885,
        (0.061838, 0.138679, -0.063252),
        (2.1192e-05, 8.6414e-05, 8.7287e-05, -8.3351e-06, 8.369e-07, 4.9085e-09),
        Box((0.075, 0.1358, -0.0684), (0.0521, 0.047, 0.14), (0.357407, -0.862856, -0.357407, 1.71777)),
    ),
    "hip_yaw_l": Link(
        0.0270692,
        (-0.00452, 0.037, -0.103763),
        (6.1826e-06, 1.5019e-05, 1.1329e-05, 0, -7.335e-07, 0),
        Box((-0.0022, 0.037, -0.112), (0.0505, 0.026, 0.0425)),
    ),
    "hip_roll_l": Link(
        0.167108,
        (-0.023242, 0.03708, -0.136073),
        (4.1878e-05, 0.0001226, 0.00011067, 8.1144e-07, -7.1635e-06, 7.1127e-07),
        Box((-0.0224, 0.0342, -0.1357), (0.0866, 0.0462, 0.0506)),
    ),
    "thigh_l": Link(
        0.119043,
        (-0.004308, 0.036677, -0.185165),
        (0.00011494, 9.795e-05, 3.2848e-05, -2.1223e-07, -1.9474e-06, 1.2119e-06),
        Box((-0.0005, 0.037, -0.1694), (0.045, 0.055, 0.119)),
    ),
    "shank_l": Link(
        0.0703098,
        (0.001548, 0.036408, -0.269154),
        (0.00011352, 9.337e-05, 4.6296e-05, -2.3992e-07, -1.2858e-05, -9.3567e-07),
        Box((-0.0065, 0.037, -0.259), (0.067, 0.064, 0.1216)),
    ),
    "ankle_l": Link(
        0.167108,
        (-0.023536, 0.036786, -0.294327),
        (4.1871e-05, 0.00012079, 0.00010885, -3.9322e-07, 7.077e-06, -7.9781e-07),
        Box((-0.0224, 0.0342, -0.2949), (0.0866, 0.0462, 0.0506)),
    ),
    "foot_l": Link(
        0.0794462,
        (-0.005503, 0.046506, -0.334195),
        (3.5841e-05, 6.8326e-05, 8.7891e-05, 2.187e-07, 9.7621e-07, 2.533e-06),
        Box((-0.0048, 0.0475, -0.3194), (0.1047, 0.066, 0.0445)),
    ),
}


def _mirror_link(link: Link) -> Link:
    (x, y, z), (xx, yy, zz, xy, xz, yz) = link.centre_of_mass, link.inertia
    (bx, by, bz), size, (ax, ay, az, angle) = link.extent
    extent = Box((bx, -by, bz), size, (-ax, ay, -az, angle))
    return Link(link.mass, (x, -y, z), (xx, yy, zz, -xy, xz, -yz), extent)


LINKS |= {name[:-1] + "r": _mirror_link(link) for name, link in LINKS.items() if name.endswith("_l")}

# Webots' stock model carries its torso's mass lower and further back, and starts in a squat.
STOCK_TORSO = LINKS["torso"]._replace(
    centre_of_mass=(-0.05, 0, -0.08), inertia=(0.0031082, 0.0063788, 0.0053316, -0.0002546, 0.0020318, 0.00016418)
)
STOCK_START = (
    -0.84,
    0.72,
    -0.33,
    0.36,
    0.51,
    -0.52,
    -0.01,
    -0.02,
    0.02,
    -0.01,
    -1.15,
    1.15,
    2.25,
    -2.25,
    1.22,
    -1.23,
    0.05,
    -0.02,
    0,
    0.19,
)

HIP = (-0.005, 0.037, -0.1222)  # the left one
LEG_SEGMENT = 0.093  # thigh and shank are equally long
ANKLE_HEIGHT = 0.0335
STANDING_HEIGHT = 0.3417
SOLE_SIZE = (0.105, 0.066, 0.013)
SOLE_FROM_ANKLE = (-0.001, 0.011, -ANKLE_HEIGHT)  # the middle of the left sole's underside
MAX_TOE_OUT = 0.33  # rad between the feet; at 0.365 the servos behind the hips meet
FOREARM = 0.129

HEAD_PITCH = math.pi / 4  # how far the camera looks down at joint angle zero
CAMERA_IN_HEAD = (0.0359816, 0.0, 0.0329074)  # from the head's axis, x along the line of sight
ACCELEROMETER = (-0.01, 0.0, -0.068)
GYRO = (0.01, 0.0, -0.068)

MAX_TORQUE = 2.5  # an MX-28 at 12 V
MAX_SPEED = 5.76
JOINT_DAMPING = 0.002
JOINT_FRICTION = 0.025
GRAVITY = 9.81
PERIOD = 0.008  # the motor cycle, on the robot and in every world


def mirrored(angles: Array) -> Array:
    """The same posture with left and right exchanged."""
    result = -angles[np.arange(len(JOINTS)) ^ 1]
    result[PAN], result[TILT] = -angles[PAN], angles[TILT]
    return result
