"""darwinop bench"""

import sys
from typing import Annotated

import typer
from typer import Option

from darwinop.cli import run_flags as flags
from darwinop.core.errors import DeviceError, InputError, TaskFailed
from darwinop.runner.request import TIMEOUT_S, RunRequest, command_line, keeper_options


def register(app: typer.Typer) -> None:
    """Adds the command to the program."""
    app.command()(bench)


def bench(
    scene: flags.Scene,
    seeds: Annotated[str, Option(metavar="1-100", help="Seeds and ranges, such as 3,7,20-25.")],
    profile: Annotated[
        list[str] | None, Option(metavar="NAME[,NAME]", help="tuned unless given; paper,tuned compares the two.")
    ] = None,
    simulator: flags.Simulator = "wbtsim",
    physics: flags.Physics = None,
    robot: flags.Robot = "own",
    conditions: flags.Conditions = None,
    keeper: flags.Keeper = "still",
    config: flags.Config = None,
    colours: flags.Colours = None,
    behaviour: flags.Behaviour = None,
    planner: flags.Planner = None,
    out: flags.Out = None,
    jobs: Annotated[int | None, Option(metavar="N", min=1, help="Trials at once; one a core unless given.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run the trials on this Dask cluster.")] = None,
    min_success: Annotated[
        str | None, Option(metavar="RATE", help="Exit 1 if a profile succeeds less often: 0.95 or 95%.")
    ] = None,
    keep: Annotated[str, Option(metavar="failures|all|none", help="Which trials' folders to keep.")] = "failures",
    video: flags.Video = False,
    record: flags.Record = False,
    report: flags.Report = True,
    timeout: flags.Timeout = TIMEOUT_S,
    patience: flags.Patience = None,
) -> None:
    """Run a scene over many seeds. The same command with the same --out resumes."""
    from darwinop.runner.bench.bench import BenchInterrupted, parse_seeds, run_bench
    from darwinop.runner.bench.tables import short_reason
    from darwinop.runner.bench.trial import Row
    from darwinop.runner.processes import interruptible
    from darwinop.world.report.result import run_label

    request = RunRequest(
        scene=scene,
        simulator=simulator,
        physics=physics,
        robot=robot,
        config=config,
        colours=colours,
        behaviour=behaviour,
        planner=planner,
        conditions=conditions,
        options=keeper_options(keeper),
        out=out,
        report=report,
        video=video,
        record=record,
        profile_named=bool(profile),
        timeout_s=timeout,
        patience_s=patience,
    )
    chosen, least = parse_seeds(seeds), _rate(min_success or "0")
    profiles = list(dict.fromkeys(name.strip().lower() for names in profile or () for name in names.split(",")))
    failed = saved = 0
    with interruptible(), flags.progress_bar() as bar:
        task = bar.add_task(scene, total=len(chosen) * max(1, len(profiles)), note="")

        def on_trial(row: Row, fresh: bool) -> None:
            nonlocal failed, saved
            failed, saved = failed + (not row["success"]), saved + (not fresh)
            bar.update(task, advance=1, note=f"{failed} failed")
            if fresh and (bar.disable or not row["success"]):
                told = (
                    f"success in {row['time_s']:.1f} s" if row["success"] else f"{row['outcome']}: {short_reason(row)}"
                )
                print(f"{run_label(row)} seed {row['seed']}: {told}", file=sys.stderr)

        try:
            result = run_bench(
                request, chosen, profiles=profiles, jobs=jobs, scheduler=scheduler, keep=keep, on_trial=on_trial
            )
        except BenchInterrupted as stop:
            again = command_line(["darwinop", *sys.argv[1:], *([] if out else ["--out", str(stop.folder)])])
            print(f"Interrupted with {stop.saved} of {stop.wanted} trials saved. To resume:\n{again}", file=sys.stderr)
            raise
    if saved:
        print(f"{saved} of the trials were already saved, and were not run again")
    for name, summary in result.summaries.items():
        print(f"{name}: {summary}")
    print(result.folder / ("report.html" if report else "results.csv"))
    if all(row["outcome"] == "crash" for row in result.rows):
        raise DeviceError("every trial crashed")
    if below := [name for name, summary in result.summaries.items() if summary.rate < least - 1e-9]:
        raise TaskFailed(f"the success rate of {' and '.join(below)} is below {100 * least:g} %")


def _rate(text: str) -> float:
    try:
        rate = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ValueError:
        rate = -1
    if not 0 <= rate <= 1:
        raise InputError(f"--min-success is {text!r}; write a share from 0 to 1, such as 0.95, or 95%")
    return rate
