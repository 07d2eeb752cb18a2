"""Finding the floor in a picture."""

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.perception.camera import Camera
from darwinop.perception.colours import Colour
from darwinop.perception.floor.appearance import BEFORE_FEET, FloorAppearance
from darwinop.perception.floor.cues import HALF, SIZE, SmallPicture
from darwinop.perception.floor.finder import FloorFinder
from darwinop.perception.floor.pretrained import second_opinion
from darwinop.perception.masks import colour_mask
from darwinop.perception.settings import VisionSettings
from darwinop.perception.sightings import FloorInImage

_DOUBT, _UNLIKE = 1.75, 2.0  # taken from the log odds in a photograph: everywhere, and where the colour is another
_SAMPLED = 8.0  # by which a calibrated colour raises them
_FEET = 0.1  # floor reaches into this share of the picture's lowest rows


def find_floor(
    image: Array, colours: Sequence[Colour], settings: VisionSettings, camera: Camera | None = None
) -> FloorInImage:
    """The floor in one picture alone, as far as it reaches up from the feet.

    Args:
        image: 8-bit BGR, (height, width, 3).
        colours: The floor's samples; with none, it is taken to look like the bottom centre of the image.
        camera: That of the image, if it is known.
    """
    finder, small = settings.floor_finder, SmallPicture.of(image, camera).image
    alone = replace(settings, floor_finder=replace(finder, method="network"))
    odds = FloorFinder((), alone).find(small, camera).floor
    if camera is None:
        # Averaged with the mirror image's, the odds vary less.
        odds = (odds + FloorFinder((), alone).find(cv2.flip(small, 1)).floor[:, ::-1]) / 2
    if colours:
        # One picture has no parallax to set against what the user has said.
        sampled = colour_mask(cv2.blur(image, (3, 3)), colours, settings.floor).astype(np.float32)
        odds = odds.clip(-_DOUBT, _DOUBT) + _SAMPLED * (cv2.resize(sampled, SIZE, interpolation=cv2.INTER_AREA) - 0.5)
    elif finder.method == "learned":
        odds = second_opinion(image, odds, finder.model)
    elif camera is None:
        # With no horizon and no parallax to go by, a surface that looks unlike the floor at the feet is not trusted.
        at_feet = FloorAppearance()
        at_feet.learn(cv2.resize(small, HALF, interpolation=cv2.INTER_AREA)[BEFORE_FEET].reshape(-1, 3))
        # The feet do stand on floor, however little the network makes of it.
        doubt = min(_DOUBT, float(np.median(odds[::2, ::2][BEFORE_FEET])) - 2 * _DOUBT)
        odds = odds - max(doubt, -_UNLIKE) - _UNLIKE * (1 - cv2.GaussianBlur(at_feet.likeness(small), (0, 0), 2) / 255)
    return FloorInImage(cv2.resize(from_the_feet(odds), image.shape[1::-1]) > 0)


def from_the_feet(odds: Array) -> Array:
    """Log odds of floor, (rows, columns), made negative in the patches that do not reach the lowest rows."""
    patches = cv2.connectedComponents((odds > 0).view(np.uint8))[1]
    return np.where(np.isin(patches, patches[-round(_FEET * len(odds)) :]), odds, -np.abs(odds))
