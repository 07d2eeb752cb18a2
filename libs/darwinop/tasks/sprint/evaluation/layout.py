"""The layout keys of the task sprint."""

from dataclasses import dataclass

from darwinop.world.layout import Layout
from darwinop.world.parts import TURF, Floor, Start


@dataclass(frozen=True)
class SprintLayout(Layout):
    """A lane along x, whose start line is at the origin."""

    floor: Floor = Floor((6, 3), (1.5, 0), TURF, "carpet")
    start: Start | None = Start((-0.08, 0))
