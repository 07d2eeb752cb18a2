"""The layout keys of the task penalty."""

from dataclasses import dataclass
from typing import Literal

from darwinop.core.geometry import Point, Vector
from darwinop.core.records import setting
from darwinop.world.layout import Layout
from darwinop.world.parts import TURF, Floor, Start, colour_key, place_key
from darwinop.world.props import BALL_DECELERATION, BALL_MASS


@dataclass(frozen=True)
class GoalSpec:
    """The key `goal`."""

    width: float = setting(1.0, "between the posts, m", ge=0.3, le=10)
    colour: Vector = colour_key((0.1, 0.2, 0.8))
    net: Literal["closed", "open"] = setting("closed", "solid sides and back, or only posts and bar")


@dataclass(frozen=True)
class BallSpec:
    """The key `ball`."""

    position: Point = place_key((-0.75, 0.0))
    radius: float = setting(0.0335, "m", ge=0.01, le=0.12)
    colour: Vector = colour_key((0.85, 0.9, 0.15))
    pattern: Literal["plain", "football"] = setting("plain", "football has dark pentagons")
    mass: float = setting(BALL_MASS, "kg", ge=0.002, le=1)
    velocity: Point = setting((0.0, 0.0), "at which it rolls at the start, m/s", ge=-5, le=5)
    deceleration: float = setting(
        BALL_DECELERATION, "as it rolls: turf unless given, a hard floor 0.02, m/s²", gt=0, le=5
    )


@dataclass(frozen=True)
class KeeperSpec:
    """The key `keeper`."""

    y: float = place_key(0.2, "its place on the goal line, m")
    speed: float = setting(0.0, "m/s towards +y at first; with a speed it patrols between the posts", ge=-2, le=2)
    colour: Vector = colour_key((0.16, 0.16, 0.18))
    width: float | None = setting(None, "makes it a block of that width, in place of a figure, m", ge=0.02, le=3)
    uneven: bool = setting(False, "its patrol turns, rests and slows down at random")
    reacts: bool = setting(False, "it moves at its speed to cover the ball's line, in place of patrolling")

    def __post_init__(self) -> None:
        if self.reacts and not self.speed:
            raise ValueError("reacts: a keeper that reacts needs a speed, such as `speed: 0.1`")


@dataclass(frozen=True)
class PenaltyLayout(Layout):
    """A pitch whose origin lies between the posts, with x into the goal."""

    floor: Floor = Floor((5, 4), (-1, 0), TURF, "carpet")
    time_limit: float | None = 120
    start: Start | None = Start((-1.1, 0))
    goal: GoalSpec = setting(GoalSpec(), "the goal")
    ball: BallSpec = setting(BallSpec(), "the ball")
    keeper: KeeperSpec | None = setting(KeeperSpec(), "the keeper, or null for none")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.ball.position[0] >= 0:
            raise ValueError("ball: must lie on the field, at x < 0")
        if self.keeper and abs(self.keeper.y) > self.goal.width / 2:
            raise ValueError(f"keeper: y = {self.keeper.y:g} is outside the goal, {self.goal.width:g} m wide")
