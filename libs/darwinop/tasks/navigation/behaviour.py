"""Walks to the goals, around what the camera sees."""

import math

from darwinop.behaviour.body import Body
from darwinop.behaviour.view import View
from darwinop.core.errors import TaskFailed
from darwinop.core.geometry import Array, Point, Pose
from darwinop.model.darwin_op import PERIOD
from darwinop.tasks.navigation.ground import PATCH, GroundFinder, GroundImage, PosedImage, colour_before_feet
from darwinop.tasks.navigation.image_space_planner import ImageSpacePlanner
from darwinop.tasks.navigation.local_planner import LocalPlan, LocalPlanner
from darwinop.tasks.navigation.overlay import camera_overlay, map_overlay
from darwinop.tasks.navigation.self_mask import self_mask
from darwinop.tasks.navigation.settings import NavigationSettings
from darwinop.tasks.navigation.stages import confirmation, stages

HEAD_TIME = 0.25  # for the head to turn and settle, s
RESTING_PERIOD = 0.4  # between pictures while the robot stands, s
ONE_PLACE = 0.6  # a robot that stays within this distance makes no headway, m
PICTURE_PERIOD = 3.0  # between the first pictures kept for the report, s
SLOW = 0.04  # m/s


def navigate(body: Body) -> None:
    settings = body.settings.navigation
    pitch = math.radians(settings.pixels.pitch_deg)
    if settings.method == "memory":
        pitch = math.atan2(body.settings.gait.torso_height, sum(PATCH[0]) / 2)
    body.look(0.0, pitch)
    body.wait(max(HEAD_TIME, 0 if body.localised else settings.still_time - body.settings.body.rest_time))
    view = body.view()
    if settings.depth and view.depth is None:
        raise TaskFailed("navigation.depth is set, but the robot has no depth camera")
    colours = body.colours.floor or [colour_before_feet(view.image, view.camera_in_world, view.pose)]
    monitor = GoalMonitor(body, GroundFinder(colours, settings.ground))
    if settings.method == "memory":
        _by_memory(body, monitor, view, pitch)
    else:
        _by_pixels(body, monitor)
    body.journal.event("arrived")
    body.stop()


class GoalMonitor:
    """What both methods share: seeing the ground, where to go, and when to stop trying."""

    def __init__(self, body: Body, ground: GroundFinder) -> None:
        settings: NavigationSettings = body.settings.navigation
        self._body, self._ground, self._settings = body, ground, settings
        self._home = self._anchor = body.pose[:2]
        self._since = body.time
        start = Pose(*settings.start, math.radians(settings.start_heading_deg))
        self._in_world = body.localised or body.told_start
        self._world = Pose() if self._in_world else body.pose.compose(start.relative(Pose()))

    def sight(self, view: View) -> GroundImage:
        depth = view.depth if self._settings.depth else None
        return self._ground.sight(view.time, view.image, view.camera_in_world, depth)

    @property
    def goal(self) -> Point:
        """In the frame of the body's pose. Until it is told a goal, the robot stays where it is."""
        body = self._body
        if body.goal is None and self._in_world:
            return self._home
        return self._world.compose(Pose(*(body.goal or self._settings.goal)))[:2]

    @property
    def last(self) -> bool:
        """Whether no other goal will follow."""
        return self._body.last_goal if self._body.goal is not None else not self._in_world

    @property
    def arrived(self) -> bool:
        return math.dist(self._body.pose[:2], self.goal) < self._settings.arrival

    def finished(self) -> bool:
        """Raises TaskFailed if the robot is stuck."""
        place, time = self._body.pose[:2], self._body.time
        if not self.last or math.dist(place, self._anchor) > ONE_PLACE:
            self._anchor, self._since = place, time
        if time - self._since > self._settings.patience:
            raise TaskFailed(f"no headway for {self._settings.patience:g} s")
        return self.last and self.arrived


def _by_pixels(body: Body, monitor: GoalMonitor) -> None:
    """Two pictures towards the end of each single support, and the next step decided in the double support."""
    planner, paper = ImageSpacePlanner(body.settings.navigation), body.settings.navigation.pixels
    busiest = -1
    while not monitor.finished():
        body.wait_for_landing(before=paper.frame_gap)
        first = body.view()
        body.wait(paper.frame_gap - PERIOD)
        second = body.view()
        with body.journal.deciding():
            previous, current = PosedImage(first.time, first.image, first.camera_in_world), monitor.sight(second)
            choice = planner.decide(previous, current, second.pose, monitor.goal)
        if monitor.arrived:
            body.journal.event("waiting: for a goal")
            body.stop()
            body.wait_until(lambda: monitor.last or not monitor.arrived)
            continue
        body.walk(choice.step)
        body.journal.event("turning: no pixel is feasible" if choice.pixel is None else "walking")
        body.show(confirmation(current, choice))
        for obstacle in choice.regions.obstacles:
            _note_velocity(body, current.time, current.camera.to_floor(obstacle.corner), obstacle.velocity)
        # The report shows the moment at which most floor was lost to moving obstacles.
        if choice.pixel is not None and choice.regions.swept > 1.5 * busiest:
            busiest = choice.regions.swept
            for caption, picture in stages(previous, current, choice).items():
                body.journal.picture(caption, picture)


def _by_memory(body: Body, monitor: GoalMonitor, view: View, pitch: float) -> None:
    """A picture at each footfall, so that all catch the sway alike and the order is in time for the next step."""
    settings = body.settings.navigation
    planner = LocalPlanner(settings, body.settings.gait, body.pose[:2], (0.0, pitch))
    pictures, next_picture = 0, body.time + 1
    while not monitor.finished():
        with body.journal.deciding():
            sight = monitor.sight(view)
            planner.see(sight, self_mask(sight.camera.position, view.state.position, view.state.angles, view.pose))
            plan = planner.decide(sight, body.time, body.pose, body.velocity, monitor.goal, body.settings.body.latency)
        if plan.velocity is None:
            body.stop(wait=False)
        else:
            body.walk(plan.velocity)
        body.look(*plan.gaze)
        body.journal.event(_doing(plan))
        body.show(picture := camera_overlay(sight, plan))
        for track in planner.movers.tracks:
            if track.seen == sight.time:
                _note_velocity(body, sight.time, track.at(sight.time), track.velocity)
        if body.time >= next_picture or (plan.hopeless and monitor.last):
            pictures, next_picture = pictures + 1, body.time + max(PICTURE_PERIOD, body.time / 3)
            body.journal.picture(f"View {pictures}", picture)
            key = "route blue, manoeuvre green, movers red"
            body.journal.picture(f"The remembered floor: {key}", map_overlay(planner.memory, plan))
        if plan.hopeless and monitor.last:
            body.stop()
            raise TaskFailed("there is no way to the goal: obstacles close it off")
        body.wait(RESTING_PERIOD if plan.velocity is None else view.time + settings.manoeuvre.period - body.time)
        body.wait_for_landing(before=PERIOD)
        view = body.view()


def _doing(plan: LocalPlan) -> str:
    if not plan.situation.costs.exists:
        return "blocked: no way is known"
    if plan.velocity is None:
        return "waiting: for a goal"
    forward, left, turn = plan.velocity
    if forward < -SLOW:
        return "backing off"
    if forward > max(SLOW, abs(left)):
        return "walking"
    return "side-stepping" if abs(left) > SLOW else "turning" if abs(turn) > 10 * SLOW else "waiting"


def _note_velocity(body: Body, time: float, place: Array, velocity: Array) -> None:
    """Only with GPS can the report hold it against the truth."""
    if body.localised:
        (x, y), (vx, vy) = place.tolist(), velocity.tolist()
        body.journal.row("velocities", t=time, x=x, y=y, vx=vx, vy=vy)
