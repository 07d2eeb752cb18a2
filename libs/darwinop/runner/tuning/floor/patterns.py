"""Random seamless textures: noise, tiles and boards, stripes, and scattered shapes."""

import math

import cv2
import numpy as np
from numpy.random import Generator

from darwinop.core.geometry import Array

SIDE = 256


def log_uniform(chance: Generator, low: float, high: float) -> float:
    """A number whose logarithm is drawn evenly."""
    return math.exp(chance.uniform(math.log(low), math.log(high)))


def random_texture(chance: Generator) -> Array:
    """Bytes (SIDE, SIDE, 3), bright enough to be tinted."""
    kind = chance.choice(4, p=(0.25, 0.45, 0.1, 0.2))
    logs = log_uniform(chance, 0.008, 0.06 if kind else 0.18) * _noise(chance)[..., None] * chance.normal(1, 0.1, 3)
    if kind:
        logs += (_tiles, _stripes, _shapes)[kind - 1](chance)
    return (255 * np.exp(logs - np.quantile(logs, 0.98))).clip(0, 255).astype(np.uint8)


def _noise(chance: Generator) -> Array:
    """Fractal, and perhaps drawn out into a grain; its deviation is 1."""
    frequency, stretch = np.fft.fftfreq(SIDE), log_uniform(chance, 2, 15) if chance.random() < 0.4 else 1
    spectrum = (np.hypot(frequency * stretch, frequency[:, None]) + 0.01) ** -chance.uniform(0.3, 1.8)
    field = np.fft.ifft2(np.fft.fft2(chance.standard_normal((SIDE, SIDE))) * spectrum).real
    return (field - field.mean()) / field.std()


def _tones(chance: Generator, count: int, spread: float, colourful: float) -> Array:
    return spread * (chance.normal(size=(count, 1)) + colourful * chance.normal(size=(count, 3)))


def _tiles(chance: Generator) -> Array:
    rows = int(chance.choice((2, 4, 4, 8, 16)))
    columns = rows if chance.random() < 0.5 else max(rows // int(chance.choice((2, 4, 8))), 1)
    y, x = np.indices((SIDE, SIDE))
    row = y * rows // SIDE
    if rows != columns:
        x = (x + chance.integers(SIDE, size=rows)[row]) % SIDE
    column = x * columns // SIDE
    logs = _tones(chance, rows * columns, log_uniform(chance, 0.005, 0.15), 0.15)[row * columns + column]
    if chance.random() < 0.22:
        logs += ((row + column) % 2)[..., None] * (chance.uniform(0.2, 1.6) + chance.normal(0, 0.15, 3))
    width = chance.integers(1, 4)
    joint = (y % (SIDE // rows) < width) | (x % (SIDE // columns) < width)
    return logs + joint[..., None] * log_uniform(chance, 0.08, 0.9) * chance.choice((-1, -1, -1, 0.5))


def _stripes(chance: Generator) -> Array:
    stripe = np.cumsum(chance.random(SIDE) < log_uniform(chance, 0.02, 0.2)) % chance.integers(2, 6)
    return np.repeat(_tones(chance, 6, log_uniform(chance, 0.05, 0.5), 0.5)[stripe][None], SIDE, axis=0)


def _shapes(chance: Generator) -> Array:
    logs, size = np.zeros((SIDE, SIDE, 3), np.float32), log_uniform(chance, 2, 30)
    for tone in _tones(chance, int(log_uniform(chance, 10, 400)), log_uniform(chance, 0.05, 0.5), chance.random()):
        corners = chance.uniform(0, SIDE, 2) + chance.normal(0, size, (chance.integers(3, 12), 2))
        cv2.fillConvexPoly(logs, cv2.convexHull(corners.astype(np.int32)), tone.tolist())
    return logs
