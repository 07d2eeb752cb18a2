"""The Robot interface on Webots' `controller` API, for our PROTO and the stock one."""

import contextlib
import json
import math
from typing import Any

import cv2
import numpy as np

from darwinop.backends.webots.camera import HeadCameras
from darwinop.backends.webots.motors import PositionControl, TorqueControl
from darwinop.core.errors import InputError, Stopped
from darwinop.core.geometry import Array, Point, Pose, Vector
from darwinop.model.darwin_op import JOINTS, PAN, PERIOD, TILT
from darwinop.model.drawn_parts import DrawnParts
from darwinop.model.imperfections import drawn_robot_of
from darwinop.model.imu import acceleration_in_torso, rate_in_torso
from darwinop.model.interface import Fix, Frame, SensorReadings
from darwinop.model.kinematics.links import camera_in_torso
from darwinop.model.motors import MOTOR_MODELS, MotorSettings
from darwinop.model.servo import MAX_GAIN, gains_or_usual

STEP_MS = round(PERIOD * 1000)
# Devices in the slots. The stock robot has its own "Camera", so one in its head slot needs another name.
HEAD_CAMERA, HEAD_DEPTH, GPS, INERTIAL_UNIT, DISPLAY = "HeadCamera", "HeadDepth", "gps", "inertial unit", "Perception"


class WebotsRobot:
    """See `Robot`. If the world holds a drawn robot, this gives it its servos, sensors and webcam."""

    realtime = False

    def __init__(self, settings: MotorSettings) -> None:
        from controller import Robot

        self.api = api = Robot()
        api.setCustomData("")  # Webots' Reset keeps what the last run told the referee.
        if STEP_MS % api.getBasicTimeStep():
            raise InputError(f"WorldInfo.basicTimeStep is {api.getBasicTimeStep():g}; set it to {STEP_MS}")
        devices = [api.getDeviceByIndex(index) for index in range(api.getNumberOfDevices())]
        self._devices = {device.getName(): device for device in devices if device is not None}
        self._motors = [self._need(joint.name) for joint in JOINTS]
        drawn = drawn_robot_of(api.getModel())
        self._usual_gain = settings.servo_gain
        self._parts = DrawnParts(drawn) if drawn else None
        self._control = (
            TorqueControl(self._motors, self._parts, settings.servo_gain)
            if self._parts
            else PositionControl(self._motors, MOTOR_MODELS[settings.model])
        )
        self._encoders = [self._need(joint.name + "S") for joint in JOINTS]
        self._gyro, self._accelerometer = self._need("Gyro"), self._need("Accelerometer")
        self._gps, self._inertial_unit = self._devices.get(GPS), self._devices.get(INERTIAL_UNIT)
        self._receiver, self._display = self._devices.get("receiver"), self._devices.get(DISPLAY)
        optional = filter(None, (self._gps, self._inertial_unit, self._receiver))
        for sensor in (*self._encoders, self._gyro, self._accelerometer, *optional):
            sensor.enable(STEP_MS)
        colour = self._devices.get(HEAD_CAMERA) or self._need("Camera")
        self._cameras = HeadCameras(colour, self._devices.get(HEAD_DEPTH), drawn)
        self.lens = self._cameras.lens
        self._time, self._angles = 0.0, np.zeros(len(JOINTS))
        self._told: tuple[Point | None, bool, Pose | None] = None, False, None
        self._feeling = self._stopped = False

    def step(self, targets: Array | None) -> SensorReadings:
        """Sends the targets, rad, and reads the devices one period later."""
        self._drive(targets)
        # A second step after -1 would end the process without unwinding.
        if self._stopped or self.api.step(STEP_MS) == -1:
            self._stopped = True
            raise Stopped
        before, self._angles = self._angles, np.array([encoder.getValue() for encoder in self._encoders])
        self._time, gyro = self.api.getTime(), self._gyro.getValues()
        if self._cameras.exposing:
            self._cameras.read(self._time, _camera_rate(rate_in_torso(gyro), before, self._angles))
        rate, force = self._read_imu(gyro, self._accelerometer.getValues())
        torques = self._control.torques() if self._feeling else None
        joints = self._control.sense(self._angles)
        return SensorReadings(self._time, joints, rate, force, torques, self._read_fix(), *self._read_radio())

    def set_gains(self, gains: Array | None) -> None:
        """Only a drawn robot has servos."""
        if isinstance(self._control, TorqueControl):
            self._control.gains[:] = np.minimum(gains_or_usual(gains, self._usual_gain), MAX_GAIN)

    def request_frame(self) -> None:
        """Exposes a picture in the next step."""
        self._cameras.request()

    def take_frame(self) -> Frame | None:
        """The requested picture, once it has arrived."""
        return self._cameras.take(self._time)

    def feel_torques(self) -> None:
        """Fills `SensorReadings.torques` from now on."""
        self._control.feel(STEP_MS)
        self._feeling = True

    def show(self, image: Array) -> None:
        """Pastes a BGR picture onto the robot's Display, if it has one."""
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

    def _drive(self, targets: Array | None) -> None:
        self._control.drive(targets)

    def _read_imu(self, gyro: list[float], accelerometer: list[float]) -> tuple[Vector, Vector]:
        if self._parts:
            return self._parts.imu_in_torso(np.array(gyro), np.array(accelerometer))
        return rate_in_torso(gyro), acceleration_in_torso(accelerometer)

    def _read_fix(self) -> Fix | None:
        if self._gps is None or self._inertial_unit is None:
            return None
        position = tuple(self._gps.getValues())
        return None if math.isnan(position[0]) else Fix(position, tuple(self._inertial_unit.getRollPitchYaw()))

    def _read_radio(self) -> tuple[Point | None, bool, Pose | None]:
        """The latest goal, whether it is the last, and the start if there is no GPS to tell the robot's place."""
        while self._receiver is not None and self._receiver.getQueueLength() > 0:
            # Other robots may share the channel.
            with contextlib.suppress(ValueError, KeyError, TypeError, AttributeError):
                message = json.loads(self._receiver.getBytes())
                goal, last, start = self._told
                if "goal" in message:
                    x, y = message["goal"]
                    goal, last = (float(x), float(y)), bool(message.get("last"))
                if "start" in message and self._gps is None:
                    start = Pose(*map(float, message["start"]))
                self._told = goal, last, start
            self._receiver.nextPacket()
        return self._told


def _camera_rate(torso_rate: Vector, before: Array, angles: Array) -> Array:
    """The camera's angular velocity in its own axes, rad/s, from the joint angles a motor cycle apart."""
    pan, tilt = (angles - before)[[PAN, TILT]] / PERIOD
    return np.add(torso_rate, (0, 0, pan)) @ camera_in_torso(angles)[1] - (0, tilt, 0)
