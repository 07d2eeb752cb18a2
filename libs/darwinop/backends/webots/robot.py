"""The Robot interface on Webots' `controller` API, for our PROTO and the stock one."""

import json
import math
from typing import Any

import cv2
import numpy as np

from darwinop.core.errors import InputError, Stopped
from darwinop.core.geometry import Array, Point
from darwinop.model.darwin_op import JOINTS, PERIOD
from darwinop.model.imu import acceleration_in_torso, rate_in_torso
from darwinop.model.interface import CameraIntrinsics, Fix, Frame, SensorReadings
from darwinop.model.motors import MOTOR_MODELS, MotorSettings

STEP_MS = round(PERIOD * 1000)
# Devices in the slots. The stock robot has its own "Camera", so one in its head slot needs another name.
HEAD_CAMERA, HEAD_DEPTH, GPS, INERTIAL_UNIT, DISPLAY = "HeadCamera", "HeadDepth", "gps", "inertial unit", "Perception"
# Webots warns on every call that passes a limit, and rounding must not cause that.
LIMIT_MARGIN = 1e-6


class WebotsRobot:
    realtime = False

    def __init__(self, settings: MotorSettings) -> None:
        from controller import Robot

        self.api = api = Robot()
        api.setCustomData("")  # Webots' Reset keeps what the last run told the referee.
        if STEP_MS % api.getBasicTimeStep():
            raise InputError(f"WorldInfo.basicTimeStep is {api.getBasicTimeStep():g}; set it to {STEP_MS}")
        devices = [api.getDeviceByIndex(index) for index in range(api.getNumberOfDevices())]
        self._devices = {device.getName(): device for device in devices if device is not None}
        self._model = MOTOR_MODELS[settings.model]
        self._motors = [self._need(joint.name) for joint in JOINTS]
        for motor in self._motors:
            motor.setControlPID(self._model.gain, 0.0, 0.0)
            motor.setVelocity(min(self._model.speed, motor.getMaxVelocity()))
            motor.setAvailableTorque(min(self._model.torque, motor.getMaxTorque()))
            motor.setAcceleration(-1.0)
        self._lower = np.array([motor.getMinPosition() for motor in self._motors]) + LIMIT_MARGIN
        self._upper = np.array([motor.getMaxPosition() for motor in self._motors]) - LIMIT_MARGIN
        self._torque_limits = np.array([motor.getMaxTorque() for motor in self._motors])
        self._encoders = [self._need(joint.name + "S") for joint in JOINTS]
        self._gyro, self._accelerometer = self._need("Gyro"), self._need("Accelerometer")
        self._gps, self._inertial_unit = self._devices.get(GPS), self._devices.get(INERTIAL_UNIT)
        self._receiver, self._display = self._devices.get("receiver"), self._devices.get(DISPLAY)
        optional = filter(None, (self._gps, self._inertial_unit, self._receiver))
        for sensor in (*self._encoders, self._gyro, self._accelerometer, *optional):
            sensor.enable(STEP_MS)
        self._camera = self._devices.get(HEAD_CAMERA) or self._need("Camera")
        self._depth = self._devices.get(HEAD_DEPTH)
        self.lens = CameraIntrinsics(self._camera.getWidth(), self._camera.getHeight(), self._camera.getFov())
        self._joints: Array | None = None
        self._goal: tuple[Point | None, bool] = None, False
        self._frame: Frame | None = None
        self._exposing = self._feeling = self._stopped = False

    def step(self, targets: Array | None) -> SensorReadings:
        if targets is not None:
            for motor, target in zip(self._motors, targets.clip(self._lower, self._upper).tolist(), strict=True):
                motor.setPosition(target)
        # A second step after -1 would end the process without unwinding.
        if self._stopped or self.api.step(STEP_MS) == -1:
            self._stopped = True
            raise Stopped
        time, joints = self.api.getTime(), np.array([encoder.getValue() for encoder in self._encoders])
        if self._model.weakens and self._joints is not None:
            torques = np.minimum(self._model.available_torque((joints - self._joints) / PERIOD), self._torque_limits)
            for motor, torque in zip(self._motors, torques.tolist(), strict=True):
                motor.setAvailableTorque(torque)
        self._joints = joints
        if self._exposing:
            self._frame = self._read_cameras(time)
        rate, force = rate_in_torso(self._gyro.getValues()), acceleration_in_torso(self._accelerometer.getValues())
        return SensorReadings(time, joints, rate, force, self._read_torques(), self._read_fix(), *self._read_goal())

    def request_frame(self) -> None:
        # An enabled camera renders every period, read or not, so it is on for one step only.
        if not self._exposing:
            for camera in filter(None, (self._camera, self._depth)):
                camera.enable(STEP_MS)
        self._exposing, self._frame = True, None

    def take_frame(self) -> Frame | None:
        frame, self._frame = self._frame, None
        return frame

    def feel_torques(self) -> None:
        for motor in self._motors:
            motor.enableTorqueFeedback(STEP_MS)
        self._feeling = True

    def show(self, image: Array) -> None:
        if self._display is None:
            return
        size = self._display.getWidth(), self._display.getHeight()
        pixels = cv2.cvtColor(cv2.resize(image, size), cv2.COLOR_BGR2BGRA).tobytes()
        picture = self._display.imageNew(pixels, self._display.BGRA, *size)
        self._display.imagePaste(picture, 0, 0, False)
        self._display.imageDelete(picture)

    def _need(self, name: str) -> Any:
        if name not in self._devices:
            raise InputError(f"the robot has no device named {name!r}; this controller needs a DARwIn-OP")
        return self._devices[name]

    def _read_cameras(self, time: float) -> Frame:
        pixels = np.frombuffer(self._camera.getImage(), np.uint8).reshape(self.lens.height, self.lens.width, 4)
        self._camera.disable()
        depth = None
        if self._depth is not None:
            shape = self._depth.getHeight(), self._depth.getWidth()
            depth = np.ctypeslib.as_array(self._depth.getRangeImage(data_type="buffer"), shape).copy()
            self._depth.disable()
        self._exposing = False
        return Frame(time, cv2.cvtColor(pixels, cv2.COLOR_BGRA2BGR), depth)

    def _read_torques(self) -> Array | None:
        if not self._feeling:
            return None
        return np.nan_to_num([motor.getTorqueFeedback() for motor in self._motors])

    def _read_fix(self) -> Fix | None:
        if self._gps is None or self._inertial_unit is None:
            return None
        position = tuple(self._gps.getValues())
        return None if math.isnan(position[0]) else Fix(position, tuple(self._inertial_unit.getRollPitchYaw()))

    def _read_goal(self) -> tuple[Point | None, bool]:
        """The latest goal on the radio, and whether it is the last."""
        while self._receiver is not None and self._receiver.getQueueLength() > 0:
            try:
                message = json.loads(self._receiver.getBytes())
                x, y = message["goal"]
                self._goal = (float(x), float(y)), bool(message.get("last"))
            except (ValueError, KeyError, TypeError):
                pass  # Other robots may share the channel.
            self._receiver.nextPacket()
        return self._goal
