"""report.html of one run."""

from collections.abc import Iterator
from pathlib import Path

from darwinop.core.errors import InputError
from darwinop.core.files.output import write_atomically
from darwinop.core.files.recordings import RECORDING
from darwinop.core.references import load
from darwinop.core.registry import find_task, is_task
from darwinop.world.report import plots
from darwinop.world.report.drawn_robot import drawn_robot_panels
from darwinop.world.report.headline import headline_of
from darwinop.world.report.page import asset, document, sections, tiles
from darwinop.world.report.panel import Code, Hyperlink, KeyMoment, Panel, Table
from darwinop.world.report.player import answer_html, player_html, video_html
from darwinop.world.report.result import LOG, REPORT
from darwinop.world.report.run import Run
from darwinop.world.report.wording import plain_label


def write_report(folder: Path) -> Path:
    """Writes the page from what a run, finished or not, left in its folder, and gives the page's path.

    Raises:
        InputError: The folder holds no run.
    """
    run = Run(folder)
    if not (run.facts or run.trace or run.telemetry or run.robot_log):
        raise InputError(f"{folder}: is not the folder of a run or of a robot's log")
    headline, from_task = headline_of(run), _from_task(run)
    moments = [entry for entry in from_task if isinstance(entry, KeyMoment)]
    moment = moments[0] if moments else KeyMoment(headline.time, "")
    panels = sorted(_panels(run, [entry for entry in from_task if isinstance(entry, Panel)]), key=_is_wide)
    charts = [panel for panel in panels if panel.follows_slider and run.duration]
    others = [panel for panel in panels if not (panel.follows_slider and run.duration)]
    player = player_html(run, headline, moment, charts) if run.duration else ""
    body = answer_html(run, headline, moment) + player + video_html(run) + _figures(run) + sections(others)
    script = asset("player.js") if player else ""
    html = document(headline.title, headline.good, headline.verdict, body, script)
    write_atomically(folder / REPORT, html.encode(errors="replace"))  # a file's name need not be valid Unicode
    return folder / REPORT


def _is_wide(panel: Panel) -> bool:
    return panel.wide


def _from_task(run: Run) -> list[Panel | KeyMoment]:
    """Nothing if the task's package has been removed since the run."""
    task = run.facts.get("task") or run.scene.get("task", "")
    panels = find_task(task).panels if is_task(task) and run.trace else None
    try:
        return list(load(panels)(run)) if panels else []
    except Exception as error:  # a task's panels may count on a finished run, and the rest of the page is still of use
        run.tables_read.clear()
        return [Panel("The task's own panels failed", Table(["Error"], [[f"{type(error).__name__}: {error}"]]))]


def _panels(run: Run, own: list[Panel]) -> Iterator[Panel]:
    """A task's panel takes the place of a common one with the same title."""
    replacing = {panel.title: panel for panel in own}
    first = [replacing.pop(panel.title, panel) for panel in plots.motion_panels(run)]
    yield from (*first, *plots.table_panels(run), *(panel for panel in own if panel.title in replacing))
    yield from (*plots.body_panels(run), *plots.event_panels(run), *plots.picture_panels(run))
    if run.metrics:
        yield Panel("Measurements", Table(("Name", "Value"), [(plain_label(k), v) for k, v in run.metrics.items()]))
    yield from drawn_robot_panels(run.folder)
    yield Panel("This run", Table(("Name", "Value"), list(_about(run))))


def _about(run: Run) -> Iterator[tuple[str, object]]:
    for name in ("task", "profile", "robot"):
        if value := run.facts.get(name) or run.scene.get(name):
            yield plain_label(name), value
    if command := run.facts.get("command"):
        yield "Repeat it", Code(command)
    for name, value in run.robot_log.items():
        if name not in ("format", "finished", "reason", "messages") and not isinstance(value, dict):
            yield plain_label(name), value
    for name, file in (("Console", LOG), ("Recording", RECORDING)):
        if (run.folder / file).is_file():
            yield name, Hyperlink(file, file)


def _figures(run: Run) -> str:
    facts: dict[str, object] = {}
    if verdict := run.verdict:
        facts = {"Task time": f"{verdict['time_s']:.1f} s", "Falls": verdict["falls"], "Contacts": verdict["contacts"]}
    if "wall_s" in verdict:
        facts["Wall-clock time"] = f"{verdict['wall_s']:.1f} s"
    decisions = run.facts.get("decision_ms") or run.journal.get("decision_ms", {})
    for key, name in (("median", "median"), ("p99", "99th percentile")):
        if decisions.get(key) is not None:
            facts[f"Decision, {name}"] = f"{decisions[key]:.1f} ms"
    return tiles(facts)
