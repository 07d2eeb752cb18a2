"""darwinop tune gait"""

from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from darwinop.cli.run_flags import progress_bar
from darwinop.core.errors import InputError

if TYPE_CHECKING:
    from darwinop.behaviour.settings import Settings
    from darwinop.runner.pool import Pool

GENERATIONS, ROUNDS = 40, 1200
SAVE_EVERY = 10  # rounds


def register(app: typer.Typer) -> None:
    """Adds the command."""
    group = typer.Typer(help="Search for better settings.", no_args_is_help=True)
    group.command("gait")(gait)
    group.command("floor")(floor)
    app.add_typer(group, name="tune")


def gait(
    out: Annotated[Path, Option(help="The settings file to write, again and again as it improves.")],
    conditions: Annotated[
        str, Option(metavar="clean|real", help="real trains the learned gait, if the profile has one.")
    ] = "clean",
    profile: Annotated[str, Option(help="The settings to start from: tuned, cautious or paper.")] = "tuned",
    config: Annotated[Path | None, Option(help="Changes to them, such as top speeds or the motor model.")] = None,
    generations: Annotated[
        int | None, Option(min=1, help=f"{ROUNDS} rounds of training, or {GENERATIONS} of search, unless given.")
    ] = None,
    fleets: Annotated[int, Option(min=1, max=256, help="Training: groups of 256 robots, one job each.")] = 2,
    keep: Annotated[str, Option(help="Search: settings to leave as they are, such as step_time,lift.")] = "",
    population: Annotated[int, Option(min=4, help="Search: candidates in a generation.")] = 14,
    spread: Annotated[float, Option(min=0.001, max=0.5, help="Search: first deviation, a share of each range.")] = 0.1,
    seed: Annotated[int, Option(min=0, max=1_000_000)] = 0,
    jobs: Annotated[int | None, Option(min=1, help="Processes; by default one a core.")] = None,
    scheduler: Annotated[str | None, Option(help="The address of a Dask scheduler.")] = None,
) -> None:
    """Train the learned gait on drawn robots, or search the pattern gait's settings by CMA-ES."""
    from darwinop.behaviour.settings import resolve_settings
    from darwinop.core.files.settings_output import check_replaceable
    from darwinop.model.imperfections import CONDITIONS
    from darwinop.runner.pool import Pool
    from darwinop.runner.processes import interruptible
    from darwinop.runner.request import choice

    conditions = choice("--conditions", conditions, CONDITIONS)
    check_replaceable(out, "tune gait")
    start = resolve_settings(profile, config)
    training = conditions == "real" and start.gait.policy != "none"
    if training and keep:
        raise InputError("--keep is for the pattern gait's search; set gait.policy to none with --config to run that")
    out.parent.mkdir(parents=True, exist_ok=True)
    with interruptible(), Pool(jobs, scheduler) as pool:
        if training:
            _train(start, pool, out, generations or ROUNDS, fleets, seed)
        else:
            kept = keep.replace(",", " ").split()
            _search(start, pool, out, generations or GENERATIONS, (population, spread, seed), kept, conditions)
    print(f"Wrote {out}. Try it with: darwinop run free --conditions {conditions} --config {out}")


def floor(
    out: Annotated[Path, Option(help="The .onnx file to write, again and again as it improves.")],
    sets: Annotated[int, Option(min=1, help="Sets of 1000 drawn pictures; each takes 175 MB beside --out.")] = 64,
    steps: Annotated[int, Option(min=1, help="Steps of training.")] = 76_000,
    seed: Annotated[int, Option(min=0, max=1_000_000)] = 0,
    jobs: Annotated[int | None, Option(min=1, help="Processes; by default one a core.")] = None,
) -> None:
    """Train the floor finder's network on drawn scenes. It needs the extra `train`."""
    from importlib.util import find_spec

    from darwinop.runner.pool import Pool
    from darwinop.runner.processes import interruptible

    if not (find_spec("torch") and find_spec("onnx")):
        raise InputError("training the floor finder needs PyTorch: pip install 'darwinop[train]'")
    from darwinop.runner.tuning.floor.training import gather_examples, train

    folder = out.with_name(out.name + ".training")
    if out.exists() and not folder.is_dir():
        raise InputError(f"{out}: exists, and no training of it was begun here; choose another --out")
    print(f"The same command resumes from {folder}.", flush=True)
    with interruptible():
        with Pool(jobs) as pool:
            for count in gather_examples(folder, sets, seed, pool.map_unordered):
                print(f"set {count} of {sets}", flush=True)
        for step, losses in train(folder, out, steps, seed, jobs):
            parts = ", ".join(f"{name} {loss:.4f}" for name, loss in losses.items())
            print(f"step {step} of {steps}: {parts}", flush=True)
    print(f"Wrote {out}. The setting vision.floor_finder.weights takes its path.")


def _train(start: "Settings", pool: "Pool", out: Path, rounds: int, fleets: int, seed: int) -> None:
    from darwinop.core.files.settings_output import write_settings
    from darwinop.core.records import plain
    from darwinop.runner.tuning.learning.training import Training

    checkpoint = out.with_name(out.name + ".checkpoint")
    training = Training(start, rounds, fleets, seed).resumed(checkpoint)
    print(f"From round {training.done} of {rounds}. The same command resumes from {checkpoint}.", flush=True)
    with progress_bar() as bar:
        task = bar.add_task("training", total=rounds, completed=training.done, note="")
        while training.done < rounds:
            progress = training.advance(pool.map_unordered)
            note = f"reward {progress.reward:.2f}, {progress.falls_a_minute:.1f} falls a minute"
            bar.update(task, completed=training.done, note=note)
            if training.done % SAVE_EVERY == 0 or training.done == rounds:
                write_settings(out, "tune gait", {"gait": plain(start.gait) | {"policy": training.policy.as_text()}})
                training.save(checkpoint)
                if bar.disable:
                    print(f"round {training.done} of {rounds}: {note}", flush=True)


def _search(
    start: "Settings",
    pool: "Pool",
    out: Path,
    generations: int,
    strategy: tuple[int, float, int],
    keep: list[str],
    conditions: str,
) -> None:
    from darwinop.core.files.settings_output import write_settings
    from darwinop.core.records import plain
    from darwinop.runner.tuning.search import search

    results = search(start, pool.map_unordered, *strategy, keep, conditions)
    for number, generation in enumerate(islice(results, generations), 1):
        write_settings(out, "tune gait", {"gait": plain(generation.settings.gait)})
        costs = f"best cost {generation.best_cost:.3f}, median {generation.median_cost:.3f}"
        print(f"generation {number} of {generations}: {costs}", flush=True)
