"""HuroCup's sprint: forwards over one line, then backwards over the other, by odometry alone."""

from darwinop.behaviour.body import Body
from darwinop.control.commands import Velocity
from darwinop.core.geometry import Pose

TURN_GAIN = 1.5  # the rate of turn for each radian of heading error, 1/s


def sprint(body: Body) -> None:
    """Runs out and back along the line on which the robot starts."""
    gait, race, start = body.settings.gait, body.settings.sprint, body.pose
    for name, speed, end in (
        ("forwards", gait.max_forward, race.distance + race.overshoot),
        ("backwards", -gait.max_backward, -race.overshoot),
    ):
        body.journal.event(name)
        _run_to(body, start, speed, end)
    body.stop()


def _run_to(body: Body, start: Pose, speed: float, end: float) -> None:
    """Returns where braking will carry the robot to `end`."""
    gait, direction = body.settings.gait, 1 if speed > 0 else -1
    deceleration = gait.max_forward / gait.ramp_time
    while direction * (end - (in_lane := start.relative(body.pose)).x) > body.velocity.forward**2 / deceleration / 2:
        heading = -direction * body.settings.sprint.steering * in_lane.y
        body.walk(Velocity(speed, 0.0, TURN_GAIN * (heading - in_lane.yaw)))
        body.wait(gait.step_time / 4)
