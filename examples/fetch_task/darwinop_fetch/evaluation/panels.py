"""What the task adds to report.html."""

import numpy as np

from darwinop import Chart, Panel, Run, Series


def panels(run: Run) -> list[Panel]:
    """The true distance to the ball, and what the robot took it to be."""
    trace, seen = run.trace, run.table("ball")
    true = Series(trace["t"], np.hypot(trace["ball_x"] - trace["x"], trace["ball_y"] - trace["y"]), "true")
    believed = Series(seen.get("t", []), seen.get("distance", []), "seen", "dots")
    return [Panel("Distance to the ball", Chart([true, believed], "m"))]
