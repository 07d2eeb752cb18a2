"""The arguments that `run`, `bench` and `open` share, and their progress bar."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

if TYPE_CHECKING:
    from rich.progress import Progress

Scene = Annotated[
    str,
    Argument(metavar="SCENE", help="A task's or shipped world's name, a layout .yaml, a world .wbt or a run folder."),
]
Seed = Annotated[
    int | None,
    Option(metavar="N", help="With a task's name: a random layout, if it has any. Else: the sensors' noise."),
]
Profile = Annotated[
    str,
    Option(metavar="tuned|paper|cautious|kubo", help="Our best, the papers', for hardware, or KUBO's ball detector."),
]
Conditions = Annotated[
    str | None,
    Option(metavar="clean|real", help="An ideal robot, or an imperfect one drawn from --seed. Overrides the layout."),
]
RunProfile = Annotated[
    str | None,
    Option(
        "--profile",
        metavar="tuned|paper|cautious|kubo",
        help="Our best (default), the papers', for hardware, or KUBO's ball detector.",
    ),
]
Simulator = Annotated[str, Option("--sim", metavar="wbtsim|webots", help="The simulator.")]
Physics = Annotated[str | None, Option(metavar="mujoco|ode", help="wbtsim's physics; mujoco unless given.")]
Robot = Annotated[
    str, Option(metavar="own|stock|twin", help="Our model, Webots' RobotisOp2, or its likeness for wbtsim.")
]
Keeper = Annotated[str, Option(metavar="still|patrolling|reacting", help="The keeper of a random layout that has one.")]
Config = Annotated[Path | None, Option(metavar="FILE", help="Settings to lay over the profile.")]
Colours = Annotated[Path | None, Option(metavar="FILE", help="A colour file from `darwinop calibrate`.")]
Behaviour = Annotated[
    str | None, Option(metavar="FILE.py[:FUNCTION]", help="Your own behaviour, in place of the task's.")
]
Controller = Annotated[
    str | None, Option(metavar="FILE.py", help="An ordinary Webots controller, in place of the task's.")
]
Planner = Annotated[
    str | None, Option(metavar="FILE.py:CLASS", help="Your own planner, which is given the task's own perception.")
]
Out = Annotated[Path | None, Option(metavar="DIR", help="The folder to write; a new one under runs/ unless given.")]
Video = Annotated[bool, Option("--video", help="Record video.mp4 (wbtsim).")]
Record = Annotated[bool, Option("--record", help="Write pictures, poses, commands and joints to recording.mcap.")]
Report = Annotated[bool, Option("--report/--no-report", help="Write report.html.")]
Timeout = Annotated[float, Option(metavar="SECONDS", help="The limit on a run's wall-clock time.")]
Patience = Annotated[
    float | None,
    Option(metavar="SECONDS", help="Simulated time standing still this long is a hang; 20 in wbtsim, 60 in Webots."),
]


def progress_bar() -> "Progress":
    """On standard error, and only in a terminal. Each task has a `note` field."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TextColumn("{task.fields[note]}", markup=False),
        TimeElapsedColumn(),
        console=Console(stderr=True, soft_wrap=True),
        refresh_per_second=4,
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
        disable=not sys.stderr.isatty(),
    )
