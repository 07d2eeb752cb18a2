"""One run of a world: controllers and physics in turn, in the order of Webots' basic step."""

import contextlib
import math
import os
import select
import subprocess
import tempfile
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from wbtsim.api.controller import wire
from wbtsim.console import print_line
from wbtsim.devices.base import DeviceContext
from wbtsim.devices.imagers import CameraDevice
from wbtsim.devices.radio import EmitterDevice, ReceiverDevice
from wbtsim.errors import SetupError
from wbtsim.hosting.affinity import CpuAffinity, use_batch_scheduling
from wbtsim.hosting.command import command, find_script
from wbtsim.hosting.controller_socket import ControllerSocket
from wbtsim.hosting.process import ControllerProcess, StartProcess
from wbtsim.hosting.scene_tree import SceneTree
from wbtsim.hosting.session import ControllerSession
from wbtsim.hosting.state import FAST, PAUSE, REAL_TIME, RunState
from wbtsim.simulation import Simulation
from wbtsim.stock import op2
from wbtsim.vrml.node import Node

_POLL_S = 0.05  # how often a silent controller is checked for having ended
_EXIT_POLL_S = 0.002  # the same, for one that has disconnected
_CATCH_UP_S = 0.1  # in real time, the most that is made up after a slow step


@dataclass(frozen=True)
class RunOptions:
    """How to run a world.

    Attributes:
        mode: REAL_TIME or FAST.
        environment: The variables that controllers inherit.
        duration: The simulated time at which to quit, s.
        view: Whether to show the Viewpoint's picture in a window.
        video: The MP4 file to record.
        chase: Whether the video's camera follows the robot. Otherwise it is the Viewpoint.
        start_process: Starts each controller.
    """

    mode: int
    environment: Mapping[str, str]
    duration: float = math.inf
    view: bool = False
    video: Path | None = None
    chase: bool = True
    start_process: StartProcess = subprocess.Popen


@dataclass(eq=False)
class _Controller:
    session: ControllerSession
    socket: ControllerSocket
    process: ControllerProcess
    disconnected: bool = False


def run(simulation: Simulation, options: RunOptions) -> int:
    """Simulate until somebody quits, and give the exit status. No process outlives the call."""
    with contextlib.ExitStack() as cleanup:
        memory = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
        folder = cleanup.enter_context(tempfile.TemporaryDirectory("", "wbtsim-", memory, ignore_cleanup_errors=True))
        return _Run(DeviceContext(simulation, Path(folder)), options, cleanup).to_the_end()


class _Run:
    def __init__(self, context: DeviceContext, options: RunOptions, cleanup: contextlib.ExitStack) -> None:
        self._context, self._simulation, self._options = context, context.simulation, options
        self._state, self._scene_tree = RunState(options.mode), SceneTree(context.simulation)
        self._controllers: list[_Controller] = []
        self._affinity = CpuAffinity() if options.mode == FAST and use_batch_scheduling() else None
        cleanup.callback(self._kill_controllers)
        for robot in self._simulation.scene.devices:
            self._start(robot)
        self._sessions = [controller.session for controller in self._controllers]
        self._outputs = {
            output.source: output for controller in self._controllers for output in controller.process.outputs
        }
        self._output_held = False
        devices = [device for session in self._sessions for device in session.devices]
        self._emitters = [device for device in devices if isinstance(device, EmitterDevice)]
        self._receivers = [device for device in devices if isinstance(device, ReceiverDevice)]
        self._viewer = None
        if options.view or options.video:
            from wbtsim.viewing.viewer import Viewer  # a run without pictures needs no OpenCV

            cameras = [device for device in devices if isinstance(device, CameraDevice)]
            self._viewer = Viewer(context, self._state, cameras)
            cleanup.callback(self._viewer.close)
            if options.view:
                self._viewer.open_window([session.keyboard for session in self._sessions])
            if options.video:
                self._viewer.record(options.video, options.chase)
        self._paced_to = -math.inf

    def _start(self, robot: Node) -> None:
        name = robot["controller"]
        if name in ("", "<none>", "<generic>", "void"):
            return
        project = self._simulation.scene.root.place.file.absolute().parent.parent
        stock = robot.proto in op2.STAND_INS and name in op2.CONTROLLERS
        if stock and not (project / "controllers" / name / f"{name}.py").is_file():
            print_line(f"WARNING: wbtsim cannot run Webots' C++ controller '{name}', so '{robot['name']}' holds still.")
            return
        script = find_script(robot, project)
        if script is None:
            print_line(f"WARNING: Could not find the controller '{name}'. Starting the <generic> controller instead.")
            return
        words, environment = command(robot, script, self._options.environment)
        session = ControllerSession(robot, self._context, self._state, self._scene_tree)
        socket = ControllerSocket(self._context.folder / f"robot{len(self._controllers)}")
        environment[wire.ADDRESS] = socket.address
        try:
            process = ControllerProcess(name, words, script.parent, environment, self._options.start_process)
        except OSError as error:
            raise SetupError(f"failed to start the controller '{name}' with {words[0]}: {error.strerror}") from None
        self._controllers.append(_Controller(session, socket, process))

    def _kill_controllers(self) -> None:
        for controller in self._controllers:
            controller.process.kill()
            controller.socket.close()

    def to_the_end(self) -> int:
        state = self._state
        while state.status is None:
            if self._viewer:
                self._viewer.update()
            busy = [controller for controller in self._controllers if controller.session.resume_at is None]
            if busy and any(controller.session.synchronous for controller in busy):
                self._listen(busy, _POLL_S)
                continue
            if self._output_held:
                self._release_output()
            if busy or state.mode == PAUSE:
                self._listen(busy, _POLL_S if state.mode == PAUSE else 0)
            if self._simulation.time >= self._options.duration:
                state.status = state.status or 0
            elif state.mode != PAUSE:
                self._step()
        self._shut_down()
        return state.status

    def _step(self) -> None:
        for session in self._sessions:
            session.before_step()
        for emitter in self._emitters:
            emitter.transmit(self._receivers)
        if self._affinity and self._simulation.steps % 16 == 0:
            self._affinity.update(controller.session.process_id for controller in self._controllers)
        self._simulation.step()
        if self._state.mode == REAL_TIME:
            now = time.monotonic()
            earliest = now - _CATCH_UP_S if self._paced_to > 0 else now
            self._paced_to = max(self._paced_to, earliest) + self._simulation.basic_time_step
            time.sleep(max(self._paced_to - now, 0))
        for controller in self._controllers:
            controller.session.after_step()
            self._resume_if_due(controller)

    def _resume_if_due(self, controller: _Controller) -> None:
        due, connection = controller.session.resume_at, controller.socket.connection
        if connection and due is not None and (due <= self._simulation.steps or self._state.status is not None):
            try:
                controller.session.resume(connection)
            except OSError:
                controller.disconnected = True

    def _listen(self, busy: list[_Controller], timeout: float) -> None:
        """Wait up to `timeout` s for output, or for a request from a `busy` controller. Notice those that ended."""
        by_socket = {
            (controller.socket.connection or controller.socket.listener).fileno(): controller
            for controller in busy
            if not controller.disconnected
        }
        if len(by_socket) < len(busy):
            timeout = min(timeout, _EXIT_POLL_S)
        sources = [*by_socket, *self._outputs]
        if not sources:
            time.sleep(timeout)  # on Windows, `select` refuses to wait for nothing
        served = False
        for source in select.select(sources, (), (), timeout)[0] if sources else ():
            if source in by_socket:
                self._serve(by_socket[source])
                served = True
            else:
                self._read_output(source)
        if not served:
            for controller in busy:
                if not controller.process.running():
                    self._remove(controller)

    def _serve(self, controller: _Controller) -> None:
        try:
            if controller.socket.connection is None:
                controller.socket.accept()
            else:
                controller.session.serve(controller.socket.connection)
                self._resume_if_due(controller)
        except ConnectionError:
            controller.disconnected = True

    def _read_output(self, source: int) -> None:
        self._outputs[source].read()
        self._output_held = True
        if not self._outputs[source].open:
            del self._outputs[source]

    def _release_output(self) -> None:
        """By controller, not by time, as in Webots."""
        for controller in self._controllers:
            for output in controller.process.outputs:
                output.release()
        self._output_held = False

    def _remove(self, controller: _Controller) -> None:
        for output in controller.process.outputs:
            self._outputs.pop(output.source, None)
        controller.process.end(quitting=self._state.status is not None)
        controller.socket.close()
        self._controllers.remove(controller)

    def _shut_down(self) -> None:
        """Each step now returns -1. Webots allows a second to exit; a machine that is overloaded gets more."""
        load = os.getloadavg()[0] / (os.cpu_count() or 1) if hasattr(os, "getloadavg") else 1
        deadline = time.monotonic() + max(1, 2 * load)
        for controller in self._controllers:
            self._resume_if_due(controller)
        while self._controllers and time.monotonic() < deadline:
            self._listen(self._controllers[:], _POLL_S)
        for controller in self._controllers[:]:
            self._remove(controller)
