"""One run, from a request to its result."""

from pathlib import Path

from darwinop.core.errors import DeviceError, InputError
from darwinop.runner import simulators
from darwinop.runner.folder import write_project
from darwinop.runner.launcher import LOG, OnLine, OnProgress, ignore, simulate
from darwinop.runner.project import Project, build_project
from darwinop.runner.request import Launch, RunRequest
from darwinop.world.report.result import Result, collect


def run_scene(request: RunRequest, on_progress: OnProgress = ignore, on_line: OnLine = ignore) -> Result:
    """Runs the scene in a new or reused run folder. A robot that fails its task is a result, not an exception.

    Raises InputError for bad input or a missing prerequisite, and DeviceError for a crash, a hang or the time limit.
    """
    launch = request.launch()
    result = run_project(build_project(request), launch, request.out, on_progress, on_line)
    if request.report:
        from darwinop.world.report.run_report import write_report

        write_report(result.folder)
    return result


def run_project(
    project: Project, launch: Launch, out: str | Path | None, on_progress: OnProgress = ignore, on_line: OnLine = ignore
) -> Result:
    simulators.require(launch)
    world = write_project(project, out)
    folder = world.parents[1]
    try:
        wall_s = simulate(world, launch, on_progress, on_line)
    except InputError as error:
        raise InputError(str(error).replace(str(world.resolve()), project.source or str(world))) from None
    except DeviceError as error:
        raise DeviceError(f"{error}\nAll output is in {folder / LOG}") from None
    return collect(folder, project.facts | {"simulator": launch.simulator, "physics": launch.physics}, wall_s)
