"""The state machine with the way that the run took through it, and the ball as the robot saw it."""

from collections import Counter, defaultdict
from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from darwinop.planning.state_machine import StateMachine
from darwinop.tasks.penalty.states import MACHINES, Event, State
from darwinop.world.report.panel import BLUE, GREY, ORANGE, Panel, new_plot
from darwinop.world.report.run import Run

Transition = tuple[State, Event, State]
_BEND = 0.75  # of an arrow that passes other states, as a share of its length


def panels(run: Run) -> list[Panel]:
    machine = MACHINES.get(str(run.result.metrics.get("machine")))
    if machine is None:  # a user's own behaviour ran
        return []
    table = run.table("transitions")
    rows = zip(*(table.get(column, ()) for column in ("t", "state", "letter", "target")), strict=True)
    steps = [(float(time), (State[state], Event[event], State[target])) for time, state, event, target in rows]
    events = ", ".join(f"{event.value} {event.name.lower()}" for event in Event)
    found = [
        Panel("States", _timeline(run, machine, steps), "Each state's action ends in an event, which picks the next."),
        Panel(
            "The machine",
            _diagram(machine, Counter(step for _, step in steps)),
            f"This run took the blue transitions. Any other event keeps the state. {events}.",
        ),
    ]
    if ball := run.table("ball"):
        figure, axes = new_plot("time (s)", height=2.2)
        axes.plot(ball["t"], np.hypot(ball["ahead"], ball["left"]), ".", color=BLUE, label="distance (m)")
        axes.plot(ball["t"], ball["speed"], ".", color=ORANGE, label="speed (m/s)")
        axes.set_xlim(left=0)
        figure.legend(loc="outside upper center", ncols=2)
        found.append(Panel("The ball, as seen", figure, "A dot for each picture in which it was found."))
    return found


def _timeline(run: Run, machine: StateMachine[State, Event], steps: list[tuple[float, Transition]]) -> Figure:
    states = list(machine.table)
    figure, axes = new_plot("time (s)", height=2.4)
    began = run.journal["events"][0][0] if run.journal.get("events") else 0.0
    times = [began, *(time for time, _ in steps)]
    rows = [0, *(states.index(target) for _, (_, _, target) in steps)]
    end = max(times[-1], run.result.time_s) * 1.04
    for row, start, stop in zip(rows, times, [*times[1:], end], strict=True):
        axes.broken_barh([(start, stop - start)], (row - 0.3, 0.6), color=BLUE)
    for time, (state, event, target) in steps:
        if state is not target:
            place = {"xytext": (2, 0), "textcoords": "offset points", "va": "center", "fontsize": 8}
            axes.annotate(event.value, (time, states.index(state)), color=GREY, **place)  # type: ignore[arg-type]
    axes.set_yticks(range(len(states)), map(_name, states))
    axes.set(xlim=(0, end), ylim=(len(states) - 0.5, -0.5))
    return figure


def _diagram(machine: StateMachine[State, Event], taken: Mapping[Transition, int]) -> Figure:
    """The states in a column: arrows that skip ahead bend to the right, and those that lead back to the left."""
    figure, axes = new_plot("", height=4.2)
    states = list(machine.table)
    style = {"boxstyle": "round,pad=0.4", "facecolor": "white", "edgecolor": GREY}
    boxes = [axes.text(0, -row, _name(state), ha="center", va="center", bbox=style) for row, state in enumerate(states)]
    arrows: dict[tuple[int, int], list[Transition]] = defaultdict(list)
    for transition in machine.transitions:
        arrows[states.index(transition[0]), states.index(transition[2])].append(transition)
    for (start, end), transitions in arrows.items():
        passed = any(transition in taken for transition in transitions)
        colour = BLUE if passed else GREY
        onwards, middle = end == start + 1, -(start + end) / 2
        side = 0.0 if onwards else np.sign(end - start) * 0.62
        arrow = FancyArrowPatch(
            (side, -start),
            (side, -end),
            patchA=boxes[start].get_bbox_patch(),
            patchB=boxes[end].get_bbox_patch(),
            connectionstyle=f"arc3,rad={0 if onwards else -_BEND}",
            arrowstyle="-|>",
            mutation_scale=11,
            color=colour,
            linewidth=1.8 if passed else 0.8,
        )
        axes.add_patch(arrow)
        # On an arrow that was passed, an event that was not taken stands in brackets.
        text = ", ".join(f"({way[1].value})" if passed and way not in taken else way[1].value for way in transitions)
        x = 0.1 if onwards else side + _BEND * (end - start) / 2
        plate = None if onwards else {"facecolor": "white", "edgecolor": "none", "pad": 1}
        axes.text(x, middle, text, color=colour, ha="left" if onwards else "center", va="center", bbox=plate, size=9)
    axes.set(xlim=(-2.6, 2.6), ylim=(0.7 - len(states), 0.3), aspect="equal")
    axes.set_axis_off()
    return figure


def _name(state: State) -> str:
    return f"{state.value} {state.name.lower()}"
