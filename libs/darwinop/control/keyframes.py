"""Motions as keyframes, joined by the cosine blend (1 - cos πs)/2 of Zhong et al., section 3.2."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from darwinop.control.posture import place_leg
from darwinop.core.geometry import Array, rotation_from_angles
from darwinop.core.records import setting
from darwinop.model.darwin_op import INDEX, JOINTS, LOWER, PERIOD, UPPER, mirrored
from darwinop.model.kinematics.legs import LEFT, RIGHT


@dataclass(frozen=True)
class Keyframe:
    """Joints that a keyframe does not mention keep their angles."""

    duration: float = setting(1.0, "Time to get here, s", gt=0, le=60)
    stand: bool = setting(False, "Start from the gait's standing posture")
    torso: tuple[float, float, float, float, float] | None = setting(
        None, "Places both legs: x, y, z, roll, pitch of the torso, from the point on the floor between the ankles"
    )
    left_foot: tuple[float, float, float, float] = setting((0, 0, 0, 0), "With `torso`: x, y, z, pitch from its place")
    right_foot: tuple[float, float, float, float] = setting((0, 0, 0, 0), "The same for the right foot")
    joints: dict[str, float] = field(
        default_factory=dict,
        metadata={"description": "Angles by motor name. A name without R or L sets the right side and mirrors it"},
    )

    def __post_init__(self) -> None:
        for name, angle in self.joints.items():
            index = INDEX.get(name, INDEX.get(name + "R"))
            if index is None:
                raise ValueError(f"joints: there is no joint {name!r}; the joints are {', '.join(INDEX)}")
            joint = JOINTS[index]
            if not joint.lower <= angle <= joint.upper:
                raise ValueError(f"joints: {name} is {angle:g}, outside its range of {joint.lower} to {joint.upper}")


@dataclass(frozen=True)
class Motion:
    format: Literal[1] = setting(1, "The version of this format")
    keyframes: tuple[Keyframe, ...] = setting((), "In order")
    mirror: bool = setting(False, "Play it with left and right exchanged")
    on_floor: bool = setting(False, "The robot is meant to tilt far during it, so that is not taken for a fall")

    def __post_init__(self) -> None:
        if not self.keyframes:
            raise ValueError("keyframes: a motion needs at least one")


def play(motion: Motion, start: Array, stand: Array, foot_offset: float) -> Iterator[Array]:
    """The joint targets of each motor cycle, from the posture `start` on."""
    angles = mirrored(start) if motion.mirror else start
    for keyframe in motion.keyframes:
        goal = _posture(keyframe, angles, stand, foot_offset)
        for blended in blend(angles, goal, keyframe.duration):
            yield (mirrored(blended) if motion.mirror else blended).clip(LOWER, UPPER)
        angles = goal


def blend(start: Array, end: Array, duration: float) -> Iterator[Array]:
    ticks = max(1, round(duration / PERIOD))
    for tick in range(1, ticks + 1):
        yield start + (end - start) * (1 - math.cos(math.pi * tick / ticks)) / 2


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
