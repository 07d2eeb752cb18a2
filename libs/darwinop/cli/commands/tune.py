"""darwinop tune gait"""

from itertools import islice
from pathlib import Path
from typing import Annotated

import typer


def register(app: typer.Typer) -> None:
    group = typer.Typer(help="Search for better settings.", no_args_is_help=True)
    group.command("gait")(gait)
    app.add_typer(group, name="tune")


def gait(
    out: Annotated[Path, typer.Option(help="The settings file to write, again after each generation.")],
    profile: Annotated[str, typer.Option(help="The settings to start from: tuned, cautious or paper.")] = "tuned",
    config: Annotated[Path | None, typer.Option(help="Changes to them, such as top speeds or the motor model.")] = None,
    keep: Annotated[str, typer.Option(help="Settings not to search, such as step_time,lift.")] = "",
    generations: Annotated[int, typer.Option(min=1)] = 40,
    population: Annotated[int, typer.Option(min=4)] = 14,
    spread: Annotated[float, typer.Option(min=0.001, max=0.5, help="First deviation, as a share of each range.")] = 0.1,
    seed: Annotated[int, typer.Option(min=0, max=1_000_000)] = 0,
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes; by default one a core.")] = None,
    scheduler: Annotated[str | None, typer.Option(help="The address of a Dask scheduler.")] = None,
) -> None:
    """Tune the gait by CMA-ES, scored by the worst of both physics, both torsos and friction 0.6 to 1.0."""
    from darwinop.behaviour.settings import resolve_settings
    from darwinop.core.files.settings_output import check_replaceable, write_settings
    from darwinop.core.records import plain
    from darwinop.runner.pool import Pool
    from darwinop.runner.tuning.search import search

    check_replaceable(out, "tune gait")
    start = resolve_settings(profile, config)
    out.parent.mkdir(parents=True, exist_ok=True)
    with Pool(jobs, scheduler) as pool:
        results = search(start, pool.map_unordered, population, spread, seed, keep.replace(",", " ").split())
        for number, generation in enumerate(islice(results, generations), 1):
            write_settings(out, "tune gait", {"gait": plain(generation.settings.gait)})
            costs = f"best cost {generation.best_cost:.3f}, median {generation.median_cost:.3f}"
            print(f"generation {number} of {generations}: {costs}", flush=True)
    print(f"Wrote {out}. Try it with: darwinop run SCENE --config {out}")
