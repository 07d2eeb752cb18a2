"""The values that a field accepts."""

import math
from collections.abc import Callable
from typing import Any

from wbtsim import limits
from wbtsim.errors import Findings
from wbtsim.vrml.node import Node
from wbtsim.vrml.table import KINDS

_LARGEST = 1e12
# Webots warns and falls back on another value. That would hide the fault, so these count as errors.
_RULES: dict[tuple[str, Callable[[float], bool]], str] = {
    ("positive", lambda x: x > 0): """Geometry.size Geometry.radius Round.height Cone.bottomRadius Imager.near
        Viewpoint.near Picture.width Picture.height RangeFinder.maxRange WorldInfo.CFM ContactProperties.softCFM
        ContactProperties.maxContactJoints DistanceSensor.numberOfRays""",
    ("zero or more", lambda x: x >= 0): """Motor.maxVelocity Motor.maxTorque Motor.maxForce Parameters.springConstant
        Parameters.dampingConstant Parameters.staticFriction Light.intensity PointLight.attenuation Device.noise
        Device.accuracy Camera.exposure Viewpoint.exposure Camera.far RangeFinder.minRange Background.luminosity
        PBRAppearance.emissiveIntensity ContactProperties.bounceVelocity ContactProperties.forceDependentSlip
        Robot.battery Robot.cpuConsumption DistanceSensor.aperture DistanceSensor.gaussianWidth""",
    ("from 0 to 1", lambda x: 0 <= x <= 1): """Damping.linear Damping.angular WorldInfo.ERP ContactProperties.softERP
        ContactProperties.bounce PBRAppearance.transparency PBRAppearance.roughness PBRAppearance.metalness
        Material.transparency Material.shininess Material.ambientIntensity Light.ambientIntensity""",
    ("-1, or zero or more", lambda x: x >= 0 or x == -1): """Motor.acceleration ContactProperties.coulombFriction
        ContactProperties.rollingFriction HingeJointParameters.stopERP HingeJointParameters.stopCFM""",
    ("-1 or positive", lambda x: x > 0 or x == -1): "Device.resolution",
    ("at least 0.001", lambda x: x >= 0.001): "WorldInfo.basicTimeStep",
    ("at least 3", lambda x: x >= 3): "Round.subdivision",
    ("between 0 and pi", lambda x: 0 < x < math.pi): "Viewpoint.fieldOfView",
    ("between 0 and 2 pi", lambda x: 0 < x <= math.tau): "Imager.fieldOfView",
}
_BY_FIELD: dict[str, list[tuple[str, str, Callable[[float], bool]]]] = {}
for (_wording, _accepts), _fields in _RULES.items():
    for _kind, _, _name in (field.partition(".") for field in _fields.split()):
        _BY_FIELD.setdefault(_name, []).append((_kind, _wording, _accepts))


def _numbers(value: Any) -> list[float]:
    items = value if isinstance(value, list) else [value]
    return [number for item in items for number in (item if isinstance(item, tuple) else (item,))]


def check_ranges(node: Node, findings: Findings) -> None:
    """Check the numbers of one node."""
    for name, field in node.fields.items():
        if field.type[2:] in ("Node", "String", "Bool"):
            continue
        numbers = _numbers(field.value)
        for kind, wording, accepts in _BY_FIELD.get(name, ()):
            if kind in KINDS[node.type] and not all(map(accepts, numbers)):
                findings.error(field.place, f"{node.type}.{name} must be {wording}")
        if field.type[2:] == "Color" and not all(0 <= number <= 1 for number in numbers):
            findings.error(field.place, f"{node.type}.{name} must be from 0 to 1")
        if max(map(abs, numbers), default=0) > _LARGEST:
            findings.error(field.place, f"{node.type}.{name} is beyond the limit of {_LARGEST:g}")
        if (field.type == "SFRotation" or name == "axis") and not any(numbers[:3]):
            findings.error(field.place, f"the axis of {node.type}.{name} cannot be 0 0 0")
        if name == "scale" and node.type == "Transform" and not all(numbers):
            findings.error(field.place, "Transform.scale cannot be zero")
        if name == "lookupTable" and (len(numbers) == 3 or numbers[::3] != sorted(set(numbers[::3]))):
            findings.error(field.place, "a lookupTable needs at least two rows, with increasing inputs")
        if name in ("width", "height") and node.is_a("Picture") and field.value > limits.PICTURE_SIDE:
            findings.note(field.place, f"a {node.type} larger than the limit of {limits.PICTURE_SIDE} pixels a side")
    if node.is_a("Imager") and node["projection"] == "planar" and node["fieldOfView"] >= math.pi:
        findings.error(node.place_of("fieldOfView"), "a planar fieldOfView must be less than pi")
    if node.type == "RangeFinder" and not node["near"] <= node["minRange"] < node["maxRange"]:
        findings.error(node.place_of("minRange"), "a RangeFinder needs near <= minRange < maxRange")
    if node.type == "ContactProperties" and not 1 <= len(node["coulombFriction"]) <= 4:
        findings.error(node.place_of("coulombFriction"), "coulombFriction needs one to four values")
    if node.type == "IndexedFaceSet":
        points = len(node["coord"]["point"]) if node["coord"] and node["coord"].type == "Coordinate" else 0
        if max(node["coordIndex"], default=-1) >= points:
            findings.error(node.place_of("coordIndex"), f"coordIndex goes beyond the {points} points of coord")
