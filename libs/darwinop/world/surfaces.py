"""How a floor, a mat, a wall or an obstacle looks: its colour, and a shipped pattern or a picture of the user's."""

import dataclasses
import functools
import hashlib
import math
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, Protocol, TypeVar

import cv2
import numpy as np

from darwinop.core.errors import InputError
from darwinop.core.files.pictures import read_picture
from darwinop.core.files.yamlfile import Document, Place
from darwinop.core.geometry import Point, Vector
from darwinop.world.vrml import Node

T = TypeVar("T")
UNTINTED = (1.0, 1.0, 1.0)
LARGEST_SIDE = 1024  # pixels of a picture in a world
ORIGINALS = "textures"  # the folder in which a run keeps the pictures that its layout.yaml names


class Painted(Protocol):
    """A part of a layout that has the keys of a surface."""

    @property
    def colour(self) -> Vector:
        """Red, green and blue from 0 to 1."""

    @property
    def pattern(self) -> str:
        """A name in `textures.PATTERNS`."""

    @property
    def texture(self) -> str | None:
        """A picture's path."""

    @property
    def texture_size(self) -> float:
        """The metres that the width of either covers."""


class _Picture(NamedTuple):
    name: str  # from its content, so that no user's text reaches the world
    original: bytes
    png: bytes  # with sides that are powers of two, as Webots wants them
    aspect: float  # height over width
    mean: Vector


def flat_fields(part: Painted, extent: Point) -> dict[str, Any]:
    """The fields of a floor's or a mat's node. `extent` is its length and width, m."""
    picture = _picture(part.texture) if part.texture else None
    fields = {
        "colour": part.colour,
        "texture": [f"../protos/textures/{picture.name if picture else part.pattern}.png"],
        "repeats": (extent[0] / part.texture_size, extent[1] / part.texture_size / (picture.aspect if picture else 1)),
    }
    return fields | ({"meanColour": [tuple(np.multiply(picture.mean, part.colour).tolist())]} if picture else {})


def solid_fields(part: Painted, extent: Point) -> dict[str, Any]:
    """The fields of an obstacle's node. `extent` is the size of the face that should show the true scale, m."""
    if not part.texture and part.pattern == "plain":
        return {"colour": part.colour}
    fields = flat_fields(part, extent)
    return fields | {"texture": Node("ImageTexture", url=fields["texture"])}


def with_found_pictures(document: Document, layout: T) -> T:
    """The layout that was read from `document`, with each picture sought beside it, and untinted unless it says so."""

    def found(place: Place, part: Any) -> Any:
        path = os.path.abspath(document.path.parent / os.path.expanduser(part.texture.replace("\\", "/")))
        try:
            _picture(path)
        except InputError as error:
            raise document.error((*place, "texture"), str(error)) from None
        written = functools.reduce(lambda value, key: value[key], place, document.data)
        return dataclasses.replace(part, texture=path, colour=part.colour if "colour" in written else UNTINTED)

    return _map_pictured(layout, found)


def gather_pictures(layout: T) -> tuple[T, dict[str, bytes]]:
    """The layout as it must read at the top of a project, and the files that it and its world need there."""
    files = {}

    def gathered(_: Place, part: Any) -> Any:
        picture = _picture(part.texture)
        kept = f"{ORIGINALS}/{picture.name}{Path(part.texture).suffix.lower()}"
        files.update({kept: picture.original, f"protos/textures/{picture.name}.png": picture.png})
        return dataclasses.replace(part, texture=kept)

    return _map_pictured(layout, gathered), files


def _map_pictured(layout: Any, change: Callable[[Place, Any], Any]) -> Any:
    def changed(place: Place, part: Any) -> Any:
        return change(place, part) if hasattr(part, "texture_size") and part.texture else part

    values = {
        key: tuple(changed((key, index), item) for index, item in enumerate(value))
        if isinstance(value, tuple)
        else changed((key,), value)
        for key, value in vars(layout).items()
    }
    return layout if values == vars(layout) else dataclasses.replace(layout, **values)


def _picture(path: str) -> _Picture:
    return _prepared(path, os.stat(path).st_mtime_ns if os.path.isfile(path) else 0)


@functools.lru_cache(32)
def _prepared(path: str, _changed: int) -> _Picture:
    image, original = read_picture(Path(path)), Path(path).read_bytes()
    size = [min(2 ** round(math.log2(side)), LARGEST_SIDE) for side in image.shape[1::-1]]
    png = cv2.imencode(".png", cv2.resize(image, size, interpolation=cv2.INTER_AREA))[1].tobytes()
    blue, green, red = (level / 255 for level in cv2.mean(image)[:3])
    name = f"picture-{hashlib.sha256(original).hexdigest()[:12]}"
    return _Picture(name, original, png, image.shape[0] / image.shape[1], (red, green, blue))
