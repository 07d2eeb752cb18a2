"""Runs a scene with the emulator in place of the task's controller."""

import dataclasses
import json
import math
import re
import sys
from collections.abc import Sequence

from darwinop.core.errors import InputError
from darwinop.runner.emulator.faults import parse_fault
from darwinop.runner.launcher import OnLine, ignore
from darwinop.runner.project import Project, build_project
from darwinop.runner.request import RunRequest
from darwinop.runner.run import run_project
from darwinop.runner.world_file import with_controller
from darwinop.world.report.result import Result
from darwinop.world.robot_node import LENSES


def emulate(
    request: RunRequest, faults: Sequence[str] = (), lock_step: bool = False, on_line: OnLine = ignore
) -> Result:
    """`on_line` hears "port: PATH" and "camera: URL". It returns once a driver has used the robot and left."""
    if sys.platform == "win32":
        raise InputError("the emulator needs a pseudo-terminal, which Windows lacks; run it under WSL")
    from darwinop.runner.emulator.controller import OPTIONS

    options = json.dumps({"lock_step": lock_step, "faults": [parse_fault(fault) for fault in faults]})
    # Time stands still until a driver comes, which is no hang.
    launch = dataclasses.replace(request.launch(), realtime=not lock_step, linger=True, patience_s=math.inf)
    project = build_project(request)
    files = project.files | {project.world: _emulated_world(project).encode(), OPTIONS: options.encode()}
    facts = project.facts | {"profile": "emulator", "label": "emulator", "command": ""}
    emulated = dataclasses.replace(project, files=files, facts=facts)
    return run_project(emulated, launch, request.out, on_line=on_line, report=request.report)


def _emulated_world(project: Project) -> str:
    """With the real robot's camera, whichever the scene gives it."""
    text = with_controller(project.files[project.world].decode(), "emulator")
    if text is None:
        raise InputError("the emulator replaces a task's controller, and no robot in this world has one")
    for field, value in zip(("cameraWidth", "cameraHeight", "cameraFieldOfView"), LENSES["real"], strict=False):
        text = re.sub(rf"\b{field}\s+[-+.\deE]+", f"{field} {value}", text)
    return text
