"""What the robot at rest shows of its joints' zeros, its servos' angle limits and its accelerometer's axes."""

import functools
import math
from collections.abc import Iterator

import numpy as np

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bulk_read import LEG_SERVOS
from darwinop.backends.cm730.check_result import CALIBRATE, WIZARD, CheckResult
from darwinop.backends.cm730.soles import SIDES, angle_between, sole_poses
from darwinop.control.keyframes import play
from darwinop.control.library import load_motion, shipped_motions
from darwinop.control.posture import standing_posture
from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import Array, Vector
from darwinop.model.darwin_op import GRAVITY, INDEX, JOINTS, LEGS, LOWER, UPPER, mirrored
from darwinop.model.hardware import HardwareSettings

STEEPEST_TORSO = 0.6  # rad; a kneeling robot leans a little
GRAVITY_TOLERANCE = GRAVITY / 3  # m/s²
WARNING_SHARE = 0.6  # of the setting `sole_tilt`
WIDEST_SPLAY = 0.6  # rad between the feet's headings; a horn that is one notch off makes 0.79
LIMIT_TOLERANCE = 0.06  # rad; ROBOTIS' own limits cut about so much off a trimmed robot's deepest postures
# How far walking moves each joint from the standing posture, and scanning the neck, rad.
SWING = {"PelvY": 0.35, "Pelv": 0.25, "LegUpper": 0.4, "LegLower": 0.5, "Ankle": 0.4, "Foot": 0.25, "Neck": 1.3}
KNEEL = "Kneel the robot upright, with both soles flat on a level floor"


def check_tilt(acceleration: Vector) -> CheckResult:
    """Whether the accelerometer, in m/s² in the torso's frame, feels an upright robot at rest."""
    force, tilt = math.hypot(*acceleration), math.atan2(math.hypot(*acceleration[:2]), acceleration[2])
    if abs(force - GRAVITY) > GRAVITY_TOLERANCE:
        fix = "Keep the robot still; if it is, the sensor or the board is faulty"
        return CheckResult("accelerometer", "fault", f"it feels {force:.1f} m/s², not gravity's {GRAVITY}", fix)
    if tilt > STEEPEST_TORSO:
        fix = f"{KNEEL}; if it is, {CALIBRATE}, which finds the accelerometer's axes"
        return CheckResult("tilt", "fault", f"{math.degrees(tilt):.0f}° from upright", fix)
    forwards, left = (round(math.degrees(math.asin(-value / force))) for value in acceleration[:2])
    return CheckResult("tilt", "ok", f"{forwards:+}° forwards, {left:+}° to the left")


def check_soles(angles: Array, acceleration: Vector, settings: HardwareSettings) -> CheckResult:
    """Whether the joints and the accelerometer agree that both soles are level, as they are on the floor.

    One tilted sole means a wrong zero in that leg. Two that are tilted alike point to the accelerometer.

    Args:
        angles: The trimmed joint angles, (20,), rad.
        acceleration: At rest, in the torso's frame, m/s².
        settings: For the largest tilt that passes.
    """
    _, rotations = sole_poses(angles)
    normals, up = rotations[:, :, 2], np.array(acceleration)
    tilts = [angle_between(normal, up) for normal in normals]
    worse = int(np.argmax(tilts))
    detail = "the right one seems tilted by {:.0f}° and the left by {:.0f}°".format(*np.degrees(tilts))
    splay = abs(angles[INDEX["PelvYR"]] - angles[INDEX["PelvYL"]])
    if splay > WIDEST_SPLAY:
        fix = f"Put the feet side by side; if they are, the zero of PelvYR or PelvYL is off: {CALIBRATE}"
        return CheckResult("soles", "fault", f"they seem to point {math.degrees(splay):.0f}° apart", fix)
    if tilts[worse] <= WARNING_SHARE * settings.sole_tilt:
        return CheckResult("soles", "ok", f"level within {math.ceil(math.degrees(tilts[worse]))}°")
    sideways = abs(math.asin(np.mean(rotations[:, :, 1] @ up) / np.linalg.norm(up)))
    if angle_between(*normals) > tilts[worse] / 2:
        cause = f"a zero of the {SIDES[worse]} leg is off, most likely at {_odd_joint(angles, worse)}"
        is_fault = tilts[worse] > settings.sole_tilt
    elif sideways > WARNING_SHARE * settings.sole_tilt:
        cause, is_fault = "the accelerometer's axes are swapped, or both legs' zeros are off", True
    else:
        # A limp robot may also have tipped onto its toes and knees, which does no harm.
        cause = "the accelerometer's forward axis is wrong, or both legs' zeros are off"
        is_fault = tilts[worse] > 2 * settings.sole_tilt
    return CheckResult("soles", "fault" if is_fault else "warning", detail, f"{KNEEL}; if it is, {cause}: {CALIBRATE}")


def check_angle_limits(limits: Array, trims: Array) -> Iterator[CheckResult]:
    """Names each servo whose limits would stop it short of a posture that the robot needs.

    Args:
        limits: The servos' lowest and highest goals, (2, 20), ticks.
        trims: Added to each goal, (20,), ticks.
    """
    lowest, highest = (limits - reg.CENTRE - trims) * reg.TICK
    for index, servo in enumerate(reg.SERVOS):
        for on_floor, purpose in ((False, "walking and kicking need"), (True, "getting up needs")):
            low, high = _needed_range(on_floor)[:, index]
            if max(lowest[index] - low, high - highest[index]) > LIMIT_TOLERANCE:
                spans = np.degrees([lowest[index], highest[index], low, high])
                detail = "its angle limits are {:+.0f}° to {:+.0f}°, and {} {:+.0f}° to {:+.0f}°"
                yield CheckResult(
                    reg.device_name(servo),
                    "fault" if servo in LEG_SERVOS and not on_floor else "warning",
                    detail.format(*spans[:2], purpose, *spans[2:]),
                    f"Widen its CW and CCW Angle Limit with {WIZARD}",
                )
                break


def _odd_joint(angles: Array, side: int) -> str:
    """That leg's joint which differs most from the other leg's. `side` is 0 for the right."""
    differences = np.abs(angles - mirrored(angles))[LEGS][side::2]
    return reg.device_name(LEG_SERVOS[side::2][int(np.argmax(differences))])


@functools.cache
def _needed_range(on_floor: bool) -> Array:
    """Each joint's least and greatest angle, (2, 20), in walking and in the shipped motions of that kind, rad."""
    gait = GaitSettings()
    stand = standing_posture(gait)
    swing = np.array([SWING.get(joint.name.rstrip("RL"), 0.0) for joint in JOINTS])
    postures = [stand - swing, stand + swing]
    for motion in map(load_motion, shipped_motions()):
        if motion.on_floor == on_floor:
            postures += play(motion, stand, stand, gait.foot_offset)
    return np.array([np.min(postures, axis=0), np.max(postures, axis=0)]).clip(LOWER, UPPER)
