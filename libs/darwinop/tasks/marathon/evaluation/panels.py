"""The marathon's panels: deviation and speed, the line as the robot saw it, and energy."""

from collections.abc import Iterator

from darwinop.control.energy import DEVIATION_WEIGHT, LOSS_WEIGHT
from darwinop.tasks.marathon.evaluation.rules import OFF_TRACK
from darwinop.world.report.panel import GREY, RED, Chart, KeyMoment, Panel, Series
from darwinop.world.report.plots import SPEED_WINDOW, rate
from darwinop.world.report.run import Columns, Run

RECORD = 0.266  # m/s: HuroCup 2013, over 120 m


def panels(run: Run) -> Iterator[Panel | KeyMoment]:
    """A run that ended in a vain search for the line opens where the robot passed the last of it that it knew."""
    if len(run.trace.get("progress", ())) > 1:
        yield _deviation(run.trace)
        yield _speed(run.trace)
    if line := run.table("line", "curvature", "known"):
        curvature = Chart([Series(line["t"], line["curvature"])], "1/m")
        yield Panel("Curvature ahead", curvature, "As the robot saw it; positive to the left. Corners are the spikes.")
        known = Chart([Series(line["t"], line["known"])], "m")
        yield Panel("Line known ahead", known, "Below zero the robot has passed the last of the line that it has seen.")
        searching = run.events and run.events[-1][1].startswith("search")
        if searching and not run.verdict.get("success"):
            on_the_line = line["t"][line["known"] > 0]
            yield KeyMoment(float(on_the_line[-1] if len(on_the_line) else line["t"][-1]), "where it lost the line")
    if energy := run.table("energy", "energy"):
        yield _energy(energy, run.metrics.get("distance_m"))


def _deviation(trace: Columns) -> Panel:
    curves = [Series(trace["t"], trace["deviation"])]
    if trace["deviation"].max() > OFF_TRACK / 2:
        curves.append(Series(trace["t"][[0, -1]], [OFF_TRACK] * 2, style="dashes", colour=RED))
    caption = f"The torso's true distance from the line. Beyond {OFF_TRACK} m the run is over."
    return Panel("Deviation", Chart(curves, "m", y_range=(0, None)), caption)


def _speed(trace: Columns) -> Panel:
    time = trace["t"]
    curves = [Series(time, rate(time, trace["progress"])), Series(time[[0, -1]], [RECORD] * 2, "", "dashes", GREY)]
    caption = f"Along the line, over {SPEED_WINDOW:g} s. Dashed: HuroCup's record of 2013, {RECORD} m/s."
    return Panel("Speed", Chart(curves, "m/s"), caption)


def _energy(energy: Columns, distance: float | None) -> Panel:
    caption = (
        f"The legs' mean power + {DEVIATION_WEIGHT:g} × its deviation + {LOSS_WEIGHT:g} × squared torque, over time."
    )
    if distance:
        caption = f"{energy['energy'][-1] / distance:.0f} J a metre. {caption}"
    return Panel("Energy", Chart([Series(energy["t"], energy["energy"])], "J", y_range=(0, None)), caption)
