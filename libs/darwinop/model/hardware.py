"""What differs from one real robot to the next, and when it must stop."""

from dataclasses import dataclass, field
from typing import Literal

from darwinop.core.geometry import Vector
from darwinop.core.records import setting
from darwinop.model.darwin_op import INDEX
from darwinop.model.firmware import GYRO_STEP
from darwinop.model.imperfections import USUAL_CAMERA_LATENCY
from darwinop.model.imu import GYRO_SCALE
from darwinop.model.servo import MAX_GAIN

Axis = Literal["x", "y", "z", "-x", "-y", "-z"]
Axes = tuple[Axis, Axis, Axis]
NOMINAL_GYRO_SCALE = round(GYRO_STEP * 4 / 5, 5)  # rad/s a count: the board reports five counts for four steps
LARGEST_TRIM = 512  # ticks; more than 45 degrees is a horn fitted wrongly


@dataclass(frozen=True)
class CameraSettings:
    """The real robot's camera."""

    width: int = setting(320, "Width to capture; a stream's pictures are scaled to it, pixels", ge=32, le=4096)
    height: int = setting(240, "Height to capture, pixels", ge=24, le=4096)
    rate: float = setting(30.0, "Pictures a second to ask of a device", gt=0, le=240)
    upside_down: bool = setting(True, "Turn each picture by 180 degrees, as the robot's own camera needs")
    field_of_view: float = setting(1.0123, "Horizontal, of the picture as captured, rad", gt=0.1, lt=3)
    pitch: float = setting(0.0, "How much further down it looks than the model's camera, rad", ge=-0.8, le=0.8)
    distortion: tuple[float, float, float, float, float] = setting(
        (0.0, 0.0, 0.0, 0.0, 0.0), "OpenCV's k1, k2, p1, p2, k3, which are taken out of each picture"
    )
    exposure: float | None = setting(1000.0, "A device's fixed exposure in its driver's units; null is automatic")
    gain: float | None = setting(255.0, "A device's fixed gain; null leaves it", ge=0)
    white_balance: float | None = setting(None, "A device's colour temperature, K; null holds its present one", gt=0)
    latency: float = setting(USUAL_CAMERA_LATENCY, "From the exposure until the picture arrives, s", ge=0, le=0.5)
    timeout: float = setting(1.0, "No new picture for this long is a lost camera, s", ge=0.2, le=60)


@dataclass(frozen=True)
class HardwareSettings:
    """The settings' section `hardware`. `darwinop robot calibrate` measures the trims, the IMU's and the pitch."""

    trims: dict[str, int] = field(
        default_factory=dict,
        metadata={"description": "Ticks added to a joint's goal, by motor name; they replace those of `trims_file`"},
    )
    trims_file: str | None = setting(None, "ROBOTIS' config.ini, whose [Offset] section holds trims")
    servo_gain: int = setting(MAX_GAIN, "The servos' P gain, unless a motion has its own", ge=1, le=254)
    gyro_axes: Axes = setting(("-x", "-y", "z"), "The gyro's axes that point forward, left and up")
    accelerometer_axes: Axes = setting(("y", "-x", "z"), "The same for the accelerometer")
    gyro_scale: float = setting(NOMINAL_GYRO_SCALE, "The gyro's rad/s a count in a fast turn", gt=0, le=1)
    accelerometer_offset: Vector = setting(
        (0.0, 0.0, 0.0), "Taken off its readings: forward, left and up, m/s²", ge=-5, le=5
    )
    sole_tilt: float = setting(0.17, "A sole that seems tilted by more fails the check, rad", gt=0, le=3.2)
    wait_for_start: bool = setting(True, "Stay limp until START is pressed")
    ramp_time: float = setting(3.0, "Least time to stand up from the posture at the start, s", ge=1, le=20)
    battery_warning: float = setting(11.0, "Warn below this, V", ge=6, le=17)
    battery_stop: float = setting(10.6, "Sit down below this, V", ge=6, le=17)
    hottest: float = setting(70.0, "Sit down when a servo reaches this, °C", ge=30, le=80)
    silence: float = setting(0.25, "A device that gives no valid answer for this long is lost, s", ge=0.05, le=2)
    frame_period: float = setting(0.5, "Time between the pictures kept in a run's log, s", ge=0.03, le=3600)
    camera: CameraSettings = setting(CameraSettings(), "The camera")

    @property
    def gyro_correction(self) -> float:
        """What the rates that the firmware's conversion implies must be multiplied by."""
        # Release 0.1 wrote its default, the scale of Webots' gyro, into every run folder. Nobody measured that.
        return 1.0 if self.gyro_scale == GYRO_SCALE else self.gyro_scale / NOMINAL_GYRO_SCALE

    def __post_init__(self) -> None:
        for name, ticks in self.trims.items():
            if name not in INDEX:
                raise ValueError(f"trims: there is no joint {name!r}; the joints are {', '.join(INDEX)}")
            if abs(ticks) > LARGEST_TRIM:
                raise ValueError(f"trims: {name} is {ticks} ticks; the most is {LARGEST_TRIM} either way")
        for key in ("gyro_axes", "accelerometer_axes"):
            if {axis[-1] for axis in getattr(self, key)} != set("xyz"):
                raise ValueError(f"{key}: name each of x, y and z once")
