"""The import paths of release 0.1 that its manual shows and its run folders use. New code uses none of them.

Each old path is a module of its own that passes on the names of the one that took its place.
"""

import importlib
import importlib.util
import os
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Below `darwinop`. A key that ends in a dot stands for every module of that package.
MOVED = {
    "emulator.controller": "runner.emulator.controller",
    "hardware.session": "backends.cm730.session",
    "host": "backends.webots.host",
    "kinematics.": "model.kinematics.",
    "referee.main": "world.referee.main",
    "robot.model": "model.darwin_op",
    "running.behaviour_file": "runner.behaviour_file",
    "running.configuration": "behaviour.settings",
    "scenes.shipped": "world.shipped",
    "vision.": "perception.",
}
BEHAVIOURS = "behaviours"
"""Held a module for each task, named after its behaviour function."""


def install() -> None:
    """Makes the old paths importable."""
    sys.meta_path.insert(0, _Importer())


def _new_path(old: str) -> str | None:
    """Where an old module is now; empty for an old package, and None for any other path."""
    package, dot, module = old.partition(".")
    if old in MOVED:
        return MOVED[old]
    if old == BEHAVIOURS or any(key.startswith(f"{old}.") for key in MOVED):
        return ""
    if f"{package}." in MOVED:
        return MOVED[f"{package}."] + module
    if package == BEHAVIOURS:
        from darwinop.core.registry import builtin_tasks

        homes = (task.behaviour.removeprefix("darwinop.").partition(":") for task in builtin_tasks().values())
        return next((home for home, _, function in homes if function == module), None)
    # A task's package lay directly under `darwinop`.
    if os.path.isfile(os.path.join(os.path.dirname(__file__), "tasks", package, "__init__.py")):
        return f"tasks.{old}" if dot else ""
    return None


class _Importer:
    """A finder and loader, in the sense of `importlib.abc`."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        new = _new_path(name.removeprefix("darwinop.")) if name.startswith("darwinop.") else None
        if new is None or (new and not importlib.util.find_spec(f"darwinop.{new}")):
            return None
        loader: Any = self
        return ModuleSpec(name, loader, loader_state=new, is_package=not new)

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if module.__spec__ and (new := module.__spec__.loader_state):
            names = vars(importlib.import_module(f"darwinop.{new}"))
            vars(module).update({name: value for name, value in names.items() if not name.startswith("__")})

    def get_code(self, name: str) -> Any:
        """For `python -m` with an old path."""
        new = f"darwinop.{_new_path(name.removeprefix('darwinop.'))}"
        return compile(f"import runpy; runpy.run_module({new!r}, run_name='__main__')", name, "exec")
