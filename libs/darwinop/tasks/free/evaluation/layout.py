"""The layout keys of the task free."""

from dataclasses import dataclass

import numpy as np

from darwinop.core.geometry import Array
from darwinop.world.layout import Layout


@dataclass(frozen=True)
class FreeLayout(Layout):
    """An empty floor, centred on the start."""

    @property
    def course(self) -> Array:
        """Only the start, (1, 2), m."""
        return np.array([self.start_pose[:2]])
