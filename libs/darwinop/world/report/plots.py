"""The panels that every run's report has, as far as the run left the data for them."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from darwinop.behaviour.recorder import small_jpeg
from darwinop.core.geometry import Array
from darwinop.world.report.panel import BarChart, BarRow, Chart, Panel, Picture, Series, Table
from darwinop.world.report.plan import incident_words, robot_path
from darwinop.world.report.run import Columns, Run
from darwinop.world.report.wording import capitalised, name_and_unit

SPEED_WINDOW = 1.0  # s over which a speed is taken, so that the sideways sway of each step cancels
_POSE_COLUMNS = ("t", "x", "y", "z", "yaw", "tilt")
_MOST_STATES, _STATE_LETTERS = 14, 40
_MOST_EVENTS = 500
_MOST_OWN_CHARTS = 24
_GAP = 5  # a table's curve breaks where its rows pause for so many times their usual interval
_PICTURE_BYTES = 40_000  # a journal's picture is made smaller if it is larger than this
_LEG = {"PelvY": "hip yaw", "Pelv": "hip roll", "LegUpper": "hip pitch", "LegLower": "knee"}
_LEG |= {"Ankle": "ankle pitch", "Foot": "ankle roll"}
_ARM = {"Shoulder": "shoulder pitch", "ArmUpper": "shoulder roll", "ArmLower": "elbow"}
_SIDES = {"L": "left", "R": "right"}
_JOINT_CHARTS = {
    "Head": {"Neck": "pan", "Head": "tilt"},
    **{
        f"{capitalised(word)} leg": {motor + side: name for motor, name in _LEG.items()}
        for side, word in _SIDES.items()
    },
    "Arms": {motor + side: f"{word} {name}" for side, word in _SIDES.items() for motor, name in _ARM.items()},
}


def rate(times: Array, values: Array) -> Array:
    """How fast the values (n,) change, per second, averaged over SPEED_WINDOW. It needs two different times."""
    before, after = np.maximum(times - SPEED_WINDOW / 2, times[0]), np.minimum(times + SPEED_WINDOW / 2, times[-1])
    return (np.interp(after, times, values) - np.interp(before, times, values)) / (after - before)


def timeline(changes: Sequence[tuple[float, str]], end: float) -> BarChart:
    """A row for each state. `changes` are the times, in s, at which each began, and the last lasts until `end`."""
    spans: dict[str, list[tuple[float, float]]] = {}
    for (start, state), (stop, _) in zip(changes, [*changes[1:], (end, "")], strict=True):
        spans.setdefault(state, []).append((start, max(start, stop)))
    return BarChart([BarRow(state, stretches) for state, stretches in spans.items()])


def motion_panels(run: Run) -> Iterator[Panel]:
    """The behaviour's states and commands, and how the robot moved."""
    # "kick: left foot" is the state "kick".
    states = [(time, text.partition(":")[0][:_STATE_LETTERS]) for time, text in run.events]
    if 1 < len({state for _, state in states}) <= _MOST_STATES:
        yield Panel("States", timeline(states, run.duration), "What the robot was doing, by its own account.")
    trace, telemetry, path = run.trace, run.telemetry, robot_path(run)
    if "forward" in telemetry:
        labels = {"forward": "forward (m/s)", "left": "left (m/s)", "turn": "turn left (rad/s)"}
        yield Panel(
            "Walking command", _curves(telemetry, labels), "As the behaviour gave it, before the gait's limits."
        )
    if path and path["t"][-1] > path["t"][0]:
        speed = Series(path["t"], np.hypot(rate(path["t"], path["x"]), rate(path["t"], path["y"])))
        yield Panel("Speed", Chart([speed], "m/s", y_range=(0, None)), f"Averaged over {SPEED_WINDOW:g} s.")
    if trace:
        tilt = Chart([Series(trace["t"], np.degrees(trace["tilt"]))], "degrees", y_range=(0, None))
        yield Panel("Tilt", tilt, "The torso's true angle from the vertical.")
    elif "roll" in telemetry:
        yield Panel("Tilt", _curves(telemetry, {"roll": "roll", "pitch": "pitch"}, "degrees"), "As the robot felt it.")
    for name, column in trace.items():
        if name not in _POSE_COLUMNS and not name.endswith(("_x", "_y")) and column.dtype.kind == "f":
            yield Panel(name_and_unit(name)[0], Chart([Series(trace["t"], column)], "m"))


def body_panels(run: Run) -> Iterator[Panel]:
    """The measured joint angles, and the real robot's battery and heat."""
    for title, labels in _JOINT_CHARTS.items() if run.telemetry else ():
        yield Panel(title, _curves(run.telemetry, labels, "degrees"))
    for title, column, unit in (("Battery", "volts", "V"), ("Hottest servo", "hottest", "°C")):
        if column in run.senses:
            yield Panel(title, _curves(run.senses, {column: ""}, unit))


def table_panels(run: Run) -> list[Panel]:
    """A chart for each column of the behaviour's tables, except for tables that the task's panels have read."""
    unread = [name for name in run.table_names if name not in run.tables_read]
    panels = [panel for name in unread for panel in _column_panels(name, run.table(name, "t"), run.duration)]
    if len(panels) > _MOST_OWN_CHARTS:
        left_out = Table(["Column"], [[panel.title] for panel in panels[_MOST_OWN_CHARTS:]])
        return [*panels[:_MOST_OWN_CHARTS], Panel("Not plotted", left_out, "They are in the run folder's CSV files.")]
    return panels


def event_panels(run: Run) -> Iterator[Panel]:
    """The behaviour's events among the referee's, and the real robot's messages."""
    told = [(incident["t"], f"Referee: {incident_words(incident)}") for incident in run.incidents]
    if events := sorted(run.events + told, key=lambda event: event[0]):
        cut = f"The last {_MOST_EVENTS} of {len(events)}." if len(events) > _MOST_EVENTS else ""
        listed = [(f"{time:.1f}", text) for time, text in events[-_MOST_EVENTS:]]
        yield Panel("Events", Table(("Time (s)", "Event"), listed), cut)
    if messages := run.robot_log.get("messages"):
        yield Panel("Messages", Table(["From the driver"], [[text] for text in messages[-_MOST_EVENTS:]]))


def picture_panels(run: Run) -> Iterator[Panel]:
    """The pictures that the behaviour kept with `journal.picture`."""
    pictures = [
        Picture(_picture_bytes(path), f"{entry['caption']} ({entry['t']:.1f}\N{NO-BREAK SPACE}s)", entry["t"])
        for entry in sorted(run.journal.get("pictures", []), key=lambda entry: entry["t"])
        if (path := run.folder / "journal" / Path(entry["file"]).name).is_file()
    ]
    if pictures:
        yield Panel("Pictures that the behaviour kept", pictures, wide=True)


def _curves(table: Columns, labels: dict[str, str], unit: str = "") -> Chart:
    """Those columns over time. With the unit "degrees" they are taken to be in radians."""
    scale = math.degrees(1) if unit == "degrees" else 1
    return Chart([Series(table["t"], scale * table[name], label) for name, label in labels.items()], unit)


def _column_panels(table_name: str, table: Columns, duration: float) -> Iterator[Panel]:
    if not table or table["t"].dtype.kind != "f":
        return
    for column, values in table.items():
        name, unit = name_and_unit(column)
        title, source = f"{name_and_unit(table_name)[0]}: {name[:1].lower()}{name[1:]}", f"From {table_name}.csv."
        filled = np.isfinite(table["t"]) & (values != "" if values.dtype.kind != "f" else ~np.isnan(values))
        order = np.flatnonzero(filled)[table["t"][filled].argsort(kind="stable")]
        times, values = table["t"][order], values[order]
        if column == "t" or not len(times):
            continue
        if values.dtype.kind == "f":
            yield Panel(title, Chart([_samples(times, values)], unit), source)
        elif len(set(values)) <= _MOST_STATES:
            changed = np.r_[True, values[1:] != values[:-1]]
            changes = list(zip(times[changed].tolist(), values[changed].tolist(), strict=True))
            yield Panel(title, timeline(changes, duration), source)


def _samples(times: Array, values: Array) -> Series:
    """A line that breaks where the rows pause; dots if one instant has several rows."""
    intervals = np.diff(times)
    if not len(intervals) or not intervals.all():
        return Series(times, values, style="dots")
    pauses = np.flatnonzero(intervals > _GAP * np.median(intervals)) + 1
    return Series(np.insert(times, pauses, np.nan), np.insert(values, pauses, np.nan))


def _picture_bytes(path: Path) -> bytes:
    data = path.read_bytes()
    if len(data) <= _PICTURE_BYTES:
        return data
    import cv2

    image = cv2.imdecode(np.frombuffer(data, np.uint8), cv2.IMREAD_COLOR)
    return data if image is None else small_jpeg(image)
