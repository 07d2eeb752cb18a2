"""The floor finder for a camera that walks: it keeps earlier pictures for parallax, and learns from its own trail."""

import math
from collections import deque
from collections.abc import Sequence

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera
from darwinop.perception.colours import Colour
from darwinop.perception.floor.appearance import BEFORE_FEET, FloorAppearance
from darwinop.perception.floor.cues import HALF, LIKENESS, SmallPicture, floor_cues, scaling
from darwinop.perception.floor.network import Surfaces, classify
from darwinop.perception.floor.pretrained import Teacher
from darwinop.perception.floor.unfamiliar import with_unfamiliar_doubted
from darwinop.perception.masks import colour_mask
from darwinop.perception.settings import VisionSettings

RECENT, OLDEST = 4, 1.5  # so many pictures are kept for parallax, for so many seconds
GOOD_BASELINE = 0.18  # m; a longer one is no better
LESSON_GAP, LESSON_RANGE = 0.3, 0.9  # a picture is kept every so many metres, until the robot is so far from it
TRAIL_WIDTH = 0.05  # to each side of the camera's path, m
SURE = 1.0  # the log odds from which a pixel teaches the floor's appearance
SAMPLED_ODDS = 2.0  # added to the log odds of a pixel that has a calibrated floor's colour


class FloorFinder:
    """`colours` are the floor's calibrated samples, if there are any."""

    def __init__(self, colours: Sequence[Colour], settings: VisionSettings) -> None:
        self.appearance = FloorAppearance()
        self._colours, self._settings = colours, settings
        self._teacher = Teacher(settings.floor_finder) if settings.floor_finder.method == "learned" else None
        self._recent: deque[tuple[float, SmallPicture, Camera]] = deque(maxlen=RECENT)
        self._lessons: deque[tuple[SmallPicture, Camera]] = deque()
        self._trail: deque[Array] = deque(maxlen=64)

    def find(self, image: Array, camera: Camera | None = None, time: float = 0.0) -> Surfaces:
        """What an 8-bit BGR picture shows. Those with a camera, in the world, must come in order of time, s."""
        picture, earlier = SmallPicture.of(image, camera), None
        sampled = colour_mask(picture.image, self._colours, self._settings.floor) if self._colours else None
        if camera is not None:
            earlier = self._partner(camera, time) if self._settings.floor_finder.parallax else None
            self._recent.append((time, picture, camera))
            self._learn_from_trail(picture, camera)
        if self.appearance.empty:
            known = sampled is not None and sampled.any()
            self.appearance.learn(picture.image[sampled] if known else picture.half[BEFORE_FEET].reshape(-1, 3))
        cues = floor_cues(picture, earlier, self.appearance)
        surfaces = classify(cues, self._settings.floor_finder.weights)
        if camera is not None and len(self._recent) > 1:  # at first nearly every colour is unfamiliar
            surfaces = with_unfamiliar_doubted(surfaces, cues.coarse[..., LIKENESS], camera)
        if self._teacher and (lesson := self._teacher.lesson(time, image, surfaces.floor)):
            self.appearance.unlearn(lesson[1])
            self.appearance.learn(lesson[0])
        # What surely is floor, unbroken from the feet, keeps the appearance up with the exposure.
        self.appearance.learn(picture.half[np.minimum.accumulate(surfaces.floor[::-2, ::2])[::-1] > SURE])
        return (
            surfaces
            if sampled is None
            else surfaces._replace(floor=surfaces.floor + np.float32(SAMPLED_ODDS) * sampled)
        )

    def _partner(self, camera: Camera, time: float) -> SmallPicture | None:
        """The recent picture that shares most of this one's view from far enough away."""

        def worth(other: Camera) -> float:
            turn = math.acos(min(float(camera.rotation[:, 0] @ other.rotation[:, 0]), 1))
            baseline = math.dist(camera.position, other.position) / GOOD_BASELINE
            return max(1 - turn / camera.lens.field_of_view, 0) ** 2 * (0.1 + min(baseline, 1 + 0.01 / (1 + baseline)))

        scored = [(worth(other), picture) for taken, picture, other in self._recent if time - taken < OLDEST]
        best = max(scored, key=lambda pair: pair[0], default=(0.0, None))
        return best[1] if best[0] else None

    def _learn_from_trail(self, picture: SmallPicture, camera: Camera) -> None:
        """Where the robot has since walked, an old picture showed floor."""
        place = camera.position[:2]
        if not self._trail or math.dist(place, self._trail[-1]) > TRAIL_WIDTH:
            self._trail.append(place)
        if not self._lessons or math.dist(place, self._lessons[-1][1].position[:2]) > LESSON_GAP:
            self._lessons.append((picture, camera))
        old, then = self._lessons[0]
        if math.dist(place, then.position[:2]) > LESSON_RANGE or len(self._lessons) > 2 * LESSON_RANGE / LESSON_GAP:
            self._lessons.popleft()
            points = np.array(self._trail)[:, None] + TRAIL_WIDTH * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)])
            walked, to_half = np.zeros(HALF[::-1], np.uint8), scaling(then, HALF)
            for patch in then.to_image(points) @ to_half[:2, :2] + to_half[:2, 2]:
                if (np.abs(patch) < 4 * HALF[0]).all():
                    cv2.fillConvexPoly(walked, np.rint(patch).astype(np.int32), (1,))
            self.appearance.learn(old.half[walked > 0])
