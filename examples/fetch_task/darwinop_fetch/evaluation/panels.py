"""What the task adds to report.html."""

import numpy as np

from darwinop import Panel, Run, new_plot


def panels(run: Run) -> list[Panel]:
    """The true distance to the ball, and what the robot took it to be."""
    trace, seen = run.trace, run.table("ball")
    figure, axes = new_plot("time (s)", "m")
    axes.plot(trace["t"], np.hypot(trace["ball_x"] - trace["x"], trace["ball_y"] - trace["y"]), label="true")
    axes.plot(seen.get("t", []), seen.get("distance", []), ".", label="seen")
    axes.legend()
    return [Panel("Distance to the ball", figure)]
