"""What a fleet is asked to do in training, what is put in its way, and how it is rewarded."""

import math
from typing import NamedTuple

import numpy as np

from darwinop.control.stepping import (
    ACTIONS,
    CYCLES,
    DECISION_PERIOD,
    SHOVE_ANGLES,
    Stepping,
    step_shape,
    swing_progress,
)
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import GRAVITY, PERIOD
from darwinop.runner.tuning.learning.fleet import PLATE_SIZE, Fleet
from darwinop.runner.tuning.learning.legs import leg_poses, sideways_gap, sole_corners

EPISODE_TIME, SETTLE_TIME = 14.0, 0.35  # s
PUSH_TIME, MAX_IMPULSE = 0.2, 2.5  # s, N·s
MAX_PLATE = 0.023  # m
PLATE_SHARE, PUSHED_SHARE = 0.33, 0.42  # of the episodes; the rest have neither
GENTLE_SHARE = 0.42  # of the speeds, for the weak `mx28` motors, which also get no push or plate
FALLEN_TILT, FALLEN_HEIGHT = 0.7, 0.22  # rad, m
WANTED_GAP, LEAST_GAP = 0.006, 0.0025  # m between the legs
VELOCITY_TIME = 0.2  # s over which the velocity is averaged, to take out the sway


class Aims(NamedTuple):
    """The gait's settings, as far as training needs them."""

    posture: tuple[float, ...]  # the leg angles when standing
    height: float
    lean: float
    top_speeds: tuple[float, ...]  # forwards, backwards, sideways, turning
    limit_norm: float
    ramp_time: float
    servo_gain: float


class Consequence(NamedTuple):
    """Of one decision."""

    reward: Array
    counts: Array  # false while a robot stands, since the policy has no say then
    fell: Array
    ended: Array  # by a fall or by the time limit


class TrainingCourse:
    """An episode starts standing. An order or a shove sets the robot off, and orders change every few seconds."""

    def __init__(self, seed: int, count: int, aims: Aims) -> None:
        self.aims, self.difficulty = aims, 0.0  # 0 to 1: of speeds, pushes and plates
        self.fleet, self.stepping = Fleet(seed, count, aims.servo_gain), Stepping(count, np.array(aims.posture))
        self._chance = self.fleet.chance
        self._time, self._next_order, self._next_push, self._push_end, self._gap = np.zeros((5, count))
        self._walking, self._plated, self._pushed, self._waiting = np.zeros((4, count), bool)
        self._order, self._command, self._velocity = np.zeros((3, count, 3))
        self._soles = np.zeros((count, 2, 4, 3))  # their corners, in the floor's frame
        self._last_change = np.zeros((count, 12))
        self._restart(np.arange(count))
        self._end = self._chance.uniform(1, EPISODE_TIME, count)  # so that episodes do not all end together

    def observe(self) -> tuple[Array, Array]:
        """What the policy sees; and what its critic sees, which is that and the truth."""
        seen = self.stepping.observe(self._command)
        fleet, builds, side = self.fleet, self.fleet.builds, self.stepping.side[:, None]
        polar, axial = np.where((0, 1, 0), side, 1), np.where((1, 0, 1), side, 1)
        feet = np.where(side[..., None, None] > 0, self._soles, self._soles[:, ::-1])
        middles = feet.mean(axis=2)
        ahead = fleet.rotation[:, None, :, 0] * np.sign(self._command[:, None, :1])
        pushing = fleet.push.any(axis=1)
        truth = (
            *(fleet.in_torso(vector) * polar for vector in (fleet.velocity, builds.gravity, fleet.push)),
            *(fleet.in_torso(middles[:, foot] - fleet.position) * polar for foot in (0, 1)),
            fleet.rate * axial,
            (self._velocity - self._command) * np.where((0, 1, 1), side, 1),
            (self._order - self._command) * np.where((0, 1, 1), side, 1),
            (feet[..., 2] - self._ground(feet)).min(axis=2),
            *(self._ground(middles + reach * ahead) for reach in (-0.05, 0.05, 0.1, 0.16)),
            builds.mass_centre[:, 0],
            np.abs(self._velocity - self._command),
            (self._push_end - self._time) * pushing,
            self._plated * fleet.plate[:, 3],
            np.where(self._pushed, (self._next_push - self._time).clip(0, 1), 1),
            *(
                self._gap,
                builds.rigid - 0.5 * builds.weakens,
                builds.delay,
                builds.friction,
                builds.servos.voltage[:, 0],
                builds.gain_share,
            ),
        )
        return seen, np.column_stack((seen, *truth)).astype(np.float32)

    def step(self, actions: Array) -> Consequence:
        """Applies the policy's outputs, shape (N, ACTIONS), for one decision's time."""
        fleet, stepping, walking = self.fleet, self.stepping, self._walking.copy()
        before, correction, phase, side = stepping.targets, stepping.correction, stepping.phase.copy(), stepping.side
        stepping.act(actions * walking[:, None], self._command)
        stepping.targets[~walking], stepping.phase[~walking] = stepping.posture, 0
        readings, heat = [], np.zeros(len(actions))
        for cycle in range(1, CYCLES + 1):
            fleet.push[self._time + (cycle - 0.5) * PERIOD > self._push_end] = 0
            readings.append(fleet.step(before + (stepping.targets - before) * cycle / CYCLES))
            heat += (fleet.torques**2).sum(axis=1) / CYCLES
        rates, forces = np.array(readings).swapaxes(0, 1)
        stepping.sense(fleet.measured_angles(), rates, forces)
        self._time += DECISION_PERIOD

        change = stepping.correction - correction
        terms, fell = self._judge(phase, side)
        terms["heat"] = -0.01 * heat
        terms["smoothness"] = -0.5 * (change**2).sum(axis=1) - 0.4 * ((change - self._last_change) ** 2).sum(axis=1)
        terms["effort"] = -0.004 * (actions**2).sum(axis=1) - 0.06 * actions[:, ACTIONS - 1] ** 2
        self._last_change = change
        terms["jolts"] = -0.02 * np.abs(forces[..., 2] - GRAVITY).clip(0, 15).mean(axis=0)
        # The floor under the sum keeps a fall from being a way out. Legs that meet may cost more than that.
        crowding = (WANTED_GAP - self._gap).clip(0, 0.012) * 150 + 4 * self.difficulty * (self._gap < LEAST_GAP)
        reward = (np.maximum(sum(terms.values()), 0.05) - (0.4 + self.difficulty) * crowding) * ~fell
        ended = fell | (self._time > self._end)
        if ended.any():
            self._restart(np.flatnonzero(ended))
            self._end[ended] = EPISODE_TIME
        self._direct()
        return Consequence(reward, walking, fell & walking, ended)

    def _judge(self, phase: Array, side: Array) -> tuple[dict[str, Array], Array]:
        """The feet are held to the clock as it stood a decision ago, since the servos lag by about as much."""
        fleet, aims, command = self.fleet, self.aims, self._command
        poses = leg_poses(fleet.angles)
        in_torso = sole_corners(poses)
        soles = (in_torso.reshape(-1, 8, 3) @ fleet.rotation.swapaxes(1, 2)).reshape(-1, 2, 4, 3)
        soles += fleet.position[:, None, None]
        heights = soles[..., 2] - self._ground(soles)
        sliding = np.hypot(*(soles - self._soles)[..., :2].transpose(3, 0, 1, 2)) / DECISION_PERIOD * (heights < 0.001)
        self._soles, self._gap = soles, sideways_gap(poses)

        heading = fleet.rotation[:, 0, 0] + 1j * fleet.rotation[:, 1, 0]
        moving = (fleet.velocity[:, 0] + 1j * fleet.velocity[:, 1]) * np.abs(heading) / heading
        turning = np.einsum("ni,ni->n", fleet.rotation[:, 2], fleet.rate)
        self._velocity += (np.c_[moving.real, moving.imag, turning] - self._velocity) * DECISION_PERIOD / VELOCITY_TIME
        miss, turn_miss = np.hypot(*(self._velocity - command)[:, :2].T), np.abs(self._velocity - command)[:, 2]
        up = fleet.in_torso(-fleet.builds.gravity / GRAVITY)
        tilt = np.hypot(up[:, 0] + math.sin(aims.lean), up[:, 1])
        height = fleet.position[:, 2] - soles[..., 2].min(axis=(1, 2))

        lowest = heights.min(axis=2)
        swinging, standing = np.where(side[:, None] > 0, lowest, lowest[:, ::-1]).T
        lift = step_shape(command)[1] * np.sin(math.pi * swing_progress(phase))
        marking_time = np.exp(-((command / (0.05, 0.03, 0.3)) ** 2).sum(axis=1))
        stagger = np.abs(in_torso[:, 0, :, 0].mean(axis=1) - in_torso[:, 1, :, 0].mean(axis=1))
        terms = {
            "alive": np.full(len(miss), 1.2),
            "velocity": 0.5 * np.exp(-((miss / 0.06) ** 2)) + 1.0 * np.exp(-miss / 0.25),
            "turn": 0.3 * np.exp(-((turn_miss / 0.25) ** 2)) + 0.6 * np.exp(-turn_miss / 1.0),
            "lift": -35 * np.maximum(lift - swinging, 0) - 8 * np.maximum(swinging - lift - 0.012, 0),
            "stance": -20 * standing.clip(0, 0.02),
            "slip": -0.35 * sliding.clip(0, 0.5).sum(axis=(1, 2)),
            "tilt": -2.0 * tilt.clip(0, 0.3),
            "shake": -0.12 * np.hypot(*fleet.rate[:, :2].T) - 0.06 * np.abs(turning - command[:, 2]),
            "height": -8 * np.maximum(np.abs(height - aims.height) - 0.005, 0),
            "posture": -marking_time
            * (5 * stagger + 0.6 * np.abs(fleet.angles - self.stepping.posture)[:, :4].sum(axis=1)),
        }
        return terms, (tilt > math.sin(FALLEN_TILT)) | (height < FALLEN_HEIGHT) | ~np.isfinite(tilt)

    def _restart(self, rows: Array) -> None:
        aims, uniform = self.aims, self._chance.uniform
        self.fleet.stand(rows, self.stepping.posture, aims.height, aims.lean)
        self.stepping.reset(
            rows, self.stepping.posture, self.fleet.in_torso(-self.fleet.builds.gravity / GRAVITY)[rows]
        )
        for state in (self._time, self._order, self._command, self._velocity, self._walking, self._push_end):
            state[rows] = 0
        kind = np.where(self.fleet.builds.weakens[rows], PLATE_SHARE, uniform(size=len(rows)))
        self._plated[rows], self._pushed[rows] = kind < PLATE_SHARE, kind > 1 - PUSHED_SHARE
        self._waiting[rows] = waiting = self._pushed[rows] & (uniform(size=len(rows)) < 0.7)
        self._next_order[rows] = np.where(waiting, 2.0, SETTLE_TIME)
        self._next_push[rows] = np.where(waiting, SETTLE_TIME, uniform(1, 3, len(rows)))
        self.fleet.plate[rows] = 100, 0, 0, 0

    def _direct(self) -> None:
        """Gives the orders and the pushes that are due, and lays the plates."""
        aims, stepping, uniform = self.aims, self.stepping, self._chance.uniform
        ordered = self._time >= self._next_order
        rows = np.flatnonzero(ordered)
        self._order[rows] = self._draw_orders(self._plated[rows], self._pushed[rows])
        self._order[rows[self.fleet.builds.weakens[rows]]] *= GENTLE_SHARE
        self._next_order[rows] += uniform(0.2, 3.5, len(rows)) * (1 + self._plated[rows])
        reach = np.multiply(aims.top_speeds, (1, 0, 2, 2))[[0, 2, 3]] * DECISION_PERIOD / aims.ramp_time
        self._command = self._within_limits(self._command + (self._order - self._command).clip(-reach, reach))

        tipping = stepping.tipping()
        shoved = (self._time > SETTLE_TIME) & (np.hypot(*(tipping / SHOVE_ANGLES).T) > 1)
        starting = ~self._walking & (ordered | shoved)
        # Shoved, the foot that is being unloaded steps first. Otherwise it is the one on the side to go to.
        lead = np.where(shoved, tipping[:, 0], np.where(self._order[:, 1], self._order[:, 1], self._order[:, 2]))
        stepping.side = np.where(starting, np.where(lead < 0, -1.0, 1.0), stepping.side)
        self._walking |= starting

        rows = np.flatnonzero(self._pushed & (self._time >= self._next_push))
        force = MAX_IMPULSE / PUSH_TIME * uniform(0.1, 1, len(rows)) ** 0.6 * (0.25 + 0.75 * self.difficulty)
        direction = uniform(0, math.tau, len(rows))
        self.fleet.push[rows, :2] = np.c_[force * np.cos(direction), force * np.sin(direction)]
        self._push_end[rows], self._next_push[rows] = (
            self._time[rows] + PUSH_TIME,
            self._time[rows] + uniform(1.5, 3, len(rows)),
        )
        # A robot that was shoved while it stood starts afresh soon, or too few such shoves would be seen.
        again = self._waiting & ordered
        self._end[again & (uniform(size=len(again)) < 0.75)] = 0
        self._waiting &= ~again
        self._lay_plates()

    def _draw_orders(self, plated: Array, pushed: Array) -> Array:
        count, uniform = len(plated), self._chance.uniform
        shares = np.where(
            uniform(size=(count, 3)) < 0.4, np.sign(uniform(-1, 1, (count, 3))), uniform(-1, 1, (count, 3))
        )
        shares *= uniform(size=(count, 3)) < (0.7, 0.4, 0.5)
        slow = uniform(size=count) < np.where(pushed, 0.5, 0.15)
        shares[slow] *= uniform(0, 0.6, (slow.sum(), 1))
        crossing = plated & (uniform(size=count) < 0.75)
        shares[crossing] = uniform((0.25, -0.15, -0.1), (0.75, 0.15, 0.1), (crossing.sum(), 3))
        return self._within_limits(shares * self._limits(shares)) * (0.6 + 0.4 * self.difficulty)

    def _limits(self, velocity: Array) -> Array:
        forward, backward, sideways, turn = self.aims.top_speeds
        return np.where(velocity[:, :1] < 0, (backward, sideways, turn), (forward, sideways, turn))

    def _within_limits(self, velocity: Array) -> Array:
        size = np.linalg.norm(velocity / self._limits(velocity), self.aims.limit_norm, axis=1)
        return velocity / np.maximum(size, 1)[:, None]

    def _lay_plates(self) -> None:
        """A plate that a robot has left behind is laid in its way again, just beyond its feet."""
        fleet, uniform = self.fleet, self._chance.uniform
        along, across = self._on_plate(fleet.position)
        away = np.hypot(
            np.maximum(np.abs(along) - PLATE_SIZE[0] / 2, 0), np.maximum(np.abs(across) - PLATE_SIZE[1] / 2, 0)
        )
        rows = np.flatnonzero(self._plated & (away > 0.23) & (np.hypot(*self._command[:, :2].T) > 0.03))
        course = np.arctan2(fleet.rotation[rows, 1, 0], fleet.rotation[rows, 0, 0])
        course += np.arctan2(self._command[rows, 1], self._command[rows, 0])
        aslant = uniform(-1.35, 1.35, len(rows))
        normal = np.exp(1j * (course + aslant))
        centre = normal * (PLATE_SIZE[0] / 2 + uniform(0.16, 0.22, len(rows)) - 0.4j * np.sin(aslant))
        height = MAX_PLATE * uniform(0.05, 1, len(rows)) ** 0.5 * (0.3 + 0.7 * self.difficulty)
        fleet.plate[rows] = np.c_[fleet.position[rows, :2] + np.c_[centre.real, centre.imag], course + aslant, height]

    def _on_plate(self, points: Array) -> tuple[Array, Array]:
        """Points of shape (N, ..., 3), along and across each robot's plate."""
        x, y, heading, _ = self.fleet.plate.T.reshape(4, -1, *[1] * (points.ndim - 2))
        x, y, cos, sin = points[..., 0] - x, points[..., 1] - y, np.cos(heading), np.sin(heading)
        return x * cos + y * sin, y * cos - x * sin

    def _ground(self, points: Array) -> Array:
        """The ground's height under points of shape (N, ..., 3)."""
        along, across = self._on_plate(points)
        height = self.fleet.plate[:, 3].reshape(-1, *[1] * (points.ndim - 2))
        return height * ((np.abs(along) < PLATE_SIZE[0] / 2) & (np.abs(across) < PLATE_SIZE[1] / 2))
