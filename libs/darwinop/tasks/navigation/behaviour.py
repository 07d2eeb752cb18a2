"""Walks to the goals, around what the camera sees."""

import math

import numpy as np

from darwinop.behaviour.body import Body
from darwinop.behaviour.camera_check import check_camera
from darwinop.behaviour.view import View
from darwinop.control.commands import Velocity
from darwinop.core.errors import InputError, TaskFailed
from darwinop.core.geometry import Array
from darwinop.core.references import load_subclass
from darwinop.model.darwin_op import PERIOD
from darwinop.perception.odometry.state import torso_of
from darwinop.tasks.navigation.gaze import GazeController, highest_pitch, path_ahead
from darwinop.tasks.navigation.goal_monitor import GoalMonitor
from darwinop.tasks.navigation.ground import DARKEST, GroundFinder, PosedImage, colour_before_feet
from darwinop.tasks.navigation.image_space_planner import ImageSpacePlanner
from darwinop.tasks.navigation.local_planner import LocalPlanner
from darwinop.tasks.navigation.overlay import camera_overlay, map_overlay
from darwinop.tasks.navigation.perception import NavigationPerception
from darwinop.tasks.navigation.planner import LocalPlan, NavigationPlanner, NavigationState
from darwinop.tasks.navigation.settings import NavigationSettings
from darwinop.tasks.navigation.stages import confirmation, stages

PLANNERS: dict[str, type[NavigationPlanner]] = {"memory": LocalPlanner}
HEAD_TIME = 0.25  # for the head to turn and settle, s
LOOK_AROUND = 0.9, -0.9, 0.0  # the pans before the first step, rad
STANDING_PERIOD = 0.4  # between images while the robot stands, s
PICTURE_PERIOD = 3.0  # between the first pictures kept for the report, s
BUSIER = 1.5  # the paper's stages are pictured again when movers cover this many times as much floor
MIN_SPEED, MIN_TURN = 0.04, 0.4  # below these, the timeline says that the robot waits; m/s and rad/s


def navigate(body: Body) -> None:
    """Returns at the last goal. Raises TaskFailed if the camera shows nothing, or the goal cannot be reached."""
    settings: NavigationSettings = body.settings.navigation
    check_camera(body)
    # The published method plans in the image, so it has no use for the occupancy grid that all other planners get.
    if settings.method == "pixels":
        _walk_by_image(body)
    else:
        planner = PLANNERS.get(settings.method) or load_subclass(settings.method, NavigationPlanner)
        _walk_by_grid(body, planner(body.settings))
    body.journal.event("arrived")
    body.stop()


def _first_view(body: Body, pitch: float) -> View:
    """Stands and looks down by `pitch`."""
    settings: NavigationSettings = body.settings.navigation
    body.look(0.0, pitch)
    body.wait(max(HEAD_TIME, 0 if body.localised else settings.still_time - body.settings.body.rest_time))
    first = body.view()
    if settings.depth and first.depth is None:
        raise TaskFailed("navigation.depth is set, but the robot has no depth camera")
    if np.median(first.image[::8, ::8].max(axis=2)) < DARKEST:
        raise TaskFailed("the camera sees nothing: it is covered, or the room is dark")
    return first


def _look_around(body: Body, perception: NavigationPerception, view: View, pitch: float) -> View:
    """Adds `view` and one to each side to the map, and gives a last one, straight ahead.

    The heading is known best before the first step, so visual odometry should meet the room's edges now.
    """
    for pan in LOOK_AROUND:
        perception.update(view)
        turn = abs(pan - body.joints["Neck"])
        body.look(pan, pitch)
        body.wait(turn / body.settings.body.head_speed + HEAD_TIME / 2)
        view = body.view()
    return view


def _walk_by_image(body: Body) -> None:
    """Takes two images towards the end of each single support, and decides the next step in the double support."""
    settings: NavigationSettings = body.settings.navigation
    planner, paper = ImageSpacePlanner(settings), settings.pixels
    first = _first_view(body, math.radians(paper.pitch_deg))
    colours = body.colours.floor or [colour_before_feet(first.image, first.camera_in_world, first.pose)]
    finder = GroundFinder(colours, settings.ground)
    monitor, busiest = GoalMonitor(body), -1
    while not monitor.finished():
        body.wait_for_landing(before=paper.frame_gap)
        first = body.view()
        body.wait(paper.frame_gap - PERIOD)
        second = body.view()
        with body.journal.deciding():
            previous = PosedImage(first.time, first.image, first.camera_in_world)
            depth = second.depth if settings.depth else None
            current = finder.segment(second.time, second.image, second.camera_in_world, depth)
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
        if choice.pixel is not None and choice.regions.swept > BUSIER * busiest:
            busiest = choice.regions.swept
            for caption, picture in stages(previous, current, choice).items():
                body.journal.picture(caption, picture)


def _walk_by_grid(body: Body, planner: NavigationPlanner) -> None:
    """Takes an image at each footfall: all then catch the sway alike, and the command is in time for the step."""
    settings, gait = body.settings.navigation, body.settings.gait
    pitch = highest_pitch(body.lens)
    view = _first_view(body, pitch)
    monitor, perception = GoalMonitor(body), NavigationPerception(body.settings, body.colours, body.pose[:2])
    if settings.gaze and not body.localised:
        view = _look_around(body, perception, view, pitch)
    gaze = GazeController((0.0, pitch), settings.manoeuvre.period + gait.step_time)
    pictures, next_picture = 0, body.time + 1
    while not monitor.finished():
        with body.journal.deciding():
            seen = perception.update(view)
            if not body.localised:
                body.odometry.note_floor(view.time, seen.ground, perception.mover_mask(seen))
            tracks = list(perception.tracker.tracks)
            state = NavigationState(
                body.time, torso_of(body.state), body.velocity, monitor.goal, perception.grid, tracks
            )
            plan = _plan_in_full(planner, state)
            head = gaze.update(
                state, path_ahead(state.pose, plan.velocity) if plan.path is None else plan.path, seen.camera
            )
        if plan.velocity is None:
            body.stop(wait=False)
        else:
            body.walk(plan.velocity)
        body.look(*(head if settings.gaze else (0.0, highest_pitch(view.lens))))

        body.journal.event(_activity(plan))
        body.journal.route([] if plan.path is None else plan.path)
        body.show(picture := camera_overlay(seen, state, plan))
        for track in state.tracks:
            if track.seen == seen.time:
                _note_velocity(body, seen.time, track.at(seen.time), track.velocity)
        giving_up = plan.unreachable and monitor.last
        if body.time >= next_picture or giving_up:
            pictures, next_picture = pictures + 1, body.time + max(PICTURE_PERIOD, body.time / 3)
            body.journal.picture(f"View {pictures}", picture)
            key = "route blue, manoeuvre green, movers red"
            body.journal.picture(f"The remembered floor: {key}", map_overlay(state, plan))
        if giving_up:
            body.stop()
            raise TaskFailed("there is no way to the goal: obstacles close it off")
        period = max(view.time + settings.manoeuvre.period - body.time, gaze.settling * settings.gaze)
        body.wait(STANDING_PERIOD if plan.velocity is None else period)
        body.wait_for_landing(before=PERIOD)
        view = body.view()


def _plan_in_full(planner: NavigationPlanner, state: NavigationState) -> LocalPlan:
    """The planner's answer as a LocalPlan, checked, since the planner may be a user's."""
    answer = planner.plan(state)
    plan = answer if isinstance(answer, LocalPlan) else LocalPlan(answer)
    method = f"{type(planner).__name__}.plan"
    if plan.velocity is not None and not (isinstance(plan.velocity, Velocity) and np.isfinite(plan.velocity).all()):
        raise InputError(
            f"{method} gave {plan.velocity!r}; it must give a darwinop.Velocity of finite numbers, or None"
        )
    return plan._replace(path=_points(plan.path, method), trajectory=_points(plan.trajectory, method))


def _points(points: Array | None, method: str) -> Array | None:
    """None for fewer than two points, which have no direction."""
    if points is None or len(points) < 2:
        return None
    array = np.asarray(points, float)
    if array.shape[1:] != (2,) or not np.isfinite(array).all():
        raise InputError(f"{method} gave points of shape {array.shape}; they must be finite, and of shape (n, 2)")
    return array


def _activity(plan: LocalPlan) -> str:
    """What the report's timeline calls the plan."""
    if plan.blocked:
        return "blocked: no way is known"
    if plan.velocity is None:
        return "waiting: for a goal"
    forward, left, turn = plan.velocity
    if forward < -MIN_SPEED:
        return "backing off"
    if forward > max(MIN_SPEED, abs(left)):
        return "walking"
    return "side-stepping" if abs(left) > MIN_SPEED else "turning" if abs(turn) > MIN_TURN else "waiting"


def _note_velocity(body: Body, time: float, position: Array, velocity: Array) -> None:
    """Logs an obstacle's estimated velocity. Without a GPS the report could not compare it with the truth."""
    if body.localised:
        (x, y), (vx, vy) = position.tolist(), velocity.tolist()
        body.journal.row("velocities", t=time, x=x, y=y, vx=vx, vy=vy)
