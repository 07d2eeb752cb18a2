"""The tunable numbers of depth and sway cancellation. The defaults are the `tuned` profile."""

from dataclasses import dataclass
from typing import Literal, get_args

from darwinop.core.records import setting
from darwinop.perception.camera import PINHOLE, Distortion

Hue = Literal["red", "yellow", "green", "cyan", "blue", "magenta"]
HUES: tuple[Hue, ...] = get_args(Hue)  # evenly spaced round the colour circle
PERIOD = 2.0  # s of sightings over which the paper's measure takes one variation


@dataclass(frozen=True)
class SegmentSettings:
    """How colour segments are grown."""

    colours: tuple[Hue, ...] = setting(HUES, "The obstacles' colours; a pixel counts as the nearest of the six")
    least_saturation: float = setting(0.25, "Saturation under which a pixel has no colour", gt=0, le=1)
    colourless: bool = setting(True, "Also find white, grey and black cylinders, by their depth alone")
    seed_spacing: int = setting(8, "Distance between seeds, pixels", ge=1, le=200)
    hue_deg: float = setting(15.0, "How far a segment's hue may stray from its seed's, degrees", gt=0, le=90)
    depth_step: float = setting(0.06, "A larger step in depth between two pixels ends a segment, m", gt=0)


@dataclass(frozen=True)
class CylinderSettings:
    """What counts as a cylinder, and how its centre is found."""

    centre: Literal["circle", "nearest"] = setting(
        "circle", "circle: fitted to the whole visible side; nearest: from the nearest points, the paper's equation 1"
    )
    alpha: float = setting(2.0, "nearest: radii from the segment's middle within which points count (α)", ge=1)
    near: float = setting(0.05, "nearest: distance from the nearest point within which points count (λ), m", gt=0)
    least_seen: float = setting(0.7, "Share of a cylinder's width that must be in view", gt=0, lt=1)
    roundness: float = setting(0.05, "Largest deviation from a circle, as a share of its radius", gt=0, le=1)


@dataclass(frozen=True)
class PolynomialSettings:
    """The sagittal term of equation 2."""

    coefficients: tuple[float, float, float] = setting(
        (0.0, 0.0, 0.0), "p1, p2, p3 of the sway in x per sway in y, over distance; `darwinop fit-sway` finds them"
    )
    span: tuple[float, float] = setting((0.0, 5.0), "The distances it was fitted over; beyond, it is level, m", ge=0)


@dataclass(frozen=True)
class ExperimentSettings:
    """How the robot steps and looks during the experiment."""

    frames: int = setting(68, "Pictures to take; the pan repeats after 66", ge=4, le=10000)
    loop: float = setting(0.5, "Time between pictures, s", ge=0.05, le=PERIOD / 2)
    delay: tuple[float, float] = setting((0.2, 0.8), "Range of the processing time, as shares of that", ge=0, le=0.9)
    stride: float = setting(0.0, "Length of a step; 0 is on the spot, m", ge=-0.05, le=0.05)
    single_support: float = setting(0.24, "Time on one foot; slower steps sway further, s", ge=0.05, le=2)
    double_support: float = setting(0.34, "Time on both feet, s", ge=0.01, le=2)
    pan_deg: float = setting(20.0, "How far the head pans to each side, degrees", ge=0, le=90)
    pitch_deg: float = setting(17.0, "How far down the camera looks, degrees", ge=0, le=60)
    tilt_noise_deg: float = setting(0.2, "Least noise in each picture's roll and pitch, degrees", ge=0, le=10)

    def __post_init__(self) -> None:
        if self.frames * self.loop < PERIOD:
            raise ValueError(f"frames: {self.frames} of them do not fill one period of {PERIOD:g} s")


@dataclass(frozen=True)
class SwaySettings:
    """The section `sway`."""

    method: Literal["chain", "history"] = setting(
        "chain", "chain: from the camera to the feet by the encoders; history: the centre of mass, equation 2"
    )
    source: Literal["encoders", "plan"] = setting(
        "encoders", "history: the paper takes the sway from the gait's plan; encoders also give the twist and the surge"
    )
    level_by_floor: bool = setting(True, "Correct the gyro's roll and pitch by the floor's plane in each picture")
    floor_clearance: float = setting(0.04, "Points lower than this are floor, m", gt=0, le=0.3)
    distortion: Distortion = setting(PINHOLE, "OpenCV's k1, k2, p1, p2, k3 of the RGB-D head's lens", ge=-10, le=10)
    segments: SegmentSettings = setting(SegmentSettings(), "Colour segments")
    cylinders: CylinderSettings = setting(CylinderSettings(), "Cylinders and their centres")
    polynomial: PolynomialSettings = setting(PolynomialSettings(), "history: the sagittal term")
    experiment: ExperimentSettings = setting(ExperimentSettings(), "The `sway` task")
