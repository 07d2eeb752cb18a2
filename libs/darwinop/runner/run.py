"""One run, from a request to its result."""

import contextlib
from pathlib import Path

from darwinop.core.errors import DeviceError, InputError
from darwinop.core.files.output import write_atomically
from darwinop.runner import simulators
from darwinop.runner.folder import write_project
from darwinop.runner.launcher import OnLine, OnProgress, ignore, simulate
from darwinop.runner.project import Project, build_project
from darwinop.runner.request import Launch, RunRequest
from darwinop.runner.stored_run import with_stored_flags
from darwinop.world.report.result import CRASH, LOG, Result, collect


def run_scene(request: RunRequest, on_progress: OnProgress = ignore, on_line: OnLine = ignore) -> Result:
    """Runs the scene in a new or reused run folder. A robot that fails its task is a result, not an exception.

    Args:
        on_progress: Hears the simulated time, in s, and the share of the task that is done.
        on_line: Hears each line that the simulator or a controller prints.

    Raises:
        InputError: Bad input or a missing prerequisite.
        DeviceError: A crash, a hang or the time limit.
    """
    request = with_stored_flags(request)
    launch = request.launch()
    return run_project(build_project(request), launch, request.out, on_progress, on_line, request.report)


def run_project(
    project: Project,
    launch: Launch,
    out: str | Path | None,
    on_progress: OnProgress = ignore,
    on_line: OnLine = ignore,
    report: bool = False,
) -> Result:
    """As `run_scene`, for a project that has been built. With `report`, a crash gets its page too."""
    simulators.require(launch)
    setup = {"simulator": launch.simulator, "physics": launch.physics}
    world = write_project(project, out, setup)
    folder = world.parents[1]
    try:
        wall_s = simulate(world, launch, on_progress, on_line)
    except InputError as error:
        raise InputError(str(error).replace(str(world.resolve()), project.source or str(world))) from None
    except DeviceError as error:
        message = f"{error}\nAll output is in {folder / LOG}"
        # Whatever goes wrong with the page must not hide the crash.
        with contextlib.suppress(Exception):
            # The referee may have gone on to judge a robot whose controller was dead.
            (folder / "verdict.json").unlink(missing_ok=True)
            write_atomically(folder / CRASH, str(error))
            message += f"\nWhat led up to it is in {_write_report(folder)}" if report else ""
        raise DeviceError(message) from None
    result = collect(folder, project.facts | setup, wall_s)
    if report:
        _write_report(folder)
    return result


def _write_report(folder: Path) -> Path:
    from darwinop.world.report.run_report import write_report

    return write_report(folder)
