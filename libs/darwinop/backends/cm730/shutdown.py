"""The way down to a safe state, and the signals that ask for it."""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator

from darwinop.backends.cm730.driver import Cm730
from darwinop.backends.cm730.port import PortLost
from darwinop.backends.cm730.relax import STILL_STIFF, unconfirmed
from darwinop.backends.cm730.safety import SafetyMonitor
from darwinop.control.keyframes import play
from darwinop.control.library import load_motion
from darwinop.control.posture import standing_posture
from darwinop.control.settings import GaitSettings
from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import Array

SIGNALS = {"SIGINT": "Ctrl-C", "SIGTERM": "SIGTERM", "SIGHUP": "the terminal's closing", "SIGTSTP": "Ctrl-Z"}


def safe_shutdown(
    board: Cm730, gait: GaitSettings, cycle: Callable[[Array], object], is_helpless: Callable[[], bool]
) -> str:
    """Sits down if it can, then relaxes.

    Args:
        board: An armed robot.
        gait: For the feet's distance.
        cycle: Runs one motor cycle with the given targets.
        is_helpless: Whether the robot has fallen or lost its power, so that sitting down would only thrash about.

    Returns:
        A sentence on the state that this leaves the robot in.
    """
    board.set_gains(None)
    try:
        try:
            for angles in play(load_motion("sit"), board.joints.goals, standing_posture(gait), gait.foot_offset):
                if is_helpless():
                    break
                cycle(angles)
        finally:
            stiff = board.relax()
    except PortLost as lost:
        board.safety.trouble = board.safety.trouble or lost
        return f"The servos hold their last goals and {STILL_STIFF}"
    state = f"The robot {'could not sit down' if is_helpless() else 'sat down'} and is limp"
    return f"{state}, but {unconfirmed(stiff)}" if stiff else state


@contextlib.contextmanager
def stopping_on_signals(safety: SafetyMonitor, then: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Makes a signal a reason to stop, and calls `then`. It can cut short neither a packet nor the way down."""
    numbers = {getattr(signal, name): words for name, words in SIGNALS.items() if hasattr(signal, name)}

    def note(number: int, _: object) -> None:
        safety.trouble = safety.trouble or TaskFailed(f"stopped by {numbers[number]}")
        then()

    in_main = threading.current_thread() is threading.main_thread()
    # Under nohup the terminal's closing is ignored, and stays so.
    heeded = [n for n in numbers if in_main and (n == signal.SIGINT or signal.getsignal(n) != signal.SIG_IGN)]
    before = {number: signal.signal(number, note) for number in heeded}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
