"""Runs a behaviour inside a Webots controller."""

import contextlib
import os
import sys
from bdb import BdbQuit
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from darwinop.backends.webots.robot import WebotsRobot
from darwinop.backends.webots.stored_settings import stored_settings
from darwinop.behaviour.body import Body
from darwinop.behaviour.journal import Journal
from darwinop.core.errors import DarwinopError, InputError, Stopped, TaskFailed
from darwinop.core.files.recordings import LIBRARIES, RECORD_VARIABLE, RECORDING
from darwinop.core.references import load
from darwinop.core.registry import find_task
from darwinop.perception.colours import load_colours

if TYPE_CHECKING:
    from darwinop.behaviour.recording import McapRecording

Behaviour = Callable[[Body], None]


def run_task(name: str, project: Path) -> None:
    """Runs the behaviour of the task of that name, as `run_in_webots` does."""
    run_in_webots(lambda body: load(find_task(name).behaviour)(body), project, name)


def run_in_webots(behaviour: Behaviour, project: Path, task: str = "") -> None:
    """Takes settings.yaml and colours.yaml from the project's folder; with the former, it keeps a journal there."""
    try:
        _run(behaviour, project, task)
    except DarwinopError as error:
        print(f"darwinop: {error}", file=sys.stderr)
        sys.exit(error.exit_status)


def _run(behaviour: Behaviour, project: Path, task: str) -> None:
    settings_file, colours_file = project / "settings.yaml", project / "colours.yaml"
    settings = stored_settings(project, task)
    colours = load_colours(colours_file) if colours_file.exists() else None
    journal = Journal(project / "journal", _recording(project)) if settings_file.exists() else Journal()
    robot = WebotsRobot(settings.motors)
    try:
        with contextlib.suppress(Stopped):
            body = Body(robot, settings, colours, journal)
            outcome = _outcome(behaviour, body)
            journal.save()
            robot.api.setCustomData(outcome)
            # A controller that left would freeze the robot in mid-step.
            with contextlib.suppress(TaskFailed):
                body.stop()
                body.wait_until(lambda: False)
            while True:
                robot.step(None)
    finally:
        journal.close()


def _recording(project: Path) -> "McapRecording | None":
    if not os.environ.get(RECORD_VARIABLE):
        return None
    try:
        from darwinop.behaviour.recording import McapRecording
    except ImportError:
        raise InputError(f'--record needs: "{sys.executable}" -m pip install {LIBRARIES}') from None
    return McapRecording(project / RECORDING)


def _outcome(behaviour: Behaviour, body: Body) -> str:
    """What the referee is told."""
    try:
        body.wait(0)
        behaviour(body)
    except TaskFailed as failure:
        print(f"The robot gave up: {failure}")
        return f"failed: {failure}"
    except BdbQuit:
        return "failed: it was ended from the debugger"
    return "done"
