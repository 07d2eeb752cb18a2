"""Navigation's panels. The paper's eight image stages, or the remembered floor, are the journal's pictures."""

from collections.abc import Iterator

import numpy as np

from darwinop.core.geometry import Array
from darwinop.world.report.panel import Chart, KeyMoment, Panel, Series
from darwinop.world.report.run import Run

NEAR = 1.0  # estimates from further away are left out, m
ON_MOVER = 0.12  # an estimate this near to a mover's middle is of that mover, m
SPAN = 0.2  # a true velocity is taken over so many seconds
FAR = 2.0  # the chart of distances ends here, m


def panels(run: Run) -> Iterator[Panel | KeyMoment]:
    """A fall fails the task although the run goes on, so the report opens there."""
    kinds = [incident["kind"] for incident in run.incidents]
    if kinds[:1] == ["fall"] and run.verdict:
        yield KeyMoment(run.incidents[0]["t"], "the fall")
    if movers := _movers(run):
        times = run.trace["t"]
        curves = [
            Series(times, np.abs(_place(run, mover, times) - _place(run, "", times)), f"mover {number}")
            for number, mover in enumerate(movers, 1)
        ]
        yield Panel(
            "Distance to the movers", Chart(curves, "m", y_range=(0, FAR)), "The true distance between middles."
        )
    if errors := velocity_errors(run):
        dots = [
            Series(times, sizes, f"{kind} things (median {np.median(sizes):.3f})", "dots")
            for kind, (times, sizes) in errors.items()
        ]
        caption = f"The robot's estimates of things within {NEAR:g} m, against the truth."
        yield Panel("Velocity error", Chart(dots, "m/s", y_range=(0, None)), caption)


def velocity_errors(run: Run) -> dict[str, tuple[Array, Array]]:
    """The times and the errors of near estimates, for moving and for still things; empty if the robot has no GPS."""
    table = run.table("velocities", "x", "y", "vx", "vy")
    if not table or not run.trace:
        return {}
    times, places = table["t"], table["x"] + 1j * table["y"]
    true, moving = np.zeros(len(times), complex), np.zeros(len(times), bool)
    for mover in _movers(run):
        own = np.abs(places - _place(run, mover, times)) < ON_MOVER
        true[own] = ((_place(run, mover, times) - _place(run, mover, times - SPAN)) / SPAN)[own]
        moving |= own
    errors, near = np.abs(table["vx"] + 1j * table["vy"] - true), np.abs(places - _place(run, "", times)) < NEAR
    kinds = {"moving": near & moving, "still": near & ~moving}
    return {kind: (times[chosen], errors[chosen]) for kind, chosen in kinds.items() if chosen.any()}


def _movers(run: Run) -> list[str]:
    return [name[:-1] for name in run.trace if name.startswith("mover") and name.endswith("_x")]


def _place(run: Run, prefix: str, times: Array) -> Array:
    """The true x + iy of the trace's columns with this prefix."""
    return np.interp(times, run.trace["t"], run.trace[f"{prefix}x"] + 1j * run.trace[f"{prefix}y"])
