"""Mass and inertia, from a Physics node and a bounding object."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wbtsim.scene.faces import corners_of, triangulate
from wbtsim.scene.frames import IDENTITY, Array, Frame, frame_of
from wbtsim.vrml.node import Node


class Mass(NamedTuple):
    """`mass` in kg; its `centre` in m, shaped (3,); the `inertia` about that centre in kg m^2, shaped (3, 3)."""

    mass: float
    centre: Array
    inertia: Array

    def moved(self, frame: Frame) -> Mass:
        """The same mass, from that frame into its parent."""
        return Mass(self.mass, frame.apply(self.centre), frame.rotation @ self.inertia @ frame.rotation.T)


def combined(parts: list[Mass]) -> Mass:
    """The parallel axis theorem: I = sum of I_k + m_k (|r|^2 E - r r^T)."""
    mass = sum(part.mass for part in parts)
    centre = np.sum([part.mass * part.centre for part in parts], axis=0) / mass
    inertia = np.zeros((3, 3))
    for part in parts:
        arm = part.centre - centre
        inertia += part.inertia + part.mass * (arm @ arm * np.eye(3) - np.outer(arm, arm))
    return Mass(mass, centre, inertia)


def primitives(bounding: Node | None, frame: Frame = IDENTITY) -> Iterator[tuple[Node, Frame]]:
    """The geometries of a bounding object, each with its frame in the Solid."""
    if bounding is None:
        return
    if bounding.is_a("Group"):
        inner = frame.then(frame_of(bounding)) if bounding.is_a("Pose") else frame
        for child in bounding["children"][: 1 if bounding.is_a("Pose") else None]:
            yield from primitives(child, inner)
    elif bounding.type == "Shape":
        yield from primitives(bounding["geometry"], frame)
    else:
        yield bounding, frame


def given_inertia(physics: Node) -> Array | None:
    """The `inertiaMatrix`, if Webots would use it."""
    if len(physics["inertiaMatrix"]) != 2 or physics["mass"] <= 0 or len(physics["centerOfMass"]) != 1:
        return None
    (xx, yy, zz), (xy, xz, yz) = physics["inertiaMatrix"]
    inertia = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    return inertia if np.linalg.eigvalsh(inertia)[0] > 0 else None


def mass_of(solid: Node) -> Mass:
    """The mass of a Solid that has Physics, in its own frame."""
    physics = solid["physics"]
    centre = np.array(physics["centerOfMass"][0]) if physics["centerOfMass"] else None
    inertia = given_inertia(physics)
    if inertia is not None and centre is not None:
        return Mass(physics["mass"], centre, inertia)
    parts = [_at_unit_density(node).moved(frame) for node, frame in primitives(solid["boundingObject"])]
    parts = [part for part in parts if part.mass > 0]
    if not parts:
        mass = physics["mass"] if physics["mass"] > 0 else 1.0
        return Mass(mass, np.zeros(3) if centre is None else centre, np.eye(3))
    volume = combined(parts)
    density = physics["density"] if physics["density"] > 0 else 1000.0
    if physics["mass"] > 0:
        density = physics["mass"] / volume.mass
    return Mass(volume.mass * density, volume.centre if centre is None else centre, volume.inertia * density)


def _at_unit_density(geometry: Node) -> Mass:
    volume, moments = 0.0, [0.0, 0.0, 0.0]
    if geometry.type == "IndexedFaceSet":
        return _enclosed(corners_of(geometry, triangulate(geometry)))
    if geometry.type == "Box":
        x, y, z = geometry["size"]
        volume = x * y * z
        moments = [volume * (a * a + b * b) / 12 for a, b in ((y, z), (x, z), (x, y))]
    elif geometry.type in ("Sphere", "Cylinder", "Capsule"):
        r, h = geometry["radius"], 0.0 if geometry.type == "Sphere" else geometry["height"]
        tube, caps = math.pi * r * r * h, 0.0 if geometry.type == "Cylinder" else 4 / 3 * math.pi * r**3
        across = tube * (r * r / 4 + h * h / 12) + caps * (0.4 * r * r + 0.375 * r * h + h * h / 4)
        volume, moments = tube + caps, [across, across, (tube / 2 + 0.4 * caps) * r * r]
    return Mass(volume, np.zeros(3), np.diag(moments))


def _enclosed(corners: Array) -> Mass:
    """Sum over the signed tetrahedra that the triangles make with the origin."""
    volumes, sums = np.linalg.det(corners) / 6, corners.sum(axis=1)
    volume = float(volumes.sum())
    if volume <= 0:
        return Mass(0.0, np.zeros(3), np.zeros((3, 3)))
    centre = volumes @ sums / (4 * volume)
    second = np.einsum("n,nki,nkj->ij", volumes, corners, corners) + np.einsum("n,ni,nj->ij", volumes, sums, sums)
    second = second / 20 - volume * np.outer(centre, centre)
    return Mass(volume, centre, np.trace(second) * np.eye(3) - second)
