"""report.html of one run."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from darwinop.core.files.output import write_atomically
from darwinop.core.geometry import Array
from darwinop.core.references import load
from darwinop.core.registry import find_task, is_task
from darwinop.world.report.drawn_robot import drawn_robot_panels
from darwinop.world.report.page import page, shown
from darwinop.world.report.panel import PALETTE, Code, Panel, Picture, Table, new_plot, plot_style
from darwinop.world.report.plan import plan
from darwinop.world.report.run import Run

_POSE_COLUMNS = ("t", "x", "y", "z", "yaw", "tilt")
_MOST_STATES = 14
_MOST_EVENTS = 500


def write_report(folder: Path) -> Path:
    """Writes it from what is in the run folder."""
    run = Run(folder)
    result = run.result
    facts = {
        "Task time": f"{result.time_s:.1f} s",
        "Falls": result.falls,
        "Contacts": result.contacts,
        "Wall-clock time": f"{result.wall_s:.1f} s",
    }
    if (median := result.decision_ms["median"]) is not None:
        facts["Decision, median"] = f"{median:.1f} ms"
    title = result.scene if result.seed is None else f"{result.scene}, seed {result.seed}"
    setup = f"Profile {result.profile}, in {result.simulator} with {result.physics} physics"
    setup += f", under {result.conditions} conditions."
    with plot_style():
        panels = sorted(_panels(run), key=lambda panel: panel.wide)
        verdict = "Success" if result.success else "Failure"
        html = page(title, result.success, verdict, f"{_sentence(result.reason)} {setup}", facts, panels)
    write_atomically(folder / "report.html", html)
    return folder / "report.html"


def _panels(run: Run) -> Iterator[Panel]:
    """A task's panel takes the place of a common one with the same title."""
    own = _own_panels(run)
    replacing = {panel.title: panel for panel in own}
    for panel in [*_trace_panels(run), *_event_panels(run), *_picture_panels(run)]:
        yield replacing.pop(panel.title, panel)
    yield from (panel for panel in own if panel.title in replacing)
    result = run.result
    if result.metrics:
        yield Panel("Measurements", Table(("Name", "Value"), list(result.metrics.items())))
    yield from drawn_robot_panels(run.folder)
    rows: list[tuple[str, object]] = [
        ("Task", result.task),
        ("Robot", result.robot),
        ("Decision, 99th percentile (ms)", result.decision_ms["p99"]),
    ]
    yield Panel(
        "This run", Table(("Name", "Value"), rows + [("Repeat it", Code(result.command))] * bool(result.command))
    )


def _own_panels(run: Run) -> list[Panel]:
    """None if the task's package has been removed since the run."""
    panels = find_task(run.result.task).panels if is_task(run.result.task) else None
    return list(load(panels)(run)) if panels else []


def _trace_panels(run: Run) -> Iterator[Panel]:
    trace = run.trace
    if not trace:
        return
    yield Panel("Path", plan(run)[0], "The scene at the start, and the true paths.")
    time = trace["t"]
    if len(time) < 2:
        return
    # Over a second, so that the sideways sway of each step cancels.
    before, after = np.maximum(time - 0.5, time[0]), np.minimum(time + 0.5, time[-1])
    moved = [np.interp(after, time, trace[axis]) - np.interp(before, time, trace[axis]) for axis in "xy"]
    yield _over_time("Speed", time, np.hypot(moved[0], moved[1]) / (after - before), "m/s", "Averaged over one second.")
    yield _over_time("Tilt", time, np.degrees(trace["tilt"]), "degrees", "The torso's angle from the vertical.")
    for name, column in trace.items():
        if name not in _POSE_COLUMNS and not name.endswith(("_x", "_y")) and column.dtype.kind == "f":
            yield _over_time(name.replace("_", " ").capitalize(), time, column, "m")


def _over_time(title: str, time: Array, values: Array, unit: str, caption: str = "") -> Panel:
    figure, axes = new_plot("time (s)", unit, height=1.9)
    axes.plot(time, values, linewidth=1.2)
    axes.set_xlim(time[0], time[-1])
    if not np.any(values < 0):
        axes.set_ylim(bottom=0)
    return Panel(title, figure, caption)


def _event_panels(run: Run) -> Iterator[Panel]:
    events = [(float(time), str(text)) for time, text in run.journal.get("events", [])]
    if not events:
        return
    # "kick: left foot" is the state "kick".
    states = [text.partition(":")[0][:24] for _, text in events]
    rows = list(dict.fromkeys(states))
    if 1 < len(rows) <= _MOST_STATES:
        starts = [time for time, _ in events]
        ends = [*starts[1:], max(starts[-1], run.result.time_s)]
        figure, axes = new_plot("time (s)", height=0.8 + 0.28 * len(rows))
        for row, name in enumerate(rows):
            spans = [
                (start, end - start) for start, end, state in zip(starts, ends, states, strict=True) if state == name
            ]
            axes.broken_barh(spans, (row - 0.35, 0.7), color=PALETTE[row % len(PALETTE)], linewidth=0.8)
        axes.set_yticks(range(len(rows)), rows)
        axes.invert_yaxis()
        yield Panel("States", figure, "What the robot was doing, by its own account.")
    cut = f"The last {_MOST_EVENTS} of {len(events)}." if len(events) > _MOST_EVENTS else ""
    listed = [(f"{time:.1f}", text) for time, text in events[-_MOST_EVENTS:]]
    yield Panel("Events", Table(("Time (s)", "Event"), listed), cut)


def _picture_panels(run: Run) -> Iterator[Panel]:
    pictures = [
        Picture(path.read_bytes(), f"{entry['caption']} ({shown(round(entry['t'], 1))}\N{NO-BREAK SPACE}s)")
        for entry in sorted(run.journal.get("pictures", []), key=lambda entry: entry["t"])
        if (path := run.folder / "journal" / Path(entry["file"]).name).is_file()
    ]
    if pictures:
        yield Panel("What the robot saw", pictures, wide=True)


def _sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:].rstrip('.')}." if text else ""
