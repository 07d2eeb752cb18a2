"""Opens the right kind of camera, and says whether its pictures are fit to walk by."""

import contextlib
import itertools
import time
from collections.abc import Callable
from pathlib import Path

from darwinop.backends.cm730.camera import CameraSource, LiveCamera
from darwinop.backends.cm730.check_result import CheckResult
from darwinop.backends.cm730.stepped_camera import SteppedCamera
from darwinop.core.errors import DeviceError
from darwinop.core.files.pictures import write_picture
from darwinop.model.hardware import CameraSettings

WATCH_TIME = 1.5  # s; long enough for a new exposure to take hold
SLOWEST_RATE = 10.0  # pictures a second
DARKEST, BRIGHTEST = 40, 215  # a picture's mean level, of 255


def open_camera(source: str, lock_step: bool, settings: CameraSettings, warn: Callable[[str], None]) -> CameraSource:
    """The camera of a device's number or path, or of a URL. In lock-step it must be the emulator's."""
    return SteppedCamera(source, settings) if lock_step else LiveCamera(source, settings, warn)


def check_camera(source: str, lock_step: bool, settings: CameraSettings, folder: Path | None) -> list[CheckResult]:
    """Checks the camera's rate and brightness, and keeps a picture in `folder` under a name that is not taken."""
    findings: list[CheckResult] = []
    try:
        camera = open_camera(
            source, lock_step, settings, lambda text: findings.append(CheckResult("camera", "warning", text))
        )
    except DeviceError as error:
        return [CheckResult("camera", "fault", str(error).removeprefix("the camera "))]
    with contextlib.closing(camera):
        rate = SLOWEST_RATE if lock_step else _rate(camera)
        assert camera.newest is not None
        picture = camera.develop(camera.newest.image)
    detail = f"{camera.lens.width} x {camera.lens.height}, mean level {picture.mean():.0f}"
    detail += "" if lock_step else f", {rate:.0f} pictures a second"
    if folder:
        path = next(path for n in itertools.count(1) if not (path := folder / f"camera-{n}.png").exists())
        write_picture(path, picture)
        detail += f", kept as {path}"
    fix = "Change hardware.camera.exposure and gain, or the light"
    if not rate:
        return [*findings, CheckResult("camera", "fault", f"{detail}: it is frozen or blinded", fix)]
    if rate < SLOWEST_RATE or not DARKEST <= picture.mean() <= BRIGHTEST:
        return [*findings, CheckResult("camera", "warning", detail, fix)]
    return [*findings, CheckResult("camera", "ok", detail)]


def _rate(camera: CameraSource) -> float:
    stamps, end = set(), time.monotonic() + WATCH_TIME
    while time.monotonic() < end:
        stamps.add(camera.newest and camera.newest.time)
        time.sleep(0.005)
    return (len(stamps) - 1) / WATCH_TIME
