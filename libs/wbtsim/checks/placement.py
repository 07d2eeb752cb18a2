"""Which node may stand in which field."""

from typing import NamedTuple

from wbtsim.errors import Findings
from wbtsim.vrml.node import Node
from wbtsim.vrml.table import KINDS

ONE_OF_EACH = ("WorldInfo", "Viewpoint", "Background", "Fog")
_CHILDREN = "Group Shape CadShape Skin Slot PointLight Joint Propeller"
# By "Node.field" or "field": the kinds accepted. A kind covers all that inherit from it.
_ACCEPTED = {
    "children": _CHILDREN,
    "Slot.endPoint": _CHILDREN + " SolidReference",
    "endPoint": "Solid Slot SolidReference",
    "HingeJoint.jointParameters": "HingeJointParameters",
    "Hinge2Joint.jointParameters": "HingeJointParameters",
    "BallJoint.jointParameters": "BallJointParameters",
    "SliderJoint.device": "LinearMotor PositionSensor Brake",
    "Track.device": "LinearMotor PositionSensor Brake",
    "Propeller.device": "RotationalMotor",
    "device": "RotationalMotor PositionSensor Brake",
    "jointParameters": "JointParameters",
    "appearance": "Appearance PBRAppearance",
    "geometry": "Geometry",
    "animatedGeometry": "Group Shape Slot",
    "coord": "Coordinate",
    "texCoord": "TextureCoordinate",
    "defaultDamping": "Damping",
    "muscles": "Muscle",
    "bones": "SolidReference",
    **dict.fromkeys(("fastHelix", "slowHelix", "rotatingHead"), "Solid"),
    **dict.fromkeys(("texture", "baseColorMap", "roughnessMap", "metalnessMap"), "ImageTexture"),
    **dict.fromkeys(("normalMap", "occlusionMap", "emissiveColorMap"), "ImageTexture"),
}
_BOUNDING = ("Box", "Sphere", "Capsule", "Cylinder", "Plane", "ElevationGrid", "IndexedFaceSet", "Mesh")
# Within a boundingObject, the deepest nesting is Group > Pose > Shape > geometry.
_IN_BOUNDING = {
    "Group": ("Pose", "Shape", *_BOUNDING),
    "Pose": ("Shape", *_BOUNDING),
    "Shape": _BOUNDING,
}


class Ancestry(NamedTuple):
    """A node's parent and the field there, its nearest Solid and Robot, and whether it is scaled or bounding."""

    parent: Node | None  # None at the top level
    field: str
    solid: Node | None = None
    robot: Node | None = None
    scaled: bool = False
    bounding: bool = False

    def inside(self, node: Node, field: str) -> "Ancestry":
        """The ancestry of what stands in that field of `node`."""
        return Ancestry(
            node,
            field,
            node if node.is_a("Solid") else self.solid,
            node if node.type == "Robot" else self.robot,
            self.scaled or _read_as(node) == "Transform",
            self.bounding or field == "boundingObject",
        )


def _read_as(node: Node) -> str:
    """Webots reads a Transform that does not scale as a Pose, which took its place in R2023b."""
    return "Pose" if node.type == "Transform" and node["scale"] == (1, 1, 1) else node.type


def _described(node: Node) -> str:
    return "a Transform that scales" if _read_as(node) == "Transform" else node.type


def misplacement(node: Node, ancestry: Ancestry) -> str | None:
    """Why Webots would skip the node there."""
    parent, field = ancestry.parent, ancestry.field.rstrip("23")
    if parent and ancestry.bounding and field in ("boundingObject", "children", "geometry"):
        accepted = _IN_BOUNDING.get(_read_as(parent), ("Group", "Pose", "Shape", *_BOUNDING))
        where = "a boundingObject" if field == "boundingObject" else f"a {parent.type} of a boundingObject"
        return None if _read_as(node) in accepted else f"{_described(node)} cannot stand in {where}"
    if node.type in (*ONE_OF_EACH, "DirectionalLight"):
        return f"{node.type} can stand only at the top level" if parent else None
    # Most other fields that hold a node are named after it.
    kinds = _ACCEPTED.get(f"{parent and parent.type}.{ancestry.field}") or _ACCEPTED.get(
        field, field[0].upper() + field[1:]
    )
    if not KINDS[node.type].intersection(kinds.split()):
        return f"{node.type} cannot stand " + (f"in {parent.type}.{ancestry.field}" if parent else "at the top level")
    if node.type == "Robot" and parent and parent.is_a("Joint"):
        return "a Robot cannot be a joint's endPoint"
    if node.is_a("Device") and not ancestry.robot:
        return f"{node.type} needs a Robot above it"
    if node.is_a("Joint") and not ancestry.solid:
        return f"{node.type} needs a Solid above it"
    if node.is_a("Solid") and ancestry.scaled:
        return f"{node.type} cannot stand below a Transform that scales"
    return None


def check_top_level(root: Node, findings: Findings) -> None:
    """Check the number and order of the nodes that a world has only once."""
    nodes: list[Node] = root["children"]
    for position, node_type in enumerate(ONE_OF_EACH):
        found = [node for node in nodes if node.type == node_type]
        for extra in found[1:]:
            findings.error(extra.place, f"a world has only one {node_type}")
        if position < 2 and not found:
            findings.warn(root.place, f"the world has no {node_type}")
        elif position < 2 and nodes.index(found[0]) > position:
            findings.warn(found[0].place, f"{node_type} must be the {('first', 'second')[position]} node")
