"""Random homes. Nothing about them suits the robot, but for a way through and a clear start and goal."""

import colorsys
import math
from dataclasses import replace
from random import Random
from typing import Any

import numpy as np

from darwinop.core.geometry import Array, Point, Pose, Vector
from darwinop.tasks.navigation.evaluation.clearance import CLEAR, passable, to_walls
from darwinop.tasks.navigation.evaluation.furniture import PIECES, Piece, placed
from darwinop.tasks.navigation.evaluation.layout import NavigationLayout, Walls, WaypointSpec
from darwinop.world import outlines
from darwinop.world.parts import Floor, Mat, Mover, Obstacle, Pattern, Start
from darwinop.world.random_looks import between, random_floor, shade

FLOORS: tuple[Pattern, ...] = ("plain", "planks", "planks", "tiles", "carpet", "parquet", "chequer", "stone")
RUGS: tuple[Pattern, ...] = ("plain", "carpet", "carpet", "stripes", "fabric")
FINISHES: tuple[Pattern, ...] = ("plain", "plain", "wood", "fabric")
PIECES_A_SQUARE_METRE = 0.3, 0.5
FLOOR_HUED = 1 / 3  # the share of the furniture that is given the floor's hue on purpose
# The radius and the height of a toy, a cleaning robot and a walking foot, m.
MOVERS = ((0.035, 0.08), (0.04, 0.1)), ((0.14, 0.18), (0.07, 0.1)), ((0.05, 0.08), (0.3, 0.8))


def random_home(random: Random) -> NavigationLayout:
    """A room, an L or two rooms, of 3 to 8 m a side, with furniture, rugs, and one or two movers."""
    size = between(random, 3, 8), between(random, 3, 8)
    floor = Floor(size, (0, 0), random_floor(random).colour, random.choice(FLOORS))
    floor = replace(floor, texture_size=between(random, 0.7, 1.6))
    paint = shade(random, saturation=(0, 0.25), value=(0.6, 1)) if random.random() < 0.7 else shade(random)
    home = NavigationLayout(
        "navigation",
        "real",
        floor,
        sunlight=between(random, 0.5, 5) * (random.random() < 0.35),
        time_limit=180,
        walls=Walls(between(random, 0.8, 2.4), paint),
        start=Start(),
        goals=(WaypointSpec((0, 0)),),
    )
    shape = random.choice(("rectangle", "L", "two rooms"))
    while True:
        walls = _inner_walls(random, home, shape)
        way = np.array([_anywhere(random, size, CLEAR), _anywhere(random, size, CLEAR)])
        if math.dist(*way) < math.hypot(*size) / 2 or not _leaves_room(home, walls, way):
            continue
        obstacles = _furnished(random, home, walls, way)
        if movers := _movers(random, home, obstacles, way):
            start, goal = ((x, y) for x, y in way.tolist())
            return replace(
                home,
                start=Start(start, between(random, -180, 180)),
                goals=(WaypointSpec(goal),),
                obstacles=tuple(obstacles),
                movers=movers,
                mats=_mats(random, home, way),
            )


def _anywhere(random: Random, size: Point, margin: float) -> Point:
    x, y = (between(random, margin - side / 2, side / 2 - margin) for side in size)
    return x, y


def _on_the_way(random: Random, way: Array) -> Pose:
    x, y = way[0] + random.uniform(0.25, 0.75) * (way[1] - way[0])
    return Pose(x, y, random.uniform(0, math.tau))


def _inner_walls(random: Random, home: NavigationLayout, shape: str) -> Piece:
    (length, width), walls = home.floor_extent[1], home.walls

    def wall(left: float, right: float, low: float, high: float) -> Obstacle:
        """Its edges are given as for a room that is longer along x, and turned if it is not."""
        (x, y), (a, b) = np.round([(left + right, low + high), (2 * (right - left), 2 * (high - low))], 2) / 2
        x, y, a, b = map(float, (x, y, a, b) if length >= width else (y, x, b, a))
        return Obstacle("box", (x, y), size=(a, b, walls.height), colour=walls.colour, name="inner wall")

    long, short = max(length, width) / 2, min(length, width) / 2
    x, y = random.uniform(-0.3, 0.3) * long, random.uniform(-0.3, 0.3) * short
    if shape == "L":
        return [wall(*random.choice(((x, long), (-long, x))), *random.choice(((y, short), (-short, y))))]
    door, y = random.uniform(0.55, 0.95) / 2, random.uniform(-1, 1) * (short - 0.6)
    return [wall(x, x + 0.1, -short, y - door), wall(x, x + 0.1, y + door, short)] * (shape == "two rooms")


def _leaves_room(home: NavigationLayout, obstacles: Piece, way: Array) -> bool:
    return all(part.distance_to(way).min() >= CLEAR for part in obstacles) and passable(home, obstacles, way)


def _furnished(random: Random, home: NavigationLayout, walls: Piece, way: Array) -> Piece:
    """The first piece stands across the straight way, if it can; about half of the others stand against a wall."""
    size, obstacles, count = home.floor_extent[1], list(walls), 0
    wanted = round(size[0] * size[1] * random.uniform(*PIECES_A_SQUARE_METRE))
    for attempt in range(12 * wanted):
        piece, pose = random.choice(PIECES)(random), Pose(*_anywhere(random, size, 0), random.uniform(0, math.tau))
        if not count and attempt < 12:
            pose = _on_the_way(random, way).compose(Pose(-piece[0].position[0]))
        elif random.random() < 0.5:
            side = random.randrange(4)
            back = Pose(0.02 - size[side % 2] / 2, random.uniform(-0.5, 0.5) * size[1 - side % 2])
            pose = Pose(0, 0, side * math.pi / 2).compose(back)
        look = _finish(random, home.floor.colour)
        piece = [replace(part, **look) for part in placed(piece, pose)]
        rim = _rim(piece[0])
        apart = all(part.distance_to(rim).min() > 0 and piece[0].distance_to(part.position) > 0 for part in obstacles)
        if apart and to_walls(home, rim).min() > 0 and _leaves_room(home, obstacles + piece, way):
            obstacles, count = obstacles + piece, count + 1
        if count == wanted:
            break
    return obstacles


def _rim(part: Obstacle) -> Array:
    """Points (n, 2) round its bounding box."""
    corners = outlines.rectangle(*(part.size[:2] if part.shape == "box" else (2 * part.radius,) * 2))[[0, 1, 2, 3, 0]]
    points = outlines.points_at(corners, np.linspace(0, outlines.stations(corners)[-1], 60))
    return Pose(*part.position, math.radians(part.heading_deg)).to_parent(points)


def _finish(random: Random, floor: Vector) -> dict[str, Any]:
    hue, saturation, _ = colorsys.rgb_to_hsv(*floor)
    alike = shade(random, (360 * hue,) * 2, (0.8 * saturation, min(1.2 * saturation, 1)), (0.2, 0.95))
    return {"colour": alike if random.random() < FLOOR_HUED else shade(random), "pattern": random.choice(FINISHES)}


def _mats(random: Random, home: NavigationLayout, way: Array) -> tuple[Mat, ...]:
    """Up to three rugs, the first of them on the way; and in sunlight perhaps the patch of a window."""
    mats = []
    for index in range(random.randint(0, 3)):
        x, y = _anywhere(random, home.floor_extent[1], 0.8) if index else _on_the_way(random, way)[:2]
        size, heading = (
            (between(random, 0.6, 2.2), between(random, 0.5, 1.5)),
            random.choice((0, 90, between(random, 0, 180))),
        )
        height, place = between(random, 0.002, 0.01), (round(float(x), 3), round(float(y), 3))
        mats.append(Mat(place, size, heading, height, shade(random), random.choice(RUGS)))
    if home.sunlight and random.random() < 0.6:
        red, green, blue = (
            round(min(1.5 * level + warmth, 1), 2)
            for level, warmth in zip(home.floor.colour, (0.08, 0.05, 0), strict=True)
        )
        place, size = _anywhere(random, home.floor_extent[1], 0.8), (between(random, 0.6, 1.5), between(random, 0.5, 1))
        mats.append(Mat(place, size, between(random, 0, 180), 0, (red, green, blue), home.floor.pattern))
    return tuple(mats)


def _movers(random: Random, home: NavigationLayout, obstacles: Piece, way: Array) -> tuple[Mover, ...]:
    """The first crosses the straight way, if it can. None at all if the furniture has left no room."""
    movers, count = list[Mover](), random.randint(1, 2)
    for attempt in range(300):
        radius, height = (between(random, *span) for span in random.choice(MOVERS))
        speed, length = random.uniform(0.04, 0.2), random.uniform(0.8, 2.5)
        course = Pose(*_anywhere(random, home.floor_extent[1], 0), random.uniform(0, math.tau))
        course = _on_the_way(random, way) if not movers and attempt < 150 else course
        path = course.to_parent(np.outer(np.linspace(0, length, 100) - random.uniform(0.2, 0.8) * length, (1, 0)))
        gaps = (part.distance_to(path).min() for part in obstacles if part.elevation < height)
        clear = outlines.project(way, path[[0, -1]])[0].min() >= CLEAR + radius
        if clear and to_walls(home, path).min() > radius and all(gap > radius for gap in gaps):
            x, y = path[0].round(3).tolist()
            velocity = round(speed * math.cos(course.yaw), 3), round(speed * math.sin(course.yaw), 3)
            movers.append(Mover((x, y), velocity, round(length / speed, 1), shade(random), radius, height))
        if len(movers) == count:
            break
    return tuple(movers)
