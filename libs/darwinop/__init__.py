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
    "BallDetector": "perception.ball",
    "BallInImage": "perception.sightings",
    "Blob": "behaviour.finders",
    "Body": "behaviour.body",
    "Chart": "world.report.panel",
    "Colours": "perception.colours",
    "DarwinopError": "core.errors",
    "DeviceError": "core.errors",
    "GoalInView": "behaviour.finders",
    "GroundTruth": "world.referee.rules",
    "InputError": "core.errors",
    "KeyMoment": "world.report.panel",
    "Layout": "world.layout",
    "MarkerInView": "behaviour.finders",
    "Node": "world.vrml",
    "Panel": "world.report.panel",
    "Pose": "core.geometry",
    "Result": "world.report.result",
    "Rules": "world.referee.rules",
    "Run": "world.report.run",
    "RunRequest": "runner.request",
    "Scene": "world.referee.scene",
    "Series": "world.report.panel",
    "Stage": "world.stage",
    "Step": "control.commands",
    "TaskFailed": "core.errors",
    "TaskSpec": "core.registry",
    "Velocity": "control.commands",
    "Verdict": "world.referee.rules",
    "View": "behaviour.view",
    "find_blobs": "behaviour.finders",
    "find_floor": "behaviour.finders",
    "find_goal": "behaviour.finders",
    "find_line": "behaviour.finders",
    "find_markers": "behaviour.finders",
    "forward_kinematics": "model.kinematics.by_name",
    "inverse_kinematics": "model.kinematics.by_name",
    "new_plot": "world.report.panel",
    "read_result": "world.report.result",
    "run_scene": "runner.run",
    "setting": "core.records",
    "tape": "world.nodes",
    "towards": "control.commands",
}

if TYPE_CHECKING:
    from darwinop.behaviour.body import Body as Body
    from darwinop.behaviour.finders import Blob as Blob
    from darwinop.behaviour.finders import GoalInView as GoalInView
    from darwinop.behaviour.finders import MarkerInView as MarkerInView
    from darwinop.behaviour.finders import find_blobs as find_blobs
    from darwinop.behaviour.finders import find_floor as find_floor
    from darwinop.behaviour.finders import find_goal as find_goal
    from darwinop.behaviour.finders import find_line as find_line
    from darwinop.behaviour.finders import find_markers as find_markers
    from darwinop.behaviour.view import View as View
    from darwinop.control.commands import Step as Step
    from darwinop.control.commands import Velocity as Velocity
    from darwinop.control.commands import towards as towards
    from darwinop.core.errors import DarwinopError as DarwinopError
    from darwinop.core.errors import DeviceError as DeviceError
    from darwinop.core.errors import InputError as InputError
    from darwinop.core.errors import TaskFailed as TaskFailed
    from darwinop.core.geometry import Pose as Pose
    from darwinop.core.records import setting as setting
    from darwinop.core.registry import TaskSpec as TaskSpec
    from darwinop.model.kinematics.by_name import forward_kinematics as forward_kinematics
    from darwinop.model.kinematics.by_name import inverse_kinematics as inverse_kinematics
    from darwinop.perception.ball import BallDetector as BallDetector
    from darwinop.perception.colours import Colours as Colours
    from darwinop.perception.sightings import BallInImage as BallInImage
    from darwinop.runner.request import RunRequest as RunRequest
    from darwinop.runner.run import run_scene as run_scene
    from darwinop.tasks import Ball as Ball
    from darwinop.tasks import LineFollower as LineFollower
    from darwinop.tasks import LineOnFloor as LineOnFloor
    from darwinop.tasks import LocalPlan as LocalPlan
    from darwinop.tasks import NavigationPlanner as NavigationPlanner
    from darwinop.tasks import NavigationState as NavigationState
    from darwinop.tasks import find_ball as find_ball
    from darwinop.world.layout import Layout as Layout
    from darwinop.world.nodes import tape as tape
    from darwinop.world.referee.rules import GroundTruth as GroundTruth
    from darwinop.world.referee.rules import Rules as Rules
    from darwinop.world.referee.rules import Verdict as Verdict
    from darwinop.world.referee.scene import Scene as Scene
    from darwinop.world.report.panel import Chart as Chart
    from darwinop.world.report.panel import KeyMoment as KeyMoment
    from darwinop.world.report.panel import Panel as Panel
    from darwinop.world.report.panel import Series as Series
    from darwinop.world.report.panel import new_plot as new_plot
    from darwinop.world.report.result import Result as Result
    from darwinop.world.report.result import read_result as read_result
    from darwinop.world.report.run import Run as Run
    from darwinop.world.stage import Stage as Stage
    from darwinop.world.vrml import Node as Node
else:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'darwinop' has no attribute {name!r}; it offers {', '.join(_HOMES)}")
        return getattr(importlib.import_module(f"darwinop.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*globals(), *_HOMES]
