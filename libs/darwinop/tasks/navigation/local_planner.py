"""The built-in planner: a cost to go over the occupancy grid, and a particle swarm that searches short manoeuvres."""

import functools
import math
from collections import deque
from dataclasses import replace

import cv2
import numpy as np

from darwinop.behaviour.settings import Settings
from darwinop.control.commands import Velocity, ramped
from darwinop.core.geometry import Array, Point, Pose
from darwinop.planning.cost_to_go import STRIDE, CostField, CostPenalty, clearance, cost_to_go
from darwinop.planning.grid import CELL, Grid
from darwinop.planning.occupancy_grid import DOUBTFUL, FREE, UNKNOWN
from darwinop.planning.pso import minimise
from darwinop.tasks.navigation.barrier_check import BarrierCheck
from darwinop.tasks.navigation.gaze import WATCHED_LENGTH
from darwinop.tasks.navigation.goal_monitor import Arrival
from darwinop.tasks.navigation.obstacle_tracker import Track
from darwinop.tasks.navigation.planner import LocalPlan, NavigationPlanner, NavigationState
from darwinop.tasks.navigation.settings import NavigationSettings
from darwinop.tasks.navigation.stall_recovery import StallRecovery
from darwinop.tasks.navigation.trajectory_rollout import BOUNDS, RolloutStart, TrajectoryRollout

# Every swarm starts with these among its particles: stand, walk on, back off, turn and go, side-step, turn on the spot.
SEED_MANOEUVRES = np.array(
    [
        (0, 0, 0, 0, 0),
        (1, 0, 0, 1, 0),
        (-1, 0, 0, -1, 0),
        *((forward, 0, side * turn, 1, 0) for side in (-1, 1) for forward, turn in ((1, 0.2), (0.6, 0.5), (0, 1))),
        *((0, side, 0, 0, 0) for side in (-1, 1)),
        *((0, 0, side, 0, side) for side in (-1, 1)),
    ]
)
WARM_START_SPREAD = 0.25  # half of the particles start within this share of the bounds from the last best manoeuvre
MOVER_WEIGHT = 2.5  # added to the cost of a metre at the place where the robot would meet a mover
PREDICTION_STEP = 0.1  # the longest step in predicting the pose over the latency, s
VISIT_GAP, MOST_VISITED = 0.3, 200  # a place is remembered every so many metres, and so many are kept
SIDE_STEPS = np.array([(0, side, 0, 0, 0) for side in (-0.5, 0.5)])  # to see what blocks the way from elsewhere
SIDE_STEP_COST = 0.4  # what one may cost more than the best manoeuvre, m
_LONG_AGO = 100.0  # s
_FAR_CELLS = 100  # with no unknown cell at all, the distance transform's result is capped at this


class LocalPlanner(NavigationPlanner):
    """The method `memory`. It plans from where the robot will be when its legs get the command."""

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._navigation: NavigationSettings = settings.navigation
        self._random = np.random.default_rng(0)
        self._best = SEED_MANOEUVRES[0]
        self._commands: deque[tuple[float, Velocity]] = deque([(-math.inf, Velocity())], maxlen=64)
        self._min_clearance = self._navigation.radius + self._navigation.manoeuvre.margin + CELL
        self._recovery = StallRecovery(self._navigation.memory)
        self._barriers = BarrierCheck(self._navigation.memory, self._min_clearance)
        self._arrival = Arrival(self._navigation.arrival)
        self._field: CostField | None = None
        self._goal: Point | None = None  # that the field leads to
        self._open = False  # whether it has a route that is worth hoping for
        self._planned = -math.inf  # when it was made, s
        self._visited: deque[Point] = deque(maxlen=MOST_VISITED)

    def plan(self, state: NavigationState) -> LocalPlan:
        """The first velocity of the best manoeuvre. It stands if it has arrived, unless a mover nears."""
        self._barriers.keep_doubt(state.time, state.pose, state.grid)
        start = self.rollout_start(state)
        if self._barriers.detour_doubted(start, state.grid):
            self._field = None
            start = self.rollout_start(state)
        rollout = TrajectoryRollout(start, self._navigation, self.settings.gait)
        self._best, cost = minimise(rollout, self._particles(), BOUNDS, self._navigation.swarm, self._random)
        blocked, standing = (
            not start.costs.exists,
            self._arrival.reached(state.time, state.pose, state.velocity, state.goal),
        )
        if blocked:
            # Parallax needs a baseline, so it side-steps where there is room.
            safe = SIDE_STEPS[rollout(SIDE_STEPS) < cost + SIDE_STEP_COST]
            self._best, standing = (safe[int(state.time // 2) % len(safe)], False) if len(safe) else (self._best, True)
        command = Velocity(*rollout.velocities(self._best[None])[0, 0].tolist())
        positions = rollout.simulate(self._best[None])[0][0]

        standing = standing and not any(self._comes_near(track, start) for track in start.tracks)
        self._commands.append((state.time, Velocity() if standing else command))
        path = start.costs.path(start.pose[:2], WATCHED_LENGTH)
        self._recovery.detect_stall(start, path)
        trajectory = np.column_stack([positions.real, positions.imag])
        unreachable = self._barriers.unreachable(start, state.grid, self._open)
        return LocalPlan(None if standing else command, path, trajectory, blocked, unreachable)

    def rollout_start(self, state: NavigationState) -> RolloutStart:
        """The robot as it will be after `body.latency`, with the maps that a manoeuvre is scored on."""
        time, (pose, velocity) = state.time + self.settings.body.latency, self._after_latency(state)
        costs, to_unknown = self._costs(state, time, pose), self._distance_to_unknown(state, time, pose)
        seen = self._within_reach(state.grid.seen, pose)
        ages = Grid(np.minimum(state.time - seen.values, _LONG_AGO), seen.origin)
        return RolloutStart(time, pose, velocity, state.goal, costs, to_unknown, ages, state.movers)

    def _particles(self) -> Array:
        particles = self._random.uniform(*BOUNDS, (self._navigation.swarm.particles, len(self._best)))
        particles[::2] = (self._best + particles[::2] * WARM_START_SPREAD).clip(*BOUNDS)
        seeds = np.vstack([self._best, SEED_MANOEUVRES])[: len(particles)]
        particles[: len(seeds)] = seeds
        return particles

    def _after_latency(self, state: NavigationState) -> tuple[Pose, Velocity]:
        """Where the commands that have not yet reached the legs will take the robot."""
        pose, velocity, delay = state.pose, state.velocity, self.settings.body.latency
        count = math.ceil(delay / PREDICTION_STEP)
        for index in range(count):
            given, step = state.time - delay * (1 - index / count), delay / count
            command = next((command for at, command in reversed(self._commands) if at <= given), velocity)
            velocity = ramped(velocity, command, step, self.settings.gait)
            pose = pose.compose(Pose(*np.multiply(velocity, step)))
        return pose, velocity

    def _costs(self, state: NavigationState, time: float, pose: Pose) -> CostField:
        """The last cost to go, with fresh clearances, while it is recent and its path is still open; else a new one."""
        tuning = self._navigation.manoeuvre
        preferred_clearance = self._min_clearance + tuning.comfort
        near = self._within_reach(state.grid.states, pose)
        # A manoeuvre must also keep clear of what is only doubtful.
        clearances = clearance(near, 2 * preferred_clearance, DOUBTFUL)
        if self._field and self._field.exists and state.goal == self._goal and time < self._planned + tuning.replan:
            path = self._field.path(pose[:2], WATCHED_LENGTH)
            if (clearances.at(path) >= np.minimum(self._field.clearance.at(path), self._min_clearance) - CELL).all():
                return replace(self._field, clearance=clearances)
        penalties = []
        for track in state.movers:
            until_met = min(math.dist(track.at(time), pose[:2]) / self.settings.gait.max_forward, tuning.horizon)
            penalties.append(CostPenalty(track.at(time + until_met), preferred_clearance, MOVER_WEIGHT))
        penalties += self._recovery.penalties(time)
        if not self._visited or math.dist(pose[:2], self._visited[-1]) > VISIT_GAP:
            self._visited.append(pose[:2])
        grid, limits = state.grid.known_area(state.goal, STRIDE), (self._min_clearance, preferred_clearance)
        field = functools.partial(cost_to_go, grid, pose[:2], state.goal, *limits, penalties, self._visited)
        self._field = field(exploring := self._barriers.exploring(time))
        self._open = self._field.exists
        if exploring and not self._open:  # there is nothing left to explore, but a doubtful wall may have a gap
            self._field = field(False)
        self._goal, self._planned = state.goal, time
        return replace(self._field, clearance=clearances)

    def _within_reach(self, grid: Grid, pose: Pose) -> Grid:
        """The cells that a manoeuvre can come near."""
        tuning = self._navigation.manoeuvre
        reach = self.settings.gait.max_forward * tuning.horizon + self._navigation.radius + tuning.comfort
        return grid.part(np.subtract(pose[:2], reach), np.add(pose[:2], reach))

    def _distance_to_unknown(self, state: NavigationState, time: float, pose: Pose) -> Grid:
        """For the cells that a manoeuvre can reach, the distance to floor that has never been seen, m."""
        near = self._within_reach(state.grid.states, pose)
        seen = Grid((near.values != UNKNOWN).view(np.uint8), near.origin)
        # The floor that a tracked thing hides is no danger, since the robot keeps clear of the thing anyway.
        for track in state.movers:
            seen.disc(track.at(time), 2 * track.radius, FREE)
        closed = cv2.morphologyEx(seen.values, cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
        cells = cv2.distanceTransform(closed, cv2.DIST_L2, cv2.DIST_MASK_3).clip(0, _FAR_CELLS)
        return Grid(CELL * cells, near.origin)

    def _comes_near(self, track: Track, start: RolloutStart) -> bool:
        tuning = self._navigation.manoeuvre
        times = (start.time + share * tuning.horizon for share in (0, 0.5, 1))
        nearest = min(math.dist(track.at(time), start.pose[:2]) for time in times)
        return nearest < self._navigation.radius + track.radius + 2 * tuning.mover_margin
