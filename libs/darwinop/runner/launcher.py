"""Starts wbtsim or Webots on a run folder, and watches it until the referee's verdict or a failure."""

import contextlib
import subprocess
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from darwinop.core.errors import DeviceError, InputError
from darwinop.core.files.recordings import RECORD_VARIABLE
from darwinop.runner import simulators
from darwinop.runner.console import Console
from darwinop.runner.debug_terminal import AT_PROMPT
from darwinop.runner.process_tree import ProcessTree, SimulatorProcess
from darwinop.runner.processes import lifeline
from darwinop.runner.request import Launch
from darwinop.runner.warm import start_warm
from darwinop.world.referee import LAST_WORDS
from darwinop.world.report.result import LOG

STACK = "stack.txt"
"""Where a hung controller was. Other runs leave no such file."""
POLL_S = 0.25
LOOK_S = 0.9
PATIENCE_S = {"wbtsim": 20.0, "webots": 60.0}
# Webots may compile shaders and download the stock robot before its first step.
WEBOTS_START_S = 300.0

OnProgress = Callable[[float, float], None]
"""Hears the simulated time, and the share of the task that is done."""
OnLine = Callable[[str], None]
"""Hears each line that the simulator or a controller prints."""


def ignore(*_: object) -> None:
    """A listener that does nothing."""


def simulate(world: Path, launch: Launch, on_progress: OnProgress = ignore, on_line: OnLine = ignore) -> float:
    """Runs the world of a run folder to its verdict, and gives the wall-clock time. No process is left, come what may.

    Raises InputError if the simulator refuses the world, and DeviceError for a crash, a hang or the time limit.
    """
    world = world.resolve()
    folder = world.parents[1]
    words = simulators.command(world, launch)
    if launch.simulator == "webots" and simulators.is_snap(simulators.require_webots()):
        on_line(f"WARNING: {simulators.SNAP_WARNING}")
    environment = simulators.environment() | {"DARWINOP_QUIT": "later" if launch.linger else "1"}
    environment |= {RECORD_VARIABLE: "1"} if launch.record else {}
    environment["DARWINOP_STACK_FILE"] = str(folder / STACK)
    start = time.monotonic()
    with (folder / LOG).open("wb") as log, (folder / LOG).open("rb") as reader:
        # The fork server has chosen an OpenGL that draws without a window.
        warm = launch.simulator == "wbtsim" and not launch.view
        forked = start_warm(words[len(simulators.WBTSIM) :], folder, environment, folder / LOG) if warm else None
        process: SimulatorProcess = forked or subprocess.Popen(
            words, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log, preexec_fn=lifeline()
        )
        tree = ProcessTree(process)
        try:
            _Watch(folder, launch, process, tree, Console(reader, on_line), on_progress).until_the_end()
        finally:
            tree.end()
            if not _text_of(folder / STACK):
                (folder / STACK).unlink(missing_ok=True)
    return time.monotonic() - start


def _text_of(path: Path) -> str:
    """Its lines, each after a line break; empty if there is no such file."""
    lines = path.read_text(encoding="utf-8", errors="replace").splitlines() if path.is_file() else []
    return "".join(f"\n{line}" for line in lines)


class _Watch:
    def __init__(
        self,
        folder: Path,
        launch: Launch,
        process: SimulatorProcess,
        tree: ProcessTree,
        console: Console,
        on_progress: OnProgress,
    ) -> None:
        self.folder, self.launch, self.process, self.tree, self.console = folder, launch, process, tree, console
        self.on_progress = on_progress
        self.time_s: float | None = None

    def until_the_end(self) -> None:
        start = last_look = last_census = time.monotonic()
        stalled_s, advanced = 0.0, False
        # Popen.wait with a timeout would poll; this sleeps, yet wakes the moment that the simulator ends.
        waiter = threading.Thread(target=self.process.wait, daemon=True)
        waiter.start()
        while self.process.returncode is None:
            waiter.join(POLL_S)
            self.console.read()
            self._raise_what_was_said()
            advanced |= self._advanced() or AT_PROMPT.is_set()
            now = time.monotonic()
            if now - start > self.launch.timeout_s:
                raise DeviceError(
                    f"the run was ended at its wall-clock limit of {self.launch.timeout_s:g} s (--timeout)"
                )
            if now - last_look > LOOK_S:
                if not advanced or now - last_census > min(now - start, 20) / 2:
                    self.tree.refresh()
                    last_census = now
                chance_s = self.tree.chance_s()
                stalled_s, advanced, last_look = 0.0 if advanced else stalled_s + chance_s, False, now
                if stalled_s > self._patience_s():
                    self._raise_hang()
        self.console.read(to_the_end=True)
        self._raise_what_was_said()
        if not self._judged() or self.process.returncode == InputError.exit_status:
            status = self.process.returncode
            kind = InputError if status == InputError.exit_status else DeviceError
            last_words = _text_of(self.folder / LAST_WORDS) or self.console.last_words()
            raise kind(f"{self.launch.simulator} ended with status {status} before a verdict{last_words}")

    def _judged(self) -> bool:
        return (self.folder / "verdict.json").is_file()

    def _raise_what_was_said(self) -> None:
        if self.console.errors:
            # A refusal of the world and a fault in a running one begin alike; the exit status tells them apart.
            refusing = self.launch.simulator == "wbtsim" or self.console.errors[0].startswith("referee: ")
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(10 if refusing and self.time_s is None else 0.5)
            self.console.read()
            errors = "\n".join(self.console.errors[:10])
            if self.process.returncode == InputError.exit_status:
                raise InputError(errors)
            raise self.console.failure or DeviceError(f"{self.launch.simulator} reported an error\n{errors}")
        # After the verdict the simulator kills a controller that is slow to leave, which is no crash.
        if self.console.failure and (self.console.failed_in_the_run or not self._judged()):
            raise self.console.failure

    def _advanced(self) -> bool:
        try:
            time_s, share = map(float, (self.folder / "progress").read_bytes().split())
        except (OSError, ValueError):
            return False
        before, self.time_s = self.time_s, time_s
        if time_s != before:
            self.on_progress(time_s, share)
        return time_s != before

    def _patience_s(self) -> float:
        if self.launch.linger and self._judged():
            return float("inf")  # The referee no longer reports the time.
        if self.launch.patience_s:
            return self.launch.patience_s
        if self.launch.view:
            return float("inf")  # The user may have paused it.
        starting_webots = self.launch.simulator == "webots" and self.time_s is None
        return WEBOTS_START_S if starting_webots else PATIENCE_S[self.launch.simulator]

    def _raise_hang(self) -> NoReturn:
        self.tree.ask_controllers_where(self.folder / "controllers")
        for _ in range(4):
            time.sleep(0.3)
            if stack := _text_of(self.folder / STACK):
                break
        raise DeviceError(
            f"a controller hung: simulated time stood at {self.time_s or 0:.1f} s for {self._patience_s():g} s "
            f"(--patience){stack or self.console.last_words()}{_text_of(self.folder / LAST_WORDS)}"
        )
