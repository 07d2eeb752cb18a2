"""wbtsim's stand-in for the OP2 against the reference figures of Webots' own."""

import json

import numpy as np
import pytest
from pytest import approx

from tests.wbtsim.test_stock import stock_world
from wbtsim.scene.mass import mass_of
from wbtsim.simulation import Simulation
from wbtsim.stock import op2


@pytest.fixture
def facts(shared):
    return json.loads((shared / "darwin-op" / "robot.json").read_text())


def test_motors_and_the_starting_squat(tmp_path, facts):
    hinges = Simulation(stock_world(tmp_path, "RobotisOp2 {}")).scene.hinges
    found = {hinge.motor["name"]: hinge for hinge in hinges}
    for joint in facts["joints"]:
        hinge = found.pop(joint["name"])
        ours = [
            hinge.motor[name] for name in ("minPosition", "maxPosition", "maxTorque", "maxVelocity", "acceleration")
        ]
        assert ours == [joint[name] for name in ("min", "max", "max_torque", "max_velocity", "acceleration")]
        assert hinge.start == approx(joint["stock_start_position"], abs=0.011)
    assert not found


def test_geometry_and_masses_with_all_joints_at_zero(tmp_path, facts, monkeypatch):
    monkeypatch.setattr(op2, "_angles", lambda _: dict.fromkeys(op2._JOINTS, 0.0))
    simulation = Simulation(stock_world(tmp_path, "RobotisOp2 { translation 0 0 0 }"))
    found = {hinge.motor["name"]: hinge for hinge in simulation.scene.hinges}
    for joint in facts["joints"]:
        hinge, link = found[joint["name"]], facts["links"][joint["child"]]
        assert hinge.child.frame.apply(hinge.anchor) == approx(joint["anchor"], abs=1e-4)
        assert hinge.axis == approx(joint["axis"], abs=1e-4)
        assert hinge.child.frame.position == approx(link["com"], abs=3e-4)
        assert mass_of(hinge.child.node).mass == approx(link["mass"], abs=1e-4)
        assert np.diag(hinge.child.mass.inertia) == approx(np.diag(link["inertia"]), abs=1e-6)
    camera = simulation.solid("Camera")
    assert camera.position() == approx(facts["camera"]["position"], abs=1e-4)
    assert camera.orientation()[:, 0] == approx(facts["camera"]["forward"], abs=1e-4)
