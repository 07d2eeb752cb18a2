"""The projection model, p = K [R|t] P, for one picture. Pixel (0, 0) is the middle of the top left pixel."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from darwinop.core.geometry import Array, Pose, rotation_from_angles
from darwinop.model.interface import CameraIntrinsics

Distortion = tuple[float, float, float, float, float]
"""OpenCV's k1, k2, p1, p2, k3."""
PINHOLE: Distortion = (0.0, 0.0, 0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Camera:
    """A pinhole camera and its pose, in a frame whose floor is z = 0. It looks along its x, with y left and z up.

    Attributes:
        lens: The image's size and field of view.
        position: (3,), m.
        rotation: (3, 3); its columns are the camera's axes in that frame.
    """

    lens: CameraIntrinsics
    position: Array
    rotation: Array

    @property
    def focal_length(self) -> float:
        """The focal length, pixels."""
        return self.lens.width / 2 / math.tan(self.lens.field_of_view / 2)

    @property
    def heading(self) -> float:
        """The way it faces, anticlockwise from x, rad.

        It is taken from the image's sideways axis, which stays level however far down the camera looks.
        """
        return math.atan2(-self.rotation[0, 1], self.rotation[1, 1])

    @property
    def top_rise(self) -> float:
        """How far the ray through the middle of the top row rises for each metre of depth; under 0 if it falls, m."""
        return float(self.rays(((self.lens.width - 1) / 2, 0))[2])

    def rays(self, pixels: ArrayLike) -> Array:
        """The directions (..., 3) of pixels (..., 2), each one unit long along the line of sight."""
        offsets = (self._middle() - np.asarray(pixels, float)) / self.focal_length
        return self.rotation[:, 0] + offsets @ self.rotation[:, 1:].T

    def to_floor(self, pixels: ArrayLike, height: float = 0.0) -> Array:
        """Where the pixels' rays meet the plane at `height`, as (..., 2); NaN at and above the horizon."""
        rays = self.rays(pixels)
        descent = np.where(rays[..., 2:] < -1e-9, rays[..., 2:], np.nan)
        return self.position[:2] + rays[..., :2] * (height - self.position[2]) / descent

    def to_image(self, points: ArrayLike, height: float = 0.0) -> Array:
        """The pixels (..., 2) of points (..., 3), or of points (..., 2) at `height`; NaN behind the camera."""
        points = np.asarray(points, float)
        if points.shape[-1] == 2:
            points = np.concatenate([points, np.full((*points.shape[:-1], 1), height)], axis=-1)
        local = (points - self.position) @ self.rotation
        depth = np.where(local[..., :1] > 1e-9, local[..., :1], np.nan)
        return self._middle() - self.focal_length * local[..., 1:] / depth

    def floor_to_image(self) -> Array:
        """The homography that takes (x, y, 1) on the floor to a pixel; its third row gives the depth."""
        return self.projection()[:, [0, 1, 3]]

    def projection(self) -> Array:
        """The matrix (3, 4) that takes (x, y, z, 1) to a pixel; its third row gives the depth."""
        (u, v), focal = self._middle(), self.focal_length
        turned = np.array([[u, -focal, 0], [v, 0, -focal], [1, 0, 0]]) @ self.rotation.T
        return np.column_stack([turned, -turned @ self.position])

    def seen_from(self, frame: Pose) -> "Camera":
        """The same camera in the axes of `frame`."""
        position = np.append(frame.to_local(self.position[:2]), self.position[2])
        return Camera(self.lens, position, rotation_from_angles(0, 0, -frame.yaw) @ self.rotation)

    def resized(self, width: int, height: int) -> "Camera":
        """The camera of the same picture scaled to another size."""
        return Camera(self.lens._replace(width=width, height=height), self.position, self.rotation)

    def _middle(self) -> Array:
        return np.array([self.lens.width - 1, self.lens.height - 1]) / 2
