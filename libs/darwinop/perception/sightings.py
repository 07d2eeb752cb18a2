"""What the detectors report, in pixels: x to the right, y down, (0, 0) at the centre of the top left pixel."""

from dataclasses import dataclass

import cv2
import numpy as np

from darwinop.core.geometry import Array, Point

_INK = (255, 0, 255)
_SHIFT = 4  # OpenCV's fractional bits


@dataclass(frozen=True)
class BallInImage:
    """A ball in an image.

    Attributes:
        x: Its centre's column, pixels.
        y: Its centre's row, pixels.
        radius: Pixels.
        score: How sure the detector is, from 0 to 1.
        cut: Whether the image's edge cuts it. Its centre may then lie outside.
    """

    x: float
    y: float
    radius: float
    score: float = 1.0
    cut: bool = False

    def draw(self, image: Array) -> None:
        """Draws it into an 8-bit BGR image, in place."""
        x, y, radius = (round(value * (1 << _SHIFT)) for value in (self.x, self.y, self.radius))
        cv2.circle(image, (x, y), radius, _INK, _pen(image), cv2.LINE_AA, _SHIFT)
        cv2.circle(image, (x, y), _pen(image) << _SHIFT, _INK, cv2.FILLED, cv2.LINE_AA, _SHIFT)


@dataclass(frozen=True, eq=False)
class GoalInImage:
    """The goal's outer edges, and `mask`, its pixels.

    A foot is the lowest point of that side's outer edge; it is None if the side or its foot is out of the picture.
    """

    left: float
    top: float
    right: float
    bottom: float
    left_foot: Point | None
    right_foot: Point | None
    mask: Array

    @property
    def box(self) -> tuple[float, float, float, float]:
        """x, y, width and height, from the picture's top left corner."""
        return self.left + 0.5, self.top + 0.5, self.right - self.left, self.bottom - self.top

    def draw(self, image: Array) -> None:
        """Draws it into an 8-bit BGR image, in place."""
        corners = (round(self.left), round(self.top)), (round(self.right), round(self.bottom))
        cv2.rectangle(image, *corners, _INK, _pen(image))
        for x, y in filter(None, (self.left_foot, self.right_foot)):
            cv2.circle(image, (round(x), round(y)), 3 * _pen(image), (0, 255, 255), cv2.FILLED, cv2.LINE_AA)


@dataclass(frozen=True, eq=False)
class LineInImage:
    """One piece of tape.

    `points` (n, 2) run along its centre from the end nearer the bottom of the picture, and `widths` is the tape's width
    at each. Where the tape branches they follow its longest way, while `mask` holds all of the piece.
    """

    points: Array
    widths: Array
    mask: Array

    @property
    def length(self) -> float:
        """Along its centre, pixels."""
        return float(np.linalg.norm(np.diff(self.points, axis=0), axis=1).sum())

    def draw(self, image: Array) -> None:
        """Draws it into an 8-bit BGR image, in place."""
        draw_mask(image, self.mask)
        path = np.rint(self.points * (1 << _SHIFT)).astype(np.int32)
        cv2.polylines(image, [path], False, (0, 255, 255), _pen(image), cv2.LINE_AA, _SHIFT)


@dataclass(frozen=True)
class MarkerInImage:
    """A marathon marker.

    Attributes:
        x: The column of its figure's middle, pixels.
        y: The row.
        size: The longer side of the figure's bounding box, pixels.
        direction: left, right or forward.
        kind: arrow or apriltag.
        score: Its correlation with the ideal figure, up to 1.
    """

    x: float
    y: float
    size: float
    direction: str
    kind: str
    score: float

    def draw(self, image: Array) -> None:
        """Draws it into an 8-bit BGR image, in place."""
        x, y, reach = round(self.x), round(self.y), round(0.8 * self.size)
        cv2.circle(image, (x, y), reach, _INK, _pen(image), cv2.LINE_AA)
        cv2.putText(
            image, self.direction, (x + reach, y), cv2.FONT_HERSHEY_SIMPLEX, 0.5 * _pen(image), _INK, _pen(image)
        )


@dataclass(frozen=True, eq=False)
class FloorInImage:
    """The floor as a mask of booleans, (height, width)."""

    mask: Array

    @property
    def share(self) -> float:
        """How much of the image is floor, from 0 to 1."""
        return float(self.mask.mean())

    def draw(self, image: Array) -> None:
        """Draws it into an 8-bit BGR image, in place."""
        draw_mask(image, self.mask)


def draw_mask(image: Array, mask: Array) -> None:
    """Tint the pixels of a boolean mask."""
    image[mask] = image[mask] // 2 + np.array(_INK, np.uint8) // 2


def _pen(image: Array) -> int:
    return max(round(max(image.shape[:2]) / 400), 1)
