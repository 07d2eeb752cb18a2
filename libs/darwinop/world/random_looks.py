"""Random numbers and colours, rounded so that a written layout reads well."""

import colorsys
import math
from random import Random

import cv2
import numpy as np

from darwinop.core.geometry import Point, Vector
from darwinop.world.parts import Floor, Pattern

FLOOR_PATTERNS: tuple[Pattern, ...] = ("plain", "planks", "tiles", "carpet")


def between(random: Random, low: float, high: float) -> float:
    """An evenly drawn number, to three decimals."""
    return round(random.uniform(low, high), 3)


def shade(random: Random, hue_deg: Point = (0, 360), saturation: Point = (0, 1), value: Point = (0.1, 1)) -> Vector:
    """A colour from ranges of hue, saturation and value."""
    hue = random.uniform(*hue_deg) / 360 % 1
    red, green, blue = colorsys.hsv_to_rgb(hue, random.uniform(*saturation), random.uniform(*value))
    return round(red, 2), round(green, 2), round(blue, 2)


def distinguishable(first: Vector, second: Vector) -> bool:
    """In CIELAB: 25 apart in colour, or 40 apart in lightness, which shading alone does not bridge."""
    one, other = cv2.cvtColor(np.array([[first, second]], np.float32), cv2.COLOR_RGB2Lab)[0]
    return math.dist(one[1:], other[1:]) >= 25 or abs(one[0] - other[0]) >= 40


def colour_against(random: Random, background: Vector) -> Vector:
    """A random colour that can be told from the background: red, green and blue from 0 to 1."""
    while not distinguishable(colour := shade(random), background):
        pass
    return colour


def random_floor(random: Random) -> Floor:
    """One of FLOOR_PATTERNS, in the colour of wood, of stone, or of a dyed carpet."""
    wood = shade(random, (20, 42), (0.3, 0.65), (0.4, 0.85))
    stone = shade(random, (0, 360), (0, 0.12), (0.25, 0.9))
    dyed = shade(random, (0, 360), (0.2, 0.7), (0.3, 0.8))
    return Floor(colour=random.choice([wood, stone, dyed]), pattern=random.choice(FLOOR_PATTERNS))
