"""Weighs the cues with a small convolutional network, which OpenCV runs. `darwinop tune floor` trains it."""

import functools
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np

from darwinop.core.errors import InputError
from darwinop.core.geometry import Array
from darwinop.perception.floor.cues import SIZE, Cues

SHIPPED = Path(__file__).with_name("network.onnx")
LOG_NEARNESS = -3.5, 1.5  # the range of log(camera height / depth) that it is taught
# Its outputs for each pixel at HALF: the floor's log odds for the four pixels at SIZE, and then these.
HANGING, MOVING, NEARNESS, SPREAD = range(4, 8)
OUTPUTS = 8


class Surfaces(NamedTuple):
    """What each pixel shows. All are (rows, columns): `floor` at SIZE, and the others at HALF.

    Attributes:
        floor: The log odds that it is floor.
        hanging: The log odds that it is an overhang, such as a table's top.
        moving: The log odds that it moves.
        nearness: log(camera height / depth), for what is not floor.
        spread: The logarithm of that figure's expected error.
    """

    floor: Array
    hanging: Array
    moving: Array
    nearness: Array
    spread: Array


def classify(cues: Cues, weights: str = "shipped") -> Surfaces:
    """`weights` is `shipped`, or the path of a file from `darwinop tune floor`."""
    network = _network(weights)
    for name, cue in cues._asdict().items():
        network.setInput(np.moveaxis(cue, -1, 0)[None].astype(np.float32, order="C"), name)
    out = network.forward()[0]
    floor = out[:HANGING].reshape(2, 2, *out.shape[1:]).transpose(2, 0, 3, 1).reshape(SIZE[::-1])
    return Surfaces(floor, *out[HANGING:])


@functools.cache
def _network(weights: str) -> Any:
    path = SHIPPED if weights == "shipped" else Path(weights)
    try:
        return cv2.dnn.readNetFromONNX(np.fromfile(path, np.uint8))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    except cv2.error:
        raise InputError(f"{path}: is no network from `darwinop tune floor`") from None
