"""The `Simulator` that the tasks' own commands are given. It imports what it needs when a command runs."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from darwinop.runner.processes import interruptible
from darwinop.runner.request import PHYSICS, RunRequest, choice

if TYPE_CHECKING:
    from darwinop.behaviour.settings import Settings
    from darwinop.world.layout import Layout
    from darwinop.world.report.result import Result
    from darwinop.world.simulator import ObservedRobot


class TaskSimulator:
    """Implements `darwinop.world.simulator.Simulator`."""

    def run(self, scene: "str | Layout", out: Path, **request: Any) -> "Result":
        """Runs a scene in the folder `out`. The keywords are those of `RunRequest`."""
        from darwinop.runner.run import run_scene

        with interruptible():
            return run_scene(RunRequest(scene, out=out, **request))

    def rig(self, settings: "Settings", physics: str) -> "ObservedRobot":
        """A robot without a camera on an empty floor, simulated in this process."""
        from darwinop.runner.tuning.rig import Rig, Variant

        return Rig(Variant(choice("--physics", physics, PHYSICS), motors=settings.motors.model))
