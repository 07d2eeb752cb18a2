"""One line of `darwinop robot check`."""

from typing import Literal, NamedTuple

State = Literal["ok", "warning", "fault"]
WIZARD = "ROBOTIS' DYNAMIXEL Wizard"
CALIBRATE = "run `darwinop robot calibrate`"


class CheckResult(NamedTuple):
    """What was looked at, how it was found, and what to do unless it is ok. A fault keeps the robot from walking."""

    subject: str
    state: State
    detail: str
    fix: str = ""

    def __str__(self) -> str:
        return f"{self.subject}: {self.detail}" + (f". {self.fix}" if self.fix else "")
