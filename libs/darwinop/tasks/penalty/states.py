"""The penalty paper's machine (section 3.1, equation 4), and the same with recoveries."""

from enum import Enum

from darwinop.planning.state_machine import StateMachine


class State(Enum):
    """The machine's states, with the paper's symbols."""

    SEARCH = "q0"
    APPROACH = "q1"
    AIM = "q2"
    PLACE = "q3"
    SHOOT = "q4"
    END = "q5"


class Event(Enum):
    """What ends a state's action: the letters of the paper's input alphabet."""

    FAR = "w1"  # the ball is found, but far off
    LOST = "w2"  # the ball is out of sight
    NEAR = "w3"  # it is near enough to take aim
    AIMED = "w4"
    PLACED = "w5"  # the foot is behind the ball
    SCORED = "w6"
    MISSED = "w7"


SEARCH, APPROACH, AIM, PLACE, SHOOT, END = State
FAR, LOST, NEAR, AIMED, PLACED, SCORED, MISSED = Event

PAPER = StateMachine(
    {
        SEARCH: {FAR: APPROACH, NEAR: AIM, AIMED: PLACE},
        APPROACH: {LOST: SEARCH, NEAR: AIM},
        AIM: {AIMED: PLACE},
        PLACE: {LOST: SEARCH, PLACED: SHOOT},
        SHOOT: {SCORED: END, MISSED: END},
        END: {},
    }
)
RECOVERING = PAPER.extended(
    {
        AIM: {LOST: SEARCH, FAR: APPROACH},
        PLACE: {FAR: APPROACH, NEAR: AIM},
        SHOOT: {LOST: SEARCH, NEAR: AIM},
    }
)
MACHINES = {"paper": PAPER, "recovering": RECOVERING}
