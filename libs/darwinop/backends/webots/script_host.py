"""Runs a user's ordinary Webots controller in place of a task's, so that the referee can judge it."""

import os
import sys
from bdb import BdbQuit
from pathlib import Path
from typing import Any

from darwinop.backends.webots import MANAGERS_PATH
from darwinop.backends.webots.script_robot import script_robot
from darwinop.backends.webots.stored_settings import stored_settings
from darwinop.core.errors import DarwinopError, InputError
from darwinop.core.user_code import original_of, run_file
from darwinop.model.imperfections import drawn_robot_of


def run_script(copy: Path, project: Path) -> None:
    """Runs the script as the main module, and tells the referee when it ends.

    It runs in its own folder, as in Webots, so that its relative paths hold. The run folder's `copy` runs instead if
    the original has gone or changed.
    """
    try:
        _run(original_of(copy), project)
    except DarwinopError as error:
        print(f"darwinop: {error}", file=sys.stderr)
        sys.exit(error.exit_status)


def _run(script: Path, project: Path) -> None:
    from controller import Robot

    create, webots_step, ended = Robot.__init__, Robot.step, False

    def create_and_prepare(api: Any) -> None:
        create(api)
        if api is Robot.created:
            api.setCustomData("")  # Webots' Reset keeps what the last run told the referee.
            if drawn_robot_of(api.getModel()):
                script_robot(api, stored_settings(project).motors.servo_gain)

    def step_and_note_the_end(api: Any, time_step: int | None = None) -> int:
        nonlocal ended
        status = webots_step(api, time_step)
        ended = status == -1
        return status

    Robot.__init__, Robot.step = create_and_prepare, step_and_note_the_end
    os.chdir(script.parent)
    sys.argv[0], outcome = script.name, "done"
    sys.path.insert(0, str(MANAGERS_PATH))
    try:
        run_file(script, "__main__")
    except BdbQuit:
        outcome = "failed: it was ended from the debugger"
    except SystemExit as exit:
        if exit.code:
            raise
    if Robot.created is None:
        raise InputError(f"{script.name} ended without making a `controller.Robot`; for a function, use --behaviour")
    if not ended:
        Robot.created.setCustomData(outcome)
    # The motors hold their targets, and a walk comes to rest.
    while not ended:
        Robot.step(Robot.created)
