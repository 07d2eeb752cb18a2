"""recording.mcap: a run in Foxglove's standard schemas. Only `--record` loads this module and its libraries."""

import io
import math
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any, cast

import cv2
from foxglove_schemas_protobuf.CameraCalibration_pb2 import CameraCalibration
from foxglove_schemas_protobuf.CompressedImage_pb2 import CompressedImage
from foxglove_schemas_protobuf.FrameTransform_pb2 import FrameTransform
from foxglove_schemas_protobuf.JointStates_pb2 import JointStates
from foxglove_schemas_protobuf.Log_pb2 import Log
from foxglove_schemas_protobuf.PoseInFrame_pb2 import PoseInFrame
from foxglove_schemas_protobuf.PosesInFrame_pb2 import PosesInFrame
from foxglove_schemas_protobuf.Vector3_pb2 import Vector3
from mcap.data_stream import RecordBuilder
from mcap.records import DataEnd, Footer
from mcap.writer import MCAP0_MAGIC, Writer
from mcap_protobuf.schema import register_schema

from darwinop.behaviour.view import View
from darwinop.control.motion_manager import RobotState
from darwinop.core.files.recordings import CAMERA_TOPIC
from darwinop.core.geometry import Array, axis_angle, rotation_from_angles
from darwinop.model.darwin_op import JOINTS

FLUSH_PERIOD = 0.8  # the most that a killed run loses, s
QUALITY = 95  # of JPEG: high, because detectors will be tried on the pictures
_WORLD, _CAMERA = "world", "camera"
# Foxglove's camera looks along z, with x to the picture's right and y down. These are those axes in our camera's.
_OPTICAL_AXES = ((0, 0, 1), (-1, 0, 0), (0, -1, 0))
_TOPICS: dict[str, Any] = {
    CAMERA_TOPIC: CompressedImage,
    "/camera/overlay": CompressedImage,
    "/camera/calibration": CameraCalibration,
    "/tf": FrameTransform,
    "/pose": PoseInFrame,
    "/route": PosesInFrame,
    "/command": Vector3,
    "/joints": JointStates,
    "/events": Log,
}


class McapRecording:
    """Writes the file. Every `time` is the robot's, in s, and poses are as the robot believes them."""

    def __init__(self, path: Path) -> None:
        self._file = _AlwaysWhole(path)
        self._writer = writer = Writer(cast(IO[bytes], self._file))
        writer.start()
        schemas = {kind: register_schema(writer, kind) for kind in dict.fromkeys(_TOPICS.values())}
        self._channels = {
            topic: writer.register_channel(topic, "protobuf", schemas[_TOPICS[topic]]) for topic in _TOPICS
        }
        writer.flush()
        self._flushed_at = 0.0

    def state(self, state: RobotState, command: Sequence[float]) -> None:
        """`command` is the walking command: forward and left in m/s, and the turn in rad/s."""
        time, stamp = state.time, _stamp(state.time)
        torso = {"position": _vector(state.position), "orientation": _quaternion(rotation_from_angles(*state.angles))}
        angles = zip(JOINTS, state.joints.tolist(), strict=True)
        self._add("/pose", time, timestamp=stamp, frame_id=_WORLD, pose=torso)
        self._add("/joints", time, timestamp=stamp, joints=[{"name": j.name, "position": angle} for j, angle in angles])
        self._add("/command", time, **_vector(command))

    def view(self, time: float, view: View) -> None:
        """The picture is logged at `time`, when it arrived, and stamped with its instant of capture."""
        lens, camera = view.lens, view.camera_in_world
        header = {"timestamp": _stamp(view.time), "frame_id": _CAMERA}
        focal, x, y = lens.width / 2 / math.tan(lens.field_of_view / 2), (lens.width - 1) / 2, (lens.height - 1) / 2
        self._add(CAMERA_TOPIC, time, **header, format="jpeg", data=_jpeg(view.image))
        self._add(
            "/camera/calibration",
            time,
            **header,
            width=lens.width,
            height=lens.height,
            distortion_model="plumb_bob",
            D=[0.0] * 5,
            K=[focal, 0, x, 0, focal, y, 0, 0, 1],
            R=[1, 0, 0, 0, 1, 0, 0, 0, 1],
            P=[focal, 0, x, 0, 0, focal, y, 0, 0, 0, 1, 0],
        )
        self._add(
            "/tf",
            time,
            timestamp=header["timestamp"],
            parent_frame_id=_WORLD,
            child_frame_id=_CAMERA,
            translation=_vector(camera.position),
            rotation=_quaternion(camera.rotation @ _OPTICAL_AXES),
        )

    def overlay(self, time: float, image: Array) -> None:
        """A BGR picture that the behaviour showed."""
        self._add("/camera/overlay", time, timestamp=_stamp(time), frame_id=_CAMERA, format="jpeg", data=_jpeg(image))

    def event(self, time: float, text: str) -> None:
        """A change of the behaviour's state."""
        message = text.encode(errors="replace").decode()
        self._add("/events", time, timestamp=_stamp(time), level=Log.INFO, name="behaviour", message=message)

    def route(self, time: float, points: Array) -> None:
        """The planned path: (n, 2) in the world, m."""
        poses = [{"position": {"x": x, "y": y}, "orientation": {"w": 1}} for x, y in points.tolist()]
        self._add("/route", time, timestamp=_stamp(time), frame_id=_WORLD, poses=poses)

    def close(self) -> None:
        """Adds the index with which a viewer can seek."""
        self._writer.finish()
        self._file.close()

    def _add(self, topic: str, time: float, **fields: Any) -> None:
        nanoseconds = _nanoseconds(time)
        data = _TOPICS[topic](**fields).SerializeToString()
        self._writer.add_message(self._channels[topic], nanoseconds, data, nanoseconds)
        if time - self._flushed_at >= FLUSH_PERIOD:
            self._flushed_at = time
            self._writer.flush()


class _AlwaysWhole:
    """A stream for the MCAP writer that leaves a valid file after each flush, so that a kill needs no repair.

    Each flush writes the new records and a provisional ending in one call, over the ending of the flush before.
    """

    def __init__(self, path: Path) -> None:
        self._file, self._pending, self._written = path.open("wb"), io.BytesIO(), 0
        ending = RecordBuilder()
        DataEnd(data_section_crc=0).write(ending)
        Footer(summary_start=0, summary_offset_start=0, summary_crc=0).write(ending)
        self._ending = ending.end() + MCAP0_MAGIC

    def write(self, data: bytes) -> int:
        return self._pending.write(data)

    def tell(self) -> int:
        return self._written + self._pending.tell()

    def flush(self) -> None:
        self._put(self._ending)

    def close(self) -> None:
        """The writer has added the true ending by now."""
        with self._file:
            self._put(b"")
            self._file.truncate(self._written)

    def _put(self, ending: bytes) -> None:
        self._file.seek(self._written)
        self._file.write(self._pending.getvalue() + ending)
        self._file.flush()
        self._written, self._pending = self.tell(), io.BytesIO()


def _nanoseconds(time: float) -> int:
    return max(0, 1000 * round(1e6 * time))


def _stamp(time: float) -> dict[str, int]:
    return dict(zip(("seconds", "nanos"), divmod(_nanoseconds(time), 10**9), strict=True))


def _vector(values: "Sequence[float] | Array") -> dict[str, float]:
    return dict(zip("xyz", map(float, values), strict=True))


def _quaternion(rotation: Array) -> dict[str, float]:
    *axis, angle = axis_angle(rotation)
    return _vector([part * math.sin(angle / 2) for part in axis]) | {"w": math.cos(angle / 2)}


def _jpeg(image: Array) -> bytes:
    return cv2.imencode(".jpg", image, (cv2.IMWRITE_JPEG_QUALITY, QUALITY))[1].tobytes()
