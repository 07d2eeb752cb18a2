"""HuroCup's sprint: forwards over one line, then backwards over the other, keeping to the lane by sight."""

from darwinop.behaviour.body import Body
from darwinop.control.commands import Velocity
from darwinop.core.errors import NoCamera, warn
from darwinop.tasks.sprint.lane import Lane

TURN_GAIN = 1.5  # the rate of turn for each radian of heading error, 1/s
FIRST_LOOK = 0.6  # s for the head to settle
SLIP = 0.1  # of the way back, by which odometry may overstate it; the clock has stopped by then


def sprint(body: Body) -> None:
    """Runs out and back. Without a camera, or where it sees no lane, it keeps by odometry to the line it starts on."""
    gait, race = body.settings.gait, body.settings.sprint
    lane = Lane(body.pose, race.distance, race.width)
    sighted = race.by_sight and _look_down(body, lane)
    for name, speed, end in (
        ("forwards", gait.max_forward, race.distance + race.overshoot),
        ("backwards", -gait.max_backward, -race.overshoot - SLIP * race.distance),
    ):
        body.journal.event(name)
        _run_to(body, lane, speed, end, sighted)
    body.stop()


def _look_down(body: Body, lane: Lane) -> bool:
    """Turns the head to the lane. False if there is no camera."""
    try:
        body.view()
    except NoCamera:
        warn("there is no camera, so the sprint runs by odometry, and may veer. Give one with --camera 0")
        return False
    body.look_at(lane.gaze(body.pose))
    body.wait(FIRST_LOOK)
    return True


def _run_to(body: Body, lane: Lane, speed: float, end: float, sighted: bool) -> None:
    """Returns where braking will carry the robot to `end`."""
    gait, direction = body.settings.gait, 1 if speed > 0 else -1
    deceleration = gait.max_forward / gait.ramp_time
    while True:
        if sighted:
            view = body.view()
            with body.journal.deciding():
                lane.see(view.image, view.camera_in_world)
            body.look_at(lane.gaze(body.pose))
            body.journal.metrics["lane_sightings"] = lane.sightings
        in_lane = lane.frame.relative(body.pose)
        if direction * (end - in_lane.x) <= body.velocity.forward**2 / deceleration / 2:
            return
        heading = -direction * body.settings.sprint.steering * in_lane.y
        body.walk(Velocity(speed, 0.0, TURN_GAIN * (heading - in_lane.yaw)))
        body.wait(gait.step_time / 4)
