"""The MX-28 as a DC motor behind a proportional controller: a spring that yields under load.

    duty         = clamp(g P (goal - angle), ±d_max)
    torque       = (k / R) V duty - (k² / R) speed
    dry friction = c + l |torque|

The form, g and d_max are those that Rhoban's BAM (arXiv 2410.08650) identified on the larger MX-64 and MX-106. k and R
are those of the Maxon RE-max 17 behind a 193:1 gear. Nobody has confirmed either on an MX-28.

A simulator's joint supplies two of the terms, which are stable only when solved with the step: k² / R is its
`dampingConstant` and c its `staticFriction`. `ServoModel` supplies the rest as a torque. The rotor's inertia is left
out, because Webots has no field for it.
"""

import math
from typing import NamedTuple

import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import JOINTS, PERIOD

TORQUE_CONSTANT = 2.065  # k, N·m/A at the output
DUTY_PER_ERROR = 0.158  # g, per rad and unit of P
MAX_DUTY = 0.9625
MAX_GAIN = 64  # the highest P that ROBOTIS' own motions use
TICK = math.tau / 4096  # rad
# Friction that grows with the load builds up over a short distance, like a stiff spring that then slips (Dahl's model).
# This is that spring's stiffness as a share of the stiffest that one step can integrate.
PRESLIDING_STIFFNESS = 0.4


def gains_or_usual(gains: Array | None, usual: float) -> Array:
    """The P gains, (20,), that `Robot.set_gains` asks for of a robot whose usual gain is `usual`."""
    return np.full(len(JOINTS), usual) if gains is None else np.where(gains, gains, usual)


class ServoParameters(NamedTuple):
    """Each has shape (..., joints), or broadcasts to it."""

    voltage: Array  # V
    resistance: Array  # R, Ω
    dry_friction: Array  # c, N·m
    load_friction: Array  # l, a share of the torque
    backlash: Array  # the whole play, rad
    zero_error: Array  # how much more than the true angle the encoder reads, rad

    @property
    def damping(self) -> Array:
        """The back-EMF's braking, N·m·s/rad."""
        return TORQUE_CONSTANT**2 / self.resistance

    def encoder(self, angles: Array) -> Array:
        """What the servos report at these true angles, rad."""
        return np.rint((angles + self.zero_error) / TICK) * TICK


class ServoModel:
    """Any number of servos at once. Call `torque` once a motor cycle."""

    def __init__(self, parameters: ServoParameters, angles: Array) -> None:
        self.parameters = parameters
        self.last_angles = np.array(angles)
        self._stall_torque = TORQUE_CONSTANT * parameters.voltage / parameters.resistance
        self._braking = parameters.damping / PERIOD  # N·m for each rad moved in a cycle
        self._half_play = parameters.backlash / 2
        self._friction = np.zeros(np.shape(angles))
        self.output = np.zeros(np.shape(angles))  # the motors' latest torques, after the back-EMF, N·m

    def torque(self, goals: Array, angles: Array, gain: float | Array) -> Array:
        """The torque to apply to the joints for the next cycle, N·m.

        Args:
            goals: In the encoders' terms, rad.
            angles: The true angles, rad.
            gain: The servos' P register; 0 is limp.
        """
        error = np.rint(goals / TICK) * TICK - self.parameters.encoder(angles)
        error -= _within(error, self._half_play)
        drive = self._stall_torque * _within(DUTY_PER_ERROR * gain * error, MAX_DUTY)
        back_emf = self._braking * (angles - self.last_angles)
        self.last_angles = np.array(angles)
        self.output = drive - back_emf
        most = self.parameters.load_friction * np.abs(self.output)
        self._friction = _within(self._friction + PRESLIDING_STIFFNESS * back_emf, most)
        return drive - self._friction


def _within(values: Array, bound: float | Array) -> Array:
    """Several times faster than `np.clip` on twenty numbers."""
    return np.minimum(np.maximum(values, -bound), bound)
