"""What the floor network is shown: colours, likeness to the known floor, the horizon, and parallax.

An earlier picture is warped into the later camera through the floor's plane. Whatever lies flat then stands still,
and a point at height z and depth d is displaced by about γ e, with γ = z / d, along a vector e that the two cameras
fix for each pixel (plane + parallax; Irani and Anandan, 1996). So the flow at a pixel has one unknown, and a
plane sweep measures it: how well the two pictures match there for each of a few values of γ.
"""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera
from darwinop.perception.floor.appearance import FloorAppearance, log_colours

SIZE = 160, 128  # every picture is scaled to this width and height, whatever its shape
HALF = SIZE[0] // 2, SIZE[1] // 2
ZERO = 128  # the byte that stands for 0
PARALLAXES = -0.05, 0.04, 0.09, 0.16, 0.25, 0.37, 0.52  # the values of γ that are tried beside the floor's 0
LIKENESS, ROW, DIP, MOTION = range(4)  # the channels of `Cues.coarse`; from MOTION on they need an earlier picture
COARSE = MOTION + 1 + len(PARALLAXES)
CHANGE = 3  # the channel of `Cues.fine` after the three of colour
_COST = 50 * np.log(np.arange(256, dtype=np.float32) + 2)  # of a mismatch in levels; the 2 is the camera's noise
_OUT_OF_VIEW = 0  # in a warped picture; no pixel of `SmallPicture.grey` has this level


@dataclass(frozen=True, eq=False)
class SmallPicture:
    """A BGR `image` of SIZE, and the `camera` of the original in the world; None if that is not known."""

    image: Array
    camera: Camera | None

    @staticmethod
    def of(image: Array, camera: Camera | None) -> "SmallPicture":
        """From an 8-bit BGR picture of any size."""
        # Averaging over areas is quick only for whole factors.
        while image.shape[1] >= 2 * SIZE[0] and image.shape[0] >= 1.8 * SIZE[1]:
            image = cv2.resize(image, (image.shape[1] // 2, image.shape[0] // 2), interpolation=cv2.INTER_AREA)
        return SmallPicture(cv2.resize(image, SIZE), camera)

    @functools.cached_property
    def half(self) -> Array:
        """The image at HALF the size."""
        return cv2.resize(self.image, HALF, interpolation=cv2.INTER_AREA)

    @functools.cached_property
    def grey(self) -> Array:
        """Log brightness, in which a change of exposure is an offset, as bytes from 1 up."""
        return cv2.convertScaleAbs(log_colours(cv2.cvtColor(self.image, cv2.COLOR_BGR2GRAY)), alpha=81, beta=-200)


class Cues(NamedTuple):
    """Bytes: `fine` is (rows, columns, 4) at SIZE, and `coarse` (rows, columns, COARSE) at HALF."""

    fine: Array
    coarse: Array


def scaling(camera: Camera, size: tuple[int, int]) -> Array:
    """The homography (3, 3) from the camera's pixels to those of its picture scaled to a width and height."""
    x, y = size[0] / camera.lens.width, size[1] / camera.lens.height
    return np.array([[x, 0, (x - 1) / 2], [0, y, (y - 1) / 2], [0, 0, 1]])


def cell_rays(camera: Camera) -> Array:
    """`Camera.rays` for each pixel of the picture at HALF: (rows, columns, 3)."""
    corners = np.linalg.inv(scaling(camera, HALF)) @ [(0, 1, 0), (0, 0, 1), (1, 1, 1)]
    first, right, below = camera.rays(corners[:2].T)
    return cv2.transform(_cells(), np.column_stack([right - first, below - first, first]))


def values_at(values: Array, camera: Camera, points: Array) -> Array:
    """A picture at HALF, where it shows points (..., 2) on the floor or (..., 3); NaN for those out of view."""
    to_half = scaling(camera, HALF)
    cells = np.rint(camera.to_image(points) @ to_half[:2, :2] + to_half[:2, 2])
    inside = ((cells >= 0) & (cells < HALF)).all(axis=-1)
    cells = np.where(inside[..., None], cells, 0).astype(int)
    found = values[cells[..., 1], cells[..., 0]].astype(float)
    found[~inside] = np.nan
    return found


def floor_cues(picture: SmallPicture, earlier: SmallPicture | None, appearance: FloorAppearance) -> Cues:
    """Without a camera there is no horizon, and without an `earlier` picture no parallax: those channels are ZERO."""
    logs = log_colours(picture.image)
    # Brightness and two colour ratios, each less the picture's mean.
    mixing = np.array([(24.0, 24, 24), (-100, 0, 100), (-80, 160, -80), (0, 0, 0)])
    fine = cv2.transform(logs, np.column_stack([mixing, ZERO + 0.5 - mixing @ cv2.mean(logs)[:3]]))
    coarse = np.full((*HALF[::-1], COARSE), ZERO + 0.5, np.float32)
    coarse[..., LIKENESS] = appearance.likeness(picture.half)
    coarse[..., ROW] = 255 / HALF[1] * _cells()[..., 1]
    if picture.camera is not None:
        coarse[..., DIP] -= 127 * np.tanh(1.5 * cell_rays(picture.camera)[..., 2])
        if earlier is not None and earlier.camera is not None:
            change, motion = _parallax(picture.grey, picture.camera, earlier.grey, earlier.camera)
            fine[..., CHANGE] += change
            coarse[..., MOTION:] += motion
    return Cues(fine.clip(0, 255).astype(np.uint8), coarse.clip(0, 255).astype(np.uint8))


def _parallax(grey: Array, camera: Camera, earlier_grey: Array, earlier: Camera) -> tuple[Array, Array]:
    """The change in brightness at SIZE; and at HALF the length of e, and each γ's mismatch beside the floor's."""
    to_small = scaling(camera, SIZE)
    through_floor = to_small @ earlier.floor_to_image() @ np.linalg.inv(to_small @ camera.floor_to_image())
    epipole = to_small @ camera.projection() @ (*earlier.position, 1) / earlier.position[2]
    stack = np.empty((1 + len(PARALLAXES), *grey.shape), np.uint8)
    for warped, parallax in zip(stack, (0, *PARALLAXES), strict=True):
        warp = through_floor @ (np.eye(3) - parallax * np.outer(epipole, (0, 0, 1)))
        cv2.warpPerspective(earlier_grey, warp, SIZE, warped, cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP)
    # All the warped pictures are worked on as one tall one.
    tall: Array = stack.reshape(-1, SIZE[0])
    shared = cv2.erode(cv2.compare(tall, _OUT_OF_VIEW, cv2.CMP_GT), None)  # type: ignore[call-overload]
    on_floor = shared[: SIZE[1]]
    exposure = cv2.mean(grey, on_floor)[0] - cv2.mean(stack[0], on_floor)[0]
    tall = cv2.convertScaleAbs(tall, beta=exposure)
    mismatch = cv2.absdiff(tall, np.tile(grey, (len(stack), 1))) & shared
    mismatch = cv2.blur(cv2.resize(mismatch, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA), (3, 3))
    costs, valid = (each.reshape(-1, *HALF[::-1]) for each in (cv2.LUT(mismatch, _COST), shared[::2, ::2] > 0))
    along = (2 * _cells().view(np.complex64)[..., 0] + (0.5 + 0.5j)) * float(epipole[2]) - complex(*epipole[:2])
    motion = np.concatenate([127 * np.tanh(np.abs(along)[None] / 40), costs[1:] - costs[0]]) * (valid & valid[0])
    change = cv2.subtract(tall[: SIZE[1]], grey, mask=on_floor, dtype=cv2.CV_32F)
    return 2 * change, np.moveaxis(motion, 0, -1)


@functools.cache
def _cells() -> Array:
    """The column and row of each pixel at HALF."""
    return np.dstack(np.meshgrid(*(np.arange(side, dtype=np.float32) for side in HALF)))
