"""A second opinion from a pretrained vision transformer, DINOv2 (Oquab et al., 2023). It needs the extra `learned`.

The model knows no floors. But it describes each patch by what it is made of, so patches are floor as far as they are
described like those that are already known to be.
"""

import functools
import math
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import cv2
import numpy as np

from darwinop.core.errors import InputError
from darwinop.core.geometry import Array
from darwinop.perception.floor.cues import SIZE
from darwinop.perception.settings import FloorFinderSettings

PATCH, PATCHES = 14, (28, 21)  # a patch's side in pixels; how many a picture is cut into, across and down
BEFORE_FEET = np.s_[-4:, 8:20]  # patches
EVEN, STEEPNESS = 0.5, 30.0  # the likeness, a cosine, at which the odds are even; the log odds that a unit of it adds
NETWORK_ODDS = 3.0  # the most that the small network's log odds count beside those
_MEAN, _DEVIATION = (0.485, 0.456, 0.406), (0.229, 0.224, 0.225)  # of red, green and blue, as the model was trained


def describe(image: Array, model: str) -> Array:
    """A unit vector for each patch of an 8-bit BGR picture: (rows, columns, features)."""
    network = load_model(model)
    import torch

    resized = cv2.resize(image, (PATCH * PATCHES[0], PATCH * PATCHES[1]), interpolation=cv2.INTER_AREA)
    pixels = np.moveaxis((resized[..., ::-1] / 255 - _MEAN) / _DEVIATION, -1, 0)
    with torch.no_grad():
        tokens = network(torch.tensor(pixels[None], dtype=torch.float32)).last_hidden_state[0].numpy()
    patches = tokens[-PATCHES[0] * PATCHES[1] :].reshape(*PATCHES[::-1], -1)
    return patches / np.linalg.norm(patches, axis=2, keepdims=True)


def second_opinion(image: Array, odds: Array, model: str, known: Array | None = None) -> Array:
    """The log odds of floor at SIZE, from a BGR picture and the small network's.

    Args:
        known: Which pixels at SIZE are known to be floor; by default those at the bottom centre.
    """
    patches = describe(image, model)
    if known is None:
        weights = np.zeros(PATCHES[::-1])
        weights[BEFORE_FEET] = 1
    else:
        weights = cv2.resize(known.astype(np.float32), PATCHES, interpolation=cv2.INTER_AREA)
    floor = np.tensordot(weights, patches, 2)
    likeness = patches @ floor / np.linalg.norm(floor)
    return odds.clip(-NETWORK_ODDS, NETWORK_ODDS) + STEEPNESS * (cv2.resize(likeness, SIZE) - EVEN).astype(np.float32)


class Teacher:
    """Shows the model a picture now and then, in a thread of its own, and teaches the fast finder what it saw.

    A lesson is collected when the next is due, so a run repeats whatever the computer's speed.
    """

    def __init__(self, settings: FloorFinderSettings) -> None:
        load_model(settings.model)
        self._settings, self._thread = settings, ThreadPoolExecutor(1, "floor model")
        self._due = -math.inf
        self._pending: tuple[Array, Future[Array]] | None = None

    def lesson(self, time: float, image: Array, odds: Array) -> tuple[Array, Array] | None:
        """The BGR pixels (n, 3) of floor and of other things in an earlier picture, if a lesson is due at `time`, s."""
        if time < self._due:
            return None
        pending, self._pending, self._due = self._pending, None, time + self._settings.model_period
        if (known := np.minimum.accumulate(odds[::-1])[::-1] > NETWORK_ODDS).any():
            opinion = self._thread.submit(second_opinion, image, odds, self._settings.model, known)
            self._pending = cv2.resize(image, SIZE), opinion
        if pending is None:
            return None
        picture, judged = pending[0], pending[1].result()
        return picture[judged > NETWORK_ODDS], picture[judged < -NETWORK_ODDS]


@functools.cache
def load_model(model: str) -> Any:
    """Downloads it on first use, into Hugging Face's cache. Raises InputError if it cannot be had."""
    try:
        import torch  # noqa: F401
        import transformers
    except ImportError:
        raise InputError("the floor finder's method `learned` needs: pip install 'darwinop[learned]'") from None
    transformers.logging.disable_progress_bar()
    try:
        return transformers.Dinov2Model.from_pretrained(model).eval()
    except (OSError, ValueError) as error:
        raise InputError(f"the model {model} cannot be loaded: {str(error).splitlines()[0]}") from None
