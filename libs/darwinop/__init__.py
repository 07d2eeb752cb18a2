"""Vision-driven behaviours for the DARwIn-OP humanoid.

The names here are the public interface; docs/api.md describes them. Each is imported when it is first used, so a
controller or the robot loads only what it needs.
"""

import importlib
from typing import TYPE_CHECKING

from darwinop import legacy, tasks

legacy.install()

_HOMES = {
    **tasks.PUBLIC,
    "Body": "behaviour.body",
    "Colours": "perception.colours",
    "DarwinopError": "core.errors",
    "DeviceError": "core.errors",
    "InputError": "core.errors",
    "Pose": "core.geometry",
    "Result": "world.report.result",
    "RunRequest": "runner.request",
    "Step": "control.commands",
    "TaskFailed": "core.errors",
    "Velocity": "control.commands",
    "View": "behaviour.view",
    "read_result": "world.report.result",
    "run_scene": "runner.run",
    "towards": "control.commands",
}

if TYPE_CHECKING:
    from darwinop.behaviour.body import Body as Body
    from darwinop.behaviour.view import View as View
    from darwinop.control.commands import Step as Step
    from darwinop.control.commands import Velocity as Velocity
    from darwinop.control.commands import towards as towards
    from darwinop.core.errors import DarwinopError as DarwinopError
    from darwinop.core.errors import DeviceError as DeviceError
    from darwinop.core.errors import InputError as InputError
    from darwinop.core.errors import TaskFailed as TaskFailed
    from darwinop.core.geometry import Pose as Pose
    from darwinop.perception.colours import Colours as Colours
    from darwinop.runner.request import RunRequest as RunRequest
    from darwinop.runner.run import run_scene as run_scene
    from darwinop.tasks import Ball as Ball
    from darwinop.tasks import find_ball as find_ball
    from darwinop.world.report.result import Result as Result
    from darwinop.world.report.result import read_result as read_result
else:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'darwinop' has no attribute {name!r}; it offers {', '.join(_HOMES)}")
        return getattr(importlib.import_module(f"darwinop.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*globals(), *_HOMES]
