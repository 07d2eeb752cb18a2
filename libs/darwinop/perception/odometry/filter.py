"""An iterated Kalman filter over the step between two pictures, which also learns the robot's lasting errors.

The legs and the gyro predict the step, and the pictures measure it. They see only the step, never the pose itself, so
the pose is corrected through what it owes to the lasting errors, and by the compass.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np

from darwinop.control.motion_manager import RobotState
from darwinop.core.geometry import Array, Pose, rotation_from_angles, wrap
from darwinop.model.darwin_op import PAN
from darwinop.model.interface import CameraIntrinsics
from darwinop.perception.camera import Camera
from darwinop.perception.odometry import state as at
from darwinop.perception.odometry.compass import Compass
from darwinop.perception.odometry.matches import WINDOW, Matches, find_matches, grey_picture
from darwinop.perception.odometry.state import Belief, History, PosedPicture, between_cycles, torso_of
from darwinop.perception.odometry.two_views import normal_equations

# Of the lasting errors, in their order: the standard deviation at the start, and that added in a second of walking.
LASTING_DEVIATIONS = 0.018, 0.018, 0.01, 0.012, 0.012, 0.02, 0.01, 0.015, 0.03, 0.006
LASTING_WANDER = 0, 0, 0, 0.001, 0.001, 0.0003, 0.0005, 0.0005, 0.003, 0
POSTURE_DEVIATIONS, POSTURE_TIME = np.array([0.003, 0.008, 0.008, 0.001]), 0.5  # m and rad; s that they last
JITTER = 0.003  # of a picture's time, s
SLIP, SLIP_SHARE = 0.008, 0.06  # a step's deviation: m in a second of walking, and a share of its length
YAW_NOISE, YAW_SHARE = 0.005, 0.005  # the same for its turn, rad
TOLERANCES = 20.0, 8.0, 4.0, 3.0  # of each iteration, in a match's standard deviations
LEAST_GAP, LONGEST_GAP = 0.15, 1.5  # between two pictures that are compared, s
COMPASS_PERIOD = 0.35  # between the pictures whose edges are read, s
NEW_VIEW = 0.4  # the head's turn after which a robot that stands reads them again, rad
LEAST_STEP, LEAST_TURN = 0.002, 0.001  # a robot that has moved less has stood; m, rad
LEAST_ON_FLOOR = 4  # with fewer points on the floor, outlines and shadows that move would decide
WORST_SURPRISE = 40.0  # χ² of a step beside its prediction; a larger one is a mismatch


class Corrected(NamedTuple):
    """The robot as it was when a picture was taken, and the lens with its mounting error."""

    state: RobotState
    lens: CameraIntrinsics


class VisualOdometry:
    """Until the pictures have told it something, it changes nothing."""

    def __init__(self) -> None:
        deviations = np.zeros(at.SIZE)
        deviations[at.LASTING], deviations[at.EARLIER] = LASTING_DEVIATIONS, POSTURE_DEVIATIONS
        self._belief, self._compass = Belief(np.zeros(at.SIZE), np.diag(deviations**2)), Compass()
        self._earlier: PosedPicture | None = None
        self._lens: CameraIntrinsics | None = None  # the last that it gave
        self._correction: Pose | None = None  # of the frame in which the legs and the gyro count
        self._compass_read, self._compass_heading, self._steps_measured = -math.inf, 0.0, 0

    @property
    def gyro_bias(self) -> float:
        """What the gyro still reads too much about the vertical, rad/s."""
        return -float(self._belief.mean[at.BIAS])

    def correct(self, state: RobotState) -> RobotState:
        """The state with its place and heading corrected."""
        if self._correction is None:
            return state
        x, y, yaw = self._correction.compose(torso_of(state))
        position, angles = (x, y, state.position[2]), (*state.angles[:2], wrap(yaw))
        return state._replace(position=position, angles=angles, pose=self._correction.compose(state.pose))

    def note_floor(self, time: float, mask: Array, moving: Array | None = None) -> None:
        """Says which pixels show floor, by bytes of any size, in the picture that was stamped about `time`, s.

        Without this, the low parts of furniture may pass for floor, and make the steps seem longer than they are.
        `moving` marks likewise the pixels that are of no use at all. On a plain floor a slow mover would be followed.
        """
        if self._earlier and abs(time - self._earlier.time) < LEAST_GAP / 2:
            size = self._earlier.grey.shape[::-1]
            moving = None if moving is None else cv2.resize(moving, size)
            self._earlier = replace(self._earlier, floor=cv2.resize(mask, size), moving=moving)

    def update(self, image: Array, time: float, lens: CameraIntrinsics, history: History) -> Corrected:
        """Takes a BGR picture, stamped `time`. Give it the lens that it last gave, unless that was measured anew."""
        mount, posture = self._belief.mean[at.MOUNT], np.zeros(4)
        if self._earlier is None or time - self._earlier.time >= LEAST_GAP or lens != self._lens:
            self._add(PosedPicture.of(grey_picture(image), time, lens, history, self._belief.mean), lens == self._lens)
            posture = self._belief.mean[at.EARLIER]
        roll, pitch = (self._belief.mean[at.MOUNT] - mount).tolist()
        self._lens = lens._replace(roll=lens.roll + roll, pitch=lens.pitch + pitch)
        return Corrected(self._at_capture(time, history, posture) if self._correction else history(time), self._lens)

    def _add(self, later: PosedPicture, same_lens: bool) -> None:
        earlier, self._earlier, walked = self._earlier, later, False
        if earlier is None:
            self._belief.mean[at.POSE] = later.torso
        else:
            step, gap = earlier.torso.relative(later.torso), later.time - earlier.time
            walked = math.hypot(step.x, step.y) > LEAST_STEP or abs(step.yaw) > LEAST_TURN
            self._belief = _predicted(self._belief, step, gap, walked, later.rates)
            if walked and gap < LONGEST_GAP and same_lens and (measured := _measured(self._belief, earlier, later)):
                self._belief, self._steps_measured = measured, self._steps_measured + 1
            self._belief = _advanced(self._belief)
        # The same edges, read again from the same place, would say nothing new.
        fresh = walked or abs(wrap(later.camera.heading - self._compass_heading)) > NEW_VIEW
        if (fresh or not self._compass.support.any()) and later.time - self._compass_read > COMPASS_PERIOD:
            self._belief = self._compass.read(self._belief, later)
            self._compass_read, self._compass_heading = later.time, later.camera.heading
        if self._steps_measured or self._compass.corrections:
            self._correction = Pose(*self._belief.mean[at.POSE].tolist()).compose(later.torso.relative(Pose()))

    def _at_capture(self, time: float, history: History, posture: Array) -> RobotState:
        mean, (higher, rolled, pitched, turned) = self._belief.mean, posture.tolist()
        state = self.correct(between_cycles(history, time + mean[at.DELAY]))
        (x, y, z), (roll, pitch, yaw), joints = state.position, state.angles, state.joints.copy()
        joints[PAN] += mean[at.NECK] + turned
        x, y, _ = Pose(x, y, yaw).compose(Pose(z * pitched, -z * rolled))
        roll, pitch = (mean[at.VERTICAL] + (roll + rolled, pitch + pitched)).tolist()
        return state._replace(joints=joints, position=(x, y, z + higher), angles=(roll, pitch, yaw))


def _predicted(belief: Belief, step: Pose, gap: float, walked: bool, rates: Array) -> Belief:
    """With the step that legs and gyro have made in `gap` seconds, and the later picture's posture."""
    x, y, turn = step
    # After a long gap it cannot be told for how much of it the robot has walked.
    walking, kept = min(gap, LONGEST_GAP) * walked, math.exp(-gap / POSTURE_TIME)
    matrix, noise = np.eye(at.SIZE), np.zeros(at.SIZE)
    matrix[at.LATER.start : at.STEP.stop] = 0
    matrix[at.LATER, at.EARLIER] = kept * np.eye(4)
    matrix[at.STEP, [at.STRIDE, at.DRIFT, at.BIAS, at.GYRO_SCALE]] = (x, -y, 0, 0), (y, x, 0, 0), (0, 0, walking, turn)
    noise[at.LASTING], noise[at.LATER] = np.square(LASTING_WANDER) * walking, (1 - kept**2) * POSTURE_DEVIATIONS**2
    noise[at.LATER][1:] += (JITTER * rates[3:]) ** 2
    slip = SLIP**2 * gap * walked + SLIP_SHARE**2 * (x * x + y * y) + 1e-10
    noise[at.STEP] = slip, slip, YAW_NOISE**2 * gap * walked + (YAW_SHARE * turn) ** 2 + 1e-10
    predicted = belief.mapped(matrix, noise)
    predicted.mean[at.STEP] += step
    return predicted


def _measured(prior: Belief, earlier: PosedPicture, later: PosedPicture) -> Belief | None:
    """Corrected by the points that the two pictures share; None if they are not to be trusted."""
    earlier_slopes, later_slopes = earlier.slopes(at.EARLIER), later.slopes(at.LATER)

    def cameras(mean: Array) -> tuple[Camera, Camera, Array]:
        """The later and the earlier one in the later torso's frame, and their slopes (12, SIZE) by the state."""
        step = Pose(*mean[at.STEP])
        first, back = earlier.corrected(earlier_slopes, mean).seen_from(step), rotation_from_angles(0, 0, -step.yaw)
        slopes = np.vstack([later_slopes, back @ earlier_slopes[:3], back @ earlier_slopes[3:]])
        slopes[6:8, at.STEP] = np.column_stack([-back[:2, :2], (first.position[1], -first.position[0])])
        slopes[11, at.STEP.stop - 1] = -1
        return later.corrected(later_slopes, mean), first, slopes

    mean = prior.mean
    camera, earlier_camera, _ = cameras(mean)
    matches = find_matches(later.grey, camera, earlier.grey, earlier_camera)
    x, y = np.rint(matches.earlier).clip(0, np.subtract(earlier.grey.shape[::-1], 1)).astype(int).T
    if earlier.moving is not None:
        still = earlier.moving[y, x] == 0
        matches, x, y = Matches(*(part[still] for part in matches)), x[still], y[still]
    if len(matches.later) < LEAST_ON_FLOOR:
        return None
    may_be_floor = np.ones(len(matches.later), bool)
    if earlier.floor is not None:
        # The line on which a thing stands is floor too, so it is enough that there is floor just below a point.
        below = np.minimum(y + WINDOW // 3, len(earlier.floor) - 1)
        may_be_floor = cv2.erode(earlier.floor, np.ones((1, WINDOW // 2), np.uint8))[below, x] > 0
    for tolerance in TOLERANCES:
        camera, earlier_camera, slopes = cameras(mean)
        equations = normal_equations(matches, camera, earlier_camera, tolerance, may_be_floor)
        # While the tolerance is wide, wrong matches count too, so the matches are trusted less.
        trust = (TOLERANCES[-1] / tolerance) ** 2
        information = trust * slopes.T @ equations.information @ slopes
        covariance = np.linalg.solve(np.eye(at.SIZE) + prior.covariance @ information, prior.covariance)
        mean = prior.mean + covariance @ (trust * slopes.T @ equations.gradient + information @ (mean - prior.mean))
    change = (mean - prior.mean)[at.STEP]
    surprise = change @ np.linalg.solve(prior.covariance[at.STEP, at.STEP], change)
    sound = equations.on_floor >= LEAST_ON_FLOOR and surprise < WORST_SURPRISE
    return Belief(mean, (covariance + covariance.T) / 2) if sound else None


def _advanced(belief: Belief) -> Belief:
    """With the step added to the pose, so that the later picture becomes the earlier one."""
    pose = Pose(*belief.mean[at.POSE].tolist())
    moved, matrix = pose.compose(Pose(*belief.mean[at.STEP].tolist())), np.eye(at.SIZE)
    matrix[at.EARLIER.start : at.STEP.stop] = 0
    matrix[at.EARLIER, at.LATER], matrix[at.POSE, at.STEP] = np.eye(4), rotation_from_angles(0, 0, pose.yaw)
    matrix[at.POSE.start : at.YAW, at.YAW] = pose.y - moved.y, moved.x - pose.x
    advanced = belief.mapped(matrix)
    advanced.mean[at.POSE] = moved
    return advanced
