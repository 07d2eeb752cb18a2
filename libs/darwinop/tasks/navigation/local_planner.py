"""The memory method, from one picture to a velocity and a gaze."""

import math
from collections import deque
from dataclasses import dataclass

import cv2
import numpy as np

from darwinop.control.commands import Velocity, ramped
from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import Array, Point, Pose
from darwinop.planning.cost_to_go import STRIDE, CostPenalty, cost_to_go
from darwinop.planning.grid import CELL, Grid
from darwinop.planning.occupancy_grid import FREE, UNKNOWN, OccupancyGrid
from darwinop.planning.pso import minimise
from darwinop.tasks.navigation.gaze import best_gaze, interests
from darwinop.tasks.navigation.ground import GroundImage
from darwinop.tasks.navigation.obstacle_tracker import ObstacleTracker, Track
from darwinop.tasks.navigation.range_scan import scan
from darwinop.tasks.navigation.settings import NavigationSettings
from darwinop.tasks.navigation.stall_recovery import StallRecovery
from darwinop.tasks.navigation.trajectory_rollout import BOUNDS, RolloutStart, TrajectoryRollout

# Every swarm starts with these among its particles: stand, walk on, turn and go, side-step, back off.
STOCK = np.array(
    [
        (0, 0, 0, 0, 0),
        (1, 0, 0, 1, 0),
        (-1, 0, 0, -1, 0),
        *((forward, 0, side * turn, 1, 0) for side in (-1, 1) for forward, turn in ((1, 0.2), (0.6, 0.5), (0, 1))),
        *((0, side, 0, 0, 0) for side in (-1, 1)),
        *((0, 0, side, 0, side) for side in (-1, 1)),
    ]
)
CROSSING = 1.5  # added to a metre's cost where a mover will be met
WATCHED = 1.5  # so much of the route draws the gaze, m
HEAD_SPEED = 2.5  # rad/s; slower than the neck, so that the head is at rest for each picture


@dataclass(frozen=True)
class LocalPlan:
    velocity: Velocity | None  # None to stand
    gaze: Point  # pan and pitch
    situation: RolloutStart
    manoeuvre: Array  # the places (n, 2) of the chosen one
    way: Array  # the next points (n, 2) of the route
    hopeless: bool  # the map, made twice, shows no way


class LocalPlanner:
    def __init__(self, settings: NavigationSettings, gait: GaitSettings, place: Point, gaze: Point) -> None:
        self.memory, self.movers = (
            OccupancyGrid(place, settings.memory.side, settings.memory.sight),
            ObstacleTracker(settings.memory),
        )
        self._settings, self._gait, self._gaze = settings, gait, gaze
        self._random = np.random.default_rng(0)
        self._best = STOCK[0]
        self._orders: deque[tuple[float, Velocity]] = deque([(-math.inf, Velocity())], maxlen=64)
        self._doubts = StallRecovery(settings.memory.doubt_time)

    def see(self, sight: GroundImage, hidden: list[Array]) -> None:
        found = scan(sight, self._settings.memory.sight, self._settings.memory.mover_width)
        self.movers.update(sight, found.detections)
        feet = found.feet
        for track in self.movers.tracks:
            if not track.still:
                feet = feet[np.linalg.norm(feet - track.at(sight.time), axis=1) > track.radius + 2 * CELL]
        self.memory.add(sight.time, sight.camera, sight.ground, feet, hidden)

    def decide(
        self, sight: GroundImage, time: float, pose: Pose, velocity: Velocity, goal: Point, delay: float
    ) -> LocalPlan:
        """`pose` and `velocity` are the robot's at `time`. Its legs get an order `delay` seconds after it is given."""
        settings, tuning = self._settings, self._settings.manoeuvre
        now = self._situation(time + delay, *self._after(time, pose, velocity, delay), goal)
        manoeuvres = TrajectoryRollout(now, settings, self._gait)
        start = self._random.uniform(*BOUNDS, (settings.swarm.particles, len(self._best)))
        start[::2] = (self._best + start[::2] / 4).clip(*BOUNDS)
        seeds = np.vstack([self._best, STOCK])[: len(start)]
        start[: len(seeds)] = seeds
        self._best = minimise(manoeuvres, start, BOUNDS, settings.swarm, self._random)[0]
        order = Velocity(*manoeuvres.velocities(self._best[None])[0, 0].tolist())
        places = manoeuvres.play(self._best[None])[0][0]

        resting = not now.costs.exists or math.dist(pose[:2], goal) < settings.arrival
        resting = resting and not any(self._threatens(track, now) for track in now.tracks)
        self._orders.append((time, Velocity() if resting else order))
        way, chosen = now.costs.path(now.pose[:2], WATCHED), np.column_stack([places.real, places.imag])
        self._doubts.watch(now, way)
        period = self._gait.step_time * math.ceil(tuning.period / self._gait.step_time)
        points, worth = interests(way, now.tracks, self.memory.seen, pose, time + period)
        eye, next_pose = sight.camera.seen_from(pose).position, pose.compose(Pose(*np.multiply(velocity, period)))
        self._gaze = best_gaze(points, worth, next_pose, eye, sight.camera.lens, self._gaze, HEAD_SPEED * period)
        return LocalPlan(
            None if resting else order, self._gaze, now, chosen, way, self._doubts.hopeless(now, self.memory)
        )

    def _after(self, time: float, pose: Pose, velocity: Velocity, delay: float) -> tuple[Pose, Velocity]:
        """Where the orders that are still on their way to the legs will take the robot."""
        count = math.ceil(delay / 0.1)
        for index in range(count):
            given, step = time - delay * (1 - index / count), delay / count
            order = next((order for at, order in reversed(self._orders) if at <= given), velocity)
            velocity = ramped(velocity, order, step, self._gait)
            pose = pose.compose(Pose(*np.multiply(velocity, step)))
        return pose, velocity

    def _situation(self, time: float, pose: Pose, velocity: Velocity, goal: Point) -> RolloutStart:
        radius, tuning, place = self._settings.radius, self._settings.manoeuvre, pose[:2]
        tracks = [track for track in self.movers.tracks if not track.still]
        meetings = [min(math.dist(track.at(time), place) / self._gait.max_forward, tuning.horizon) for track in tracks]
        min_clearance = radius + tuning.margin + CELL
        preferred_clearance = min_clearance + tuning.comfort
        penalties = [
            CostPenalty(track.at(time + wait), preferred_clearance, CROSSING)
            for track, wait in zip(tracks, meetings, strict=True)
        ]
        penalties += self._doubts.penalties(time)
        costs = cost_to_go(
            self.memory.known_area(goal, STRIDE), place, goal, min_clearance, preferred_clearance, penalties
        )

        reach = self._gait.max_forward * tuning.horizon + 2 * radius
        near = self.memory.states.part(np.subtract(place, reach), np.add(place, reach))
        seen = Grid((near.values != UNKNOWN).view(np.uint8), near.origin)
        for track in self.movers.tracks:  # it hides a little floor, and is kept clear of anyway
            seen.disc(track.at(time), 2 * track.radius, FREE)
        whole = cv2.morphologyEx(seen.values, cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
        known = Grid(CELL * cv2.distanceTransform(whole, cv2.DIST_L2, cv2.DIST_MASK_3).clip(0, 100), near.origin)
        return RolloutStart(time, pose, velocity, goal, costs, known, tracks)

    def _threatens(self, track: Track, now: RolloutStart) -> bool:
        tuning = self._settings.manoeuvre
        nearest = min(math.dist(track.at(now.time + share * tuning.horizon), now.pose[:2]) for share in (0, 0.5, 1))
        return nearest < self._settings.radius + track.radius + 2 * tuning.mover_margin
