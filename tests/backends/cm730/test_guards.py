"""Each safety guard by itself, just short of tripping and just past it. The numbers are the manual's."""

import math
import os
import signal
from types import SimpleNamespace

import numpy as np
import pytest

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import Reply
from darwinop.backends.cm730.joints import Joints
from darwinop.backends.cm730.messages import Ending, Orders
from darwinop.backends.cm730.motor_cycle import MotorCycle
from darwinop.backends.cm730.port import PortLost
from darwinop.backends.cm730.readings import BoardReading
from darwinop.backends.cm730.safety import SafetyMonitor
from darwinop.backends.cm730.shutdown import stopping_on_signals
from darwinop.behaviour.settings import resolve_settings
from darwinop.control.commands import Velocity
from darwinop.control.keyframes import Keyframe, Motion
from darwinop.core.errors import DeviceError
from darwinop.core.geometry import Pose
from darwinop.model.darwin_op import LOWER, PERIOD, UPPER
from darwinop.model.interface import SensorReadings
from tests.backends.cm730.workbench import SITTING

pytestmark = pytest.mark.onboard
SETTINGS = resolve_settings(
    "cautious", changes={"gait": {"policy": "none"}, "body": {"rise_time": 0.5, "rest_time": 0.1}}
)
WELL = BoardReading(True, 0, (0, 0, 0), (0, 0, 9.81), 12.0)
WIDE_LIMITS = np.array([[0] * 20, [4095] * 20])


def monitor(volts=12.0):
    safety, warnings = SafetyMonitor(SETTINGS.hardware, volts), []
    safety.warn = warnings.append
    return safety, warnings


def supply(safety, volts, seconds):
    for _ in range(round(seconds / PERIOD)):
        safety.note_board(WELL._replace(volts=volts))


def health(degrees=40, torque_limit=1023, error=0):
    return {7: Reply(error, reg.word_bytes(torque_limit) + bytes(7) + bytes([degrees]))}


@pytest.mark.parametrize(
    ("volts", "warned", "stopped"), [(11.0, 0, False), (10.9, 1, False), (10.6, 1, False), (10.5, 0, True)]
)
def test_the_battery_warns_once_under_11_volts_and_stops_the_robot_under_10_6(volts, warned, stopped):
    safety, warnings = monitor()
    supply(safety, volts, 4)
    assert (len(warnings), "battery is low" in str(safety.trouble)) == (warned, stopped)


@pytest.mark.parametrize(("seconds", "stopped"), [(2.4, False), (2.7, True)])
def test_a_dip_counts_when_it_fills_half_of_five_seconds(seconds, stopped):
    safety, _ = monitor()
    supply(safety, 9.0, seconds)
    assert (safety.trouble is not None) == stopped


def test_a_battery_that_was_low_at_the_start_is_not_warned_of_again():
    safety, warnings = monitor(10.8)
    supply(safety, 10.8, 1)
    assert not warnings


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (WELL._replace(buttons=reg.MODE_BUTTON), "MODE"),
        (WELL._replace(powered=False), "RESET"),
        (health(degrees=70), "overheating, at 70"),
        (health(torque_limit=0), "shut itself down"),
        (health(error=reg.OVERLOAD_ERROR), "overload alarm"),
    ],
)
def test_a_fault_counts_when_it_is_read_twice_in_a_row(bad, words):
    safety, _ = monitor()
    on_board = isinstance(bad, BoardReading)
    note = safety.note_board if on_board else safety.note_servos
    nearly = WELL._replace(buttons=reg.START_BUTTON) if on_board else health(69, 1, reg.ANGLE_ERROR)
    for reading in (nearly, nearly, bad, WELL if on_board else health(), bad):
        note(reading)
        assert safety.trouble is None
    note(bad)
    safety.fail("a later cause")
    assert words in str(safety.trouble)


def test_a_signal_is_a_reason_to_stop_but_a_hang_up_under_nohup_is_not():
    before, calls = signal.signal(signal.SIGHUP, signal.SIG_IGN), []
    interrupt, (safety, _) = signal.signal(signal.SIGINT, signal.SIG_IGN), monitor()
    try:
        with stopping_on_signals(safety, lambda: calls.append(str(safety.trouble))):
            for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
                os.kill(os.getpid(), number)
        assert calls == ["stopped by Ctrl-C"] * 2 and signal.getsignal(signal.SIGINT) == signal.SIG_IGN
    finally:
        signal.signal(signal.SIGHUP, before)
        signal.signal(signal.SIGINT, interrupt)


def ticks_of(joints):
    return [reg.word(data) for data in joints.goal_bytes().values()]


def test_a_goal_stays_within_the_models_limits_and_the_servos_own():
    joints = Joints(np.full(20, 10), np.array([[1900] * 20, [4095] * 20]))
    assert ticks_of(joints) == (2058 + np.rint(np.clip(0, LOWER, UPPER) / reg.TICK)).tolist()
    joints.aim(np.full(20, 9.0))
    assert ticks_of(joints) == np.minimum(np.rint(2058 + UPPER * 2048 / math.pi), 4095).tolist()
    joints.aim(np.full(20, -9.0))
    assert ticks_of(joints) == np.maximum(np.rint(2058 + LOWER * 2048 / math.pi), 1900).tolist()
    with pytest.raises(ValueError, match="not all numbers"):
        joints.aim(np.array([0.0] * 19 + [math.nan]))


def test_a_joint_that_is_not_read_follows_its_goal_and_keeps_its_error():
    joints = Joints(np.arange(20) % 4 // 2, WIDE_LIMITS)
    joints.hold(np.array([2048 + 128] * 4 + [2048] * 16))
    assert ticks_of(joints)[0] == 2048 + 128
    long = bytes(2) + reg.word_bytes(2048 - 256) + bytes(6)
    replies = {1: Reply(0, reg.word_bytes(2048)), 2: Reply(0, long), 3: Reply(0, reg.word_bytes(4096))}
    assert joints.angles(replies)[:4] == pytest.approx(np.array([0, -256, 127, 127]) * math.pi / 2048)
    assert joints.angles({20: Reply(0, reg.word_bytes(2048))})[19] == pytest.approx(-math.pi / 2048)
    joints.aim(joints.goals + 0.1)
    first, second, *_, last = (joints.angles({})[0] for _ in range(100))
    assert (first, last) == pytest.approx((0, 0.1), abs=1e-4) and 0.01 < second < 0.03


class Board:
    """Stands in for the driver and for the behaviour's end of the pipe. `script` is called before each cycle."""

    def __init__(self, script, lock_step=False):
        self.script, self.reading, self.safety = script, WELL, monitor()[0]
        self.bus, self.joints = SimpleNamespace(lock_step=lock_step), SimpleNamespace(goals=SITTING)
        self.limiter = SimpleNamespace(time=0.0, origin=0.0, interval_ms=lambda share: 10 * share)
        self.armed, self.asked, self.missed, self.stiff = False, 800, 1, []
        self.orders, self.answering, self.reports, self.answered = (
            Orders(Velocity(0.1), *[None] * 3, False),
            True,
            [],
            -1,
        )
        MotorCycle(self, SETTINGS, self).run()
        self.ending = self.reports.pop()
        assert isinstance(self.ending, Ending) and not self.armed

    def at(self, seconds):
        return round(self.limiter.time / PERIOD) == round(seconds / PERIOD)

    def arm(self):
        self.armed = True

    def set_gains(self, gains):
        pass

    def cycle(self, targets):
        self.limiter.time += PERIOD
        assert self.limiter.time < 12
        self.script(self)
        self.joints.goals = self.joints.goals if targets is None else targets
        return SensorReadings(self.limiter.time, self.joints.goals, (0, 0, 0), WELL.acceleration)

    def relax(self):
        self.armed = False
        return self.stiff

    def poll(self):
        return self.answering and self.answered < len(self.reports)

    def recv(self):
        self.answered += 1
        orders, self.orders = self.orders, self.orders._replace(motion=None)
        return orders

    def send(self, report):
        self.reports.append(report)

    def close(self):
        pass

    def order(self, **changes):
        self.orders = self.orders._replace(**changes)

    def sits_at(self):
        """When the motion manager's last cycle was, s."""
        return self.reports[-1].state.time


def leave_at(seconds, then=lambda board: None):
    def script(board):
        board.order(leave=board.at(seconds))
        then(board)

    return script


@pytest.mark.parametrize("lock_step", [False, True])
def test_it_comes_to_rest_for_0_6_seconds_before_it_sits_down(lock_step):
    board = Board(leave_at(2), lock_step)
    last_step = max(report.state.time for report in board.reports if report.stride.walking)
    assert 2 < last_step < 4 and board.sits_at() - last_step == pytest.approx(0.6, abs=0.02)
    assert board.joints.goals[6:18] == pytest.approx(SITTING[6:18], abs=0.01)
    figures = {"falls": 0, "cycle_ms": {"median": 5, "p99": 9.9}, "replies_lost": 0.00125, "volts": 12}
    assert board.ending == ("The robot sat down and is limp", None, figures | {"time_s": round(board.limiter.time, 3)})
    position, angles = board.reports[-1].state[2:4]
    assert board.reports[-1].odometry == (*position[:2], angles[2])


@pytest.mark.parametrize(("ordered", "lasts", "halts_in"), [(1, 2, 1), (1, 9, 4), (2.4, 9, 0)])
def test_a_motion_gets_four_seconds_to_end_and_none_begins_on_the_way_down(ordered, lasts, halts_in):
    def script(board):
        board.order(command=None, leave=board.limiter.time > 2)
        if board.at(ordered):
            board.order(motion=Motion(keyframes=(Keyframe(lasts, joints={"Neck": 0.5}),)))

    board = Board(script)
    assert board.sits_at() == pytest.approx(2 + halts_in, abs=0.04)
    assert [report.motions_over for report in (board.reports[200], board.reports[-1])] == [0, int(halts_in == 1)]


def test_a_motion_that_waits_for_the_last_step_is_dropped():
    kick = Motion(keyframes=(Keyframe(3, joints={"Neck": 0.5}),))
    board = Board(leave_at(2.04, lambda board: board.at(2) and board.order(motion=kick)))
    assert board.sits_at() == pytest.approx(Board(leave_at(2)).sits_at(), abs=0.3)


@pytest.mark.parametrize(("readings", "fallen"), [(7, False), (8, True)])
def test_eight_readings_of_tilt_in_a_row_are_a_fall(readings, fallen):
    def topple(board):
        """The board answers in every other cycle."""
        count = round((board.limiter.time - 2) / PERIOD)
        if count % 2 == 0:
            down = 0 <= count // 2 < readings or (fallen and count >= 0) or count < -20 and count % 8
            board.reading = WELL._replace(acceleration=(9.81, 0, 0) if down else WELL.acceleration)

    board = Board(leave_at(2, topple))
    assert ("could not sit down" in board.ending.state) == fallen
    assert (board.limiter.time == pytest.approx(2 + 14 * PERIOD)) == fallen


def test_without_power_it_does_not_try_to_sit_down():
    board = Board(leave_at(2, lambda board: board.at(2) and setattr(board, "reading", WELL._replace(powered=False))))
    assert "could not sit down" in board.ending.state and board.limiter.time < 2.02


def test_a_servo_that_may_still_be_stiff_is_named():
    assert "(ID 3) did not confirm" in Board(leave_at(0.2, lambda board: setattr(board, "stiff", [3]))).ending.state


@pytest.mark.parametrize(
    ("error", "state", "failure"),
    [
        (PortLost("unplugged"), "may still be stiff", "unplugged"),
        (DeviceError("silent"), "sat down", "silent"),
        (KeyError("a bug"), "sat down", "the motor cycle failed"),
    ],
)
def test_an_error_in_the_cycle_ends_the_run_and_is_passed_on(error, state, failure):
    def script(board):
        if board.at(0.4) or (isinstance(error, PortLost) and board.limiter.time > 0.4):
            raise error

    ending = Board(script).ending
    assert state in ending.state and failure in str(ending.failure)


def test_a_behaviours_process_that_has_ended_or_hangs_stops_the_robot():
    def closed():
        raise EOFError

    ended = Board(lambda board: board.at(1) and setattr(board, "poll", closed))
    hung = Board(lambda board: setattr(board, "answering", board.limiter.time < 1))
    assert "has ended" in str(ended.ending.failure) and "not responded" in str(hung.ending.failure)
    # More unanswered reports would fill the pipe, and the cycle would wait for ever.
    assert len(hung.reports) - hung.answered == 40 and "sat down" in hung.ending.state


@pytest.mark.parametrize(("silence", "hung"), [(2.98, False), (3.02, True)])
def test_the_watchdog_allows_three_seconds(silence, hung):
    board = Board(leave_at(4, lambda board: setattr(board, "answering", not 0 < board.limiter.time - 0.8 < silence)))
    assert (board.ending.failure is not None) == hung


def test_a_pose_from_outside_becomes_the_robots_fix():
    board = Board(leave_at(1.2, lambda board: board.order(command=None, odometry_in_world=Pose(1, 2, 0.5))))
    report = board.reports[140]
    assert (*report.state.position[:2], report.state.angles[2]) == pytest.approx(
        Pose(1, 2, 0.5).compose(report.odometry), abs=1e-3
    )


def test_a_port_that_is_lost_on_the_way_down_does_not_hide_why_the_robot_stopped():
    def script(board):
        if board.at(0.4):
            board.safety.fail("the battery is low")
        if board.limiter.time > 1:
            raise PortLost("unplugged")

    assert "battery" in str(Board(script).ending.failure)
    quiet = Board(leave_at(0.4, lambda board: board.limiter.time > 1 and script(board))).ending
    assert "unplugged" in str(quiet.failure)


def test_in_lock_step_it_waits_for_the_behaviour_except_on_the_way_down():
    waited = Board(leave_at(4, lambda board: setattr(board, "answering", False)), lock_step=True)
    assert waited.ending.failure is None and waited.answered < len(waited.reports) - 30
