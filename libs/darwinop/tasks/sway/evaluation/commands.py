"""darwinop fit-sway"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from darwinop.core.errors import InputError, TaskFailed

if TYPE_CHECKING:
    from darwinop.world.layout import Layout
    from darwinop.world.simulator import Simulator

NAME = "fit-sway"
# Distance and offset to the left, so that none hides another.
PLACES = (0.6, 0.2), (0.9, -0.22), (1.2, 0.15), (1.5, -0.14), (1.8, 0.02)


def register(app: typer.Typer, simulator: "Simulator") -> None:
    """Adds the command."""
    app.command(NAME, context_settings={"obj": simulator})(fit_sway)


def fit_sway(
    context: typer.Context,
    scene: Annotated[
        str | None, typer.Argument(metavar="[SCENE]", help="A sway layout or world; five cylinders unless given.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="A settings file to write the fit to.")] = None,
    profile: Annotated[str, typer.Option(metavar="tuned|paper|cautious", help="Whose gait to fit.")] = "paper",
    config: Annotated[Path | None, typer.Option(metavar="FILE", help="Settings to lay over the profile.")] = None,
    simulator: Annotated[str, typer.Option("--sim", metavar="wbtsim|webots", help="The simulator.")] = "wbtsim",
    physics: Annotated[str | None, typer.Option(metavar="mujoco|ode", help="wbtsim's physics.")] = None,
    robot: Annotated[str, typer.Option(metavar="own|stock|twin", help="Which model of the robot.")] = "own",
    conditions: Annotated[str | None, typer.Option(metavar="clean|real", help="real draws a robot.")] = None,
    seed: Annotated[int | None, typer.Option(help="Which robot is drawn.")] = None,
) -> None:
    """Fit the sway paper's polynomial to this robot, by running its experiment on cylinders at several distances."""
    import tempfile

    import numpy as np

    from darwinop.core.files.settings_output import check_replaceable, write_settings
    from darwinop.core.records import plain
    from darwinop.tasks.sway.evaluation.panels import read_samples
    from darwinop.tasks.sway.measure import tracks
    from darwinop.tasks.sway.polynomial import fit_polynomial, fit_slope
    from darwinop.world.report.run import Run

    if out:
        check_replaceable(out, NAME)
    with tempfile.TemporaryDirectory(prefix="darwinop-") as folder:
        request = {"profile": profile, "config": config, "simulator": simulator, "physics": physics, "robot": robot}
        result = context.obj.run(scene or _cylinders(), Path(folder), conditions=conditions, seed=seed, **request)
        if result.task != "sway":
            raise InputError(f"{scene}: its task is {result.task}; the fit needs the task sway")
        if not result.success:
            raise TaskFailed(f"the experiment failed: {result.reason}")
        run = Run(result.folder)
        frames, seen = run.table("frames"), tracks(read_samples(run)).values()
    fits = (fit_slope(track[:, 1], np.interp(track[:, 0], frames["t"], frames["mass_y"])) for track in seen)
    slopes = sorted(filter(None, fits))
    polynomial = fit_polynomial(slopes)
    print("distance (m)  measured A  standard error  fitted A")
    for distance, value, error in slopes:
        print(f"{distance:12.2f}{value:12.4f}{error:16.4f}{np.polyval(polynomial.coefficients, distance):10.4f}")
    print(f"p1, p2, p3 = {', '.join(map(str, polynomial.coefficients))}")
    if out:
        write_settings(out, NAME, {"sway": {"polynomial": plain(polynomial)}})
        print(f"Wrote {out}. Try it with: darwinop run sway --profile paper --config {out}")


def _cylinders() -> "Layout":
    from dataclasses import replace

    from darwinop.world.layout import default_layout
    from darwinop.world.parts import Obstacle

    cylinders = (Obstacle("cylinder", place, radius=0.05, height=0.3, colour=(0.8, 0.1, 0.1)) for place in PLACES)
    return replace(default_layout("sway"), obstacles=tuple(cylinders))
