"""The emulator's controller: it serves the port and the camera until a driver has used the robot and left."""

import contextlib
import json
import math
import sys
import threading
import time
from pathlib import Path

import numpy as np

from darwinop.backends.cm730.computer import raise_thread_priority
from darwinop.backends.cm730.registers import LOCK_STEP
from darwinop.behaviour.journal import Journal
from darwinop.core.errors import Stopped
from darwinop.core.geometry import Array
from darwinop.model.darwin_op import PERIOD
from darwinop.runner.emulator.chain import DaisyChain
from darwinop.runner.emulator.faults import Fault
from darwinop.runner.emulator.plant import Plant
from darwinop.runner.emulator.stream import Stream
from darwinop.runner.emulator.terminal import Terminal

OPTIONS = "controllers/emulator/options.json"
FRAME_CYCLES = 6  # 21 pictures a second
MOST_LAG = 0.1  # s that the simulator may fall behind the clock and still make up
IDLE_AFTER = 0.5  # s without a bulk read, after which time stands still for a robot that has not been armed
LAST_LOOK = 1.0  # s that the world goes on after the driver has left
OPERATOR_PATIENCE = 10.0  # s after the verdict until MODE is pressed
RELAX_PATIENCE = 30.0  # s on the clock that a robot which was left stiff waits for `darwinop robot relax`
SLOWEST_PACE = 0.98  # of real time, without a warning
VERDICT_CYCLES = 125  # between looks for the verdict


def run_emulator(project: Path) -> None:
    """Serves the robot of a run folder, with the faults in its options file."""
    options = json.loads((project / OPTIONS).read_bytes()) if (project / OPTIONS).is_file() else {}
    faults = [Fault(*fault) for fault in options.get("faults", ())]
    with contextlib.suppress(Stopped):
        Emulator(project, faults, options.get("lock_step", False)).run()


class Emulator:
    """Joins the simulated robot, the emulated devices, the port and the camera's server."""

    def __init__(self, project: Path, faults: list[Fault], lock_step: bool) -> None:
        self._project, self._lock_step = project, lock_step
        self._plant, self._chain, self._stream = Plant(), DaisyChain(time.monotonic, faults), Stream()
        if drawn := self._plant.drawn:
            self._chain.zero_errors, self._stream.latency = np.array(drawn.zero_error), drawn.camera_latency
            self._chain.board.gyro_bias = (0.0, 0.0, 0.0)  # the drawn robot has its own
        self._left_at = math.inf
        self._terminal = Terminal(self._chain, lock_step)
        self._cycles, self._judged_at, self._asked_at, self._lost = 0, math.inf, -math.inf, 0.0
        self._picture: Array | None = None

    def run(self) -> None:
        """Ends only with the simulation, by raising Stopped."""
        self._plant.kneel()
        self._advance(expose=True)
        print(f"port: {LOCK_STEP * self._lock_step}{self._terminal.path}\ncamera: {self._stream.url}", flush=True)
        # Webots passes a controller's output on only with a step.
        for _ in range(2):
            time.sleep(0.05)
            self._advance()
        if self._lock_step:
            self._chain.on_bulk_read = lambda: self._advance(self._take_request())
            while not self._abandoned():
                self._terminal.serve()
        else:
            self._run_by_the_clock()
        for _ in range(round(LAST_LOOK / PERIOD)):
            self._advance()
        self._sum_up()
        self._plant.api.setCustomData("done")
        while True:
            self._advance()

    def _run_by_the_clock(self) -> None:
        """The port has a thread of its own, because a real board does not wait while a picture is drawn."""

        def serve() -> None:
            raise_thread_priority()
            while True:
                self._terminal.serve()

        sys.setswitchinterval(1e-4)
        self._chain.on_bulk_read = lambda: setattr(self, "_asked_at", time.monotonic())
        threading.Thread(target=serve, name="port", daemon=True).start()
        due, tick = time.monotonic(), 0
        while not self._abandoned():
            now, tick = time.monotonic(), tick + 1
            lost = max(0.0, now - MOST_LAG - due)
            due, self._lost = due + lost + PERIOD, self._lost + lost * bool(self._chain.armed_for)
            time.sleep(max(0.0, due - now))
            # Until the robot is used, the task's clock must not run.
            if self._chain.armed_for or now - self._asked_at < IDLE_AFTER or self._chain.stiff:
                self._advance(tick % FRAME_CYCLES == 0)
            elif tick % FRAME_CYCLES == 0:
                self._publish(time.monotonic())

    def _advance(self, expose: bool = False) -> None:
        if expose:
            self._plant.request_frame()
        began = time.monotonic()
        self._plant.light(self._chain.board)
        readings = self._plant.advance(*self._chain.drive())
        self._chain.sense(readings)
        if readings.fix:
            self._stream.pose = (*readings.fix.position[:2], readings.fix.angles[2])
        if frame := self._plant.take_frame():
            self._picture = frame.image
            self._publish(began)
        self._cycles += 1
        if self._cycles % VERDICT_CYCLES == 0 and (self._project / "verdict.json").exists():
            self._judged_at = min(self._judged_at, readings.time)
            if readings.time - self._judged_at > OPERATOR_PATIENCE:
                self._chain.inject(Fault("mode"))

    def _publish(self, exposed: float) -> None:
        self._stream.publish(None if self._chain.frozen else self._picture, exposed)

    def _take_request(self) -> bool:
        asked, self._stream.asked = self._stream.asked, False
        return asked

    def _abandoned(self) -> bool:
        """Whether a driver has used the robot and left for good."""
        chain = self._chain
        if not chain.armed_for or self._terminal.connected:
            self._left_at = math.inf
            return False
        if chain.unplugged or chain.stiff < len(chain.servos):
            return True
        if self._left_at == math.inf:
            self._left_at = time.monotonic()
            print(f"WARNING: the driver left the servos stiff; `darwinop robot relax` has {RELAX_PATIENCE:g} s")
            self._advance()  # which passes that on
        return time.monotonic() - self._left_at > RELAX_PATIENCE

    def _sum_up(self) -> None:
        if not (self._project / "settings.yaml").exists():
            return
        journal = Journal(self._project / "journal")
        journal.metrics["servos_left_stiff"] = self._chain.stiff
        if not self._lock_step:
            journal.metrics["real_time_factor"] = pace = self._chain.armed_for / (self._chain.armed_for + self._lost)
            if pace < SLOWEST_PACE:
                print(f"WARNING: this computer simulated only {pace:.0%} of real time; --lock-step needs no speed")
        journal.save()
