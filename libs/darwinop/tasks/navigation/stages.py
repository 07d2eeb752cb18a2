"""The eight pictures of the PSO navigation paper's figure 8."""

import cv2
import numpy as np

from darwinop.core.geometry import Array
from darwinop.tasks.navigation.ground import GroundImage, PosedImage
from darwinop.tasks.navigation.image_space_planner import PixelChoice

RED, GREEN, BLUE, YELLOW = (40, 40, 230), (60, 200, 40), (230, 110, 20), (0, 220, 255)
ARROW_TIME = 2.0  # an arrow is as long as the way covered in so many seconds


def stages(previous: PosedImage, current: GroundImage, choice: PixelChoice) -> dict[str, Array]:
    """The pictures by their captions."""
    regions = choice.regions
    edges = np.zeros_like(current.image)
    edges[regions.edges[:, 1], regions.edges[:, 0]] = 255
    edges = cv2.dilate(edges, np.ones((3, 3), np.uint8))
    flow, slowest = current.image.copy(), edges.copy()
    for corner, velocity in zip(regions.corners, regions.flows, strict=True):
        draw_velocity(flow, current, corner, velocity)
    for obstacle in regions.obstacles:
        draw_velocity(slowest, current, obstacle.corner, obstacle.velocity)
    return {
        "A. Current image": current.image,
        "B. Previous image": previous.image,
        "C. Ground image": current.ground,
        "D. Optical flow": flow,
        "E. Obstacle edges": edges,
        "F. Minimum optical flow": slowest,
        "G. Result image": regions.free,
        "H. Confirmation image": confirmation(current, choice),
    }


def confirmation(current: GroundImage, choice: PixelChoice) -> Array:
    """Predicted regions in red, the way to the chosen pixel in green, and the robot there in blue."""
    picture = current.image.copy()
    picture[current.ground > choice.regions.free] = RED
    if choice.pixel is not None:
        x, y = choice.pixel.astype(int).tolist()
        left, right = choice.problem.nearest_pixels()
        cv2.polylines(picture, [np.array([left, (x, y), right], np.int32)], False, GREEN, 2, cv2.LINE_AA)
        half, top, bottom = choice.problem.rectangles(np.array([y]))[0].tolist()
        cv2.rectangle(picture, (x - half, top), (x + half, bottom), BLUE, 2)
    return picture


def draw_velocity(picture: Array, seen: GroundImage, pixel: Array, velocity: Array) -> None:
    """Draws an arrow from a pixel (2,) for a velocity (2,) over the floor, in the world, m/s."""
    tip = seen.camera.to_image(seen.camera.to_floor(pixel) + velocity * ARROW_TIME)
    if np.abs(tip).max() < 1e4:
        start, end = (tuple(point.round().astype(int).tolist()) for point in (pixel, tip))
        cv2.circle(picture, start, 4, YELLOW, -1, cv2.LINE_AA)
        cv2.arrowedLine(picture, start, end, RED, 2, cv2.LINE_AA, tipLength=0.25)
