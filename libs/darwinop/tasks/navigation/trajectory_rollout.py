"""The objective of the local planner's swarm: manoeuvres, each simulated against the map and the movers.

A manoeuvre is one velocity and then another: (forward, left, turn, later forward, later turn), as shares of the gait's
limits. That spans walking on, waiting, side-stepping and backing off. Positions are complex numbers, x + iy, in the
world, m.
"""

import math
from dataclasses import dataclass

import numpy as np

from darwinop.control.commands import Velocity
from darwinop.control.settings import GaitSettings
from darwinop.core.geometry import Array, Point, Pose, clamp
from darwinop.planning.cost_to_go import CostField
from darwinop.planning.grid import Grid
from darwinop.tasks.navigation.obstacle_tracker import Track
from darwinop.tasks.navigation.settings import NavigationSettings

BOUNDS = np.full(5, -1.0), np.full(5, 1.0)
SAMPLES, FIRST_PART = 10, 3  # along a manoeuvre, and how many of them follow its first velocity
LOOK_AHEAD = 0.12  # the cost to go is also read this far ahead of the robot, which makes it face its way, m
# The weights of the penalties, which are in metres of path for each second that they apply.
COLLISION = 100.0  # for each metre by which the gap to an obstacle or a mover is under its margin
GRAZING = 25.0  # for speed within twice that margin
HASTE = 2.5  # for speed within the comfortable gap
BLIND = 14.0  # for speed towards floor that has not been seen
WARY, WARY_RANGE = 1.0, 0.5  # for speed within so many metres of it, where a mover may be
STALE, STALE_AGE, SOON = (
    2.5,
    1.5,
    1.2,
)  # for the square of the speed onto floor unseen for over so many s, within so many
BACKWARDS = 1.5  # for walking backwards, where the camera does not look; a third of it for walking sideways
NEAR_MOVER = 1.5  # for being near any place that a mover could reach by going on or turning back
DETOUR = 4.0  # for the part of the speed that does not lead down the cost to go
DODGING_GAP = 0.7  # nearer to a mover than this, m, that weight falls, so that the robot is free to dodge
TURNING = 0.015  # for the square of the rate of turn
FIRST_WEIGHT, LAST_WEIGHT = 1.3, 0.5  # early penalties weigh more, since later ones can still be avoided
IMPASSABLE = 0.6  # a sample lies in an impassable cell if the interpolated mask is above this
DRIFT = 0.015  # how fast the uncertainty of a mover's position grows, m/s
DOUBT_SHARE = 0.75  # of its `spread`, which is added to that
LONGEST_RETURN = 2.0  # a mover is allowed for as having turned back for at most so long, s


@dataclass(frozen=True)
class RolloutStart:
    """The robot as it will be when its legs get the next command, and what it knows. All is in the world."""

    time: float
    pose: Pose
    velocity: Velocity
    goal: Point
    costs: CostField
    to_unknown: Grid  # the distance to floor that has not been seen, m
    ages: Grid  # for how long each cell has been out of view, s
    tracks: list[Track]


class TrajectoryRollout:
    """Simulates and scores many manoeuvres at once, over `manoeuvre.horizon` seconds."""

    def __init__(self, situation: RolloutStart, settings: NavigationSettings, gait: GaitSettings) -> None:
        self._now, self._settings, self._gait = situation, settings, gait
        self._step = settings.manoeuvre.horizon / SAMPLES
        self._times = self._step * np.arange(1, SAMPLES + 1)
        self._limits = np.array([gait.max_forward, gait.max_sideways, gait.max_turn])
        # The accelerations that control.commands.ramped allows.
        self._ramp = (self._limits * (1, 2, 2) / gait.ramp_time)[:, None] * self._times
        self._weights = self._step * np.linspace(FIRST_WEIGHT, LAST_WEIGHT, SAMPLES)

        self._soon = self._times <= SOON
        self._start_cost = situation.costs.to_go.at(situation.pose[:2])
        self._in_the_open = not situation.costs.closed.at(situation.pose[:2])

        reach = gait.max_forward * settings.manoeuvre.horizon + 1
        near = [track for track in situation.tracks if math.dist(track.at(situation.time), situation.pose[:2]) < reach]
        states = np.array([track.state for track in near]).reshape(-1, 2, 2) @ (1, 1j)
        self._origins, velocities = states[:, 0, None, None], states[:, 1, None, None]
        ages = situation.time + self._times - np.array([track.seen for track in near])[:, None, None]
        self._unturn = np.exp(-1j * np.angle(velocities))
        self._onwards, self._back = np.abs(velocities) * ages, -np.abs(velocities) * np.minimum(ages, LONGEST_RETURN)
        radii = np.array([track.radius for track in near])[:, None, None]
        doubts = DRIFT + DOUBT_SHARE * np.array([track.spread for track in near])[:, None, None]
        self._touching = settings.radius + radii + doubts * np.minimum(ages, LONGEST_RETURN)
        gaps = (
            math.dist(track.at(situation.time), situation.pose[:2]) - track.radius for track in near if track.travelled
        )
        self._detour = DETOUR * clamp((min(gaps, default=math.inf) - settings.radius) / DODGING_GAP, 0.2, 1)

    def velocities(self, manoeuvres: Array) -> Array:
        """The two velocities (n, 2, 3) of each manoeuvre (n, 5), within the gait's limits."""
        shares, norm = manoeuvres[:, [[0, 1, 2], [3, 1, 4]]], self._gait.limit_norm
        size = (np.abs(shares) ** norm).sum(axis=2, keepdims=True) ** (1 / norm)
        velocities = shares * (self._settings.manoeuvre.pace * self._limits) / np.maximum(size, 1)
        forward = velocities[..., 0]
        np.multiply(forward, self._gait.max_backward / self._gait.max_forward, out=forward, where=forward < 0)
        return np.asarray(velocities)

    def simulate(self, manoeuvres: Array) -> tuple[Array, Array, Array]:
        """The positions (n, samples), headings as unit numbers (n, samples) and velocities (n, 3, samples) of each."""
        wanted, pose = self.velocities(manoeuvres)[..., None], self._now.pose
        start = np.array(self._now.velocity)[:, None]
        early, late = self._ramp[:, :FIRST_PART], self._ramp[:, : SAMPLES - FIRST_PART]
        first = start + np.minimum(np.maximum(wanted[:, 0] - start, -early), early)
        second = first[..., -1:] + np.minimum(np.maximum(wanted[:, 1] - first[..., -1:], -late), late)
        velocities = np.concatenate([first, second], axis=2)
        turns = velocities[:, 2] * self._step
        headings = np.exp(1j * (pose.yaw + turns.cumsum(axis=1) - turns / 2))
        moves = (velocities[:, 0] + 1j * velocities[:, 1]) * headings
        return complex(pose.x, pose.y) + self._step * moves.cumsum(axis=1), headings, velocities

    def __call__(self, manoeuvres: Array) -> Array:
        """The cost (n,) of each manoeuvre (n, 5): the cost to go along it, plus the penalties, m."""
        now, radius, tuning = self._now, self._settings.radius, self._settings.manoeuvre
        positions, headings, velocities = self.simulate(manoeuvres)
        speeds = np.hypot(velocities[:, 0], velocities[:, 1])
        ahead = np.minimum(LOOK_AHEAD, np.abs(positions - complex(*now.goal)) / 4) * headings
        cost = now.costs.to_go.between(positions) + now.costs.to_go.between(positions + ahead)
        # A manoeuvre that enters impassable cells gains nothing from the lower cost beyond them.
        closed = now.costs.closed.between(positions) > IMPASSABLE
        entered = closed & (np.logical_or.accumulate(~closed, axis=1) | self._in_the_open)
        np.maximum(cost, 2 * self._start_cost, out=cost, where=np.logical_or.accumulate(entered, axis=1))

        gaps = now.costs.clearance.between(positions) - radius
        penalty = COLLISION * np.maximum(tuning.margin - gaps, 0)
        penalty += GRAZING * speeds * np.maximum(2 * tuning.margin - gaps, 0)
        penalty += HASTE * (speeds * np.maximum(1 - gaps / tuning.comfort, 0)) ** 2
        to_unknown = now.to_unknown.between(positions)
        penalty += speeds * (
            BLIND * np.maximum(1 - to_unknown / (radius + tuning.margin), 0)
            + WARY * np.maximum(1 - to_unknown / WARY_RANGE, 0)
        )
        penalty += STALE * speeds**2 * (now.ages.between(positions) / STALE_AGE - 1).clip(0, 1) * self._soon
        penalty += BACKWARDS * (np.maximum(-velocities[:, 0], 0) + np.abs(velocities[:, 1]) / 3)
        downhill = now.costs.downhill(positions) * headings.conj()
        penalty += self._detour * (speeds - downhill.real * velocities[:, 0] - downhill.imag * velocities[:, 1])
        penalty += TURNING * velocities[:, 2] ** 2
        if len(self._origins):
            # In each mover's own axes it goes on along x, or is anywhere on that line if it turns back.
            offsets = (positions - self._origins) * self._unturn
            onwards = np.abs(offsets - self._onwards) - self._touching
            anywhere = np.abs(offsets - np.minimum(np.maximum(offsets.real, self._back), self._onwards))
            proximity = np.maximum(1 - (anywhere - self._touching) / tuning.comfort, 0) ** 2
            penalty += (COLLISION * np.maximum(tuning.mover_margin - onwards, 0) + NEAR_MOVER * proximity).sum(axis=0)
        return np.asarray(cost.mean(axis=1) / 2 + cost[:, -1] / 4 + penalty @ self._weights)
