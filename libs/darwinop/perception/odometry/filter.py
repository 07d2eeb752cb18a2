"""An iterated Kalman filter over the step between two pictures, which also learns the robot's lasting errors.

The legs and the gyro predict the step, and the pictures measure it. They see only the step, never the pose itself, so
the pose is corrected through what it owes to the lasting errors.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import cv2
import numpy as np

from darwinop.control.motion_manager import RobotState
from darwinop.core.geometry import Array, Pose, rotation_from_angles, wrap
from darwinop.model.darwin_op import PAN, PERIOD
from darwinop.model.interface import CameraIntrinsics
from darwinop.model.kinematics.links import camera_in_torso
from darwinop.perception.camera import Camera
from darwinop.perception.odometry.edges import level_edges
from darwinop.perception.odometry.matches import WINDOW, find_matches, grey_picture
from darwinop.perception.odometry.two_views import normal_equations

# The state. Lasting errors: the camera's roll and pitch, the neck's zero, the estimated vertical's roll and pitch, how
# much later than its stamp a picture was taken, the gyro's bias and scale, and the legs' scale and sideways drift.
MOUNT, NECK, VERTICAL, DELAY, BIAS, GYRO_SCALE, STRIDE, DRIFT = slice(0, 2), 2, slice(3, 5), 5, 6, 7, 8, 9
# The torso's x, y and yaw at the earlier picture; the errors of the camera's height, roll, pitch and yaw at each; and the step.
POSE, EARLIER, LATER, STEP = slice(10, 13), slice(13, 17), slice(17, 21), slice(21, 24)
# Directions that edges have been seen to have in the world, each with those at right angles to it.
DIRECTIONS, SIZE = slice(24, 29), 29
YAW = POSE.stop - 1
LASTING_DEVIATIONS = 0.018, 0.018, 0.01, 0.012, 0.012, 0.02, 0.01, 0.015, 0.03, 0.006  # at the start; rad, s, rad/s
LASTING_WANDER = 0, 0, 0, 0.001, 0.001, 0.0003, 0.0005, 0.0005, 0.003, 0  # the same, added in a second
POSTURE_DEVIATIONS, POSTURE_TIME = np.array([0.003, 0.008, 0.008, 0.001]), 0.5  # m and rad; s that they last
JITTER = 0.003  # of a picture's time, s
SLIP, SLIP_SHARE = 0.008, 0.06  # a step's deviation: m in a second of walking, and a share of its length
YAW_NOISE, YAW_SHARE = 0.005, 0.005  # the same for its turn, rad
TOLERANCES = 20.0, 8.0, 4.0, 3.0  # of each iteration, in a match's standard deviations
LEAST_GAP, LONGEST_GAP = 0.15, 1.5  # between two pictures that are compared, s
LEAST_STEP, LEAST_TURN = 0.002, 0.001  # a robot that has moved less has stood; m, rad
WORST_SURPRISE = 40.0  # χ² of a step beside its prediction; a larger one is a mismatch
COMPASS_PERIOD, MOST_EDGES = 0.35, 8  # between the pictures whose edges are read, s; how many of them
EDGE_GATE, GATES = (
    2.5,
    (0.025, 0.06),
)  # an edge has a known direction within so many standard deviations, held within rad
SURE_EDGE = 0.007  # rad; an edge with a smaller error adds a direction by itself
RATE_SPAN = 3 * PERIOD  # to each side of a picture, for the camera's velocity, s

History = Callable[[float], RobotState]
"""The state by legs and gyro alone at a time, s."""


class Corrected(NamedTuple):
    """The robot as it was when a picture was taken, and the lens with its mounting error."""

    state: RobotState
    lens: CameraIntrinsics


@dataclass(frozen=True)
class _Keyframe:
    """A picture, with its camera in the frame of the torso's place and heading, and that camera's rates."""

    grey: Array
    time: float
    torso: Pose
    camera: Camera
    rates: Array  # (6,): m/s and rad/s
    taken: Array  # the lasting errors that are in all these already
    floor: Array | None = None

    @staticmethod
    def of(grey: Array, time: float, lens: CameraIntrinsics, history: History, lasting: Array) -> "_Keyframe":
        before, state, after = (history(time + lasting[DELAY] + shift) for shift in (-RATE_SPAN, 0, RATE_SPAN))
        torso, lens = _torso(state), lens._replace(width=grey.shape[1], height=len(grey))
        first, camera, last = (camera_of(each, lens).seen_from(torso) for each in (before, state, after))
        moved = np.append(last.position - first.position, cv2.Rodrigues(last.rotation @ first.rotation.T)[0])
        taken = np.zeros(SIZE)
        taken[MOUNT], taken[DELAY] = lasting[MOUNT], state.time - time
        return _Keyframe(grey, time, torso, camera, moved / max(after.time - before.time, PERIOD), taken)

    def slopes(self, posture: slice) -> Array:
        """How the camera's position and rotation change with the state: (6, SIZE)."""
        slopes, height = np.zeros((6, SIZE)), self.camera.position[2]
        slopes[3:, MOUNT], slopes[5, NECK], slopes[:, DELAY] = self.camera.rotation[:, :2], 1, self.rates
        slopes[3:5, VERTICAL], slopes[2:, posture] = np.eye(2), np.eye(4)
        # The robot tilts about its feet.
        slopes[0], slopes[1] = slopes[0] + height * slopes[4] * _TILTS, slopes[1] - height * slopes[3] * _TILTS
        return slopes

    def corrected(self, slopes: Array, state: Array) -> Camera:
        change = slopes @ (state - self.taken)
        turn = cv2.Rodrigues(change[3:])[0]
        return Camera(self.camera.lens, self.camera.position + change[:3], turn @ self.camera.rotation)


_TILTS = np.isin(np.arange(SIZE), np.r_[EARLIER, LATER])


class VisualOdometry:
    """Until it has seen the robot walk, it changes nothing."""

    def __init__(self) -> None:
        self._state, self._covariance = np.zeros(SIZE), np.zeros((SIZE, SIZE))
        self._covariance[: POSE.start, : POSE.start] = np.diag(np.square(LASTING_DEVIATIONS))
        self._covariance[EARLIER, EARLIER] = np.diag(POSTURE_DEVIATIONS**2)
        self._keyframe: _Keyframe | None = None
        self._support = np.zeros(SIZE - DIRECTIONS.start)  # how many edges have had each direction; 0 for none yet
        self._compass_read = -math.inf
        self._correction: Pose | None = None  # of the frame in which the legs and the gyro count
        self._lens: CameraIntrinsics | None = None  # the last that it gave
        self.pictures = self.measured = 0  # how many were compared with an earlier one, and how many of those told

    @property
    def gyro_bias(self) -> float:
        """What the gyro still reads too much about the vertical, rad/s."""
        return -float(self._state[BIAS])

    def correct(self, state: RobotState) -> RobotState:
        """The state with its place and heading corrected."""
        if self._correction is None:
            return state
        x, y, yaw = self._correction.compose(_torso(state))
        position, angles = (x, y, state.position[2]), (*state.angles[:2], wrap(yaw))
        return state._replace(position=position, angles=angles, pose=self._correction.compose(state.pose))

    def note_floor(self, time: float, mask: Array) -> None:
        """Says which pixels show floor, by bytes of any size, in the picture that was stamped about `time`, s.

        Without this, the low parts of furniture may pass for floor, and make the steps seem longer than they are.
        """
        if self._keyframe and abs(time - self._keyframe.time) < LEAST_GAP / 2:
            self._keyframe = replace(self._keyframe, floor=cv2.resize(mask, self._keyframe.grey.shape[::-1]))

    def update(self, image: Array, time: float, lens: CameraIntrinsics, history: History) -> Corrected:
        """Takes a BGR picture, stamped `time`. Give it the lens that it last gave, unless that was measured anew."""
        earlier, mount, posture = self._keyframe, self._state[MOUNT].copy(), np.zeros(4)
        if earlier is None or time - earlier.time >= LEAST_GAP or lens != self._lens:
            self._keyframe = later = _Keyframe.of(grey_picture(image), time, lens, history, self._state)
            if earlier is None:
                self._state[POSE] = later.torso
            else:
                walked = self._predict(earlier, later)
                if walked and later.time - earlier.time < LONGEST_GAP and lens == self._lens:
                    self._measure(earlier, later)
                self._advance()
                if walked and time - self._compass_read > COMPASS_PERIOD:
                    self._compass_read = time
                    self._read_compass(later)
                if self.measured:
                    self._correction = Pose(*self._state[POSE].tolist()).compose(later.torso.relative(Pose()))
                posture = self._state[EARLIER]
        roll, pitch = (self._state[MOUNT] - mount).tolist()
        self._lens = lens._replace(roll=lens.roll + roll, pitch=lens.pitch + pitch)
        return Corrected(self._at_capture(time, history, posture) if self.measured else history(time), self._lens)

    def _at_capture(self, time: float, history: History, posture: Array) -> RobotState:
        instant = time + self._state[DELAY]
        state = self.correct(_between(history, instant))
        (x, y, z), (roll, pitch, yaw), joints = state.position, state.angles, state.joints.copy()
        joints[PAN] += self._state[NECK] + posture[3]
        rolled, pitched = (self._state[VERTICAL] + posture[1:3]).tolist()
        x, y, _ = Pose(x, y, yaw).compose(Pose(z * posture[2], -z * posture[1]))
        angles = roll + rolled, pitch + pitched, yaw
        return state._replace(joints=joints, position=(x, y, z + float(posture[0])), angles=angles)

    def _predict(self, earlier: _Keyframe, later: _Keyframe) -> bool:
        """Sets the step and the later posture by legs and gyro. False if the robot has stood."""
        x, y, turn = earlier.torso.relative(later.torso)
        turn, gap = wrap(turn), later.time - earlier.time
        walked = math.hypot(x, y) > LEAST_STEP or abs(turn) > LEAST_TURN
        # After a long gap it cannot be told for how much of it the robot has walked.
        walking, kept = min(gap, LONGEST_GAP) * walked, math.exp(-gap / POSTURE_TIME)
        motion, noise = np.eye(SIZE), np.zeros(SIZE)
        motion[LATER.start : STEP.stop] = 0
        motion[LATER, EARLIER] = kept * np.eye(4)
        motion[STEP, [STRIDE, DRIFT, BIAS, GYRO_SCALE]] = (x, -y, 0, 0), (y, x, 0, 0), (0, 0, walking, turn)
        noise[: POSE.start], noise[LATER] = np.square(LASTING_WANDER) * walking, (1 - kept**2) * POSTURE_DEVIATIONS**2
        noise[LATER][1:] += (JITTER * later.rates[3:]) ** 2
        slip = SLIP**2 * gap * walked + SLIP_SHARE**2 * (x * x + y * y) + 1e-10
        noise[STEP] = slip, slip, YAW_NOISE**2 * gap * walked + (YAW_SHARE * turn) ** 2 + 1e-10
        self._state, self._covariance = motion @ self._state, motion @ self._covariance @ motion.T + np.diag(noise)
        self._state[STEP] += x, y, turn
        return walked

    def _measure(self, earlier: _Keyframe, later: _Keyframe) -> None:
        earlier_slopes, later_slopes = earlier.slopes(EARLIER), later.slopes(LATER)

        def cameras(state: Array) -> tuple[Camera, Camera, Array]:
            """Both in the later torso's frame, and their slopes (12, SIZE) by the state."""
            step = Pose(*state[STEP])
            first = earlier.corrected(earlier_slopes, state).seen_from(step)
            back = rotation_from_angles(0, 0, -step.yaw)
            slopes = np.vstack([later_slopes, back @ earlier_slopes[:3], back @ earlier_slopes[3:]])
            slopes[6:8, STEP] = np.column_stack([-back[:2, :2], (first.position[1], -first.position[0])])
            slopes[11, STEP.stop - 1] = -1
            return later.corrected(later_slopes, state), first, slopes

        self.pictures += 1
        prior = state = self._state
        camera, earlier_camera, _ = cameras(state)
        matches = find_matches(later.grey, camera, earlier.grey, earlier_camera)
        if len(matches.later) < 3:
            return
        may_be_floor = np.ones(len(matches.later), bool)
        if earlier.floor is not None:
            x, y = np.rint(matches.earlier).clip(0, np.subtract(earlier.floor.shape[::-1], 1)).astype(int).T
            may_be_floor = cv2.erode(earlier.floor, np.ones((WINDOW // 2,) * 2, np.uint8))[y, x] > 0
        for tolerance in TOLERANCES:
            camera, earlier_camera, slopes = cameras(state)
            equations = normal_equations(matches, camera, earlier_camera, tolerance, may_be_floor)
            # While the tolerance is wide, wrong matches count too, so the matches are trusted less.
            trust = (TOLERANCES[-1] / tolerance) ** 2
            information = trust * slopes.T @ equations.information @ slopes
            covariance = np.linalg.solve(np.eye(SIZE) + self._covariance @ information, self._covariance)
            state = prior + covariance @ (trust * slopes.T @ equations.gradient + information @ (state - prior))
        change = (state - prior)[STEP]
        if change @ np.linalg.solve(self._covariance[STEP, STEP], change) < WORST_SURPRISE:
            self._state, self._covariance = state, (covariance + covariance.T) / 2
            self.measured += 1

    def _advance(self) -> None:
        """Adds the step to the pose, so that the later picture becomes the earlier one."""
        pose = Pose(*self._state[POSE].tolist())
        moved = pose.compose(Pose(*self._state[STEP].tolist()))
        motion = np.eye(SIZE)
        motion[EARLIER.start : STEP.stop] = 0
        motion[EARLIER, LATER], motion[POSE, STEP] = np.eye(4), rotation_from_angles(0, 0, pose.yaw)
        motion[POSE.start : YAW, YAW] = pose.y - moved.y, moved.x - pose.x
        self._state, self._covariance = motion @ self._state, motion @ self._covariance @ motion.T
        self._state[POSE] = moved

    def _read_compass(self, picture: _Keyframe) -> None:
        """Each level edge corrects the heading by a direction seen before. Or it adds a new one."""
        camera_slopes, before = picture.slopes(EARLIER), self._state
        edges = level_edges(picture.grey, picture.corrected(camera_slopes, before))
        unknown: list[float] = []
        for direction, error, slopes in list(zip(*edges, strict=True))[:MOST_EDGES]:
            slopes = slopes @ camera_slopes[3:]
            direction += slopes @ (self._state - before) + self._state[YAW]
            slopes[YAW] = 1
            rows = np.eye(SIZE)[DIRECTIONS] - slopes
            misses = _modulo_right_angle(direction - self._state[DIRECTIONS])
            variances = np.einsum("ki,ij,kj->k", rows, self._covariance, rows) + error**2
            fitting = (np.abs(misses) < np.clip(EDGE_GATE * np.sqrt(variances), *GATES)) * self._support
            if fitting.any():
                known = int(fitting.argmax())
                gain = self._covariance @ rows[known] / variances[known]
                self._state = self._state + gain * misses[known]
                self._covariance = self._covariance - np.outer(gain, gain) * variances[known]
                self._support[known] += 1
            elif (
                error < SURE_EDGE
                or (np.abs(_modulo_right_angle(direction - np.array(unknown))) < EDGE_GATE * error).any()
            ):
                slot = int(self._support.argmin())
                motion, new = np.eye(SIZE), DIRECTIONS.start + slot
                motion[new], self._support[slot] = slopes, 2
                self._state = np.where(np.arange(SIZE) == new, direction, self._state)
                self._covariance = motion @ self._covariance @ motion.T
                self._covariance[new, new] += error**2
            else:
                unknown.append(direction)


def camera_of(state: RobotState, lens: CameraIntrinsics) -> Camera:
    """The head's camera in the world."""
    position, rotation = camera_in_torso(state.joints, lens.pitch, lens.roll)
    torso = rotation_from_angles(*state.angles)
    return Camera(lens, state.position + torso @ position, torso @ rotation)


def _modulo_right_angle(angles: Array) -> Array:
    return (angles + math.pi / 4) % (math.pi / 2) - math.pi / 4


def _torso(state: RobotState) -> Pose:
    return Pose(*state.position[:2], state.angles[2])


def _between(history: History, time: float) -> RobotState:
    """The state at a time between two motor cycles. A turning head moves several pixels in one."""
    near = history(time)
    other = history(near.time + math.copysign(PERIOD, time - near.time))
    share = (time - near.time) / (other.time - near.time) if other.time != near.time else 0.0
    roll, pitch, yaw = (a + share * wrap(b - a) for a, b in zip(near.angles, other.angles, strict=True))
    return near._replace(joints=near.joints + share * (other.joints - near.joints), angles=(roll, pitch, yaw))
