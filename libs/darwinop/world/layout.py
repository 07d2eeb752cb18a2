"""A layout: the short description from which a world is written. docs/layouts.md is its manual."""

import dataclasses
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import numpy as np
import yaml

from darwinop.core.files.validate import choice_from, record_from
from darwinop.core.files.wording import unknown
from darwinop.core.files.yamlfile import Document, read_document
from darwinop.core.geometry import Array, Point, Pose
from darwinop.core.records import plain, setting
from darwinop.core.references import load
from darwinop.core.registry import TaskSpec, builtin_tasks, find_task, is_task, task_names, working_tasks
from darwinop.model.imperfections import Conditions
from darwinop.world.layout_warnings import warn_of_slips
from darwinop.world.parts import Floor, Head, Mat, Mover, Obstacle, Push, Start
from darwinop.world.surfaces import with_found_pictures

MAX_THINGS = 1000
DEFAULT_TIME_LIMIT = 300  # s


@dataclass(frozen=True)
class Layout:
    """The keys that all tasks share. A task's subclass adds its own keys, and may give these other defaults.

    `default_layout` makes one of the right class.
    """

    task: str
    conditions: Conditions = setting("clean", "an ideal robot, or an imperfect one that is drawn from the seed")
    floor: Floor = setting(Floor(), "the floor")
    mats: tuple[Mat, ...] = setting((), "rugs, plates, sills and paint")
    light: float = setting(1.0, "relative brightness", ge=0, le=4)
    sunlight: float = setting(
        0.0, "makes the direct light 1 + this times as strong beside the shade; 10 is a clear day", ge=0, le=30
    )
    shadows: bool = setting(False, "whether the light casts shadows; under `real` it always does")
    camera: Head | None = setting(None, "the robot's head; by default the task's, or under `real` the robot's own")
    gps: bool | None = setting(None, "a GPS and an inertial unit; by default the task's, and none under `real`")
    camera_noise: float = setting(0.0, "deviation of each colour channel, as a share of its range", ge=0, le=1)
    time_limit: float | None = setting(None, "s; by default the task's own", gt=0, le=1e6, plausible=10_000)
    start: Start | None = setting(None, "where the robot stands; by default where the task puts it")
    obstacles: tuple[Obstacle, ...] = setting((), "things that stand still")
    movers: tuple[Mover, ...] = setting((), "things that go to and fro")
    pushes: tuple[Push, ...] = setting((), "forces on the robot's torso")
    format: Literal[1] = setting(1, "the version of this format")

    def __post_init__(self) -> None:
        for key, value in vars(self).items():
            if isinstance(value, tuple) and len(value) > MAX_THINGS:
                raise ValueError(f"{key}: more than the limit of {MAX_THINGS}")

    @property
    def seconds(self) -> float:
        """The time limit, s."""
        return self.time_limit or DEFAULT_TIME_LIMIT

    @property
    def start_pose(self) -> Pose:
        """Where the robot starts, in the world."""
        return Pose(*self.start.position, math.radians(self.start.heading_deg)) if self.start else Pose()

    @property
    def course(self) -> Array:
        """The points, (n, 2) in m, that a floor with no size or centre of its own is fitted round."""
        return np.array([(0.0, 0.0), (3.0, 0.0)])

    @property
    def floor_extent(self) -> tuple[Point, Point]:
        """The floor's centre and size, m. What the layout leaves out is chosen to hold the course and the start."""
        held = np.vstack([self.course, self.start_pose[:2]])
        centre = self.floor.centre or (held.min(axis=0) + held.max(axis=0)) / 2
        size = self.floor.size or np.ceil(2 * np.abs(held - centre).max(axis=0) + 5)
        return (float(centre[0]), float(centre[1])), (float(size[0]), float(size[1]))


def default_layout(task: str) -> Any:
    """The layout of a file that holds nothing but its task, as an instance of that task's subclass of `Layout`."""
    return _layout_class(find_task(task))(task)


def read_layout(path: Path | str) -> Any:
    """A layout file, validated, as an instance of its task's subclass of `Layout`. Likely slips get warnings."""
    document = read_document(path)
    keys = document.data if isinstance(document.data, dict) else {}
    if "task" not in keys:
        # A misspelt key explains more than a missing one.
        if document.data is not None and not keys:
            record_from(document, Layout, Layout(""))
        known = [key for task in working_tasks() for key in _keys(task)]
        for key in (key for key in keys if key not in known):
            raise document.error((key,), unknown("key", key, dict.fromkeys(known)))
        raise document.error((), f"the key 'task' is missing; it is one of {', '.join(task_names())}")
    name = str(keys["task"]).strip().lower()
    task = find_task(name if is_task(name) else choice_from(document, ("task",), keys["task"], task_names()))
    _refuse_other_tasks_keys(document, task)
    layout = default_layout(task.name)
    document.data = keys | {"task": task.name}
    layout = record_from(document, type(layout), layout)
    warn_of_slips(document, layout)
    return with_found_pictures(document, layout)


def layout_text(layout: Layout) -> str:
    """YAML that `read_layout` reads back as this layout."""
    values = {"format": layout.format} | _written(plain(layout))
    return yaml.safe_dump(values, sort_keys=False, default_flow_style=None, allow_unicode=True, width=120)


def _layout_class(task: TaskSpec) -> type[Layout]:
    return load(task.layout) if task.layout else Layout


def _keys(task: TaskSpec) -> list[str]:
    return [field.name.rstrip("_") for field in dataclasses.fields(_layout_class(task))]


def _refuse_other_tasks_keys(document: Document, task: TaskSpec) -> None:
    own = _keys(task)
    for key in (key for key in document.data if key not in own):
        for other in builtin_tasks().values():
            if key in _keys(other):
                hint = "".join(f"; did you mean '{near}'?" for near in own if near.rstrip("s") == key.rstrip("s"))
                raise document.error((key,), f"belongs to the task {other.name}, not {task.name}{hint}")


def _written(value: Any) -> Any:
    if isinstance(value, dict):
        return {key.rstrip("_"): _written(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_written(item) for item in value]
    return float(value) if isinstance(value, float) else value
