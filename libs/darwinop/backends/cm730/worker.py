"""Gives the motor cycle a process of its own. A thread shares the interpreter's lock with vision, and waits for it."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection

from darwinop.backends.cm730.computer import raise_thread_priority
from darwinop.backends.cm730.driver import Cm730
from darwinop.backends.cm730.motor_cycle import MotorCycle
from darwinop.backends.cm730.port import SerialPort
from darwinop.behaviour.settings import Settings
from darwinop.core.errors import TaskFailed


def start_motor_cycle(board: Cm730, settings: Settings) -> tuple[Connection, Callable[[], object]]:
    """Starts the motor cycle, which arms the robot. Gives the pipe to it, and a function that waits for its end."""
    link, far_end = multiprocessing.Pipe()
    cycle = MotorCycle(board, settings, far_end)
    # Only Linux forks safely, and only a port of the system's can pass to another process.
    if sys.platform != "linux" or not isinstance(board.bus.port, SerialPort):
        thread = threading.Thread(target=cycle.run, name="motor cycle")
        thread.start()
        return link, thread.join
    if child := os.fork():
        far_end.close()
        return link, lambda: os.waitpid(child, 0)
    try:
        _outlive_signals(board)
        link.close()
        gc.freeze()
        if not board.bus.lock_step:
            raise_thread_priority()
        cycle.run()
    finally:
        # Nothing of the parent's may be flushed or cleaned up twice.
        os._exit(0)


def _outlive_signals(board: Cm730) -> None:
    """A terminal signals both processes. If both died, the servos would stay stiff in mid-step."""

    def stop(number: int, _: object) -> None:
        board.safety.trouble = board.safety.trouble or TaskFailed(f"stopped by {signal.Signals(number).name}")

    for number in (signal.SIGINT, signal.SIGQUIT, signal.SIGTERM, signal.SIGHUP, signal.SIGTSTP):
        if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
            signal.signal(number, stop)
