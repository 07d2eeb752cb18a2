"""Webots' motor law, for all hinges at once.

    e = target - q,   v = clamp(P e + I sum(e h) + D (e - e_prev) / h, +-velocity)

then |v - v_prev| <= acceleration h. The engine reaches the speed v with a torque of at most
max(available torque, staticFriction). Source: the Motor page of the Webots reference manual, and WbMotor.cpp.
"""

import numpy as np

from wbtsim.scene.frames import Array
from wbtsim.scene.model import Hinge
from wbtsim.vrml.node import Node


class Motors:
    """The motors of `Scene.hinges`. Write commands into the arrays in place; each is shaped (hinges,).

    A hinge without a motor has no speed and no torque. Call `use_full_law` before writing `i_gain`, `d_gain`,
    `torque` or an infinite `target`: until then only the cheaper P law is computed.

    Attributes:
        target: rad; infinite for speed control.
        velocity: The speed limit or, under speed control, the speed, rad/s.
        acceleration: rad/s^2, or -1 for no limit.
        available_torque: N m.
        p_gain, i_gain, d_gain: 1/s, 1/s^2 and a ratio, since their output is a speed.
        torque: N m under torque control, and NaN under position or speed control.
        start, low, high: The angle at load, and the limits of `target`, rad.
    """

    def __init__(self, hinges: list[Hinge], step: float) -> None:
        self._step = step
        self.start = np.array([hinge.start for hinge in hinges])
        self._friction = np.array([hinge.parameters["staticFriction"] for hinge in hinges])
        self._driven = np.array([hinge.motor is not None for hinge in hinges])
        self._nodes = [hinge.motor or Node("RotationalMotor", hinge.parameters.place) for hinge in hinges]
        low, high = self._column("minPosition"), self._column("maxPosition")
        self.low = np.where(low == high, -np.inf, np.minimum(low, self.start))
        self.high = np.where(low == high, np.inf, np.maximum(high, self.start))
        self.max_velocity = self._column("maxVelocity") * self._driven
        self.max_torque = self._column("maxTorque") * self._driven
        self._state = np.zeros((11, len(hinges)))
        self.target, self.velocity, self.acceleration, self.available_torque = self._state[:4]
        self.p_gain, self.i_gain, self.d_gain = self._state[4:7]
        self.torque, self.integral, self._error, self._speed = self._state[7:]
        self._plain = True
        self.reset()

    def _column(self, name: str) -> Array:
        return np.array([node[name] for node in self._nodes], dtype=float)

    def reset(self) -> None:
        """Back to the values in the world file."""
        self._state[:4] = self.start, self.max_velocity, self._column("acceleration"), self.max_torque
        self._state[4:7] = self._column("controlPID").reshape(-1, 3).T
        self._state[7:] = 0
        self.torque[:] = np.nan  # not in torque control
        self._plain = not (self.i_gain.any() or self.d_gain.any())

    def use_full_law(self) -> None:
        """Heed I and D gains, torque control and speed control until the next `reset`."""
        self._plain = False

    def drive(self, angles: Array) -> tuple[Array, Array, Array | None]:
        """The arguments of `Engine.step`, from the engine's angles (rad). Each array is shaped (hinges,).

        Returns:
            Target speeds in rad/s; the most torque that may be used to reach them, in N m; and the torques
            given by `setTorque`, in N m, or None if no motor is under torque control.
        """
        torques = None
        if not self._plain:
            torques = np.minimum(np.maximum(self.torque, -self.available_torque), self.available_torque)
            position_controlled = np.isnan(torques)
            if not np.count_nonzero(position_controlled):
                self._speed[:] = 0
                return self._speed, self._friction, torques
        error = np.minimum(np.maximum(self.target, self.low), self.high) - self.start - angles
        max_torques = np.maximum(self.available_torque, self._friction)
        if self._plain:
            speeds = np.minimum(np.maximum(self.p_gain * error, -self.velocity), self.velocity)
        else:
            speeds = self._full_law(error)
        if max(self.acceleration.tolist(), default=-1) >= 0:
            change = np.where(self.acceleration < 0, np.inf, self.acceleration * self._step)
            speeds = np.minimum(np.maximum(speeds, self._speed - change), self._speed + change)
        if torques is not None:
            speeds = np.where(position_controlled, speeds, 0.0)
            max_torques = np.where(position_controlled, max_torques, self._friction)
            torques = None if position_controlled.all() else np.where(position_controlled, 0.0, torques)
        self._speed[:] = speeds
        return speeds, max_torques, torques

    def _full_law(self, error: Array) -> Array:
        spinning = np.isinf(error)
        error[spinning] = 0
        self.integral += error * self._step
        speeds = self.p_gain * error + self.i_gain * self.integral + self.d_gain * (error - self._error) / self._step
        self._error[:] = error
        limit = np.abs(self.velocity)
        return np.where(spinning, self.velocity, np.clip(speeds, -limit, limit))
