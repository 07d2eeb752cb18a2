"""Random rooms for navigation, each with a way through."""

import dataclasses
import math
from random import Random

import numpy as np

from darwinop.core.geometry import Array, Point, Pose, Vector
from darwinop.tasks.navigation.evaluation.clearance import CLEAR, passable, to_walls
from darwinop.tasks.navigation.evaluation.homes import random_home
from darwinop.tasks.navigation.evaluation.layout import NavigationLayout, Walls, WaypointSpec
from darwinop.world import outlines
from darwinop.world.parts import MOVER_RADIUS, Mover, Obstacle, Start
from darwinop.world.random_looks import between, colour_against, random_floor


def random_room(random: Random, conditions: str = "clean") -> NavigationLayout:
    """5 to 10 obstacles, one of them across the straight way, and 1 to 3 movers, the first of which crosses it.

    Under `real` conditions it is a home instead.
    """
    if conditions == "real":
        return random_home(random)
    room, look = NavigationLayout("navigation"), random_floor(random)
    start = Start((between(random, -1, 1), between(random, -0.4, -0.1)), between(random, 50, 130))
    goal = WaypointSpec((between(random, -1.3, 1.3), between(random, 3.6, 4.2)))
    room = dataclasses.replace(
        room,
        floor=dataclasses.replace(room.floor, colour=look.colour, pattern=look.pattern),
        walls=Walls(colour=colour_against(random, look.colour)),
        start=start,
        goals=(goal,),
    )
    way = np.array([start.position, goal.position])
    obstacle_count, mover_count = random.randint(5, 10), random.randint(1, 3)
    while True:
        movers = _movers(random, room, way, mover_count)
        obstacles = _obstacles(random, room, way, movers, obstacle_count)
        if len(obstacles) == obstacle_count and passable(room, obstacles, way):
            return dataclasses.replace(room, obstacles=obstacles, movers=movers)


def _path(mover: Mover) -> Array:
    """Points at most 2 cm apart along its way."""
    return np.add(mover.position, np.linspace(0, mover.reverse_every, 100)[:, None] * mover.velocity)


def _near(random: Random, way: Array, spread: float) -> Point:
    x, y = way[0] + random.uniform(0.15, 0.85) * (way[1] - way[0])
    return round(float(x) + random.uniform(-spread, spread), 3), round(float(y), 3)


def _movers(random: Random, room: NavigationLayout, way: Array, count: int) -> tuple[Mover, ...]:
    movers: list[Mover] = []
    while len(movers) < count:
        speed, length = random.uniform(0.04, 0.12), random.uniform(0.8, 1.8)
        course = Pose(*_near(random, way, 1.0 if movers else 0.0), random.uniform(0, math.tau))
        x, y = course.to_parent((-random.uniform(0.2, 0.8) * length, 0)).round(3).tolist()
        velocity = round(speed * math.cos(course.yaw), 3), round(speed * math.sin(course.yaw), 3)
        mover = Mover((x, y), velocity, round(length / speed, 1), colour_against(random, room.floor.colour))
        path = _path(mover)
        apart = all(outlines.project(path, _path(other)[[0, -1]])[0].min() > 3 * MOVER_RADIUS for other in movers)
        clear = outlines.project(way, path[[0, -1]])[0].min() >= CLEAR + MOVER_RADIUS
        if apart and clear and to_walls(room, path).min() > 0.1:
            movers.append(mover)
    return tuple(movers)


def _obstacles(
    random: Random, room: NavigationLayout, way: Array, movers: tuple[Mover, ...], count: int
) -> tuple[Obstacle, ...]:
    """Fewer than `count` if the movers have left no room."""
    paths = np.vstack([_path(mover) for mover in movers])
    shapes = random.sample(["box", "cylinder", "dome", "polygon"], 4)
    placed: list[tuple[Obstacle, float]] = []
    for _ in range(300):
        shape = shapes[len(placed)] if len(placed) < len(shapes) else random.choice(shapes)
        place = _near(random, way, 1.8 if placed else 0.05)
        obstacle, reach = _obstacle(random, shape, place, colour_against(random, room.floor.colour))
        if (
            to_walls(room, np.array(place)) > reach
            and obstacle.distance_to(way).min() >= CLEAR
            and obstacle.distance_to(paths).min() > MOVER_RADIUS + 0.03
            and all(obstacle.distance_to(other.position) > other_reach for other, other_reach in placed)
        ):
            placed.append((obstacle, reach))
        if len(placed) == count:
            break
    return tuple(obstacle for obstacle, _ in placed)


def _obstacle(random: Random, shape: str, place: Point, colour: Vector) -> tuple[Obstacle, float]:
    """An obstacle, and the radius of a circle that holds it."""
    height, heading, radius = between(random, 0.1, 0.6), between(random, 0, 180), between(random, 0.07, 0.25)
    if shape == "box":
        size = between(random, 0.15, 0.8), between(random, 0.12, 0.4), height
        return Obstacle("box", place, heading, size, colour=colour), math.hypot(*size[:2]) / 2
    if shape == "polygon":
        count = random.randint(3, 7)
        polar = [((i + random.uniform(-0.2, 0.2)) * math.tau / count, random.uniform(0.15, 0.32)) for i in range(count)]
        points = tuple((round(r * math.cos(angle), 3), round(r * math.sin(angle), 3)) for angle, r in polar)
        return Obstacle("polygon", place, heading, height=height, points=points, colour=colour), 0.32
    return Obstacle(
        "dome" if shape == "dome" else "cylinder", place, radius=radius, height=height, colour=colour
    ), radius
