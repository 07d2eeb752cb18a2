"""A flight recorder: what the robot sensed, saw and was told, for the report's time slider.

Everything goes to disk as it happens, so that it outlasts a crash. Its folder holds:

- `telemetry.csv`: a row every 40 ms, with the columns of `COLUMNS`.
- `notes.jsonl`: a JSON object a line, with `t` and one of `event`, `route` and `field_of_view`.
- `MILLISECONDS.jpg`: the camera's picture of that instant, or what the behaviour showed in its place.
"""

import contextlib
import json
import math
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from darwinop.core.errors import warn
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import JOINTS, PERIOD

if TYPE_CHECKING:
    from darwinop.behaviour.recording import McapRecording
    from darwinop.behaviour.view import View
    from darwinop.control.motion_manager import MotionManager, RobotState

FOLDER = "replay"
"""Its name inside the journal's folder."""
TELEMETRY, NOTES = "telemetry.csv", "notes.jsonl"
COLUMNS = ("t", "x", "y", "roll", "pitch", "yaw", "activity", "forward", "left", "turn", *(j.name for j in JOINTS))
"""The torso's pose as the robot believes it (s, m, rad), an index into ACTIVITIES, the walking command (m/s, rad/s)
and the joint angles (rad)."""
ACTIVITIES = ("standing", "walking", "playing a motion", "getting up")

STATE_PERIOD = 5 * PERIOD  # s
PICTURE_PERIOD = 0.1  # the least time between plain pictures, s
OVERLAY_LIFE = 0.6  # how long an overlay is preferred to a newer plain picture, s
ROUTE_PERIOD, ROUTE_POINTS = 0.15, 32  # the least time between routes, s, and the most points of one
PICTURE_SIDE, PICTURE_QUALITY = 400, 70  # the longer side at most, px, and JPEG's quality
PICTURE_BYTES, MOST_PICTURES = 2_000_000, 400  # of all that are kept; the report holds them all
_ROW = ",".join("%d" if column == "activity" else "%.3f" for column in COLUMNS) + "\n"


class Recorder:
    """Records into `folder`, which it empties first, and passes everything on to `recording`, if there is one.

    A disk that fails ends the recording, not the run.
    """

    def __init__(self, folder: Path, recording: "McapRecording | None" = None) -> None:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True, exist_ok=True)
        self._folder, self._recording, self._working = folder, recording, True
        self._telemetry, self._notes = ((folder / name).open("w", 1, "utf-8") for name in (TELEMETRY, NOTES))
        self._telemetry.write(",".join(COLUMNS) + "\n")
        self._state_due = self._picture_due = self._route_due = -math.inf
        self._sizes: dict[int, int] = {}  # the kept pictures' bytes, by their time in ms
        self._fall_times: list[float] = []
        self._view: View | None = None  # the latest, until an overlay has taken its place
        self._view_kept = self._lens_noted = False

    def state(
        self, manager: "MotionManager", correct: Callable[["RobotState"], "RobotState"] = lambda state: state
    ) -> None:
        """Call it every motor cycle; it takes the samples that are due. `correct` is visual odometry's."""
        state = manager.history[-1]
        if state.time < self._state_due or not self._working:
            return
        state = correct(state)
        self._state_due = state.time + STATE_PERIOD - PERIOD / 2
        self._fall_times += [state.time] * (manager.falls - len(self._fall_times))
        command = getattr(manager.command, "velocity", manager.command) or (0.0, 0.0, 0.0)
        activity = 3 if not manager.ready else 1 if manager.walker.walking else 2 if manager.motion else 0
        row = (state.time, *state.position[:2], *state.angles, activity, *command, *state.joints.tolist())
        with self._writing():
            self._telemetry.write(_ROW % row)
            if self._recording:
                self._recording.state(state, command)

    def view(self, time: float, view: "View") -> None:
        """A picture that the behaviour was given at `time`, in s."""
        if not self._working:
            return
        self._view, self._view_kept = view, False
        with self._writing():
            if not self._lens_noted:
                self._lens_noted = True
                self._note(time, field_of_view=view.lens.field_of_view)
            if view.time >= self._picture_due:
                self._keep_view()
            if self._recording:
                self._recording.view(time, view)

    def overlay(self, time: float, image: Array) -> None:
        """What the behaviour showed at `time`, in s. It is taken to be drawn on the latest picture."""
        if not self._working or not _is_picture(image):
            return
        taken = self._view.time if self._view and time - self._view.time < OVERLAY_LIFE else time
        self._view, self._picture_due = None, taken + OVERLAY_LIFE
        with self._writing():
            self._keep(taken, image)
            if self._recording:
                self._recording.overlay(time, image)

    def event(self, time: float, text: str) -> None:
        """A change of the behaviour's state at `time`, in s."""
        if self._working:
            with self._writing():
                self._note(time, event=text)
                if self._recording:
                    self._recording.event(time, text)

    def route(self, time: float, points: Array) -> None:
        """The path planned at `time`, in s: (n, 2) in the world as the robot believes it, m."""
        if time < self._route_due or not self._working:
            return
        self._route_due = time + ROUTE_PERIOD
        points = points[np.isfinite(points).all(axis=1)]
        if len(points) > ROUTE_POINTS:
            points = points[np.linspace(0, len(points) - 1, ROUTE_POINTS).round().astype(int)]
        with self._writing():
            self._note(time, route=points.round(3).tolist())
            if self._recording:
                self._recording.route(time, points)

    def close(self) -> None:
        """Keeps the very last picture too, and completes the files."""
        with self._writing(), contextlib.ExitStack() as files:
            files.enter_context(self._telemetry)
            files.enter_context(self._notes)
            if self._recording:
                files.callback(self._recording.close)
            if self._working and not self._view_kept:
                self._keep_view()
        self._working = False

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if self._working:
                warn(f"the record of this run stops here: {error}")
            self._working = False

    def _note(self, time: float, **note: Any) -> None:
        self._notes.write(json.dumps({"t": round(time, 3), **note}, separators=(",", ":")) + "\n")

    def _keep_view(self) -> None:
        if self._view:
            self._view_kept, self._picture_due = True, self._view.time + PICTURE_PERIOD - PERIOD / 2
            self._keep(self._view.time, self._view.image)

    def _keep(self, time: float, image: Array) -> None:
        data, name = small_jpeg(image), max(0, round(1000 * time))
        (self._folder / f"{name:08}.jpg").write_bytes(data)
        self._sizes[name] = len(data)
        for spare in surplus(self._sizes, self._fall_times):
            del self._sizes[spare]
            (self._folder / f"{spare:08}.jpg").unlink(missing_ok=True)


def _is_picture(image: object) -> bool:
    """A robot without a display takes anything for `show`."""
    shape = image.shape if isinstance(image, np.ndarray) and image.dtype == np.uint8 and image.size else ()
    return len(shape) == 2 or shape[2:] in ((3,), (4,))


def small_jpeg(image: Array) -> bytes:
    """A BGR or grey picture as a JPEG file of the size that suits a report."""
    import cv2  # the report reads this module's names, and is quicker without OpenCV

    if (scale := PICTURE_SIDE / max(image.shape[:2])) < 1:
        size = [max(1, round(scale * side)) for side in image.shape[1::-1]]
        image = cv2.resize(image, size, interpolation=cv2.INTER_AREA)
    return cv2.imencode(".jpg", image, (cv2.IMWRITE_JPEG_QUALITY, PICTURE_QUALITY))[1].tobytes()


def surplus(sizes: dict[int, int], fall_times: list[float]) -> list[int]:
    """The pictures to drop so that the rest fit the budget. `sizes` holds their bytes by their times in ms.

    What led up to the end of the run, or to a fall, matters most. So the gap that a picture would leave is weighed
    against the square root of the time from it to the next of those, and the lightest goes first.
    """
    dropped: list[int] = []
    total = sum(sizes.values())
    if total <= PICTURE_BYTES and len(sizes) <= MOST_PICTURES:
        return dropped
    names = sorted(sizes)
    while (total > PICTURE_BYTES or len(names) > MOST_PICTURES) and len(names) > 2:
        times = np.array(names) / 1000
        landmarks = np.sort([*fall_times, times[-1]])
        ahead = landmarks[np.searchsorted(landmarks, times[1:-1])] - times[1:-1]
        dropped.append(names.pop(1 + int(((times[2:] - times[:-2]) / np.sqrt(1 + ahead)).argmin())))
        total -= sizes[dropped[-1]]
    return dropped
