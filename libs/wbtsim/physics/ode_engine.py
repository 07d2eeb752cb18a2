"""Webots' step on ODE: one `dWorldStep` with the contacts of the step before, then collision detection."""

import math

import numpy as np

from wbtsim.physics import ode_library as c
from wbtsim.physics.engine import Contact
from wbtsim.physics.ode_collisions import Collisions
from wbtsim.scene.frames import Array, Frame, Vector, quaternion_of
from wbtsim.scene.model import Body, Hinge, Scene


class OdeEngine:
    """The `Engine` interface on ODE."""

    def __init__(self, scene: Scene) -> None:
        self._ode = ode = c.load_ode()
        self._scene, self._h = scene, scene.step
        self._world = world = ode.dWorldCreate()
        ode.dWorldSetGravity(world, 0, 0, -scene.info["gravity"])
        ode.dWorldSetERP(world, scene.info["ERP"])
        ode.dWorldSetCFM(world, scene.info["CFM"])
        ode.dWorldSetLinearDampingThreshold(world, 0)
        ode.dWorldSetAngularDampingThreshold(world, 0)
        self._frames = [body.frame for body in scene.bodies]
        self._speeds = [(np.zeros(3), np.zeros(3))] * len(scene.bodies)
        self._bodies = [self._create_body(body) for body in scene.bodies]
        self._collisions = Collisions(scene, world, self._bodies)
        self._wrenches = np.zeros((len(scene.hinges), 4, 4))  # dJointFeedback: force and torque on each body
        self._springs: list[tuple[int, int, float]] = []
        self._joints = [self._create_hinge(index, hinge) for index, hinge in enumerate(scene.hinges)]
        self._axes = np.array([hinge.axis for hinge in scene.hinges]).reshape(-1, 3)
        self._arms = np.cross([hinge.anchor for hinge in scene.hinges] or self._axes, self._axes)
        self._target_speeds: list[float] = []
        self._max_torques: list[float] = []
        self.contact_forces = self._collisions.forces
        self.reset()

    def _create_body(self, body: Body) -> int | None:
        if body.mass is None:
            return None
        ode = self._ode
        made = ode.dBodyCreate(self._world)
        inertia = np.pad((body.mass.inertia + body.mass.inertia.T) / 2, ((0, 0), (0, 1)))
        ode.dBodySetMass(made, c.doubles(body.mass.mass, 0, 0, 0, 0, *inertia.ravel()))
        linear, angular = self._scene.damping(body)
        ode.dBodySetLinearDamping(made, linear)
        ode.dBodySetAngularDamping(made, angular)
        self._set_pose(made, body.frame)
        rotation = c.view(ode.dBodyGetRotation(made), 12).reshape(3, 4)[:, :3]
        self._frames[body.index] = Frame(c.view(ode.dBodyGetPosition(made), 3), rotation)
        self._speeds[body.index] = c.view(ode.dBodyGetLinearVel(made), 3), c.view(ode.dBodyGetAngularVel(made), 3)
        return made

    def _create_hinge(self, index: int, hinge: Hinge) -> int:
        ode, parameters = self._ode, hinge.parameters
        ends = self._bodies[hinge.child.index], self._bodies[hinge.parent.index]
        axis = hinge.child.frame.rotation @ hinge.axis
        joint = ode.dJointCreateHinge(self._world, None)
        ode.dJointAttach(joint, *ends)
        ode.dJointSetHingeAnchor(joint, *hinge.child.frame.apply(hinge.anchor))
        ode.dJointSetHingeAxis(joint, *axis)
        ode.dJointSetFeedback(joint, self._wrenches[index].ctypes.data)
        if hinge.stops:
            ode.dJointSetHingeParam(joint, c.LO_STOP, hinge.stops[0])
            ode.dJointSetHingeParam(joint, c.HI_STOP, hinge.stops[1])
            for parameter, name in ((c.STOP_ERP, "stopERP"), (c.STOP_CFM, "stopCFM")):
                if parameters[name] >= 0:
                    ode.dJointSetHingeParam(joint, parameter, parameters[name])
        if damper := hinge.damper(self._h):
            row = ode.dJointCreateAMotor(self._world, None)
            ode.dJointAttach(row, *ends)
            ode.dJointSetAMotorNumAxes(row, 1)
            ode.dJointSetAMotorAxis(row, 0, 1, *axis)
            ode.dJointSetAMotorParam(row, c.MAX_FORCE, math.inf)
            ode.dJointSetAMotorParam(row, c.CFM, 1 / damper)
            if parameters["springConstant"]:
                self._springs.append((index, row, parameters["springConstant"] / damper))
        return joint

    def _set_pose(self, made: int, frame: Frame) -> None:
        self._ode.dBodySetPosition(made, *frame.position)
        self._ode.dBodySetQuaternion(made, c.doubles(*quaternion_of(frame.rotation)))

    def reset(self) -> None:
        for body, made in zip(self._scene.bodies, self._bodies, strict=True):
            if made:
                self._set_pose(made, body.frame)
                self.set_velocity(body, np.zeros(6))
                self._ode.dBodySetForce(made, 0, 0, 0)
            else:
                self.place(body, body.frame)
        self._angles, self._wrenches[:] = np.zeros(len(self._joints)), 0
        self._collisions.find()

    def close(self) -> None:
        if self._world:
            self._frames, self._speeds = [], []  # they point into ODE's memory
            self._collisions.close()
            self._ode.dWorldDestroy(self._world)
            self._world = 0

    def step(self, speeds: Array, max_torques: Array, torques: Array | None) -> None:
        ode, joints, set_parameter = self._ode, self._joints, self._ode.dJointSetHingeParam
        if not self._world:
            raise ValueError("the simulation is closed")
        if (wanted := speeds.tolist()) != self._target_speeds:
            self._target_speeds = wanted
            for joint, speed in zip(joints, wanted, strict=True):
                set_parameter(joint, c.VELOCITY, speed)
        if (wanted := max_torques.tolist()) != self._max_torques:
            self._max_torques = wanted
            for joint, limit in zip(joints, wanted, strict=True):
                set_parameter(joint, c.MAX_FORCE, limit)
        if torques is not None:
            for joint, torque in zip(joints, torques.tolist(), strict=True):
                ode.dJointAddHingeTorque(joint, torque)
        for index, row, rate in self._springs:
            ode.dJointSetAMotorParam(row, c.VELOCITY, -rate * (self._angles[index] + self._scene.hinges[index].start))
        ode.dWorldStep(self._world, self._h)
        self._collisions.measure_forces()
        self._collisions.find()
        wrapped = np.array(list(map(ode.dJointGetHingeAngle, joints)))
        self._angles = wrapped + math.tau * np.rint((self._angles - wrapped) / math.tau)

    def angles(self) -> Array:
        return self._angles

    def torques(self) -> Array:
        """The wrench on the child about its anchor, along the axis: a . (t - r x f) = a . t + (r x a) . f."""
        rotations = np.array([self._frames[hinge.child.index].rotation for hinge in self._scene.hinges])
        force, torque = (self._wrenches[:, :2, :3] @ rotations.reshape(-1, 3, 3)).transpose(1, 0, 2)
        return (self._axes * torque + self._arms * force).sum(axis=1)

    def pose(self, body: Body) -> Frame:
        return self._frames[body.index]

    def velocity(self, body: Body) -> Array:
        return np.concatenate(self._speeds[body.index])

    def contacts(self) -> list[Contact]:
        return self._collisions.contacts

    def place(self, body: Body, frame: Frame) -> None:
        if body.mass is None:
            self._frames[body.index] = frame
            self._collisions.place(body, frame)
            return
        change = frame.then(self.pose(body).inverse())
        for part in body.tree():
            if made := self._bodies[part.index]:
                self._set_pose(made, change.then(self.pose(part)))
        self._collisions.find()

    def shift(self, body: Body, position: Vector) -> None:
        self._frames[body.index] = Frame(np.array(position), self._frames[body.index].rotation)
        self._collisions.shift(body, position)

    def set_velocity(self, body: Body, velocity: Array) -> None:
        self._ode.dBodySetLinearVel(self._bodies[body.index], *velocity[:3])
        self._ode.dBodySetAngularVel(self._bodies[body.index], *velocity[3:])

    def stop(self, body: Body) -> None:
        for part in body.tree():
            if part.mass:
                self.set_velocity(part, np.zeros(6))

    def add_force(self, body: Body, force: Array) -> None:
        self._ode.dBodyAddForce(self._bodies[body.index], *force)
