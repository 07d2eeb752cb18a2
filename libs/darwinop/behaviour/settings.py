"""The settings that a behaviour is given, and the profiles that set them."""

import dataclasses
import functools
import importlib.util
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from darwinop.control.body_settings import BodySettings
from darwinop.control.settings import GaitSettings
from darwinop.core.errors import InputError
from darwinop.core.files.text import read_text
from darwinop.core.files.yamlfile import read_document, read_yaml
from darwinop.core.geometry import Point
from darwinop.core.records import map_plugins, overlay, setting
from darwinop.core.references import anchored, file_of, is_reference
from darwinop.core.registry import TaskSpec, builtin_tasks, find_task, is_task
from darwinop.model.hardware import HardwareSettings
from darwinop.model.motors import MotorSettings
from darwinop.perception.settings import VisionSettings

# Each profile lays these folders of settings files over the defaults, in order.
PROFILES = {"tuned": ("tuned",), "paper": ("paper",), "cautious": ("tuned", "cautious"), "kubo": ("tuned", "kubo")}


@dataclass(frozen=True)
class Settings:
    """The sections that all tasks share. `default_settings` adds a section for each task, under the task's name."""

    format: Literal[1] = setting(1, "The version of this format")
    gait: GaitSettings = setting(GaitSettings(), "Walking")
    body: BodySettings = setting(BodySettings(), "Starting, falling, looking")
    motors: MotorSettings = setting(MotorSettings(), "Simulated motors")
    vision: VisionSettings = setting(VisionSettings(), "Colours and detectors")
    hardware: HardwareSettings = setting(HardwareSettings(), "The real robot")

    if TYPE_CHECKING:

        def __getattr__(self, task: str) -> Any: ...

    def __reduce__(self) -> tuple[Any, ...]:
        # The class with the tasks' sections is made at run time, so pickle cannot find it by name.
        return _from_sections, (dict(vars(self)),)


def default_settings(names: Iterable[str] = ()) -> Settings:
    """The defaults, with a section for each built-in task and for those of `names` that are other packages' tasks."""
    common = {field.name for field in dataclasses.fields(Settings)}
    plugins = sorted(filter(is_task, set(names) - common - set(builtin_tasks())))
    return _settings_class((*builtin_tasks(), *plugins))()


def profile(name: str = "tuned", tasks: Iterable[str] = ()) -> Settings:
    """The settings of a profile. `tasks` names the tasks of other packages whose sections are wanted."""
    if name not in PROFILES:
        raise InputError(f"there is no profile {name!r}; choose from {', '.join(PROFILES)}")
    settings = default_settings(tasks)
    homes = [Path(__file__).with_name("profiles"), *filter(None, (task.profiles for task in tasks_in(settings)))]
    for folder in PROFILES[name]:
        for path in (path for home in homes for path in sorted(home.joinpath(folder).glob("*.yaml"))):
            settings = overlay(settings, read_yaml(path))
    return settings


def resolve_settings(
    name: str,
    config: Path | str | None = None,
    changes: Mapping[str, Any] | None = None,
    tasks: Iterable[str] = (),
    stored: Path | None = None,
) -> Settings:
    """A profile, with a user's settings file and then `changes` laid over it.

    Args:
        name: The profile.
        config: A settings file, which is validated.
        changes: Nested settings, as such a file holds them.
        tasks: Tasks of other packages whose sections are wanted even if neither of those mentions them.
        stored: An earlier run's settings file, which goes between the profile and `config`.
    """
    changes = changes or {}
    documents = []
    for file in filter(None, (stored, config)):
        if not read_text(file).strip():
            raise InputError(f"{file}:1: the file is empty")
        documents.append(read_document(file))
    sections = [section for document in documents if isinstance(document.data, dict) for section in document.data]
    settings = profile(name.lower(), [*tasks, *changes, *sections])
    for document in documents:
        from darwinop.core.files.validate import record_from

        document.data = upgraded(document.data)
        settings = record_from(document, type(settings), settings)
    try:
        return map_plugins(overlay(settings, changes), _checked_plugin)
    except KeyError as error:
        raise InputError(f"there is no setting {error}") from None


def upgraded(stored: Any) -> Any:
    """A settings file's content as it was meant: a whole gait from before there was a learned one is a pattern gait."""
    gait = stored.get("gait") if isinstance(stored, dict) else None
    if isinstance(gait, dict) and {"step_time", "pendulum_height", "heading_gain"} <= gait.keys():
        return stored | {"gait": {"policy": "none"} | gait}
    return stored


def tasks_in(settings: Settings) -> list[TaskSpec]:
    """The tasks that have a section in these settings."""
    return [find_task(field.name) for field in dataclasses.fields(settings)[len(dataclasses.fields(Settings)) :]]


def configured_goal(settings: Settings) -> Point | None:
    """Where `--goal` or the settings send a robot that has no referee to tell it: x and y in the world, m."""
    goals = (getattr(settings, task.name).goal for task in tasks_in(settings) if "--goal" in task.flags)
    return next(goals, None)


@functools.cache
def _settings_class(tasks: tuple[str, ...]) -> type[Settings]:
    sections = [
        (task.name, task.settings, setting(task.settings(), f"The task {task.name}"))
        for task in map(find_task, tasks)
        if task.settings
    ]
    return dataclasses.make_dataclass("Settings", sections, bases=(Settings,), frozen=True)


def _checked_plugin(key: str, reference: str) -> str:
    """The reference, with a file's path made absolute. None of the user's code runs."""
    if not is_reference(reference):
        raise InputError(f"{key} is {reference!r}; name a built-in method, or a class as FILE.py:Class or module:Class")
    reference = anchored(reference, Path.cwd())
    place, _, name = reference.rpartition(":")
    if path := file_of(reference):
        if not re.search(rf"\b{name}\b", read_text(path)):
            raise InputError(f"{path}: there is no class {name} in it")
    elif not importlib.util.find_spec(place.partition(".")[0]):
        raise InputError(f"{key} is {reference}, but there is no module {place}")
    return reference


def _from_sections(sections: dict[str, Any]) -> Settings:
    return dataclasses.replace(default_settings(sections), **sections)
