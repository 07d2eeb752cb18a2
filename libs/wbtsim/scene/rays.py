"""Where a ray first meets a scene's shapes."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from wbtsim.scene.frames import Array, Frame
from wbtsim.scene.meshes import mesh_of, placed, textured
from wbtsim.scene.model import Body, Mount
from wbtsim.vrml.node import Node

_PLANE_EXTENT = 1e4  # m; as a bounding object, a Plane has no edge


class Hit(NamedTuple):
    """`distance` is in m, and `incidence` is the angle from the surface's normal, rad. `node` is what was hit."""

    distance: float
    incidence: float
    node: Node
    texture_point: Array


class RayCaster:
    """Casts rays against the front faces of triangle meshes, by the test of Moeller and Trumbore (1997).

    Args:
        mounts: Shapes, or the geometries of bounding objects.
        pose: Gives a body's present pose in the world.
    """

    def __init__(self, mounts: Iterable[Mount], pose: Callable[[Body], Frame]) -> None:
        self._pose = pose
        parts: dict[Body, list[tuple[Node, Array]]] = {}
        for mount in mounts:
            parts.setdefault(mount.body, []).append((mount.node, _mesh(mount)))
        self._meshes = {body: _BodyMesh(found) for body, found in parts.items()}

    def cast(self, origin: Array, direction: Array, reach: float, ignored_robot: Node | None = None) -> Hit | None:
        """The nearest hit within `reach` (m) of a ray in the world, whose `direction` is a unit vector."""
        nearest = None
        for body, mesh in self._meshes.items():
            if ignored_robot is None or body.robot is not ignored_robot:
                position, rotation = self._pose(body)
                if hit := mesh.cast((origin - position) @ rotation, direction @ rotation, reach):
                    nearest, reach = hit, hit.distance
        return nearest


class _BodyMesh:
    def __init__(self, parts: list[tuple[Node, Array]]) -> None:
        self._nodes = [node for node, mesh in parts for _ in range(len(mesh))]
        triangles = np.concatenate([mesh for _, mesh in parts])
        self._corners, self._texture = triangles[:, 0, :3], triangles[..., 6:]
        self._first, self._second = triangles[:, 1, :3] - self._corners, triangles[:, 2, :3] - self._corners
        self._normals = np.cross(self._first, self._second)
        self._radius = np.linalg.norm(triangles[..., :3], axis=2).max(initial=0)

    def cast(self, origin: Array, direction: Array, reach: float) -> Hit | None:
        closest = origin + min(max(float(-origin @ direction), 0.0), reach) * direction
        if closest @ closest > self._radius**2:
            return None
        determinants, offsets = -self._normals @ direction, origin - self._corners
        front = np.flatnonzero(determinants > 1e-15)
        across, scale = np.cross(offsets[front], direction), 1 / determinants[front]
        u, v = (across * self._second[front]).sum(axis=1) * scale, -(across * self._first[front]).sum(axis=1) * scale
        distances = (offsets[front] * self._normals[front]).sum(axis=1) * scale
        inside = np.flatnonzero((np.minimum(u, v) >= -1e-9) & (u + v <= 1 + 1e-9) & (distances >= 0))
        if not len(inside) or distances[best := inside[distances[inside].argmin()]] > reach:
            return None
        index = front[best]
        incidence = math.acos(min(determinants[index] / np.linalg.norm(self._normals[index]), 1))
        point = np.array((1 - u[best] - v[best], u[best], v[best])) @ self._texture[index]
        return Hit(float(distances[best]), incidence, self._nodes[index], point)


def _mesh(mount: Mount) -> Array:
    node = mount.node
    if node.type == "Shape":
        return textured(placed(mesh_of(node["geometry"]), mount.frame), node["appearance"])
    mesh = mesh_of(node)
    if node.type == "Plane":
        mesh[..., :2] *= _PLANE_EXTENT / np.array(node["size"])
    return placed(mesh, mount.frame)
