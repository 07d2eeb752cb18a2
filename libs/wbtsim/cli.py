"""The command line: `wbtsim [the flags of webots] WORLD.wbt` and `wbtsim check FILE...`."""

import argparse
import gc
import math
import os
import signal
import subprocess
import sys
from pathlib import Path

from wbtsim.console import print_line
from wbtsim.errors import SetupError, WorldError
from wbtsim.hosting.process import StartProcess
from wbtsim.hosting.state import FAST, REAL_TIME
from wbtsim.vrml.parser import VERSION

BAD_INPUT = 2
_MODES = {"realtime": REAL_TIME, "fast": FAST}
_IGNORED = "--batch --stdout --stderr --no-rendering --minimize --fullscreen"


def main(arguments: list[str] | None = None, start_process: StartProcess = subprocess.Popen) -> int:
    """Run the command, and give its exit status.

    Args:
        start_process: Starts each controller. A program that runs many worlds can fork them from a warm process.
    """
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        return _check(arguments[1:]) if arguments[:1] == ["check"] else _simulate(arguments, start_process)
    except (WorldError, SetupError) as error:
        for line in str(error).split("\n"):
            print_line(f"ERROR: {line}")
        return BAD_INPUT
    except KeyboardInterrupt:
        return 128 + signal.SIGINT


def _check(arguments: list[str]) -> int:
    from wbtsim.checks.world import check

    parser = argparse.ArgumentParser(
        "wbtsim check",
        description="Report what Webots would warn about or skip, and note what wbtsim cannot run.",
        epilog="Exit status: 0 nothing but notes, 1 warnings, 2 errors.",
    )
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="a .wbt or .proto file")
    found = dict.fromkeys(finding for path in parser.parse_args(arguments).files for finding in check(path))
    for finding in found:
        print_line(str(finding), sys.stdout)
    return max((("NOTE", "WARNING", "ERROR").index(finding.level) for finding in found), default=0)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "wbtsim",
        description="Run a Webots world and its Python controllers without Webots. See also: wbtsim check --help.",
        epilog=f"Webots' flags {_IGNORED} and --port are accepted and change nothing.",
        allow_abbrev=False,
    )
    parser.add_argument("world", type=Path, metavar="WORLD.wbt")
    parser.add_argument("--mode", choices=_MODES, default="realtime", type=str.lower, help="default: realtime")
    parser.add_argument(
        "--physics", choices=("mujoco", "ode"), default="mujoco", type=str.lower, help="default: mujoco"
    )
    parser.add_argument("--view", action="store_true", help="show the Viewpoint's picture in a window")
    parser.add_argument("--video", type=Path, metavar="FILE.mp4", help="record the run, with the robot's camera inset")
    parser.add_argument(
        "--video-from", choices=("chase", "viewpoint"), default="chase", help="default: a camera that chases the robot"
    )
    parser.add_argument("--duration", type=float, default=math.inf, metavar="S", help="quit at this simulated time")
    parser.add_argument("--version", action="version", version=f"wbtsim, standing in for Webots version: {VERSION}")
    parser.add_argument(*_IGNORED.split(), action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("--port", type=int, default=1234, help=argparse.SUPPRESS)
    return parser


def _simulate(arguments: list[str], start_process: StartProcess) -> int:
    parser = _parser()
    flags = parser.parse_args(arguments)
    if flags.world.suffix != ".wbt":
        parser.error(f"{flags.world} is not a .wbt file")
    if not flags.duration >= 0:
        parser.error("--duration cannot be negative")
    if flags.video and (flags.video.suffix.lower() != ".mp4" or not flags.video.parent.is_dir()):
        parser.error("--video needs a name that ends in .mp4, in a folder that exists")
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    environment = dict(os.environ)
    # These must be set before NumPy, OpenCV and MuJoCo load. Thread pools only cost time here, and the
    # OpenGL back end is chosen when the first picture is drawn.
    os.environ |= {"OPENBLAS_NUM_THREADS": "1", "OPENCV_FOR_THREADS_NUM": "1", "MUJOCO_GL": "disable"}
    gc.disable()  # loading makes many objects and no garbage
    from wbtsim.hosting.run import RunOptions, run
    from wbtsim.simulation import Simulation

    simulation = Simulation(flags.world, flags.physics)
    gc.freeze()
    gc.enable()
    for warning in simulation.warnings:
        print_line(str(warning))
    chase = flags.video_from == "chase"
    options = RunOptions(_MODES[flags.mode], environment, flags.duration, flags.view, flags.video, chase, start_process)
    return run(simulation, options)
