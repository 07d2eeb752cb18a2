"""The tunable numbers of the colour vision. The defaults are the `tuned` profile."""

from dataclasses import dataclass
from typing import Literal

from darwinop.core.records import plugin_setting, setting


@dataclass(frozen=True)
class Tolerance:
    """How far a pixel may lie from a learnt shade: the wide bounds, within which a region grows."""

    hue_deg: float = setting(22.0, "Largest difference in hue, in degrees.", gt=0, le=180)
    paler: float = setting(0.45, "Share of the shade's saturation that may be lost.", ge=0, le=1)
    purer: float = setting(1.0, "Saturation, from 0 to 1, that may be gained.", ge=0, le=1)
    darker: float = setting(20.0, "Factor by which a hue may be darker.", ge=1)
    brighter: float = setting(20.0, "Factor by which a hue may be brighter.", ge=1)
    grey_factor: float = setting(1.35, "Factor by which a grey, white or black may be darker or brighter.", ge=1)
    noise: float = setting(4.0, "Camera noise allowed on top of the other bounds, in levels of 255.", ge=0)
    narrow: float = setting(0.6, "Share of the tolerance within which a pixel may start a region.", gt=0, le=1)
    saturation_slope: float = setting(5.0, "The a of the saturation threshold 1 - a I / 255.", gt=0)
    least_saturation: float = setting(0.12, "Saturation under which even a bright shade is a grey.", ge=0, le=1)


@dataclass(frozen=True)
class BallSettings:
    """Which ball detector is used, and its limits."""

    method: str = plugin_setting(
        "outline",
        "outline: a round edge about the ball's colour; kubo and seed_fill: the two published detectors.",
        ("outline", "kubo", "seed_fill"),
    )
    least_radius: float = setting(2.5, "Radius of the smallest ball, in pixels.", ge=1)
    least_score: float = setting(0.35, "outline: score, from 0 to 1, under which a candidate is dropped.", ge=0, le=1)
    hue_deg: float = setting(
        40.0, "outline: difference in hue at which no similarity is left, in degrees.", gt=0, le=180
    )
    candidates: int = setting(24, "outline: most circles examined in a picture.", ge=1, le=500)
    gradient: float = setting(0.22, "kubo: tolerance on R - G and G - B, as a share of the brightest channel.", gt=0)


@dataclass(frozen=True)
class GoalSettings:
    """The goal finder's rays."""

    least_area: float = setting(0.002, "Share of the picture that the smallest goal's colour covers.", gt=0, le=1)
    rays: int = setting(32, "Rays cast towards each side.", ge=1)
    outlier_spread: float = setting(2.5, "Standard deviations from the others at which a ray is dropped.", gt=0)


@dataclass(frozen=True)
class LineSettings:
    """Which line finder is used, and what counts as a piece of tape."""

    method: Literal["bands", "contrast", "seed_fill"] = setting(
        "bands",
        "bands: the tape's colour between two edges; contrast: its difference from the floor in view; "
        "seed_fill: the published HSI regions.",
    )
    seed_contrast: float = setting(0.6, "Share of the learnt contrast that starts a region.", gt=0, le=1)
    grow_contrast: float = setting(0.33, "Share of the learnt contrast that continues it.", gt=0, le=1)
    least_length: float = setting(0.05, "Length of the shortest piece, as a share of the picture's height.", ge=0)
    least_elongation: float = setting(2.0, "Length over width of the stubbiest piece clear of the edge.", ge=0)


@dataclass(frozen=True)
class MarkerSettings:
    """What counts as a marathon marker."""

    least_size: float = setting(24.0, "Width of the smallest marker, in pixels.", ge=16)
    least_correlation: float = setting(0.925, "How like an arrow the figure on a square must be.", gt=0, lt=1)


@dataclass(frozen=True)
class FloorFinderSettings:
    """How floor is told from what stands on it."""

    method: Literal["network", "learned"] = setting(
        "network", "network: the small shipped one; learned: that, taught by a pretrained model (the extra `learned`)."
    )
    parallax: bool = setting(True, "Compare each picture with an earlier one; what is flat moves as the floor does.")
    weights: str = setting("shipped", "The network: shipped, or the full path of a file from `darwinop tune floor`.")
    model: str = setting("facebook/dinov2-small", "learned: a DINOv2 model's name at Hugging Face, or its folder.")
    model_period: float = setting(1.0, "learned: time between the pictures that the model is shown, s", gt=0)


@dataclass(frozen=True)
class VisionSettings:
    """The section `vision`."""

    ball: BallSettings = setting(BallSettings(), "The ball detector.")
    goal: GoalSettings = setting(GoalSettings(), "The goal finder.")
    line: LineSettings = setting(LineSettings(), "The line finder.")
    marker: MarkerSettings = setting(MarkerSettings(), "The marker reader.")
    floor_finder: FloorFinderSettings = setting(FloorFinderSettings(), "The floor finder.")
    least_blob: float = setting(0.0004, "Share of the picture that the smallest blob covers.", gt=0, le=1)
    objects: Tolerance = setting(
        Tolerance(), "Colour bounds of the goal and of blobs, and of ball and line under seed_fill."
    )
    floor: Tolerance = setting(
        Tolerance(hue_deg=12.0, paler=0.3, purer=0.12, darker=2.0, brighter=1.6, grey_factor=1.25),
        "Colour bounds of a calibrated floor.",
    )
