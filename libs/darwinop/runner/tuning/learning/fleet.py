"""Hundreds of drawn robots stepped together on MuJoCo, ten times as cheaply as on the rig.

The saving comes from welding the upper body, letting only the soles collide, and doing all else for all robots at
once. The robots vary more than those of `--conditions real`: some have rigid motors or softer servos, the stock model's
torso, a rotor's inertia or a slope under them.
"""

import functools
import math
from typing import Any, NamedTuple

import mujoco
import numpy as np

from darwinop.control.posture import upper_body_at_rest
from darwinop.core.geometry import Array, axis_angle
from darwinop.model import darwin_op as model
from darwinop.model.darwin_op import GRAVITY, JOINTS, LEGS, LINKS, PERIOD
from darwinop.model.firmware import accelerometer_counts, gyro_counts, gyro_rates
from darwinop.model.imperfections import DEGREE, draw_robot
from darwinop.model.imu import ACCELEROMETER_SCALE, ZERO_COUNT
from darwinop.model.kinematics.links import link_poses
from darwinop.model.motors import MOTOR_MODELS
from darwinop.model.servo import ServoModel, ServoParameters
from darwinop.world.robot_proto import sole_box

FIRST_SEED = 1_000_000  # far from the seeds of runs and benchmarks
PLATE_SIZE = (0.4, 0.9, 0.06)  # m; it is sunk into the floor to the height wanted
RIGID_SHARE, STOCK_SHARE, SOFT_SHARE, SLOPE_SHARE = 0.28, 0.12, 0.2, 0.14
WEAKENING_EVERY = 12  # robots
MAX_SLOPE = 9.5 * DEGREE
ROTOR_INERTIA = 0.0032  # kg·m²
_INPUTS = sum(
    getattr(mujoco.mjtState, f"mjSTATE_{name}").value
    for name in ("TIME", "QPOS", "QVEL", "WARMSTART", "QFRC_APPLIED", "MOCAP_POS", "MOCAP_QUAT")
)
_FORCES, _PLATE = slice(56, 74), slice(74, 81)
_ORDER = np.array([0, 6, 1, 7, 2, 8, 3, 9, 4, 10, 5, 11])  # MuJoCo lists one leg after the other


class Builds(NamedTuple):
    """What stays the same for each robot of a fleet."""

    models: list[Any]
    servos: ServoParameters
    rigid: Array  # the motors of `clean` conditions
    weakens: Array  # those of them that are `mx28`
    gain_share: Array  # of the stiffness that P should give, which is unconfirmed
    delay: Array  # motor cycles
    gravity: Array  # in the floor's frame, m/s²
    friction: Array
    mass_centre: Array  # of the upper body, in the torso's frame, m


class Fleet:
    """Only arrays are kept, so that a fleet can be sent from one worker to another. Each has a row for each robot."""

    def __init__(self, seed: int, count: int, gain: float) -> None:
        self._key, self._gain = (seed, count), gain
        self.chance = np.random.default_rng(self._key)
        self._state = np.zeros((count, _PLATE.stop))  # laid out as _INPUTS
        self._servos = ServoModel(self.builds.servos._replace(zero_error=np.zeros((count, 12))), self.angles)
        self._goals = np.zeros((3, count, 12))  # the latest first
        self._gyro_bias, self._force_offset, self._sensor_velocity = np.zeros((3, count, 3))
        self.rotation = np.zeros((count, 3, 3))  # of the torso
        self.push = np.zeros((count, 3))  # on the torso, in the floor's frame, N
        self.plate = np.zeros((count, 4))  # x, y, heading, height
        self.torques = np.zeros((count, 12))

    @property
    def builds(self) -> Builds:
        """They are made again from the seed, once in each process."""
        return _builds(*self._key)

    @property
    def position(self) -> Array:
        """Of the torso, (N, 3), m, in the floor's frame."""
        return self._state[:, 1:4]

    @property
    def velocity(self) -> Array:
        """Of the torso, (N, 3), m/s, in the floor's frame."""
        return self._state[:, 20:23]

    @property
    def rate(self) -> Array:
        """In the torso's frame, rad/s."""
        return self._state[:, 23:26]

    @property
    def angles(self) -> Array:
        """The legs' true angles, (N, 12), rad."""
        return self._state[:, 8 + _ORDER]

    def measured_angles(self) -> Array:
        """What their encoders read, (N, 12), rad."""
        return self._servos.parameters.encoder(self.angles)

    def stand(self, rows: Array, angles: Array, height: float, lean: float) -> None:
        """Stands those robots at the origin, facing anywhere, with new errors in their zeros and sensors."""
        count, uniform = len(rows), self.chance.uniform
        yaw, rigid = uniform(-math.pi, math.pi, count) / 2, self.builds.rigid[rows, None]
        cos, sin = math.cos(lean / 2), math.sin(lean / 2)
        self._state[rows] = self._sensor_velocity[rows] = 0
        self._state[rows, 3] = height + 0.001
        self._state[rows, 4:8] = np.c_[np.cos(yaw) * cos, -np.sin(yaw) * sin, np.cos(yaw) * sin, np.sin(yaw) * cos]
        self._state[rows[:, None], 8 + _ORDER] = self._servos.last_angles[rows] = self._goals[:, rows] = angles
        self._servos.parameters.zero_error[rows] = uniform(-1.3, 1.3, (count, 12)) * DEGREE * ~rigid
        self._gyro_bias[rows] = uniform(-2.5, 2.5, (count, 3)) * DEGREE
        self._force_offset[rows] = uniform(-0.045, 0.045, (count, 3)) * GRAVITY
        self.rotation = _rotations(self._state[:, 4:8])

    def step(self, targets: Array) -> tuple[Array, Array]:
        """One motor cycle. Returns what the gyros (rad/s) and accelerometers (m/s²) then read, in the torso's frame."""
        builds, count = self.builds, len(targets)
        self._goals[1:], self._goals[0] = self._goals[:2].copy(), targets
        goals, angles = self._goals[builds.delay, np.arange(count)], self.angles
        ideal, weak = MOTOR_MODELS["ideal"], MOTOR_MODELS["mx28"]
        gain, top = np.where(builds.weakens, [[weak.gain], [weak.speed]], [[ideal.gain], [ideal.speed]])[..., None]
        speeds = (gain * (goals - angles)).clip(-top, top)
        weakened = weak.available_torque(self._state[:, 26:38], goals - angles)
        strengths = np.where(builds.weakens[:, None], weakened, ideal.torque)
        strengths = np.maximum(strengths, model.JOINT_FRICTION)
        drive = self._servos.torque(goals, angles, self._gain * builds.gain_share[:, None]) * ~builds.rigid[:, None]

        forces, plate = self._state[:, _FORCES], self._state[:, _PLATE]
        forces[:, :3], forces[:, 6 + _ORDER] = self.push, drive
        forces[:, 3:6] = np.cross(LINKS["torso"].centre_of_mass, self.in_torso(self.push))
        plate[:, :2], plate[:, 2] = self.plate[:, :2], self.plate[:, 3] - PLATE_SIZE[2] / 2
        plate[:, 3], plate[:, 6] = np.cos(self.plate[:, 2] / 2), np.sin(self.plate[:, 2] / 2)
        data, felt, pulls = _scratch(), np.zeros((count, 12)), speeds[:, np.argsort(_ORDER)] / PERIOD
        for index, (built, state, rigid) in enumerate(zip(builds.models, self._state, builds.rigid, strict=True)):
            mujoco.mj_setState(built, data, state, _INPUTS)
            mujoco.mj_step1(built, data)
            if rigid:
                # As in wbtsim, the motor is the joint's friction row, which is given a speed to reach.
                data.efc_aref[:12] += pulls[index]
                data.efc_frictionloss[:12] = strengths[index]
            mujoco.mj_step2(built, data)
            if rigid:
                felt[index] = data.efc_force[:12]
            mujoco.mj_getState(built, data, state, _INPUTS)
        self.rotation = _rotations(self._state[:, 4:8])
        braking = builds.servos.damping * self._state[:, 26 + _ORDER]
        self.torques = np.where(builds.rigid[:, None], felt[:, _ORDER], drive - braking)
        return self._read_imu()

    def in_torso(self, vectors: Array) -> Array:
        """Vectors of shape (N, 3), from the floor's frame into each torso's."""
        return np.einsum("nji,nj->ni", self.rotation, vectors)

    def _read_imu(self) -> tuple[Array, Array]:
        velocity = self.velocity + np.einsum("nij,nj->ni", self.rotation, np.cross(self.rate, model.ACCELEROMETER))
        force = self.in_torso((velocity - self._sensor_velocity) / PERIOD - self.builds.gravity) + self._force_offset
        self._sensor_velocity = velocity
        force += ACCELEROMETER_SCALE * self.chance.standard_normal(force.shape)
        rate = gyro_rates(gyro_counts(self.rate + self._gyro_bias))
        return rate, (accelerometer_counts(force) - ZERO_COUNT) * ACCELEROMETER_SCALE


@functools.cache
def _scratch() -> Any:
    return mujoco.MjData(_compiled(LINKS))


@functools.cache
def _builds(seed: int, count: int) -> Builds:
    chance, rows = np.random.default_rng((seed, count, 1)), []
    for index in range(count):
        robot, rigid = draw_robot(FIRST_SEED + seed * count + index), chance.random() < RIGID_SHARE
        weakens = index % WEAKENING_EVERY == 0
        rigid |= weakens
        stock = chance.random() < STOCK_SHARE
        built = _compiled(robot.links({**LINKS, "torso": model.STOCK_TORSO} if stock else LINKS))
        servos = ServoParameters(*(column[LEGS] for column in robot.servos))
        damping = model.JOINT_DAMPING if rigid else servos.damping
        # An explicit damper b with the armature h b is an implicit one.
        built.dof_damping[6 + _ORDER] = damping
        built.dof_armature[6 + _ORDER] = PERIOD * damping + ROTOR_INERTIA * (not rigid and chance.random() < 0.35)
        built.dof_frictionloss[6 + _ORDER] = model.MAX_TORQUE if rigid else servos.dry_friction
        built.dof_invweight0[:] = 0.1 if rigid else 1
        slope = MAX_SLOPE * math.sqrt(chance.random()) * (chance.random() < SLOPE_SHARE)
        built.opt.gravity = GRAVITY * math.sin(slope), 0, -GRAVITY * math.cos(slope)
        # MuJoCo's friction pyramid lies inside the cone and ODE's outside it, so the range is widened upwards.
        built.pair_friction[:, :2] = friction = robot.sole_friction * chance.uniform(0.9, 1.35)
        delay = int(chance.random() < 0.2) if rigid else round(robot.delay / PERIOD)
        share = chance.uniform(0.5, 1) if chance.random() < SOFT_SHARE else 1.0
        rows.append(
            (
                built,
                servos,
                rigid,
                weakens,
                share,
                delay,
                built.opt.gravity.copy(),
                friction,
                built.body("torso").ipos.copy(),
            )
        )
    models, servos_of_each, *others = zip(*rows, strict=True)
    return Builds(list(models), ServoParameters(*np.array(servos_of_each).swapaxes(0, 1)), *map(np.array, others))


def _compiled(links: dict[str, model.Link]) -> Any:
    """Contacts are as soft as those of wbtsim and Webots."""
    poses = link_poses(upper_body_at_rest())

    def words(numbers: Any) -> str:
        return " ".join(str(float(number)) for number in numbers)

    def inertial(name: str) -> str:
        link = links[name]
        return f'<inertial pos="{words(link.centre_of_mass)}" mass="{link.mass}" fullinertia="{words(link.inertia)}"/>'

    def below(name: str) -> str:
        if name.startswith("foot"):
            sole = sole_box(name)
            return (
                f'<geom name="{name}" type="box" pos="{words(sole.centre)}" size="{words(np.divide(sole.size, 2))}"/>'
            )
        return "".join(
            f'<body><joint pos="{words(joint.anchor)}" axis="{words(joint.axis)}"/>'
            f"{inertial(joint.child)}{below(joint.child)}</body>"
            for joint in JOINTS[LEGS]
            if joint.parent == name
        )

    welded = "".join(
        f'<body pos="{words(poses[name].shift)}" axisangle="{words(axis_angle(poses[name].rotation))}">'
        f"{inertial(name)}</body>"
        for name in (joint.child for joint in JOINTS if joint not in JOINTS[LEGS])
    )
    pairs = "".join(f'<pair geom1="{ground}" geom2="foot_{side}"/>' for ground in ("floor", "plate") for side in "lr")
    built = mujoco.MjModel.from_xml_string(
        f"""<mujoco><compiler angle="radian" fusestatic="true" balanceinertia="true" inertiafromgeom="false"/>
        <option timestep="{PERIOD}" tolerance="1e-4" jacobian="dense">
            <flag eulerdamp="disable" island="disable" sensor="disable" actuation="disable"/></option>
        <default><geom contype="0" conaffinity="0"/><pair solref="-3086 -123" solimp="0.9876 0.9876 0.001"/>
            <joint frictionloss="0.05" solreffriction="-15623 -125" solimpfriction="0.99 0.99 0.001"/></default>
        <worldbody><geom name="floor" type="plane" size="0 0 1"/>
            <body mocap="true"><geom name="plate" type="box" size="{words(np.divide(PLATE_SIZE, 2))}"/></body>
            <body name="torso"><freejoint/>{inertial("torso")}{welded}{below("torso")}</body></worldbody>
        <contact>{pairs}</contact></mujoco>"""
    )
    built.body_invweight0[2:] = 10
    return built


def _rotations(quaternions: Array) -> Array:
    w, x, y, z = quaternions.T
    rows = (
        (1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)),
        (2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)),
        (2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)),
    )
    return np.array(rows).transpose(2, 0, 1)
