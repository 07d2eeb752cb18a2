"""What ordinary controllers use beyond motors and cameras: motions, keys, the battery, touch and distance."""

import math

import cv2
import numpy as np
import pytest
from pytest import approx

from tests.wbtsim.samples import FLOOR, SILENT, hinge, physics, play, robot, shape, write_world
from wbtsim.api.controller import Keyboard
from wbtsim.devices.base import DeviceContext
from wbtsim.devices.built_in import KeyboardDevice
from wbtsim.devices.sensors import DistanceSensorDevice, TouchSensorDevice
from wbtsim.hosting.state import PAUSE, REAL_TIME, RunState
from wbtsim.simulation import Simulation
from wbtsim.viewing.window import Window

METRES = "lookupTable [ 0 0 0, 5 5 0 ]"


def device(kind, simulation, folder):
    ((node,),) = simulation.scene.devices.values()
    return kind(node, 0, DeviceContext(simulation, folder))


def reading(sensor):
    sensor.sample(samples := {})
    return samples[sensor.tag]


def test_motion(tmp_path):
    def probe():
        from pathlib import Path

        from controller import Motion, Robot
        from pytest import approx

        api = Robot()
        motor = api.getMotor("m")
        rows = [
            "#WEBOTS_MOTION,V1.0,m,absent",
            "00:00:016,a,0.1,0",
            "48,b,0.5,0",
            "0:64,c,*,0",
            "80,d,0.9,0",
            "",
            "junk",
        ]
        Path("a.motion").write_bytes("\r\n".join(rows).encode())
        Path("bad.motion").write_text("#WEBOTS_MOTION,V1.0,m\n8,a,0\n8,b,1\n")
        bad, motion = Motion("bad.motion"), Motion("a.motion")
        bad.play()
        assert bad.isValid() and bad.isOver() and Motion("absent.motion").getDuration() == 0

        def targets(count):
            return [(api.step(16), motor.getTargetPosition())[1] for _ in range(count)]

        motion.play()
        assert motion.getDuration() == 80 and not motion.isOver()
        assert targets(7) == approx([0.1, 0.1, 0.3, 0.3, 0.3, 0.9, 0.9]) and motion.isOver()
        motion.play()
        assert targets(2) == approx([0.1, 0.1]) and motion.getTime() == 32
        motion.stop()
        assert targets(1) == approx([0.1]) and motion.time == 32
        motion.setReverse(True)
        motion.setLoop(True)
        motion.play()
        assert targets(4) == approx([0.3, 0.1, 0.1, 0.9]) and not motion.isOver()

    said = play(tmp_path, robot(hinge(), 'controller "probe"'), probe)
    for complaint in ("line 3 is not later", "'absent.motion': No such file", "'absent', which is no", "DEPRECATION"):
        assert complaint in said


def test_a_battery_drains_by_the_cpu_and_the_torque_and_then_ends_the_controller(tmp_path):
    def probe():
        from controller import Robot

        api = Robot()
        api.batterySensorEnable(8)
        api.step(1000)
        assert abs(api.batterySensorGetValue() - (100 - 10 - 10 * 4.905)) < 0.5
        while api.step(8) != -1:
            pass
        assert abs(api.getTime() - 100 / 59.05) < 0.03

    def mains():
        from controller import Keyboard, Robot

        api = Robot()
        api.batterySensorEnable(8)
        Keyboard().enable(8)
        api.step(8)
        assert api.batterySensorGetValue() == -1 and api.getKeyboard().getKey() == -1

    arm = hinge(link=physics().replace("centerOfMass 0", "centerOfMass 0.5"))  # 4.905 N m
    robots = robot(arm, 'controller "probe" battery [ 100 100 0 ]') + robot("", 'controller "mains"', "other")
    play(tmp_path, robots, probe, mains, seconds=30)


def test_keys_reach_a_controller_that_listens_and_space_pauses_otherwise(tmp_path, monkeypatch):
    simulation, state = Simulation(write_world(tmp_path, robot())), RunState(REAL_TIME)
    keyboard = KeyboardDevice(next(iter(simulation.scene.devices)), DeviceContext(simulation, tmp_path))
    monkeypatch.setenv("DISPLAY", ":0")
    for name in ("namedWindow", "imshow", "getWindowProperty"):
        monkeypatch.setattr(cv2, name, lambda *_: 1)
    window = Window(state, [keyboard])

    def press(*codes):
        for code in codes:
            monkeypatch.setattr(cv2, "waitKeyEx", lambda _, code=code: code)
            window.show(None)

    press(ord(" "), ord("w"))
    assert state.mode == PAUSE and reading(keyboard) == []
    keyboard.enable(8)
    press(0xFFC6, -1, ord(" "), ord("w"), ord("A"), 0xFF52)
    assert state.mode == REAL_TIME and reading(keyboard) == [32, ord("W"), ord("A") + Keyboard.SHIFT, Keyboard.UP]
    held = [(simulation.step(), bool(reading(keyboard)))[1] for _ in range(25)]
    assert held[:12] == [True] * 12 and not held[-1]


def test_a_bumper_remembers_a_touch_between_samples(simulate, tmp_path):
    bumper = "TouchSensor { boundingObject Sphere { radius 0.1 } }"
    simulation = simulate(FLOOR + robot(bumper, f"translation 0 0 0.3 {physics()}"))
    sensor, readings = device(TouchSensorDevice, simulation, tmp_path), []
    for steps in (20, 12, 4):  # it lands after 25 steps, and bounces
        for _ in range(steps):
            simulation.step()
            sensor.after_step()
        readings += reading(sensor)
    assert readings == [0, 1, 0]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ('type "force" rotation 0 1 0 1.5708', [10 * 2 * 9.81]),
        ('type "force" rotation 0 1 0 -1.5708', [0]),
        ('type "force-3d" lookupTable []', [0, 0, 2 * 9.81]),
    ],
)
@pytest.mark.parametrize("floor_first", [True, False])
def test_a_force_sensor_weighs_what_it_carries(simulate, tmp_path, fields, expected, floor_first):
    foot = f"TouchSensor {{ {fields} boundingObject Box {{ size 0.2 0.2 0.2 }} {physics(0.5)} }}"
    nodes = FLOOR, robot(foot, f"translation 0 0 0.1 {physics(2)}")
    simulation = simulate(
        "".join(nodes[:: 1 if floor_first else -1]), f"contactProperties ContactProperties {{ {SILENT} bounce 0 }}"
    )
    sensor = device(TouchSensorDevice, simulation, tmp_path)
    for _ in range(100):
        simulation.step()
        sensor.after_step()
    assert reading(sensor) == approx(expected, rel=0.01, abs=0.01)


def wall(turn=0.0, look="baseColor 1 1 1"):
    """Its face passes through (1, 0, 0)."""
    face = shape("Plane { size 9 9 }", look)
    return (
        f"Solid {{ translation 1 0 0 rotation 0 1 0 {turn - math.pi / 2} children {face} boundingObject Plane {{}} }}"
    )


@pytest.mark.parametrize(
    ("fields", "nodes", "expected"),
    [
        (METRES, wall(), 1),
        (METRES, "", 5),
        ("lookupTable [ 0 1000 0, 2 0 0 ]", wall(), 500),
        (METRES, "Solid { translation 2 0 0 boundingObject Sphere { radius 0.5 } }", 1.5),
        (METRES, f"Pose {{ translation 2 0 0 children {shape('Box {}')} }}", 5),
        (f"{METRES} numberOfRays 3 aperture 1", wall(), 1 / math.cos(0.5)),
        (f'{METRES} numberOfRays 5 aperture 0.5 type "sonar"', wall(), 1),
        (f'{METRES} type "sonar"', wall(0.38), 1),
        (f'{METRES} type "sonar"', wall(0.41), 5),
        (f'{METRES} type "infra-red"', wall(look="baseColor 0.5 1 1"), 1 / (0.2 + 0.8 * 0.5 * 0.5)),
        (f'{METRES} type "infra-red" redColorSensitivity 0', wall(look="baseColor 0 0 0"), 1),
        (f'{METRES} type "infra-red" translation 0 1 0', wall(look='baseColorMap ImageTexture { url "a.png" }'), 5 / 3),
        (f'{METRES} type "infra-red" translation 0 -1 0', wall(look='baseColorMap ImageTexture { url "a.png" }'), 5),
    ],
)
def test_distance(tmp_path, fields, nodes, expected):
    world = write_world(
        tmp_path, robot(f"DistanceSensor {{ {fields} }}", "boundingObject Box { size 0.1 0.1 0.1 }") + nodes
    )
    cv2.imwrite(str(world.with_name("a.png")), np.array([[255, 255], [0, 0]], np.uint8))  # white above black
    assert reading(device(DistanceSensorDevice, Simulation(world), tmp_path)) == approx(expected, rel=0.002)


def test_the_sensors_through_the_api(tmp_path):
    def probe():
        import cv2
        from controller import DistanceSensor, Robot
        from pytest import approx

        api = Robot()
        distance, touch, compass, camera = map(api.getDevice, ("distance sensor", "touch sensor", "compass", "camera"))
        for sensor in (distance, touch, compass, camera):
            sensor.sampling_period = 8
        api.step(8)
        assert (distance.value, distance.getMaxValue(), distance.type) == (approx(1), 5, DistanceSensor.GENERIC)
        assert touch.getValue() == 0 and compass.getValues() == approx([1, 0, 0], abs=1e-4)
        assert camera.saveImage("a.png", 0) == 0 and camera.saveImage("absent/a.jpg", 90) == -1
        assert cv2.imread("a.png")[0, 0].tolist() == camera.getImageArray()[0][0][::-1] == list(camera.image[:3])

    sensors = f"DistanceSensor {{ {METRES} }} TouchSensor {{}} Compass {{ rotation 0 0 1 1.5708 }} Camera {{}}"
    play(tmp_path, "Background { skyColor 0.2 0.5 0.9 }" + wall() + robot(sensors, 'controller "probe"'), probe)
