"""What is valid in Webots and cannot run here."""

from wbtsim.checks.placement import Ancestry
from wbtsim.errors import Findings
from wbtsim.scene.build import end_point
from wbtsim.vrml.node import Node
from wbtsim.vrml.table import BASE_NODES

SUPPORTED = frozenset(
    (
        *("WorldInfo", "Viewpoint", "Background", "DirectionalLight", "PointLight", "SpotLight"),
        *("Group", "Pose", "Transform", "Slot", "Shape", "Solid", "Robot"),
        *("Box", "Capsule", "Cone", "Cylinder", "Plane", "Sphere", "IndexedFaceSet"),
        *("Coordinate", "Normal", "TextureCoordinate"),
        *("Appearance", "Material", "PBRAppearance", "ImageTexture", "TextureTransform"),
        *("Physics", "Damping", "ContactProperties", "HingeJoint", "HingeJointParameters"),
        *("RotationalMotor", "PositionSensor", "Accelerometer", "Gyro", "GPS", "InertialUnit"),
        *("Compass", "TouchSensor", "DistanceSensor"),
        *("Camera", "RangeFinder", "Display", "LED", "Speaker", "Emitter", "Receiver"),
    )
)
# Fields that would change what a robot does or senses, and that work here only with their default values.
_FIXED = {
    "WorldInfo": ("coordinateSystem", "gpsCoordinateSystem"),
    "HingeJointParameters": ("suspensionSpringConstant", "suspensionDampingConstant"),
    "RotationalMotor": ("multiplier",),
    "GPS": ("noiseCorrelation", "speedNoise", "speedResolution"),
    "Camera": ("projection", "motionBlur", "noiseMaskUrl", "far"),
    "RangeFinder": ("projection", "motionBlur"),
    "Emitter": ("aperture", "baudRate", "bufferSize"),
    "Receiver": ("aperture", "baudRate", "bufferSize"),
}


def check_support(node: Node, ancestry: Ancestry, findings: Findings) -> None:
    """Note a node, or a value of its fields, that wbtsim does not simulate."""
    if node.type not in SUPPORTED:
        findings.note(node.place, f"the node {node.type}")
    for name in _FIXED.get(node.type, ()):
        if node[name] != BASE_NODES[node.type][name].default:
            findings.note(node.place_of(name), f"{node.type}.{name} {node[name]!r}")
    if node.type == "WorldInfo" and node["physics"] not in ("", "<none>"):
        findings.note(node.place_of("physics"), "a physics plugin")
    if (
        node.type == "ContactProperties"
        and max(len(set(node[name])) for name in ("coulombFriction", "forceDependentSlip")) > 1
    ):
        findings.note(node.place, "friction that depends on direction")
    if node.type == "RotationalMotor" and "::" in node["name"]:
        findings.note(node.place_of("name"), "coupled motors")
    if node.type == "Robot" and node["controller"] == "<extern>":
        findings.note(node.place_of("controller"), "an extern controller")
    if node.type == "Robot" and ancestry.solid:
        findings.note(node.place, "a Robot inside another Solid")
    if node.type == "TouchSensor" and node["type"] != "bumper" and not node["physics"]:
        findings.warn(node.place, f'a TouchSensor of type "{node["type"]}" needs Physics')
    if node.type == "HingeJoint":
        end = end_point(node)
        if end is None or not end.is_a("Solid") or end["physics"] is None:
            findings.note(node.place, "a kinematic joint, whose endPoint is not a Solid with Physics")
