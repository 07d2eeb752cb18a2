"""Small square patches of a picture, compared by normalised cross-correlation."""

import functools

import numpy as np

from darwinop.core.geometry import Array

SIDE = 24  # samples along a patch


def normalised(patches: Array) -> Array:
    """Patches (n, SIDE, SIDE) as unit vectors (n, SIDE²), whose dot product is their correlation.

    The best-fitting plane is taken out first, since glare and shading are nearly planes at this scale.
    """
    flat = patches.reshape(len(patches), -1).astype(np.float32)
    flat -= flat @ _planes() @ _planes().T
    return flat / (np.linalg.norm(flat, axis=1, keepdims=True) + 1e-6)


@functools.cache
def _planes() -> Array:
    rows, columns = np.indices((SIDE, SIDE)).reshape(2, -1)
    return np.linalg.qr(np.column_stack([np.ones(SIDE**2), rows, columns]))[0].astype(np.float32)
