"""Trials on the rig: walking a list of commands, or getting up. They record what truly happened."""

import math
import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from darwinop.behaviour.settings import Settings
from darwinop.control.commands import Step, Velocity
from darwinop.control.motion_manager import MotionManager
from darwinop.control.settings import GaitSettings
from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import LOWER, PERIOD, UPPER
from darwinop.model.kinematics.clearance import leg_clearance
from darwinop.runner.tuning.rig import Rig, Variant

Order = tuple[float, Velocity | Step | None]  # for how long, and what; None stands
SAMPLE_EVERY = 2  # motor cycles
FALLEN = 0.7  # rad of tilt
PUSH = 12.0  # N


@dataclass(frozen=True)
class WalkRecord:
    """Arrays have a row for each sample."""

    fell: bool
    time: Array  # from the first order
    position: Array  # of the torso
    angles: Array  # its roll, pitch and unwrapped yaw
    odometry: Array  # what the robot believes: x, y, z, roll, pitch, yaw
    joints: Array
    at_limit: bool  # whether a leg's target ever had to be clipped

    def velocity(self, start: float, end: float) -> Velocity:
        """The mean between two times, in the robot's frame."""
        rows = (self.time >= start) & (self.time <= end)
        time, yaw = self.time[rows], self.angles[rows, 2]
        moved = np.sum(np.diff(self.position[rows, 0] + 1j * self.position[rows, 1]) * np.exp(-1j * yaw[1:]))
        duration = time[-1] - time[0]
        return Velocity(moved.real / duration, moved.imag / duration, (yaw[-1] - yaw[0]) / duration)

    def clearance(self) -> Array:
        parts = np.array_split(self.joints, 1 + len(self.joints) // 2000)  # bounds the memory of a long trial
        return np.concatenate([leg_clearance(part) for part in parts])


def walk(settings: Settings, variant: Variant, orders: Iterable[Order], seed: int = 0) -> WalkRecord:
    """Ends early at a fall."""
    rig, manager = _standing(settings, variant, seed)
    rows, targets, fell = [], [], False
    for cycle, command in enumerate(_each_cycle(orders)):
        manager.command = command
        readings = rig.step(manager.targets)
        targets.append(manager.tick(readings))
        if cycle % SAMPLE_EVERY == 0:
            (r00, _, _), (r10, _, _), (r20, r21, r22) = rig.torso.orientation().tolist()
            angles = math.atan2(r21, r22), -math.asin(r20), math.atan2(r10, r00)
            position, believed = rig.torso.position().tolist(), manager.estimate
            rows.append((cycle * PERIOD, *position, *angles, *believed.position, *believed.angles, *readings.joints))
            if fell := r22 < math.cos(FALLEN):
                break
    table, sent = np.array(rows), np.array(targets)
    table[:, [6, 12]] = np.unwrap(table[:, [6, 12]], axis=0)
    at_limit = bool(np.any((sent <= LOWER) | (sent >= UPPER)))
    return WalkRecord(fell, table[:, 0], table[:, 1:4], table[:, 4:7], table[:, 7:13], table[:, 13:], at_limit)


def get_up(settings: Settings, variant: Variant, direction: float, seed: int = 0) -> float:
    """Pushes the robot over, towards `direction` (0 is ahead). Seconds from the fall until it truly stands, or inf."""
    rig, manager = _standing(settings, variant, seed)
    while not manager.falls:
        rig.torso.add_force((PUSH * math.cos(direction), PUSH * math.sin(direction), 0.0))
        manager.tick(rig.step(manager.targets))
    fell = rig.simulation.time
    try:
        while not manager.ready:
            manager.tick(rig.step(manager.targets))
    except TaskFailed:
        return math.inf
    stood = rig.simulation.time
    for _ in range(round(1 / PERIOD)):
        manager.tick(rig.step(manager.targets))
    upright = rig.torso.position()[2] > settings.gait.torso_height - 0.01
    return stood - fell if upright else math.inf


def random_orders(gait: GaitSettings, duration: float, seed: int) -> Iterator[Order]:
    """Abrupt changes between stops, top speeds and mixtures of them, some beyond the limits."""
    chance = random.Random(seed)
    while duration > 0:
        lasting = min(duration, chance.uniform(0.1, 2.5))
        duration -= lasting
        limits = gait.max_forward, gait.max_sideways, gait.max_turn
        shares = [chance.choice((0, 0, -1, 1, chance.uniform(-1.2, 1.2))) for _ in limits]
        yield lasting, None if chance.random() < 0.1 else Velocity(*np.multiply(shares, limits).tolist())


def _standing(settings: Settings, variant: Variant, seed: int) -> tuple[Rig, MotionManager]:
    rig = Rig(variant, seed)
    manager = MotionManager(rig.step(None), settings.gait, settings.body)
    while not manager.ready and not manager.falls:
        manager.tick(rig.step(manager.targets))
    return rig, manager


def _each_cycle(orders: Iterable[Order]) -> Iterator[Velocity | Step | None]:
    for duration, command in orders:
        for _ in range(round(duration / PERIOD)):
            yield command
