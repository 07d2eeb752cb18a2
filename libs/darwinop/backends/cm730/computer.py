"""What Linux knows of a serial port, and can do for its thread. On other systems these find and do nothing."""

import contextlib
import os
import re
import sys
from pathlib import Path

PROCESSES = Path("/proc")
USB_SERIAL = Path("/sys/bus/usb-serial/devices")


def raise_thread_priority() -> None:
    """Lets the calling thread wake ahead of every ordinary thread, if this user may have real-time priority."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.sched_setscheduler(0, os.SCHED_RR | os.SCHED_RESET_ON_FORK, os.sched_param(1))


def latency_timer(port: str) -> tuple[Path, int] | None:
    """The file that holds an FTDI chip's timer, and its milliseconds."""
    path = USB_SERIAL / os.path.basename(os.path.realpath(port)) / "latency_timer"
    try:
        return path, int(path.read_text())
    except (OSError, ValueError):
        return None


def other_users(port: str) -> dict[int, str]:
    """The names of other processes that have the port open, by pid."""
    device, found = os.path.realpath(port), {}
    for process in PROCESSES.glob("[0-9]*"):
        with contextlib.suppress(OSError):
            if int(process.name) != os.getpid() and _holds(process, device):
                found[int(process.name)] = (process / "comm").read_text(errors="replace").strip()
    return found


def _holds(process: Path, device: str) -> bool:
    try:
        descriptors = list((process / "fd").iterdir())
    except PermissionError:
        # ROBOTIS' demo runs as root, whose files a user cannot see.
        program = (process / "cmdline").read_bytes().partition(b"\0")[0]
        return device.startswith("/dev/ttyUSB") and bool(re.fullmatch(rb"/(darwin|robotis)/.*/demo", program))
    for descriptor in descriptors:
        with contextlib.suppress(OSError):
            if os.readlink(descriptor) == device:
                return True
    return False
