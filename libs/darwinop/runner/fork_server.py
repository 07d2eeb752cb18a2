"""A process that has imported wbtsim and what controllers need, and forks a fresh copy of itself for each run.

It never runs a world or a user's code itself, so every copy starts from the same state, and nothing passes from one
run to the next. `darwinop.runner.warm` starts it and talks to it. Linux only: elsewhere forking is unsafe or absent.
"""

import contextlib
import gc
import importlib
import os
import signal
import subprocess
import sys
import traceback
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn

from darwinop.core.registry import builtin_tasks
from darwinop.runner.processes import lifeline
from wbtsim.hosting.command import API_FOLDER

CONTROLLERS = 2  # the robot's and the referee's; a world's further ones start as usual
_PRELOADED = (
    *("wbtsim.cli", "wbtsim.hosting.run", "wbtsim.physics.mujoco_engine", "wbtsim.physics.ode_engine"),
    *("wbtsim.drawing.renderer", "darwinop.backends.webots.host", "darwinop.world.referee.main"),
    *("darwinop.runner.behaviour_file", "numpy.random"),
)


def serve(link: Connection) -> NoReturn:
    """Answers each request, (wbtsim's arguments, folder, environment, log file), with a pid and then an exit status."""
    _preload()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the launcher decides what Ctrl-C ends
    pid = 0
    while True:
        try:
            request = link.recv()
        except EOFError:
            request = None
        # The last run's process is let go only now, so that its id stayed its own while the launcher held it.
        if pid:
            os.waitpid(pid, 0)
        if request is None:
            os._exit(0)
        if not (pid := os.fork()):
            link.close()
            _simulate(*request)
        link.send(pid)
        ended: Any = os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)
        link.send(ended.si_status if ended.si_code == os.CLD_EXITED else -ended.si_status)


def _preload() -> None:
    """A module that cannot be imported is left to the run that needs it, which reports the cause."""
    gc.disable()
    os.environ["MUJOCO_GL"] = "disable"  # as wbtsim sets it: a context is made when the first picture is drawn
    references = [reference for task in builtin_tasks().values() for reference in (task.behaviour, task.rules)]
    modules = [*_PRELOADED, *(reference.partition(":")[0] for reference in references), "controller"]
    if os.environ.get("WBTSIM_GL", "egl") == "egl":
        os.environ["PYOPENGL_PLATFORM"] = "egl"
        modules.append("mujoco.egl")
    sys.path[:] = [str(API_FOLDER), *(place for place in sys.path if place)]
    for module in modules:
        with contextlib.suppress(Exception):
            importlib.import_module(module)
    # The collector would write to every object that it visits, and each copy would then need pages of its own.
    gc.freeze()
    gc.enable()


def _simulate(arguments: list[str], folder: str, environment: dict[str, str], log: str) -> NoReturn:
    """Becomes what `python -m wbtsim ARGUMENTS` would be."""
    from wbtsim.cli import main

    _end_with_parent(signal.SIGTERM)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    output = os.open(log, os.O_WRONLY | os.O_APPEND)
    _enter(folder, environment, output, output)
    # Forked before the world is loaded, so that a controller holds none of the simulator's state.
    waiting: list[_ForkedController] = []
    for _ in range(CONTROLLERS):
        waiting.append(_ForkedController(waiting))

    def start_process(command: list[str], **options: Any) -> Any:
        if waiting and _is_plain_python(command, options["cwd"]):
            return waiting.pop().run(command[2:], options["cwd"], options["env"])
        return subprocess.Popen(command, **options)

    try:
        status = main(arguments, start_process)
    except SystemExit as stop:
        status = stop.code if isinstance(stop.code, int) else 1
    except BaseException:
        traceback.print_exc()
        status = 1
    os._exit(status)  # wbtsim has closed its files, and taking the interpreter apart would only cost time


def _is_plain_python(command: list[str], folder: Path) -> bool:
    """Whether the command is this very Python with a script, and no runtime.ini changes how it starts."""
    interpreter, ours = Path(command[0]), Path(sys.executable)
    # A virtual environment's Python is a link to the system's, so the folder must be the same too.
    same = interpreter.parent == ours.parent and interpreter.resolve() == ours.resolve()
    return same and command[1] == "-u" and command[2].endswith(".py") and not (folder / "runtime.ini").exists()


def _end_with_parent(number: int) -> None:
    if attach := lifeline(number):
        attach()


def _enter(folder: "str | Path", environment: dict[str, str], stdout: int, stderr: int) -> None:
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    os.dup2(stdout, sys.stdout.fileno())
    os.dup2(stderr, sys.stderr.fileno())


class _ForkedController:
    """A process that waits to be told its script. To wbtsim it then looks like a `subprocess.Popen`."""

    def __init__(self, others: "list[_ForkedController]") -> None:
        self._link, theirs = Pipe()
        (out, their_out), (err, their_err) = os.pipe(), os.pipe()
        self.stdout, self.stderr = os.fdopen(out, "rb"), os.fdopen(err, "rb")
        self._status: int | None = None
        self.pid = os.fork()
        if not self.pid:
            for controller in (self, *others):
                for end in (controller._link, controller.stdout, controller.stderr):
                    end.close()
            _control(theirs, their_out, their_err)
        theirs.close()
        os.close(their_out)
        os.close(their_err)

    def run(self, words: list[str], folder: Path, environment: dict[str, str]) -> "_ForkedController":
        """Returns once the process leads a session of its own, by which wbtsim kills it."""
        with self._link:
            self._link.send((words, folder, environment))
            self._link.recv()
        return self

    def poll(self) -> int | None:
        return self._reap(os.WNOHANG)

    def wait(self) -> int | None:
        return self._reap(0)

    def _reap(self, options: int) -> int | None:
        if self._status is None and (found := os.waitpid(self.pid, options))[0]:
            self._status = os.waitstatus_to_exitcode(found[1])
        return self._status


def _control(link: Connection, stdout: int, stderr: int) -> NoReturn:
    """Becomes what `python -u SCRIPT ARGUMENTS` would be, down to the way in which it ends."""
    _end_with_parent(signal.SIGKILL)
    os.setsid()
    try:
        with link:
            sys.argv, folder, environment = link.recv()
            link.send(None)
    except EOFError:
        os._exit(0)
    _enter(folder, environment, stdout, stderr)
    os.close(stdout)
    os.close(stderr)
    sys.modules["numpy.random"].seed()  # or every copy would draw the same unseeded numbers
    script = Path(sys.argv[0]).absolute()
    first = [str(script.parent), *filter(None, environment.get("PYTHONPATH", "").split(os.pathsep))]
    sys.path[:] = dict.fromkeys([*first, *sys.path])
    module = sys.modules["__main__"] = ModuleType("__main__")
    module.__file__ = str(script)
    try:
        exec(compile(script.read_bytes(), script, "exec", dont_inherit=True), vars(module))
    except Exception as error:
        # Without this function's own line in the traceback.
        trace = error.__traceback__ and error.__traceback__.tb_next
        sys.excepthook(type(error), error.with_traceback(trace), trace)
        sys.exit(1)
    sys.exit(0)
