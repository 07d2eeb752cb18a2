"""The marathon's panels: deviation and speed along the track, the line as the robot saw it, and energy."""

from collections.abc import Iterator

import numpy as np

from darwinop.control.energy import DEVIATION_WEIGHT, LOSS_WEIGHT
from darwinop.core.geometry import Array
from darwinop.tasks.marathon.evaluation.rules import OFF_TRACK
from darwinop.world.report.panel import GREY, RED, Panel, new_plot
from darwinop.world.report.run import Run

RECORD = 0.266  # m/s: HuroCup 2013, over 120 m
_ALONG = "along the line (m)"


def panels(run: Run) -> Iterator[Panel]:
    if len(run.trace.get("progress", ())) > 1:
        yield _deviation(run.trace)
        yield _speed(run.trace)
    if line := run.table("line"):
        yield _curvature(line)
    if (energy := run.table("energy")) and run.trace:
        yield _energy(energy, run)


def _deviation(trace: dict[str, Array]) -> Panel:
    # Past the finish the referee measures no more.
    racing = slice(int(trace["progress"].argmax()) + 1)
    figure, axes = new_plot(_ALONG, "m", height=1.9)
    axes.plot(trace["progress"][racing], trace["deviation"][racing], linewidth=1.2)
    if trace["deviation"].max() > OFF_TRACK / 2:
        axes.axhline(OFF_TRACK, color=RED, linestyle="--", linewidth=1)
    axes.set_ylim(0, max(0.15, axes.get_ylim()[1]))
    return Panel("Deviation", figure, f"The torso's true distance from the line. Beyond {OFF_TRACK} m the run is over.")


def _speed(trace: dict[str, Array]) -> Panel:
    time = trace["t"]
    # Over a second, so that the sideways sway of each step cancels.
    before, after = np.maximum(time - 0.5, time[0]), np.minimum(time + 0.5, time[-1])
    gained = np.interp(after, time, trace["progress"]) - np.interp(before, time, trace["progress"])
    racing = after <= time[trace["progress"].argmax()]
    figure, axes = new_plot(_ALONG, "m/s", height=1.9)
    axes.plot(trace["progress"][racing], (gained / (after - before))[racing], linewidth=1.2)
    axes.axhline(RECORD, color=GREY, linestyle="--", linewidth=1)
    axes.set_ylim(bottom=0)
    return Panel("Speed", figure, f"Along the line, over one second. Dashed: HuroCup's record of 2013, {RECORD} m/s.")


def _curvature(line: dict[str, Array]) -> Panel:
    figure, axes = new_plot("time (s)", "1/m", height=1.9)
    axes.plot(line["t"], line["curvature"], linewidth=1.2)
    return Panel("Curvature ahead", figure, "As the robot saw it; positive to the left. Corners are the spikes.")


def _energy(energy: dict[str, Array], run: Run) -> Panel:
    figure, axes = new_plot(_ALONG, "J", height=1.9)
    axes.plot(np.interp(energy["t"], run.trace["t"], run.trace["progress"]), energy["energy"], linewidth=1.2)
    axes.set_ylim(bottom=0)
    caption = (
        f"The legs' mean power + {DEVIATION_WEIGHT:g} × its deviation + {LOSS_WEIGHT:g} × squared torque, over time."
    )
    if distance := run.result.metrics.get("distance_m"):
        caption = f"{energy['energy'][-1] / distance:.0f} J a metre. {caption}"
    return Panel("Energy", figure, caption)
