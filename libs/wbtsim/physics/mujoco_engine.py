"""Webots' step on MuJoCo.

`mj_step1` finds the contacts and builds the constraint rows. Before `mj_step2` solves them, the rows get what
MuJoCo has no field for: each motor's speed and torque limit, and each contact's bounce.
"""

import mujoco
import numpy as np

from wbtsim.physics.engine import Contact
from wbtsim.physics.mujoco_model import compile_model
from wbtsim.scene.frames import Array, Frame, Vector, quaternion_of
from wbtsim.scene.model import Body, Scene

_SLIP = 0.02  # m/s; a contact that slides faster is solved again
_SLIP_PASSES = 4
_LINEAR_FIRST = np.array([3, 4, 5, 0, 1, 2])
_SLIDING = mujoco.mjtConstraintState.mjCNSTRSTATE_CONE.value


def _bounces_or_rolls(scene: Scene) -> bool:
    """Whether any two materials that can meet have bounce or rolling friction."""
    kinds = {(found.solid["contactMaterial"], found.body.mass is not None): found for found in scene.colliders}
    surfaces = (scene.surface(one, other) for one in kinds.values() if one.body.mass for other in kinds.values())
    return any(surface["bounce"] or any(surface["rollingFriction"]) for surface in surfaces)


class MujocoEngine:
    """The `Engine` interface on MuJoCo."""

    def __init__(self, scene: Scene) -> None:
        self._scene, self._h = scene, scene.step
        model, self._colliders = compile_model(scene)
        data = mujoco.MjData(model)
        self._model, self._data = model, data
        self._ids = [0] + [model.body(f"b{body.index}").id for body in scene.bodies[1:]]
        joints = model.body_jntadr[[self._ids[hinge.child.index] for hinge in scene.hinges]]
        self._angles, self._dofs = model.jnt_qposadr[joints].astype(np.intp), model.jnt_dofadr[joints].astype(np.intp)
        self._rows = np.argsort(np.argsort(self._dofs))  # MuJoCo puts the motors' rows first, in the order of the dofs
        self._hinge_of_joint = {int(joint): index for index, joint in enumerate(joints)}
        self._qpos, self._forces = data.qpos, data.xfrc_applied
        self._frames = [Frame(data.xpos[index], data.xmat[index].reshape(3, 3)) for index in self._ids]
        self._mocap = {
            body.index: data.mocap_pos[model.body_mocapid[self._ids[body.index]]]
            for body in scene.bodies[1:]
            if not body.mass
        }
        self.contact_forces: dict[int, Array] = {}
        self._bounces_or_rolls = _bounces_or_rolls(scene)
        self._laws: dict[tuple[int, int], tuple[float, float, list[tuple[Body, tuple[float, ...]]]]] = {}
        self._damped = [body for body in scene.bodies if body.mass and any(scene.damping(body))]
        for body in [body for body in self._damped if body.hinge is None and not body.children]:
            self._damp_in_model(body)
        self.reset()

    def _damp_in_model(self, body: Body) -> None:
        assert body.mass
        linear, angular = self._scene.damping(body)
        first = self._model.body_dofadr[self._ids[body.index]]
        self._model.dof_damping[first : first + 3] = linear / self._h * body.mass.mass
        self._model.dof_damping[first + 3 : first + 6] = angular / self._h * np.diag(body.mass.inertia)
        self._damped.remove(body)

    def reset(self) -> None:
        mujoco.mj_resetData(self._model, self._data)
        self._torques = np.zeros(len(self._dofs))
        self._pushed = False
        self._refresh()

    def close(self) -> None:
        """MuJoCo's memory goes with its Python objects."""

    def _refresh(self) -> None:
        mujoco.mj_step1(self._model, self._data)
        self._contacts: list[Contact] | None = None

    def step(self, speeds: Array, max_torques: Array, torques: Array | None) -> None:
        model, data = self._model, self._data
        reference = data.efc_aref
        reference[self._rows] += speeds / self._h
        data.efc_frictionloss[self._rows] = max_torques
        if torques is not None:
            data.qfrc_applied[self._dofs], self._pushed = torques, True
        for body in self._damped:
            self._damp(body)
        rolling = self._bounce(reference) if self._bounces_or_rolls and data.ncon else []
        mujoco.mj_fwdActuation(model, data)
        mujoco.mj_fwdAcceleration(model, data)
        mujoco.mj_fwdConstraint(model, data)
        if data.ncon:
            self._slide(reference)
        if self.contact_forces:
            self._measure_contact_forces()
        force = data.efc_force
        self._torques = force[self._rows]
        for row in range(data.nf, data.nf + data.nl):
            joint = int(data.efc_id[row])
            upper = self._qpos[model.jnt_qposadr[joint]] > model.jnt_range[joint].mean()
            self._torques[self._hinge_of_joint[joint]] += -force[row] if upper else force[row]
        loads = [(body, rho, force[row]) for body, rho, row in rolling]
        mujoco.mj_Euler(model, data)
        if self._pushed:
            self._forces[:], data.qfrc_applied[:], self._pushed = 0, 0, False
        self._refresh()
        for body, rho, load in loads:
            self._resist_rolling(body, rho, load)

    def _measure_contact_forces(self) -> None:
        for total in self.contact_forces.values():
            total[:] = 0
        contact, wrench = self._data.contact, np.empty(6)
        for index, pair in enumerate(contact.geom.tolist()):
            # MuJoCo gives the force on the second geom, in the contact's frame.
            for geom, sign in zip(pair, (-1, 1), strict=True):
                if self._colliders[geom] in self.contact_forces:
                    mujoco.mj_contactForce(self._model, self._data, index, wrench)
                    self.contact_forces[self._colliders[geom]] += sign * wrench[:3] @ contact.frame[index].reshape(3, 3)

    def _damp(self, body: Body) -> None:
        assert body.mass
        (linear, angular), velocity, rotation = self._scene.damping(body), self.velocity(body), self.pose(body).rotation
        self._forces[self._ids[body.index], :3] -= linear / self._h * body.mass.mass * velocity[:3]
        momentum = rotation @ body.mass.inertia @ rotation.T @ velocity[3:]
        self._forces[self._ids[body.index], 3:] -= angular / self._h * momentum
        self._pushed = True

    def _law(self, pair: tuple[int, int]) -> tuple[float, float, list[tuple[Body, tuple[float, ...]]]]:
        """Bounce, its threshold, and the rolling friction of each loose body, for two geoms."""
        first, second = (self._scene.colliders[self._colliders[geom]] for geom in pair)
        surface = self._scene.surface(first, second)
        rho = surface["rollingFriction"]
        rho = (rho[0],) * 3 if rho[1] == rho[2] == 0 else rho
        loose = [body for body in (first.body, second.body) if body.mass and not body.hinge and not body.children]
        self._laws[pair] = surface["bounce"], surface["bounceVelocity"], [(body, rho) for body in loose if any(rho)]
        return self._laws[pair]

    def _bounce(self, reference: Array) -> list[tuple[Body, tuple[float, ...], int]]:
        """Give each contact ODE's separation speed, max(ERP depth / h, bounce * approach speed).

        Returns each loose body that has rolling friction at a contact, with the coefficients and the contact's row.
        """
        contact, speeds, rolling = self._data.contact, self._data.efc_vel.tolist(), []
        for (first, second), row in zip(contact.geom.tolist(), contact.efc_address.tolist(), strict=True):
            if row >= 0:
                bounce, threshold, loose = self._laws.get((first, second)) or self._law((first, second))
                if bounce and -speeds[row] > threshold:
                    reference[row] = max(reference[row], -(1 + bounce) * speeds[row] / self._h)
                for body, rho in loose:
                    rolling.append((body, rho, row))
        return rolling

    def _slide(self, reference: Array) -> None:
        """Keep sliding contacts on the ground.

        MuJoCo's convex friction lifts a contact at mu times its sliding speed. Taking that speed off the normal
        row and solving again converges to Coulomb's law (de Saxce's correction).
        """
        model, data = self._model, self._data
        if _SLIDING not in data.efc_state.tolist():
            return
        first = data.nf + data.nl
        lowered = np.zeros((data.nefc - first) // 3)
        for _ in range(_SLIP_PASSES):
            accelerations = np.empty(data.nefc)
            mujoco.mj_mulJacVec(model, data, accelerations, data.qacc)
            rows = (accelerations - reference)[first:].reshape(-1, 3)
            friction = data.contact.friction[data.efc_id[first::3], 0]
            lift = friction * np.hypot(rows[:, 1], rows[:, 2]) * (data.efc_force[first::3] > 0)
            change = np.maximum(lift - lowered, 0)
            if change.max(initial=0) * self._h < _SLIP:
                return
            reference[first::3] -= change
            lowered += change
            mujoco.mj_fwdConstraint(model, data)

    def _resist_rolling(self, body: Body, rho: tuple[float, ...], load: float) -> None:
        """ODE's rolling friction on level ground: about each axis up to rho N, and no more than stops the body."""
        assert body.mass
        spin = self.velocity(body)[3:].tolist()
        if max(map(abs, spin)) > 1e-6:
            torque, stopping = self._forces[self._ids[body.index], 3:], body.mass.inertia.diagonal().min() / self._h
            for axis, length in zip((1, 0, 2), rho, strict=True):
                needed = -spin[axis] * stopping - torque[axis]
                torque[axis] += needed if length < 0 else min(max(needed, -length * load), length * load)
            self._pushed = True

    def angles(self) -> Array:
        return self._qpos[self._angles]

    def torques(self) -> Array:
        return self._torques

    def pose(self, body: Body) -> Frame:
        return self._frames[body.index]

    def velocity(self, body: Body) -> Array:
        spatial = np.empty(6)
        mujoco.mj_objectVelocity(self._model, self._data, 2, self._ids[body.index], spatial, 0)  # 2: mjOBJ_XBODY
        return spatial[_LINEAR_FIRST]

    def contacts(self) -> list[Contact]:
        if self._contacts is None:
            contact, owner = self._data.contact, self._colliders
            pairs = zip(contact.geom.tolist(), contact.pos.tolist(), strict=True)
            self._contacts = [(owner[first], owner[second], point) for (first, second), point in pairs]
        return self._contacts

    def place(self, body: Body, frame: Frame) -> None:
        model, data, index = self._model, self._data, self._ids[body.index]
        if body.mass:
            velocity, first = self.velocity(body), model.jnt_qposadr[model.body_jntadr[index]]
            self._qpos[first : first + 7] = (*frame.position, *quaternion_of(frame.rotation))
            self._refresh()
            self.set_velocity(body, velocity)
        else:
            data.mocap_quat[model.body_mocapid[index]] = quaternion_of(frame.rotation)
            self._frames[body.index].rotation[:] = frame.rotation
            self.shift(body, frame.position)

    def shift(self, body: Body, position: Vector) -> None:
        """As in Webots, the next step still uses the old contacts."""
        self._mocap[body.index][:] = self._frames[body.index].position[:] = position

    def set_velocity(self, body: Body, velocity: Array) -> None:
        """The whole tree follows its root, since MuJoCo's joints cannot come apart."""
        first = self._model.body_dofadr[self._ids[body.index]]
        self._data.qvel[first : first + 6] = (*velocity[:3], *(velocity[3:] @ self.pose(body).rotation))
        self._refresh()

    def stop(self, body: Body) -> None:
        for part in body.tree():
            first, count = (
                column[self._ids[part.index]] for column in (self._model.body_dofadr, self._model.body_dofnum)
            )
            self._data.qvel[first : first + count] = 0
        self._refresh()

    def add_force(self, body: Body, force: Array) -> None:
        self._forces[self._ids[body.index], :3] += force
        self._pushed = True
