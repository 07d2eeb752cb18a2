"""A Body without physics, on a painted floor: the real behaviour and the real rules at a tenth of a run's cost."""

import math
from types import SimpleNamespace

import cv2
import numpy as np

from darwinop.behaviour.body import Body
from darwinop.behaviour.journal import Journal
from darwinop.behaviour.settings import profile
from darwinop.control.commands import Step, Velocity, ramped, within_limits
from darwinop.control.energy import EnergyMeter
from darwinop.core.errors import Stopped, TaskFailed
from darwinop.core.geometry import Pose, clamp, rotation_from_angles
from darwinop.core.records import overlay
from darwinop.perception.camera import Camera
from darwinop.perception.colours import Colours
from darwinop.tasks.marathon.behaviour import marathon
from darwinop.tasks.marathon.evaluation.rules import MarathonRules
from darwinop.world.referee.rules import GroundTruth
from darwinop.world.referee.scene import Scene, Tape
from darwinop.world.robot_node import LENSES
from darwinop.world.stage import stage_of

TICK, EYE_HEIGHT = 0.06, 0.39


def camera_at(pose, pan=0.0, pitch=0.66):
    position = np.array([*pose.to_parent((0.02, 0)), EYE_HEIGHT])
    return Camera(LENSES["real"], position, rotation_from_angles(0, pitch, pose.yaw + pan))


class Painter:
    """Draws a layout's tapes as a camera sees them."""

    def __init__(self, layout):
        self.layout, self.tapes, quads = layout, [], []
        for fields in (node.fields for node in stage_of(layout).nodes):
            edges = np.add(fields["edges"], fields["translation"])[:, :2]
            painted = np.isin(np.arange(0, len(edges) - 2, 2), [face[0] for face in fields["faces"]])
            self.tapes.append(Tape(fields["name"], edges[0::2], edges[1::2], painted))
            for first in 2 * np.flatnonzero(painted):
                near, far = edges[first : first + 2], edges[first + 2 : first + 4]
                cuts = np.linspace(near, far, 2 + int(math.dist(near[0], far[0]) / 0.15))
                quads.append(np.concatenate([cuts[:-1], cuts[1:, ::-1]], axis=1))
        self._quads = np.concatenate(quads)
        colours = np.array([layout.floor.colour, layout.line.colour])[:, ::-1]
        self._floor, self._tape = np.minimum(255 * colours * layout.light, 255).tolist()
        self._bare = np.full((240, 320, 3), self._floor, np.uint8)

    def picture(self, camera):
        image, quads = self._bare.copy(), camera.to_image(self._quads)
        for quad in quads[(np.abs(quads - (160, 120)) < 600).all(axis=(1, 2))]:
            cv2.fillConvexPoly(image, np.rint(16 * quad).astype(np.int32), self._tape, shift=4)
        return image


class Puppet:
    """`slip` scales the odometry, `drift` (rad/s) turns it, and `squint` (rad) is an unknown pitch of the camera.

    A fall is (time, forward, left, turn): the robot is set down there, and its odometry notes only the turn.
    """

    views = Body.views

    def __init__(self, layout, settings=None, slip=1.0, drift=0.0, squint=0.0, falls=(), colours=None, folder=None):
        self.settings = overlay(settings or profile(), {"body": {"check_camera": False}})
        self.colours, self.journal = colours or Colours(), Journal(folder)
        self.journal.clock = lambda: self.time
        self.time, self.falls, self.pose, self.velocity = 0.0, 0, Pose(), Velocity()
        self.truth, self.verdict, self._painter = layout.start_pose, None, Painter(layout)
        self.rules = MarathonRules(Scene("marathon", layout.seconds, tapes=self._painter.tapes))
        self._slip, self._drift, self._squint, self._falls = slip, drift, squint, list(falls)
        self._command, self._head, self._gaze, self._says, self._landing = None, (0.0, 0.6), (0.0, 0.6), "", 0.0
        self._shake = np.random.default_rng(0)

    def race(self):
        """Runs the behaviour to the referee's verdict."""
        try:
            try:
                marathon(self)
                self._says = "done"
            except TaskFailed as failure:
                self._says = f"failed: {failure}"
            self.wait_until(lambda: False)
        except Stopped:
            return SimpleNamespace(**self.verdict._asdict(), **self.rules.metrics())

    def walk(self, command):
        self._command = command

    def stop(self):
        self._command = None
        self.wait_until(lambda: self.velocity == Velocity())

    def look(self, pan, pitch):
        self._gaze = pan, pitch

    def look_at(self, point):
        self.look(math.atan2(point[1], point[0]), math.atan2(EYE_HEIGHT, math.hypot(*point)))

    def view(self):
        self._tick(TICK / 6)
        pan, pitch = self._head
        image = self._painter.picture(camera_at(self.truth, pan, pitch + self._squint + self._shake.normal(0, 0.004)))
        cameras = {"camera": camera_at(Pose(), pan, pitch), "camera_in_world": camera_at(self.pose, pan, pitch)}
        state = SimpleNamespace(angles=(0.0, 0.0, self.pose.yaw))
        return SimpleNamespace(image=image, time=self.time, pose=self.pose, state=state, **cameras)

    def wait(self, seconds):
        end = self.time + seconds
        while self.time < end - 1e-6:
            self._tick(min(TICK, end - self.time))

    def wait_until(self, condition):
        while not condition():
            self._tick(TICK)

    def wait_for_landing(self):
        self.wait(self._landing - self.time)
        self._tick(1e-4)

    def measure_energy(self):
        return EnergyMeter()

    def show(self, image):
        """There is no screen."""

    def _tick(self, period):
        gait, command = self.settings.gait, self._command or Velocity()
        if self.time >= self._landing - 1e-6:
            duration = command.duration if isinstance(command, Step) else gait.step_time
            wanted = within_limits(command.velocity if isinstance(command, Step) else command, gait)
            self.velocity, self._landing = ramped(self.velocity, wanted, duration, gait), self.time + duration
        forward, left, turn = (period * part for part in self.velocity)
        self.truth = self.truth.compose(Pose(forward, left, turn))
        self.pose = self.pose.compose(Pose(forward * self._slip, left * self._slip, turn + self._drift * period))
        reach = self.settings.body.head_speed * period
        self._head = [now + clamp(goal - now, -reach, reach) for now, goal in zip(self._head, self._gaze, strict=True)]
        self.time += period
        if self._falls and self.time >= self._falls[0][0]:
            thrown = Pose(*self._falls.pop(0)[1:])
            self.truth, self.pose = self.truth.compose(thrown), self.pose.compose(Pose(yaw=thrown.yaw))
            self.falls, self.velocity = self.falls + 1, Velocity()
        self.verdict = self.rules.judge(GroundTruth(self.time, self.truth, says=self._says))
        if self.verdict:
            raise Stopped
