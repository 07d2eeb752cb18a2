"""A MuJoCo model that is only drawn: a mocap body for each body of the scene, with one mesh for each surface on it."""

from pathlib import Path
from typing import Any

import cv2
import mujoco
import numpy as np

from wbtsim.drawing.lighting import GAMMA, Lighting, Surface, linear, surface_of
from wbtsim.errors import WorldError
from wbtsim.physics.mujoco_model import xml_numbers
from wbtsim.scene.frames import Array
from wbtsim.scene.meshes import box, mesh_of, placed, textured
from wbtsim.scene.model import Mount, Scene
from wbtsim.scene.textures import load_texture, texture_source
from wbtsim.vrml.node import Node

FAR = 2000.0  # m
SHADOW_REACH = 6.0  # m, around a point in front of the eye


class RenderModel:
    """Mocap body i is the scene's body i, and the last one is the sky. Material i belongs to `surfaces[i]`."""

    def __init__(self, scene: Scene) -> None:
        fine = any(mount.node.is_a("PointLight") for mount in scene.visuals)
        parts: dict[tuple[int, Surface], list[Array]] = {}
        for mount in scene.shapes():
            mesh = textured(placed(mesh_of(mount.node["geometry"], fine), mount.frame), mount.node["appearance"])
            if len(mesh):
                parts.setdefault((mount.body.index, surface_of(mount.node["appearance"], _led(mount))), []).append(mesh)
        self.surfaces = list(dict.fromkeys(surface for _, surface in parts))
        self.lighting = Lighting(scene, self.surfaces)
        self._spec = mujoco.MjSpec.from_string(self._document(scene))
        self._textures: dict[Path | str, str] = {}
        materials = {surface: self._material(surface) for surface in self.surfaces}
        for (body, surface), meshes in parts.items():
            self._geom(f"b{body}", np.concatenate(meshes), materials[surface])
        rgba, emission = self.lighting.sky_paint()
        self._spec.add_material(name="sky", rgba=rgba, emission=emission, specular=0)
        self._geom("sky", box()[:, ::-1] * (FAR, FAR, FAR, 0, 0, 0, 1, 1) + (0, 0, 0, 0, 0, -1, 0, 0), "sky")
        try:
            self.model: Any = self._spec.compile()
        except ValueError as error:
            raise WorldError(scene.root.place, f"MuJoCo cannot draw this world: {error}") from None

    def _document(self, scene: Scene) -> str:
        lamps: dict[int, str] = {}
        for mount, diffuse in self.lighting.lamps:
            lamps[mount.body.index] = lamps.get(mount.body.index, "") + _light(mount, diffuse)
        bodies = "".join(f'<body name="b{b.index}" mocap="true">{lamps.get(b.index, "")}</body>' for b in scene.bodies)
        shadows = any(mount.node["castShadows"] for mount, _ in self.lighting.lamps)
        return f"""<mujoco><compiler inertiafromgeom="false"/><statistic extent="1"/>
            <visual><global offwidth="16" offheight="16"/><map shadowclip="{SHADOW_REACH}"/>
                <quality offsamples="0" shadowsize="{2048 * shadows}" numslices="4" numstacks="2" numquads="1"/>
                <headlight ambient="{xml_numbers(self.lighting.ambient)}" diffuse="0 0 0" specular="0 0 0"/></visual>
            <worldbody>{bodies}<body name="sky" mocap="true"/></worldbody></mujoco>"""

    def _material(self, surface: Surface) -> str:
        rgba, emission = self.lighting.paint(surface, surface.emissive)
        name = f"m{len(self._spec.materials)}"
        material = self._spec.add_material(name=name, rgba=rgba, emission=emission, specular=0)
        if surface.texture and (source := texture_source(surface.texture)):
            if source not in self._textures:
                image = load_texture(surface.texture)
                table = np.rint(255 * linear(np.linspace(0, 1, 256)) ** (1 / GAMMA)).astype(np.uint8)
                self._textures[source] = name
                texture = self._spec.add_texture(name=name, type=mujoco.mjtTexture.mjTEXTURE_2D, nchannel=3)
                texture.height, texture.width = image.shape[:2]
                texture.data = cv2.LUT(image, table)[::-1, :, ::-1].tobytes()
            material.textures[mujoco.mjtTextureRole.mjTEXROLE_RGB] = self._textures[source]
        return name

    def _geom(self, body: str, triangles: Array, material: str) -> None:
        corners = triangles.reshape(-1, 8)
        if len(corners) < 4:  # a MuJoCo mesh needs four vertices
            corners = np.tile(corners, (2, 1))
        mesh = self._spec.add_mesh(
            name=f"g{len(self._spec.meshes)}", inertia=mujoco.mjtMeshInertia.mjMESH_INERTIA_SHELL
        )
        mesh.uservert, mesh.usernormal = corners[:, :3].ravel(), corners[:, 3:6].ravel()
        mesh.usertexcoord, mesh.userface = corners[:, 6:].ravel(), np.arange(len(corners))
        kind = mujoco.mjtGeom.mjGEOM_MESH
        self._spec.body(body).add_geom(type=kind, meshname=mesh.name, material=material, contype=0, conaffinity=0)


def _led(mount: Mount) -> Node | None:
    outer = mount.outer
    while outer and not outer.node.is_a("Solid"):
        outer = outer.outer
    return outer.node if outer and outer.node.type == "LED" else None


def _light(mount: Mount, diffuse: Array) -> str:
    node = mount.node
    light = f'<light diffuse="{xml_numbers(diffuse)}" ambient="0 0 0" specular="0 0 0" exponent="0" '
    light += f'castshadow="{str(node["castShadows"] and node.type != "PointLight").lower()}" '
    if node.type != "PointLight" and any(node["direction"]):
        light += f'dir="{xml_numbers(mount.frame.rotation @ node["direction"])}" '
    if node.type == "DirectionalLight":
        return light + 'directional="true"/>'
    cutoff = min(np.degrees(node["cutOffAngle"]), 90) if node.type == "SpotLight" else 180
    place = xml_numbers(mount.frame.apply(node["location"]))
    return light + f'pos="{place}" cutoff="{cutoff}" attenuation="{xml_numbers(node["attenuation"])}"/>'
