"""Connected patches of a learnt colour, whatever their shape."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from darwinop.core.geometry import Array, Point
from darwinop.perception.colours import Colour
from darwinop.perception.masks import colour_levels
from darwinop.perception.seed_fill import Region, seed_fill
from darwinop.perception.settings import VisionSettings
from darwinop.perception.sightings import draw_mask

MOST_BLOBS = 20
_FOOT_ROWS = 3  # the lowest rows, whose middle is taken; a single row is ragged


@dataclass(frozen=True, eq=False)
class BlobInImage:
    """One patch, in pixels of a picture of `shape` (height, width)."""

    region: Region
    shape: tuple[int, ...]

    @property
    def foot(self) -> Point:
        """The middle of its lower edge."""
        x, y, _, height = self.region.box
        return x + float(np.nonzero(self.region.inside[-_FOOT_ROWS:])[1].mean()), y + height - 0.5

    @property
    def mask(self) -> Array:
        """(height, width), True on its pixels."""
        mask = np.zeros(self.shape, bool)
        self.region.paint(mask)
        return mask

    def draw(self, image: Array) -> None:
        """Tints its pixels."""
        draw_mask(image, self.mask)


def blobs_in_image(image: Array, colours: Sequence[Colour], settings: VisionSettings) -> list[BlobInImage]:
    """The patches of those colours in a BGR picture, the largest first."""
    least = settings.least_blob * image.shape[0] * image.shape[1]
    regions = seed_fill(colour_levels(image, colours, settings.objects), least)
    return [BlobInImage(region, image.shape[:2]) for region in regions[:MOST_BLOBS]]
