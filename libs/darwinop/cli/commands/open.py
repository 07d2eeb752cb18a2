"""darwinop open"""

import subprocess
import sys
from pathlib import Path

import typer

from darwinop.cli import run_flags as flags
from darwinop.core.errors import DeviceError, InputError
from darwinop.runner.request import RunRequest, keeper_options


def register(app: typer.Typer) -> None:
    """Adds the command to the program."""
    app.command("open")(open_scene)


def open_scene(
    scene: flags.Scene,
    seed: flags.Seed = None,
    profile: flags.RunProfile = None,
    robot: flags.Robot = "own",
    conditions: flags.Conditions = None,
    keeper: flags.Keeper = "still",
    config: flags.Config = None,
    colours: flags.Colours = None,
    behaviour: flags.Behaviour = None,
    planner: flags.Planner = None,
    controller: flags.Controller = None,
    out: flags.Out = None,
) -> None:
    """Open a scene, or a run folder, in the Webots GUI with the right Python."""
    from darwinop.runner import simulators
    from darwinop.runner.debug_terminal import debug_terminal
    from darwinop.runner.folder import write_project
    from darwinop.runner.project import build_project
    from darwinop.runner.stored_run import with_stored_flags

    webots = simulators.require_webots()
    if not simulators.has_display():
        raise InputError("the Webots GUI needs a display, and DISPLAY is not set; use `darwinop run --sim webots`")
    if simulators.is_snap(webots):
        print(f"WARNING: {simulators.SNAP_WARNING}", file=sys.stderr)
    request = RunRequest(
        scene=scene,
        seed=seed,
        profile="tuned" if profile is None else profile,
        profile_named=profile is not None,
        robot=robot,
        config=config,
        colours=colours,
        behaviour=behaviour,
        planner=planner,
        controller=controller,
        conditions=conditions,
        options=keeper_options(keeper),
        out=out,
    )
    world = _in_place(scene) if request == RunRequest(scene) else None
    world = world or write_project(build_project(with_stored_flags(request)), out)
    print(world, flush=True)
    with debug_terminal():
        environment = simulators.environment()
        environment.pop("DARWINOP_QUIT", None)
        status = subprocess.call([str(webots), "--mode=realtime", str(world.resolve())], env=environment)
    if status:
        raise DeviceError(f"Webots ended with status {status}")


def _in_place(scene: str) -> Path | None:
    """The world itself if it lies in a project with our controllers, so that saving in the GUI changes it."""
    from darwinop.runner.shipped import IN_CHECKOUT, ROOT, scene_names

    if scene.lower() in scene_names():
        worlds = list(ROOT.glob(f"worlds/{scene.lower()}.wbt")) if IN_CHECKOUT else []
    elif Path(scene).is_dir():
        worlds = sorted(Path(scene).glob("worlds/*.wbt"), key=lambda world: world.stat().st_mtime)[-1:]
    else:
        worlds = [Path(scene)] if scene.lower().endswith(".wbt") and Path(scene).is_file() else []
    return next((world for world in worlds if (world.resolve().parents[1] / "controllers" / "referee").is_dir()), None)
