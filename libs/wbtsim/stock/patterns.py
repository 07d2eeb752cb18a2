"""Computed textures, drawn in place of pictures that Webots would download."""

import math
import re

import numpy as np
from numpy.typing import NDArray

_SIDE = 128  # pixels
_GREY = (0.6, 0.6, 0.6)
# The first expression that is found in a material's name gives its pattern and its red, green and blue.
_MATERIALS = {
    "football": ("football", (1.0, 1.0, 1.0)),
    "che(que|cke)r": ("chequer", (0.8, 0.62, 0.42)),
    "dark.?(parquet|strip)|parquetry.dark|leather|oak": ("planks", (0.4, 0.27, 0.17)),
    "parquet|wood|pine": ("planks", (0.76, 0.58, 0.38)),
    "grass": ("speckle", (0.24, 0.5, 0.16)),
    "brick": ("tiles", (0.62, 0.3, 0.22)),
    "marble|porcelain": ("tiles", (0.88, 0.87, 0.85)),
    "tiles|pavement": ("tiles", (0.62, 0.61, 0.58)),
    "asphalt|rubber": ("speckle", (0.22, 0.22, 0.23)),
    "soil|mud|rust": ("speckle", (0.42, 0.3, 0.2)),
    "sand|cardboard|burlap": ("speckle", (0.74, 0.6, 0.42)),
    "copper": ("speckle", (0.75, 0.45, 0.3)),
    "roughcast|plaster": ("speckle", (0.86, 0.85, 0.82)),
    "paint|plastic|polymer": ("plain", (1.0, 1.0, 1.0)),
    "alumin|steel|metal": ("plain", (0.68, 0.69, 0.71)),
}


def pattern_for(address: str) -> NDArray[np.uint8]:
    """A square BGR picture that tiles, for the material named in the last part of an address. Grey if none is."""
    name = address.rpartition("/")[2].lower()
    pattern, colour = next((found for key, found in _MATERIALS.items() if re.search(key, name)), ("speckle", _GREY))
    return np.rint(255 * _brightness(pattern)[..., None] * colour[::-1]).clip(0, 255).astype(np.uint8)


def _brightness(pattern: str) -> NDArray[np.float64]:
    t, s = (np.mgrid[:_SIDE, :_SIDE] + 0.5) / _SIDE
    random = np.random.default_rng(0)
    if pattern == "chequer":
        return np.where((s < 0.5) == (t < 0.5), 1.0, 0.55)
    if pattern == "planks":
        return random.uniform(0.85, 1.1, 8)[(8 * t).astype(int)] * np.where(8 * t % 1 < 0.06, 0.75, 1.0)
    if pattern == "tiles":
        return np.where(np.minimum(2 * s % 1, 2 * t % 1) < 0.03, 0.65, 1.0)
    if pattern == "speckle":
        return random.uniform(0.92, 1.08, s.shape)
    if pattern == "football":
        # On a sphere, a dark patch at each corner of an icosahedron.
        longitude, latitude = math.tau * s, math.pi * (t - 0.5)
        x, y, z = np.abs([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)])
        golden = (1 + math.sqrt(5)) / 2
        cosine = np.max([x + golden * y, y + golden * z, z + golden * x], axis=0) / math.hypot(1, golden)
        return np.where(cosine > math.cos(0.31), 0.08, 1.0)
    return np.ones_like(s)
