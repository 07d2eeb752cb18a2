"""From an open port to a robot that may be armed. Nothing moves."""

from collections.abc import Callable

from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import Bus
from darwinop.backends.cm730.check import check_robot, check_tilt
from darwinop.backends.cm730.driver import Cm730
from darwinop.backends.cm730.robot import PoseSource
from darwinop.backends.cm730.safety import MODE_PRESSED, POWER_CUT
from darwinop.backends.cm730.trims import joint_trims
from darwinop.core.errors import DeviceError, TaskFailed
from darwinop.model.hardware import HardwareSettings

POLL = 0.02  # s
STILL_TRIES = 10


def connect(bus: Bus, settings: HardwareSettings, say: Callable[[str], None]) -> Cm730:
    """Raises DeviceError with every fault that `darwinop robot check` would show."""
    trims = joint_trims(settings)
    findings, survey = check_robot(bus, settings)
    if survey is None:
        faults = "".join(f"\n  {finding}" for finding in findings if finding.state == "fault")
        raise DeviceError(f"the robot is not fit to walk, and has not moved:{faults}")
    for finding in findings:
        if finding.state == "warning":
            say(f"Warning: {finding}")
    return Cm730(bus, survey, settings, trims)


def wait_for_start(
    board: Cm730, settings: HardwareSettings, say: Callable[[str], None], pose: PoseSource | None
) -> None:
    """Returns once START has been pressed and let go, and the robot has kept still and upright for a second."""

    def wait_for(condition: Callable[[int], bool]) -> None:
        while True:
            buttons = board.read_board().buttons
            if board.safety.trouble or buttons & reg.MODE_BUTTON:
                raise board.safety.trouble or TaskFailed(MODE_PRESSED)
            if condition(buttons):
                return
            board.bus.port.sleep(POLL)

    if pose and pose() is None:
        say("Waiting for the first pose.")
        wait_for(lambda _: pose() is not None)
    if settings.wait_for_start:
        board.light("waiting")
        say("Press START on the robot's back, and let go. MODE or Ctrl-C stops.")
        wait_for(lambda buttons: bool(buttons & reg.START_BUTTON))
    board.light("running")
    for _ in range(STILL_TRIES):
        wait_for(lambda buttons: not buttons & reg.START_BUTTON)
        if board.zero_gyro():
            break
    else:
        raise DeviceError("the robot does not keep still, so its gyro cannot be zeroed. Put it down and let go of it")
    if board.safety.trouble:
        raise board.safety.trouble
    if not board.reading.powered:
        raise DeviceError(POWER_CUT)
    if (tilt := check_tilt(board.reading)).state == "fault":
        raise DeviceError(str(tilt))
    say("Standing up.")
