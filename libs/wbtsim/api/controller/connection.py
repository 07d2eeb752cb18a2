"""This process's connection to the simulator, and the argument checks that Webots' C library makes."""

import ctypes
import gc
import os
import socket
import sys
import threading
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from . import wire


def report_misuse(function: str, cause: str) -> None:
    """Webots' C library reports misuse like this, and carries on."""
    print(f"Error: wb_{function}() {cause}.", file=sys.stderr)


def c_int(value: int) -> int:
    """The real package hands integers to ctypes, which takes neither floats nor NumPy's integers."""
    if not isinstance(value, int):
        raise ctypes.ArgumentError(f"Don't know how to convert a {type(value).__name__} to an int parameter")
    return int(value)


def c_double(value: float) -> float:
    """A number as ctypes converts it."""
    return value if type(value) is float else ctypes.c_double(value).value


class Connection:
    """Commands wait here and leave with the next step or query.

    Attributes:
        motor_settings: By attribute of the simulator's `Motors`, then by hinge: the values set since the last message.
        samples: Each sensor's latest reading, by device tag.
        inboxes: Each Receiver's unread packets, by device tag.
        before_step: What runs at the start of each step, given its duration in ms.
        time: Simulated time, s.
        robot: The Robot node's fields and devices, as the simulator describes them.
    """

    def __init__(self) -> None:
        self.motor_settings: defaultdict[str, dict[int, float]] = defaultdict(dict)
        self.commands: list[tuple[Any, ...]] = []
        self.samples: dict[int, Any] = {}
        self.inboxes: dict[int, list[Any]] = {}
        self.before_step: list[Callable[[int], None]] = []
        self.time, self.ended = 0.0, False
        self.robot: dict[str, Any] = {}
        self.devices: list[Any] = []
        self._answers: dict[tuple[Any, ...], Any] = {}
        self._steps = 0
        self._history: dict[tuple[Any, ...], tuple[int, int]] = {}  # by query: its last step, and the interval before
        self._prefetched: defaultdict[int, list[tuple[Any, ...]]] = defaultdict(list)  # by step

    def open(self) -> None:
        """Connect, and learn about the robot."""
        address = os.environ.get(wire.ADDRESS)
        try:
            self._socket, lifeline = wire.connect(address or ""), wire.connect(address or "")
        except OSError:
            sys.exit("This controller must be started by a running wbtsim.")
        threading.Thread(target=_leave_with_simulator, args=(lifeline,), daemon=True).start()
        self.robot = self.ask("hello", os.getpid())
        gc.freeze()  # the modules imported so far need not be searched for garbage again, least of all at exit

    def ask(self, *question: Any) -> Any:
        """One round trip. Gives None when the simulation is over."""
        if self.ended:
            os._exit(0)  # as Webots' C library does: no `finally`, no `atexit`
        request = dict(self.motor_settings), self.commands, question
        self.motor_settings.clear()
        self.commands = []
        try:
            wire.send(self._socket, request)
            status, answer = wire.receive(self._socket)
        except OSError:
            os._exit(1)
        if status == wire.REFUSAL:
            raise NotImplementedError(answer)
        self.ended = status == wire.QUIT
        return answer

    def step(self, duration: int) -> int:
        """Let `duration` ms pass. Gives 0, or -1 when the simulation is over."""
        for action in self.before_step:
            action(duration)
        self._steps += 1
        prefetched = self._prefetched.pop(self._steps, [])
        reply = self.ask("step", duration, prefetched)
        if self.ended:
            self._answers = {}
            return -1
        self.time, samples, answers = reply
        for tag, inbox in self.inboxes.items():
            if tag in samples:
                inbox += samples.pop(tag)
        self.samples.update(samples)
        self._answers = dict(zip(prefetched, answers, strict=True))
        return 0

    def query(self, *question: Any) -> Any:
        """A Supervisor's question, (name, top-level node it concerns, ...), whose answer holds until the next step."""
        last, gap = self._history.get(question, (-1, 0))
        if last != self._steps:
            # A query that repeats at a fixed interval is prefetched with the step, which saves its round trip.
            self._history[question] = self._steps, self._steps - last
            if self._steps - last == gap:
                self._prefetched[self._steps + gap].append(question)
        if question not in self._answers:
            self._answers[question] = self.ask(*question)
        return self._answers[question]

    def change(self, *command: Any) -> None:
        """A Supervisor's command, in the same form. It voids the answers about that top-level node."""
        self.commands.append(command)
        for question in [question for question in self._answers if question[1] == command[1]]:
            del self._answers[question]

    def warn(self, text: str) -> None:
        """Have the simulator print a warning about this robot."""
        self.commands.append(("warn", text))


def _leave_with_simulator(lifeline: socket.socket) -> None:
    try:
        lifeline.recv(1)
    finally:
        os._exit(1)


simulator = Connection()
