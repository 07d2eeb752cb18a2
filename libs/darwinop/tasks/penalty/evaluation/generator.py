"""Random penalty kicks within HuroCup's rules."""

import math
from dataclasses import replace
from random import Random

from darwinop.core.geometry import Vector
from darwinop.tasks.penalty.evaluation.layout import BallSpec, GoalSpec, KeeperSpec, PenaltyLayout
from darwinop.tasks.penalty.evaluation.scene import FIELD_LENGTH, area_half_width, field_half_width
from darwinop.world.parts import Obstacle, Start
from darwinop.world.props import BALL_MASS, BALL_RADIUS
from darwinop.world.random_looks import between, shade

SIZE_1_RADIUS, SIZE_1_MASS = 0.07, 0.2  # m, kg
REACTING_SPEED = 0.1  # m/s


def random_penalty(
    random: Random, patrol: bool = False, reacts: bool = False, rolling: bool = False, conditions: str = "clean"
) -> PenaltyLayout:
    """The ball lies anywhere in the triangle between the penalty mark and the goal area's front corners.

    Under `real` the ball, the goal and the keeper vary in size and look, and clutter stands beside the field.

    Args:
        patrol: Whether the keeper walks to and fro; under `real`, unevenly.
        reacts: Whether it moves to cover the ball's line.
        rolling: Whether the ball rolls across the field in front of the robot, in place of lying there.
    """
    layout = PenaltyLayout("penalty")
    forward = math.sqrt(random.random())
    ball = round(-0.75 + 0.45 * forward, 3), between(random, -0.6 * forward, 0.6 * forward)
    heading = between(random, 90, 270) if random.random() < 0.35 else between(random, -60, 60)
    ball_hues = random.choice([(18, 34), (52, 70)])
    goal_hues = random.choice([(-8, 4), (212, 238)])
    speed = random.choice([-1, 1]) * between(random, 0.04, 0.12)
    layout = replace(
        layout,
        floor=replace(layout.floor, colour=shade(random, (105, 150), (0.5, 0.8), (0.35, 0.6))),
        start=Start((between(random, -1.6, -0.95), between(random, -0.5, 0.5)), heading),
        ball=BallSpec(ball, colour=shade(random, ball_hues, (0.75, 0.95), (0.85, 1))),
        goal=GoalSpec(colour=shade(random, goal_hues, (0.75, 0.95), (0.6, 0.9))),
        keeper=KeeperSpec(between(random, -0.35, 0.35), REACTING_SPEED if reacts else speed * patrol, reacts=reacts),
    )
    layout = _varied(random, layout) if conditions == "real" else layout
    return _rolling(random, layout) if rolling else layout


def _varied(random: Random, layout: PenaltyLayout) -> PenaltyLayout:
    assert layout.keeper is not None
    width, size = between(random, 1, 2), random.random() * (random.random() < 0.7)
    white = shade(random, (0, 360), (0, 0.04), (0.92, 1))
    goal = GoalSpec(width, random.choice([layout.goal.colour] * 2 + [white]), random.choice(["closed", "open"]))
    x, y = layout.ball.position
    ball = BallSpec(
        (x, round(y * area_half_width(width) / area_half_width(1), 3)),
        radius=round(BALL_RADIUS + size * (SIZE_1_RADIUS - BALL_RADIUS), 4),
        colour=random.choice([layout.ball.colour, white, shade(random, (180, 360), (0.5, 0.95), (0.7, 1))]),
        pattern=random.choice(["plain", "football"]),
        mass=round(BALL_MASS + size * (SIZE_1_MASS - BALL_MASS), 3),
    )
    keeper = replace(
        layout.keeper,
        y=round(layout.keeper.y * width, 3),
        width=random.choice([None, between(random, 0.12, 0.35), between(random, 0.12, 0.35)]),
        colour=random.choice([layout.keeper.colour, shade(random)]),
        uneven=not layout.keeper.reacts,
    )
    colours = [ball.colour, goal.colour] * 2 + [shade(random), shade(random)]
    clutter = tuple(_clutter(random, width, colour) for colour in colours)
    return replace(layout, conditions="real", ball=ball, goal=goal, keeper=keeper, obstacles=clutter)


def _clutter(random: Random, goal_width: float, colour: Vector) -> Obstacle:
    """A bag, a crate or a pole, beyond a touch line or the goal's back."""
    side, away = field_half_width(goal_width), random.uniform(0.3, 0.55)
    beside = random.uniform(-FIELD_LENGTH, 0.3), random.choice([-1, 1]) * (side + away)
    x, y = beside if random.random() < 0.7 else (0.4 + away, random.uniform(-side, side))
    size = between(random, 0.06, 0.4), between(random, 0.06, 0.4), between(random, 0.06, 0.7)
    place, turn = (round(x, 3), round(y, 3)), between(random, 0, 90)
    return Obstacle(random.choice(["box", "cylinder"]), place, turn, size, size[0] / 2, size[2], colour=colour)


def _rolling(random: Random, layout: PenaltyLayout) -> PenaltyLayout:
    """On a hard floor, where the ball would roll on for ten seconds or more."""
    side, speed, course = random.choice([-1, 1]), random.uniform(0.2, 0.35), random.uniform(-0.15, 0.15)
    velocity = round(speed * math.sin(course), 3), round(-side * speed * math.cos(course), 3)
    place = between(random, -1.1, -0.85), side * between(random, 0.9, 1.3)
    ball = replace(
        layout.ball, position=place, velocity=velocity, deceleration=round(speed / random.uniform(11, 14), 4)
    )
    start = Start((between(random, -1.9, -1.6), between(random, -0.3, 0.3)), between(random, -30, 30))
    # Clutter beside the field would stand in the ball's way.
    behind = tuple(part for part in layout.obstacles if not -1.7 < part.position[0] < -0.2)
    return replace(layout, ball=ball, start=start, obstacles=behind)
