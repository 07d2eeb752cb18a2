"""Asks the simulator for the ground truth. Each question is a round trip, so it asks few."""

import math
from typing import Any

import numpy as np

from darwinop.core.geometry import Pose, Vector, clamp
from darwinop.world.referee.reader import World
from darwinop.world.referee.rules import GroundTruth
from darwinop.world.referee.scene import Prop

_SAME_POINT, _ON_FLOOR = 1e-6, 0.005


class Observer:
    """Samples a world's ground truth through the Supervisor API."""

    def __init__(self, world: World) -> None:
        self._world = world
        self._says = world.robot.getField("customData")
        self._soles: list[Vector] = []
        self._touching: dict[str, Vector] = {}  # a point of each contact, by the other party's name

    def feel(self) -> bool:
        """Whether the robot touches anything but the floor and itself, as of the last physics step.

        Webots gives a contact's point but not the other party, which is the Solid that reports the same point.
        """
        world = self._world
        points = _points(world.robot)
        if points and (world.solids or world.mats):
            self._soles, others = _split(points, world.floor) if world.floor else ([], points)
            for ground, height in world.stock_grounds:
                on_it, _ = _split([point for point in others if point[2] < height + _ON_FLOOR], ground)
                self._soles, others = self._soles + on_it, [point for point in others if point not in on_it]
            for _, mat in _nearest_first(world.mats, others):
                on_it, others = _split(others, mat) if others else ([], [])
                self._soles += on_it
        else:
            self._soles, others = [point for point in points if point[2] < _ON_FLOOR], []
        self._touching = {}
        for prop, node in _nearest_first(world.solids, others):
            shared, others = _split(others, node) if others else ([], [])
            self._touching |= {prop.name: shared[0]} if shared else {}
        return bool(self._touching)

    def sample(self, t: float) -> GroundTruth:
        """With the contacts that `feel` found last."""
        world = self._world
        (x, y, z), axes = world.robot.getPosition(), world.robot.getOrientation()
        return GroundTruth(
            t,
            Pose(x, y, math.atan2(axes[3], axes[0])),
            z,
            math.acos(clamp(axes[8], -1, 1)),
            np.reshape(self._soles, (-1, 3))[:, :2],
            tuple(self._touching),
            world.ball.getPosition() if world.ball else (0.0, 0.0, 0.0),
            # Until the robot's first step this may be left over from before a Reset.
            self._says.getSFString() if t > 0 else "",
            tuple(self._touching.values()),
        )


def _nearest_first(solids: list[tuple[Prop, Any]], points: list[Vector]) -> list[tuple[Prop, Any]]:
    """None at all if there is no point to explain."""
    return sorted(solids, key=lambda solid: math.dist(solid[0].centre, points[0][:2])) if points else []


def _points(node: Any) -> list[Vector]:
    return [contact.point for contact in node.getContactPoints(True)]


def _split(points: list[Vector], node: Any) -> tuple[list[Vector], list[Vector]]:
    """Those of `points` that the node reports too, and the rest."""
    theirs = _points(node)
    shared: list[Vector] = []
    rest: list[Vector] = []
    for point in points:
        same = point in theirs or any(math.dist(point, other) < _SAME_POINT for other in theirs)
        (shared if same else rest).append(point)
    return shared, rest
