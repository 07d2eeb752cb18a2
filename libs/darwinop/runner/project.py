"""Turns a request into a whole Webots project in memory, which can be written anywhere or sent to another machine."""

import dataclasses
import difflib
import functools
import json
import re
import subprocess
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from darwinop.behaviour.settings import Settings, resolve_settings
from darwinop.core.errors import InputError
from darwinop.core.files.text import read_text
from darwinop.core.records import map_plugins, plain
from darwinop.core.registry import (
    TaskSpec,
    builtin_tasks,
    find_task,
    flag_changes,
    is_task,
    task_names,
)
from darwinop.model.imperfections import CONDITIONS, draw_robot
from darwinop.runner import world_file
from darwinop.runner.behaviour_file import find_behaviour, with_neighbours
from darwinop.runner.plugins import gather_plugins
from darwinop.runner.request import LARGEST_SEED, ROBOTS, RunRequest, choice
from darwinop.runner.shipped import ROOT, files_under, scene_names
from darwinop.runner.simulators import WBTSIM
from darwinop.runner.stored_run import StoredRun, find_stored_run
from darwinop.world.layout import Layout, default_layout, layout_text, read_layout
from darwinop.world.random_layouts import generator_options, random_layout
from darwinop.world.report.result import label_for
from darwinop.world.robot_node import drawn_build
from darwinop.world.robot_proto import DRAWN_NAME, STOCK_TWIN, robot_proto_text
from darwinop.world.surfaces import gather_pictures
from darwinop.world.writer import world_text


@dataclass(frozen=True)
class Project:
    """The files of a run folder before the run."""

    name: str
    files: dict[str, bytes]
    facts: dict[str, Any]
    """What result.json says of the request."""
    source: str = ""
    """The .wbt file that the world was copied from, for messages."""

    @property
    def world(self) -> str:
        """The world's path in the folder."""
        return f"worlds/{self.name}.wbt"

    def write(self, folder: Path) -> None:
        """Writes the files, over any that are there."""
        for name, content in self.files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)


def build_project(request: RunRequest) -> Project:
    """Reads and checks every input, and writes nothing."""
    if request.seed is not None and not 0 <= request.seed <= LARGEST_SEED:
        raise InputError(f"--seed is {request.seed}; it must be from 0 to {LARGEST_SEED}")
    robot: Any = choice("--robot", request.robot, ROBOTS)
    stored = find_stored_run(request.scene)
    conditions: Any = request.conditions and choice("--conditions", request.conditions, CONDITIONS)
    name, scene = _find_scene(
        dataclasses.replace(request, scene=stored.world) if stored else request, robot, conditions
    )
    if stored and request.planner and _has_own_behaviour(stored):
        raise InputError(f"{request.scene}: runs a behaviour of your own, which --planner is no part of")
    profile = request.profile.lower()
    # Naming another profile sets a run folder's settings aside.
    kept = stored.folder / "settings.yaml" if stored and stored.profile == profile else None
    task = _task_of(scene)
    settings = resolve_settings(profile, request.config, _changes(request, task), [task.name], kept)
    sensors = task.extra_sensors(getattr(settings, task.name)) if task.extra_sensors else ()
    shipped = isinstance(request.scene, str) and request.scene.lower() == name and name in scene_names()
    if shipped and isinstance(scene, Path) and ("depth" in sensors or conditions == "real"):
        scene = _shipped_layout(name)
    files = files_under(ROOT / "protos", "protos") | files_under(ROOT / "controllers", "controllers")
    settings, plugin_files = gather_plugins(settings, task.name)
    files |= plugin_files | (stored.other_files() if stored else {})
    if isinstance(scene, Path):
        text, own_files = world_file.gather(scene)
        files |= own_files
        if scene.parent != ROOT / "worlds":
            _check_world(str(scene), text, tuple(files.items()))
        held = "real" if world_file.holds_drawn_robot(text) else "clean"
        if conditions not in (None, held):
            raise InputError(f"{scene}: a world holds its own robot; --conditions needs a shipped scene or a layout")
        conditions = held
        text = text if request.seed is None else world_file.with_seed(text, request.seed)
    else:
        conditions, seed = conditions or scene.conditions, request.seed or 0
        scene = dataclasses.replace(scene, conditions=conditions)
        if conditions == "real":
            if robot == "stock":
                raise InputError("the stock robot has no fields for a servo's damping; under `real` use --robot twin")
            files[f"protos/{DRAWN_NAME}.proto"] = robot_proto_text(drawn_build(robot, draw_robot(seed))).encode()
        text = world_text(scene, seed=seed, model=robot, sensors=sensors)
        scene, pictures = gather_pictures(scene)
        files |= pictures | {"layout.yaml": layout_text(scene).encode()}
    if robot == "twin":
        files[f"protos/{STOCK_TWIN.name}.proto"] = robot_proto_text(STOCK_TWIN).encode()
    if request.behaviour:
        text = _with_behaviour(request.behaviour, text, files)
    if request.controller:
        text = _with_script(request, text, files)
    if request.colours:
        files["colours.yaml"] = _checked_colours(Path(request.colours))
    files["settings.yaml"] = yaml.safe_dump(plain(settings), sort_keys=False, default_flow_style=None).encode()
    files[f"worlds/{name}.wbt"] = text.encode()
    facts = {"scene": name, "profile": profile, "seed": request.seed, "robot": robot, "conditions": conditions}
    facts |= {"label": _label(request, settings, stored), "command": request.command()}
    if stored:
        facts |= {key: stored.facts[key] for key in ("seed", "robot") if key in stored.facts}
        facts |= {} if request.seed is None else {"seed": request.seed}
    return Project(name, files, facts, str(scene) if isinstance(scene, Path) else "")


def _label(request: RunRequest, settings: Settings, stored: StoredRun | None) -> str:
    """What the run goes by: the behaviour or planner of the flags, else a run folder's, else the settings' classes."""
    profile, classes = request.profile.lower(), []

    def note(_: str, reference: str) -> str:
        classes.append(reference)
        return reference

    if named := request.behaviour or request.planner or request.controller:
        return label_for(profile, [named])
    map_plugins(settings, note)
    earlier = stored.facts.get("label", stored.profile).removesuffix(f" ({stored.profile})") if stored else profile
    # A planner belongs to a run folder's settings, but a behaviour to its world.
    lasts = stored and earlier != stored.profile and (stored.profile == profile or _has_own_behaviour(stored))
    return label_for(profile, [earlier] if lasts else classes)


def _has_own_behaviour(stored: StoredRun) -> bool:
    return any((stored.folder / "controllers" / name / f"{name}.json").is_file() for name in world_file.USERS_HOSTS)


def _find_scene(request: RunRequest, robot: str, conditions: str | None) -> tuple[str, "Path | Layout"]:
    scene = request.scene
    name = scene.lower() if isinstance(scene, str) else ""
    named = name.isidentifier() and (name in builtin_tasks() or name not in scene_names()) and is_task(name)
    if named and find_task(name).generator and request.seed is not None:
        if request.keeper != "still" and "patrol" not in generator_options(name):
            raise InputError(f"only the {_task_with_keeper()} task has a keeper")
        return name, random_layout(
            name, request.seed, **({"conditions": conditions} if conditions else {}) | {**request.options}
        )
    if request.options:
        task = _task_with_keeper()
        raise InputError(f"--keeper is for a random {task} layout ({task} --seed N); in a layout set keeper.speed")
    if not isinstance(scene, str | Path):
        return scene.task, scene
    if name in scene_names():
        world = ROOT / "worlds" / f"{name}.wbt"
        return name, world if world.is_file() and robot == "own" else _shipped_layout(name)
    if named:
        return name, default_layout(name)
    path = Path(scene)
    # The name becomes a file name in a project that Webots must open.
    name = re.sub(r"[^\w-]+", "_", path.stem, flags=re.ASCII).strip("_") or "scene"
    if path.suffix.lower() in (".yaml", ".yml"):
        return name, read_layout(path)
    if path.suffix.lower() != ".wbt":
        known = sorted({*scene_names(), *task_names()})
        near = "".join(f" Did you mean {word}?" for word in difflib.get_close_matches(path.name, known, 1))
        raise InputError(
            f"{scene}: a scene is a .yaml layout, a .wbt world, a run folder or one of {', '.join(known)}.{near}"
        )
    if robot != "own":
        raise InputError(f"{path}: a world holds its own robot; --robot needs a shipped scene or a layout")
    return name, path


def _changes(request: RunRequest, task: TaskSpec) -> Mapping[str, Any]:
    if request.planner is None:
        return request.changes
    if request.behaviour:
        raise InputError("--planner is a part of the task's behaviour, which --behaviour replaces; give one of them")
    section = flag_changes("--planner", request.planner, task)[task.name]
    return {**request.changes, task.name: {**request.changes.get(task.name, {}), **section}}


def _shipped_layout(name: str) -> Layout:
    return read_layout(ROOT / "layouts" / f"{name}.yaml")


def _task_of(scene: Path | Layout) -> TaskSpec:
    if isinstance(scene, Layout):
        return find_task(scene.task)
    name = world_file.task_of(read_text(scene))
    if not is_task(name):
        raise InputError(f"{scene}: the Referee's task {name!r} is not one of {', '.join(task_names())}")
    return find_task(name)


def _task_with_keeper() -> str:
    return next(name for name in builtin_tasks() if "patrol" in generator_options(name))


@functools.lru_cache(maxsize=1)
def _check_world(source: str, text: str, files: tuple[tuple[str, bytes], ...]) -> None:
    """Refuses what Webots would refuse or skip. Cached, because a bench asks once for each seed."""
    project = Project("checked", {**dict(files), "worlds/checked.wbt": text.encode()}, {})
    with tempfile.TemporaryDirectory(prefix="darwinop-") as temporary:
        folder = Path(temporary).resolve()
        project.write(folder)
        check = subprocess.run([*WBTSIM, "check", project.world], cwd=folder, capture_output=True)
    said = (check.stdout + check.stderr).decode(errors="replace")
    if errors := [line for line in said.splitlines() if line.startswith("ERROR: ")]:
        message = "\n".join(errors[:10]).replace(str(folder / project.world), project.world)
        raise InputError(message.replace(project.world, source).replace(f"{folder}/", "").replace("ERROR: ", ""))
    if not re.search(r'\bReferee\s*\{|\bcontroller\s+"referee"', text):
        raise InputError(f"{source}: nothing would judge the run; add a Referee node as in the shipped worlds")


def _with_behaviour(argument: str | Path, text: str, files: dict[str, bytes]) -> str:
    path, function = find_behaviour(argument)
    changed = world_file.with_controller(text, "behaviour")
    if changed is None:
        raise InputError("--behaviour replaces a task's controller, and no robot in this world has one")
    files |= {f"controllers/behaviour/code/{name}": content for name, content in with_neighbours(path).items()}
    files["controllers/behaviour/behaviour.json"] = json.dumps({"file": path.name, "function": function}).encode()
    return changed


def _with_script(request: RunRequest, text: str, files: dict[str, bytes]) -> str:
    path = Path(request.controller or "")
    if request.behaviour or request.planner:
        raise InputError("--controller takes the place of the whole behaviour; leave out --behaviour and --planner")
    if path.is_dir():  # a Webots controller's folder
        path /= f"{path.resolve().name}.py"
    if path.suffix.lower() != ".py":
        raise InputError(f"{path}: --controller takes a Python script, FILE.py")
    changed = world_file.with_controller(text, "script")
    if changed is None:
        raise InputError("--controller replaces a task's controller, and no robot in this world has one")
    files |= {f"controllers/script/code/{name}": content for name, content in with_neighbours(path).items()}
    files["controllers/script/script.json"] = json.dumps({"file": path.name}).encode()
    return changed


def _checked_colours(path: Path) -> bytes:
    from darwinop.perception.colours import Colours, load_colours

    if load_colours(path) == Colours():
        raise InputError(f"{path}:1: holds no colour sample; add one with `darwinop calibrate`")
    return read_text(path).encode()
