"""Whether the robot is fit to walk: each fault with its fix. Nothing moves."""

import math
import statistics
from collections.abc import Iterator
from typing import Literal, NamedTuple

from darwinop.backends.cm730 import computer
from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bulk_read import GOALS_TIME, BulkReadSchedule
from darwinop.backends.cm730.bus import Bus, Reply
from darwinop.backends.cm730.readings import BOARD_BLOCK, BoardReading, read_board
from darwinop.backends.cm730.safety import AFTER_SHUTDOWN
from darwinop.backends.cm730.survey import Survey, take_survey
from darwinop.model.darwin_op import GRAVITY, PERIOD
from darwinop.model.hardware import HardwareSettings
from darwinop.model.imu import ZERO_COUNT

STEEPEST = 0.6  # rad; a kneeling robot leans a little
BATTERY_MARGIN = 0.2  # V; walking draws it down by about so much
HIGHEST_SUPPLY = 14.8
LARGEST_GYRO_OFFSET = 0.1 * ZERO_COUNT  # counts
TRIAL_CYCLES = 40
WIZARD = "ROBOTIS' DYNAMIXEL Wizard"


class CheckResult(NamedTuple):
    subject: str
    state: Literal["ok", "warning", "fault"]
    detail: str
    fix: str = ""

    def __str__(self) -> str:
        return f"{self.subject}: {self.detail}" + (f". {self.fix}" if self.fix else "")


def check_robot(bus: Bus, settings: HardwareSettings) -> tuple[list[CheckResult], Survey | None]:
    """The survey comes only if the robot is fit to walk."""
    findings = list(_port(bus.port.name))
    if findings[0].state == "fault":
        return findings, None
    survey = take_survey(bus)
    findings.append(_board(survey))
    if findings[-1].state != "fault":
        findings += _servos(survey, settings)
        board = read_board(survey.tables[reg.BOARD].data[BOARD_BLOCK.address :], settings)
        findings += [_battery(board.volts, settings), check_tilt(board), _gyro(board, settings)]
        findings += [_return_delays(survey), _loop(bus, survey)]
    return findings, None if any(finding.state == "fault" for finding in findings) else survey


def check_tilt(board: BoardReading) -> CheckResult:
    force, degrees = math.hypot(*board.acceleration), math.degrees(board.tilt)
    if abs(force - GRAVITY) > GRAVITY / 3:
        fix = "Keep the robot still; if it is, the sensor or the board is faulty"
        return CheckResult("tilt", "fault", f"the accelerometer feels {force:.1f} m/s², not gravity's {GRAVITY}", fix)
    if board.tilt > STEEPEST:
        fix = "Kneel the robot upright on the floor; if it is, correct hardware.accelerometer_axes"
        return CheckResult("tilt", "fault", f"{degrees:.0f}° from upright", fix)
    forwards, left = (round(math.degrees(math.asin(-value / force))) for value in board.acceleration[:2])
    return CheckResult("tilt", "ok", f"{forwards:+}° forwards, {left:+}° to the left")


def _port(name: str) -> Iterator[CheckResult]:
    if users := computer.other_users(name):
        who = ", ".join(f"{program} (pid {pid})" for pid, program in users.items())
        fix = f"Stop it: sudo kill {' '.join(map(str, users))}. ROBOTIS' demo is started by /etc/rc.local"
        yield CheckResult("port", "fault", f"another process has {name} open: {who}", fix)
        return
    yield CheckResult("port", "ok", f"{name}, used by no other process")
    path, milliseconds = computer.latency_timer(name) or (None, 0)
    if milliseconds > 1:
        fix = f"Set it to 1 ms: echo 1 | sudo tee {path}"
        yield CheckResult("USB latency timer", "fault" if milliseconds > 2 else "warning", f"{milliseconds} ms", fix)
    else:
        yield CheckResult(
            "USB latency timer", "ok", f"{milliseconds} ms" if path else "none to read; see the loop rate"
        )


def _board(survey: Survey) -> CheckResult:
    if reg.BOARD not in survey.tables:
        how = "sends short or garbled replies" if survey.garbled else "does not answer"
        fix = "Switch the robot on, check that this is its port, and stop any other program that drives it"
        return CheckResult("board", "fault", f"{reg.device_name(reg.BOARD)} {how}", fix)
    table = survey.tables[reg.BOARD].data
    model = reg.word(table, reg.MODEL)
    if model == reg.NIMBRO_MODEL:
        return CheckResult("board", "fault", "it has NimbRo's firmware, whose registers differ", "Install ROBOTIS' own")
    name = "CM-730 or CM-740" if model == reg.CM730_MODEL else f"model {model:#06x}, taken for a CM-740"
    return CheckResult("board", "ok", f"{name}, firmware {table[reg.FIRMWARE]}")


def _servos(survey: Survey, settings: HardwareSettings) -> Iterator[CheckResult]:
    if len(survey.tables) == 1 and not survey.garbled:
        fix = "Check the cables at the board, and that the servos have Protocol 1.0 firmware and run at 1 Mbaud"
        yield CheckResult("servos", "fault", "none answers", fix)
        return
    for servo in reg.SERVOS:
        if servo in survey.tables:
            yield _servo(reg.device_name(servo), survey.tables[servo], settings)
        else:
            how = "sends short or garbled replies" if servo in survey.garbled else "does not answer"
            fix = f"Check its cables, then its ID, baud rate (1 Mbaud) and Protocol 1.0 firmware with {WIZARD}"
            yield CheckResult(reg.device_name(servo), "fault", how, fix)


def _servo(name: str, reply: Reply, settings: HardwareSettings) -> CheckResult:
    table, alarms, level = reply.data, reg.alarm_names(reply.error), reply.data[reg.STATUS_LEVEL]
    model, firmware, degrees = reg.word(table, reg.MODEL), table[reg.FIRMWARE], table[reg.TEMPERATURE]
    low, high, strength = (reg.word(table, at) for at in (reg.LOW_LIMIT, reg.HIGH_LIMIT, reg.TORQUE_LIMIT))
    faults = (
        (model != reg.MX28_MODEL, f"it is model {model}, not an MX-28 ({reg.MX28_MODEL})", "Fit an MX-28"),
        (firmware < reg.OLDEST_FIRMWARE, f"firmware {firmware} has another scale", f"Update it with {WIZARD}"),
        (low >= high or high > reg.LAST_TICK, "it is not in joint mode", f"Set angle limits 0 and 4095 with {WIZARD}"),
        (level < reg.ANSWERS_ALL, "it confirms no write", f"Set Status Return Level to 2 with {WIZARD}"),
        (alarms, f"its {alarms} alarm is on", AFTER_SHUTDOWN),
        (strength == 0, "it has shut itself down", AFTER_SHUTDOWN),
        (degrees >= settings.hottest, f"it is overheating, at {degrees} °C", "Let it cool"),
    )
    for found, detail, fix in faults:
        if found:
            return CheckResult(name, "fault", detail, fix)
    angle = math.degrees((reg.word(table, reg.POSITION) - reg.CENTRE) * reg.TICK)
    detail = f"firmware {firmware}, {degrees} °C, at {angle:+.0f}°"
    if strength < 1000:
        fix = f"Switch the robot off and on; if it stays, set Max Torque to 1023 with {WIZARD}"
        return CheckResult(name, "warning", f"{detail}, with its torque limited to {strength / 1023:.0%}", fix)
    return CheckResult(name, "ok", detail)


def _battery(volts: float, settings: HardwareSettings) -> CheckResult:
    if volts > HIGHEST_SUPPLY:
        return CheckResult("battery", "fault", f"{volts:.1f} V is too high for the servos", "Use three cells or 12 V")
    if volts < settings.battery_stop + BATTERY_MARGIN:
        return CheckResult("battery", "fault", f"{volts:.1f} V is too low", "Charge or change it")
    if volts < settings.battery_warning:
        return CheckResult("battery", "warning", f"{volts:.1f} V is nearly flat", "Charge or change it soon")
    return CheckResult("battery", "ok", f"{volts:.1f} V")


def _gyro(board: BoardReading, settings: HardwareSettings) -> CheckResult:
    detail = "offsets of {:+.2f} in roll, {:+.2f} in pitch and {:+.2f} in yaw, rad/s".format(*board.gyro)
    if max(map(abs, board.gyro)) > LARGEST_GYRO_OFFSET * settings.gyro_scale:
        return CheckResult("gyro", "fault", detail, "Keep the robot still; if it is, the sensor or the board is faulty")
    return CheckResult("gyro", "ok", detail)


def _return_delays(survey: Survey) -> CheckResult:
    delays = survey.return_delays
    detail, per_cycle = f"up to {1e6 * max(delays.values()):.0f} µs", BulkReadSchedule(delays).per_cycle
    if per_cycle == len(delays) - 1:
        return CheckResult("return delays", "ok", detail)
    slow = ", ".join(str(device) for device, delay in delays.items() if delay > reg.RETURN_DELAY_UNIT)
    fix = f"Set Return Delay Time to 0 on IDs {slow} with {WIZARD}"
    return CheckResult("return delays", "warning", f"{detail}, so only {per_cycle} joints are read in each cycle", fix)


def _loop(bus: Bus, survey: Survey) -> CheckResult:
    """Times the motor cycle's reads; its write is only reckoned."""
    if bus.lock_step:
        return CheckResult("loop rate", "ok", "in lock-step with the emulator")
    schedule, times, asked, heard = BulkReadSchedule(survey.return_delays), [], 0, 0
    for _ in range(TRIAL_CYCLES):
        blocks, start = schedule.next_blocks(), bus.port.now()
        asked, heard = asked + len(blocks), heard + len(bus.bulk_read(blocks).replies)
        times.append(bus.port.now() - start + GOALS_TIME)
    # A lost packet is waited for far longer here than in the cycle.
    cycle, lost = statistics.quantiles(times)[0], 1 - heard / asked
    detail = f"up to {1 / cycle:.0f} Hz ({1 / PERIOD:.0f} wanted), {lost:.1%} of replies lost"
    if lost > 0.25 or (lost > 0.01 and cycle <= PERIOD):
        fix = "Check the cables, and that no two servos share an ID and no other program drives the bus"
        return CheckResult("loop rate", "fault" if lost > 0.25 else "warning", detail, fix)
    if cycle > PERIOD:
        fix = "Set the USB latency timer to 1 ms, use no USB hub, and stop other programs on this computer"
        return CheckResult("loop rate", "fault" if cycle > 2 * PERIOD else "warning", detail, fix)
    return CheckResult("loop rate", "ok", detail)
