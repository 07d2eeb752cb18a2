"""The plan of a scene, as scene.json holds it."""

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np

from darwinop.world.referee.rules import Rules
from darwinop.world.referee.scene import GOAL_RADIUS, Prop, Scene, Tape

_GOLD = (0.95, 0.75, 0.1)


def plan(scene: Scene, rules: Rules) -> dict[str, Any]:
    """The floor, and the shapes on it as seen from above: JSON values, in the world, m."""
    goals = [
        Prop("goal", f"goal {number}", waypoint.position, GOAL_RADIUS, colour=_GOLD)
        for number, waypoint in enumerate(scene.waypoints, 1)
    ]
    props = [dataclasses.replace(prop, kind=rules.drawn_as(prop)) for prop in scene.props]
    shapes = [*map(_shape, scene.mats), *(shape for tape in scene.tapes for shape in _stretches(tape))]
    return {"task": scene.task, "floor": scene.floor, "shapes": shapes + [_shape(prop) for prop in props + goals]}


def _shape(prop: Prop) -> dict[str, Any]:
    head = {"kind": prop.kind, "name": prop.name, "colour": _rounded(prop.colour)}
    if prop.outline is None:
        return head | {"centre": _rounded(prop.centre), "radius": _rounded(prop.radius)}
    return head | {"points": _rounded(prop.outline), "closed": True, "width": 0.0}


def _stretches(tape: Tape) -> Iterator[dict[str, Any]]:
    """One open polyline for each run of painted pieces."""
    changes = np.flatnonzero(np.diff(tape.painted, prepend=False, append=False))
    for first, last in changes.reshape(-1, 2):
        yield {
            "kind": tape.name if tape.name in ("line", "finish") else "marking",
            "name": tape.name,
            "colour": _rounded(tape.colour),
            "points": _rounded(tape.middle[first : last + 1]),
            "closed": False,
            "width": _rounded(np.linalg.norm(tape.left[0] - tape.right[0])),
        }


def _rounded(value: Any) -> Any:
    return np.round(value, 4).tolist()
