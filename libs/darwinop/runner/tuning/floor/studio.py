"""Draws a scene's frames with MuJoCo, with what each pixel truly shows."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import cv2
import mujoco
import numpy as np
from numpy.random import Generator

from darwinop.core.geometry import Array, Pose, rotation_from_angles
from darwinop.perception.camera import Camera
from darwinop.perception.floor.cues import SIZE
from darwinop.runner.tuning.floor.patterns import SIDE, log_uniform, random_texture
from darwinop.runner.tuning.floor.scenes import FRAMES, TEXTURES, DrawnScene, Look, Role, Thing
from wbtsim.drawing.context import open_context

MOST_THINGS = 160
NEAR, FAR = 0.05, 60.0  # m
SHADE_CELL, SHADE_CELLS = 0.04, 256  # of the map of soft light on the floor: m, and how many along a side
_SHAPES = {name: getattr(mujoco.mjtGeom, f"mjGEOM_{name.upper()}") for name in ("box", "cylinder", "ellipsoid")}
_ON_ITS_SIDE = rotation_from_angles(math.pi / 2, 0, 0)


class Shot(NamedTuple):
    """An `image` of floats from 0 to about 255, and at SIZE three masks and the `depth` along the line of sight, m."""

    image: Array
    floor: Array
    hanging: Array
    moving: Array
    depth: Array


class Studio:
    """An OpenGL context with a stock of textures. Use it in a `with` block."""

    def __init__(self, chance: Generator) -> None:
        self._chance, self._gl = chance, open_context()
        textures = f'<texture name="t{{0}}" type="2d" builtin="flat" width="{SIDE}" height="{SIDE}"/>'
        textures += '<material name="m{0}" texture="t{0}" texuniform="true"/>'
        self._model = mujoco.MjModel.from_xml_string(f"""<mujoco><statistic extent="1"/>
            <visual><global offwidth="400" offheight="256"/><map shadowclip="4.5"/><headlight active="0"/>
                <quality offsamples="0" shadowsize="1536" numslices="14" numstacks="6" numquads="1"/></visual>
            <asset>{"".join(map(textures.format, range(TEXTURES)))}</asset>
            <worldbody><light directional="true"/><light directional="true" castshadow="false"/></worldbody>
            </mujoco>""")
        stock = [np.full((SIDE, SIDE, 3), 255), *(random_texture(chance) for _ in range(TEXTURES - 1))]
        self._model.tex_data[:] = np.ravel(stock)
        self._context = mujoco.MjrContext(self._model, mujoco.mjtFontScale.mjFONTSCALE_50)
        self._context.readDepthMap = mujoco.mjtDepthMap.mjDEPTH_ZEROFAR
        mujoco.mjr_setBuffer(mujoco.mjtFramebuffer.mjFB_OFFSCREEN, self._context)
        self._scene = mujoco.MjvScene(self._model, MOST_THINGS)
        data, options, camera = mujoco.MjData(self._model), mujoco.MjvOption(), mujoco.MjvCamera()
        mujoco.mj_forward(self._model, data)
        mujoco.mjv_updateScene(self._model, data, options, None, camera, mujoco.mjtCatBit.mjCAT_ALL, self._scene)

    def __enter__(self) -> "Studio":
        return self

    def __exit__(self, *_: object) -> None:
        self._context.free()
        self._gl.free()

    def shots(self, scene: DrawnScene) -> Iterator[Shot]:
        """One for each of its cameras, in a random light, on a floor that may be glossy."""
        chance = self._chance
        shadows, sky = self._light(scene), chance.uniform(40, 255) * np.exp(-0.3 * chance.random(3))
        gloss = log_uniform(chance, 0.08, 0.7) * (chance.random() < (0.2 if scene.known else 0.65))
        smear, shade = log_uniform(chance, 0.5, 4), _soft_light(chance, scene.things)
        # The floor comes last, so that the mirror image can leave it out.
        things = sorted([*_body(Pose()) * scene.known, *scene.things], key=lambda thing: thing.role is Role.FLOOR)
        for number, thing in enumerate(things):
            _set_geom(self._scene.geoms[number], thing, number)
        roles = np.array([0, *(thing.role.value for thing in things)])
        moves = np.array([False, *(bool(thing.step) for thing in things)])
        for frame, camera in enumerate(scene.cameras):
            body = (
                _body(Pose(camera.position[0], camera.position[1], camera.heading).compose(Pose(-0.05))) * scene.known
            )
            for index, thing in enumerate(body):
                _set_geom(self._scene.geoms[index], thing, index)
            for index, thing in enumerate(things[len(body) :], len(body)):
                moved = thing.step * (frame - FRAMES / 2)
                self._scene.geoms[index].pos[:2] = thing.place.x + moved.real, thing.place.y + moved.imag
            size = camera.lens.width, camera.lens.height
            coded, depth = self._render(camera, SIZE, len(things), numbers=True)
            shown = coded[..., 0]
            floor = roles[shown] == Role.FLOOR.value
            image, full_depth = self._render(camera, size, len(things), shadows)
            image = image.astype(np.float32)
            image[full_depth > 0.9 * FAR] = sky
            on_floor = cv2.resize(floor.astype(np.float32), size)
            to_floor = np.array([[1, 0, -SHADE_CELLS / 2], [0, 1, -SHADE_CELLS / 2], [0, 0, 1 / SHADE_CELL]])
            light = cv2.warpPerspective(
                shade, camera.floor_to_image() @ to_floor, size, borderMode=cv2.BORDER_REPLICATE
            )
            image *= (1 + on_floor * (light - 1))[..., None]
            if gloss:
                mirrored = self._mirror_image(camera, int(np.sum(roles != Role.FLOOR.value)) - 1, smear)
                image += (gloss * on_floor * np.linspace(1, 0.3, size[1], dtype="f")[:, None])[..., None] * (
                    mirrored - image
                )
            yield Shot(image, floor, roles[shown] == Role.HANGING.value, moves[shown], depth)

    def _light(self, scene: DrawnScene) -> bool:
        """Sets the two lights, and says whether the first casts shadows."""
        chance, (sun, fill) = self._chance, self._scene.lights[:2]
        shadows = bool(chance.random() < (0.75 if scene.known else 0.2))
        ambient = chance.uniform(0.22, 0.75)
        for light, power in ((sun, (1 - ambient) * chance.uniform(0.5, 1.3)), (fill, 0.25 * chance.random() ** 3)):
            light.dir = rotation_from_angles(0, chance.uniform(0.6, 1.4), chance.uniform(0, math.tau))[:, 0]
            light.pos = scene.cameras[-1].position - 12 * light.dir
            light.diffuse, light.specular, light.ambient = power, 0, 0
        fill.ambient = ambient * np.exp(chance.normal(0, 0.06) * np.array((1, 0, -1)))
        return shadows

    def _mirror_image(self, camera: Camera, count: int, smear: float) -> Array:
        """What a camera under the floor sees, drawn out downwards as on polish. Lamps outshine all else."""
        flip = np.array((1, 1, -1))
        below = Camera(camera.lens, camera.position * flip, camera.rotation * flip[:, None])
        image: Array = self._render(below, SIZE, count)[0][:, ::-1].astype(np.float32)
        image[image.min(axis=2) > 254] = 1500
        image = cv2.GaussianBlur(image, (0, 0), smear / 2, sigmaY=2 * smear)
        return cv2.resize(image, (camera.lens.width, camera.lens.height))

    def _render(
        self, camera: Camera, size: tuple[int, int], count: int, shadows: bool = False, numbers: bool = False
    ) -> tuple[Array, Array]:
        """The first `count` things' colours, or their numbers from 1, and their depths, m."""
        scene, flags = self._scene, mujoco.mjtRndFlag
        scene.ngeom, scene.flags[:] = count, 0
        scene.flags[flags.mjRND_CULL_FACE], scene.flags[flags.mjRND_SHADOW] = True, shadows
        scene.flags[flags.mjRND_SEGMENT] = scene.flags[flags.mjRND_IDCOLOR] = numbers
        right = NEAR * math.tan(camera.lens.field_of_view / 2)
        top = right * camera.lens.height / camera.lens.width
        for eye in scene.camera:
            eye.pos, eye.forward, eye.up = camera.position, camera.rotation[:, 0], camera.rotation[:, 2]
            eye.frustum_center, eye.frustum_width, eye.frustum_bottom, eye.frustum_top = 0, right, -top, top
            eye.frustum_near, eye.frustum_far = NEAR, FAR
        viewport = mujoco.MjrRect(0, 0, *size)
        image, stored = np.empty((*size[::-1], 3), np.uint8), np.empty(size[::-1], np.float32)
        mujoco.mjr_render(viewport, scene, self._context)
        mujoco.mjr_readPixels(image, stored, viewport, self._context)
        return image[::-1], 1 / (stored[::-1] * (1 / NEAR - 1 / FAR) + 1 / FAR)


def _body(place: Pose) -> list[Thing]:
    """A figure behind the camera, for the sake of its shadow, which moves and is floor all the same."""
    torso = Thing("box", place, (0.09, 0.16, 0.15), Look(np.full(3, 0.15)), 0.16)
    head = replace(torso, shape="ellipsoid", size=(0.08, 0.09, 0.11), underside=0.33)
    limbs = (((0.05, 0.04, 0.16), 0.0, 0.04), ((0.04, 0.04, 0.17), 0.13, 0.11))
    sides = [(size, low, place.compose(Pose(0, side * aside))) for size, low, aside in limbs for side in (-1, 1)]
    return [torso, head, *(replace(torso, place=at, size=size, underside=low) for size, low, at in sides)]


def _set_geom(geom: Any, thing: Thing, number: int) -> None:
    half, turn = np.divide(thing.size, 2), rotation_from_angles(0, 0, thing.place.yaw)
    centre = np.array([*thing.place[:2], thing.underside + half[2]])
    if thing.shape == "box" and thing.role is not Role.FLOOR:
        # MuJoCo projects a texture along a geom's z, so that axis is laid across the box's broad side.
        quarter = half[1] > half[0]
        turn = turn @ rotation_from_angles(0, 0, math.pi / 2 * quarter) @ _ON_ITS_SIDE
        half = half[[1, 2, 0] if quarter else [0, 2, 1]]
    rgba = np.append(thing.look.colour, 1).astype(np.float32)
    mujoco.mjv_initGeom(geom, _SHAPES[thing.shape], half, centre, turn.ravel(), rgba)
    geom.size, geom.emission, geom.specular = half if thing.shape != "cylinder" else half[[0, 0, 2]], thing.look.glow, 0
    geom.segid, geom.matid = number, thing.look.texture
    geom.texid, geom.texrepeat, geom.texuniform = thing.look.texture, thing.look.repeats, True


def _soft_light(chance: Generator, things: list[Thing]) -> Array:
    """A factor for each cell of the floor: pools of light, and the dusk under and beside things."""
    covered = np.zeros((SHADE_CELLS, SHADE_CELLS), np.float32)
    for thing in things:
        if thing.role is not Role.FLOOR and not thing.step and thing.underside < 0.8:
            corners = thing.place.to_parent(np.multiply([(-1, -1), (1, -1), (1, 1), (-1, 1)], thing.size[:2]) / 2)
            cv2.fillConvexPoly(covered, np.rint(corners / SHADE_CELL + SHADE_CELLS / 2).astype(np.int32), (1,))
    dusk = chance.uniform(-0.5, 0.7) * cv2.GaussianBlur(covered, (0, 0), chance.uniform(1.5, 6))
    pools = cv2.resize(chance.standard_normal((12, 12), np.float32), covered.shape, interpolation=cv2.INTER_CUBIC)
    return np.exp(0.2 * chance.random() ** 2 * pools - np.maximum(dusk, 0))
