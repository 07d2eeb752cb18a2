"""darwinop emulate"""

import sys
from typing import Annotated

import typer

from darwinop.cli import run_flags as flags
from darwinop.core.errors import TaskFailed
from darwinop.runner.request import TIMEOUT_S, RunRequest, keeper_options

FAULTS = (
    "silent:SERVO, short:SERVO, overload:SERVO, hot:SERVO, corrupt:SHARE, voltage:VOLTS, return-delay:MICROSECONDS, "
    "usb-latency:MILLISECONDS, dip:VOLTS, firmware:VERSION, limit:SERVO=DEGREES, zero:SERVO=DEGREES, zero:DEGREES, "
    "gyro-scale:FACTOR, gyro-inverted:AXIS, accelerometer-swapped:AXES, camera-pitch:DEGREES, "
    "unplug, freeze, mode or reset; with @, that long after the torque comes on."
)


def register(app: typer.Typer) -> None:
    """Adds the command."""
    app.command()(emulate)


def emulate(
    scene: flags.Scene,
    seed: flags.Seed = None,
    fault: Annotated[list[str] | None, typer.Option(metavar="KIND[:VALUE][@SECONDS]", help=FAULTS)] = None,
    lock_step: Annotated[
        bool, typer.Option("--lock-step", help="Let time pass only with each motor cycle, for a slow or busy computer.")
    ] = False,
    simulator: flags.Simulator = "wbtsim",
    physics: flags.Physics = None,
    conditions: flags.Conditions = None,
    keeper: flags.Keeper = "still",
    out: flags.Out = None,
    video: flags.Video = False,
    view: Annotated[bool, typer.Option("--view", help="Watch it in a window.")] = False,
    report: flags.Report = True,
    timeout: flags.Timeout = TIMEOUT_S,
) -> None:
    """Serve a simulated robot on a serial port and a camera URL, for one `darwinop robot run`, and judge it."""
    from darwinop.runner.emulator import launch
    from darwinop.runner.processes import interruptible
    from darwinop.world.report.result import VIDEO

    def relay(line: str) -> None:
        print(line, file=sys.stdout if line.startswith(("port: ", "camera: ")) else sys.stderr, flush=True)

    request = RunRequest(
        scene=scene,
        seed=seed,
        simulator=simulator,
        physics=physics,
        conditions=conditions,
        options=keeper_options(keeper),
        out=out,
        video=video,
        view=view,
        report=report,
        timeout_s=timeout,
    )
    with interruptible():
        result = launch.emulate(request, fault or (), lock_step, relay)
    verdict = "success" if result.success else "FAILURE"
    print(f"{result.scene}: {verdict}: {result.reason} (time {result.time_s:.1f} s, falls {result.falls})")
    if video:
        print(result.folder / VIDEO)
    print(result.folder / ("report.html" if report else "result.json"))
    if not result.success:
        raise typer.Exit(TaskFailed.exit_status)
