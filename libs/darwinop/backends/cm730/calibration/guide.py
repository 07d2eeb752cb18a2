"""Leads the user and the robot through a calibration.

The robot stands without feedback, so wrong axes of the IMU cannot topple it.
"""

import contextlib
import dataclasses
import math
from collections.abc import Callable, Iterable
from itertools import repeat

import numpy as np

from darwinop.backends.cm730 import lights
from darwinop.backends.cm730 import registers as reg
from darwinop.backends.cm730.bus import Bus
from darwinop.backends.cm730.calibration import fits
from darwinop.backends.cm730.calibration.poses import HAND_POSES, HandPose, crouch, sway
from darwinop.backends.cm730.camera import CameraSource
from darwinop.backends.cm730.check import POSTURE_SUBJECTS, examine_robot
from darwinop.backends.cm730.driver import Cm730
from darwinop.backends.cm730.joints import Joints
from darwinop.backends.cm730.port import PortLost
from darwinop.backends.cm730.relax import unconfirmed
from darwinop.backends.cm730.shutdown import safe_shutdown, stopping_on_signals
from darwinop.backends.cm730.soles import angle_between
from darwinop.backends.cm730.start import refuse_faults, wait_for_button, wait_for_stillness
from darwinop.backends.cm730.trims import joint_trims
from darwinop.behaviour.settings import Settings
from darwinop.control.keyframes import blend
from darwinop.control.posture import standing_posture
from darwinop.core.errors import DeviceError
from darwinop.core.geometry import Array, clamp
from darwinop.core.records import overlay
from darwinop.model.darwin_op import HEAD_PITCH, INDEX, JOINTS, LOWER, PAN, PERIOD, TILT, UPPER
from darwinop.model.hardware import LARGEST_TRIM, NOMINAL_GYRO_SCALE, HardwareSettings
from darwinop.model.interface import SensorReadings
from darwinop.perception.ball import find_balls
from darwinop.perception.colours import Colours

SMALLEST_CHANGE = math.radians(1)  # a trim that a hand's pose confirms so nearly is kept
LARGEST_CHANGE = math.radians(15)  # more is a wrong pose, a horn fitted wrongly or a misplaced ball
POSE_TRIES = 2
SETTLE_TIME = 0.6  # s after a move, until the robot and its pictures are still
LOOKS = -0.12, 0.0, 0.12  # the head's tilts from the ball, rad; a picture is taken at each
FALL_CYCLES = 8  # of tilt in a row; fewer may be a jolt
_SENSOR_AXES = {
    "gyro_axes": ("x", "y", "z"),
    "accelerometer_axes": ("x", "y", "z"),
    "gyro_scale": NOMINAL_GYRO_SCALE,
    "accelerometer_offset": (0, 0, 0),
}


class Calibration:
    """Making one checks the robot, and raises DeviceError for any fault that a calibration would not mend."""

    def __init__(self, bus: Bus, settings: Settings, say: Callable[[str], None]) -> None:
        self._settings, self._say = settings, say
        results, self._survey = examine_robot(bus, settings.hardware)
        refuse_faults([result for result in results if result.subject not in POSTURE_SUBJECTS], say)
        self._trims = joint_trims(settings.hardware).astype(float)
        self._board = Cm730(bus, self._survey, overlay(settings.hardware, _SENSOR_AXES), self._trims)
        self._board.safety.warn = lambda text: say(f"Warning: {text}")
        self._stand = standing_posture(settings.gait)
        self._upright, self._tilted = np.zeros(3), 0

    def run(self, camera: CameraSource | None, ball_distance: float, colours: Colours) -> HardwareSettings:
        """Gives the robot's settings with what was measured. However it ends, the robot is left limp.

        Args:
            camera: Without one, the camera's pitch and the neck's zero stay as they are.
            ball_distance: From the toes to the ball's centre, m.
            colours: For finding the ball.
        """
        board, ending = self._board, lights.OFF
        with stopping_on_signals(board.safety):
            try:
                self._pose_by_hand()
                return self._measure(camera, ball_distance, colours)
            except DeviceError:
                ending = lights.FAULT
                raise
            finally:
                if board.armed:
                    self._say(safe_shutdown(board, self._settings.gait, self._cycle, self._is_helpless) + ".")
                with contextlib.suppress(PortLost):
                    board.light(ending)

    def _pose_by_hand(self) -> None:
        self._say("Hold the robot, which is limp until the last step. START is on its back; MODE or Ctrl-C stops.")
        if stiff := self._board.relax():
            raise DeviceError(f"the robot was told to go limp, but {unconfirmed(stiff)}")
        for number, pose in enumerate(HAND_POSES, 1):
            self._say(f"Step {number} of {len(HAND_POSES) + 1}. {pose.instruction}. Then press START.")
            errors = self._read_pose(pose)
            self._trims += np.where(np.abs(errors) > SMALLEST_CHANGE, errors / reg.TICK, 0)
        self._board.joints = Joints(self._trims, self._survey.angle_limits)

    def _read_pose(self, pose: HandPose) -> Array:
        """How much more than the pose's angles the trimmed joints read, (20,), rad; 0 for those outside it."""
        board, errors = self._board, np.zeros(len(JOINTS))
        for tries_left in reversed(range(POSE_TRIES)):
            board.light(pose.lights)
            wait_for_button(board, pressed=True)
            angles = (board.read_positions() - reg.CENTRE - self._trims) * reg.TICK
            board.light(lights.RUNNING)
            wait_for_button(board, pressed=False)
            for name, angle in pose.angles.items():
                errors[INDEX[name]] = angles[INDEX[name]] - angle
            worst = int(np.abs(errors).argmax())
            if abs(errors[worst]) <= LARGEST_CHANGE:
                return errors
            finding = f"{reg.device_name(reg.SERVOS[worst])} is {math.degrees(errors[worst]):+.0f}° from that pose"
            if tries_left:
                self._say(f"By its reading, {finding}. Check it, and press START again.")
        raise DeviceError(f"{finding}. If the pose was right, its horn is fitted wrongly: refit it by its marks")

    def _measure(self, camera: CameraSource | None, ball_distance: float, colours: Colours) -> HardwareSettings:
        ball = f" Lay the ball straight ahead, its centre {100 * ball_distance:g} cm from the toes." if camera else ""
        self._say(
            f"Step {len(HAND_POSES) + 1} of {len(HAND_POSES) + 1}. Kneel the robot on a firm, level floor with both "
            f"soles flat.{ball} Then press START and let go, but stay near: it stands up, sways and twists."
        )
        self._rise()
        foot_offset = self._settings.gait.foot_offset
        sways = [self._record(crouch(self._stand, foot_offset, turn) for turn in sway(axis)) for axis in range(3)]
        looks = self._look_at_ball(camera, ball_distance) if camera else []
        # Fitting takes a while on a slow computer, so the robot sits down first.
        self._say(safe_shutdown(self._board, self._settings.gait, self._cycle, self._is_helpless) + ".")
        self._raise_trouble()

        errors = fits.leg_zero_errors(np.concatenate([recording.joints for recording in sways]))
        sways = [recording._replace(joints=recording.joints - errors) for recording in sways]
        gyro_axes, response = fits.fit_gyro(sways)
        accelerometer_axes, (x, y, z) = fits.fit_accelerometer(sways)
        hardware = self._settings.hardware
        pitch = hardware.camera.pitch
        if camera and (fit := self._fit_camera(camera, looks, errors, ball_distance, colours)):
            pitch, errors[PAN] = round(fit.pitch, 4), fit.neck_error
        trims = np.rint(self._trims + errors / reg.TICK).clip(-LARGEST_TRIM, LARGEST_TRIM)
        return dataclasses.replace(
            hardware,
            trims={joint.name: int(ticks) for joint, ticks in zip(JOINTS, trims, strict=True)},
            trims_file=None,
            gyro_axes=gyro_axes,
            gyro_scale=round(NOMINAL_GYRO_SCALE / response, 5),
            accelerometer_axes=accelerometer_axes,
            accelerometer_offset=(round(x, 3), round(y, 3), z),
            camera=dataclasses.replace(hardware.camera, pitch=pitch),
        )

    def _rise(self) -> None:
        board = self._board
        board.light(lights.KNEEL)
        wait_for_button(board, pressed=True)
        wait_for_stillness(board)
        self._upright = np.array(board.reading.acceleration)
        board.arm()
        self._move(crouch(self._stand, self._settings.gait.foot_offset), self._settings.hardware.ramp_time)

    def _look_at_ball(self, camera: CameraSource, distance: float) -> list[tuple[Array, Array]]:
        """Pictures from the walking posture, each with the joint angles that it was taken at."""
        gait, looks = self._settings.gait, []
        down = math.atan2(gait.torso_height + JOINTS[TILT].anchor[2], fits.TOES + distance)
        for offset in LOOKS:
            posture = self._stand.copy()
            tilt = HEAD_PITCH + camera.lens.pitch + gait.lean - down + offset
            posture[PAN], posture[TILT] = 0.0, clamp(tilt, LOWER[TILT], UPPER[TILT])
            self._move(posture, SETTLE_TIME)
            camera.request(asked := self._clock())
            while not camera.newest or camera.newest.time <= asked:
                readings = self._cycle(posture)
                self._raise_trouble()
                camera.poll(self._clock())
                if self._clock() - asked > camera.settings.timeout + camera.settings.latency:
                    raise DeviceError(camera.frozen_message)
            looks.append((camera.newest.image, readings.joints))
            camera.pause()
        return looks

    def _fit_camera(
        self, camera: CameraSource, looks: list[tuple[Array, Array]], errors: Array, distance: float, colours: Colours
    ) -> fits.CameraFit | None:
        found = []
        for picture, joints in looks:
            balls = find_balls(camera.develop(picture), colours.ball, self._settings.vision)
            found += [fits.fit_camera(joints - errors, camera.lens, ball, distance) for ball in balls[:1]]
        unchanged = "The camera's pitch and the neck's zero stay as they were"
        if len(found) <= len(looks) / 2:
            self._say(f"Warning: no ball was seen. Use an orange or yellow one, or give --colours. {unchanged}.")
            return None
        fit = fits.CameraFit(*np.median(found, axis=0).tolist())
        if max(abs(fit.pitch - camera.lens.pitch), abs(fit.neck_error)) > LARGEST_CHANGE:
            self._say(f"Warning: the ball is far from where --ball says, or the head's horns are off. {unchanged}.")
            return None
        self._say(f"The ball seems {100 * fit.ball_diameter:.1f} cm across. If it is not, check where it lay.")
        return fit

    def _move(self, posture: Array, duration: float) -> None:
        self._record(
            [*blend(self._board.joints.goals, posture, duration), *repeat(posture, round(SETTLE_TIME / PERIOD))]
        )

    def _record(self, postures: Iterable[Array]) -> fits.Recording:
        rows = []
        for targets in postures:
            readings = self._cycle(targets)
            self._raise_trouble()
            rows.append((readings.time, readings.joints, readings.gyro, readings.acceleration))
        return fits.Recording(*map(np.array, zip(*rows, strict=True)))

    def _cycle(self, targets: Array) -> SensorReadings:
        readings = self._board.cycle(targets)
        # The accelerometer's axes are not known yet, but gravity's direction in them is.
        tilted = angle_between(np.array(readings.acceleration), self._upright) > self._settings.body.fall_angle
        self._tilted = self._tilted + 1 if tilted else 0
        if self._tilted >= FALL_CYCLES:
            self._board.safety.fail("the robot fell. Set its legs' pose with care, and calibrate it on a firm floor")
        return readings

    def _is_helpless(self) -> bool:
        return self._tilted >= FALL_CYCLES or not self._board.reading.powered

    def _raise_trouble(self) -> None:
        if self._board.safety.trouble:
            raise self._board.safety.trouble

    def _clock(self) -> float:
        """The time on the camera's clock, s."""
        return self._board.limiter.time if self._board.bus.lock_step else self._board.bus.port.now()
