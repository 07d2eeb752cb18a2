"""How the adapters set up simulated motors.

Webots' P term commands a speed, so its default of 10 is a lag of 0.1 s, too slow to walk well. The adapters therefore
set gain, speed and acceleration themselves, on any PROTO.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from darwinop.core.geometry import Array
from darwinop.core.records import setting
from darwinop.model.darwin_op import MAX_SPEED, MAX_TORQUE
from darwinop.model.servo import MAX_GAIN


@dataclass(frozen=True)
class MotorSettings:
    """The section `motors`."""

    model: Literal["ideal", "mx28"] = setting(
        "ideal",
        "Simulated motors under `clean` conditions. ideal: 2.5 N·m at any speed up to 5.76 rad/s, P = 50. "
        "mx28: a servo at 11.1 V, P = 27, torque falling from 2.3 N·m at rest to none at 5.24 rad/s",
    )
    servo_gain: int = setting(MAX_GAIN, "The simulated servos' P gain under `real` conditions", ge=1, le=MAX_GAIN)


class MotorModel(NamedTuple):
    """A speed-controlled motor: P in 1/s, top speed in rad/s, torque in N·m, and whether that falls with speed."""

    gain: float
    speed: float
    torque: float
    weakens: bool

    def available_torque(self, speeds: Array, errors: Array) -> Array:
        """The straight torque-speed line of a DC motor, N·m. Against a joint that is forced back it does not weaken.

        Args:
            speeds: The joints', rad/s.
            errors: Their targets less their angles, rad.
        """
        return self.torque * (1 - speeds * np.sign(errors) / self.speed).clip(0, 1)


MOTOR_MODELS = {"ideal": MotorModel(50.0, MAX_SPEED, MAX_TORQUE, False), "mx28": MotorModel(27.0, 5.24, 2.3, True)}
