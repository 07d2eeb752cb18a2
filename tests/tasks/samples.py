"""Made-up scenes and samples of the ground truth, for trying the rules."""

from dataclasses import replace

import numpy as np

from darwinop.core.geometry import Pose
from darwinop.core.references import load
from darwinop.core.registry import find_task
from darwinop.world import nodes, outlines
from darwinop.world.referee.rules import GroundTruth
from darwinop.world.referee.scene import Prop, Scene, Tape, Waypoint


def tape(name, points, gaps=()):
    fields = nodes.tape(name, points, 0.05, (1, 0, 0), gaps).fields
    edges = np.add(fields["edges"], fields["translation"])[:, :2]
    painted = np.isin(np.arange(0, len(edges) - 2, 2), [face[0] for face in fields["faces"]])
    return Tape(name, edges[0::2], edges[1::2], painted)


def walk(*points, **changes):
    """Samples 1 cm and 0.04 s apart."""
    line = np.array(points, float)
    places = outlines.points_at(line, np.arange(0, outlines.stations(line)[-1] + 0.005, 0.01))
    return [GroundTruth(0, Pose(x, y), **changes) for x, y in places]


def stand(place, seconds, **changes):
    return [GroundTruth(0, Pose(*place), **changes)] * round(seconds / 0.04)


def judge(scene, samples):
    rules = load(find_task(scene.task).rules)(scene)
    verdicts = (rules.judge(replace(sample, t=0.04 * index)) for index, sample in enumerate(samples))
    return next(filter(None, verdicts), None), rules


def room(*goals):
    return Scene("navigation", 20, waypoints=[Waypoint(*goal) for goal in goals])


LINE = [(0, 0), (3, 0), (3, 1), (0, 1)]


def track(points=LINE, gaps=(), finish=None):
    x, y = finish or points[-1]
    return Scene("marathon", 200, tapes=[tape("line", points, gaps), tape("finish", [(x, y - 0.3), (x, y + 0.3)])])


def pitch(ball=(-0.75, 0), velocity=(0, 0)):
    posts = [
        Prop("post", f"{side} post", (0, y), 0.025, height=0.6) for side, y in (("left", 0.525), ("right", -0.525))
    ]
    area = tape("goal area", [(0, 0.575), (-0.275, 0.575), (-0.275, -0.575), (0, -0.575)])
    tapes = [tape("goal line", [(-0.025, -0.9), (-0.025, 0.9)]), area]
    return Scene("penalty", 120, props=[*posts, Prop("ball", "ball", ball, 0.0335, velocity=velocity)], tapes=tapes)


def shot(*points, **changes):
    rolling = [replace(s, torso=Pose(-0.9), ball=(*s.torso[:2], 0.0335)) for s in walk((-0.75, 0), *points, **changes)]
    return rolling + rolling[-1:] * 100


LANE = Scene(
    "sprint",
    300,
    tapes=[
        *(tape(f"{name} line", [(x, -0.5), (x, 0.5)]) for name, x in (("start", 0.025), ("end", 2.975))),
        *(tape(f"{name} side line", [(0, y), (3, y)]) for name, y in (("left", 0.525), ("right", -0.525))),
    ],
)


def steps(*places, y=0.0, yaw=0.0):
    """One sample on each foot in turn."""
    feet = [outlines.rectangle(0.1, 0.06) + (x, y + 0.037 * (-1) ** index) for index, x in enumerate(places)]
    return [GroundTruth(0, Pose(x, y, yaw), soles=foot) for x, foot in zip(places, feet, strict=True)]
