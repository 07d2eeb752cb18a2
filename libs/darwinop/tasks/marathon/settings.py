"""The marathon's numbers. The defaults are the `tuned` profile."""

from dataclasses import dataclass
from typing import Literal

from darwinop.core.records import plugin_setting, setting


@dataclass(frozen=True)
class TrackingSettings:
    """Finding the line, and keeping it in view."""

    view_period: float = setting(0.18, "Time between pictures under pursuit, s", gt=0, le=1)
    gaze_pitch: float = setting(0.66, "How far the camera looks down while running, rad", ge=0.45, le=1.2)
    gaze_ahead: float = setting(0.7, "The head turns to the point this far along the line, m", gt=0, le=1.5)
    max_pan: float = setting(0.75, "Turned further, the camera would see a shoulder, rad", ge=0, le=1.8)
    max_gap: float = setting(
        1.25, "Furthest that the line is sought beyond an end that has no marker, m", ge=0.3, le=1.5
    )
    marked_gap: float = setting(2.2, "Furthest that a marker is followed without a line, m", ge=0.3, le=5)
    least_piece: float = setting(0.3, "A shorter piece of the line's colour is a stray patch, m", ge=0.2, le=1)
    lost_after: float = setting(0.2, "How far to walk past the line's end before searching, m", ge=0, le=0.4)
    search_radius: float = setting(0.55, "A search takes up a line only within this distance, m", ge=0.3, le=1.4)
    start_zone: float = setting(1.0, "A bar this near the start, with line beyond it, is the start line, m", ge=0)
    overrun: float = setting(0.1, "How far past the finish to begin stopping, m", ge=0, le=0.4)


@dataclass(frozen=True)
class PursuitSettings:
    """The steering `pursuit`."""

    look_ahead: float = setting(0.33, "The robot heads for the point this far along the line, m", ge=0.1, le=1)
    lead: float = setting(0.25, "Orders take effect late, so they are made for the pose this much later, s", ge=0, le=1)
    speed_share: float = setting(1.0, "Share of the gait's top speed used on a straight", gt=0, le=1)
    cornering: float = setting(0.3, "Most sideways acceleration in a bend, m/s²", gt=0)


@dataclass(frozen=True)
class BasicMotion:
    """The paper's M(k, t, d, θ, e): one stride, the same step with each foot, as `darwinop motions` measures it."""

    name: str
    step: tuple[float, float, float] = setting((0.0, 0.0, 0.0), "What each step is asked for: forward, left (m), turn")
    time: float = setting(0.5, "Duration of the stride, s", ge=0.16, le=4)
    moved: tuple[float, float] = setting((0.0, 0.0), "Where it ends: forward and left, m")
    angle: float = setting(0.0, "How far it turns to the left, rad")
    mean_power: float = setting(0.0, "Equation 8, W", ge=0)
    power_deviation: float = setting(0.0, "Equation 10, W", ge=0)
    torque_loss: float = setting(0.0, "Equation 11, N²m²", ge=0)


MOTION_NAMES = "forward", "backward", "left", "right", "turn_left", "turn_right"


@dataclass(frozen=True)
class PlannerSettings:
    """The steering `planner`, as published."""

    search: Literal["exact", "random"] = setting("exact", "exact: the cheapest of all sequences; random: as printed")
    depth: int = setting(3, "Most motions in a sequence", ge=1, le=5)
    tries: int = setting(5, "random: sequences drawn, of which the cheapest is walked", ge=1, le=1000)
    goal_strides: float = setting(2.0, "The goal lies on the line, this many forward motions ahead", gt=0, le=5)
    distance_tolerance: float = setting(0.06, "How near the goal counts as there, m", gt=0)
    angle_tolerance: float = setting(0.3, "The same for the heading, rad", gt=0)
    warning_zone: float = setting(0.1, "Beyond this distance from the line the robot turns back to it, m", gt=0)
    out_zone: float = setting(0.5, "Beyond this it is off the track, and only turns until it faces the line, m", gt=0)
    motions: tuple[BasicMotion, ...] = setting((), "The motion library, as `darwinop motions` writes it")

    def __post_init__(self) -> None:
        if self.motions and sorted(motion.name for motion in self.motions) != sorted(MOTION_NAMES):
            raise ValueError(f"motions: needs each of {', '.join(MOTION_NAMES)} once")


@dataclass(frozen=True)
class MarathonSettings:
    """The section `marathon`."""

    steering: str = plugin_setting(
        "pursuit",
        "pursuit: arcs to a point ahead; planner: the paper's basic motions and race logic",
        ("pursuit", "planner"),
    )
    tracking: TrackingSettings = setting(TrackingSettings(), "Finding and keeping the line")
    pursuit: PursuitSettings = setting(PursuitSettings(), "Steering by pursuit")
    planner: PlannerSettings = setting(PlannerSettings(), "Steering by the paper's planner")

    def __post_init__(self) -> None:
        if self.steering == "planner" and not self.planner.motions:
            raise ValueError("steering: the planner needs motions; use --profile paper, or see `darwinop motions`")
