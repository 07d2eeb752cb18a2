"""The tasks: the folders of `darwinop.tasks`, and those that other packages register as entry points."""

import dataclasses
import functools
import pkgutil
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from darwinop.core.errors import InputError
from darwinop.core.references import load

GROUP = "darwinop.tasks"
"""The package of the built-in tasks, and the entry-point group of all others."""

Sensor = Literal["camera", "wide camera", "depth", "gps"]

# A task's name also names its controller and its section of the settings.
_RESERVED = ("behaviour", "body", "emulator", "format", "gait", "hardware", "motors", "referee", "vision")


@dataclass(frozen=True)
class TaskSpec:
    """All that darwinop knows of a task.

    Strings are `module:name` references, loaded on use, so that the robot's controller never imports the rules.

    Attributes:
        name: What layouts, commands and the settings file call the task: a lower-case identifier.
        behaviour: A function of a `Body`.
        rules: A subclass of `Rules`.
        layout: A subclass of `Layout`, with the task's own keys and defaults.
        scene: A function from that layout to a `Stage`: what the task adds to the floor.
        generator: A function from a `random.Random` to a layout, for `--seed`. Its other parameters are options.
        panels: A function from a finished `Run` to the task's own `Panel`s in the report.
        commands: A function of the command line's `typer.Typer` and a `Simulator`, which adds commands.
            Only those of built-in tasks are added.
        sensors: What the behaviour needs besides the joint encoders, the gyro and the accelerometer.
            Under `real` conditions the robot has neither the wide camera nor the GPS unless the layout says so.
        extra_sensors: The sensors that its settings ask for on top of those, under any conditions.
        settings: A frozen dataclass whose fields all have defaults; it becomes `body.settings.NAME`.
        profiles: A folder with a folder of settings files for each profile that changes those defaults.
        flags: For `--goal` and `--planner`, if the task takes them: from the flag's value to changes of its settings.
        default: Whether it is the task of a `Referee` node that names none.
    """

    name: str
    behaviour: str
    rules: str
    layout: str | None = None
    scene: str | None = None
    generator: str | None = None
    panels: str | None = None
    commands: str | None = None
    sensors: tuple[Sensor, ...] = ("camera",)
    extra_sensors: Callable[[Any], tuple[Sensor, ...]] | None = None
    settings: type | None = None
    profiles: Path | None = None
    flags: Mapping[str, Callable[[Any], dict[str, Any]]] = field(default_factory=dict, hash=False)
    default: bool = False

    def __post_init__(self) -> None:
        if not re.fullmatch("[a-z][a-z0-9_]*", self.name) or self.name in _RESERVED:
            raise ValueError(f"a task's name is a lower-case identifier other than {', '.join(_RESERVED)}")
        if self.settings is not None and not dataclasses.is_dataclass(self.settings):
            raise ValueError("a task's settings must be a dataclass")
        if self.settings is not None:
            self.settings()  # a field without a default is then reported with the task's name


@functools.cache
def builtin_tasks() -> dict[str, TaskSpec]:
    """The tasks that come with darwinop, by name. Listing the folder works in Webots with nothing installed."""
    folders = pkgutil.iter_modules([str(Path(__file__).parents[1] / "tasks")])
    return {folder.name: load(f"{GROUP}.{folder.name}:TASK") for folder in folders if folder.ispkg}


@functools.cache
def plugin_references() -> dict[str, str]:
    """For each task of another package, the `module:name` of its `TaskSpec`. It imports none of them."""
    # Searching the installed packages takes tens of milliseconds, which a built-in task's run never spends.
    from importlib import metadata

    points = metadata.entry_points(group=GROUP)
    return {point.name: point.value for point in sorted(points, key=str) if point.name not in builtin_tasks()}


def task_names() -> list[str]:
    """The names of all tasks, the built-in ones first."""
    return [*builtin_tasks(), *plugin_references()]


def is_task(name: str) -> bool:
    """Whether a task of that name is built in or installed."""
    return name in builtin_tasks() or name in plugin_references()


def find_task(name: str) -> TaskSpec:
    """The task of that name.

    Raises:
        InputError: There is none, or its package is broken.
    """
    if name in builtin_tasks():
        return builtin_tasks()[name]
    if name not in plugin_references():
        raise InputError(f"the task {name!r} is not one of {', '.join(task_names())}; is its package installed?")
    reference = plugin_references()[name]
    try:
        task = load(reference)
    except Exception as error:
        raise InputError(f"the task {name} cannot be loaded from {reference}: {error}") from None
    if not isinstance(task, TaskSpec) or task.name != name:
        raise InputError(f"the task {name} is registered as {reference}, which is not a TaskSpec of that name")
    return task


def working_tasks() -> Iterator[TaskSpec]:
    """Every task that loads. A broken package is reported only to those who ask for its task."""
    for name in task_names():
        try:
            yield find_task(name)
        except InputError:
            continue


def default_task() -> TaskSpec:
    """The task of a `Referee` node that names none."""
    return next(task for task in builtin_tasks().values() if task.default)


def flag_changes(flag: str, value: Any, task: TaskSpec | None) -> dict[str, Any]:
    """The changes to the settings that a flag such as `--goal` stands for.

    Args:
        task: The task being run, or None to change every built-in task that takes the flag.

    Raises:
        InputError: The task does not take the flag.
    """
    takers = [other for other in builtin_tasks().values() if flag in other.flags]
    if task and flag not in task.flags:
        raise InputError(f"{flag} is for {' and '.join(other.name for other in takers)}, not {task.name}")
    return {taker.name: taker.flags[flag](value) for taker in ([task] if task else takers)}
