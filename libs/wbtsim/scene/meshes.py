"""Triangles for each geometry. They are few, because a software renderer pays for every one."""

import functools
import math

import numpy as np

from wbtsim.scene.faces import corners_of, triangulate
from wbtsim.scene.frames import Array, Frame
from wbtsim.vrml.node import Node

# A mesh is an array (triangles, 3, 8): each corner's position, normal and texture coordinates.
Profile = list[tuple[float, ...]]
_SMALL = 0.03  # m; a round shape with a smaller radius gets fewer sides


def mesh_of(geometry: Node, fine: bool = False) -> Array:
    """The geometry's mesh. `fine` divides planes, for lights that vary across them: OpenGL lights only the corners."""
    if geometry.type == "IndexedFaceSet":
        return _face_set(geometry)
    if geometry.type == "Box":
        return box() * (*geometry["size"], 1, 1, 1, 1, 1)
    if geometry.type == "Plane":
        return _square(24 if fine else 1) * (*geometry["size"], 1, 1, 1, 1, 1, 1)
    radius = geometry["bottomRadius" if geometry.type == "Cone" else "radius"]
    if geometry.type == "Sphere":
        sides = 10 if radius < _SMALL else 32
        return _revolved(_arc(radius, 0, -90, 90, sides // 2), sides)
    half, sides = geometry["height"] / 2, max(3, min(geometry["subdivision"], 10 if radius < _SMALL else 36))
    bottom: Profile = [(0, -half, 0, -1), (radius, -half, 0, -1)]
    top: Profile = [(radius, half, 0, 1), (0, half, 0, 1)]
    side: Profile = [(radius, -half, 1, 0), (radius, half, 1, 0)]
    if geometry.type == "Capsule":
        bottom, top = _arc(radius, -half, -90, 0, sides // 3), _arc(radius, half, 0, 90, sides // 3)
    elif geometry.type == "Cone":
        side = [(radius, -half, 2 * half, radius), (0, half, 2 * half, radius)]
    parts = {"bottom": bottom, "side": side} | ({} if geometry.type == "Cone" else {"top": top})
    meshes = [_revolved(profile, sides) for name, profile in parts.items() if geometry[name]]
    return np.concatenate([np.zeros((0, 3, 8)), *meshes])


def placed(mesh: Array, frame: Frame) -> Array:
    """The mesh in another frame, which may scale it, without triangles that have no area."""
    points, normals = frame.apply(mesh[..., :3]), _unit(mesh[..., 3:6] @ np.linalg.inv(frame.rotation))
    mesh = np.concatenate((points, normals, mesh[..., 6:]), axis=2)
    mesh = mesh[np.linalg.norm(_areas(points), axis=1) > 1e-12]
    return mesh if np.linalg.det(frame.rotation) > 0 else mesh[:, ::-1]


def textured(mesh: Array, appearance: Node | None) -> Array:
    """Apply the TextureTransform, in VRML's order: translate, then rotate and scale about the centre."""
    if appearance and (change := appearance["textureTransform"]):
        cos, sin = np.cos(change["rotation"]), np.sin(change["rotation"])
        moved = mesh[..., 6:] + change["translation"] + change["center"]
        mesh[..., 6:] = moved @ np.array([[cos, sin], [-sin, cos]]) * change["scale"] - change["center"]
    return mesh


def _unit(vectors: Array) -> Array:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-30)


def _areas(corners: Array) -> Array:
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])


def _cells(grid: Array) -> Array:
    """Two triangles for each cell of a grid of corners, facing the cross product of its first and second axis."""
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    return np.stack((a, b, c, a, c, d), axis=2).reshape(-1, 3, 8)


@functools.cache
def _square(cells: int) -> Array:
    steps = np.linspace(0, 1, cells + 1)
    return _cells(np.array([[(s - 0.5, t - 0.5, 0, 0, 0, 1, s, t) for t in steps] for s in steps]))


@functools.cache
def box() -> Array:
    """The unit cube, with the whole texture upright on each face."""
    x, y, z = np.eye(3)
    faces = ((x, y), (x, -y), (x, z), (-x, z), (y, z), (-y, z))
    frames = (Frame(np.cross(s, t) / 2, np.column_stack((s, t, np.cross(s, t)))) for s, t in faces)
    return np.concatenate([placed(_square(1), frame) for frame in frames])


def _arc(radius: float, height: float, start_deg: int, end_deg: int, pieces: int) -> Profile:
    angles = np.radians(np.linspace(start_deg, end_deg, pieces + 1))
    return [(radius * math.cos(a), height + radius * math.sin(a), math.cos(a), math.sin(a)) for a in angles]


def _revolved(profile: Profile, sides: int) -> Array:
    """Turn a profile of (radius, z, the normal's radial part, its z) about z."""
    radius, z, outward, upward = np.array(profile).T
    s, t = np.linspace(0, 1, sides + 1)[:, None], np.linspace(0, 1, len(profile))
    cos, sin = np.cos(math.tau * s), np.sin(math.tau * s)
    columns = np.broadcast_arrays(radius * cos, radius * sin, z, outward * cos, outward * sin, upward, s, t)
    return _cells(np.stack(columns, axis=2))


def _face_set(node: Node) -> Array:
    """Shaded flat, whatever its normals and crease angle."""
    triangles = triangulate(node)
    corners = corners_of(node, triangles)
    if not len(corners):
        return np.zeros((0, 3, 8))
    if node["texCoord"] and node["texCoord"]["point"]:
        indices = np.array(node["texCoordIndex"] or node["coordIndex"]).take(triangles, mode="clip")
        texture = np.array(node["texCoord"]["point"]).take(indices, axis=0, mode="clip")
    else:
        # VRML's default: s runs along the longest side of the bounding box, and t along the next at the same scale.
        low, size = corners.min(axis=(0, 1)), np.ptp(corners, axis=(0, 1))
        texture = (corners - low)[..., np.argsort(-size, kind="stable")[:2]] / max(size.max(), 1e-30)
    return np.concatenate((corners, np.repeat(_areas(corners)[:, None], 3, axis=1), texture), axis=2)
