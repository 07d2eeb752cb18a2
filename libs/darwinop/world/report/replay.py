"""The numbers with which the page's script replays a run: poses, feet, commands, routes and pictures by time."""

import bisect
from typing import Any

import numpy as np

from darwinop.behaviour import recorder
from darwinop.core.geometry import Array, Pose, rotation_about
from darwinop.model.darwin_op import INDEX, JOINTS, PAN, SOLE_FROM_ANKLE
from darwinop.model.kinematics.links import link_poses
from darwinop.world.report.page import data_address
from darwinop.world.report.plan import extent, moving_things, robot_path
from darwinop.world.report.run import Run

MOST_SAMPLES, MOST_ROUTES = 3000, 400  # over the whole run; all of those near the key moment are kept besides
NEAR_MOMENT = 10.0  # s
LEAD_UP = 3.0  # the close-up holds the robot's path from so long before the key moment, s
WIDEST_CLOSE_UP = 3.0  # m
SURROUNDINGS = 0.3  # and so much floor on every side of the robot at the key moment, m
MARGIN = 0.3  # round what the plan must show, m
SLOWEST = 0.005  # a smaller part of a command is not mentioned, m/s or rad/s
LIFTED = 0.006  # a foot this far above the other is in the air, m


def replay_data(run: Run, moment: float) -> dict[str, Any]:
    """For JSON. `moment` is the time at which the slider starts, s."""
    data: dict[str, Any] = {"moment": moment, "events": run.events, "frames": _frames(run)}
    if run.telemetry:
        times = _sample_times(run.telemetry["t"], moment)
        data["orders"] = _changes(times, [order_words(run, time) for time in times])
    if path := robot_path(run):
        times = _sample_times(path["t"], moment)
        things = [
            [np.interp(times, path["t"], along) - along[0] for along in thing.T]
            for thing in moving_things(run).values()
        ]
        data |= {"t": _listed(times), "torso": _listed(_poses(path, times).T), "things": _listed(things)}
        data |= {"whole": _listed(extent(run) + [[-MARGIN], [MARGIN]]), "closeUp": _close_up(run, moment)}
        data |= _body(run, times) if run.telemetry else {}
        data["routes"] = _routes(run, moment)
    return data


def order_words(run: Run, time: float) -> str:
    """What the body had been told to do at `time`, in s, as in "walk 0.20 m/s forward"; empty if it is not known."""
    telemetry = run.telemetry
    if "activity" not in telemetry:
        return ""
    row = max(0, int(telemetry["t"].searchsorted(time + 1e-6)) - 1)
    activity = recorder.ACTIVITIES[int(telemetry["activity"][row])]
    directions = {"forward": ("m/s back", "m/s forward"), "left": ("m/s right", "m/s left")}
    directions["turn"] = "rad/s turn right", "rad/s turn left"
    speeds = {name: float(telemetry[name][row]) for name in directions}
    parts = [
        f"{abs(speed):.2f} {directions[name][speed > 0]}" for name, speed in speeds.items() if abs(speed) > SLOWEST
    ]
    if activity not in recorder.ACTIVITIES[:2]:
        return activity
    return ", ".join(parts) or ("no speed asked for" if activity == "walking" else activity)


def event_at(run: Run, time: float) -> str:
    """The behaviour's latest event at `time`, in s; empty before the first."""
    count = bisect.bisect_right(run.events, time, key=lambda event: event[0])
    return run.events[count - 1][1] if count else ""


def _listed(values: Any) -> Any:
    return np.nan_to_num(np.asarray(values, float)).round(3).tolist()


def _sample_times(times: Array, moment: float, most: int = MOST_SAMPLES) -> Array:
    kept = np.abs(times - moment) < NEAR_MOMENT
    kept[:: -(-len(times) // most)] = kept[-1] = True
    return times[kept]


def _changes(times: Array, texts: list[str]) -> list[tuple[float, str]]:
    pairs = zip(times.tolist(), texts, ["", *texts], strict=False)
    return [(time, text) for time, text, before in pairs if text != before]


def _poses(table: dict[str, Array], times: Array) -> Array:
    """x, y and yaw (n, 3) at those times."""
    columns = table["x"], table["y"], np.unwrap(table["yaw"])
    return np.column_stack([np.interp(times, table["t"], column) for column in columns])


def _body(run: Run, times: Array) -> dict[str, Any]:
    """The head's pan, and for each foot its x, y and yaw under the torso and whether it is lifted."""
    telemetry = run.telemetry

    def at_times(name: str) -> Array:
        return np.interp(times, telemetry["t"], telemetry[name]) if name in telemetry else np.zeros(len(times))

    angles = np.column_stack([at_times(joint.name) for joint in JOINTS])
    links, lean = link_poses(angles), rotation_about((0, 1, 0), at_times("pitch"))
    lean = lean @ rotation_about((1, 0, 0), at_times("roll"))
    feet = []
    for ankle, side in ((JOINTS[INDEX["FootL"]], 1), (JOINTS[INDEX["FootR"]], -1)):
        foot = links[ankle.child]
        sole = foot.apply(np.add(ankle.anchor, np.multiply(SOLE_FROM_ANKLE, (1, side, 1))))
        (x, y, z), rotation = (lean @ sole[..., None])[..., 0].T, lean @ foot.rotation
        feet.append([x, y, np.arctan2(rotation[:, 1, 0], rotation[:, 0, 0]), z])
    lowest = np.minimum(feet[0][3], feet[1][3])
    return {"pan": _listed(angles[:, PAN]), "feet": _listed([[*foot[:3], foot[3] > lowest + LIFTED] for foot in feet])}


def _routes(run: Run, moment: float) -> list[tuple[float, Any]]:
    """Each route where it truly lay: the robot planned it from where it believed itself to be."""
    routes = {note["t"]: note["route"] for note in run.notes if "route" in note}
    if not routes or not run.telemetry:
        return []
    times = _sample_times(np.array(list(routes)), moment, MOST_ROUTES)
    poses = zip(times.tolist(), _poses(run.telemetry, times), _poses(robot_path(run), times), strict=True)
    return [
        (time, _listed(Pose(*true).to_parent(Pose(*believed).to_local(np.reshape(routes[time], (-1, 2))))))
        for time, believed, true in poses
    ]


def _close_up(run: Run, moment: float) -> list[list[float]]:
    """The corners of a view that holds the robot around the key moment, and what it sent rolling."""
    path = robot_path(run)
    first = min(int(path["t"].searchsorted(moment - LEAD_UP)), len(path["t"]) - 1)
    last = int(path["t"].searchsorted(moment + LEAD_UP)) + 1
    touched = {incident["name"] for incident in run.incidents if incident["kind"] == "touch"}
    sent = [points[first:] for name, points in moving_things(run).items() if name in touched]
    around = _poses(path, np.array([moment]))[:, :2] + [[-SURROUNDINGS], [SURROUNDINGS]]
    points = np.vstack([np.column_stack([path["x"], path["y"]])[first:last], around, *sent])
    low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
    size = (high - low + 2 * MARGIN).clip(max=WIDEST_CLOSE_UP)
    return _listed([(low + high - size) / 2, (low + high + size) / 2])


def _frames(run: Run) -> list[tuple[float, str]]:
    """The recorder keeps within the budget, while an older robot's log may hold thousands of pictures."""
    sizes = {round(1000 * time): path.stat().st_size for time, path in run.frames}
    dropped = set(recorder.surplus(sizes, []))
    return [(time, data_address(path.read_bytes())) for time, path in run.frames if round(1000 * time) not in dropped]
