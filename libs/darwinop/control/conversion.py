"""ROBOTIS' pages and Webots' motions as keyframes, and keyframes as the text of a file."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path

import numpy as np
import yaml

from darwinop.control.keyframes import LONGEST_KEYFRAME, Keyframe, Motion, play
from darwinop.control.robotis_pages import NORMAL_SPEED, TICKS, Page, PageStep
from darwinop.control.webots_motion import MotionLine
from darwinop.core.errors import warn
from darwinop.core.geometry import Array, clamp
from darwinop.core.records import plain
from darwinop.model.darwin_op import INDEX, JOINTS, LEGS, PERIOD

PERIOD_MS = round(1000 * PERIOD)
# ROBOTIS' player spends one more period on each of a move's three sections, and one on a pause.
EXTRA_PERIODS_PER_MOVE, EXTRA_PERIODS_PER_PAUSE = 3, 1
TICKS_PER_SPEED_UNIT = 3 / 40  # a period, in a page that is scheduled by speed
LEAD_IN_SPEED = 1.0  # rad/s, to the first pose of a Webots motion, to which Webots itself would leap
NOTICEABLE_CLIP = 0.15  # rad; ROBOTIS' own get-ups pass the model's limits by up to 0.1
STRAIGHT = 1e-7  # rad; a posture this near to the line between its neighbours needs no line in a file


def motion_from_pages(pages: Sequence[Page], source: Path | str) -> Motion:
    """A chain of pages, with the repeats, timing and gains of ROBOTIS' player. `source` is for warnings."""
    keyframes: list[Keyframe] = []
    for page in pages:
        gains = dict(zip(INDEX, page.gains, strict=True))
        for step in page.steps * page.repeats:
            keyframes += _step_keyframes(page, step, gains, f"{source}: page {page.number}")
            gains = {}
    return _motion(keyframes)


def motion_from_lines(lines: Sequence[MotionLine], source: Path | str) -> Motion:
    """A Webots motion: straight lines between poses, whose times are rounded to motor cycles.

    As in Webots, a joint gets no command between two lines unless both give it an angle.
    """
    poses = [_within_limits(line.angles, str(source)) for line in lines]
    cycles = [round(line.time_ms / PERIOD_MS) for line in lines]
    first = min(max(cycles[0], 1), round(LONGEST_KEYFRAME / PERIOD))
    keyframes = [Keyframe(_seconds(first), joints=poses[0], speed=LEAD_IN_SPEED)]
    keyframes += _straight({}, {}, cycles[0] - first)
    for index, (start, end) in enumerate(pairwise(poses), 1):
        moving = {name: angle for name, angle in end.items() if name in start}
        # A joint that joins in at this line leaps there, in the span's last cycle.
        following = poses[min(index + 1, len(poses) - 1)]
        reached = {name: angle for name, angle in end.items() if name in start or name in following}
        length = cycles[index] - cycles[index - 1]
        if length == 0:
            keyframes[-1].joints.update(reached)
        elif reached == moving:
            keyframes += _straight(start, moving, length)
        else:
            keyframes += _straight(start, _between(start, moving, 1 - 1 / length), length - 1)
            keyframes.append(Keyframe(PERIOD, joints=reached, ramp=0.0))
    return _motion(keyframes)


def lines_from_motion(motion: Motion, start: Array, stand: Array, foot_offset: float) -> list[MotionLine]:
    """A Webots motion that gives the same targets in every motor cycle. The arguments are those of `play`.

    It has the joints that the motion names or moves. It begins at `start`, unless the motion's first keyframe only
    leads into its first pose, as that of a Webots motion does.
    """
    first = motion.keyframes[0]
    if first.speed and first.ramp is None:
        *_, start = play(Motion(keyframes=(first,), mirror=motion.mirror), start, stand, foot_offset)
        postures = np.array([start, *play(motion, start, stand, foot_offset)])[first.duration <= PERIOD :]
    else:
        postures = np.array([start, *play(motion, start, stand, foot_offset)])
    named = {name for frame in motion.keyframes for name in frame.joints} if not motion.mirror else set()
    moved = np.ptp(postures, axis=0) > STRAIGHT
    columns = [index for name, index in INDEX.items() if moved[index] or {name, name.rstrip("RL")} & named]
    bends = np.flatnonzero(np.abs(np.diff(postures, 2, axis=0)).max(axis=1, initial=0) > STRAIGHT) + 1
    return [
        MotionLine(PERIOD_MS * cycle, {JOINTS[i].name: float(postures[cycle, i]) for i in columns or INDEX.values()})
        for cycle in sorted({0, *bends.tolist(), len(postures) - 1})
    ]


def motion_yaml(motion: Motion) -> str:
    """The text of a motion file, with one keyframe to a line and without the keys that have their defaults."""
    usual_frame, usual_motion = plain(Keyframe()) | {"duration": None}, plain(Motion(keyframes=(Keyframe(),)))
    content = plain(motion)
    frames = [{key: value for key, value in f.items() if value != usual_frame[key]} for f in content.pop("keyframes")]
    keys = {key: value for key, value in content.items() if key == "format" or value != usual_motion[key]}
    lines = (yaml.safe_dump(frame, default_flow_style=True, sort_keys=False, width=math.inf) for frame in frames)
    return yaml.safe_dump(keys, sort_keys=False) + "keyframes:\n" + "".join(f"  - {line}" for line in lines)


def _motion(keyframes: list[Keyframe]) -> Motion:
    """Neither format says whether a tilt is meant, as in getting up. So no motion of the legs is cut short for one."""
    moves_legs = any(joint.name in frame.joints for frame in keyframes for joint in JOINTS[LEGS])
    return Motion(keyframes=tuple(keyframes), on_floor=moves_legs)


def _step_keyframes(page: Page, step: PageStep, gains: dict[str, int], source: str) -> Iterator[Keyframe]:
    goals = {name: angle for name, angle in zip(INDEX, step.angles, strict=True) if angle is not None}
    scaled = max(1, step.time * page.speed // NORMAL_SPEED)
    if page.by_time:
        ramp = min(page.ramp, (scaled - 1) // 2)
        # Too short for a ramp, a move is a jump.
        periods, speed = scaled if ramp or not page.ramp else 0, None
    else:
        ramp, periods = page.ramp, 0
        speed = round(scaled * TICKS_PER_SPEED_UNIT * math.tau / TICKS / PERIOD, 4)
    duration, joints = _seconds(periods + EXTRA_PERIODS_PER_MOVE), _within_limits(goals, source)
    yield Keyframe(duration, joints=joints, ramp=_seconds(ramp + 1), speed=speed, gains=gains)
    if pause := step.pause * NORMAL_SPEED // page.speed:
        yield from _straight({}, {}, pause + EXTRA_PERIODS_PER_PAUSE)


def _straight(start: Mapping[str, float], end: Mapping[str, float], cycles: int) -> Iterator[Keyframe]:
    """As few keyframes as take the joints of `end` there at an even speed."""
    marks = [*range(0, cycles, round(LONGEST_KEYFRAME / PERIOD)), cycles]
    for before, mark in pairwise(marks):
        yield Keyframe(_seconds(mark - before), joints=_between(start, end, mark / cycles), ramp=0.0 if end else None)


def _between(start: Mapping[str, float], end: Mapping[str, float], share: float) -> dict[str, float]:
    return {name: round(start[name] + share * (angle - start[name]), 6) for name, angle in end.items()}


def _within_limits(angles: Mapping[str, float], source: str) -> dict[str, float]:
    kept = {}
    for name, angle in angles.items():
        joint = JOINTS[INDEX[name]]
        kept[name] = round(clamp(angle, joint.lower, joint.upper), 4) + 0.0
        if abs(kept[name] - angle) > NOTICEABLE_CLIP:
            warn(f"{source}: {name} stops at the end of its range, {joint.lower:g} to {joint.upper:g} rad")
    return kept


def _seconds(cycles: int) -> float:
    return round(cycles * PERIOD, 3)
