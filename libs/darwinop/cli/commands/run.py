"""darwinop run"""

import sys
from typing import Annotated

import typer

from darwinop.cli import run_flags as flags
from darwinop.core.errors import TaskFailed
from darwinop.core.files.recordings import RECORDING
from darwinop.runner.request import TIMEOUT_S, RunRequest, keeper_options


def register(app: typer.Typer) -> None:
    """Adds the command to the program."""
    app.command()(run)


def run(
    scene: flags.Scene,
    seed: flags.Seed = None,
    profile: flags.RunProfile = None,
    simulator: flags.Simulator = "wbtsim",
    physics: flags.Physics = None,
    robot: flags.Robot = "own",
    conditions: flags.Conditions = None,
    keeper: flags.Keeper = "still",
    config: flags.Config = None,
    colours: flags.Colours = None,
    behaviour: flags.Behaviour = None,
    planner: flags.Planner = None,
    controller: flags.Controller = None,
    out: flags.Out = None,
    video: flags.Video = False,
    record: flags.Record = False,
    view: Annotated[bool, typer.Option("--view", help="Watch it in a window, in real time.")] = False,
    report: flags.Report = True,
    timeout: flags.Timeout = TIMEOUT_S,
    patience: flags.Patience = None,
) -> None:
    """Run one scene to the referee's verdict. Exits 0 on success and 1 if the robot fails."""
    from darwinop.runner.warm import warm_up

    # First of all, so that the simulator's imports go on beside our own.
    if simulator.lower() == "wbtsim" and not view:
        warm_up()
    from darwinop.runner.debug_terminal import debug_terminal
    from darwinop.runner.processes import interruptible
    from darwinop.runner.run import run_scene
    from darwinop.world.report.result import VIDEO

    request = RunRequest(
        scene=scene,
        seed=seed,
        profile="tuned" if profile is None else profile,
        profile_named=profile is not None,
        simulator=simulator,
        physics=physics,
        robot=robot,
        config=config,
        colours=colours,
        behaviour=behaviour,
        planner=planner,
        controller=controller,
        conditions=conditions,
        options=keeper_options(keeper),
        out=out,
        report=report,
        video=video,
        record=record,
        view=view,
        timeout_s=timeout,
        patience_s=patience,
    )
    with interruptible(), flags.progress_bar() as bar, debug_terminal(on_attach=bar.stop):
        task = bar.add_task(scene, total=1, note="starting")
        result = run_scene(
            request,
            on_progress=lambda time_s, share: bar.update(task, completed=share, note=f"{time_s:.0f} s simulated"),
            on_line=lambda line: print(line, file=sys.stderr),
        )
    print(f"{result.scene}: {'success' if result.success else 'FAILURE'}: {result.reason}")
    setup = ", ".join((result.simulator, result.physics, result.conditions, result.label))
    print(
        f"time {result.time_s:.1f} s, falls {result.falls}, contacts {result.contacts} "
        f"({setup}; {result.wall_s:.1f} s on the clock)"
    )
    for name, wanted in ((VIDEO, video), (RECORDING, record)):
        if wanted and (result.folder / name).is_file():
            print(result.folder / name)
    print(result.folder / ("report.html" if report else "result.json"))
    if not result.success:
        raise typer.Exit(TaskFailed.exit_status)
