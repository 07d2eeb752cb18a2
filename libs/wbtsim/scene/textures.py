"""The pictures of ImageTexture nodes."""

import functools
import os
import struct
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from wbtsim.errors import WorldError
from wbtsim.scene.frames import Vector
from wbtsim.stock.patterns import pattern_for
from wbtsim.vrml.node import Node


def texture_source(texture: Node) -> Path | str | None:
    """The first of its files that exists, counted from the file that names it; or else its first network address."""
    folder = texture.place_of("url").file.parent
    paths = (folder / url for url in texture["url"] if "://" not in url)
    remote = next((url for url in texture["url"] if "://" in url), None)
    return next((path for path in paths if os.path.isfile(path)), remote)


@functools.lru_cache(8)
def load_texture(texture: Node) -> NDArray[np.uint8]:
    """The picture in BGR, shaped (rows, columns, 3): white if it is missing, and a plain pattern if it is remote."""
    import cv2  # a run without pictures need not load it

    source = texture_source(texture)
    if not isinstance(source, Path):
        return pattern_for(source) if source else np.full((1, 1, 3), 255, np.uint8)
    image = cv2.imdecode(np.fromfile(source, np.uint8), cv2.IMREAD_COLOR)
    if image is None:
        raise WorldError(texture.place, f"the picture '{source.name}' is damaged")
    return np.asarray(image, np.uint8)


def red_level(appearance: Node | None, texture_point: Vector) -> float:
    """The red of a surface, from 0 to 1, at a pair of texture coordinates."""
    if appearance is None:
        return 1.0
    if appearance.type == "PBRAppearance":
        red, texture = appearance["baseColor"][0], appearance["baseColorMap"]
    else:
        red, texture = appearance["material"]["diffuseColor"][0] if appearance["material"] else 1, appearance["texture"]
    if texture is None:
        return red
    image, (s, t) = load_texture(texture), texture_point
    rows, columns, _ = image.shape
    return red * int(image[int(-t * rows // 1) % rows, int(s * columns // 1) % columns, 2]) / 255


def picture_size(path: Path) -> tuple[int, int] | None:
    """Width and height from a PNG's or JPEG's header, without decoding it. None for anything else."""
    try:
        with path.open("rb") as file:
            head = file.read(24)
            if head.startswith(b"\x89PNG\r\n\x1a\n"):
                return struct.unpack(">II", head[16:])
            file.seek(2)
            while head.startswith(b"\xff\xd8"):
                marker, length = struct.unpack(">HH", file.read(4))
                if marker in (0xFFC0, 0xFFC1, 0xFFC2):
                    return struct.unpack(">xHH", file.read(5))[::-1]
                file.seek(max(length - 2, 0), 1)
    except (OSError, struct.error):
        pass
    return None
