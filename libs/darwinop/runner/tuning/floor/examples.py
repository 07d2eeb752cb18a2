"""Training examples: a scene's frames as a poor camera delivers them, with poses as wrong as a robot's."""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.random import Generator

from darwinop.core.geometry import Array, rotation_from_angles
from darwinop.perception.camera import Camera
from darwinop.perception.floor.appearance import BEFORE_FEET, FloorAppearance
from darwinop.perception.floor.cues import HALF, SmallPicture, floor_cues
from darwinop.perception.floor.network import LOG_NEARNESS
from darwinop.runner.tuning.floor.patterns import log_uniform
from darwinop.runner.tuning.floor.scenes import DrawnScene, random_scene
from darwinop.runner.tuning.floor.studio import Shot, Studio

SCENES = 200  # in a batch


class Examples(NamedTuple):
    """Bytes, with the example's number first. `fine` and `coarse` are its `Cues`.

    Attributes:
        floor: At SIZE, 0 or 1.
        surface: At HALF, three channels: hanging and moving as 0 or 1, and the `encoded_nearness`.
    """

    fine: Array
    coarse: Array
    floor: Array
    surface: Array


def make_examples(seed: tuple[int, int]) -> Examples:
    """The frames of SCENES scenes."""
    chance = np.random.default_rng(seed)
    with Studio(chance) as studio:
        scenes = (random_scene(chance) for _ in range(SCENES))
        examples = [each for scene in scenes for each in _of_scene(chance, scene, list(studio.shots(scene)))]
    return Examples(*map(np.array, zip(*examples, strict=True)))


def encoded_nearness(camera_height: float, depth: Array) -> Array:
    """Bytes that span LOG_NEARNESS, the range of log(camera height / depth)."""
    return np.interp(np.log(camera_height / depth), LOG_NEARNESS, (0.5, 255.5)).astype(np.uint8)


def _of_scene(chance: Generator, scene: DrawnScene, shots: list[Shot]) -> list[Examples]:
    images, sloppiness = _developed(chance, [shot.image for shot in shots]), log_uniform(chance, 0.04, 0.9)
    tilt = chance.normal(0, 0.008 * sloppiness, 2)
    cameras = [_believed(chance, camera, tilt, sloppiness) if scene.known else None for camera in scene.cameras]
    pictures = [SmallPicture.of(*pair) for pair in zip(images, cameras, strict=True)]
    appearance, examples = FloorAppearance(), []
    for index, (picture, shot) in enumerate(zip(pictures, shots, strict=True)):
        # The first frame is paired with a later one, as when the robot backs off.
        other = abs(index - chance.choice((1, 2, 3), p=(0.35, 0.45, 0.2)))
        other = other if other != index else index - 1
        walked = np.zeros(HALF[::-1], bool)
        walked[chance.integers(20, 56) :, (left := chance.integers(15, 50)) : left + 15] = True
        appearance.learn(pictures[other].half[walked & shots[other].floor[::2, ::2]])
        if not scene.known or appearance.empty:
            appearance = FloorAppearance()
            appearance.learn(picture.half[BEFORE_FEET].reshape(-1, 3))
        cues = floor_cues(picture, pictures[other] if chance.random() < 0.9 else None, appearance)
        nearness = encoded_nearness(scene.cameras[index].position[2], shot.depth)
        surface = np.dstack([shot.hanging, shot.moving, nearness])
        examples.append(Examples(*cues, shot.floor.view(np.uint8), cv2.dilate(surface, np.ones((2, 2)))[1::2, 1::2]))
    return examples


def _believed(chance: Generator, camera: Camera, tilt: Array, sloppiness: float) -> Camera:
    roll, pitch, yaw = np.append(tilt, 0) + chance.normal(0, 0.007 * sloppiness, 3)
    position = camera.position + sloppiness * chance.normal(0, (0.008, 0.008, 0.003))
    return Camera(camera.lens, position, camera.rotation @ rotation_from_angles(roll, pitch, yaw))


def _developed(chance: Generator, images: list[Array]) -> list[Array]:
    """With uneven shading, automatic exposure, a tone curve, haze, blur, noise and JPEG's blocks."""
    height, width = images[0].shape[:2]
    shading: Array = chance.normal(0, 0.1 * chance.random(), (4, 4, 1)) + chance.normal(
        0, 0.025 * chance.random(), (4, 4, 3)
    )
    shading[1:3, 1:3] += chance.uniform(0, 0.3)
    shading = cv2.resize(np.exp(shading).astype(np.float32), (width, height), interpolation=cv2.INTER_CUBIC)
    haze = 0.4 * chance.random() ** 4
    curve = 255 * (haze + (1 - haze) * np.linspace(0, 1, 256) ** log_uniform(chance, 0.65, 1.4))
    level, automatic, noise = chance.uniform(55, 190), chance.uniform(0.3, 1), chance.uniform(0, 5)
    blur, quality = log_uniform(chance, 0.2, 1.5), int(chance.integers(25, 250))
    grain = noise * chance.standard_normal((2 * height, width, 3), np.float32)
    developed = []
    for image in images:
        gain = min((level / max(image.mean(), 1)) ** automatic, 4) * chance.normal(1, 0.02)
        image = cv2.LUT(cv2.multiply(image, shading, scale=gain, dtype=cv2.CV_8U), curve.astype(np.float32))
        image = cv2.GaussianBlur(image, (0, 0), blur + chance.exponential(0.3), sigmaY=blur)
        image = cv2.add(image, grain[(row := chance.integers(height)) : row + height], dtype=cv2.CV_8U)
        if quality < 100:
            coded = cv2.imencode(".jpg", image, (cv2.IMWRITE_JPEG_QUALITY, quality))[1]
            image = np.asarray(cv2.imdecode(coded, cv2.IMREAD_COLOR))
        developed.append(image)
    return developed
