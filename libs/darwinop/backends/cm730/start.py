"""From an open port to a robot that may be armed. Nothing moves."""

from collections.abc import Callable, Sequence

from darwinop.backends.cm730 import lights
from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import Bus
from darwinop.backends.cm730.check import examine_robot
from darwinop.backends.cm730.check_result import CheckResult
from darwinop.backends.cm730.driver import Cm730
from darwinop.backends.cm730.posture_check import check_tilt
from darwinop.backends.cm730.robot import PoseSource
from darwinop.backends.cm730.safety import MODE_PRESSED, POWER_CUT
from darwinop.backends.cm730.trims import joint_trims
from darwinop.core.errors import DeviceError, TaskFailed
from darwinop.model.hardware import HardwareSettings

POLL_PERIOD = 0.02  # s between looks at the buttons
STILL_TRIES = 10  # of about a second each


def connect(bus: Bus, settings: HardwareSettings, say: Callable[[str], None]) -> Cm730:
    """The robot, still limp. Raises DeviceError with every fault that `darwinop robot check` would show."""
    results, survey = examine_robot(bus, settings)
    refuse_faults(results, say)
    return Cm730(bus, survey, settings, joint_trims(settings))


def refuse_faults(results: Sequence[CheckResult], say: Callable[[str], None]) -> None:
    """Raises DeviceError with the faults among a check's results. If there is none, it says the warnings."""
    if faults := "".join(f"\n  {result}" for result in results if result.state == "fault"):
        raise DeviceError(f"the robot is not fit to walk, and has not moved:{faults}")
    for result in results:
        if result.state == "warning":
            say(f"Warning: {result}")


def wait_for_start(
    board: Cm730, settings: HardwareSettings, say: Callable[[str], None], pose: PoseSource | None
) -> None:
    """Returns once START has been pressed and let go, and the robot has kept still and upright for a second."""
    if pose and pose() is None:
        say("Waiting for the first pose.")
        _wait_until(board, lambda _: pose() is not None)
    if settings.wait_for_start:
        board.light(lights.WAITING)
        say("Press START on the robot's back, and let go. MODE or Ctrl-C stops.")
        wait_for_button(board, pressed=True)
    wait_for_stillness(board)
    if (tilt := check_tilt(board.reading.acceleration)).state == "fault":
        raise DeviceError(str(tilt))
    say("Standing up.")


def wait_for_button(board: Cm730, pressed: bool) -> None:
    """Returns once START is pressed, or let go. Raises TaskFailed at MODE or a signal."""
    _wait_until(board, lambda buttons: bool(buttons & reg.START_BUTTON) == pressed)


def wait_for_stillness(board: Cm730) -> None:
    """Returns once START has been let go and the gyro has been zeroed, with the servos' power still on."""
    board.light(lights.RUNNING)
    for _ in range(STILL_TRIES):
        wait_for_button(board, pressed=False)
        if board.zero_gyro():
            break
    else:
        raise DeviceError("the robot does not keep still, so its gyro cannot be zeroed. Put it down and let go of it")
    if board.safety.trouble:
        raise board.safety.trouble
    if not board.reading.powered:
        raise DeviceError(POWER_CUT)


def _wait_until(board: Cm730, condition: Callable[[int], bool]) -> None:
    """`condition` is given the buttons' bits."""
    while True:
        buttons = board.read_board().buttons
        if board.safety.trouble or buttons & reg.MODE_BUTTON:
            raise board.safety.trouble or TaskFailed(MODE_PRESSED)
        if condition(buttons):
            return
        board.bus.port.sleep(0 if board.bus.lock_step else POLL_PERIOD)
