"""Motions as keyframes, joined by the cosine blend (1 - cos πs)/2 of Zhong et al., section 3.2."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, pairwise
from typing import Literal

import numpy as np

from darwinop.control.posture import place_leg
from darwinop.core.geometry import Array, rotation_from_angles
from darwinop.core.records import setting
from darwinop.model.darwin_op import INDEX, JOINTS, LOWER, PERIOD, UPPER, mirrored
from darwinop.model.kinematics.legs import LEFT, RIGHT

LONGEST_KEYFRAME = 60  # s
PLAUSIBLE_PLACE = 2.0  # m or rad; a torso or a foot that is placed by more was meant in centimetres or degrees


@dataclass(frozen=True)
class Keyframe:
    """Joints that a keyframe does not mention keep their angles."""

    duration: float = setting(1.0, "Time to get here, s", gt=0, le=LONGEST_KEYFRAME)
    stand: bool = setting(False, "Start from the gait's standing posture")
    torso: tuple[float, float, float, float, float] | None = setting(
        None,
        "Places both legs: x, y, z, roll, pitch of the torso, from the point on the floor between the ankles",
        plausible=PLAUSIBLE_PLACE,
    )
    left_foot: tuple[float, float, float, float] = setting(
        (0, 0, 0, 0), "With `torso`: x, y, z, pitch from its place", plausible=PLAUSIBLE_PLACE
    )
    right_foot: tuple[float, float, float, float] = setting(
        (0, 0, 0, 0), "The same for the right foot", plausible=PLAUSIBLE_PLACE
    )
    joints: dict[str, float] = field(
        default_factory=dict,
        metadata={"description": "Angles by motor name. A name without R or L sets the right side and mirrors it"},
    )

    ramp: float | None = setting(
        None, "In place of the cosine: time to speed up to an even speed, and to slow down from it, s", ge=0, le=60
    )
    speed: float | None = setting(None, "It takes longer if a joint's mean speed would be higher, rad/s", ge=0.01)
    gains: dict[str, int] = field(
        default_factory=dict,
        metadata={"description": "Servos' P gains by motor name, from this keyframe on", "ge": 1, "le": 254},
    )

    def __post_init__(self) -> None:
        for key, names in (("joints", self.joints), ("gains", self.gains)):
            if unknown := [name for name in names if name not in INDEX and name + "R" not in INDEX]:
                raise ValueError(f"{key}: there is no joint {unknown[0]!r}; the joints are {', '.join(INDEX)}")
        for name, angle in self.joints.items():
            joint = JOINTS[INDEX[name if name in INDEX else name + "R"]]
            if not joint.lower <= angle <= joint.upper:
                raise ValueError(f"joints: {name} is {angle:g}, outside its range of {joint.lower} to {joint.upper}")


@dataclass(frozen=True)
class Motion:
    """A motion file. docs/body.md lists its keys."""

    format: Literal[1] = setting(1, "The version of this format")
    keyframes: tuple[Keyframe, ...] = setting((), "In order")
    mirror: bool = setting(False, "Play it with left and right exchanged")
    on_floor: bool = setting(False, "The robot is meant to tilt far during it, so that is not taken for a fall")
    balance: tuple[float, float, float, float] | None = setting(
        None, "The standing ankle's answer to unplanned roll, its rate (s), pitch and its rate (s)", ge=-2, le=2
    )

    def __post_init__(self) -> None:
        if not self.keyframes:
            raise ValueError("keyframes: a motion needs at least one")


def play(motion: Motion, start: Array, stand: Array, foot_offset: float) -> Iterator[Array]:
    """The joint targets of each motor cycle, (20,), rad.

    Args:
        motion: What to play.
        start: The posture that it starts from, (20,), rad.
        stand: The gait's standing posture, likewise.
        foot_offset: From the robot's middle to each ankle, m.
    """
    return (targets for targets, _ in play_with_gains(motion, start, stand, foot_offset))


def play_with_gains(
    motion: Motion, start: Array, stand: Array, foot_offset: float
) -> Iterator[tuple[Array, Array | None]]:
    """As `play`, each with the servos' P gains, (20,). A gain of 0 is the robot's usual one, and None means all."""
    angles = mirrored(start) if motion.mirror else start
    gains, speeds = np.zeros(len(JOINTS), int), np.zeros(len(JOINTS))
    told: Array | None = None
    goals = _postures(motion, angles, stand, foot_offset)
    for (keyframe, goal), (following, beyond) in pairwise(chain(goals, [(Keyframe(), angles)])):
        for name, gain in keyframe.gains.items():
            gains[[INDEX[name]] if name in INDEX else [INDEX[name + "R"], INDEX[name + "L"]]] = gain
        if keyframe.gains:
            told = np.abs(mirrored(gains) if motion.mirror else gains)
        duration = max(keyframe.duration, np.abs(goal - angles).max() / (keyframe.speed or math.inf))
        if keyframe.ramp is None:
            path, speeds = blend(angles, goal, duration), np.zeros(len(JOINTS))
        else:
            goes_on = ((goal - angles) * (beyond - goal) > 0) & (following.ramp is not None)
            path, speeds = _trapezoid(angles, goal, duration, keyframe.ramp, speeds, goes_on)
        for targets in path:
            yield (mirrored(targets) if motion.mirror else targets).clip(LOWER, UPPER), told
        angles = goal


def blend(start: Array, end: Array, duration: float) -> Iterator[Array]:
    """The joint targets of each motor cycle from `start` to `end`, rad, over `duration` seconds."""
    ticks = max(1, round(duration / PERIOD))
    for tick in range(1, ticks + 1):
        yield start + (end - start) * (1 - math.cos(math.pi * tick / ticks)) / 2


def _trapezoid(
    start: Array, end: Array, duration: float, ramp: float, speeds: Array, goes_on: Array
) -> tuple[Iterator[Array], Array]:
    """ROBOTIS' profile: each joint changes evenly from its speed so far to a cruising speed, and slows evenly to rest.

    A joint that `goes_on` the same way in the next keyframe does not slow. Gives the targets, and the speeds at the
    end. Speeds are in rad a cycle.
    """
    cycles = max(1, round(duration / PERIOD))
    ramp = min(ramp / PERIOD, cycles / 2)
    cruise = (end - start - speeds * ramp / 2) / (cycles - np.where(goes_on, ramp / 2, ramp))
    stopping = np.where(goes_on, 0.0, cruise)

    def targets(cycle: int) -> Array:
        if not ramp:
            return start + cruise * cycle
        early, late = min(cycle, ramp), max(0.0, cycle - (cycles - ramp))
        ramps = (speeds - cruise) * (early - early**2 / (2 * ramp)) - stopping * late**2 / (2 * ramp)
        return start + cruise * cycle + ramps

    return map(targets, range(1, cycles + 1)), cruise - stopping


def _postures(motion: Motion, angles: Array, stand: Array, foot_offset: float) -> Iterator[tuple[Keyframe, Array]]:
    for keyframe in motion.keyframes:
        angles = _posture(keyframe, angles, stand, foot_offset)
        yield keyframe, angles


def _posture(keyframe: Keyframe, previous: Array, stand: Array, foot_offset: float) -> Array:
    angles = (stand if keyframe.stand else previous).copy()
    if keyframe.torso is not None:
        *position, roll, pitch = keyframe.torso
        for side, (x, y, z, foot_pitch) in ((LEFT, keyframe.left_foot), (RIGHT, keyframe.right_foot)):
            sole = np.subtract((x, y + side * foot_offset, z), position).tolist()
            place_leg(angles, side, sole, rotation_from_angles(0, foot_pitch, 0), rotation_from_angles(roll, pitch, 0))
    _set_joints(angles, keyframe.joints)
    return angles


def _set_joints(angles: Array, joints: Mapping[str, float]) -> None:
    for name, angle in joints.items():
        if name in INDEX:
            angles[INDEX[name]] = angle
        else:
            angles[INDEX[name + "R"]], angles[INDEX[name + "L"]] = angle, -angle
