"""The pitch, the goal, the ball and the keeper. The rules find these nodes by their names."""

from darwinop.tasks.penalty.evaluation.layout import PenaltyLayout
from darwinop.world.nodes import box, cylinder, tape
from darwinop.world.stage import MARKING, WHITE, Stage, Viewpoint
from darwinop.world.vrml import Node


def stage(layout: PenaltyLayout) -> Stage:
    """The pitch, seen from behind the ball."""
    return Stage(_pitch(layout), Viewpoint((-0.55, 0.0), 0.45, 0.45, 3.3))


def _pitch(layout: PenaltyLayout) -> list[Node]:
    """HuroCup's field of 2010 with the goal area of 2012. Each line lies inside the area that it bounds."""
    half, colour, ball, keeper = layout.goal.width / 2, layout.goal.colour, layout.ball, layout.keeper
    post, bar, depth, panel, inset = 0.025, 0.6, 0.3, 0.02, MARKING / 2

    def outline(name: str, length: float, half_width: float) -> Node:
        x, y = inset - length, half_width - inset
        return tape(name, [(-MARKING, y), (x, y), (x, -y), (-MARKING, -y)], MARKING, WHITE)

    touch, outer = max(0.9, half + 0.4), half + 2 * post
    nodes = [
        tape("goal line", [(-inset, -touch), (-inset, touch)], MARKING, WHITE),
        outline("touch lines", 2.2, touch),
        outline("goal area", 0.3, max(0.6, half + 0.1)),
        tape("penalty mark", [(-0.75 - inset, 0), (-0.75 + inset, 0)], MARKING, WHITE),
        box("goal crossbar", (0, 0, bar + post), (2 * post, 2 * outer, 2 * post), colour),
        box("goal back", (depth + panel / 2, 0, bar / 2), (panel, 2 * outer, bar), colour),
        Node(
            "TaskBall", translation=(*ball.position, ball.radius), name="ball", colour=ball.colour, radius=ball.radius
        ),
    ]
    for side, name in ((1, "left"), (-1, "right")):
        nodes += [
            cylinder(f"{name} post", (0, side * (half + post)), post, bar, colour),
            box(f"goal {name} side", (depth / 2, side * (half + post), bar / 2), (depth, panel, bar), colour),
        ]
    if keeper:
        place = (0, keeper.y, 0)
        nodes.append(Node("Keeper", translation=place, name="keeper", colour=keeper.colour, speed=keeper.speed))
    return nodes
