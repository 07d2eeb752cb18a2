"""The kick alone: how far and how straight it sends the penalty world's ball, from each place before the foot."""

import argparse
import itertools
import math
import statistics
from dataclasses import replace
from typing import NamedTuple

from benchmarks.common import print_table
from darwinop.behaviour.body import Body
from darwinop.behaviour.settings import Settings, profile
from darwinop.core.geometry import Point, Pose
from darwinop.runner.tuning.rig import Rig, Variant
from darwinop.tasks.penalty.kick import FEET, kick_spot
from darwinop.world.layout import default_layout
from darwinop.world.robot_proto import OWN
from darwinop.world.vrml import Node
from darwinop.world.writer import contact_properties

LAYOUT = default_layout("penalty")
RADIUS, MASS = LAYOUT.ball.radius, 0.058
PROPS = (
    Node(
        "Solid",
        "BALL",
        translation=(1, 0, RADIUS),
        name="ball",
        contactMaterial="ball",
        boundingObject=Node("Sphere", radius=RADIUS),
        physics=Node("Physics", density=-1, mass=MASS),
    ),
    *(pair for pair in contact_properties(LAYOUT, OWN.material) if pair.fields["material1"] == "ball"),
)
REST_SPEED = 0.01  # m/s


class Shot(NamedTuple):
    distance: float
    error_deg: float  # from the robot's heading before the kick
    falls: int


def kick(variant: Variant, settings: Settings, foot: str, ball_on_floor: Point) -> Shot:
    """Stands, kicks, and follows the ball until it rests."""
    rig = Rig(replace(variant, props=PROPS))
    body, ball = Body(rig, settings), rig.simulation.solid("BALL")
    body.wait(0)
    rotation = rig.torso.orientation()
    ankles = (rig.simulation.solid("foot_l").position() + rig.simulation.solid("foot_r").position()) / 2
    robot = Pose(ankles[0], ankles[1], math.atan2(rotation[1, 0], rotation[0, 0]))
    ball.teleport((*robot.to_parent(ball_on_floor), RADIUS))
    body.play(f"kick_{foot}")
    body.wait(1.0)
    body.wait_until(lambda: math.hypot(*ball.velocity()[:2]) < REST_SPEED)
    x, y = robot.to_local(ball.position()[:2]) - ball_on_floor
    return Shot(math.hypot(x, y), math.degrees(math.atan2(y, x)), body.falls)


def places(settings: Settings, foot: str, count: int) -> list[Point]:
    """A grid of count x count over the window that the behaviour kicks from, corners included."""
    window = settings.penalty.kick
    x, y = kick_spot(foot, RADIUS, window, settings.gait.foot_offset)
    shares = [2 * index / (count - 1) - 1 for index in range(count)]
    return [
        (x + along * window.along, y + across * window.across) for along, across in itertools.product(shares, shares)
    ]


def row(variant: Variant, name: str, count: int) -> list[object]:
    settings = profile(name)
    shots = [kick(variant, settings, foot, place) for foot in FEET for place in places(settings, foot, count)]
    distances = [shot.distance for shot in shots]
    return [
        *(variant.physics, variant.torso, variant.motors, name, len(shots)),
        f"{min(distances):.2f}",
        f"{statistics.median(distances):.2f}",
        f"{max(abs(shot.error_deg) for shot in shots):.1f}",
        sum(shot.falls for shot in shots),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--grid", type=int, default=3, choices=range(2, 10), help="ball places along each side")
    count = parser.parse_args().grid
    cases = itertools.product(("mujoco", "ode"), ("own", "stock"), (("ideal", "tuned"), ("mx28", "cautious")))
    print_table(
        ("Physics", "Torso", "Motors", "Profile", "Kicks", "Shortest, m", "Median, m", "Worst angle, °", "Falls"),
        (row(Variant(physics, torso, motors=motors), name, count) for physics, torso, (motors, name) in cases),
    )


if __name__ == "__main__":
    main()
