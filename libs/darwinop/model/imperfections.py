"""How one real DARwIn-OP differs from the drawing, and how `--conditions real` draws such a robot from a seed."""

import json
import math
import random
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from darwinop.core.geometry import Vector
from darwinop.core.records import build, plain
from darwinop.model.darwin_op import GRAVITY, JOINTS, LINKS, PERIOD, Link
from darwinop.model.servo import ServoParameters

Conditions = Literal["clean", "real"]
CONDITIONS: tuple[Conditions, ...] = ("clean", "real")
DEGREE = math.radians(1)
USUAL_CAMERA_LATENCY = 0.09  # s; what a robot assumes of its own
MODEL_NAME = "DARwIn-OP"


@dataclass(frozen=True)
class DrawnRobot:
    """Only the simulated hardware and the report may read this: a behaviour has to find out by its readings."""

    seed: int
    voltage: float  # V
    # For each servo, as in ServoParameters.
    resistance: tuple[float, ...]
    dry_friction: tuple[float, ...]
    load_friction: tuple[float, ...]
    backlash: tuple[float, ...]
    zero_error: tuple[float, ...]
    delay: float  # from a target to the servo, s
    mass_scale: tuple[float, ...]  # in the order of LINKS
    torso_shift: Vector  # of its centre of mass, m
    sole_friction: float
    gyro_bias: Vector  # rad/s, along the sensor's axes
    gyro_scale: Vector
    accelerometer_offset: Vector  # m/s², along the sensor's axes
    camera_roll: float  # rad
    camera_pitch: float  # rad, downwards
    camera_latency: float  # s

    @property
    def model_name(self) -> str:
        """For the Robot node's `model` field, from which the controller's adapter reads the robot back."""
        return f"{MODEL_NAME} {json.dumps(plain(self), separators=(',', ':'))}"

    @property
    def servos(self) -> ServoParameters:
        """Arrays in the order of JOINTS."""
        columns = self.resistance, self.dry_friction, self.load_friction, self.backlash, self.zero_error
        return ServoParameters(np.full(len(JOINTS), self.voltage), *map(np.array, columns))

    def links(self, nominal: Mapping[str, Link] = LINKS) -> dict[str, Link]:
        """The links with this robot's masses."""
        links = {
            name: link._replace(mass=link.mass * scale, inertia=tuple(value * scale for value in link.inertia))
            for (name, link), scale in zip(nominal.items(), self.mass_scale, strict=True)
        }
        x, y, z = np.add(links["torso"].centre_of_mass, self.torso_shift).tolist()
        return links | {"torso": links["torso"]._replace(centre_of_mass=(x, y, z))}


def drawn_robot_of(model_name: str) -> DrawnRobot | None:
    """The robot that a `DrawnRobot.model_name` describes; None for any other model."""
    name, brace, rest = model_name.partition(" {")
    return build(DrawnRobot, json.loads(brace + rest)) if brace and name == MODEL_NAME else None


def draw_robot(seed: int) -> DrawnRobot:
    """Every figure is drawn evenly from its range."""
    chance = random.Random(f"robot {seed}")

    def between(low: float, high: float) -> float:
        return round(chance.uniform(low, high), 5)

    def each(count: int, low: float, high: float) -> tuple[float, ...]:
        return tuple(between(low, high) for _ in range(count))

    def vector(middle: float, spread: float) -> Vector:
        x, y, z = each(3, middle - spread, middle + spread)
        return x, y, z

    servos = len(JOINTS)
    return DrawnRobot(
        seed=seed,
        voltage=between(10.8, 12.4),
        resistance=each(servos, 8.3, 11.0),
        dry_friction=each(servos, 0.04, 0.10),
        load_friction=each(servos, 0.0, 0.2),
        backlash=each(servos, 0.006, 0.015),
        zero_error=each(servos, -DEGREE, DEGREE),
        delay=PERIOD if chance.random() < 0.5 else 2 * PERIOD,
        mass_scale=each(len(LINKS), 0.9, 1.1),
        torso_shift=vector(0, 0.005),
        sole_friction=between(0.6, 1.0),
        gyro_bias=vector(0, 2 * DEGREE),
        gyro_scale=vector(1, 0.02),
        accelerometer_offset=vector(0, 0.04 * GRAVITY),
        camera_roll=between(-2 * DEGREE, 2 * DEGREE),
        camera_pitch=between(-2 * DEGREE, 2 * DEGREE),
        camera_latency=between(0.06, 0.12),
    )
