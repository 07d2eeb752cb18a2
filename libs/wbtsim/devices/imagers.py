"""Cameras and range finders. A sample records where everything is; it is drawn only if somebody looks at it."""

import mmap
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wbtsim.devices.base import DeviceContext, Samples, SimulatedDevice
from wbtsim.drawing.snapshot import Snapshot, take_snapshot
from wbtsim.vrml.node import Node

_NOISE_SLACK = 1 << 16  # how many places a frame's stretch of noise may start from


class _ImagingDevice(SimulatedDevice):
    """Its sample is the frame's number. The pixels go through shared memory, once the controller asks for them."""

    def __init__(self, node: Node, tag: int, context: DeviceContext) -> None:
        super().__init__(node, tag, context)
        self._size = node["height"], node["width"]
        self._random = context.simulation.random()
        self._noise_seed = self._random.integers(1 << 62)
        self._snapshot: Snapshot | None = None
        self.frames = self._drawn = self._noise_start = 0
        self._path = context.folder / f"image{id(self)}"
        with self._path.open("w+b") as file:
            file.truncate(4 * node["width"] * node["height"])
            self._memory = mmap.mmap(file.fileno(), 0)

    def describe(self) -> dict[str, Any]:
        return {**super().describe(), "memory": str(self._path)}

    def sample(self, samples: Samples) -> None:
        simulation, node = self.context.simulation, self.node
        eye = simulation.solid_of(node).frame()
        self._snapshot = take_snapshot(simulation, eye, node, self._size, self.context.led_colours)
        self._noise_start = int(self._random.integers(_NOISE_SLACK))
        samples[self.tag] = self.frames = self.frames + 1

    def share(self) -> None:
        """Draw the latest sample into the shared memory."""
        if self._snapshot and self._drawn != self.frames:
            self._draw(self._snapshot)
            self._drawn = self.frames

    def _draw(self, snapshot: Snapshot) -> None:
        raise NotImplementedError

    @cached_property
    def _gauss(self) -> NDArray[np.float32]:
        """Standard normal numbers. Each frame takes a random stretch of them, which is cheaper than drawing anew."""
        count = 3 * self._size[0] * self._size[1] + _NOISE_SLACK
        return np.random.default_rng(self._noise_seed).standard_normal(count, dtype=np.float32)


class CameraDevice(_ImagingDevice):
    """`pixels` is the frame last drawn: BGRA, shaped (rows, columns, 4)."""

    def __init__(self, node: Node, tag: int, context: DeviceContext) -> None:
        super().__init__(node, tag, context)
        self._exposure = self._next_exposure = node["exposure"]
        self.pixels = np.frombuffer(self._memory, np.uint8).reshape(*self._size, 4)

    def set_exposure(self, exposure: float) -> None:
        """It applies from the next sample on."""
        self._next_exposure = exposure

    def sample(self, samples: Samples) -> None:
        self._exposure = self._next_exposure
        super().sample(samples)

    def save(self, path: str, quality: int) -> int:
        """Write the latest frame as PNG, or as JPEG of that quality (1 to 100). Gives 0, or -1 if it fails."""
        import cv2

        self.share()
        suffix = Path(path).suffix.lower()
        if suffix not in (".png", ".jpg", ".jpeg") or not (suffix == ".png" or 1 <= quality <= 100):
            return -1
        options = [] if suffix == ".png" else [cv2.IMWRITE_JPEG_QUALITY, quality]
        try:
            Path(path).write_bytes(cv2.imencode(suffix, self.pixels[..., :3], options)[1].tobytes())
        except OSError:
            return -1
        return 0

    @cached_property
    def _noise(self) -> NDArray[np.int8]:
        return np.rint(self._gauss * (255 * self.node["noise"])).clip(-127, 127).astype(np.int8)

    def _draw(self, snapshot: Snapshot) -> None:
        import cv2  # a run without pictures need not load it

        image: Any = self.context.renderer.colours(snapshot, self._exposure)
        if self.node["noise"]:
            noise = self._noise[self._noise_start :][: image.size].reshape(image.shape)
            image = cv2.add(image, noise, dtype=cv2.CV_8U)
        cv2.cvtColor(image, cv2.COLOR_RGB2BGRA, dst=self.pixels)


class RangeFinderDevice(_ImagingDevice):
    """Depths along the optical axis, m, as float32; infinite outside its range."""

    def _draw(self, snapshot: Snapshot) -> None:
        node, depth = self.node, self.context.renderer.depths(snapshot)
        outside = (depth < node["minRange"]) | (depth >= node["maxRange"])
        if node["noise"]:
            depth += (
                node["noise"] * node["maxRange"] * self._gauss[self._noise_start :][: depth.size].reshape(self._size)
            )
        if node["resolution"] > 0:
            depth = np.floor(depth / node["resolution"] + 0.5) * node["resolution"]
        depth[outside] = np.inf
        self._memory[:] = depth.astype(np.float32).tobytes()
