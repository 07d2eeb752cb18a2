"""What a cheap webcam does to a perfect picture: blur, dark corners, automatic exposure and white balance, noise."""

import math

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.model.interface import CameraIntrinsics

EXPOSURE_TIME = 0.01  # s
CORNER_DARKENING = 0.2
NOISE = 0.01  # each channel's deviation, as a share of its range
WANTED_BRIGHTNESS = 128.0  # the mean of a picture, of 255
EXPOSURE_GAINS = 0.5, 2.0  # the least and the most
BALANCE_GAINS = 0.85, 1.18  # of red and blue against green: about the range from a bulb to daylight
ADAPTING_TIME = 0.4  # s


class Webcam:
    """Keeps the exposure and the white balance from one picture to the next."""

    def __init__(self, lens: CameraIntrinsics, seed: int) -> None:
        self._focal_length = lens.width / 2 / math.tan(lens.field_of_view / 2)  # pixels
        x, y = np.meshgrid(np.linspace(-1, 1, lens.width) * lens.width, np.linspace(-1, 1, lens.height) * lens.height)
        shade = 1 - CORNER_DARKENING * (x**2 + y**2) / (lens.width**2 + lens.height**2)
        self._shade = np.repeat(np.rint(255 * shade).astype(np.uint8)[..., None], 3, axis=2)
        self._chance = np.random.default_rng(seed)
        # Each picture takes a random stretch of this, which is far cheaper than drawing anew.
        self._noise = np.rint(self._chance.normal(0, 255 * NOISE, 2 * self._shade.size)).astype(np.int8)
        self._gains, self._time = np.ones(3), -math.inf

    def develop(self, image: Array, time: float, rate_in_camera: Array) -> Array:
        """The picture as the webcam delivers it.

        Args:
            image: Shape (height, width, 3), BGR.
            time: Of the exposure, s.
            rate_in_camera: The camera's angular velocity about its line of sight, its left and its up, rad/s.
        """
        _, pitching, panning = rate_in_camera * (EXPOSURE_TIME * self._focal_length)
        image = cv2.multiply(_smeared(image, panning, -pitching), self._shade, scale=1 / 255)
        means = np.maximum(cv2.mean(image)[:3], 1)
        balance = (means[1] / means).clip(*BALANCE_GAINS)
        wanted = balance * np.clip(WANTED_BRIGHTNESS / (means * balance).mean(), *EXPOSURE_GAINS)
        self._gains += (wanted - self._gains) * -math.expm1((self._time - time) / ADAPTING_TIME)
        self._time, start = time, self._chance.integers(image.size)
        noise = self._noise[start : start + image.size].reshape(image.shape)
        return cv2.add(cv2.transform(image, np.diag(self._gains)), noise, dtype=cv2.CV_8U)


def _smeared(image: Array, right: float, down: float) -> Array:
    """The mean of the picture as it slides by so many pixels."""
    length = math.hypot(right, down)
    if length < 0.5:
        return image
    reach = math.ceil(length / 2)
    along, cells = np.linspace(-0.5, 0.5, 8 * reach)[:, None], np.arange(-reach, reach + 1)
    rows, columns = (np.maximum(1 - np.abs(along * shift - cells), 0) for shift in (down, right))
    return cv2.filter2D(image, -1, rows.T @ columns / len(along), borderType=cv2.BORDER_REPLICATE)
