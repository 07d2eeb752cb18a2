"""The sway paper's figure 6 and table 1, and how far the centres lie from the truth."""

import numpy as np

from darwinop.behaviour.settings import Settings, resolve_settings
from darwinop.control.walker import Walker
from darwinop.core.geometry import Array, Point
from darwinop.tasks.sway.evaluation.variation import judged_variations, true_centres
from darwinop.tasks.sway.measure import CylinderSample, tracks
from darwinop.world.report.panel import BLUE, GREY, ORANGE, Chart, Panel, Series, Table
from darwinop.world.report.run import Run

_MOST_PLOTTED = 6
_HALF_RANGE = 0.01  # m at least, so that noise does not look like sway


def panels(run: Run) -> list[Panel]:
    """Empty if the behaviour noted no cylinder."""
    samples = read_samples(run)
    if not samples:
        return []
    settings = resolve_settings("tuned", run.folder / "settings.yaml")
    loop, seen = settings.sway.experiment.loop, tracks(samples)
    truths = {name: centres_from_feet(run, track, settings) for name, track in seen.items()}
    rows = [
        (row.obstacle, row.axis, f"{100 * row.original:.2f}", f"{100 * row.cancelled:.2f}", f"{100 * row.left:.0f}")
        for row in judged_variations(samples, *_truth(run))
    ]
    errors = {name: 100 * np.hypot(*(seen[name][:, 3:] - truth).T) for name, truth in truths.items()}
    return [
        *(
            _coordinate(name, seen[name], truths[name], axis, loop)
            for name in list(seen)[:_MOST_PLOTTED]
            for axis in range(2)
        ),
        Panel(
            "Sway left",
            Table(("Cylinder", "Axis", "Original (cm)", "Cancelled (cm)", "Remaining (%)"), rows),
            "The paper's table 1: the largest variation within 2 s, averaged. "
            "The paper is left with 35 to 41 % in x and 39 to 54 % in y. "
            "Under 1 cm is mostly the sensors' noise, whatever the share.",
        ),
        Panel(
            "Distance from the true centre",
            Table(
                ("Cylinder", "Sightings", "Mean (cm)", "Largest (cm)"),
                [(name, len(error), f"{error.mean():.2f}", f"{error.max():.2f}") for name, error in errors.items()],
            ),
            "After cancellation.",
        ),
    ]


def read_samples(run: Run) -> list[CylinderSample]:
    """Empty if the run's behaviour wrote no sightings.csv with these columns."""
    table = run.table("sightings", *CylinderSample._fields)
    return [
        CylinderSample(*row)
        for row in zip(*(np.asarray(table.get(n, ())).tolist() for n in CylinderSample._fields), strict=False)
    ]


def centres_from_feet(run: Run, track: Array, settings: Settings) -> Array:
    """`true_centres` in the robot's frame, which lies under the torso and a little behind it."""
    torsos, centres = _truth(run)
    return Walker(settings.gait).torso.to_parent(true_centres(track, torsos, centres))


def _truth(run: Run) -> tuple[Array, list[Point]]:
    torsos = np.column_stack([run.trace[name] for name in ("t", "x", "y", "yaw")])
    return torsos, [shape["centre"] for shape in run.scene["shapes"] if "centre" in shape]


def _coordinate(name: str, track: Array, truth: Array, axis: int, loop: float) -> Panel:
    # The lines break where the cylinder was out of sight.
    gaps = np.flatnonzero(np.diff(track[:, 0]) > 1.5 * loop) + 1
    time, raw, steady, true = np.insert(np.c_[track[:, [0, 1 + axis, 3 + axis]], truth[:, axis]], gaps, np.nan, 0).T
    curves = [
        Series(time, raw, "original", colour=ORANGE),
        Series(time, steady, "cancelled", colour=BLUE),
        Series(time, true, "true", "dashes", GREY),
    ]
    middle, every = float(np.nanmean(steady)), np.r_[raw, steady, true]
    span = min(float(np.nanmin(every)), middle - _HALF_RANGE), max(float(np.nanmax(every)), middle + _HALF_RANGE)
    title, caption = f"{name.capitalize()} cylinder: {'xy'[axis]}", "In the robot's frame; the paper's figure 6."
    return Panel(title, Chart(curves, "m", y_range=span), caption)
