"""Runs a measurement on many drawn robots and both physics, and keeps each answer so that a long one can resume."""

import argparse
import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from darwinop.behaviour.settings import Settings
from darwinop.model.imperfections import draw_robot
from darwinop.runner.pool import Pool
from darwinop.runner.request import PHYSICS
from darwinop.runner.tuning.rig import Variant

FIRST_SEED = 7001  # training draws its robots from seeds above a million

Measure = Callable[[Settings, Variant, int], Any]
"""From the settings, the robot and a seed to something that JSON can hold."""


class Job(NamedTuple):
    measure: Measure
    settings: Settings
    physics: str
    seed: int
    real: bool

    @property
    def name(self) -> str:
        return f"{self.measure.__name__} {self.physics} {self.seed} {'real' if self.real else 'clean'}"


def _run(job: Job) -> Any:
    return job.measure(job.settings, Variant(job.physics, drawn=draw_robot(job.seed) if job.real else None), job.seed)


def add_flags(parser: argparse.ArgumentParser) -> None:
    """The flags that `Robots` reads."""
    parser.add_argument("--robots", type=int, default=30, help="how many are drawn")
    parser.add_argument("--first", type=int, default=FIRST_SEED, help="the first robot's seed")
    parser.add_argument("--physics", nargs="+", default=PHYSICS, choices=PHYSICS)
    parser.add_argument("--jobs", type=int, help="processes; by default one a core")
    parser.add_argument("--saved", type=Path, help="a file that keeps the answers, from which it resumes")


class Robots:
    def __init__(self, flags: argparse.Namespace, pool: Pool) -> None:
        self.physics: Sequence[str] = flags.physics
        self._seeds, self._pool, self._path = range(flags.first, flags.first + flags.robots), pool, flags.saved
        lines = self._path.read_text().splitlines() if self._path and self._path.exists() else []
        self._answers = dict(map(json.loads, lines))

    def ask(self, measure: Measure, settings: Settings, physics: str, clean: int = 0) -> list[Any]:
        """Each drawn robot's answer; or with `clean`, that many answers of the ideal robot."""
        jobs = [Job(measure, settings, physics, seed, not clean) for seed in self._seeds[: clean or None]]
        for job, answer in self._pool.map_unordered(_run, [job for job in jobs if job.name not in self._answers]):
            self._answers[job.name] = answer
            if self._path:
                with self._path.open("a") as file:
                    print(json.dumps([job.name, answer]), file=file)
        return [self._answers[job.name] for job in jobs]
