"""Runs a request over seeds and profiles, saving each trial as it arrives."""

import hashlib
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from darwinop.core.errors import InputError
from darwinop.core.files.output import new_folder, write_atomically
from darwinop.core.user_code import SOURCE_NOTE
from darwinop.runner import simulators
from darwinop.runner.bench.store import Store
from darwinop.runner.bench.summary import Summary, by_label, summarise
from darwinop.runner.bench.tables import junit_text
from darwinop.runner.bench.trial import KEEP, Outcome, Row, Trial, crashed, run_trial
from darwinop.runner.pool import Pool
from darwinop.runner.project import Project, build_project
from darwinop.runner.request import LARGEST_SEED, RunRequest, choice
from darwinop.runner.stored_run import with_stored_flags

MOST_SEEDS = 100_000


@dataclass(frozen=True)
class BenchResult:
    """What `run_bench` gives."""

    rows: list[Row]
    """The trials that were asked for, by profile and seed. The folder may hold more, from earlier commands."""
    folder: Path

    @property
    def summaries(self) -> dict[str, Summary]:
        """By label: the profile, or the name of the user's behaviour or planner."""
        return {label: summarise(rows) for label, rows in by_label(self.rows).items()}


class BenchInterrupted(KeyboardInterrupt):
    """Ctrl-C ended a bench, after `saved` of its `wanted` trials had been saved in `folder`."""

    def __init__(self, folder: Path, saved: int, wanted: int) -> None:
        super().__init__()
        self.folder, self.saved, self.wanted = folder, saved, wanted


def parse_seeds(text: str) -> list[int]:
    """From text such as 1-100 or 3,7,20-25."""
    seeds: dict[int, None] = {}
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,10})\s*(?:[-\N{EN DASH}]\s*([0-9]{1,10})\s*)?", part)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (1, 0)
        if not first <= last <= LARGEST_SEED:
            raise InputError(f"--seeds is {text!r}; write it as 1-100 or 3,7,20-25, with seeds up to {LARGEST_SEED}")
        if len(seeds) + last - first >= MOST_SEEDS:
            raise InputError(f"--seeds is {text!r}; one bench takes at most {MOST_SEEDS} seeds")
        seeds.update(dict.fromkeys(range(first, last + 1)))
    return list(seeds)


def run_bench(
    request: RunRequest,
    seeds: Sequence[int],
    *,
    profiles: Sequence[str] = (),
    jobs: int | None = None,
    scheduler: str | None = None,
    keep: str = "failures",
    on_trial: Callable[[Row, bool], None] = lambda row, fresh: None,
) -> BenchResult:
    """Runs the trials that `request.out` does not hold yet. `profiles` defaults to the request's one.

    `on_trial` hears of every trial that was asked for, and whether it was run now or found saved.

    Raises:
        BenchInterrupted: On Ctrl-C.
    """
    request = with_stored_flags(request)
    launch, keep = request.launch(), choice("--keep", keep, KEEP)
    profiles = list(dict.fromkeys(name.lower() for name in profiles or [request.profile]))
    samples = {name: build_project(replace(request, profile=name, seed=0)) for name in profiles}
    sample = samples[profiles[0]]
    if not scheduler:
        simulators.require(launch)
    flags = {"scene": sample.name, "--sim": launch.simulator, "--physics": launch.physics}
    flags |= {"--robot": sample.facts["robot"], "layout options": repr(dict(request.options))}
    flags |= {"--conditions": sample.facts["conditions"]}
    wanted = dict.fromkeys((name, seed) for seed in seeds for name in profiles)

    def asked_for(rows: list[Row]) -> list[Row]:
        return [row for row in rows if (row["profile"], row["seed"]) in wanted]

    def trials() -> Iterator[Trial]:
        for name, seed in wanted:
            if (name, seed) in store:
                continue
            one = replace(request, profile=name, seed=seed)
            try:
                trial = Trial(build_project(one), launch, keep, request.report)
            except Exception as error:
                facts = samples[name].facts | {"seed": seed, "command": one.command()}
                save(crashed(Trial(Project(sample.name, {}, facts), launch, keep, False), f"no scene: {error}"))
            else:
                yield trial

    def save(outcome: Outcome) -> None:
        on_trial(store.add(outcome), True)

    with Pool(jobs, scheduler) as pool:
        out = request.out or new_folder(f"{sample.name}-bench")
        digests = {name: _digest(project) for name, project in samples.items()}
        store = Store(Path(out), flags, digests, request.command())
        if store.from_another_release:
            print(f"WARNING: {out}: its saved trials were run by another release of darwinop", file=sys.stderr)
        for row in asked_for(store.rows):
            on_trial(row, False)
        try:
            for _, outcome in pool.map_unordered(run_trial, trials(), lost=crashed):
                save(outcome)
        except KeyboardInterrupt:
            raise BenchInterrupted(Path(out), len(asked_for(store.rows)), len(wanted)) from None
    store.write_csv()
    write_atomically(store.folder / "junit.xml", junit_text(store.rows))
    if request.report:
        from darwinop.runner.bench.report import write_bench_report

        write_bench_report(store.folder, store.rows)
    return BenchResult(asked_for(store.rows), Path(out))


def _digest(project: Project) -> str:
    digest = hashlib.sha256()
    for name, content in sorted(project.files.items()):
        # The same code is the same bench, from whichever folder it is run.
        if not name.endswith(SOURCE_NOTE):
            digest.update(f"{name}\0{len(content)}\0".encode() + content)
    return digest.hexdigest()
