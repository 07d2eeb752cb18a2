"""The sprint's settings."""

from dataclasses import dataclass

from darwinop.core.records import setting


@dataclass(frozen=True)
class SprintSettings:
    """The section `sprint`."""

    distance: float = setting(3.0, "From the start line to the far line, m", gt=0)
    overshoot: float = setting(0.25, "How far past each line to aim, for the robot's length and odometry's error, m")
    steering: float = setting(1.0, "Heading towards the middle of the lane per offset from it, rad/m", ge=0)
    by_sight: bool = setting(True, "Whether to keep to the lane's lines, if there is a camera")
    width: float = setting(0.95, "A first guess of the lane's width, which is then measured, m", gt=0)
