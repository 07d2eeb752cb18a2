"""An earlier run's folder as the scene of a new run, which then has the same settings, colours and behaviour."""

import dataclasses
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from darwinop.core.errors import InputError
from darwinop.core.registry import is_task
from darwinop.core.user_code import SOURCE_NOTE
from darwinop.runner.request import RunRequest
from darwinop.runner.shipped import scene_names
from darwinop.world.report.result import MANIFEST, read_json, run_label
from darwinop.world.surfaces import ORIGINALS


@dataclass(frozen=True)
class StoredRun:
    """A run folder's world, as it is on disk now, and what the folder says was run."""

    world: Path
    facts: dict[str, Any]

    @property
    def folder(self) -> Path:
        """The run folder."""
        return self.world.parent.parent

    @property
    def profile(self) -> str:
        """That of its settings."""
        return self.facts.get("profile", "tuned")

    def other_files(self) -> dict[str, bytes]:
        """Those of its project that the world does not refer to, by their paths in the folder."""
        paths = [self.folder / "colours.yaml", self.folder / "layout.yaml"]
        paths += [*self.folder.glob(f"controllers/**/{SOURCE_NOTE}"), *self.folder.glob(f"{ORIGINALS}/*")]
        return {path.relative_to(self.folder).as_posix(): path.read_bytes() for path in paths if path.is_file()}


def find_stored_run(scene: object) -> StoredRun | None:
    """None unless `scene` is the path of a run folder or of a world in one. A scene's name wins over a folder's.

    Raises:
        InputError: It is some other folder.
    """
    if not isinstance(scene, str | Path):
        return None
    path = Path(scene)
    if path.suffix.lower() == ".wbt" and path.is_file():
        world = path if path.parent.name == "worlds" else path.resolve()
        in_run = world.parent.name == "worlds" and (world.parent.parent / "settings.yaml").is_file()
        return StoredRun(world, _facts(world.parent.parent)) if in_run else None
    if not path.is_dir() or (isinstance(scene, str) and _is_name(scene.lower())):
        return None
    if (path / "bench.json").is_file():
        raise InputError(f"{scene}: is a bench; the run folders that it kept are in {path / 'runs'}")
    facts, worlds = _facts(path), list(path.glob("worlds/*.wbt"))
    if not worlds or not (path / "settings.yaml").is_file():
        raise InputError(f"{scene}: is a folder, but not a run's, which holds settings.yaml and a world in worlds/")
    if facts.get("profile") == "emulator":
        raise InputError(f"{scene}: is the emulator's folder, and holds no behaviour; repeat `darwinop emulate`")
    return StoredRun(max(worlds, key=lambda world: (world.stem == facts.get("scene"), world.stat().st_mtime)), facts)


def with_stored_flags(request: RunRequest) -> RunRequest:
    """The request with its run folder's profile and physics, unless it names others or its scene is no run folder."""
    if not (stored := find_stored_run(request.scene)):
        return request
    named = request.profile_named or request.profile != "tuned" or stored.profile == "emulator"
    physics = request.physics or (stored.facts.get("physics") if request.simulator.lower() == "wbtsim" else None)
    return dataclasses.replace(request, profile=request.profile if named else stored.profile, physics=physics)


def _is_name(scene: str) -> bool:
    return scene in scene_names() or (scene.isidentifier() and is_task(scene))


def _facts(folder: Path) -> dict[str, Any]:
    try:
        facts = read_json(folder / MANIFEST).get("facts") or read_json(folder / "result.json")
    except ValueError as error:
        raise InputError(f"{folder}: its {MANIFEST} or result.json is damaged ({error})") from None
    return facts | {"label": run_label(facts)} if "profile" in facts else facts
