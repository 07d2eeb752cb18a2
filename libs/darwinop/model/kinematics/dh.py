"""Serial chains of hinges in the standard Denavit-Hartenberg convention. Frames are homogeneous 4 x 4 matrices."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array
from darwinop.model.darwin_op import Joint

_TINY = 1e-6


class DhLink(NamedTuple):
    """A row of the table. The joint's angle, from `lower` to `upper`, is added to `theta`."""

    joint: str
    theta: float
    d: float
    a: float
    alpha: float
    lower: float
    upper: float

    def transform(self, angle: ArrayLike) -> Array:
        """Rz(theta + angle) Tz(d) Tx(a) Rx(alpha), as (..., 4, 4): KUBO paper, equation 3.

        Row 3, column 2 is printed there as sin theta, and must be sin alpha.
        """
        theta = self.theta + np.asarray(angle, float)
        c, s, ca, sa = np.cos(theta), np.sin(theta), math.cos(self.alpha), math.sin(self.alpha)
        matrix = np.empty((*theta.shape, 4, 4))
        matrix[..., 0, :] = np.stack([c, -s * ca, s * sa, self.a * c], axis=-1)
        matrix[..., 1, :] = np.stack([s, c * ca, -c * sa, self.a * s], axis=-1)
        matrix[..., 2:, :] = (0, sa, ca, self.d), (0, 0, 0, 1)
        return matrix


@dataclass(frozen=True, eq=False)
class Chain:
    """`base` is frame 0, whose z is the first joint's axis. Angles have the shape (..., joints)."""

    base: Array
    links: tuple[DhLink, ...]

    def frames(self, angles: ArrayLike) -> list[Array]:
        """Frames 0 to n, each (..., 4, 4)."""
        angles = np.asarray(angles, float)
        if angles.shape[-1:] != (len(self.links),):
            raise ValueError(f"the chain needs an angle for each of {', '.join(link.joint for link in self.links)}")
        frames = [np.broadcast_to(self.base, (*angles.shape[:-1], 4, 4))]
        for index, link in enumerate(self.links):
            frames.append(frames[-1] @ link.transform(angles[..., index]))
        return frames

    def points(self, angles: ArrayLike) -> Array:
        """The frames' origins, (..., n + 1, 3). The last is the tip."""
        return np.stack([frame[..., :3, 3] for frame in self.frames(angles)], axis=-2)

    def mounted(self, frame: Array) -> "Chain":
        """The same chain in the parent of `frame`."""
        return Chain(frame @ self.base, self.links)

    def mirrored(self) -> "Chain":
        """Its image in the plane y = 0, at the same angles. Each z is reversed, to keep the frames right-handed."""
        base = np.diag([1, -1, 1, 1]) @ self.base @ np.diag([1, 1, -1, 1])
        return Chain(base, tuple(link._replace(d=-link.d, alpha=-link.alpha) for link in self.links))


def chain_through(joints: Sequence[Joint], tip: ArrayLike) -> Chain:
    """The table of hinges whose axes, and the tip that they carry, are given at the zero pose."""
    axes = [(np.array(joint.anchor), np.array(joint.axis) / np.linalg.norm(joint.axis)) for joint in joints]
    origin, z = axes[0]
    y = np.cross(z, np.eye(3)[np.argmin(np.abs(z))])
    y /= np.linalg.norm(y)
    base = frame = np.vstack([np.column_stack([np.cross(y, z), y, z, origin]), (0, 0, 0, 1)])
    links = []
    for joint, (point, axis) in zip(joints, [*axes[1:], (np.asarray(tip, float), axes[-1][1])], strict=True):
        rotation = frame[:3, :3]
        row = _common_normal((point - frame[:3, 3]) @ rotation, axis @ rotation)
        links.append(DhLink(joint.name, *row, joint.lower, joint.upper))
        frame = frame @ links[-1].transform(0)
    return Chain(base, tuple(links))


def _common_normal(point: Array, axis: Array) -> tuple[float, float, float, float]:
    """theta, d, a and alpha from a frame's z to the line through `point` along `axis`, both given in that frame."""
    slant = math.hypot(axis[0], axis[1])
    if slant > _TINY:
        foot = point - axis * (point[:2] @ axis[:2]) / slant**2
        x = np.array([-axis[1], axis[0]]) / slant
    else:  # parallel axes have a common normal everywhere
        foot = point
        x = point[:2] / reach if (reach := math.hypot(point[0], point[1])) > _TINY else np.array([1.0, 0.0])
    # Of the normal's two directions, take the one with a positive length or else the smaller turn.
    a = float(foot[:2] @ x)
    if (a if abs(a) > _TINY else x[0]) < -_TINY:
        x, a = -x, -a
    return math.atan2(x[1], x[0]), float(foot[2]), a, math.atan2(axis[0] * x[1] - axis[1] * x[0], axis[2])
