"""Webots' shading of rough surfaces, in the terms of OpenGL's fixed lighting.

Webots (pbr.frag and hdr_resolve.frag) gives a surface of linear colour b the radiance and pixel value

    L = 0.96 b (sky + sum of 0.96 color intensity^2 cos / pi) + gloss + emissive,
    pixel = 255 (1 - exp(-exposure L))^(1 / 2.2).

OpenGL multiplies colour, texture and light into 8 bits, so it is made to draw g = (L / ceiling)^(1 / 2.2), in which
those products still hold, and a table turns g into the pixel. Its light is linear in the cosine and g is not: the
two agree in shade and on level ground. The gloss is taken as the same everywhere.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wbtsim.scene.frames import Array, Vector
from wbtsim.scene.model import Mount, Scene
from wbtsim.vrml.node import Node

GAMMA = 2.2
_MOST_LIGHTS = 7  # OpenGL has eight, and one carries the ambient light
_BRIGHTEST_SKY = 2.5
# A glowing surface is dark paint with this much OpenGL emission, which makes the light on it negligible.
GLOW = 20.0


class Surface(NamedTuple):
    """What is drawn of an appearance. `led` is the LED that drives its emission."""

    colour: tuple[float, ...]
    emissive: tuple[float, ...]
    opacity: float
    texture: Node | None
    led: Node | None


def surface_of(appearance: Node | None, led: Node | None) -> Surface:
    """From a PBRAppearance or an Appearance; white without one."""
    if appearance and appearance.type == "PBRAppearance":
        emissive = tuple(channel * appearance["emissiveIntensity"] for channel in appearance["emissiveColor"])
        return Surface(
            appearance["baseColor"], emissive, 1 - appearance["transparency"], appearance["baseColorMap"], led
        )
    texture, material = (appearance["texture"], appearance["material"]) if appearance else (None, None)
    if material is None:
        return Surface((1.0, 1.0, 1.0), (0.0, 0.0, 0.0), 1.0, texture, led)
    return Surface(material["diffuseColor"], material["emissiveColor"], 1 - material["transparency"], texture, led)


def linear(srgb: Vector) -> Array:
    """Linear light from sRGB values, both from 0 to 1."""
    values = np.clip(srgb, 0, 1)
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


class Lighting:
    """`ambient` and each of `lamps` hold OpenGL's colours."""

    def __init__(self, scene: Scene, surfaces: list[Surface]) -> None:
        background = scene.first("Background")
        sky = np.array((background["skyColor"] or [(0.0, 0.0, 0.0)])[0]).clip(0, 1)
        shade = sky * max(background["luminosity"], 0)
        lights = [mount for mount in scene.visuals if mount.node.is_a("Light") and mount.node["on"]][:_MOST_LIGHTS]
        powers = [0.96 / math.pi * np.array(mount.node["color"]) * mount.node["intensity"] ** 2 for mount in lights]
        slants = [_on_level_ground(mount) for mount in lights]
        direct = sum((power * cos * fade for power, (cos, fade) in zip(powers, slants, strict=True)), np.zeros(3))
        self._ground = shade + direct
        self._gloss = 0.02 * shade + sum(
            0.004 * mount.node["intensity"] * cos * fade for mount, (cos, fade) in zip(lights, slants, strict=True)
        )
        ambient = shade ** (1 / GAMMA)
        slope = (self._ground ** (1 / GAMMA) - ambient) / np.maximum(direct, 1e-9)
        head_on = ambient + slope * sum(power * fade for power, (_, fade) in zip(powers, slants, strict=True))
        self._sky = np.minimum(-np.log(np.maximum(1 - sky**GAMMA, 1e-9)), _BRIGHTEST_SKY)
        glowing = max(
            (max(surface.emissive) + self._ground.max() for surface in surfaces if any(surface.emissive)), default=0.0
        )
        self._ceiling = max(head_on.max() ** GAMMA, self._sky.max(), glowing, 0.1)
        scale = self._ceiling ** (-1 / GAMMA)
        self.ambient = ambient * scale
        self.lamps = [(mount, slope * power * scale) for mount, power in zip(lights, powers, strict=True)]

    def paint(self, surface: Surface, emissive: Vector) -> tuple[tuple[float, ...], float]:
        """OpenGL's RGBA and emission for a surface."""
        reflected = 0.96 * linear(surface.colour)
        if any(emissive):
            return self._glow(reflected * self._ground + emissive, surface.opacity)
        return (*reflected ** (1 / GAMMA), surface.opacity), 0.0

    def sky_paint(self) -> tuple[tuple[float, ...], float]:
        """Webots compensates the background, so that it comes out as `skyColor`."""
        return self._glow(np.maximum(self._sky - self._gloss, 0), 1.0)

    def _glow(self, radiance: Array, opacity: float) -> tuple[tuple[float, ...], float]:
        return (*(radiance / self._ceiling).clip(0, 1) ** (1 / GAMMA) / (GLOW + self.ambient), opacity), GLOW

    def tone_table(self, exposure: float) -> NDArray[np.uint8]:
        """The pixel value for each drawn value. One table serves all channels: three would take thrice the time."""
        radiance = self._ceiling * np.linspace(0, 1, 256) ** GAMMA + self._gloss.mean()
        return np.rint(255 * (1 - np.exp(-max(exposure, 0) * radiance)) ** (1 / GAMMA)).astype(np.uint8)


def _on_level_ground(mount: Mount) -> tuple[float, float]:
    """A light's cosine and attenuation on the ground (below it, for a lamp), kept within reason."""
    node = mount.node
    if node.type == "DirectionalLight":
        return max(-node["direction"][2] / (math.hypot(*node["direction"]) or 1), 0.3), 1.0
    height = max(mount.body.frame.then(mount.frame).apply(node["location"])[2], 0.5)
    constant, proportional, square = node["attenuation"]
    return 1.0, 1 / max(constant + proportional * height + square * height**2, 0.01)
