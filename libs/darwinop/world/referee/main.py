"""The referee's controller: it runs the scene's moving parts, and judges the robot from the ground truth."""

import csv
import functools
import json
import math
import os
import sys
import traceback
from pathlib import Path
from typing import Any, TextIO

from darwinop.core.errors import DarwinopError, DeviceError, InputError, Stopped
from darwinop.core.references import load
from darwinop.core.registry import find_task, is_task, task_names
from darwinop.world.referee import LAST_WORDS
from darwinop.world.referee.observer import Observer
from darwinop.world.referee.reader import World, read_world
from darwinop.world.referee.record import Record
from darwinop.world.referee.rules import Rules, Verdict
from darwinop.world.referee.scene import Shuttle

QUIT = "DARWINOP_QUIT"
SAMPLE_MS = 32
REPEAT_S = 1.0
_GREEN, _RED = 0x1E9E4A, 0xD62828


def run_referee(project: Path) -> None:
    """With DARWINOP_QUIT=1 it ends the simulator with the verdict as its status; otherwise it leaves a label.

    With DARWINOP_QUIT=later it first lets the robot finish, which an emulated one needs to sit down.
    """
    from controller import Supervisor

    supervisor, status = Supervisor(), DeviceError.exit_status
    folder = project if (project / "settings.yaml").exists() else None
    try:
        verdict = referee(supervisor, folder)
        status = 0 if verdict.success else 1
        words = f"{'Failure' if status else 'Success'} after {verdict.time_s:.1f} s: {verdict.reason}"
        _announce(words, sys.stdout, folder)
    except Stopped:
        return
    except DarwinopError as error:
        status, words = error.exit_status, str(error)
        _announce(f"ERROR: referee: {words}", sys.stderr, folder)
    except Exception:
        _announce(traceback.format_exc().rstrip(), sys.stderr, folder)
        # Nothing else would end a batch run.
        _quit_if_asked(supervisor, status)
        sys.exit(1)
    supervisor.setLabel(0, words, 0.02, 0.02, 0.08, _RED if status else _GREEN)
    if os.environ.get(QUIT) == "later" and status <= 1:
        says = supervisor.getFromDef("ROBOT").getField("customData")
        while not says.getSFString():
            if supervisor.step(SAMPLE_MS * 8) == -1:
                return
    _quit_if_asked(supervisor, status)
    # The label leaves with the next step, and would vanish with the controller.
    while supervisor.step(SAMPLE_MS * 8) != -1:
        pass


def _announce(words: str, stream: TextIO, folder: Path | None) -> None:
    """Webots prints only once every controller is inside `step`, which a hung one never is; so a file has it too."""
    if folder:
        (folder / LAST_WORDS).write_text(words + "\n", encoding="utf-8")
    print(words, file=stream)


def _quit_if_asked(supervisor: Any, status: int) -> None:
    # Without one more step, Webots would drop what has just been printed.
    if os.environ.get(QUIT) in ("1", "later") and supervisor.step() != -1:
        supervisor.simulationQuit(status)


def referee(supervisor: Any, folder: Path | None) -> Verdict:
    """Runs the world to its verdict, and records it in `folder`."""
    world = read_world(supervisor)
    if not is_task(world.scene.task):
        raise InputError(f"the Referee's task {world.scene.task!r} is not one of {', '.join(task_names())}")
    rules: Rules = load(find_task(world.scene.task).rules)(world.scene)
    if folder:
        rules.robots_table = functools.partial(_read_table, folder)
    record, verdict = Record(folder, world, rules) if folder else None, None
    try:
        verdict = _run(supervisor, world, rules, record)
    finally:
        if record:
            record.close(verdict)
    return verdict


def _read_table(folder: Path, name: str) -> list[dict[str, str]]:
    path = folder / "journal" / f"{name}.csv"
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines())) if path.is_file() else []


def _run(supervisor: Any, world: World, rules: Rules, record: Record | None) -> Verdict:
    basic = max(round(supervisor.getBasicTimeStep()), 1)
    stride = max(SAMPLE_MS // basic, 1)
    # A contact may last one physics step. Where there is nothing to touch and no push to give, no step needs a visit.
    step, stride = (basic, stride) if world.solids or world.scene.pushes else (basic * stride, 1)
    observer, radio = Observer(world), _Radio(supervisor.getDevice("emitter"))
    moving = [driven for driven in world.driven if not isinstance(driven.path, Shuttle) or any(driven.path.velocity)]
    for prop, node in world.solids:
        if any(prop.velocity):
            x, y = prop.velocity
            node.setVelocity([x, y, 0, -y / prop.radius, x / prop.radius, 0])
    tick = 0
    while True:
        t, due = tick * step / 1000, tick % stride == 0
        touched = bool(world.solids or rules.needs_soles) and observer.feel()
        if due or touched:
            sample = observer.sample(t)
            verdict = rules.judge(sample)
            if record:
                record.incidents.add(sample)
            if record and (due or verdict):
                record.add(sample)
            if verdict:
                return verdict
            radio.tell(rules.message(t), t)
            for driven in moving:
                driven.path.watch(t, sample.ball[:2])
        for driven in moving:
            driven.translation.setSFVec3f([*driven.path.position(t + step / 1000), driven.height])
        for push in world.scene.pushes:
            if push.start_s <= t < push.end_s:
                world.robot.addForce(list(push.force), False)
        if supervisor.step(step) == -1:
            raise Stopped
        tick += 1


class _Radio:
    """Sends a message when it changes, and again now and then, since a receiver not yet enabled loses it."""

    def __init__(self, emitter: Any) -> None:
        self._emitter, self._sent_t = emitter, -math.inf
        self._message: dict[str, Any] | None = None

    def tell(self, message: dict[str, Any] | None, t: float) -> None:
        if message and (message != self._message or t - self._sent_t >= REPEAT_S):
            self._emitter.send(json.dumps(message).encode())
            self._message, self._sent_t = message, t
