"""A random walk, and random things round it. The scenes are meant to be varied, not to look like rooms."""

import math
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from darwinop.core.geometry import Array, Pose, rotation_from_angles
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.camera import Camera
from darwinop.runner.tuning.floor.patterns import log_uniform

FRAMES = 5
TEXTURES = 48  # number 0 is plain


class Role(Enum):
    """What the network should call a thing."""

    FLOOR = auto()
    STANDING = auto()
    HANGING = auto()


class Look(NamedTuple):
    """A surface: a colour (3,) from 0 to 1, a texture's number, its repeats in a metre, and how much it glows."""

    colour: Array
    texture: int = 0
    repeats: float = 1.0
    glow: float = 0.0


@dataclass(frozen=True)
class Thing:
    """A box, an upright cylinder or an ellipsoid. `size` is its whole extent, m; `step` its move in a frame, m."""

    shape: str
    place: Pose
    size: tuple[float, float, float]
    look: Look
    underside: float = 0.0
    role: Role = Role.STANDING
    step: complex = 0j


@dataclass(frozen=True)
class DrawnScene:
    """`cameras` are the true ones, a frame each. Without `known`, the network is not told them, as for a photograph."""

    things: list[Thing]
    cameras: list[Camera]
    known: bool


def random_scene(chance: Generator) -> DrawnScene:
    """The first thing is the floor."""
    known = chance.random() < 0.8
    cameras = _walk(chance, known)
    floor = _look(chance, None, textured=0.8)
    things = [Thing("box", Pose(0, 0, chance.uniform(0, math.tau)), (30, 30, 0.1), floor, -0.1, Role.FLOOR)]
    way = np.array([camera.position[:2] for camera in cameras])
    scale = 1.0 if known else chance.uniform(1, 2.5)

    def place() -> Pose:
        camera = cameras[chance.integers(FRAMES)]
        seen_from = Pose(camera.position[0], camera.position[1], camera.heading + chance.normal(0, 0.6))
        x, y = seen_from.to_parent((scale * log_uniform(chance, 0.45, 4), 0))
        return Pose(x, y, chance.uniform(0, math.tau))

    for layer in range(chance.choice(4, p=(0.3, 0.35, 0.25, 0.1) if known else (0.75, 0.15, 0.05, 0.05))):
        size = chance.uniform(0.3, 2.8), chance.uniform(0.3, 1.8), chance.uniform(0.001, 0.008) + 0.002 * layer
        look = _look(chance, floor, textured=0.55)
        look = look._replace(colour=chance.random(3)) if chance.random() < 0.4 else look
        things.append(Thing("box" if chance.random() < 0.85 else "cylinder", place(), size, look, role=Role.FLOOR))
    things += _walls(chance, way, floor, scale)
    for _ in range(chance.integers(2, 15)):
        group = (_block, _table, _small)[chance.choice(3, p=(0.38, 0.34, 0.28))](chance, place(), floor)
        if all(thing.underside > 0.48 or _distance(thing, way) > 0.13 for thing in group):
            things += group
    return DrawnScene(things, cameras, known)


def _walk(chance: Generator, known: bool) -> list[Camera]:
    lens = CameraIntrinsics(320, 240, chance.uniform(0.9, 1.15))
    if chance.random() < (0.2 if known else 0.6):
        columns, rows = ((256, 256), (256, 256), (320, 240), (400, 232))[chance.integers(4)]
        lens = CameraIntrinsics(columns, rows, chance.uniform(1.1, 1.75))
    half = math.atan(math.tan(lens.field_of_view / 2) * lens.height / lens.width)
    height = chance.uniform(0.36, 0.45) if known else log_uniform(chance, 0.12, 1.2)
    pitch = half - 0.13 + chance.exponential(0.2) if known else chance.uniform(-0.15, 0.5)
    pose, pan, cameras = Pose(), float(chance.normal(0, 0.3)), []
    stride, turn = (
        chance.uniform(0.03, 0.2) * (chance.random() < 0.88),
        chance.normal(0, 0.1 if chance.random() < 0.75 else 0.4),
    )
    for _ in range(FRAMES):
        pose = pose.compose(Pose(stride * chance.uniform(0.7, 1.3), chance.normal(0, 0.01), turn))
        pan = 0.8 * pan + chance.normal(0, 0.05 if known and chance.random() < 0.75 else 0.35)
        rotation = rotation_from_angles(chance.normal(0, 0.035), min(chance.normal(pitch, 0.04), 1.1), pose.yaw + pan)
        cameras.append(Camera(lens, np.array([pose.x, pose.y, chance.normal(height, 0.003)]), rotation))
    return cameras


def _look(chance: Generator, floor: Look | None, textured: float = 0.4) -> Look:
    """Often like the floor, so that colour alone cannot tell."""
    colour = chance.uniform(0.12, 1) * np.exp(-chance.random(3) * log_uniform(chance, 0.04, 2.5))
    own = Look(colour, int(chance.integers(1, TEXTURES)) * (chance.random() < textured), log_uniform(chance, 0.5, 3))
    if floor is None or chance.random() < 0.6:
        return own
    alike = floor.colour * np.exp(chance.normal(0, 0.04, 3) * chance.random() + chance.normal(-0.05, 0.25))
    return (floor if chance.random() < 0.15 else own)._replace(colour=alike.clip(0, 1))


def _walls(chance: Generator, way: Array, floor: Look, scale: float) -> list[Thing]:
    """Four round the walk, perhaps with skirting boards and doors, and some lamps."""
    room = Pose(
        way[:, 0].mean(),
        way[:, 1].mean(),
        chance.uniform(0, math.tau) if chance.random() < 0.6 else chance.normal(0, 0.15),
    )
    height = chance.uniform(0.3, 1.0) if chance.random() < 0.35 / scale**2 else chance.uniform(1.5, 3)
    look, board, things = _look(chance, floor, 0.2), _look(chance, floor, 0.1), []
    if chance.random() < 0.5:
        look = look._replace(colour=chance.uniform(0.6, 1) * np.exp(-0.12 * chance.random(3)))
    skirting = chance.uniform(0.04, 0.14) * (chance.random() < 0.3 * scale)
    for side in range(4):
        facing = room.compose(Pose(0, 0, side * math.pi / 2))
        gap = scale * log_uniform(chance, 0.35, 7) if side else scale * log_uniform(chance, 0.6, 8)
        wall = facing.compose(Pose(facing.to_local(way)[:, 0].max() + gap, 0, 0))
        things.append(Thing("box", wall, (0.1, 30, height), look))
        things += [Thing("box", wall, (0.12, 30, skirting), board)] * bool(skirting)
        for _ in range(chance.integers(4)):
            door, lift = wall.compose(Pose(0, chance.normal(0, 2), 0)), chance.random() * (chance.random() < 0.4)
            size = chance.uniform(0.13, 0.2), chance.uniform(0.1, 1), height * chance.uniform(0.2, 0.8)
            things.append(Thing("box", door, size, _look(chance, floor), lift * height / 2))
    for _ in range(chance.integers(8)):
        lamp, width = Pose(*chance.normal((2, 0), 2.5)), log_uniform(chance, 0.1, 0.6)
        things.append(
            Thing("ellipsoid", lamp, (width, width, width / 2), Look(np.ones(3), glow=9), chance.uniform(1.3, 3))
        )
    return things


def _block(chance: Generator, place: Pose, floor: Look) -> list[Thing]:
    shape = str(chance.choice(("box", "cylinder", "ellipsoid"), p=(0.65, 0.25, 0.1)))
    width, look = log_uniform(chance, 0.1, 0.7), _look(chance, floor)
    size = log_uniform(chance, 0.15, 2) if shape == "box" else width, width, log_uniform(chance, 0.07, 1.3)
    if shape == "ellipsoid":
        return [Thing(shape, place, (width,) * 3, look, -width / 2 * (chance.random() < 0.75))]
    above = Thing("box", place, (size[0], width / 3, chance.uniform(0.1, 0.5)), _look(chance, look), size[2])
    return [Thing(shape, place, size, look), *[above] * (chance.random() < 0.2)]


def _table(chance: Generator, place: Pose, floor: Look) -> list[Thing]:
    length, width = log_uniform(chance, 0.35, 1.6), chance.uniform(0.3, 0.9)
    underside, look = chance.uniform(0.1, 0.46 if chance.random() < 0.7 else 0.8), _look(chance, floor)
    underside = chance.uniform(0.33, 0.47) if chance.random() < 0.25 else underside  # level with the camera is hardest
    top = Thing("box", place, (length, width, log_uniform(chance, 0.015, 0.15)), look, underside, Role.HANGING)
    thick, legs = log_uniform(chance, 0.015, 0.07), look if chance.random() < 0.6 else _look(chance, floor)
    leg = Thing(str(chance.choice(("box", "cylinder"))), place, (thick, thick, underside), legs)
    kind, inset = chance.random(), thick / 2 + chance.uniform(0, 0.05)
    if kind < 0.1:
        return [top]
    if kind < 0.2:
        return [replace(top, shape="cylinder", size=(width, width, top.size[2])), leg]
    corners = [Pose(x * (length / 2 - inset), y * (width / 2 - inset)) for x in (-1, 1) for y in (-1, 1)]
    return [top, *(replace(leg, place=place.compose(corner)) for corner in corners)]


def _small(chance: Generator, place: Pose, floor: Look) -> list[Thing]:
    """Half of them move, so that their shape does not tell."""
    width, shape = log_uniform(chance, 0.05, 0.38), str(chance.choice(("cylinder", "cylinder", "box")))
    height = log_uniform(chance, 0.035, 0.14) if chance.random() < 0.75 else chance.uniform(0.15, 0.9)
    step = chance.uniform(0.012, 0.08) * np.exp(1j * chance.uniform(0, math.tau)) * (chance.random() < 0.5)
    body = Thing(shape, place, (width, width, height), _look(chance, floor, 0.2), step=step)
    size = width * chance.uniform(0.3, 1.05)
    lid = replace(body, size=(size, size, 0.006), look=_look(chance, None, 0), underside=height)
    return [body, *[lid] * (chance.random() < 0.6)]


def _distance(thing: Thing, points: Array) -> float:
    """From its bounding box to the nearest of the points (n, 2), m."""
    beyond = np.abs(thing.place.to_local(points)) - np.divide(thing.size[:2], 2)
    return float(np.linalg.norm(np.maximum(beyond, 0), axis=1).min()) - FRAMES / 2 * abs(thing.step)
