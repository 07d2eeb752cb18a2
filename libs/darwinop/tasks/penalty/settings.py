"""The penalty kick's numbers. The defaults are the `tuned` profile."""

from dataclasses import dataclass
from typing import Literal

from darwinop.core.records import setting


@dataclass(frozen=True)
class KickSettings:
    """What the motions kick_left and kick_right do."""

    reach: float = setting(0.115, "From the ankle forwards to the ball's near side, m", gt=0.05, le=0.2)
    along: float = setting(0.014, "How much nearer or further the ball may lie, m", gt=0, le=0.1)
    across: float = setting(0.022, "How far it may lie to either side of the foot's middle, m", gt=0, le=0.1)
    delay: float = setting(1.22, "From the start of the motion until the foot meets the ball, s", gt=0)
    ranges: tuple[float, float] = setting(
        (2.0, 0.85), "How far it surely rolls a tennis ball, and one of size 1, m", gt=0
    )
    ball_speed: float = setting(1.0, "The ball's mean speed on its way to the goal, m/s", gt=0)


@dataclass(frozen=True)
class FieldSettings:
    """What the rules tell every team. The goal's place and width and the ball's size are measured."""

    ball_radii: tuple[float, float] = setting((0.018, 0.09), "Smallest and largest ball, m", gt=0, le=0.5)
    goal_widths: tuple[float, float] = setting((0.35, 3.2), "Narrowest and widest goal, m", gt=0)
    post: float = setting(0.05, "Thickness of a post, m", ge=0, le=0.3)
    area_depth: float = setting(0.3, "How far the goal area reaches out from the goal line, m", ge=0)
    area_width: float = setting(1.2, "Its width, unless the goal needs more, m", ge=0)
    area_beside: float = setting(0.1, "The least that it reaches past each end of the goal's mouth, m", ge=0)
    keeper_width: float = setting(0.24, "Ignored, since the keeper is measured; older files hold it, m", ge=0)


@dataclass(frozen=True)
class PenaltySettings:
    """The section `penalty`."""

    machine: Literal["paper", "recovering"] = setting(
        "recovering", "paper: the published ten transitions; recovering: with ways back from aiming and shooting"
    )
    goal_finder: Literal["posts", "rays"] = setting(
        "posts", "posts: two uprights of any colour; rays: the published rectangle about a red or blue region"
    )
    near: float = setting(0.3, "Distance from the ball at which aiming begins, m", ge=0.2, le=1)
    orbit: float = setting(0.11, "Room kept to the ball while circling it, beyond the kick's reach, m", ge=0, le=0.5)
    gain: float = setting(0.4, "Share of the remaining error that each step near the ball makes good", gt=0, le=1)
    aim_tolerance: float = setting(0.04, "Error of heading that is good enough to stop for the kick, rad", gt=0, le=1)
    least_margin: float = setting(0.06, "Angle that a shot should keep from the posts and the keeper, rad", ge=0)
    keeper_room: float = setting(
        0.06, "Further room that a shot leaves the keeper to react in, if there is any, m", ge=0
    )
    area_margin: float = setting(0.03, "Room that the feet keep from the goal area, m", ge=0, le=0.3)
    lost_after: float = setting(1.0, "Time without a sight of the ball after which it is lost, s", gt=0)
    head_rest: float = setting(0.06, "Wait between a turn of the head and a picture, against blur, s", ge=0, le=2)
    keeper_patience: float = setting(20.0, "Longest wait for a moving keeper to clear; 0 shoots at once, s", ge=0)
    time_limit: float = setting(120.0, "Time after which it gives up if it has not shot, s", gt=0)
    kick: KickSettings = setting(KickSettings(), "The kick")
    field: FieldSettings = setting(FieldSettings(), "The field")
