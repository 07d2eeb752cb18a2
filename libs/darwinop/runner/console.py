"""Reads what a simulator and its controllers print, and recognises the lines that mean the run is lost."""

import re
from collections import deque
from collections.abc import Callable
from typing import BinaryIO

from darwinop.core.errors import DarwinopError, DeviceError, InputError

_REFUSAL = "darwinop: "
"""How one of our controllers begins the message with which it exits."""
_TRACEBACK = "Traceback (most recent call last)"
_COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
_VERDICT = re.compile(r"(Success|Failure) after [\d.]+ s: ")
_EXITED = re.compile(r"WARNING: '(.*)' controller (exited with status: -?\d+|crashed)")
_HARMLESS_ERROR = re.compile(r"ERROR: .*USER or USERNAME environment variable not set")
_NOT_STARTED = re.compile(
    r"WARNING: .*(controller directory has not been found|Could not find (the )?controller|"
    r"<generic> controller instead|[Ff]ailed to start|Unable to find the .* executable|Python was not found)"
)


class Console:
    """Webots goes on simulating after an error or the death of a controller, so only its output gives them away.

    Attributes:
        errors: The simulator's and the referee's ERROR lines, without that word.
        failure: Set once a controller has died or failed to start.
    """

    def __init__(self, log: BinaryIO, on_line: Callable[[str], None]) -> None:
        self._log, self._on_line, self._unfinished = log, on_line, b""
        self._recent: deque[str] = deque(maxlen=40)
        self.errors: list[str] = []
        self.failure: DarwinopError | None = None
        self.traceback_seen = self._refused = self._failed_first = False

    @property
    def failed_in_the_run(self) -> bool:
        """Whether `failure` came before the verdict. The order of the lines tells, since one read may bring both."""
        return self._failed_first or self.traceback_seen

    def read(self, to_the_end: bool = False) -> None:
        """Takes in the log's new lines. `to_the_end` includes a last one that has no line break."""
        *lines, self._unfinished = (self._unfinished + self._log.read() + b"\n" * to_the_end).split(b"\n")
        for line in lines:
            text = _COLOUR_CODES.sub("", line.decode(errors="replace")).rstrip()
            if _VERDICT.match(text):
                self._failed_first = self.failure is not None
            elif text and not text.startswith("INFO: ") and not _HARMLESS_ERROR.match(text):
                self._hear(text)

    def last_words(self, opening: str = _TRACEBACK) -> str:
        """The latest lines, from the last one that holds `opening` if there is one, each on a new line."""
        lines = list(self._recent)
        start = max((index for index, line in enumerate(lines) if opening in line), default=max(0, len(lines) - 12))
        return "".join(f"\n{line}" for line in lines[start:])

    def _hear(self, line: str) -> None:
        if exited := _EXITED.match(line):
            self.failure = self.failure or self._exit(exited[1], exited[2])
        elif _NOT_STARTED.match(line):
            self.failure = self.failure or DeviceError(f"a controller did not start\n{line}")
        elif line.startswith(("ERROR: ", "FATAL: ")):
            self.errors.append(line.partition(" ")[2])
        else:
            self.traceback_seen |= _TRACEBACK in line
            self._recent.append(line)
            self._refused |= line.startswith(_REFUSAL)
            # A stack or a refusal belongs to the failure's message, which would otherwise repeat it.
            if not (self.traceback_seen or self._refused):
                self._on_line(line)

    def _exit(self, controller: str, how: str) -> DarwinopError:
        if self._refused and how.endswith(f": {InputError.exit_status}"):
            return InputError(self.last_words(_REFUSAL).strip().removeprefix(_REFUSAL))
        return DeviceError(f"the controller '{controller}' {how}{self.last_words()}")
