"""The state machine with the way that the run took through it, and the ball as the robot saw it."""

from collections import defaultdict
from collections.abc import Collection, Iterator

import numpy as np

from darwinop.planning.state_machine import StateMachine
from darwinop.tasks.penalty.states import MACHINES, Event, State
from darwinop.world.report.panel import BLUE, GREY, Chart, KeyMoment, Panel, Picture, Series
from darwinop.world.report.run import Run

Transition = tuple[State, Event, State]
_AFTER_KICK = 0.0, 0.4, 1.0  # the times from the kick whose pictures are shown after that of the aim, s
# The diagram, in pixels: its width, a state's box, the distance between boxes, and how far an arrow that passes other
# states bends out for each one.
_WIDTH, _BOX_WIDTH, _BOX_HEIGHT, _PITCH, _BEND = 460, 110, 28, 62, 34


def panels(run: Run) -> Iterator[Panel | KeyMoment]:
    """A shot that failed opens at the kick."""
    shot_time = run.metrics.get("shot_time_s")
    if shot_time is not None and not run.verdict["success"]:
        touches = [touch["t"] for touch in run.incidents if touch["kind"] == "touch" and touch["t"] <= shot_time]
        kick = max(touches, default=shot_time)
        aimed = [time for time, state in run.events if state == State.PLACE.name.lower() and time < kick]
        yield KeyMoment(kick, "the kick", [*aimed[-1:], *(kick + later for later in _AFTER_KICK)])
    if ball := run.table("ball", "ahead", "left", "speed"):
        distance = Series(ball["t"], np.hypot(ball["ahead"], ball["left"]), "distance (m)", "dots")
        chart = Chart([distance, Series(ball["t"], ball["speed"], "speed (m/s)", "dots")], y_range=(0, None))
        yield Panel("The ball, as seen", chart, "A dot for each picture in which it was found.")
    # A user's own behaviour names no machine.
    if machine := MACHINES.get(str(run.metrics.get("machine"))):
        table = run.table("transitions")
        rows = zip(*(table.get(column, ()) for column in ("state", "letter", "target")), strict=True)
        taken = {(State[state], Event[event], State[target]) for state, event, target in rows}
        events = ", ".join(f"{event.value} {event.name.lower()}" for event in Event)
        caption = f"This run took the blue transitions. Any other event keeps the state. {events}."
        yield Panel("The state machine", Picture(_diagram(machine, taken).encode(), ""), caption)


def _diagram(machine: StateMachine[State, Event], taken: Collection[Transition]) -> str:
    """An SVG file with the states in a column. Arrows that skip ahead bend to the right, those that go back left."""
    states = list(machine.table)
    arrows: dict[tuple[int, int], list[Transition]] = defaultdict(list)
    for transition in machine.transitions:
        arrows[states.index(transition[0]), states.index(transition[2])].append(transition)
    parts = [
        f'<marker id="{colour[1:]}" refX="9" refY="4" orient="auto" markerUnits="userSpaceOnUse" overflow="visible">'
        f'<path d="M0,0L9,4L0,8Z" fill="{colour}"/></marker>'
        for colour in (BLUE, GREY)
    ]
    parts += [_arrow(start, end, transitions, taken) for (start, end), transitions in arrows.items()]
    for row, state in enumerate(states):
        corner = f'x="{-_BOX_WIDTH / 2}" y="{row * _PITCH - _BOX_HEIGHT / 2}"'
        parts.append(f'<rect {corner} width="{_BOX_WIDTH}" height="{_BOX_HEIGHT}" rx="6" fill="#fff" stroke="{GREY}"/>')
        parts.append(f'<text y="{row * _PITCH}" dy=".35em">{state.value} {state.name.lower()}</text>')
    height = (len(states) - 1) * _PITCH + 2 * _BOX_HEIGHT
    size = f'width="{_WIDTH}" height="{height}" viewBox="{-_WIDTH / 2} {-_BOX_HEIGHT} {_WIDTH} {height}"'
    lettering = 'font-family="sans-serif" font-size="14" text-anchor="middle"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} {lettering}>{"".join(parts)}</svg>'


def _arrow(start: int, end: int, transitions: list[Transition], taken: Collection[Transition]) -> str:
    """From the state in row `start` to that in row `end`."""
    passed = any(transition in taken for transition in transitions)
    colour, middle = BLUE if passed else GREY, (start + end) * _PITCH / 2
    if end == start + 1:
        outline, x = f"M0,{start * _PITCH + _BOX_HEIGHT / 2}V{end * _PITCH - _BOX_HEIGHT / 2}", 8.0
    else:
        edge, bend = _BOX_WIDTH / 2 * (1 if end > start else -1), _BEND * (end - start)
        outline, x = f"M{edge},{start * _PITCH}Q{edge + 2 * bend},{middle} {edge},{end * _PITCH}", edge + bend
    # On an arrow that was passed, an event that was not taken stands in brackets.
    text = ", ".join(f"({way[1].value})" if passed and way not in taken else way[1].value for way in transitions)
    line = f'<path d="{outline}" fill="none" stroke="{colour}" stroke-width="{1 + passed}" marker-end="url({colour})"/>'
    plate = 'stroke="#fff" stroke-width="5" paint-order="stroke"'
    anchor = "start" if end == start + 1 else "middle"
    return f'{line}<text x="{x}" y="{middle}" dy=".35em" text-anchor="{anchor}" fill="{colour}" {plate}>{text}</text>'
