"""A node of the scene tree, as a Supervisor sees it."""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING, Any

from .connection import c_double, c_int, report_misuse, simulator

if TYPE_CHECKING:
    from .field import Field

# In the order of Webots' WbNodeType.
NODE_TYPES = re.findall(
    r"\w+",
    """NoNode Appearance Background Billboard Box CadShape Capsule Color Cone Coordinate Cylinder DirectionalLight
    ElevationGrid Fog Group ImageTexture IndexedFaceSet IndexedLineSet Material Mesh Muscle Normal PBRAppearance Plane
    PointLight PointSet Pose Shape Sphere SpotLight TextureCoordinate TextureTransform Transform Viewpoint Robot
    Accelerometer Altimeter Brake Camera Compass Connector Display DistanceSensor Emitter GPS Gyro InertialUnit LED
    Lidar LightSensor LinearMotor Pen PositionSensor Propeller Radar RangeFinder Receiver RotationalMotor Skin Speaker
    TouchSensor VacuumGripper BallJoint BallJointParameters Charger ContactProperties Damping Fluid Focus HingeJoint
    HingeJointParameters Hinge2Joint ImmersionProperties JointParameters Lens LensFlare Physics Recognition SliderJoint
    Slot Solid SolidReference Track TrackWheel WorldInfo Zoom Microphone Radio""",
)
_known: dict[int, Node] = {}


def node_from(description: tuple[Any, ...] | None) -> Node | None:
    if description is not None and description[0] not in _known:
        _known[description[0]] = Node(ref=description)
    return None if description is None else _known[description[0]]


class ContactPoint:
    def __init__(self, point: tuple[float, float, float, int]) -> None:
        self.point, self.node_id = point[:3], point[3]

    def getPoint(self) -> tuple[float, float, float]:
        return self.point

    def getNodeId(self) -> int:
        return self.node_id


class Node:
    def __init__(self, DEF: None = None, tag: None = None, id: None = None, selected: None = None, ref: Any = None):
        if ref is None:
            raise NotImplementedError("wbtsim gives nodes only through the methods of Supervisor, Node and Field")
        self._id, self._top, self._base, self._proto, self._def = ref
        self._fields: dict[str, Field | None] = {}

    def _query(self, name: str, *arguments: Any) -> Any:
        return simulator.query(name, self._top, self._id, *arguments)

    def _numbers(self, name: str, count: int) -> list[float]:
        numbers = self._query(name)
        if numbers is None:
            report_misuse(f"supervisor_node_{name}", f"cannot be used with a {self._base}")
        return [math.nan] * count if numbers is None else numbers[:]

    def getId(self) -> int:
        return self._id

    def getDef(self) -> str:
        return self._def

    def getType(self) -> int:
        return NODE_TYPES.index(self._base)

    def getTypeName(self) -> str:
        return self._proto or self._base

    def getBaseTypeName(self) -> str:
        return self._base

    def isProto(self) -> bool:
        return bool(self._proto)

    def getParentNode(self) -> Node | None:
        return node_from(self._query("get_parent"))

    def getFromProtoDef(self, DEF: str) -> Node | None:
        return node_from(self._query("get_from_def", str(DEF))) if self._proto else None

    def getField(self, fieldName: str) -> Field | None:
        from .field import Field  # fields hold nodes, and nodes hold fields

        if fieldName not in self._fields:
            description = self._query("get_field", str(fieldName))
            self._fields[fieldName] = (
                Field((self._top, self._id, str(fieldName), *description)) if description else None
            )
        return self._fields[fieldName]

    def getNumberOfFields(self) -> int:
        return len(self._query("get_field_names"))

    def getFieldByIndex(self, index: int) -> Field | None:
        names = self._query("get_field_names")
        return self.getField(names[index]) if 0 <= c_int(index) < len(names) else None

    def getPosition(self) -> list[float]:
        return self._numbers("get_position", 3)

    def getOrientation(self) -> list[float]:
        return self._numbers("get_orientation", 9)

    def getCenterOfMass(self) -> list[float]:
        return self._numbers("get_center_of_mass", 3)

    def getVelocity(self) -> list[float]:
        return self._numbers("get_velocity", 6)

    def getContactPoints(self, includeDescendants: bool = False) -> list[ContactPoint]:
        return list(map(ContactPoint, self._query("get_contact_points", bool(includeDescendants))))

    def _change(self, name: str, numbers: list[float], count: int, *arguments: Any) -> None:
        vector = [c_double(numbers[index]) for index in range(count)]
        if all(map(math.isfinite, vector)):
            simulator.change(name, self._top, self._id, vector, *arguments)
        else:
            report_misuse(f"supervisor_node_{name}", "called with a value that is not finite")

    def setVelocity(self, velocity: list[float]) -> None:
        self._change("set_velocity", velocity, 6)

    def addForce(self, force: list[float], relative: bool) -> None:
        self._change("add_force", force, 3, bool(relative))

    def resetPhysics(self) -> None:
        simulator.change("reset_physics", self._top, self._id)


# Node.BOX, Node.HINGE_2_JOINT and so on, but for the three that Webots' own package lacks or leaves without a value.
for _number, _name in enumerate(NODE_TYPES):
    if _name not in ("DirectionalLight", "Pose", "Propeller"):
        setattr(Node, re.sub(r"(?<=[a-z])(?=[A-Z2])|(?<=.)(?=[A-Z][a-z])", "_", _name).upper(), _number)
