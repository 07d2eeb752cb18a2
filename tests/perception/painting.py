"""Synthetic pictures with known geometry, drawn at four times the size so that edges blend."""

import cv2
import numpy as np

GREEN, GREY, WOOD = (45, 125, 55), (140, 140, 140), (158, 120, 84)
YELLOW, ORANGE, RED, BLUE = (217, 230, 38), (250, 115, 20), (204, 26, 26), (26, 51, 204)
WHITE, BLACK = (240, 240, 240), (15, 15, 15)
_FINE = 4


class Canvas:
    """Colours are RGB; coordinates have (0, 0) at the centre of the top left pixel."""

    def __init__(self, floor=GREEN, size=(320, 240), tiles=0.0):
        self.size = size
        self.pixels = np.full((size[1] * _FINE, size[0] * _FINE, 3), floor[::-1], np.float32)
        self.y, self.x = ((axis + 0.5) / _FINE - 0.5 for axis in np.ogrid[: size[1] * _FINE, : size[0] * _FINE])
        if tiles:
            self.pixels *= 1 + tiles * ((self.x // 45 + self.y // 45) % 2 * 2 - 1)[..., None]

    def box(self, left, top, right, bottom, colour):
        self.pixels[(self.x > left) & (self.x < right) & (self.y > top) & (self.y < bottom)] = colour[::-1]
        return self

    def ball(self, x, y, radius, colour=YELLOW, glare=False):
        rows, columns = np.nonzero((self.x - x) ** 2 + (self.y - y) ** 2 < radius**2)
        u, v = (self.x[0, columns] - x) / radius, (self.y[rows, 0] - y) / radius
        lit = np.clip(-0.3 * u - 0.6 * v + 0.74 * np.sqrt(np.maximum(1 - u * u - v * v, 0)), 0, 1)
        shine = glare * 600 * np.exp(-((u + 0.25) ** 2 + (v + 0.4) ** 2) / 0.06)
        self.pixels[rows, columns] = (0.4 + 0.6 * lit)[:, None] * colour[::-1] + shine[:, None]
        return self

    def tape(self, points, width, colour=RED):
        path = np.rint((np.array(points) + 0.5) * _FINE - 0.5).astype(np.int32)
        cv2.polylines(self.pixels, [path], False, colour[::-1], width * _FINE)
        return self

    def picture(self, light=1.0, noise=2.0):
        exposed = cv2.resize(np.minimum(self.pixels * np.float32(light), 255), self.size, interpolation=cv2.INTER_AREA)
        return np.clip(exposed + np.random.default_rng(1).normal(0, noise, exposed.shape), 0, 255).astype(np.uint8)
