"""Takes users' classes and other packages' tasks into a run folder, so that it runs again and on other machines."""

import json

from darwinop.behaviour.settings import Settings
from darwinop.core.records import map_plugins
from darwinop.core.references import file_of
from darwinop.core.registry import builtin_tasks, plugin_references
from darwinop.runner.behaviour_file import with_neighbours
from darwinop.world.controllers import controller_files

NOTE = "controllers/plugins.json"
"""The modules that a controller's Python must be able to import; controllers/bootstrap.py reads it."""


def gather_plugins(settings: Settings, task: str) -> tuple[Settings, dict[str, bytes]]:
    """The settings as the run folder holds them, and the files that they and the task need, by their paths there.

    A class's file is copied with what it imports from beside it. An installed module is only noted.
    """
    files: dict[str, bytes] = {}
    modules: list[str] = []

    def copied(key: str, reference: str) -> str:
        (place, _, name), path = reference.rpartition(":"), file_of(reference)
        if path is None:
            modules.append(place)
            return reference
        files.update({f"plugins/{key}/{file}": content for file, content in with_neighbours(path).items()})
        return f"plugins/{key}/{path.name}:{name}"

    settings = map_plugins(settings, copied)
    if task not in builtin_tasks():
        modules.append(plugin_references()[task].partition(":")[0])
        files |= {path: text.encode() for path, text in controller_files(task).items()}
    return settings, files | ({NOTE: json.dumps(modules).encode()} if modules else {})
