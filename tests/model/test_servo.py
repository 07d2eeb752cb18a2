"""The servo law on both physics, against the DC motor's equations worked out here."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from darwinop.model.motors import MOTOR_MODELS
from darwinop.model.servo import TICK, ServoModel, ServoParameters
from darwinop.world.vrml import Node, world_text
from wbtsim.simulation import Simulation

K, R, VOLTS, STEP = 2.065, 8.3, 12.0, 0.008
INERTIA = 0.02  # kg·m², about a leg's
PHYSICS = pytest.mark.parametrize("physics", ["mujoco", "ode"])


def swing(folder, physics, goal, seconds, gain=32, load=0.0, dry=0.0, share=0.0, backlash=0.0):
    """The angles of a flywheel on one servo, against a steady torque."""
    servo = ServoParameters(*np.array([[VOLTS], [R], [dry], [share], [backlash], [0.0]]))
    mass = Node("Physics", density=-1, mass=1, centerOfMass=[(0, 0, 0)], inertiaMatrix=[(INERTIA,) * 3, (0, 0, 0)])
    hinge = Node(
        "HingeJoint",
        jointParameters=Node("HingeJointParameters", dampingConstant=servo.damping[0], staticFriction=dry),
        device=[Node("RotationalMotor", sound="")],
        endPoint=Node("Solid", name="wheel", physics=mass),
    )
    nodes = [Node("WorldInfo", basicTimeStep=8), Node("Viewpoint"), Node("Robot", children=[hinge])]
    (folder / "servo.wbt").write_text(world_text([], nodes))
    simulation = Simulation(folder / "servo.wbt", physics)
    simulation.motors.use_full_law()
    model, angles = ServoModel(servo, np.zeros(1)), [0.0]
    for _ in range(round(seconds / STEP)):
        simulation.motors.torque[:] = model.torque(np.array([goal]), np.array(angles[-1:]), gain) - load
        simulation.step()
        angles.append(float(simulation.engine.angles()[0]))
    return np.array(angles)


def speed(angles):
    return (angles[-1] - angles[-26]) / (25 * STEP)


@PHYSICS
def test_free_speed(tmp_path, physics):
    expected = (0.9625 * VOLTS - R * 0.04 / K) / K
    assert speed(swing(tmp_path, physics, 100, 1, dry=0.04)) == pytest.approx(expected, rel=0.005)


@PHYSICS
def test_the_most_that_it_lifts_is_the_stall_torque_less_its_friction(tmp_path, physics):
    stall = K / R * VOLTS * 0.9625 * (1 - 0.16) - 0.04
    assert 2.3 < stall < 2.5  # the data sheet's figure
    lifting, stalled = (speed(swing(tmp_path, physics, 100, 1, 32, stall + more, 0.04, 0.16)) for more in (-0.1, 0.05))
    assert lifting == pytest.approx(0.1 / (1 - 0.16) / (K**2 / R), rel=0.05)
    assert abs(stalled) < 0.005


@PHYSICS
@pytest.mark.parametrize("gain", [8, 32, 64])
def test_it_yields_like_a_spring_with_play(tmp_path, physics, gain):
    stiffness = 0.158 * gain * K / R * VOLTS
    angles = swing(tmp_path, physics, 0, 2, gain, load=0.5, backlash=0.01)
    assert -angles[-1] == pytest.approx(0.5 / stiffness + 0.005, abs=TICK)


@PHYSICS
@pytest.mark.parametrize("goal", [0.1, 1.0])
def test_step_response(tmp_path, physics, goal):
    def slope(_, state):
        duty = np.clip(0.158 * 32 * (goal - state[0]), -0.9625, 0.9625)
        return state[1], (K / R * VOLTS * duty - K**2 / R * state[1]) / INERTIA

    angles = swing(tmp_path, physics, goal, 0.6)
    times = STEP * np.arange(len(angles))
    exact = solve_ivp(slope, (0, times[-1]), (0, 0), t_eval=times, max_step=0.001).y[0]
    # A step of 8 ms runs half a step early.
    assert np.abs(angles - exact).max() < STEP * np.abs(np.gradient(exact, STEP)).max()
    assert angles.max() == pytest.approx(exact.max(), abs=0.01 * goal + 2 * TICK)
    assert math.isclose(angles[-1], goal, abs_tol=2 * TICK)


def test_an_mx28_weakens_with_speed_but_not_against_a_joint_that_is_forced_back():
    torques = MOTOR_MODELS["mx28"].available_torque(np.array([2.62, -2.62, 6, 5, -5]), np.array([1, -1, 1, -1, 1]))
    assert torques == pytest.approx([1.15, 1.15, 0, 2.3, 2.3])
