"""Draws snapshots with MuJoCo's renderer."""

import atexit
import functools
import math
from typing import Any

import cv2
import mujoco
import numpy as np
from numpy.typing import NDArray

from wbtsim.drawing.context import open_context
from wbtsim.drawing.model import FAR, SHADOW_REACH, RenderModel
from wbtsim.drawing.snapshot import Snapshot
from wbtsim.scene.frames import Array, quaternion_of
from wbtsim.scene.model import Scene


class Renderer:
    """Draws one scene off screen. Raises SetupError if there is no OpenGL."""

    def __init__(self, scene: Scene) -> None:
        self._gl = open_context()
        self._drawn = drawn = RenderModel(scene)
        self._model, self._data = drawn.model, mujoco.MjData(drawn.model)
        self._context = mujoco.MjrContext(drawn.model, mujoco.mjtFontScale.mjFONTSCALE_50)
        atexit.register(self._context.free)  # while its OpenGL context is still there
        mujoco.mjr_setBuffer(mujoco.mjtFramebuffer.mjFB_OFFSCREEN, self._context)
        self._context.readDepthMap = mujoco.mjtDepthMap.mjDEPTH_ZEROFAR
        self._scene = mujoco.MjvScene(drawn.model, drawn.model.ngeom)
        self._scene.flags[mujoco.mjtRndFlag.mjRND_REFLECTION] = False
        self._options, self._free_camera = mujoco.MjvOption(), mujoco.MjvCamera()
        self._tone_table = functools.lru_cache(8)(drawn.lighting.tone_table)
        self._led_colours: dict[Any, tuple[float, ...]] = {}

    def colours(self, snapshot: Snapshot, exposure: float) -> NDArray[np.uint8]:
        """The picture in RGB, shaped (rows, columns, 3), from the top."""
        image = np.empty((*snapshot.size, 3), np.uint8)
        mujoco.mjr_readPixels(image, None, self._render(snapshot, coloured=True), self._context)
        cv2.LUT(image, self._tone_table(exposure), dst=image)
        cv2.flip(image, 0, dst=image)
        return image

    def depths(self, snapshot: Snapshot) -> Array:
        """Depths along the optical axis, m, shaped (rows, columns), from the top."""
        stored, near = np.empty(snapshot.size, np.float32), snapshot.camera["near"]
        mujoco.mjr_readPixels(None, stored, self._render(snapshot, coloured=False), self._context)
        # The buffer holds 1 at the near plane and 0 at the far one, and is linear in 1 / depth.
        return 1 / (stored[::-1] * (1 / near - 1 / FAR) + 1 / FAR)

    def _render(self, snapshot: Snapshot, coloured: bool) -> Any:
        model, data, scene = self._model, self._data, self._scene
        data.mocap_pos[:] = [*(body.position for body in snapshot.bodies), snapshot.eye.position]
        data.mocap_quat[:-1] = [quaternion_of(body.rotation) for body in snapshot.bodies]
        self._light_leds(snapshot)
        mujoco.mj_kinematics(model, data)
        mujoco.mj_camlight(model, data)
        for index in np.flatnonzero(model.light_castshadow):
            if self._drawn.lighting.lamps[index][0].node.type == "DirectionalLight":
                ahead = snapshot.eye.apply((SHADOW_REACH / 2, 0, 0)) * (1, 1, 0)
                data.light_xpos[index] = ahead - 3 * SHADOW_REACH * data.light_xdir[index]
        mujoco.mjv_updateScene(model, data, self._options, None, self._free_camera, mujoco.mjtCatBit.mjCAT_ALL, scene)
        scene.flags[mujoco.mjtRndFlag.mjRND_SHADOW] = coloured
        # Flat paint is quicker, and gives transparent shapes a depth, as Webots does.
        scene.flags[mujoco.mjtRndFlag.mjRND_SEGMENT] = not coloured
        rows, columns = snapshot.size
        if (self._context.offHeight, self._context.offWidth) != snapshot.size:
            mujoco.mjr_resizeOffscreen(columns, rows, self._context)  # each frame clears the whole buffer
        near = snapshot.camera["near"]
        top = near * math.tan(snapshot.camera["fieldOfView"] / 2) * rows / columns
        for camera in scene.camera:
            camera.pos, camera.forward, camera.up = (
                snapshot.eye.position,
                snapshot.eye.rotation[:, 0],
                snapshot.eye.rotation[:, 2],
            )
            camera.frustum_center, camera.frustum_width, camera.frustum_bottom, camera.frustum_top = 0, 0, -top, top
            camera.frustum_near, camera.frustum_far = near, FAR
        viewport = mujoco.MjrRect(0, 0, columns, rows)
        mujoco.mjr_render(viewport, scene, self._context)
        return viewport

    def _light_leds(self, snapshot: Snapshot) -> None:
        if snapshot.led_colours != self._led_colours:
            self._led_colours = snapshot.led_colours
            for index, surface in enumerate(self._drawn.surfaces):
                if surface.led:
                    paint = self._drawn.lighting.paint(surface, snapshot.led_colours.get(surface.led, surface.emissive))
                    self._model.mat_rgba[index], self._model.mat_emission[index] = paint
