"""darwinop motions"""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from darwinop.world.simulator import Simulator


def register(app: typer.Typer, simulator: "Simulator") -> None:
    """Adds the command."""
    app.command("motions", context_settings={"obj": simulator})(motions)


def motions(
    context: typer.Context,
    out: Annotated[Path | None, typer.Option(help="A settings file to write the library to.")] = None,
    profile: Annotated[str, typer.Option(help="Whose gait to measure: paper, tuned or cautious.")] = "paper",
    config: Annotated[Path | None, typer.Option(help="Changes to its settings.")] = None,
    physics: Annotated[str, typer.Option(help="mujoco or ode.")] = "mujoco",
) -> None:
    """Measure the time, distance, angle and energy of the marathon planner's six basic motions."""
    from darwinop.behaviour.settings import resolve_settings
    from darwinop.core.files.settings_output import check_replaceable, write_settings
    from darwinop.core.records import plain
    from darwinop.tasks.marathon.evaluation.basic_motions import measure_motions
    from darwinop.tasks.marathon.planner import energy_of

    if out:
        check_replaceable(out, "motions")
    library = measure_motions(resolve_settings(profile, config), context.obj, physics)
    print(f"{'motion':10}  time (s)  distance (m)  angle (rad)  energy (J)")
    for motion in library:
        distance = math.hypot(*motion.moved)
        print(f"{motion.name:10}{motion.time:10.3f}{distance:14.3f}{motion.angle:13.3f}{energy_of(motion):12.2f}")
    if out:
        write_settings(out, "motions", {"marathon": {"planner": {"motions": plain(library)}}})
        print(f"Wrote {out}. Try it with: darwinop run marathon_circle --profile paper --config {out}")
