"""What to run, and how."""

import shlex
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from darwinop.core.errors import InputError

if TYPE_CHECKING:
    from darwinop.world.layout import Layout

SIMULATORS = ("wbtsim", "webots")
PHYSICS = ("mujoco", "ode")
ROBOTS = ("own", "stock", "twin")
KEEPERS: dict[str, dict[str, Any]] = {"still": {}, "patrolling": {"patrol": True}, "reacting": {"reacts": True}}
LARGEST_SEED = 2**31 - 1
TIMEOUT_S = 4 * 3600.0


@dataclass(frozen=True)
class Launch:
    """How the simulator is started and watched."""

    simulator: str = "wbtsim"
    physics: str = "mujoco"
    video: bool = False
    view: bool = False
    realtime: bool = False
    timeout_s: float = TIMEOUT_S
    """The limit on wall-clock time."""
    patience_s: float | None = None
    """How long simulated time may stand still; None for the simulator's usual allowance."""
    linger: bool = False
    """Whether to simulate on after the verdict until the robot says that it has ended."""
    record: bool = False


@dataclass(frozen=True)
class RunRequest:
    """One run. The fields are the flags of `darwinop run`, but for `changes`, `options` and `profile_named`."""

    scene: "str | Path | Layout"
    seed: int | None = None
    profile: str = "tuned"
    simulator: str = "wbtsim"
    physics: str | None = None
    """None for the simulator's own: MuJoCo in wbtsim, ODE in Webots."""
    robot: str = "own"
    config: str | Path | None = None
    changes: Mapping[str, Any] = field(default_factory=dict)
    """Nested settings, laid over the profile and `config`."""
    colours: str | Path | None = None
    behaviour: str | Path | None = None
    """FILE.py or FILE.py:FUNCTION, in place of the task's behaviour."""
    options: Mapping[str, Any] = field(default_factory=dict)
    """Keyword arguments for the random layout."""
    out: str | Path | None = None
    report: bool = False
    video: bool = False
    view: bool = False
    timeout_s: float = TIMEOUT_S
    patience_s: float | None = None
    planner: str | None = None
    """FILE.py:CLASS, module:CLASS or a built-in method, for a task that takes a planner."""
    conditions: str | None = None
    """clean or real; None for the layout's."""
    record: bool = False
    profile_named: bool = False
    """Whether `profile` takes the place of a run folder's own even though it is `tuned`, the default."""
    controller: str | Path | None = None
    """FILE.py, an ordinary Webots controller, in place of the task's."""

    @property
    def keeper(self) -> str:
        """The value of `--keeper` that `options` stand for."""
        return next((kind for kind, own in KEEPERS.items() if own.keys() & self.options.keys()), "still")

    def launch(self) -> Launch:
        """Raises InputError for flags that do not go together."""
        simulator = choice("--sim", self.simulator, SIMULATORS)
        in_webots = simulator == "webots"
        physics = choice("--physics", self.physics or ("ode" if in_webots else "mujoco"), PHYSICS)
        if in_webots and physics != "ode":
            raise InputError("Webots has only ODE physics: leave out --physics, or use --sim wbtsim")
        if in_webots and self.video:
            raise InputError("--video works with --sim wbtsim; in Webots use File > Make Movie")
        if not in_webots and choice("--robot", self.robot, ROBOTS) == "stock":
            raise InputError("--robot stock runs only with --sim webots; --robot twin is its likeness for wbtsim")
        if self.record and self.controller:
            raise InputError("--record notes what a behaviour senses and does, and --controller runs no behaviour")
        if not self.timeout_s > 0 or not (self.patience_s is None or self.patience_s > 0):
            raise InputError("--timeout and --patience must be more than 0 seconds")
        limits = self.timeout_s, self.patience_s
        return Launch(simulator, physics, self.video, self.view, self.view, *limits, record=self.record)

    def command(self) -> str:
        """The command line that repeats this run; empty if only Python can."""
        if not isinstance(self.scene, str | Path) or self.changes or self.options not in KEEPERS.values():
            return ""
        flags = {
            "--seed": self.seed,
            "--conditions": self.conditions,
            "--profile": self.profile if self.profile != "tuned" or self.profile_named else None,
            "--sim": None if self.simulator == "wbtsim" else self.simulator,
            "--physics": self.physics,
            "--robot": None if self.robot == "own" else self.robot,
            "--keeper": self.keeper if self.options else None,
            "--config": self.config,
            "--colours": self.colours,
            "--behaviour": self.behaviour,
            "--planner": self.planner,
            "--controller": self.controller,
        }
        scene = f"./{self.scene}" if str(self.scene).startswith("-") else str(self.scene)
        words = [word for flag, value in flags.items() if value is not None for word in (flag, str(value))]
        return command_line(["darwinop", "run", scene, *words])


def command_line(words: list[str]) -> str:
    """The words as one line, quoted for this system's shell."""
    return subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)


def keeper_options(kind: str) -> dict[str, Any]:
    """The random layout's options for that kind of keeper."""
    return dict(KEEPERS[choice("--keeper", kind, tuple(KEEPERS))])


def choice(flag: str, value: str, valid: tuple[str, ...]) -> str:
    """`value` in lower case, if it is one of `valid`."""
    if value.lower() not in valid:
        raise InputError(f"{flag} is {value!r}; choose from {', '.join(valid)}")
    return value.lower()
