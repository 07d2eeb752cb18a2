"""Cameras and range finders against Webots' projection, shading and noise."""

import math

import cv2
import numpy as np
import pytest
from pytest import approx

from tests.wbtsim.samples import robot, shape, write_world
from wbtsim.devices.base import DeviceContext
from wbtsim.devices.imagers import CameraDevice, RangeFinderDevice
from wbtsim.devices.led import LedDevice
from wbtsim.simulation import Simulation

DOWN = "translation 0 0 1 rotation -0.57735 0.57735 0.57735 2.0944"  # north at the top, east to the right
SKY = "Background { skyColor 0.5 0.5 0.5 }"
GREYS = (0, 0.2, 0.5, 0.8, 1)


def tile(x, y, size, look):
    return f"Pose {{ translation {x} {y} 0 children {shape(f'Plane {{ size {size} {size} }}', look)} }}"


def grey_tiles():
    return "".join(tile(0.4 * k - 0.8, 0, 0.4, f"baseColor {grey} {grey} {grey}") for k, grey in enumerate(GREYS))


@pytest.fixture
def devices(tmp_path):
    """The devices of a world with one robot. A picture of 100 pixels from `DOWN` has 50 to the metre."""

    def load(nodes, children=f"Camera {{ {DOWN} width 100 height 100 fieldOfView 1.5708 }}", info=""):
        shared = DeviceContext(Simulation(write_world(tmp_path, nodes + robot(children), info)), tmp_path)
        kinds = {"Camera": CameraDevice, "RangeFinder": RangeFinderDevice, "LED": LedDevice}
        (found,) = shared.simulation.scene.devices.values()
        return [kinds[node.type](node, tag, shared) for tag, node in enumerate(found)]

    return load


def snap(device):
    device.sample({})
    device.share()
    if isinstance(device, CameraDevice):
        return device.pixels.astype(int)
    return np.fromfile(device.describe()["memory"], np.float32).reshape(device.node["height"], -1)


@pytest.mark.parametrize(
    ("intensity", "sky", "levels"),
    [
        (1, 0, (21, 36, 74, 113, 138)),
        (0, 0.5, (31, 48, 92, 138, 166)),
        (1, 0.5, (37, 58, 112, 165, 194)),
        (2, 0.5, (41, 76, 150, 208, 232)),
        (3, 0.5, (45, 97, 186, 237, 250)),
    ],
)
def test_grey_levels_are_those_of_webots_shader(devices, intensity, sky, levels):
    light = f"Background {{ skyColor {sky} {sky} {sky} }} DirectionalLight {{ intensity {intensity} }}"
    picture = snap(devices(light + grey_tiles())[0])
    assert picture[50, 10::20, 1] == approx(levels, abs=3)
    assert picture[0, 0] == approx((255 * sky,) * 3 + (255,), abs=2 if sky else levels[0])


def test_exposure(devices):
    (camera,) = devices(SKY + grey_tiles())
    radiance = -np.log(1 - (snap(camera)[50, 10::20, 1] / 255) ** 2.2)
    camera.set_exposure(2.5)
    assert snap(camera)[50, 10::20, 1] == approx(255 * (1 - np.exp(-2.5 * radiance)) ** (1 / 2.2), abs=2)


def test_noise_is_gaussian_fresh_in_each_frame_and_follows_the_seed(devices):
    def frames(seed):
        noisy = f"Camera {{ {DOWN} noise 0.02 }}"
        (camera,) = devices(SKY + tile(0, 0, 9, "baseColor 0.5 0.5 0.5"), noisy, f"randomSeed {seed}")
        return np.array([snap(camera)[..., :3] for _ in range(2)])

    first, second = pair = frames(1)
    assert (first.mean(), first.std()) == approx((92, 0.02 * 255), rel=0.03)
    assert (
        abs(np.corrcoef([first[..., 0].ravel(), first[..., 1].ravel(), second[..., 0].ravel()]) - np.eye(3)).max()
        < 0.06
    )
    assert (frames(1) == pair).all() and (frames(2) != pair).any()


def test_projection_and_byte_order(devices):
    x, y, z = 2, 0.5, 0.25
    ball = f"Pose {{ translation {x} {y} {z} children {shape('Sphere { radius 0.08 }', 'baseColor 1 0 0')} }}"
    picture = snap(devices(SKY + ball, "Camera { width 320 height 200 fieldOfView 1 }")[0])
    rows, columns = np.nonzero(picture[..., 2] > picture[..., 0] + 50)
    focal = 160 / math.tan(0.5)
    assert (columns.mean() + 0.5, rows.mean() + 0.5) == approx((160 - focal * y / x, 100 - focal * z / x), abs=0.3)


def test_a_texture_stands_upright_and_is_tinted(devices, tmp_path):
    texture = np.full((64, 64, 3), 255, np.uint8)
    texture[:32, :32] = 128
    cv2.imwrite(str(tmp_path / "t.png"), texture)
    picture = snap(devices(SKY + tile(0, 0, 2, 'baseColor 0 1 0 baseColorMap ImageTexture { url "../t.png" }'))[0])
    assert picture[25::50, 25::50, 1].ravel() == approx((92, 166, 166, 166), abs=3)
    assert picture[75, 75, 2] == approx(31, abs=3)


@pytest.mark.parametrize(("casts", "level"), [("TRUE", 166), ("FALSE", 221)])
def test_a_shadow_has_only_the_ambient_light(devices, casts, level):
    light = f"DirectionalLight {{ direction 1 0 -1 intensity 2 castShadows {casts} }}"
    box = f"Pose {{ translation 0 0 0.5 children {shape('Box { size 0.2 0.2 0.02 }')} }}"
    picture = snap(devices(SKY + light + box + tile(0, 0, 4, ""))[0])
    assert (picture[50, 75, 1], picture[50, 25, 1]) == approx((level, 221), abs=4)


def test_a_bounding_object_is_invisible_and_an_led_glows(devices):
    lamp = f"LED {{ gradual TRUE color [] children {shape('Box { size 1 1 0.1 }', 'baseColor 0 0 0')} }}"
    camera, led = devices(SKY + "Solid { boundingObject Box { size 1.5 1.5 0.5 } }", f"Camera {{ {DOWN} }} {lamp}")
    assert snap(camera)[32, 32, :3] == approx((31, 31, 31), abs=3)
    led.light(0x0000FF)
    blue, green, red, _ = snap(camera)[32, 32]
    assert blue > green + 100 and green == red


def test_depth_runs_along_the_axis_and_is_infinite_out_of_range(devices):
    near = f"Pose {{ translation 0 0 0.9 children {shape('Plane { size 0.02 0.02 }')} }}"
    finder = f"RangeFinder {{ {DOWN} width 100 height 100 fieldOfView 1.5708 minRange 0.2 maxRange 1.1 }}"
    depth = snap(devices(near + tile(0, 0.5, 1.6, "transparency 0.5"), finder)[0])
    assert depth[:40, 12:88] == approx(1, abs=1e-4)
    assert depth[50, 50] == depth[90, 50] == math.inf


def test_depth_noise_is_a_share_of_the_range(devices):
    depth = snap(devices(tile(0, 0, 9, ""), f"RangeFinder {{ {DOWN} maxRange 5 noise 0.002 }}")[0])
    assert (depth.mean(), depth.std()) == approx((1, 0.01), rel=0.05)
