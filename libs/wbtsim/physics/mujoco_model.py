"""A MuJoCo model whose constraints have the softness of ODE's.

ODE solves  v+ = c - CFM f  for each row; MuJoCo solves  a = a_ref - R f  with  a_ref = -b v - k d r  and
R = w (1 - d) / d. With a = (v+ - v) / h they are one equation when b = 1 / h, k d = ERP / h^2 and R = CFM / h.
The weights w are set to 1, so that the impedance d alone fixes R. One MuJoCo step then serves one basic step.
"""

import itertools
from collections.abc import Iterable
from typing import Any

import mujoco
import numpy as np

from wbtsim import limits
from wbtsim.errors import WorldError
from wbtsim.scene.faces import corners_of, triangulate
from wbtsim.scene.frames import IDENTITY, Array, Frame, quaternion_of
from wbtsim.scene.model import Body, Collider, Scene, can_collide
from wbtsim.vrml.node import Node

_WEIGHT = 10.0  # keeps every impedance inside MuJoCo's range of 0.0001 to 0.9999 for the usual CFMs
_SKIN = 0.003  # m, the thickness given to each triangle of a concave mesh


def xml_numbers(numbers: Iterable[float]) -> str:
    """As an attribute of MJCF, without loss of precision."""
    return " ".join(repr(float(number)) for number in numbers)


def placement(frame: Frame) -> str:
    """The MJCF attributes that put an element at that frame."""
    return f'pos="{xml_numbers(frame.position)}" quat="{xml_numbers(quaternion_of(frame.rotation))}"'


def _softness(erp: float, cfm: float, step: float) -> tuple[str, str]:
    """`solref` and `solimp` for ODE's ERP and CFM."""
    impedance = min(max(1 / (1 + cfm / step / _WEIGHT), 0.0001), 0.9999)
    return xml_numbers((-max(erp, 1e-9) * impedance / step**2, -impedance / step)), xml_numbers(
        (impedance, impedance, 0.001)
    )


def compile_model(scene: Scene) -> tuple[Any, list[int]]:
    """The model, and the index in `scene.colliders` of each of its geoms."""
    writer = _Writer(scene)
    try:
        model = mujoco.MjModel.from_xml_string(writer.document())
    except ValueError as error:
        raise WorldError(scene.root.place, f"MuJoCo cannot build this world: {' '.join(str(error).split())}") from None
    # A contact's weight is the sum over its two bodies. Between two dynamic bodies it is thus twice as soft as ODE's.
    model.dof_invweight0[:] = _WEIGHT
    for body in scene.bodies[1:]:
        model.body_invweight0[model.body(f"b{body.index}").id] = _WEIGHT if body.mass else 0
    return model, [int(model.geom(index).name[1:].partition("_")[0]) for index in range(model.ngeom)]


class _Writer:
    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._meshes: list[str] = []
        self._laws: dict[tuple[str, str], str] = {}
        self._geoms: dict[Collider, list[str]] = {}
        self._on_body: dict[Body, list[tuple[int, Collider]]] = {body: [] for body in scene.bodies}
        for index, collider in enumerate(scene.colliders):
            self._on_body[collider.body].append((index, collider))

    def document(self) -> str:
        scene = self._scene
        bodies = "".join(self._body(body, IDENTITY) for body in scene.bodies[1:] if body.hinge is None)
        pairs = list(itertools.islice(self._pairs(), limits.PAIRS + 1))
        if len(pairs) > limits.PAIRS:
            cause = f"more than the limit of {limits.PAIRS} pairs of shapes can collide; --physics ode has no limit"
            raise WorldError(scene.root.place, cause)
        # Friction rows take the world's CFM in ODE, and R / impratio in MuJoCo.
        ratio = min(max(0.001 / scene.info["CFM"], 1), 100)
        return f"""<mujoco><compiler angle="radian" inertiafromgeom="false" balanceinertia="true"/>
            <option timestep="{scene.step}" gravity="0 0 {-scene.info["gravity"]}" integrator="Euler" cone="elliptic"
                jacobian="{"dense" if len(scene.hinges) < 40 else "auto"}" impratio="{ratio}" tolerance="1e-7">
                <flag eulerdamp="disable" island="disable" sensor="disable" multiccd="enable"/></option>
            <default><geom contype="0" conaffinity="0"/></default>
            <asset>{"".join(self._meshes)}</asset><worldbody>{bodies}</worldbody>
            <contact>{"".join(pairs)}</contact></mujoco>"""

    def _body(self, body: Body, parent: Frame) -> str:
        inside = "".join(self._collider(index, collider) for index, collider in self._on_body[body])
        inside += "".join(self._body(child, body.frame) for child in body.children)
        head = f'<body name="b{body.index}" {placement(parent.inverse().then(body.frame))}'
        if body.mass is None:
            return f'{head} mocap="true">{inside}</body>'
        moments, axes = np.linalg.eigh(body.mass.inertia)
        principal = Frame(np.zeros(3), axes * np.linalg.det(axes))
        inertial = f'<inertial {placement(principal)} mass="{body.mass.mass}" diaginertia="{xml_numbers(moments)}"/>'
        return f"{head}>{inertial}{self._joint(body)}{inside}</body>"

    def _joint(self, body: Body) -> str:
        hinge, info, step = body.hinge, self._scene.info, self._scene.step
        if hinge is None:
            return "<freejoint/>"
        parameters, damper = hinge.parameters, hinge.damper(step)
        reference, impedance = _softness(1, info["CFM"], step)
        # The motor is the joint's dry friction row. An explicit damper b with the armature h b is an implicit one.
        joint = f"""<joint pos="{xml_numbers(hinge.anchor)}" axis="{xml_numbers(hinge.axis)}" frictionloss="1"
            solreffriction="{reference}" solimpfriction="{impedance}" damping="{damper}" armature="{step * damper}"
            stiffness="{parameters["springConstant"]}" springref="{-hinge.start}" """
        if hinge.stops:
            erp, cfm = (
                info[name] if parameters["stop" + name] < 0 else parameters["stop" + name] for name in ("ERP", "CFM")
            )
            reference, impedance = _softness(erp, cfm, step)
            joint += f'range="{xml_numbers(hinge.stops)}" solreflimit="{reference}" solimplimit="{impedance}"'
        return joint + "/>"

    def _collider(self, index: int, collider: Collider) -> str:
        shapes = self._shapes(collider.node)
        names = self._geoms[collider] = [f"g{index}_{part}" for part in range(len(shapes))]
        return "".join(
            f'<geom name="{name}" {shape} {placement(collider.frame)}/>'
            for name, shape in zip(names, shapes, strict=True)
        )

    def _shapes(self, node: Node) -> list[str]:
        if node.type == "IndexedFaceSet":
            shapes = []
            for points in _convex_pieces(corners_of(node, triangulate(node))):
                shapes.append(f'type="mesh" mesh="m{len(self._meshes)}"')
                self._meshes.append(f'<mesh name="m{len(self._meshes)}" vertex="{xml_numbers(points.ravel())}"/>')
            return shapes
        if node.type == "Box":
            size = [side / 2 for side in node["size"]]
        elif node.type == "Plane":
            size = [0, 0, 1]
        else:
            size = [node["radius"]] + ([] if node.type == "Sphere" else [node["height"] / 2])
        return [f'type="{node.type.lower()}" size="{xml_numbers(size)}"']

    def _pairs(self) -> Iterable[str]:
        """MuJoCo takes a material pair's own friction and softness only from an explicit pair of geoms."""
        bodies = [body for body, colliders in self._on_body.items() if colliders]
        for first in (body for body in bodies if body.mass):
            for second in bodies:
                if (second.mass is None or second.index > first.index) and can_collide(first, second):
                    for _, one in self._on_body[first]:
                        for _, other in self._on_body[second]:
                            yield from self._pair(one, other)

    def _pair(self, one: Collider, other: Collider) -> Iterable[str]:
        materials = one.solid["contactMaterial"], other.solid["contactMaterial"]
        if materials not in self._laws:
            surface = self._scene.surface(one, other)
            friction = surface["coulombFriction"][0]
            friction = 100.0 if friction < 0 else max(friction, 1e-4)
            reference, impedance = _softness(surface["softERP"], surface["softCFM"], self._scene.step)
            self._laws[materials] = f'friction="{friction} {friction}" solref="{reference}" solimp="{impedance}"'
        law = self._laws[materials]
        return (
            f'<pair geom1="{a}" geom2="{b}" condim="3" {law}/>' for a in self._geoms[one] for b in self._geoms[other]
        )


def _convex_pieces(corners: Array) -> list[Array]:
    """MuJoCo collides convex hulls, so a concave or flat mesh becomes one thin prism behind each triangle."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.linalg.norm(normals, axis=1)
    corners, normals = corners[areas > 1e-10], normals[areas > 1e-10] / areas[areas > 1e-10, None]
    points = np.unique(corners.reshape(-1, 3), axis=0)
    heights = (points @ normal - triangle[0] @ normal for triangle, normal in zip(corners, normals, strict=True))
    if len(points) and all(height.max() < 1e-6 and height.min() < -1e-4 for height in heights):
        return [points]
    return list(np.concatenate((corners, corners - _SKIN * normals[:, None]), axis=1))
