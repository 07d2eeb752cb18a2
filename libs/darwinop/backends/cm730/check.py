"""Whether the robot is fit to walk: each fault with its fix. Nothing moves."""

import math
import statistics
from collections.abc import Iterator

import numpy as np

from darwinop.backends.cm730 import computer
from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bulk_read import GOALS_TIME, OLDEST_LEG_ANGLE, BulkReadSchedule
from darwinop.backends.cm730.bus import Bus, Reply
from darwinop.backends.cm730.check_result import WIZARD, CheckResult, State
from darwinop.backends.cm730.posture_check import check_angle_limits, check_soles, check_tilt
from darwinop.backends.cm730.readings import BOARD_BLOCK, BoardReading, read_board
from darwinop.backends.cm730.safety import AFTER_SHUTDOWN
from darwinop.backends.cm730.survey import Survey, take_survey
from darwinop.backends.cm730.trims import joint_trims
from darwinop.model.darwin_op import PERIOD
from darwinop.model.hardware import HardwareSettings

BATTERY_MARGIN = 0.2  # V; walking draws it down by about so much
HIGHEST_SUPPLY = 14.8  # V
LARGEST_GYRO_OFFSET = 2.8  # rad/s, a tenth of its range
WEAKEST_TORQUE_LIMIT = 1000  # of reg.FULL_TORQUE
SLOWEST_LATENCY_TIMER = 2  # ms
TRIAL_CYCLES = 40
REST_READINGS = 40
LOSS_WARNING, LOSS_FAULT = 0.01, 0.25  # shares of the replies
POSTURE_SUBJECTS = ("tilt", "soles")  # the results that depend on the calibration


def check_robot(bus: Bus, settings: HardwareSettings) -> tuple[list[CheckResult], Survey | None]:
    """Every result, and the devices' tables if no result is a fault."""
    results, survey = examine_robot(bus, settings)
    return results, None if any(result.state == "fault" for result in results) else survey


def examine_robot(bus: Bus, settings: HardwareSettings) -> tuple[list[CheckResult], Survey]:
    """Every result, and the tables of those devices that answered. It switches the servos' power on."""
    trims = joint_trims(settings)
    results = [check_port(bus.port.name)]
    if results[0].state == "fault":
        return results, Survey({}, set())
    survey = take_survey(bus)
    results += [_latency_timer(bus.port.name), _board(survey)]
    if results[-1].state == "fault":
        return results, survey
    servos = list(_servos(survey, settings))
    board = _board_at_rest(bus, survey, settings)
    tilt = check_tilt(board.acceleration)
    results += [*servos, _battery(board.volts, settings), tilt]
    # A servo of another kind, or one that is missing, would make nonsense of these.
    if all(servo.state != "fault" for servo in servos):
        results += check_angle_limits(survey.angle_limits, trims)
        if tilt.state == "ok":
            angles = (survey.positions - reg.CENTRE - trims) * reg.TICK
            results.append(check_soles(angles, board.acceleration, settings))
    return [*results, _gyro(board), _return_delays(survey), _loop_rate(bus, survey)], survey


def check_port(name: str) -> CheckResult:
    """Whether this process has the port to itself."""
    if users := computer.other_users(name):
        who = ", ".join(f"{program} (pid {pid})" for pid, program in users.items())
        fix = f"Stop it: sudo kill {' '.join(map(str, users))}. ROBOTIS' demo is started by /etc/rc.local"
        return CheckResult("port", "fault", f"another process has {name} open: {who}", fix)
    return CheckResult("port", "ok", f"{name}, used by no other process")


def _latency_timer(port: str) -> CheckResult:
    subject = "USB latency timer"
    path, milliseconds = computer.latency_timer(port) or (None, 0)
    if milliseconds > 1:
        fix = f"Set it to 1 ms: echo 1 | sudo tee {path}"
        state: State = "fault" if milliseconds > SLOWEST_LATENCY_TIMER else "warning"
        return CheckResult(subject, state, f"{milliseconds} ms", fix)
    return CheckResult(subject, "ok", f"{milliseconds} ms" if path else "none to read; see the loop rate")


def _board(survey: Survey) -> CheckResult:
    if reg.BOARD not in survey.tables:
        how = "sends short or garbled replies" if survey.garbled else "does not answer"
        fix = "Switch the robot on, check that this is its port, and stop any other program that drives it"
        return CheckResult("board", "fault", f"{reg.device_name(reg.BOARD)} {how}", fix)
    table = survey.tables[reg.BOARD].data
    model = reg.word(table, reg.MODEL)
    if model == reg.NIMBRO_MODEL:
        return CheckResult("board", "fault", "it has NimbRo's firmware, whose registers differ", "Install ROBOTIS' own")
    name = reg.BOARD_MODELS.get(model, f"model {model:#06x}, taken for a CM-740")
    return CheckResult("board", "ok", f"{name}, firmware {table[reg.FIRMWARE]}")


def _board_at_rest(bus: Bus, survey: Survey, settings: HardwareSettings) -> BoardReading:
    """With the IMU's medians over a moment, since one reading may catch a jolt."""
    readings = [read_board(survey.tables[reg.BOARD].data[BOARD_BLOCK.address :], settings)]
    for _ in range(REST_READINGS):
        if reply := bus.bulk_read([BOARD_BLOCK]).replies.get(reg.BOARD):
            readings.append(read_board(reply.data, settings))
        bus.port.sleep(0 if bus.lock_step else PERIOD / 2)
    gyro, acceleration = np.median([(reading.gyro, reading.acceleration) for reading in readings], axis=0).tolist()
    return readings[0]._replace(gyro=tuple(gyro), acceleration=tuple(acceleration))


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
    order = " (its P and D registers are exchanged, which is allowed for)" if firmware < reg.D_FIRST_FIRMWARE else ""
    detail = f"firmware {firmware}{order}, {degrees} °C, at {angle:+.0f}°"
    if strength < WEAKEST_TORQUE_LIMIT:
        fix = f"Switch the robot off and on; if it stays, set Max Torque to {reg.FULL_TORQUE} with {WIZARD}"
        limited = f"{detail}, with its torque limited to {strength / reg.FULL_TORQUE:.0%}"
        return CheckResult(name, "warning", limited, fix)
    return CheckResult(name, "ok", detail)


def _battery(volts: float, settings: HardwareSettings) -> CheckResult:
    if volts > HIGHEST_SUPPLY:
        return CheckResult("battery", "fault", f"{volts:.1f} V is too high for the servos", "Use three cells or 12 V")
    if volts < settings.battery_stop + BATTERY_MARGIN:
        return CheckResult("battery", "fault", f"{volts:.1f} V is too low", "Charge or change it")
    if volts < settings.battery_warning:
        return CheckResult("battery", "warning", f"{volts:.1f} V is nearly flat", "Charge or change it soon")
    return CheckResult("battery", "ok", f"{volts:.1f} V")


def _gyro(board: BoardReading) -> CheckResult:
    detail = "offsets of {:+.2f} in roll, {:+.2f} in pitch and {:+.2f} in yaw, rad/s".format(*board.gyro)
    if max(map(abs, board.gyro)) > LARGEST_GYRO_OFFSET:
        return CheckResult("gyro", "fault", detail, "Keep the robot still; if it is, the sensor or the board is faulty")
    return CheckResult("gyro", "ok", detail)


def _return_delays(survey: Survey) -> CheckResult:
    delays = survey.return_delays
    detail, schedule = f"up to {1e6 * max(delays.values()):.0f} µs", BulkReadSchedule(delays)
    if schedule.legs_per_cycle + schedule.others_per_cycle == len(delays) - 1:
        return CheckResult("return delays", "ok", detail)
    detail += f", so the joints are read in turns, a leg's at worst every {1000 * schedule.leg_cycles * PERIOD:.0f} ms"
    slow = ", ".join(str(device) for device, delay in delays.items() if delay > reg.RETURN_DELAY_UNIT)
    fix = f"Set Return Delay Time to 0 on IDs {slow} with {WIZARD}"
    return CheckResult("return delays", "warning", detail + _too_seldom(schedule.leg_cycles), fix)


def _loop_rate(bus: Bus, survey: Survey) -> CheckResult:
    """Times the motor cycle's reads. Its sync write would move the robot, so that time is calculated."""
    if bus.lock_step:
        return CheckResult("loop rate", "ok", "in lock-step with the emulator")
    schedule, times, asked, heard = BulkReadSchedule(survey.return_delays), [], 0, 0
    for _ in range(TRIAL_CYCLES):
        blocks, start = schedule.next_blocks(), bus.port.now()
        asked, heard = asked + len(blocks), heard + len(bus.bulk_read(blocks).replies)
        times.append(bus.port.now() - start + GOALS_TIME)
    # The lower quartile, because a lost packet is waited for far longer here than in the motor cycle.
    cycle, lost = statistics.quantiles(times)[0], 1 - heard / asked
    detail = f"up to {1 / cycle:.0f} Hz ({1 / PERIOD:.0f} wanted), {lost:.1%} of replies lost"
    if lost > LOSS_FAULT or (lost > LOSS_WARNING and cycle <= PERIOD):
        fix = "Check the cables, and that no two servos share an ID and no other program drives the bus"
        return CheckResult("loop rate", "fault" if lost > LOSS_FAULT else "warning", detail, fix)
    if cycle > PERIOD:
        detail += _too_seldom(schedule.leg_cycles * math.ceil(cycle / PERIOD))
        fix = "Set the USB latency timer to 1 ms, use no USB hub, and stop other programs on this computer"
        return CheckResult("loop rate", "fault" if cycle > 2 * PERIOD else "warning", detail, fix)
    return CheckResult("loop rate", "ok", detail)


def _too_seldom(leg_cycles: int) -> str:
    """A remark if that many periods between two readings of a leg's joint are too many for the gait."""
    if leg_cycles <= OLDEST_LEG_ANGLE:
        return ""
    return f"; the gait needs the legs' angles every {1000 * OLDEST_LEG_ANGLE * PERIOD:.0f} ms, and may fall"
