"""Trials on the rig: walking, pushes, plates, getting up. They record what truly happened."""

import math
import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from darwinop.behaviour.settings import Settings
from darwinop.control.commands import Step, Velocity
from darwinop.control.motion_manager import MotionManager
from darwinop.control.settings import GaitSettings
from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import Array, Point, Pose, rotation_from_angles
from darwinop.model.darwin_op import LOWER, PERIOD, UPPER
from darwinop.model.kinematics.clearance import leg_clearance
from darwinop.runner.tuning.rig import Rig, Variant
from darwinop.world.vrml import Node

Order = tuple[float, Velocity | Step | None]  # for how long, and what; None stands
SAMPLE_EVERY = 2  # motor cycles
FALLEN = 0.7  # rad of tilt
FELLING_FORCE, PUSH_TIME, LONGEST_GET_UP = 20.0, 0.2, 40.0  # N, s, s
PLATE_SIZE = 0.5, 20.0, 0.06  # m
PLATE = Node(
    "Solid",
    "PLATE",
    translation=(0, 0, -1),
    name="plate",
    contactMaterial="floor",
    boundingObject=Node("Box", size=PLATE_SIZE),
)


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
        """A lower bound on the gap between the legs at each sample, m."""
        parts = np.array_split(self.joints, 1 + len(self.joints) // 2000)  # bounds the memory of a long trial
        return np.concatenate([leg_clearance(part) for part in parts])


class Tryout:
    """A robot that has risen on the rig, and takes orders through `manager`."""

    def __init__(self, settings: Settings, variant: Variant, seed: int = 0) -> None:
        self.rig = Rig(variant, seed, settings.motors.servo_gain)
        self.manager = MotionManager(self.rig.step(None), settings.gait, settings.body)
        while not self.manager.ready and not self.manager.falls:
            self.tick()

    @property
    def pose(self) -> Pose:
        """The torso's true place and heading."""
        (x, y, _), rotation = self.rig.torso.position().tolist(), self.rig.torso.orientation()
        return Pose(x, y, math.atan2(rotation[1, 0], rotation[0, 0]))

    @property
    def down(self) -> bool:
        """Whether the robot truly is falling or has fallen."""
        return bool(self.rig.torso.orientation()[2, 2] < math.cos(FALLEN))

    def tick(self) -> None:
        """One motor cycle."""
        self.manager.tick(self.rig.step(self.manager.targets))

    def stays_up(self, seconds: float, force: Point = (0.0, 0.0)) -> bool:
        """Goes on for that long, or until a fall, with a force on the torso along the world's x and y, N."""
        for _ in range(round(seconds / PERIOD)):
            if any(force):
                self.rig.torso.add_force((*force, 0.0))
            self.tick()
            if self.down:
                return False
        return True

    def survives_push(self, impulse: float, direction: float, watched: float = 1.6) -> bool:
        """A push of `impulse` N·s towards `direction`, rad from ahead; then `watched` seconds."""
        angle, force = self.pose.yaw + direction, impulse / PUSH_TIME
        return self.stays_up(PUSH_TIME, (force * math.cos(angle), force * math.sin(angle))) and self.stays_up(watched)


def walk(settings: Settings, variant: Variant, orders: Iterable[Order], seed: int = 0) -> WalkRecord:
    """Ends early at a fall."""
    tryout = Tryout(settings, variant, seed)
    rig, manager = tryout.rig, tryout.manager
    rows, fell = [], False
    for cycle, command in enumerate(_each_cycle(orders)):
        manager.command = command
        tryout.tick()
        if cycle % SAMPLE_EVERY == 0:
            (r00, _, _), (r10, _, _), (r20, r21, r22) = rig.torso.orientation().tolist()
            angles = math.atan2(r21, r22), -math.asin(r20), math.atan2(r10, r00)
            position, believed = rig.torso.position().tolist(), manager.estimate
            truth = np.array((cycle * PERIOD, *position, *angles, *believed.position, *believed.angles))
            rows.append(np.concatenate((truth, rig.true_angles, manager.targets)))
            if fell := r22 < math.cos(FALLEN):
                break
    table, sent = np.split(np.array(rows), [13 + len(LOWER)], axis=1)
    table[:, [6, 12]] = np.unwrap(table[:, [6, 12]], axis=0)
    at_limit = bool(np.any((sent <= LOWER) | (sent >= UPPER)))
    return WalkRecord(fell, table[:, 0], table[:, 1:4], table[:, 4:7], table[:, 7:13], table[:, 13:], at_limit)


def cross_plate(settings: Settings, variant: Variant, height: float, aslant: float, speed: float, seed: int) -> bool:
    """Whether the robot gets onto and off a plate that is 0.5 m wide, without a fall, in twice the time that it should.

    Args:
        height: m.
        aslant: Between the robot's heading and the shortest way across, rad.
        speed: As commanded, m/s.
    """
    tryout = Tryout(settings, replace(variant, props=(PLATE,)), seed)
    # The distance varies, so that the edge meets every part of a step.
    near_edge, beyond = 0.12 + random.Random(seed).uniform(0.1, 0.25) * math.cos(aslant), PLATE_SIZE[0] + 0.15
    across = Pose(0, 0, aslant)
    centre = across.to_parent((near_edge + PLATE_SIZE[0] / 2, 0))
    tryout.rig.simulation.solid("PLATE").teleport(
        (*centre, height - PLATE_SIZE[2] / 2), rotation_from_angles(0, 0, aslant)
    )
    tryout.manager.command = Velocity(speed)
    for _ in range(math.ceil(10 * (1 + 2 * (near_edge + beyond) / speed / math.cos(aslant)))):
        if not tryout.stays_up(0.1):
            return False
        if across.relative(tryout.pose).x > near_edge + beyond:
            return tryout.stays_up(0.5)
    return False


def get_up(settings: Settings, variant: Variant, direction: float, seed: int = 0) -> float:
    """Pushes the robot over, towards `direction` (0 is ahead). Seconds from the fall until it truly stands, or inf."""
    tryout = Tryout(settings, variant, seed)
    rig, manager = tryout.rig, tryout.manager
    while not manager.falls:
        rig.torso.add_force((FELLING_FORCE * math.cos(direction), FELLING_FORCE * math.sin(direction), 0.0))
        tryout.tick()
    fell = rig.simulation.time
    try:
        # A robot that topples again as soon as it has risen has not got up yet.
        while rig.simulation.time < fell + LONGEST_GET_UP:
            tryout.tick()
            stood = rig.simulation.time
            if manager.ready and tryout.stays_up(1.0) and rig.torso.position()[2] > settings.gait.torso_height - 0.02:
                return stood - fell
    except TaskFailed:
        pass
    return math.inf


def random_orders(gait: GaitSettings, duration: float, seed: int) -> Iterator[Order]:
    """Abrupt changes between stops, top speeds and mixtures of them, some beyond the limits."""
    chance = random.Random(seed)
    while duration > 0:
        lasting = min(duration, chance.uniform(0.1, 2.5))
        duration -= lasting
        limits = gait.max_forward, gait.max_sideways, gait.max_turn
        shares = [chance.choice((0, 0, -1, 1, chance.uniform(-1.2, 1.2))) for _ in limits]
        yield lasting, None if chance.random() < 0.1 else Velocity(*np.multiply(shares, limits).tolist())


def _each_cycle(orders: Iterable[Order]) -> Iterator[Velocity | Step | None]:
    for duration, command in orders:
        for _ in range(round(duration / PERIOD)):
            yield command
