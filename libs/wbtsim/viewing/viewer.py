"""Pictures of a run for the window and the video, with the Supervisor's labels and the robot's camera inset."""

import math
import time
from pathlib import Path
from typing import Any

import cv2

from wbtsim.devices.base import DeviceContext
from wbtsim.devices.built_in import KeyboardDevice
from wbtsim.devices.imagers import CameraDevice
from wbtsim.drawing.snapshot import take_snapshot
from wbtsim.hosting.state import Label, RunState
from wbtsim.viewing.cameras import ChaseCamera, ViewpointCamera, followed_node
from wbtsim.viewing.video import FRAME_RATE, VideoWriter
from wbtsim.viewing.window import Window

VIEW_SIZE = (540, 960)  # rows and columns
_INSET_ROWS = 200


class Viewer:
    """The inset shows the first of `cameras` that has taken a picture."""

    def __init__(self, context: DeviceContext, state: RunState, cameras: list[CameraDevice]) -> None:
        self._context, self._state, self._cameras = context, state, cameras
        self._viewpoint = ViewpointCamera(context.simulation)
        self._video_camera: ViewpointCamera | ChaseCamera = self._viewpoint
        self._window: Window | None = None
        self._video: VideoWriter | None = None
        self._shown_at = -math.inf

    def open_window(self, keyboards: list[KeyboardDevice]) -> None:
        """From now on, show the Viewpoint's picture."""
        self._window = Window(self._state, keyboards)

    def record(self, path: Path, chase: bool) -> None:
        """From now on, write a video. It can `chase` a Robot with Physics: the followed one, or else the first."""
        simulation = self._context.simulation
        robots = [robot for robot in simulation.scene.devices if robot["physics"]]
        if chase and robots:
            robot = followed if (followed := followed_node(simulation)) and followed in robots else robots[0]
            self._video_camera = ChaseCamera(self._context, robot, VIEW_SIZE[1] / VIEW_SIZE[0])
        self._video = VideoWriter(path, VIEW_SIZE)

    def update(self) -> None:
        """Draw what is due. Call it after every step, and while the simulation waits."""
        frames_due = self._context.simulation.time * FRAME_RATE
        if self._video and frames_due >= self._video.frames:
            picture = self._picture(self._video_camera)
            while frames_due >= self._video.frames:
                self._video.write(picture)
        if self._window and time.monotonic() - self._shown_at > 1 / FRAME_RATE:
            self._window.show(self._picture(self._viewpoint))
            self._shown_at = time.monotonic()

    def close(self) -> None:
        """Close the window, and end the video with a second of the last picture, which carries the verdict."""
        if self._video:
            last = self._picture(self._video_camera)
            for _ in range(FRAME_RATE):
                self._video.write(last)
            self._video.close()
        if self._window:
            self._window.close()

    def _picture(self, camera: ViewpointCamera | ChaseCamera) -> Any:
        context = self._context
        snapshot = take_snapshot(context.simulation, camera.pose(), camera.node, VIEW_SIZE, context.led_colours)
        picture = cv2.cvtColor(context.renderer.colours(snapshot, camera.node["exposure"]), cv2.COLOR_RGB2BGR)
        if inset := next((found for found in self._cameras if found.frames), None):
            _draw_inset(picture, inset)
        clock = Label(f"{context.simulation.time:.1f} s", 0.01, 0.94, 0.08, 0xFFFFFF)
        for label in (clock, *self._state.labels.values()):
            _draw_label(picture, label)
        return picture


def _draw_inset(picture: Any, camera: CameraDevice) -> None:
    """In the lower right corner, with a white border."""
    camera.share()
    width = min(max(_INSET_ROWS * camera.node["width"] // camera.node["height"], 1), VIEW_SIZE[1] // 2)
    inset = cv2.resize(camera.pixels, (width, _INSET_ROWS), interpolation=cv2.INTER_AREA)
    picture[-_INSET_ROWS - 12 : -8, -width - 12 : -8] = 255
    picture[-_INSET_ROWS - 10 : -10, -width - 10 : -10] = inset[..., :3]


def _draw_label(picture: Any, label: Label) -> None:
    """With a shadow, so that it reads on any background."""
    rows, columns = VIEW_SIZE
    height, bgr = label.size * rows / 2, tuple(label.colour.to_bytes(3, "little"))  # a line's height is Webots'
    for number, line in enumerate(label.text.split("\n"), 1):
        x, y = int(label.x * columns), int(label.y * rows + number * height)
        for corner, ink in (((x + 1, y + 1), (0, 0, 0)), ((x, y), bgr)):
            cv2.putText(picture, line, corner, cv2.FONT_HERSHEY_SIMPLEX, height / 32, ink, 2, cv2.LINE_AA)
