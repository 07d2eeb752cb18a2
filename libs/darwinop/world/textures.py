"""Grey textures, which a colour tints. A floor's covers one square metre, and repeats without a seam."""

from collections.abc import Callable

import numpy as np

from darwinop.core.geometry import Array

SIDE = 512


def texture(pattern: str) -> Array:
    """8-bit pixels. Coarse grey steps keep the file small."""
    # The legacy generator's stream is frozen, so every NumPy version draws the same floor.
    shade = PATTERNS[pattern](np.random.RandomState(1))
    return (np.rint(np.clip(shade, 0, 1) * 85) * 3).astype(np.uint8)


def _noise(random: np.random.RandomState, along_x: float, along_y: float) -> Array:
    """Periodic Gaussian noise of deviation 1, blurred by so many pixels along each axis."""
    frequency = np.fft.fftfreq(SIDE)
    blur = np.exp(-2 * np.pi**2 * ((frequency * along_x) ** 2 + (frequency[:, None] * along_y) ** 2))
    field = np.fft.ifft2(np.fft.fft2(random.standard_normal((SIDE, SIDE))) * blur).real
    return (field - field.mean()) / field.std()


def _planks(random: np.random.RandomState) -> Array:
    """Boards 12.5 cm wide along y, each with its own tone and grain, their ends staggered."""
    rings = np.sin(5 * _noise(random, 9, 70))
    shade = 0.92 + 0.018 * rings + 0.016 * _noise(random, 0.7, 14)
    for board in np.split(shade, 8, axis=1):
        board += random.uniform(-0.045, 0.045)
        board[:2] *= 0.72
        board[:, :2] *= (0.66, 0.85)
        board[:] = np.roll(board, random.randint(SIDE), axis=0)
    return shade


def _tiles(random: np.random.RandomState) -> Array:
    """Mottled 25 cm tiles in 6 mm of grout."""
    tones = np.kron(random.uniform(-0.03, 0.03, (4, 4)), np.ones((SIDE // 4, SIDE // 4)))
    shade = 0.94 + tones + 0.012 * _noise(random, 9, 9) + 0.007 * _noise(random, 1.5, 1.5)
    grout = np.arange(SIDE) % (SIDE // 4) < 3
    return np.where(grout | grout[:, None], 0.7, shade)


def _carpet(random: np.random.RandomState) -> Array:
    """Tufts of a few millimetres, and broad patches where the pile lies another way."""
    return 0.9 + 0.04 * _noise(random, 1.1, 1.1) + 0.014 * _noise(random, 14, 14)


def _wood(random: np.random.RandomState) -> Array:
    """Veneer, with its grain along x."""
    return 0.92 + 0.03 * np.sin(5 * _noise(random, 80, 12)) + 0.02 * _noise(random, 20, 1)


def _parquet(random: np.random.RandomState) -> Array:
    """Squares of 25 cm, each of four strips, laid alternately along x and along y."""
    side = SIDE // 4
    tones = np.kron(random.uniform(-0.07, 0.05, (16, 4)), np.ones((side // 4, side)))
    strips = (_wood(random) + tones) * np.where(np.arange(SIDE)[:, None] % (side // 4) < 1, 0.78, 1)
    return np.where((np.indices((SIDE, SIDE)) // side).sum(axis=0) % 2, strips, strips.T)


def _chequer(random: np.random.RandomState) -> Array:
    """Light and dark 25 cm squares."""
    return np.where((np.indices((SIDE, SIDE)) // (SIDE // 4)).sum(axis=0) % 2, 0.55, 0.97) + 0.008 * _noise(
        random, 6, 6
    )


def _stone(random: np.random.RandomState) -> Array:
    """Clouds and thin veins, with no joints."""
    veins = np.exp(-((8 * _noise(random, 30, 18)) ** 2))
    return 0.92 + 0.025 * _noise(random, 25, 25) + 0.012 * _noise(random, 4, 4) - 0.09 * veins


def _fabric(random: np.random.RandomState) -> Array:
    """A coarse weave."""
    return 0.92 + 0.02 * (_noise(random, 1.2, 30) + _noise(random, 30, 1.2))


def _stripes(random: np.random.RandomState) -> Array:
    """Bands of 3 to 12 cm, as on a rug."""
    bands = np.repeat((1.0, 0.6, 1.0, 0.78, 0.45, 0.78), (64, 16, 32, 48, 48, 48))
    return np.tile(bands, (SIDE, 2)) * (0.97 + 0.012 * _noise(random, 2, 8))


def _football(_: np.random.RandomState) -> Array:
    """For a sphere, by longitude and latitude: a dark pentagon at each corner of an icosahedron."""
    golden = (1 + 5**0.5) / 2
    corners = np.array([np.roll((0, a, b * golden), turn) for a in (-1, 1) for b in (-1, 1) for turn in range(3)])
    longitude, latitude = np.meshgrid(np.linspace(0, 2 * np.pi, SIDE // 2), np.linspace(0, np.pi, SIDE // 4))
    points = np.stack(
        [np.sin(latitude) * np.cos(longitude), np.sin(latitude) * np.sin(longitude), np.cos(latitude)], -1
    )
    nearest, second, third = np.moveaxis(-np.sort(-points @ corners.T, axis=-1)[..., :3], -1, 0)
    return np.where(nearest - (second + third) / 2 > 0.42, 0.12, 1.0)


PATTERNS: dict[str, Callable[[np.random.RandomState], Array]] = {
    "plain": lambda _: np.ones((8, 8)),
    "planks": _planks,
    "tiles": _tiles,
    "carpet": _carpet,
    "parquet": _parquet,
    "chequer": _chequer,
    "stone": _stone,
    "wood": _wood,
    "fabric": _fabric,
    "stripes": _stripes,
    "football": _football,
}
