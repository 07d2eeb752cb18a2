"""The board's readings, trims, limits, the cycle's timing and `robot check`'s findings."""

import os
import re
import subprocess
import sys

import numpy as np
import pytest

from darwinop.backends.cm730 import computer
from darwinop.backends.cm730.bulk_read import BulkReadSchedule
from darwinop.backends.cm730.bus import Bus, open_bus
from darwinop.backends.cm730.check import check_robot
from darwinop.backends.cm730.readings import read_board
from darwinop.backends.cm730.trims import joint_trims, read_offsets
from darwinop.core.errors import DeviceError, InputError
from darwinop.model.darwin_op import PERIOD
from darwinop.model.hardware import HardwareSettings
from darwinop.runner.emulator.faults import Fault, parse_fault
from tests.backends.cm730.workbench import SITTING, Workbench

pytestmark = pytest.mark.onboard


def armed(*faults, **options):
    bench = Workbench(*faults, **options)
    board = bench.connect()
    board.arm()
    return bench, board


def test_the_imu_registers_become_the_torsos_frame():
    table = bytearray(51)
    # Gyro Z (up), Y (right), X (back); accelerometer X (right), Y (forward), Z (up).
    table[38:50] = np.array([522, 532, 542, 448, 544, 640], "<u2").tobytes()
    table[24], table[30], table[50] = 1, 2, 123
    # 10, 20 and 30 counts are 8, 16 and 24 whole steps of 4.48 °/s, and on average half a step was rounded away.
    x, y, z = np.radians([24.5 * 4.48, 16.5 * 4.48, 8.5 * 4.48])
    reading = read_board(bytes(table[24:]), HardwareSettings())
    assert reading.gyro == pytest.approx((-x, -y, z))
    # Every settings file and run folder of release 0.1 holds this scale.
    assert read_board(bytes(table[24:]), HardwareSettings(gyro_scale=0.054541015625)).gyro == reading.gyro
    assert reading.acceleration == pytest.approx((9.81 / 4, 9.81 / 2, 9.81))
    assert (reading.powered, reading.buttons, reading.volts) == (True, 2, 12.3)
    turned = HardwareSettings(gyro_scale=0.06255 / 2, gyro_axes=("y", "x", "-z"))
    assert read_board(bytes(table[24:]), turned).gyro == pytest.approx((y / 2, x / 2, -z / 2))


def test_trims_shift_the_goals_and_not_the_angles(tmp_path):
    ini = tmp_path / "config.ini"
    ini.write_bytes(
        "[Walking Config]\r\nx\r\n\r\n[Offset]\r\nID_01 = -30 ; arm\r\nid_02=9\r\nID_03=-1024".encode("utf-16")
    )
    bench, board = armed(trims_file=str(ini), trims={"ShoulderL": 11})
    targets = SITTING.copy()
    targets[:3] = np.pi / 4
    for _ in range(400):
        readings = board.cycle(targets)
    assert [bench.chain.servos[servo].word(30) for servo in (1, 2, 3)] == [2530, 2571, 2560]
    assert readings.joints == pytest.approx(targets, abs=0.002)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("hardware: {ramp_time: 3}", "no .section."),
        ("[Offset]\nID_11=1.5", ":2: expected"),
        ("[Offset]\nID_01=999", "most"),
    ],
)
def test_a_bad_trims_file_is_refused(tmp_path, text, words):
    (tmp_path / "config.ini").write_text(text)
    with pytest.raises(InputError, match=words):
        read_offsets(tmp_path / "config.ini")


@pytest.mark.parametrize(
    ("text", "trims"),
    [("[Camera]\nGain = 255\n", {}), ("[Offset]\nID_15=8\nID_21=700\nID_22=\nID_00=1", {"AnkleR": 8})],
)
def test_a_robot_that_was_never_trimmed_or_has_grippers(tmp_path, text, trims):
    (tmp_path / "config.ini").write_text(text)
    assert read_offsets(tmp_path / "config.ini") == trims


@pytest.mark.parametrize(("firmware", "p_address", "d_address"), [(27, 26, 28), (29, 26, 28), (30, 28, 26)])
def test_the_p_gain_goes_where_each_servos_firmware_keeps_it(firmware, p_address, d_address):
    bench, _ = armed(f"firmware:AnkleL={firmware}", servo_gain=40)
    table = bench.chain.servos[16].table
    assert (table[p_address], table[d_address]) == (40, 0)
    assert {servo.gain for servo in bench.chain.servos.values()} == {40}


def test_goals_stay_within_the_models_limits_and_the_servos_own():
    bench, board = armed()
    board.cycle(np.full(20, 9.0))
    assert bench.chain.servos[20].word(30) == 2048 + round(0.94 * 2048 / np.pi)
    assert bench.chain.servos[19].word(30) == 3072
    with pytest.raises(ValueError, match="not all numbers"):
        board.cycle(np.full(20, np.nan))


@pytest.mark.parametrize("delay", [0, 500])
def test_every_cycle_fits_its_period_and_every_joint_is_followed(delay):
    bench, board = armed(f"return-delay:{delay}", lock_step=False, ramp_time=0.0)
    began = bench.time
    for tick in range(1, 101):
        readings = board.cycle(SITTING - 0.1 * np.sin(tick / 10) ** 2 * np.sign(SITTING))
        assert np.abs(readings.joints - bench.joints).max() < 0.02
    assert bench.time - began < 101 * PERIOD and board.limiter.interval_ms(0.99) == 8
    assert (board.missed, board.asked) == (0, 100 * (21 if delay == 0 else 5))
    assert len(board.safety.temperatures) == 20


@pytest.mark.parametrize(("delay", "most"), [(0, 1), (50, 1), (200, 2), (350, 3), (500, 4)])
def test_the_legs_come_first_where_the_wire_has_no_time_for_all(delay, most):
    schedule = BulkReadSchedule({200: 0.0} | dict.fromkeys(range(1, 21), delay * 1e-6))
    reads = [{block.device for block in schedule.next_blocks()} for _ in range(100)]
    gaps = [np.diff([tick for tick, read in enumerate(reads) if servo in read]).max() for servo in range(1, 21)]
    assert max(gaps[6:18]) == schedule.leg_cycles == most and max(gaps) <= 32


def test_a_write_that_arrived_garbled_does_not_count_as_confirmed():
    bench, _ = armed()
    bench.chain.inject(Fault("corrupt", 0.3))
    confirmed = {
        goal: bench.chain.servos[1].word(30)
        for goal in range(2000, 2050)
        if bench.bus.write(1, 30, goal.to_bytes(2, "little"))
    }
    assert len(confirmed) > 35 and list(confirmed) == list(confirmed.values())


@pytest.mark.parametrize("cut_off", [range(7, 19, 2), range(1, 21)])
def test_a_loose_cable_silences_many_servos_and_is_noticed_soon(cut_off):
    bench, board = armed(lock_step=False)
    for servo in cut_off:
        bench.chain.inject(Fault("silent", servo))
    while not board.safety.trouble:
        board.cycle(SITTING)
    assert board.limiter.time < 0.65 and int(re.search(r"ID (\d+)\) has gone", str(board.safety.trouble))[1]) in cut_off


def test_a_late_answer_delays_no_goal():
    bench, board = armed(lock_step=False)
    bench.chain.inject(Fault("usb-latency", 12))
    for _ in range(60):
        board.cycle(SITTING)
    assert board.limiter.interval_ms(1.0) == 8 and board.missed == 0 and board.asked < 21 * 31


def test_a_slow_computer_keeps_true_time_until_it_is_too_slow():
    bench, board = armed(lock_step=False)
    began = bench.time
    for _ in range(300):
        readings = board.cycle(SITTING)
        bench.sleep(0.005)
    assert readings.time == pytest.approx(300 * PERIOD) == pytest.approx(bench.time - began, abs=3 * PERIOD)
    assert 60 < board.limiter.rate < 110 and board.safety.trouble is None
    for _ in range(300):
        board.cycle(SITTING)
        bench.sleep(0.02)
    assert "slowed to under 50 Hz" in str(board.safety.trouble)


def test_dips_that_the_board_holds_for_a_second_stop_nothing_and_a_sag_warns_once():
    bench, board = armed("voltage:11.1", "dip:9@0.5", "dip:9@1.5", "voltage:10.8@7")
    warnings, held = [], 0
    board.safety.warn = lambda text: warnings.append(board.limiter.time)
    while board.limiter.time < 11:
        board.cycle(None)
        held += PERIOD * (board.reading.volts == 9)
    assert held == pytest.approx(2, abs=0.02)
    assert board.safety.trouble is None and warnings == [pytest.approx(9.5, abs=0.2)]


@pytest.mark.parametrize("noise", [0.1, 0.2, 0.3])
def test_on_a_noisy_bus_only_the_dead_servo_is_blamed(noise):
    bench, board = armed(lock_step=False)
    for fault in (Fault("silent", 13), Fault("corrupt", noise)):
        bench.chain.inject(fault)
    assert board.relax() == [13]
    results, _ = check_robot(Bus(bench), bench.settings.hardware)
    blamed = [result.subject for result in results if result.state == "fault" and result.subject != "loop rate"]
    assert blamed == ["servo LegLowerR (ID 13)"]


def _set(device, address, value):
    def change(bench):
        (bench.chain.board if device == 200 else bench.chain.servos[device]).table[address] = value

    return change


def _on_its_toes(bench):
    bench.acceleration = (-9.81 * np.sin(0.42), 0, 9.81 * np.cos(0.42))
    bench.move()


def _tip(bench):
    bench.acceleration = (9.8, 0, 0)
    bench.move()


@pytest.mark.parametrize(
    ("fault", "state", "words"),
    [
        ("silent:200", "fault", "board: the board (ID 200) does not answer"),
        ("silent:20", "fault", "servo Head (ID 20): does not answer"),
        ("short:2", "fault", "servo ShoulderL (ID 2): sends short"),
        ("overload:7", "fault", "its overload alarm is on"),
        ("hot:7", "fault", "overheating"),
        ("voltage:10.5", "fault", "10.5 V is too low"),
        ("voltage:10.9", "warning", "nearly flat"),
        ("return-delay:350", "warning", "350 µs, so the joints are read in turns, a leg's at worst every 24 ms. Set"),
        ("return-delay:500", "warning", "every 32 ms; the gait needs the legs' angles every 24 ms"),
        ("limit:LegLowerR=90", "fault", "(ID 13): its angle limits are -90° to +90°, and walking and kicking need"),
        ("limit:ShoulderL=100", "warning", "(ID 2): its angle limits are -100° to +100°, and getting up needs"),
        ("zero:AnkleR=45", "fault", "a zero of the right leg is off, most likely at servo AnkleR (ID 15)"),
        ("zero:FootL=-45", "fault", "a zero of the left leg is off, most likely at servo FootL (ID 18)"),
        ("zero:LegUpperL=7", "warning", "the left by 7°"),
        ("zero:PelvYL=45", "fault", "the zero of PelvYR or PelvYL is off"),
        ("accelerometer-swapped:xy", "fault", "the accelerometer's axes are swapped"),
        ("accelerometer-swapped:zy", "fault", "which finds the accelerometer's axes"),
        ("usb-latency:16", "fault", "loop rate: up to 52 Hz"),
        ("corrupt:0.02", "warning", "of replies lost"),
        (_set(5, 2, 26), "fault", "firmware 26"),
        (_set(5, 0, 12), "fault", "not an MX-28"),
        (_set(5, 16, 1), "fault", "Set Status Return Level to 2"),
        (_set(200, 0, 1), "fault", "NimbRo"),
        (_on_its_toes, "warning", "both soles flat on a level floor; if it is, the accelerometer's forward axis"),
        (_tip, "fault", "90° from upright"),
    ],
)
def test_the_check_names_each_fault_with_its_fix_and_moves_nothing(fault, state, words):
    bench = Workbench(*[fault] * isinstance(fault, str), lock_step=False)
    if callable(fault):
        fault(bench)
    findings, survey = check_robot(bench.bus, bench.settings.hardware)
    (found,) = [finding for finding in findings if finding.state != "ok"]
    assert found.state == state and words in str(found) and found.fix
    assert (survey is None) == (state == "fault")
    assert set(bench.writes()) <= {(200, 24, b"\x01")} and not bench.path


def test_the_check_reads_the_latency_timer(tmp_path, monkeypatch):
    bench = Workbench()
    (tmp_path / bench.name).mkdir()
    (tmp_path / bench.name / "latency_timer").write_text("16\n")
    monkeypatch.setattr(computer, "USB_SERIAL", tmp_path)
    findings, survey = check_robot(bench.bus, bench.settings.hardware)
    assert survey is None and f"16 ms. Set it to 1 ms: echo 1 | sudo tee {tmp_path}" in str(findings[1])


def test_another_process_on_the_port_is_named_before_a_byte_is_sent():
    master, slave = os.openpty()
    os.set_blocking(master, False)
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE, pass_fds=[slave]) as other:
        bus = open_bus(os.ttyname(slave))
        (finding,), _ = check_robot(bus, HardwareSettings())
        with pytest.raises(DeviceError, match="another process is using it"):
            open_bus(os.ttyname(slave))
        other.communicate(b"\n")
    assert finding.state == "fault" and f"(pid {other.pid})" in finding.detail
    with pytest.raises(BlockingIOError):
        os.read(master, 1)
    os.close(master)
    with pytest.raises(DeviceError, match="is lost: it was unplugged"):
        bus.ping(200)
    bus.close()
    os.close(slave)


def test_what_is_no_port_is_refused(tmp_path):
    (tmp_path / "file").write_text("keep")
    for name, words in (("nothing", "no such device"), ("file", "not a serial port")):
        with pytest.raises(DeviceError, match=words):
            open_bus(str(tmp_path / name))
    assert (tmp_path / "file").read_text() == "keep"


@pytest.mark.parametrize(
    "text",
    [
        "",
        "melt",
        "silent",
        "hot:board",
        "corrupt:2",
        "voltage:nan",
        "mode:3",
        "mode@-1",
        "zero:AnkleR",
        "limit:Knee=9",
        "gyro-inverted",
    ],
)
def test_a_bad_fault_is_refused(text):
    with pytest.raises(InputError, match="--fault"):
        parse_fault(text)


def test_a_missing_trims_file_names_its_setting_and_the_fix(tmp_path):
    with pytest.raises(InputError, match=r"hardware.trims_file: there is no .*config.ini; copy"):
        joint_trims(HardwareSettings(trims_file=str(tmp_path / "config.ini")))
