"""The report's account of the robot that `real` conditions drew."""

import json
import math
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from darwinop.model.darwin_op import GRAVITY, LINKS
from darwinop.model.imperfections import MODEL_NAME, DrawnRobot, drawn_robot_of
from darwinop.world.report.panel import Panel, Table
from darwinop.world.robot_proto import DRAWN_NAME


def drawn_robot_in(folder: Path) -> DrawnRobot | None:
    """The robot of a run folder; None under `clean` conditions."""
    proto = folder / "protos" / f"{DRAWN_NAME}.proto"
    named = re.search(rf'\bmodel ("{MODEL_NAME} .*")', proto.read_text(encoding="utf-8")) if proto.is_file() else None
    return drawn_robot_of(json.loads(named[1])) if named else None


def drawn_robot_panels(folder: Path) -> Iterator[Panel]:
    """One table, or none under `clean` conditions."""
    if not (robot := drawn_robot_in(folder)):
        return
    degrees = 180 / math.pi
    rows = [
        ("Battery (V)", f"{robot.voltage:.1f}"),
        ("Delay to the servos (ms)", f"{1000 * robot.delay:.0f}"),
        ("Servos' resistance (Ω)", _span(robot.resistance)),
        ("Dry friction (mN·m)", _span(robot.dry_friction, 1000)),
        ("Friction under load (%)", _span(robot.load_friction, 100)),
        ("Backlash (°)", _span(robot.backlash, degrees)),
        ("Joints' zeros (°)", _span(robot.zero_error, degrees)),
        ("Mass (kg)", f"{sum(link.mass for link in robot.links(LINKS).values()):.2f}"),
        ("Torso's centre of mass (mm)", _axes(robot.torso_shift, 1000)),
        ("Sole friction", f"{robot.sole_friction:.2f}"),
        ("Gyro's bias (°/s)", _axes(robot.gyro_bias, degrees)),
        ("Gyro's scale (%)", _axes((scale - 1 for scale in robot.gyro_scale), 100)),
        ("Accelerometer's offset (mg)", _axes(robot.accelerometer_offset, 1000 / GRAVITY)),
        ("Camera's roll and pitch (°)", _axes((robot.camera_roll, robot.camera_pitch), degrees)),
        ("Camera's latency (ms)", f"{1000 * robot.camera_latency:.0f}"),
    ]
    caption = f"Drawn from seed {robot.seed}. The behaviour was told none of this."
    yield Panel("The robot", Table(("Name", "Value"), rows), caption)


def _span(values: tuple[float, ...], scale: float = 1.0) -> str:
    return f"{scale * min(values):.1f} to {scale * max(values):.1f}"


def _axes(values: Iterable[float], scale: float) -> str:
    return ", ".join(f"{scale * value:+.1f}" for value in values)
