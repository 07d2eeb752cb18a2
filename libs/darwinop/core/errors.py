"""Failures that reach the user as one message and an exit status, with no traceback; and warnings."""

import functools
import sys


class DarwinopError(Exception):
    """The base of every failure whose text is meant for the user."""

    exit_status = 3


class InputError(DarwinopError):
    """Bad input or a missing prerequisite."""

    exit_status = 2


class DeviceError(DarwinopError):
    """A simulator, controller or device failed or timed out."""


class NoCamera(DeviceError):
    """A picture was asked of a robot that was started without a camera."""


class TaskFailed(DarwinopError):
    """Raised by a behaviour that gives up; the text is the reason."""

    exit_status = 1


class Stopped(Exception):
    """The simulator or the operator has ended the run. Let it pass: the robot must not be stepped again."""


@functools.lru_cache(maxsize=1000)
def warn(text: str) -> None:
    """Tells the user of input that is used although it looks wrong. Each text is printed once, on standard error."""
    print(f"WARNING: {text}", file=sys.stderr)
