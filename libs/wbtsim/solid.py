"""A Solid or Pose of a running simulation."""

from functools import cached_property

import numpy as np

from wbtsim.errors import Unsupported
from wbtsim.physics.engine import Engine
from wbtsim.scene.frames import Array, Frame, Vector, matrix_of
from wbtsim.scene.mass import mass_of
from wbtsim.scene.model import Mount, Scene
from wbtsim.vrml.node import Node


class Solid:
    """Ground truth about one node, in world axes, and the means to move it."""

    def __init__(self, scene: Scene, engine: Engine, mount: Mount) -> None:
        self._scene, self._engine, self._mount, self._body = scene, engine, mount, mount.body
        self._owned: dict[bool, dict[int, Node]] = {}

    @property
    def topmost(self) -> bool:
        """Whether no Solid stands above it."""
        return self._body.node is self._mount.node and self._body.hinge is None

    def frame(self) -> Frame:
        """Its pose in the world."""
        return self._engine.pose(self._body).then(self._mount.frame)

    def position(self) -> Array:
        """Its origin, m, shaped (3,)."""
        position, rotation = self._engine.pose(self._body)
        return position + rotation.dot(self._mount.frame.position)

    def orientation(self) -> Array:
        """The rotation from its own axes to the world's, shaped (3, 3)."""
        return self._engine.pose(self._body).rotation.dot(self._mount.frame.rotation)

    def velocity(self) -> Array:
        """Linear (m/s) then angular (rad/s), shaped (6,). As in Webots, that of the rigid body's centre of mass."""
        return self._engine.velocity(self._body)

    def origin_velocity(self) -> list[float]:
        """The linear velocity of its origin, m/s."""
        u, v, w, p, q, r = self.velocity().tolist()
        x, y, z = self._engine.pose(self._body).rotation.dot(self._mount.frame.position).tolist()
        return [u + (q * z - r * y), v + (r * x - p * z), w + (p * y - q * x)]

    @cached_property
    def _masses(self) -> list[tuple[Mount, float, Array]]:
        solids = [node for node in self._mount.node.walk() if node.is_a("Solid") and node["physics"]]
        parts = [(self._scene.mounts[node], mass_of(node)) for node in solids]
        return [(mount, mass.mass, mount.frame.apply(mass.centre)) for mount, mass in parts]

    def centre_of_mass(self) -> Array:
        """Of this Solid and its descendants, m; its origin if none of them has Physics."""
        if not self._masses:
            return self.position()
        centres = [self._engine.pose(mount.body).apply(centre) for mount, _, centre in self._masses]
        return np.average(centres, axis=0, weights=[mass for _, mass, _ in self._masses])

    def touches(self, descendants: bool) -> list[tuple[list[float], Node]]:
        """Each contact point (m), with the Solid that touches there: this one, or one of its descendants."""
        if descendants not in self._owned:
            solids = set(self._mount.node.walk()) if descendants else {self._mount.node}
            colliders = enumerate(self._scene.colliders)
            self._owned[descendants] = {index: found.solid for index, found in colliders if found.solid in solids}
        owned = self._owned[descendants]
        return [
            (point, owned[first if first in owned else second])
            for first, second, point in self._engine.contacts()
            if first in owned or second in owned
        ]

    def contacts(self, descendants: bool = False) -> Array:
        """The contact points, m, shaped (n, 3)."""
        return np.array([point for point, _ in self.touches(descendants)]).reshape(-1, 3)

    def add_force(self, force: Vector) -> None:
        """Apply a force in N at the centre of mass, during the next step."""
        self._require(self._body.mass is not None, "add a force to a Solid without Physics")
        self._engine.add_force(self._body, np.asarray(force, dtype=float))

    def teleport(self, position: Vector, rotation: Vector | None = None) -> None:
        """Place it, keeping its velocities. `rotation` is an axis and angle, a matrix, or None for no turn."""
        body = self._body
        self._require(self.topmost, "move anything but a top-level Solid")
        self._require(body.mass is not None or not body.children, "move a Solid that has joints but no Physics")
        if rotation is None and body.mass is None:
            self._engine.shift(body, position)
            return
        matrix = self.orientation() if rotation is None else np.asarray(rotation, dtype=float)
        frame = Frame(np.array(position, dtype=float), matrix if matrix.ndim == 2 else matrix_of(matrix.tolist()))
        self._engine.place(body, frame.then(self._mount.frame.inverse()) if body.mass else frame)

    def set_velocity(self, velocity: Vector) -> None:
        """Linear (m/s) then angular (rad/s)."""
        free = self._body.mass is not None and self._body.hinge is None
        self._require(free, "set the velocity of anything but a top-level Solid with Physics")
        self._engine.set_velocity(self._body, np.asarray(velocity, dtype=float))

    def stop(self) -> None:
        """Webots' resetPhysics: bring it and its descendants to rest."""
        if self._body.mass or self._body.children:
            self._engine.stop(self._body)

    def _require(self, condition: bool, action: str) -> None:
        if not condition:
            raise Unsupported(f"{self._mount.node.place}: wbtsim cannot {action}")
