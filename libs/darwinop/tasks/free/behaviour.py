"""What the robot does when it is given no behaviour."""

from darwinop.behaviour.body import Body
from darwinop.control.commands import Velocity

SPEED, DURATION = 0.25, 8.0  # m/s, s


def walk_ahead(body: Body) -> None:
    """Walks some two metres straight ahead, over whatever lies there."""
    body.walk(Velocity(SPEED))
    body.wait(DURATION)
    body.stop()
