"""Folders as a run and a bench leave them, full of text that must not become markup."""

import json
import math

import cv2
import numpy as np

from darwinop.runner.bench.report import write_bench_report
from darwinop.world.report.result import collect
from darwinop.world.report.run_report import write_report

AWKWARD = '<script>alert("$\\x$")</script> & <img src=nowhere.png> ' + "long" * 30
FACTS = {"scene": "<b>room</b>", "profile": "tuned", "seed": 3, "robot": "own", "command": f"darwinop run '{AWKWARD}'"}


def run_page(folder, task="a task with no panels of its own", rows=200):
    (folder / "journal").mkdir(parents=True)
    trace = [
        f"{n / 10},{math.sin(n / 40)},{n / 50},0.2,0,0.02,{1 - n / 200},2,{math.cos(n / 9) / 9}" for n in range(rows)
    ]
    (folder / "trace.csv").write_text("\n".join(["t,x,y,z,yaw,tilt,mover1_x,mover1_y,deviation", *trace]))
    box = {"kind": "obstacle", "name": AWKWARD, "colour": [0.2, 0.3, 0.7], "closed": True, "width": 0}
    shapes = [box | {"points": [[-1, 1], [-0.5, 1], [-0.5, 1.4]]}, {"kind": "goal", "centre": [0, 4], "radius": 0.15}]
    files = {
        "scene.json": {"floor": {"centre": [0, 2], "size": [4, 5], "colour": [0.6, 0.5, 0.3]}, "shapes": shapes},
        "verdict.json": {"task": task, "success": False, "reason": AWKWARD, "time_s": 20.0, "falls": 0, "contacts": 1},
        "journal/journal.json": {
            "decision_ms": {"median": 4.2, "p99": 9.1},
            "metrics": {AWKWARD: AWKWARD, "unknown": math.nan},
            "events": [[0, "search"], [4, AWKWARD], [9, "search: again"]],
            "pictures": [{"file": "00.jpg", "caption": AWKWARD, "t": 1.0}] * 3,
        },
    }
    for name, content in files.items():
        (folder / name).write_text(json.dumps(content))
    cv2.imwrite(str(folder / "journal" / "00.jpg"), np.full((240, 320, 3), 120, np.uint8))
    collect(folder, FACTS | {"simulator": "wbtsim", "physics": "mujoco"}, 5.0)
    return write_report(folder)


def bench_page(folder):
    rows = []
    for profile, time_s in (("paper", 90.0), ("tuned", 30.0)):
        for seed in range(1, 21):
            outcome = "crash" if seed == 7 else "failure" if seed == 9 and profile == "paper" else "success"
            row = FACTS | {"profile": profile, "seed": seed, "outcome": outcome, "success": outcome == "success"}
            row |= {"reason": AWKWARD, "simulator": "wbtsim", "physics": "mujoco", "folder": None}
            rows.append(row if outcome == "crash" else row | {"time_s": time_s + seed % 6, "metrics": {"path_m": 4.5}})
    write_bench_report(folder, rows)
    return folder / "report.html"
