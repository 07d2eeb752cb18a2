"""The layout keys of the task sway."""

from dataclasses import dataclass

from darwinop.world.layout import Layout
from darwinop.world.parts import STONE, Floor, Head


@dataclass(frozen=True)
class SwayLayout(Layout):
    """An open floor; the cylinders to locate are its `obstacles`."""

    floor: Floor = Floor((5, 5), (0.8, 0), STONE, "tiles")
    camera: Head | None = "rgbd"
    time_limit: float | None = 120
