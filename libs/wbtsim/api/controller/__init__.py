"""Webots' `controller` module, as far as wbtsim serves it, with the real one's traps. Standard library only.

The public methods have Webots' names and meanings, so their manual is Webots' own reference.
"""

from .ansi_codes import AnsiCodes
from .camera import Camera, RangeFinder
from .field import Field
from .keyboard import Keyboard
from .members import complete
from .motion import Motion
from .motor import Motor, PositionSensor
from .node import ContactPoint, Node
from .outputs import LED, Display, Speaker
from .radio import Emitter, Receiver
from .robot import Robot
from .sensor import GPS, Accelerometer, Compass, DistanceSensor, Gyro, InertialUnit, TouchSensor
from .supervisor import Supervisor

_CLASSES: list[type] = [
    *(Accelerometer, AnsiCodes, Camera, Compass, ContactPoint, Display, DistanceSensor, Emitter, Field, GPS, Gyro),
    *(InertialUnit, Keyboard, LED, Motion, Motor, Node, PositionSensor, RangeFinder, Receiver, Robot, Speaker),
    *(Supervisor, TouchSensor),
]
complete(_CLASSES)
# Classes, not names: `from controller import *` raises TypeError in Webots too.
__all__ = _CLASSES  # type: ignore[misc]


def __getattr__(name: str) -> object:
    if name[0].isupper():
        raise ImportError(f"wbtsim does not support controller.{name}")
    raise AttributeError(name)
