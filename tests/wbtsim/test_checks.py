"""Each rule of `wbtsim check`, by a world that breaks it and no other."""

from pathlib import Path

import cv2
import numpy as np
import pytest

from tests.wbtsim.samples import SILENT, hinge, physics, robot, shape, wbtsim, write_proto, write_world
from wbtsim.checks.world import check
from wbtsim.errors import WorldError
from wbtsim.simulation import Simulation

ROOT = Path(__file__).resolve().parents[2]
BOX = "boundingObject Box { size 0.1 0.1 0.1 }"


def line(text):
    return " ".join(text.split())


def bounded(bounding):
    return f"Solid {{ boundingObject {bounding} }}"


def weighing(fields, bounding=BOX):
    return f"Solid {{ {bounding} physics Physics {{ {fields} }} }}"


def textured(name):
    return shape("Box {}", f'baseColorMap ImageTexture {{ url "{name}" }}')


def joint(kind, fields):
    return robot(f"{kind} {{ {fields} }}")


ERRORS = {
    "Soldi {}": "unknown node 'Soldi'; did you mean 'Solid'",
    "RobotisOp2 {}": "unknown node 'RobotisOp2'",
    "Solid { translaton 0 0 1 }": "no field 'translaton'; did you mean 'translation'",
    "Solid { scale 2 2 2 }": "Solid has no field 'scale'",
    'Solid { name "a" name "b" }': "'name' is given twice",
    "Solid { name 3 }": "expected a string",
    "Solid { locked true }": "expected TRUE or FALSE",
    "Solid { translation 0 0 nan }": "expected a number, found 'nan'",
    "Solid { translation 0 0 0x10 }": "expected a number",
    "Solid { translation 0 0 1e999 }": "expected a number",
    "Solid { translation 0,5 0 1 }": "write decimals with a point",
    'Solid { name "C:\\temp" }': "is not an escape",
    'Solid { name "open }': "does not end on its line",
    "Solid { children [ }": "expected a node",
    "DEF TO Solid {}": "expected a name after DEF",
    "Solid { name IS name }": "only in a PROTO's body",
    "Shape { geometry USE NOTHING }": "no earlier DEF",
    "DEF A Solid {} USE A": "a Solid cannot be used twice",
    robot("Emitter { channel 1.0 }"): "Webots would read it as 0",
    robot('GPS { type "Laser" }'): "it is one of 'satellite', 'laser'",
    # Placement
    "WorldInfo {}": "only one WorldInfo",
    "Background {} Background {}": "only one Background",
    "Group { children Background {} }": "only at the top level",
    "Group { children DirectionalLight {} }": "only at the top level",
    "Solid { children Emitter {} }": "Emitter needs a Robot",
    "Solid { children HingeJoint { device PositionSensor {} } }": "PositionSensor needs a Robot",
    "HingeJoint {}": "needs a Solid above",
    joint("HingeJoint", "endPoint Robot {}"): "a Robot cannot be a joint's endPoint",
    joint("HingeJoint", "endPoint Shape {}"): "Shape cannot stand in HingeJoint.endPoint",
    joint("HingeJoint", "jointParameters JointParameters {}"): "cannot stand in HingeJoint.jointParameters",
    joint("HingeJoint", 'device LinearMotor { sound "" }'): "LinearMotor cannot stand in HingeJoint.device",
    joint("SliderJoint", 'device RotationalMotor { sound "" }'): "cannot stand in SliderJoint.device",
    "Box {}": "Box cannot stand at the top level",
    "Solid { children Box {} }": "Box cannot stand in Solid.children",
    "Solid { physics Damping {} }": "Damping cannot stand in Solid.physics",
    "Transform { scale 2 2 2 children Pose { children Solid {} } }": "below a Transform",
    # Bounding objects
    bounded("Cone {}"): "Cone cannot stand in a boundingObject",
    bounded("Shape { geometry Cone {} }"): "Cone cannot stand in a Shape of a boundingObject",
    bounded("Transform { scale 1 1 2 children Box {} }"): "Transform that scales cannot stand in a boundingObject",
    bounded("Pose { children Pose { children Box {} } }"): "Pose cannot stand in a Pose",
    bounded("Group { children Group { children Box {} } }"): "Group cannot stand in a Group",
    bounded("Pose { children Group { children Box {} } }"): "Group cannot stand in a Pose",
    # Values
    bounded("Box { size 1 -1 1 }"): "Box.size must be positive",
    bounded("Cylinder { subdivision 2 }"): "at least 3",
    shape("Box {}", "baseColor 255 0 0"): "from 0 to 1",
    shape("IndexedFaceSet { coordIndex [ 0 1 2 ] }"): "goes beyond the 0 points",
    "Solid { rotation 0 0 0 1 }": "cannot be 0 0 0",
    "Solid { translation 1e30 0 0 }": "beyond the limit",
    "Transform { scale 1 0 1 }": "cannot be zero",
    robot(hinge("maxTorque -1")): "zero or more",
    robot(hinge("acceleration -2")): "-1, or zero or more",
    robot("Gyro { resolution 0 }"): "-1 or positive",
    robot("Gyro { lookupTable [ 1 0 0, 0 1 0 ] }"): "increasing inputs",
    robot("Camera { fieldOfView 3.2 }"): "less than pi",
    robot("RangeFinder { minRange 2 }"): "near <= minRange < maxRange",
    textured("test.wbt"): "neither PNG nor JPEG",
    weighing("", "boundingObject Box { size 1e6 1e-3 1e-3 }"): "no inertia about one axis",
}
WARNINGS = {
    bounded("Pose { children [ Box {} Sphere {} ] }"): "only its first child",
    f"Solid {{ boundingObject Plane {{}} {physics()} }}": "only on a Solid without Physics",
    weighing("mass 1"): "write 'density -1'",
    weighing("density -1"): "neither mass nor density",
    weighing("centerOfMass [ 0 0 0, 0 0 1 ]"): "only the first centerOfMass",
    weighing("density -1 mass 1 centerOfMass 0 0 0 inertiaMatrix 1 1 1"): "exactly two triples",
    weighing("centerOfMass 0 0 0 inertiaMatrix [ 1 1 1 0 0 0 ]"): "needs a positive mass",
    weighing("density -1 mass 1 inertiaMatrix [ 1 1 1 0 0 0 ]"): "needs one centerOfMass",
    weighing("density -1 mass 1 centerOfMass 0 0 0 inertiaMatrix [ 1 1 1 2 0 0 ]"): "not positive definite",
    weighing("density -1 mass 1", ""): "the inertia is 1 kg m^2",
    weighing("", "boundingObject Box { size 0.2 0.005 0.005 }"): "light and oblong",
    f'Solid {{ name "a" {physics(0.001)} }} Solid {{ {physics(101)} }}': "'solid' is over 100000 times as heavy as 'a'",
    f"Solid {{ {physics()} children Solid {{ {BOX} }} }}": "this boundingObject has no effect",
    "Solid {} Pose { children Solid {} }": "also called 'solid'",
    "Solid { children [ Solid {} Solid {} ] }": "also called 'solid'",
    robot(hinge() + ' Gyro { name "m" }'): "the Device at line 5 is also called 'm'",
    'Solid { name "a:b" }': "holds a colon",
    robot(hinge("", "minStop -4 maxStop 1")): "stops need -pi < minStop",
    robot(hinge("", "minStop 0.5 maxStop 1")): "minStop <= position",
    robot(hinge("minPosition -2 maxPosition 0.5", "minStop -1 maxStop 1")): "passes the joint's stops",
    robot(hinge("minPosition 0.5 maxPosition 1")): "excludes the position 0",
    robot(hinge().replace('sound ""', "")): 'downloads its default sound; write sound ""',
    robot(hinge().replace('sound ""', 'sound "https://example.org/a.wav"')): "needs the network",
    "Shape { appearance DEF A PBRAppearance {} } " + robot("LED { children Shape { appearance USE A } }"): "an LED",
    "PointLight {}": "write 0 0 k",
    textured("absent.png"): "does not exist",
    textured("odd.png"): "is 6 x 4",
    textured("odd.jpg"): "is 6 x 4",
    robot("", 'data "x"'): "deprecated",
}
NOTES = {
    robot("Lidar {}"): "the node Lidar",
    "Fog {}": "the node Fog",
    robot('Camera { projection "spherical" }'): "Camera.projection 'spherical'",
    robot("Camera { width 5000 }"): "the limit of 4096 pixels",
    robot(hinge(link='model "no physics"')): "a kinematic joint",
    robot(hinge().replace('"m"', '"a::b"')): "coupled motors",
    robot(robot(name="inner")): "a Robot inside another Solid",
    robot("", 'controller "<extern>"'): "an extern controller",
    textured("vast.png"): "the limit of 4096 pixels",
}
CLEAN = (
    bounded("Group { children [ Pose { children Shape { geometry Box {} } } Sphere {} ] }"),
    bounded("Group { children Transform { translation 0 0 1 scale 1 1 1 children Box {} } }"),
    "Transform { children Solid {} }",
    f"Solid {{ {physics()} }}",
    f"Solid {{ {physics()} linearVelocity 1 0 0 children Solid {{ {BOX} physics Physics {{}} }} }}",
    'Solid { children Solid {} } Solid { name "other" children Solid {} }',
    robot("Gyro {}") + robot("Gyro {}", name="other"),
    robot(hinge("minPosition -0.5 maxPosition 0.5", "minStop -1 maxStop 1")),
    "Group { children PointLight { attenuation 0 0 1 } }",
    "Transform { scale 1 2 3 children DEF S Shape { geometry Cone {} } } Pose { children USE S }",
    "Solid{translation +.5,1e-3,-2.}# a comment",
    textured("even.png"),
)


@pytest.fixture
def findings(tmp_path):
    def of(nodes, **world):
        path = write_world(tmp_path, line(nodes), **world)
        for name, size in (("odd.png", (4, 6)), ("odd.jpg", (4, 6)), ("even.png", (4, 8)), ("vast.png", (1, 8192))):
            cv2.imwrite(str(path.with_name(name)), np.zeros(size, np.uint8))
        return check(path)

    return of


@pytest.mark.parametrize(
    ("level", "nodes", "cause"),
    [
        pytest.param(level, nodes, cause, id=cause)
        for level, rules in (("ERROR", ERRORS), ("WARNING", WARNINGS), ("NOTE", NOTES))
        for nodes, cause in rules.items()
    ],
)
def test_rule(findings, level, nodes, cause):
    (found,) = findings(nodes)
    assert (found.level, found.place.file.name, found.place.line) == (level, "test.wbt", 5)
    assert cause in found.cause


@pytest.mark.parametrize("nodes", CLEAN)
def test_what_is_valid_passes(findings, nodes):
    assert findings(nodes) == []


@pytest.mark.parametrize(
    ("info", "cause"),
    [
        ("contactProperties ContactProperties {}", "downloads its default bumpSound"),
        (f"contactProperties ContactProperties {{ {SILENT} bounce 2 }}", "bounce must be from 0 to 1"),
        (f"contactProperties ContactProperties {{ {SILENT} coulombFriction [] }}", "one to four values"),
        (f"contactProperties ContactProperties {{ {SILENT} coulombFriction [ 1 2 ] }}", "depends on direction"),
        ('physics "plugin"', "a physics plugin"),
        ('coordinateSystem "NUE"', "coordinateSystem 'NUE'"),
    ],
)
def test_world_info(findings, info, cause):
    first = findings("", info=info)[0]
    assert cause in first.cause and first.place.line == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("WorldInfo {}", "the first line must be"),
        ("#VRML_SIM R2031a utf8\nWorldInfo {} Viewpoint {}", "newer than R2025a"),
        ("#VRML_SIM R2025a utf8\nWorldInfo {} Solid {} Viewpoint {}", "Viewpoint must be the second node"),
        ("#VRML_SIM R2025a utf8\nWorldInfo {}", "has no Viewpoint"),
    ],
)
def test_head_of_a_world(tmp_path, text, cause):
    (tmp_path / "a.wbt").write_text(text)
    (found,) = check(tmp_path / "a.wbt")
    assert cause in found.cause


@pytest.mark.parametrize(
    ("proto", "level", "cause"),
    [
        ("PROTO Other [] { Solid {} }", "ERROR", "in a file called Other.proto"),
        ("PROTO Solid [] { Group {} }", "ERROR", "the name of the base node"),
        ('EXTERNPROTO "P.proto"\nPROTO P [] { P {} }', "ERROR", "recursive"),
        ("PROTO P [ field SFColor c 0 0 0 ] { Solid { translation IS c } }", "ERROR", "SFVec3f but 'c' is SFColor"),
        ("PROTO P [] { Solid { name IS name } }", "ERROR", "the PROTO has no field 'name'"),
        ("PROTO P [ field SFBool a TRUE field SFBool a TRUE ] { Solid {} }", "ERROR", "declared twice"),
        ("PROTO P [] { Shape { geometry USE OUTER } }", "ERROR", "no earlier DEF in this file"),
        ("PROTO P [ field SFFloat idle 0 ] { Solid {} }", "WARNING", "make it unconnectedField"),
        ("PROTO P [] { %< const a = 1; >% Solid {} }", "NOTE", "a JavaScript template"),
    ],
)
def test_proto(findings, tmp_path, proto, level, cause):
    (found,) = findings("Shape { geometry DEF OUTER Box {} } P {}", externs=write_proto(tmp_path, "P", proto))
    assert (found.level, found.place.file.name, found.place.line) == (level, "P.proto", 2)
    assert cause in found.cause


@pytest.mark.parametrize(
    ("extern", "level", "cause"),
    [
        ('EXTERNPROTO "absent.proto"', "ERROR", "does not exist"),
        ('EXTERNPROTO "P.PROTO"', "ERROR", "must end in '.proto'"),
        ('EXTERNPROTO "webots://projects/P.proto"', "NOTE", "the stock PROTO P, for which it has no stand-in"),
        ('EXTERNPROTO "https://example.org/P.proto"', "NOTE", "the remote PROTO"),
        ('EXTERNPROTO "../protos/P.proto" EXTERNPROTO "../protos/P.proto"', "ERROR", "one line of its own"),
    ],
)
def test_extern(findings, tmp_path, extern, level, cause):
    write_proto(tmp_path, "P", "PROTO P [] { Solid {} }")
    first = findings("P {}", externs=extern)[0]
    assert (first.level, first.place.line) == (level, 2) and cause in first.cause


def test_a_misplaced_proto_and_a_forbidden_choice_are_blamed_on_the_world(findings, tmp_path):
    extern = write_proto(tmp_path, "P", 'PROTO P [ field SFString{"a", "b"} name "a" ] { Gyro { name IS name } }')
    assert [(found.place.line, found.cause) for found in findings('P { name "c" }', externs=extern)] == [
        (5, "'name' cannot be 'c'; it is one of 'a', 'b'"),
        (5, "Gyro needs a Robot above it"),
    ]


def test_a_note_is_a_refusal_when_run(tmp_path):
    with pytest.raises(WorldError, match=r"test.wbt:5: wbtsim cannot run the node Lidar"):
        Simulation(write_world(tmp_path, robot("Lidar {}")))


@pytest.mark.parametrize(("nodes", "status"), [("Fog {}", 0), ("PointLight {}", 1), ("Soldi {} Fog {}", 2)])
def test_exit_status(tmp_path, nodes, status):
    path = write_world(tmp_path, nodes)
    done = wbtsim("check", path)
    assert done.returncode == status and f"{path}:5: " in done.stdout and not done.stderr


@pytest.mark.parametrize(
    "path", sorted([*ROOT.glob("worlds/*.wbt"), *ROOT.glob("protos/*.proto")]), ids=lambda p: p.name
)
def test_nothing_is_found_in_the_project(path):
    assert check(path) == []
