"""The pitch, the goal, the ball and the keeper. The rules find these nodes by their names."""

from darwinop.tasks.penalty.evaluation.layout import BallSpec, KeeperSpec, PenaltyLayout
from darwinop.world.nodes import box, cylinder, tape
from darwinop.world.props import BALL, KEEPER_DEPTH, KEEPER_HEIGHT
from darwinop.world.stage import MARKING, WHITE, Stage, Viewpoint
from darwinop.world.vrml import Node

FIELD_LENGTH = 2.2  # m


def stage(layout: PenaltyLayout) -> Stage:
    """The pitch, seen from behind the ball."""
    return Stage(_pitch(layout), Viewpoint((-0.55, 0.0), 0.45, 0.45, 3.3))


def field_half_width(goal_width: float) -> float:
    """From the middle to a touch line's outer edge, m."""
    return max(0.9, goal_width / 2 + 0.4)


def area_half_width(goal_width: float) -> float:
    """The same for the goal area."""
    return max(0.6, goal_width / 2 + 0.1)


def _pitch(layout: PenaltyLayout) -> list[Node]:
    """HuroCup's field of 2010 with the goal area of 2012. Each line lies inside the area that it bounds."""
    half, colour = layout.goal.width / 2, layout.goal.colour
    post, bar, depth, panel, inset = 0.025, 0.6, 0.3, 0.02, MARKING / 2

    def outline(name: str, length: float, half_width: float) -> Node:
        x, y = inset - length, half_width - inset
        return tape(name, [(-MARKING, y), (x, y), (x, -y), (-MARKING, -y)], MARKING, WHITE)

    touch, outer = field_half_width(layout.goal.width), half + 2 * post
    closed = layout.goal.net == "closed"
    nodes = [
        tape("goal line", [(-inset, -touch), (-inset, touch)], MARKING, WHITE),
        outline("touch lines", FIELD_LENGTH, touch),
        outline("goal area", 0.3, area_half_width(layout.goal.width)),
        tape("penalty mark", [(-0.75 - inset, 0), (-0.75 + inset, 0)], MARKING, WHITE),
        box("goal crossbar", (0, 0, bar + post), (2 * post, 2 * outer, 2 * post), colour),
        *[box("goal back", (depth + panel / 2, 0, bar / 2), (panel, 2 * outer, bar), colour)] * closed,
        _ball(layout.ball),
    ]
    for side, name in ((1, "left"), (-1, "right")):
        nodes += [
            cylinder(f"{name} post", (0, side * (half + post)), post, bar, colour),
            *[box(f"goal {name} side", (depth / 2, side * (half + post), bar / 2), (depth, panel, bar), colour)]
            * closed,
        ]
    return nodes + [_keeper(layout.keeper)] if layout.keeper else nodes


def _ball(ball: BallSpec) -> Node:
    fields = {key: getattr(ball, key) for key in ("colour", "radius", "mass", "velocity", "deceleration")}
    texture = [f"../protos/textures/{ball.pattern}.png"]
    return Node(BALL, translation=(*ball.position, ball.radius), name="ball", texture=texture, **fields)


def _keeper(keeper: KeeperSpec) -> Node:
    fields = {key: getattr(keeper, key) for key in ("colour", "speed", "uneven", "reacts")}
    fields |= {"size": (KEEPER_DEPTH, keeper.width, KEEPER_HEIGHT)} if keeper.width else {}
    return Node("BlockKeeper" if keeper.width else "Keeper", translation=(0, keeper.y, 0), name="keeper", **fields)
