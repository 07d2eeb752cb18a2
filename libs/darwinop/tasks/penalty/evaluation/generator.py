"""Random penalty kicks within HuroCup's rules."""

import dataclasses
import math
from random import Random

from darwinop.tasks.penalty.evaluation.layout import BallSpec, GoalSpec, KeeperSpec, PenaltyLayout
from darwinop.world.parts import Start
from darwinop.world.random_looks import between, shade


def random_penalty(random: Random, patrol: bool = False) -> PenaltyLayout:
    """The ball lies anywhere in the triangle between the penalty mark and the goal area's front corners."""
    layout = PenaltyLayout("penalty")
    forward = math.sqrt(random.random())
    ball = round(-0.75 + 0.45 * forward, 3), between(random, -0.6 * forward, 0.6 * forward)
    heading = between(random, 90, 270) if random.random() < 0.35 else between(random, -60, 60)
    ball_hues = random.choice([(18, 34), (52, 70)])
    goal_hues = random.choice([(-8, 4), (212, 238)])
    speed = random.choice([-1, 1]) * between(random, 0.04, 0.12)
    return dataclasses.replace(
        layout,
        floor=dataclasses.replace(layout.floor, colour=shade(random, (105, 150), (0.5, 0.8), (0.35, 0.6))),
        start=Start((between(random, -1.6, -0.95), between(random, -0.5, 0.5)), heading),
        ball=BallSpec(ball, colour=shade(random, ball_hues, (0.75, 0.95), (0.85, 1))),
        goal=GoalSpec(colour=shade(random, goal_hues, (0.75, 0.95), (0.6, 0.9))),
        keeper=KeeperSpec(between(random, -0.35, 0.35), speed if patrol else 0.0),
    )
