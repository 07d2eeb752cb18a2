"""The settings of starting, falling and looking."""

from dataclasses import dataclass

from darwinop.core.records import setting


@dataclass(frozen=True)
class BodySettings:
    """The section `body`."""

    rise_time: float = setting(0.8, "Time to reach the standing posture at the start, s", gt=0, le=20)
    rest_time: float = setting(0.7, "Time then spent wiggling the torso, to learn the gyro's bias, s", ge=0, le=20)
    fall_angle: float = setting(0.9, "A tilt beyond this is a fall, rad", gt=0.3, le=1.4)
    get_up_tries: int = setting(5, "Tries to get up from one fall before giving up; 0 stays down", ge=0, le=100)
    head_speed: float = setting(4.0, "Top speed of the head, rad/s", gt=0, le=5.76)
    arm_speed: float = setting(4.0, "Top speed of an arm joint that a behaviour moves, rad/s", gt=0, le=5.76)
    view_period: float = setting(0.1, "Time between the views of `Body.views()` unless it is given one, s", gt=0)
    latency: float = setting(
        0.0, "Added between a walking decision and its effect, to try slow computers, s", ge=0, plausible=3
    )
    check_camera: bool = setting(True, "Let a task first measure how the camera is mounted, by panning the head")
    visual_odometry: bool = setting(True, "Without a GPS, correct the pose by how the floor moves between views")
    use_fix: bool = setting(True, "Take the pose from a GPS and inertial unit where present; false uses odometry")
    tilt_noise: float = setting(0.0, "Added to each view's roll and pitch, to try poorer sensors, rad", ge=0, le=0.2)
