import itertools
import re
from pathlib import Path

import pytest

from darwinop.planning.state_machine import StateMachine
from darwinop.tasks.penalty.states import AIM, END, LOST, PAPER, RECOVERING, SEARCH, Event, State

EQUATION_4 = "q0 w1 q1, q0 w3 q2, q0 w4 q3, q1 w2 q0, q1 w3 q2, q2 w4 q3, q3 w2 q0, q3 w5 q4, q4 w6 q5, q4 w7 q5"


def test_the_papers_machine_is_equation_4_and_any_other_letter_keeps_the_state():
    printed = {(state, event): target for state, event, target in map(str.split, EQUATION_4.split(", "))}
    assert (len(State), len(Event), len(PAPER.transitions)) == (6, 7, 10)
    for state, event in itertools.product(State, Event):
        assert PAPER.after(state, event).value == printed.get((state.value, event.value), state.value)


def test_it_accepts_the_papers_sentence():
    events = map(Event, ["w1", "w3", "w4", "w5", "w6"])
    assert [target.value for *_, target in PAPER.run(lambda _: next(events))] == ["q1", "q2", "q3", "q4", "q5"]


def test_recoveries_only_add_and_a_lost_ball_always_leads_back_to_the_search():
    assert set(PAPER.transitions) < set(RECOVERING.transitions)
    assert PAPER.after(AIM, LOST) is AIM
    assert {RECOVERING.after(state, LOST) for state in State if state is not END} == {SEARCH}


def test_a_transition_to_a_state_without_a_row_is_refused():
    with pytest.raises(ValueError, match="leads from shut to open, which has no row"):
        StateMachine({"shut": {"push": "open"}})


def test_the_manuals_table_is_the_machine():
    text = (Path(__file__).parents[3] / "docs" / "penalty.md").read_text(encoding="utf-8")
    listed = set()
    for state, cells in re.findall(r"^\| (q\d) \w+ \|(.*)\|$", text, re.MULTILINE):
        for event, cell in zip(Event, map(str.strip, cells.split("|")), strict=True):
            listed |= {(State(state), event, State(cell.strip("()")), "(" in cell)} if cell else set()
    assert listed == {(*step, step not in PAPER.transitions) for step in RECOVERING.transitions}
