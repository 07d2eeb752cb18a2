"""The tunable numbers of navigation. The defaults are the `tuned` profile."""

from dataclasses import dataclass

from darwinop.core.geometry import Point
from darwinop.core.records import plugin_setting, setting
from darwinop.planning.pso import SwarmSettings


@dataclass(frozen=True)
class GroundSettings:
    """Which colours the published method counts as floor, and what depth counts as an obstacle."""

    tint: float = setting(0.055, "How far the floor's colour may stray, as a share of its brightness", gt=0, le=1)
    noise: float = setting(4.0, "Camera noise allowed on top of that, in levels of 255", ge=0, le=255)
    darker: float = setting(0.56, "The darkest floor, in a joint or a shadow, as a share of the usual", gt=0, le=1)
    brighter: float = setting(1.16, "The brightest floor, as a multiple of the usual", ge=1, le=10)
    step_height: float = setting(0.02, "With depth: anything higher is an obstacle, m", gt=0, le=0.3)


@dataclass(frozen=True)
class PixelSettings:
    """The published method's numbers, with the paper's symbols in brackets."""

    pitch_deg: float = setting(30.0, "How far down the camera looks", ge=5, le=70)
    frame_gap: float = setting(0.2, "Time between the two frames of a step (ΔT), s", ge=0.03, le=1)
    stride: float = setting(0.04, "Length of a step (SF), m", gt=0, le=0.1)
    turn_deg: float = setting(14.0, "Most turn in one step (θ safety)", gt=0, le=45)
    single_support: float = setting(0.3, "Time on one foot (TSS), s", ge=0.05, le=2)
    double_support: float = setting(0.35, "Time on both feet (TDS), s", ge=0.01, le=2)
    blind_steps: int = setting(4, "Steps that it takes to reach the nearest floor in view (Sm, Nstep)", ge=1, le=50)
    foresight: float = setting(0.6, "Nearer movers are predicted until the robot is past, others a step, m", ge=0, le=2)
    margin: float = setting(0.075, "Added to the robot's radius, m", ge=0, le=0.5)


@dataclass(frozen=True)
class MemorySettings:
    """The occupancy grid and the tracker, which every planner but `pixels` is given."""

    side: float = setting(14.0, "Side of the square of floor remembered around the robot, m", ge=9, le=30)
    sight: float = setting(2.8, "Floor further away is ignored, m", ge=0.5, le=3)
    mover_width: float = setting(0.5, "Only narrower things are watched for whether they move, m", ge=0, le=1)
    mover_time: float = setting(6.0, "How long a mover is remembered out of view, s", gt=0, le=60)
    doubt_time: float = setting(3.0, "Time stalled before another route is tried, s", gt=0)
    search_time: float = setting(48.0, "For how long it looks again for a way to a goal that seems cut off, s", ge=0)


@dataclass(frozen=True)
class ManoeuvreSettings:
    """How often every such planner decides, and how `memory` scores a manoeuvre."""

    period: float = setting(0.15, "Least time between decisions, each of which waits for a footfall, s", ge=0.03, le=1)
    replan: float = setting(
        0.65, "Longest time for which a cost to go is used while its path stays open, s", ge=0, le=10
    )
    horizon: float = setting(2.0, "How far ahead a manoeuvre is tried, s", ge=0.5, le=6)
    pace: float = setting(0.95, "Share of the gait's top speeds that is used", gt=0, le=1)
    margin: float = setting(0.04, "Gap to an obstacle that counts as a collision, m", ge=0, le=0.5)
    comfort: float = setting(0.25, "Gap to an obstacle that is kept where there is room, m", gt=0, le=1)
    mover_margin: float = setting(0.07, "Gap to a mover that counts as a collision, m", ge=0, le=0.5)


@dataclass(frozen=True)
class NavigationSettings:
    """The section `navigation`."""

    method: str = plugin_setting(
        "memory",
        "The planner. memory: manoeuvres on an occupancy grid; pixels: in one image, as published",
        ("memory", "pixels"),
    )
    depth: bool = setting(False, "Give the head a depth camera, which also finds obstacles of the floor's colour")
    start: Point = setting((0.0, -0.3), "Without GPS: where the robot starts, in the goals' frame, m")
    start_heading_deg: float = setting(90.0, "Without GPS: which way it faces there, anticlockwise from +x")
    goal: Point = setting((0.0, 4.0), "Without GPS: where to go, unless a goal comes by radio, m")
    still_time: float = setting(
        0.0, "Without GPS: the least rest at the start, for a noisy gyro's bias, s", ge=0, le=60
    )
    radius: float = setting(0.135, "Half the robot's width with its arms, m", gt=0, le=0.5)
    headroom: float = setting(0.5, "The robot walks under what is at least this high, m", gt=0, le=3)
    gaze: bool = setting(True, "Turn the head to what matters; false holds it straight ahead")
    arrival: float = setting(
        0.03, "The robot stops this near to its goal; if it cannot, up to three times as far, m", gt=0, le=1
    )
    patience: float = setting(
        60.0, "The robot gives up after so long in one place on the way to its last goal, s", gt=0
    )
    ground: GroundSettings = setting(GroundSettings(), "Telling the floor from obstacles")
    swarm: SwarmSettings = setting(SwarmSettings(), "Particle swarm optimisation")
    pixels: PixelSettings = setting(PixelSettings(), "The published method")
    memory: MemorySettings = setting(MemorySettings(), "The memory method: what is remembered")
    manoeuvre: ManoeuvreSettings = setting(ManoeuvreSettings(), "The memory method: how it walks")
