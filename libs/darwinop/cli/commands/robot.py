"""darwinop robot check, calibrate, run and relax"""

import contextlib
import dataclasses
import math
import os
from pathlib import Path
from typing import Annotated

import typer

from darwinop.cli import run_flags as flags
from darwinop.core.errors import DeviceError, InputError, warn
from darwinop.core.registry import TaskSpec, find_task, flag_changes, is_task, working_tasks

BALL_DISTANCES = 0.1, 2.0  # m
Port = Annotated[str, typer.Option(metavar="DEVICE", help="The board's serial port, or the emulator's.")]


def register(app: typer.Typer) -> None:
    """Adds the `robot` commands."""
    robot = typer.Typer(
        help="Check and drive a real DARwIn-OP, or the one of `darwinop emulate`.", no_args_is_help=True
    )
    robot.command()(check)
    robot.command()(calibrate)
    robot.command()(run)
    robot.command()(relax)
    app.add_typer(robot, name="robot")


def check(
    port: Port = "/dev/ttyUSB0",
    camera: Annotated[str | None, typer.Option(metavar="INDEX|URL", help="Check this camera too.")] = None,
    config: flags.Config = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Keep the camera's picture there.")] = None,
) -> None:
    """Say whether the robot is fit to walk, and move nothing. Exits 0 if it is and 3 if not."""
    from darwinop.backends.cm730.bus import open_bus
    from darwinop.backends.cm730.camera_check import check_camera
    from darwinop.backends.cm730.check import check_robot
    from darwinop.backends.cm730.trims import joint_trims
    from darwinop.behaviour.settings import resolve_settings
    from darwinop.core.files.output import claim_folder

    if out and camera is None:
        raise InputError("--out keeps a picture, so it needs --camera")
    settings = resolve_settings("cautious", config).hardware
    joint_trims(settings)
    folder = claim_folder(out) if out else None
    with contextlib.closing(open_bus(port)) as bus:
        findings, _ = check_robot(bus, settings)
    if camera is not None:
        findings += check_camera(camera, bus.lock_step, settings.camera, folder)
    for finding in findings:
        print(f"{'FAULT' if finding.state == 'fault' else finding.state:8}{finding}")
    if faults := [finding.subject for finding in findings if finding.state == "fault"]:
        raise DeviceError(f"the robot is not fit to walk: {', '.join(faults)}")
    print("The robot is fit to walk.")
    if not settings.trims:
        print("At rest the gyro and the camera show no fault: before its first walk, run `darwinop robot calibrate`.")


def calibrate(
    out: Annotated[Path, typer.Option(metavar="FILE", help="The settings file to write.")] = Path("robot.yaml"),
    port: Port = "/dev/ttyUSB0",
    camera: Annotated[str, typer.Option(metavar="INDEX|URL|none", help="With none, the head stays as it is.")] = "0",
    ball: Annotated[float, typer.Option(metavar="METRES", help="From the toes to the centre of the ball.")] = 0.3,
    config: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Settings to start from; they are carried over.")
    ] = None,
    colours: flags.Colours = None,
) -> None:
    """Find the joints' zeros, the IMU's axes and scale and the camera's pitch, step by step, and write them down."""
    from darwinop.backends.cm730.bus import open_bus
    from darwinop.backends.cm730.calibration.guide import Calibration
    from darwinop.backends.cm730.calibration.summary import describe_changes, differences
    from darwinop.backends.cm730.camera_check import open_camera
    from darwinop.behaviour.settings import profile, resolve_settings
    from darwinop.core.files.settings_output import check_replaceable, write_settings
    from darwinop.perception.colours import Colours, load_colours

    nearest, farthest = BALL_DISTANCES
    if not nearest <= ball <= farthest:
        raise InputError(f"--ball is {ball:g}; give metres, from {nearest:g} to {farthest:g}")
    out = out.expanduser()
    check_replaceable(out, "robot calibrate")
    if not os.access(next(filter(Path.exists, out.absolute().parents)), os.W_OK):
        raise InputError(f"{out}: cannot be written; choose another --out")
    # An earlier result may hold the user's own additions.
    settings = resolve_settings("cautious", config or (out if out.exists() else None))
    samples = load_colours(colours) if colours else Colours()
    with contextlib.ExitStack() as cleanup:
        bus = cleanup.enter_context(contextlib.closing(open_bus(port)))
        calibration, eye = Calibration(bus, settings, _say), None
        if camera.lower() != "none":
            eye = open_camera(camera, bus.lock_step, settings.hardware.camera, lambda text: _say(f"Warning: {text}"))
            cleanup.callback(eye.close)
        measured = calibration.run(eye, ball, samples)
    changes = differences(dataclasses.replace(settings, hardware=measured), profile("cautious"))
    write_settings(out, "robot calibrate", changes)
    print(*describe_changes(settings.hardware, measured), sep="\n")
    print(f"Wrote {out}. Give it to `darwinop robot check` and `darwinop robot run` with --config.")


def run(
    task: Annotated[
        str | None,
        typer.Argument(metavar="TASK", help="A task's name; --behaviour needs none."),
    ] = None,
    port: Port = "/dev/ttyUSB0",
    camera: Annotated[
        str | None, typer.Option(metavar="INDEX|URL|none", help="0 unless given, and none if the task needs none.")
    ] = None,
    goal: Annotated[
        str | None, typer.Option(metavar="X,Y", help="Where to navigate to: metres ahead of the start and to its left.")
    ] = None,
    profile: flags.Profile = "cautious",
    config: flags.Config = None,
    colours: flags.Colours = None,
    behaviour: flags.Behaviour = None,
    planner: flags.Planner = None,
    out: flags.Out = None,
) -> None:
    """Stand up at START, do the task, sit down and relax. Exits 1 if it gives up or is stopped, and 3 on a fault."""
    from darwinop.backends.cm730.session import run_on_robot
    from darwinop.behaviour.settings import resolve_settings
    from darwinop.core.references import load
    from darwinop.perception.colours import load_colours
    from darwinop.runner.behaviour_file import find_behaviour, load_behaviour

    spec = None if task is None and behaviour else _task(task or "")
    changes = {} if goal is None else flag_changes("--goal", _goal(goal), None if behaviour else spec)
    if planner is not None:
        if spec is None or behaviour:
            raise InputError("--planner is a part of a task's behaviour, which --behaviour replaces; give one of them")
        changes[spec.name] = changes.get(spec.name, {}) | flag_changes("--planner", planner, spec)[spec.name]
    settings = resolve_settings(profile, config, changes, [spec.name] if spec else [])
    samples = load_colours(colours) if colours else None
    if camera is None:
        camera = "none" if spec and "camera" not in spec.sensors and not behaviour else "0"
    source = None if camera.lower() == "none" else camera
    chosen = load(spec.behaviour) if spec and not behaviour else load_behaviour(*find_behaviour(behaviour or ""))
    run_on_robot(chosen, port, source, settings=settings, colours=samples, out=out, on_log=_write_report)
    print("Finished.")


def _write_report(folder: Path) -> None:
    from darwinop.world.report.run_report import write_report

    try:
        print(f"The report is {write_report(folder)}")
    except Exception as error:  # how the robot's run ended matters more, and is still to be told
        warn(f"the report could not be written: {error}")


def relax(port: Port = "/dev/ttyUSB0") -> None:
    """Make every servo limp at once, as after a driver that was killed. Hold the robot first: it sinks where it is."""
    from darwinop.backends.cm730.bus import open_bus
    from darwinop.backends.cm730.relax import relax_robot

    with contextlib.closing(open_bus(port)) as bus:
        relax_robot(bus)
    print("The robot is limp.")


def _say(text: str) -> None:
    # The terminal may have gone with its ssh connection, and the robot must still sit down.
    with contextlib.suppress(OSError):
        print(text, flush=True)


def _task(name: str) -> TaskSpec:
    """The task of that name, if the real robot has its sensors. It has no depth camera."""
    if is_task(name.lower()) and "depth" not in (task := find_task(name.lower())).sensors:
        return task
    possible = (task.name for task in working_tasks() if "depth" not in task.sensors)
    raise InputError(f"TASK is {name!r}; choose from {', '.join(possible)}")


def _goal(text: str) -> tuple[float, float]:
    with contextlib.suppress(ValueError):
        x, y = map(float, text.strip("[]() ").split(","))
        if math.isfinite(x + y):
            return x, y
    raise InputError(f"--goal is {text!r}; write metres ahead and to the left with a decimal point, as in 2.5,-0.4")
