"""Whole runs on the workbench: how they start, and that each fault ends in a safe state and names its cause."""

import json
import os
import re
import signal
import time

import numpy as np
import pytest

from darwinop.control.commands import Velocity
from darwinop.core.errors import DeviceError, InputError, TaskFailed
from darwinop.model.darwin_op import PERIOD
from darwinop.runner.emulator import packets
from darwinop.runner.emulator.faults import Fault
from tests.backends.cm730.workbench import SITTING, STANDING, Workbench
from tests.control.pages import page, write_pages

pytestmark = pytest.mark.onboard


def walk(body, seconds=6.0):
    body.walk(Velocity(0.1))
    for _ in body.views():
        if body.time > seconds:
            return


def assert_safe(bench, but=()):
    assert set(bench.stiff_servos()) <= set(but) and set(bench.far_from_sitting()) <= set(but)
    for device, address, data in bench.writes():
        assert address >= 24, "EEPROM"
        assert device == 200 or not {34, 35} & set(range(address, address + len(data))), "torque limit"
    assert [data for device, address, data in bench.writes() if (device, address) == (200, 24)] == [b"\x01"]


def test_a_run_starts_where_the_robot_is_ramps_walks_sits_and_relaxes(tmp_path):
    bench = Workbench()
    bench.joints[[0, 18]] = 1.5, -1.2  # an arm and the neck were moved by hand
    bench.move()
    found = bench.joints.copy()
    bench.run(lambda body: walk(body, 4.5), tmp_path)
    path = np.array(bench.path)
    assert np.abs(path[0] - found).max() < 0.002
    assert np.abs(np.diff(path[:120], axis=0)).max() / PERIOD < 1.25
    assert np.abs(path[210] - STANDING).max() < 0.02
    assert np.abs(np.diff(path[220:-300, 12])).max() / PERIOD > 1.3  # so the speed limit was lifted
    assert_safe(bench)
    codes = [instruction.code for instruction in bench.sent]
    first = len(codes) - codes[::-1].index(packets.READ)
    cycles = codes[codes.index(packets.BULK_READ, first) - 1 :][:600]
    assert cycles == [packets.SYNC_WRITE, packets.BULK_READ] * 300
    summary = json.loads((tmp_path / "robot.json").read_text())
    assert summary["finished"] and summary["ending"] == "The robot sat down and is limp"
    assert len(list((tmp_path / "frames").glob("*.jpg"))) >= 4
    table = np.genfromtxt(tmp_path / "senses.csv", delimiter=",", names=True)
    assert table["LegLowerR_goal"][-1] == pytest.approx(SITTING[12], abs=0.02)
    assert np.median(table["gyro_y"][:5]) == 0  # the board's offset was taken out
    with pytest.raises(InputError, match="earlier run"):
        Workbench().run(walk, tmp_path)


@pytest.mark.parametrize(
    ("fault", "kind", "words", "lost"),
    [
        ("silent:LegLowerR", DeviceError, r"servo LegLowerR \(ID 13\) has gone silent", [13]),
        ("short:4", DeviceError, r"servo ArmUpperL \(ID 4\) sends short replies", []),
        ("overload:16", DeviceError, r"servo AnkleL \(ID 16\) raised its overload alarm", [16]),
        ("hot:11", DeviceError, r"servo LegUpperR \(ID 11\) is overheating, at 75", []),
        ("voltage:9.5", DeviceError, "the battery is low", []),
        ("freeze", DeviceError, "no new picture for 1 s: it is frozen", []),
        ("silent:board", DeviceError, r"the board \(ID 200\) has gone silent", []),
        ("mode", TaskFailed, "MODE button", []),
    ],
)
def test_a_fault_while_walking_ends_seated_and_limp(tmp_path, fault, kind, words, lost):
    bench = Workbench(f"{fault}@2")
    with pytest.raises(kind, match=words):
        bench.run(walk, tmp_path)
    assert_safe(bench, lost)
    assert "The robot sat down and is limp" in bench.said[-2]
    assert ("servo LegLowerR (ID 13) did not confirm" in bench.said[-2]) == (lost == [13])
    if fault.startswith("overload"):
        assert bench.chain.servos[16].word(34) == 0


def test_it_walks_on_through_two_per_cent_of_corrupt_packets(tmp_path):
    bench, errors = Workbench("corrupt:0.02"), []

    def watch(body):
        body.walk(Velocity(0.1))
        while body.time < 6:
            body.wait(PERIOD)
            errors.append(np.abs(body.state.joints - bench.joints).max())

    bench.run(watch, tmp_path)
    assert 0.02 < json.loads((tmp_path / "robot.json").read_text())["replies_lost"] < 0.1
    assert max(errors) < 0.06
    assert_safe(bench)


def test_an_unplugged_port_says_what_to_do(tmp_path):
    bench = Workbench("unplug@2")
    with pytest.raises(DeviceError, match="port is lost"):
        bench.run(walk, tmp_path)
    assert "hold the robot and press RESET" in bench.said[-2]


def test_after_reset_the_power_stays_off(tmp_path):
    bench = Workbench("reset@2")
    with pytest.raises(DeviceError, match="RESET"):
        bench.run(walk, tmp_path)
    assert bench.chain.board.table[24] == 0 and "could not sit down" in bench.said[-2]


def test_a_jolt_in_the_boards_last_answer_is_no_fall(tmp_path):
    bench = Workbench()

    def jolt(body):
        bench.acceleration = (15, 0, 5)
        body.wait(PERIOD)
        bench.chain.inject(Fault("silent", 200))
        raise TaskFailed("enough")

    with pytest.raises(DeviceError, match="board"):
        bench.run(jolt, tmp_path)
    assert_safe(bench)


def test_a_servo_that_goes_silent_while_the_others_stiffen_is_named(tmp_path):
    bench = Workbench(lock_step=False)

    def loosen():
        if bench.stiff_servos() == [1]:
            bench.chain.inject(Fault("silent", 5))
        elif bench.chain.board.table[30] and bench.time < 10:
            bench.time = 10  # START is pressed late

    bench.while_reading = loosen
    with pytest.raises(DeviceError, match=r"ID 5\) has gone silent"):
        bench.run(walk, tmp_path)
    assert not bench.stiff_servos()


def test_a_fallen_robot_is_relaxed_where_it_lies(tmp_path):
    bench = Workbench()

    def topple(body):
        bench.acceleration = (-9.8, 0, 0)
        body.wait(0.1)
        raise TaskFailed("enough")

    with pytest.raises(TaskFailed, match="enough"):
        bench.run(topple, tmp_path)
    assert not bench.stiff_servos() and np.abs(bench.joints - STANDING).max() < 0.3


@pytest.mark.parametrize(("number", "words"), [(signal.SIGINT, "Ctrl-C"), (signal.SIGTERM, "SIGTERM")])
def test_a_signal_in_the_middle_of_a_read(tmp_path, number, words):
    bench, before = Workbench(), signal.getsignal(number)

    def interrupt():
        # Part of an answer has come, and the rest is due.
        if bench.unread and len(bench.path) in (260, 300, 400):
            os.kill(os.getpid(), number)

    bench.while_reading = interrupt
    with pytest.raises(TaskFailed, match=f"stopped by {words}"):
        bench.run(lambda body: walk(body, 600), tmp_path)
    assert_safe(bench)
    assert signal.getsignal(number) == before


@pytest.mark.parametrize(("axis", "turn"), [("x", "rolls"), ("y", "pitches"), ("z", "twists")])
def test_an_inverted_gyro_is_noticed_before_the_first_step(tmp_path, axis, turn):
    bench = Workbench(f"gyro-inverted:{axis}")
    with pytest.raises(DeviceError, match=f"when the torso {turn}, the gyro reads the opposite way.*robot calibrate"):
        bench.run(lambda body: pytest.fail("it was ready to walk"), tmp_path)
    assert_safe(bench)


def test_a_pages_gains_reach_the_servos_and_hold_until_the_robot_walks(tmp_path):
    bench, gains = Workbench("firmware:AnkleR=28"), []
    crouch = {servo: 2048 + round(angle * 2048 / np.pi) for servo, angle in enumerate(SITTING, 1)}
    file = write_pages(tmp_path / "my.bin", {1: page((crouch, 30, 0), softness={3: 0x77, 15: 0x66})})

    def behaviour(body):
        body.play(f"{file}:1")
        body.wait(0.2)
        gains.append([bench.chain.servos[servo].gain for servo in (1, 3, 15)])
        walk(body, body.time + 0.1)
        gains.append([bench.chain.servos[servo].gain for servo in (1, 3, 15)])

    bench.run(behaviour, tmp_path / "log")
    assert gains == [[32, 8, 16], [64, 64, 64]]


def test_a_robot_that_does_not_move_is_told_so(tmp_path):
    bench = Workbench()

    def stuck(body):
        bench.jammed = True
        walk(body, body.time + 3.5)
        bench.jammed = False

    bench.run(stuck, tmp_path)
    assert re.search(r"told to walk 0.3\d m, but by its odometry it moved 0.0\d m", bench.said[-3])


def test_a_stop_while_rising_goes_back_down(tmp_path):
    bench = Workbench("mode@0.3")
    with pytest.raises(TaskFailed, match="MODE"):
        bench.run(walk, tmp_path)
    assert_safe(bench)
    assert min(joints[12] for joints in bench.path) > 1.7  # the knee never straightened


def test_an_exception_in_the_behaviour_comes_after_the_robot_is_safe(tmp_path):
    bench = Workbench()
    with pytest.raises(ZeroDivisionError):
        bench.run(lambda body: (walk(body, 2), 1 / 0), tmp_path)
    assert_safe(bench)


def test_the_robot_sits_down_while_the_behaviour_is_stuck(tmp_path):
    bench = Workbench(lock_step=False)
    sleep = bench.sleep

    def in_step_with_the_reports(seconds):
        """The workbench's time would otherwise race ahead of the thread that reads them."""
        while len(bench.path) > 5 and bench.time - bench.polled > 0.1 and not bench.stopping:
            time.sleep(0.001)
        sleep(seconds)

    def stuck(body):
        body.walk(Velocity(0.1))
        bench.stopping = True
        bench.chain.inject(Fault("hot", 3))
        while bench.stiff_servos():
            time.sleep(0.01)

    bench.sleep, bench.stopping = in_step_with_the_reports, False
    with pytest.raises(DeviceError, match="overheating"):
        bench.run(stuck, tmp_path)
    assert_safe(bench)


@pytest.mark.parametrize(("fault", "words"), [("silent:9", r"PelvR \(ID 9\): does not answer"), ("mode", "MODE")])
def test_nothing_moves_if_the_start_is_refused(tmp_path, fault, words):
    bench = Workbench(fault)
    with pytest.raises((DeviceError, TaskFailed), match=words):
        bench.run(walk, tmp_path)
    assert {device for device, _, _ in bench.writes()} == {200}
    assert not [path for path in tmp_path.iterdir() if not path.name.startswith(".")]


def test_a_motion_and_a_pose_from_outside_reach_the_motor_cycle(tmp_path):
    bench, told = Workbench(ramp_time=2.0), [(2.0, 3.0, np.pi / 2)]

    def behaviour(body):
        assert body.localised and body.pose == pytest.approx(told[0], abs=0.04)
        told[0] = (np.nan, 0, 0)
        began = body.time
        body.play("sit")
        assert body.time - began == pytest.approx(1.5, abs=0.05) and not bench.far_from_sitting()
        body.walk(Velocity(0.15))
        body.wait(3)
        body.wait_for_landing()
        assert body.velocity.forward > 0.1 and body.pose.y > 3.05 and abs(body.pose.x - 2) < 0.03

    bench.run(behaviour, tmp_path, pose=lambda: told[0])
    assert_safe(bench)


def test_an_arm_that_is_held_up_reaches_the_servos_and_comes_down_at_the_end(tmp_path):
    def wave(body):
        body.move_joints(ShoulderR=2.0)
        body.wait(1)
        assert body.joints["ShoulderR"] == pytest.approx(2.0, abs=0.02)

    (bench := Workbench()).run(wave, tmp_path)
    assert bench.joints[0] == pytest.approx(SITTING[0], abs=0.05)
