"""Folders as a run and a bench leave them, full of text that must not become markup."""

import json
import math
from types import SimpleNamespace

import numpy as np

from darwinop.behaviour.journal import Journal
from darwinop.behaviour.view import View
from darwinop.control.commands import Velocity
from darwinop.control.motion_manager import RobotState
from darwinop.core.geometry import Pose
from darwinop.model.interface import CameraIntrinsics
from darwinop.runner.bench.report import write_bench_report
from darwinop.world.report.result import collect
from darwinop.world.report.run_report import write_report

AWKWARD = '<script>alert("$\\x$")</script> & <img src=nowhere.png> ' + "long" * 30
FACTS = {"scene": "<b>room</b>", "profile": "tuned", "seed": 3, "robot": "own", "command": f"darwinop run '{AWKWARD}'"}
LENS = CameraIntrinsics(320, 240, 1.0)


class ScriptedRobot:
    """Feeds a journal's recorder as a Body does. It believes that it walks along x at 0.2 m/s."""

    def __init__(self, journal):
        self.journal, self.time, self.falls = journal, 0.0, 0
        journal.clock = lambda: self.time

    def move_to(self, time):
        self.time, x = time, 0.2 * time
        self.state = RobotState(time, np.zeros(20), (x, 0.0, 0.3), (0.0, 0.0, 0.0), Pose(x), (0.0, 0.0))
        manager = {"history": [self.state], "falls": self.falls, "ready": True, "motion": None}
        walker = SimpleNamespace(walking=True)
        self.journal.recorder.state(SimpleNamespace(**manager, command=Velocity(0.2, 0, -0.5), walker=walker))

    def see(self, image):
        self.journal.recorder.view(self.time, View(image, None, LENS, self.state))


def run_folder(folder, task="a task with no panels of its own", rows=200):
    """Up to the verdict. In truth the robot walks along y, with a row every 0.1 s."""
    journal = Journal(folder / "journal")
    robot = ScriptedRobot(journal)
    for n in range(rows):
        robot.move_to(n / 10)
        robot.see(np.full((240, 320, 3), n % 256, np.uint8))
        journal.event("search" if n < 40 else AWKWARD if n < 90 else "search: again")
        journal.route([robot.state.pose[:2], (robot.state.pose.x + 1, 0)])
        journal.row("mine", gap_m=n / 100, **{AWKWARD: AWKWARD})
    journal.picture(AWKWARD, np.full((240, 320, 3), 120, np.uint8))
    journal.metrics |= {AWKWARD: AWKWARD, "unknown": math.nan, "ball_speed_m_s": 1.5}
    journal.close()
    trace = [f"{n / 10},0,{n / 50},0.2,{math.pi / 2},0.02,{1 - n / 200},2,{math.cos(n / 9) / 9}" for n in range(rows)]
    (folder / "trace.csv").write_text("\n".join(["t,x,y,z,yaw,tilt,mover1_x,mover1_y,deviation", *trace]))
    box = {"kind": "obstacle", "name": AWKWARD, "colour": [0.2, 0.4, 0.8], "closed": True, "width": 0}
    shapes = [box | {"points": [[-1, 1], [-0.5, 1], [-0.5, 1.4]]}, {"kind": "goal", "centre": [0, 4], "radius": 0.15}]
    end = (rows - 1) / 10
    files = {
        "scene.json": {"floor": {"centre": [0, 2], "size": [4, 5], "colour": [0.6, 0.4, 0.2]}, "shapes": shapes},
        "verdict.json": {"task": task, "success": False, "reason": AWKWARD, "time_s": end, "falls": 0, "contacts": 1},
        "incidents.jsonl": {"t": end, "kind": "contact", "name": AWKWARD, "x": 0, "y": end / 5},
    }
    for name, content in files.items():
        (folder / name).write_text(json.dumps(content) + "\n")
    return folder


def run_page(folder, **options):
    collect(run_folder(folder, **options), FACTS | {"simulator": "wbtsim", "physics": "mujoco"}, 5.0)
    return write_report(folder)


def bench_rows(profile, time_s, failing=(), seeds=range(1, 21), **facts):
    """Seed 7 crashes."""
    rows = []
    for seed in seeds:
        outcome = "crash" if seed == 7 else "failure" if seed in failing else "success"
        row = FACTS | {"profile": profile, "seed": seed, "outcome": outcome, "success": outcome == "success"}
        row |= {"reason": AWKWARD, "simulator": "wbtsim", "physics": "mujoco", "folder": None} | facts
        rows.append(row if outcome == "crash" else row | {"time_s": time_s + seed % 6, "metrics": {"path_m": 4.5}})
    return rows


def bench_page(folder):
    write_bench_report(folder, bench_rows("paper", 90.0, [9]) + bench_rows("tuned", 30.0))
    return folder / "report.html"
