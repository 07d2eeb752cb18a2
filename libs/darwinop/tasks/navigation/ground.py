"""The ground image: which pixels show floor (PSO navigation paper, section 3.1)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import Array, Pose
from darwinop.perception.camera import Camera
from darwinop.perception.colours import Colour
from darwinop.perception.depth import depth_to_points
from darwinop.perception.floor_plane import levelled
from darwinop.perception.learning import learn_colour
from darwinop.perception.tables import LookupTable
from darwinop.tasks.navigation.settings import GroundSettings

PATCH = (0.15, 0.5), (-0.15, 0.15)  # the floor before the feet: from and to, ahead and to the left, m
TONES = 0.1  # boards and tiles differ by this share of their brightness
DARKEST = 6  # levels of 255; a darker picture shows nothing
HIGHLIGHTS = 0.3  # cameras compress highlights, so a shadow on a white floor is lighter by this share
JOINT, JOINT_RANGE = 0.02, 0.8  # a line thinner than this many radians, nearer than so many metres, is a joint
DARKEST_JOINT = 0.5  # of the brightness of the floor beside it; a thin line that is darker still is an obstacle
SKYLINE, SKYLINE_SAMPLES = 0.02, 24  # walls are sought so many radians above the horizon, in so many places
_DIM, _LIT = 1, 2  # a colour that only a joint in shadow has, and one of the floor
_FILL = 4 | cv2.FLOODFILL_FIXED_RANGE | cv2.FLOODFILL_MASK_ONLY
_PATCH_SAMPLES = 36  # along each side of the patch
_OUTLIER_MEDIANS = 3  # a sample that differs by more than so many times the median difference is not floor
_MIN_SHADE_SHARE = 0.15
_WALL_DIFFERENCE = 1.5  # a wall is cleared only if it differs from each floor shade by so many times the noise


@dataclass(frozen=True)
class PosedImage:
    """An 8-bit BGR image, (height, width, 3), with its time of capture in seconds and its camera in the world."""

    time: float
    image: Array
    camera: Camera

    @cached_property
    def texture(self) -> Array:
        """What optical flow follows: grey, at half size."""
        grey = cv2.cvtColor(self.image, cv2.COLOR_BGR2GRAY)
        return cv2.resize(grey, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


@dataclass(frozen=True)
class GroundImage(PosedImage):
    """An image with its `ground`: (height, width) bytes, 255 on the floor and 0 elsewhere."""

    ground: Array


def colour_before_feet(image: Array, camera: Camera, pose: Pose) -> Colour:
    """The main shades of the patch of floor in front of the robot. `camera` and `pose` are in the world."""
    patch = np.stack(
        np.meshgrid(*(np.linspace(*span, _PATCH_SAMPLES) for span in PATCH), indexing="ij"), axis=-1
    ).reshape(-1, 2)
    pixels = camera.to_image(pose.to_parent(patch))
    x, y = pixels[camera_sees(camera, pixels)].round().astype(int).T
    if not len(x):
        raise TaskFailed("the camera does not see the floor before the feet")
    shades = cv2.blur(image, (5, 5))[y, x]
    nearest = len(shades) // 4 + 1
    usual = np.median(shades[:nearest], axis=0)
    # Something may stand on the patch, so only what is like most of its near end counts.
    unlike = np.linalg.norm(shades - usual, axis=1)
    allowed = max(_OUTLIER_MEDIANS * np.median(unlike[:nearest]), TONES * np.linalg.norm(usual))
    return learn_colour(shades[unlike <= allowed], least_share=_MIN_SHADE_SHARE)


def camera_sees(camera: Camera, pixels: Array, border: float = 0.0) -> Array:
    """Which of the pixels (..., 2) lie in the picture, `border` or more from its edge."""
    last = np.array([camera.lens.width, camera.lens.height]) - 1 - border
    return np.asarray(((pixels >= border) & (pixels <= last)).all(axis=-1))


def above_floor(depth: Array, camera: Camera, height: float) -> Array:
    """Which of the camera's pixels show something higher than `height`, by a depth image of any size, m."""
    coarse = depth[::2, ::2]
    raised = depth_to_points(coarse, levelled(camera, coarse))[2] > height
    size = camera.lens.width, camera.lens.height
    return cv2.resize(raised.view(np.uint8), size, interpolation=cv2.INTER_NEAREST) > 0


class GroundFinder:
    """Shade scales a colour, so the floor's pixels lie in a narrow cone about each learnt shade m.

    A pixel p is floor if k = p·m / m·m is within the bounds on brightness, and |p - k m| <= noise + tint · k |m|.
    """

    def __init__(self, colours: Sequence[Colour], settings: GroundSettings) -> None:
        self._settings = settings
        self._shades = np.array([shade[::-1] for colour in colours for shade in colour.shades], np.float32)
        self._table = LookupTable(self._kinds)

    def segment(self, time: float, image: Array, camera: Camera, depth: Array | None = None) -> GroundImage:
        """Finds the floor in an image.

        Args:
            time: Of its capture, s.
            image: 8-bit BGR, (height, width, 3).
            camera: In the world.
            depth: (height, width), m. If it is given, whatever stands above the floor is an obstacle, whatever its
                colour.
        """
        smooth = cv2.blur(image, (3, 3))
        kinds = self._table(smooth)
        ground = cv2.compare(kinds, _LIT, cv2.CMP_EQ)  # type: ignore[call-overload]
        self._clear_walls(ground, smooth, camera)
        if depth is not None:
            ground[above_floor(depth, camera, self._settings.step_height)] = 0
        ground = cv2.morphologyEx(ground, cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
        ahead = Pose(camera.position[0], camera.position[1], camera.heading).to_parent((JOINT_RANGE, 0))
        row = int(np.nan_to_num(camera.to_image(ahead)[1]).clip(0, len(ground) - 1))
        _close_joints(ground[row:], kinds[row:] == _DIM, round(JOINT * camera.focal_length))
        return GroundImage(time, image, camera, ground)

    def _clear_walls(self, ground: Array, image: Array, camera: Camera) -> None:
        """A wall may pass for floor in shade. But no floor reaches the horizon, so a surface that does is none."""
        bearings = camera.heading + camera.lens.field_of_view * np.linspace(-0.5, 0.5, SKYLINE_SAMPLES)
        ways = np.column_stack([np.cos(bearings), np.sin(bearings), np.full_like(bearings, SKYLINE)])
        pixels, spread = camera.to_image(camera.position + ways), (self._settings.noise,) * 3
        for x, y in pixels[camera_sees(camera, pixels)].round().astype(int).tolist():
            # From a wall of the floor's very shade, the fill would run out over the floor.
            difference = np.abs(self._shades - image[y, x]).max(axis=1).min()
            if ground[y, x] and difference > _WALL_DIFFERENCE * self._settings.noise:
                wall = np.zeros(np.add(ground.shape, 2), np.uint8)
                cv2.floodFill(image, wall, (x, y), (0,), spread, spread, _FILL)
                ground[wall[1:-1, 1:-1] > 0] = 0

    def _kinds(self, bgr: Array) -> Array:
        """_LIT, _DIM or 0 for each of the BGR pixels (n, 3)."""
        limits, pixels = self._settings, bgr.astype(np.float32)
        size = np.maximum(np.linalg.norm(self._shades, axis=1), 1)
        along = pixels @ self._shades.T / size
        across = np.sqrt(np.maximum((pixels**2).sum(axis=1, keepdims=True) - along**2, 0))
        darker = limits.darker * (1 + HIGHLIGHTS * size**2 / (3 * 255**2))
        alike = (across <= limits.noise + limits.tint * along) & (along <= limits.brighter * size + limits.noise)
        kinds = np.select([along >= darker * size, along >= DARKEST_JOINT * darker * size], [_LIT, _DIM])
        return np.asarray((alike * kinds).max(axis=1))


def _close_joints(ground: Array, dim: Array, width: int) -> None:
    """Where joints cross they are twice as wide. So is a thin post, so there only `dim` pixels become floor."""
    joint, crossing = (np.ones((side | 1,) * 2, np.uint8) for side in (width, 2 * width))
    np.copyto(ground, cv2.morphologyEx(ground, cv2.MORPH_CLOSE, crossing), where=dim)
    ground[:] = cv2.morphologyEx(ground, cv2.MORPH_CLOSE, joint)
