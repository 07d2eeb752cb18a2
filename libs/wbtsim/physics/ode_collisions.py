"""ODE's geoms, and the contact joints between them."""

import math
from typing import Any

import numpy as np

from wbtsim.physics import ode_library as c
from wbtsim.physics.engine import Contact
from wbtsim.scene.faces import corners_of, triangulate
from wbtsim.scene.frames import Array, Frame, Vector, quaternion_of
from wbtsim.scene.model import Body, Collider, Scene, can_collide
from wbtsim.vrml.node import Node

_MOST_POINTS = 64
_LOOSE = 1 << 31  # the category of everything but robots that never touch themselves


class _ContactBuffer:
    """An array of dContact with one surface filled in, as Webots fills it from a ContactProperties."""

    def __init__(self, surface: Node) -> None:
        self.records = records = np.zeros(_MOST_POINTS, c.CONTACT)
        self.address = records.ctypes.data
        self.points, self.depths = records["pos"][:, :3], records["depth"]
        self.geometry_address = self.points.ctypes.data
        self.most = surface["maxContactJoints"]
        friction, slip = surface["coulombFriction"][0], (surface["forceDependentSlip"] or [0])[0]
        rho = [math.inf if length < 0 else length for length in surface["rollingFriction"]]
        records["mode"] = (
            c.APPROX1
            | c.SOFT_ERP_AND_CFM
            | c.BOUNCE * bool(surface["bounce"])
            | c.SLIP * bool(slip)
            | c.ROLLING * any(rho)
            | c.AXIS_DEPENDENT * any(rho[1:])
        )
        records["mu"] = records["mu2"] = math.inf if friction < 0 else friction
        records["slip1"] = records["slip2"] = slip
        records["rho"], records["rho2"], records["rhoN"] = rho
        records["bounce"], records["bounce_vel"] = surface["bounce"], surface["bounceVelocity"]
        records["soft_erp"], records["soft_cfm"] = surface["softERP"], surface["softCFM"]


class Collisions:
    """`bodies` holds ODE's body for each of the scene's, or None for a static one."""

    def __init__(self, scene: Scene, world: int, bodies: list[int | None]) -> None:
        self._ode = ode = c.load_ode()
        self._scene, self._world, self._bodies = scene, world, bodies
        self._still, self._moving = ode.dSimpleSpaceCreate(None), ode.dSimpleSpaceCreate(None)
        self._group = ode.dJointGroupCreate(0)
        self._meshes: list[tuple[int, Any, Any]] = []  # ODE reads the arrays for as long as it lives
        closed = [robot for robot in scene.devices if not robot["selfCollision"]][:31]
        self._categories: dict[Node | None, int] = {robot: 1 << bit for bit, robot in enumerate(closed)}
        self._geoms = [self._create(collider) for collider in scene.colliders]
        self._on_body: dict[Body, list[tuple[int, Collider]]] = {}
        for geom, collider in zip(self._geoms, scene.colliders, strict=True):
            self._on_body.setdefault(collider.body, []).append((geom, collider))
        self._offsets: dict[Body, list[tuple[int, list[float], list[float] | None]]] = {}
        self._buffers: dict[tuple[int, int], _ContactBuffer | None] = {}
        self._near: list[tuple[int, int]] = []
        self.contacts: list[Contact] = []
        self.forces: dict[int, Array] = {}  # see `Engine.contact_forces`
        self._feedback: list[tuple[int, int, Array]] = []  # two colliders, and their joint's dJointFeedback
        index, near = {geom: number for number, geom in enumerate(self._geoms)}, self._near

        def note(_: int, first: int, second: int) -> None:
            a, b = index[first], index[second]
            near.append((a, b) if a > b else (b, a))

        self._callback = c.NearCallback(note)

    def _create(self, collider: Collider) -> int:
        ode, node, body = self._ode, collider.node, self._bodies[collider.body.index]
        space = self._moving if body else self._still
        if node.type == "Plane":
            geom = ode.dCreatePlane(space, 0, 0, 1, 0)
        elif node.type == "Box":
            geom = ode.dCreateBox(space, *node["size"])
        elif node.type == "Sphere":
            geom = ode.dCreateSphere(space, node["radius"])
        elif node.type == "IndexedFaceSet":
            points, order = np.unique(corners_of(node, triangulate(node)).reshape(-1, 3), axis=0, return_inverse=True)
            mesh, order = ode.dGeomTriMeshDataCreate(), order.astype(np.int32)
            ode.dGeomTriMeshDataBuildDouble(
                mesh, points.ctypes.data, 24, len(points), order.ctypes.data, order.size, 12
            )
            self._meshes.append((mesh, points, order))
            geom = ode.dCreateTriMesh(space, mesh, None, None, None)
        else:
            geom = getattr(ode, f"dCreate{node.type}")(space, node["radius"], node["height"])
        if body:
            ode.dGeomSetBody(geom, body)
            ode.dGeomSetOffsetPosition(geom, *collider.frame.position)
            ode.dGeomSetOffsetQuaternion(geom, c.doubles(*quaternion_of(collider.frame.rotation)))
        own = self._categories.get(collider.body.robot, 0)
        ode.dGeomSetCategoryBits(geom, own or _LOOSE)
        ode.dGeomSetCollideBits(geom, 0xFFFFFFFF ^ own)
        return geom

    def place(self, body: Body, frame: Frame) -> None:
        """Move a static body's geoms."""
        self._offsets[body] = []
        for geom, collider in self._on_body.get(body, []):
            rotation = frame.rotation @ collider.frame.rotation
            normal = rotation[:, 2].tolist() if collider.node.type == "Plane" else None
            self._offsets[body].append((geom, (frame.rotation @ collider.frame.position).tolist(), normal))
            if normal is None:
                self._ode.dGeomSetQuaternion(geom, c.doubles(*quaternion_of(rotation)))
        self.shift(body, frame.position)

    def shift(self, body: Body, position: Vector) -> None:
        """Move a static body's geoms without turning them."""
        x, y, z = position
        for geom, (dx, dy, dz), normal in self._offsets[body]:
            if normal:
                self._ode.dGeomPlaneSetParams(geom, *normal, np.dot(normal, (x + dx, y + dy, z + dz)))
            else:
                self._ode.dGeomSetPosition(geom, x + dx, y + dy, z + dz)

    def find(self) -> None:
        """Replace the contact joints with those of the present poses."""
        ode, colliders, size = self._ode, self._scene.colliders, c.CONTACT.itemsize
        ode.dJointGroupEmpty(self._group)
        self._near.clear()
        ode.dSpaceCollide2(self._moving, self._still, None, self._callback)
        ode.dSpaceCollide(self._moving, None, self._callback)
        self.contacts, self._feedback = [], []
        # ODE reports pairs in an order that depends on the past; sorting makes a run repeat after a reset.
        for pair in sorted(self._near):
            a, b = pair
            if pair not in self._buffers:
                possible = can_collide(colliders[a].body, colliders[b].body)
                self._buffers[pair] = (
                    _ContactBuffer(self._scene.surface(colliders[a], colliders[b])) if possible else None
                )
            buffer = self._buffers[pair]
            if buffer and (
                count := ode.dCollide(self._geoms[a], self._geoms[b], _MOST_POINTS, buffer.geometry_address, size)
            ):
                first, second = self._bodies[colliders[a].body.index], self._bodies[colliders[b].body.index]
                points = buffer.points[:count].tolist()
                kept = (
                    range(count) if count <= buffer.most else (-buffer.depths[:count]).argsort()[: buffer.most].tolist()
                )
                for point in kept:
                    joint = ode.dJointCreateContact(self._world, self._group, buffer.address + point * size)
                    ode.dJointAttach(joint, first, second)
                    self.contacts.append((a, b, points[point]))
                    if a in self.forces or b in self.forces:
                        # ODE swaps a joint's ends if the first is static, so the feedback begins with the other.
                        self._feedback.append((a, b, np.zeros(16)) if first else (b, a, np.zeros(16)))
                        ode.dJointSetFeedback(joint, self._feedback[-1][2].ctypes.data)

    def measure_forces(self) -> None:
        """Fill `forces` from the step just solved. Call it before `find`."""
        for total in self.forces.values():
            total[:] = 0
        for first, second, feedback in self._feedback:
            for collider, sign in ((first, 1), (second, -1)):
                if collider in self.forces:
                    self.forces[collider] += sign * feedback[:3]

    def close(self) -> None:
        """Free ODE's memory."""
        self._ode.dJointGroupDestroy(self._group)
        self._ode.dSpaceDestroy(self._still)
        self._ode.dSpaceDestroy(self._moving)
        for mesh, _, _ in self._meshes:
            self._ode.dGeomTriMeshDataDestroy(mesh)
