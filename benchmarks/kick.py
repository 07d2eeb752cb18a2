"""The kick alone: how far and how straight it sends the penalty world's ball, on drawn robots and on the ideal one."""

import argparse
import itertools
import math
import random
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from benchmarks.common import print_table
from benchmarks.robots import Robots, add_flags
from darwinop.behaviour.body import Body
from darwinop.behaviour.settings import Settings, profile
from darwinop.core.geometry import Point, Pose
from darwinop.runner.pool import Pool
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


def kicks(settings: Settings, variant: Variant, seed: int) -> list[Shot]:
    """Two with each foot, from anywhere in the window that the behaviour kicks from."""
    window, chance, shots = settings.penalty.kick, random.Random(seed), []
    for foot in [*FEET] * 2:
        x, y = kick_spot(foot, RADIUS, window, settings.gait.foot_offset)
        place = x + chance.uniform(-1, 1) * window.along, y + chance.uniform(-1, 1) * window.across
        shots.append(kick(variant, settings, foot, place))
    return shots


def rows(robots: Robots, settings: Settings) -> Iterator[tuple[object, ...]]:
    for clean, physics in itertools.product((0, 3), robots.physics):
        distances, errors, falls = np.reshape(robots.ask(kicks, settings, physics, clean), (-1, 3)).T
        counts = len(falls), np.sum(falls == 0), np.sum((distances >= 2) & (np.abs(errors) <= 5))
        figures = f"{distances.min():.2f}", f"{np.median(distances):.2f}", f"{np.abs(errors).max():.1f}"
        yield "clean" if clean else "real", physics, *counts, *figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_flags(parser)
    flags = parser.parse_args()
    header = "Conditions|Physics|Kicks|Left standing|Rolled 2 m within 5°|Shortest, m|Median, m|Worst angle, °"
    with Pool(flags.jobs) as pool:
        print_table(header.split("|"), rows(Robots(flags, pool), profile()))


if __name__ == "__main__":
    main()
