"""robot/model.py, and the shipped PROTO as the simulator loads it, against the reference figures."""

import json
import shutil

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from darwinop.model import darwin_op as model
from darwinop.model.kinematics.links import camera_in_torso, centre_of_mass
from darwinop.world.vrml import Node, world_text
from tests.conftest import ROOT
from wbtsim.simulation import Simulation


def near(expected, within=2e-6):
    return pytest.approx(np.array(expected, float), abs=within)


def turned(axis_angle):
    return Rotation.from_rotvec(np.multiply(axis_angle[:3], axis_angle[3])).as_matrix()


def tensor(link):
    xx, yy, zz, xy, xz, yz = link.inertia
    return np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])


@pytest.fixture(scope="module")
def facts(shared):
    return json.loads((shared / "darwin-op" / "robot.json").read_text())


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    """The robot with its origin on the world's, so that world coordinates are the reference's."""
    folder = tmp_path_factory.mktemp("world")
    shutil.copy(ROOT / "protos" / "DarwinOp.proto", folder)
    nodes = [Node("WorldInfo"), Node("Viewpoint"), Node("DarwinOp", "torso", translation=(0, 0, 0))]
    (folder / "robot.wbt").write_text(world_text(["DarwinOp.proto"], nodes))
    return Simulation(folder / "robot.wbt")


def collider(loaded, name):
    """The centre, rotation and size of a link's collision box, if it has one."""
    boxes = [box for box in loaded.scene.colliders if box.solid["name"] == name.replace("torso", "darwin")]
    return next(((*box.body.frame.then(box.frame), box.node["size"]) for box in boxes), None)


def test_the_models_joints(facts):
    assert [fact["id"] for fact in facts["joints"]] == list(range(1, 21))
    for joint, start, fact in zip(model.JOINTS, model.STOCK_START, facts["joints"], strict=True):
        assert (joint.name, joint.parent, joint.child) == (fact["name"], fact["parent"], fact["child"])
        assert np.array([joint.anchor, joint.axis]) == near([fact["anchor"], fact["axis"]]), joint.name
        assert (joint.lower, joint.upper, start) == (fact["min"], fact["max"], fact["stock_start_position"])


def test_the_models_links(facts):
    assert model.LINKS.keys() == facts["links"].keys()
    for name, fact in facts["links"].items():
        link, box = model.LINKS[name], fact["bbox"]
        assert (link.mass, *link.centre_of_mass) == near([fact["mass"], *fact["com"]]), name
        assert tensor(link) == near(fact["inertia"], 1e-10), name
        assert np.array(link.extent[:2]) == near([box["center"], box["size"]]), name
        assert turned(link.extent.rotation) == near(turned(box["rotation"]), 1e-5), name
    stock = facts["torso_variants"]["stock_webots"]
    assert np.vstack([model.STOCK_TORSO.centre_of_mass, tensor(model.STOCK_TORSO)]) == near(
        [stock["com"], *stock["inertia"]], 1e-10
    )
    assert centre_of_mass(np.zeros(20)) == near(facts["_checks"]["com"], 1e-4)


def test_the_models_dimensions(facts):
    sizes, sole, camera = facts["dimensions"], facts["soles"]["left"], facts["camera"]
    assert model.LEG_SEGMENT == sizes["thigh"] == sizes["shank"]
    assert (sizes["ankle_to_sole"], sizes["origin_to_sole"]) == (model.ANKLE_HEIGHT, model.STANDING_HEIGHT)
    assert sizes["forearm"] == model.FOREARM
    assert facts["joints"][model.INDEX["PelvYL"]]["anchor"] == list(model.HIP)
    assert (sole["length"], sole["width"], sole["thickness"]) == model.SOLE_SIZE
    assert sole["center_from_ankle"] == list(model.SOLE_FROM_ANKLE)
    position, rotation = camera_in_torso(np.zeros(20))
    assert position == near(camera["position"])
    assert near([camera["forward"], camera["left"], camera["up"]], 1e-4) == rotation.T


def test_the_protos_joints_and_motors(facts, loaded):
    hinges, servo = {hinge.motor["name"]: hinge for hinge in loaded.scene.hinges}, facts["real_servo"]
    assert len(hinges) == len(facts["joints"])
    for fact in facts["joints"]:
        hinge = hinges[fact["name"]]
        motor, frame = hinge.motor, hinge.child.frame
        assert hinge.parent.node["name"] == fact["parent"].replace("torso", "darwin")
        assert hinge.child.node["name"] == fact["child"]
        assert [device["name"] for device in hinge.devices] == [fact["name"], fact["sensor"]]
        assert np.array([frame.apply(hinge.anchor), frame.rotation @ hinge.axis]) == near(
            [fact["anchor"], fact["axis"]]
        )
        assert (motor["minPosition"], motor["maxPosition"], hinge.start) == (fact["min"], fact["max"], 0)
        assert (motor["maxTorque"], motor["maxVelocity"]) == (
            servo["stall_torque"]["12V"],
            servo["no_load_speed"]["12V"],
        )
        assert hinge.parameters["dampingConstant"] == fact["damping"]
        assert hinge.parameters["staticFriction"] == fact["static_friction"]


def test_the_protos_masses(facts, loaded):
    bodies = {body.node["name"].replace("darwin", "torso"): body for body in loaded.scene.bodies if body.mass}
    assert bodies.keys() == facts["links"].keys()
    for name, fact in facts["links"].items():
        mass = bodies[name].mass.moved(bodies[name].frame)
        assert (mass.mass, *mass.centre) == near([fact["mass"], *fact["com"]]), name
        assert mass.inertia == pytest.approx(np.array(fact["inertia"]), rel=1e-4, abs=1e-10), name


def test_the_protos_collision_boxes(facts, loaded):
    for sole in facts["soles"].values():
        centre, _, size = collider(loaded, sole["link"])
        assert centre - (0, 0, size[2] / 2) == near(sole["center"])
        assert list(size) == [sole["length"], sole["width"], sole["thickness"]]
    boxes = {name: box for name in facts["links"] if "foot" not in name and (box := collider(loaded, name))}
    assert facts["links"].keys() - boxes.keys() == {"neck"} | {
        f"{name}_{side}" for name in ("foot", "shoulder", "hip_yaw") for side in "lr"
    }
    for name, (centre, rotation, size) in boxes.items():
        fact = facts["links"][name]["bbox"]
        assert np.array([centre, size]) == near([fact["center"], fact["size"]]), name
        assert rotation == near(turned(fact["rotation"]), 1e-5), name


@pytest.mark.parametrize("kind", ["camera", "accelerometer", "gyro"])
def test_the_protos_sensors(facts, loaded, kind):
    fact = facts[kind]
    (node,) = (node for nodes in loaded.scene.devices.values() for node in nodes if node["name"] == fact["name"])
    position, rotation = loaded.solid_of(node).frame()
    assert position == near(fact["position"])
    assert rotation == near(turned(fact["rotation"]), 1e-4)
    if kind == "camera":
        assert node["fieldOfView"] == fact["horizontal_fov"]
    else:
        assert np.array(node["lookupTable"])[:, :2] == near(np.array(fact["lookup_table"])[:, :2])
