"""Pieces of furniture of random sizes, as obstacles. Each faces along x, with the middle of its back at the origin."""

import math
from collections.abc import Callable
from dataclasses import replace
from random import Random

from darwinop.core.geometry import Pose
from darwinop.world.parts import Obstacle
from darwinop.world.random_looks import between

Piece = list[Obstacle]


def placed(piece: Piece, pose: Pose) -> Piece:
    """The piece with its origin at a pose in the world."""
    heading = round(math.degrees(pose.yaw) % 360, 1)
    places = (pose.to_parent(part.position).round(3).tolist() for part in piece)
    return [replace(part, position=(x, y), heading_deg=heading) for part, (x, y) in zip(piece, places, strict=True)]


def _box(name: str, depth: float, width: float, height: float, elevation: float = 0.0) -> Obstacle:
    return Obstacle("box", (depth / 2, 0), size=(depth, width, height), name=name, elevation=elevation)


def _on_legs(random: Random, top: Obstacle) -> Piece:
    thick, shape = between(random, 0.025, 0.06), random.choice(("box", "cylinder"))
    leg = Obstacle(size=(thick, thick, top.elevation), name=f"{top.name}'s leg")
    if shape == "cylinder":
        leg = replace(leg, shape="cylinder", radius=thick / 2, height=top.elevation)
    (depth, width, _), inset = top.size, thick / 2 + random.uniform(0, 0.04)
    return [
        top,
        *(replace(leg, position=(x, y * (width / 2 - inset))) for x in (inset, depth - inset) for y in (-1, 1)),
    ]


def _table(random: Random) -> Piece:
    size = between(random, 0.6, 0.9), between(random, 0.8, 1.5), between(random, 0.02, 0.08)
    return _on_legs(random, _box("table", *size, between(random, 0.6, 0.73)))


def _coffee_table(random: Random) -> Piece:
    size = between(random, 0.4, 0.6), between(random, 0.5, 1.1), between(random, 0.02, 0.06)
    return _on_legs(random, _box("coffee table", *size, between(random, 0.2, 0.45)))


def _chair(random: Random) -> Piece:
    side, seat = between(random, 0.36, 0.48), between(random, 0.38, 0.45)
    back = _box("chair's back", 0.03, side, between(random, 0.3, 0.45), round(seat + 0.04, 3))
    return [*_on_legs(random, _box("chair", side, side, 0.04, seat)), back]


def _sofa(random: Random) -> Piece:
    depth, width, gap = (
        between(random, 0.6, 0.9),
        between(random, 0.7, 2),
        random.choice((0, between(random, 0.06, 0.16))),
    )
    seat, back = _box("sofa", depth, width, round(0.4 - gap, 3), gap), _box("sofa's back", 0.18, width, 0.35, 0.4)
    return [*(_on_legs(random, seat) if gap else [seat]), back]


def _cupboard(random: Random) -> Piece:
    return [_box("cupboard", between(random, 0.25, 0.55), between(random, 0.4, 1.5), between(random, 0.4, 1.8))]


def _carton(random: Random) -> Piece:
    return [_box("box", between(random, 0.12, 0.4), between(random, 0.15, 0.6), between(random, 0.06, 0.4))]


def _bin(random: Random) -> Piece:
    radius = between(random, 0.06, 0.24)
    return [Obstacle("cylinder", (radius, 0), radius=radius, height=between(random, 0.15, 0.5), name="bin")]


def _beanbag(random: Random) -> Piece:
    radius = between(random, 0.12, 0.35)
    return [Obstacle("dome", (radius, 0), radius=radius, name="beanbag")]


def _lamp(random: Random) -> Piece:
    base = Obstacle("cylinder", (0.15, 0), radius=between(random, 0.1, 0.15), height=0.04, name="lamp")
    return [base, replace(base, radius=0.014, height=1.3), replace(base, radius=0.15, height=0.2, elevation=1.3)]


PIECES: tuple[Callable[[Random], Piece], ...] = (
    *(_table, _coffee_table, _chair, _chair, _sofa, _cupboard, _cupboard),
    *(_carton, _carton, _bin, _beanbag, _lamp),
)
"""Each as often as it is drawn."""
