"""A deterministic finite state machine, written as a table."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

State = TypeVar("State")
Event = TypeVar("Event")


@dataclass(frozen=True)
class StateMachine(Generic[State, Event]):
    """`table[state][event]` is the next state; any other event keeps the state.

    It starts in the first row's state, and ends in one whose row is empty.
    """

    table: Mapping[State, Mapping[Event, State]]

    def __post_init__(self) -> None:
        for state, event, target in self.transitions:
            if target not in self.table:
                raise ValueError(f"{event} leads from {state} to {target}, which has no row in the table")

    @property
    def start(self) -> State:
        """The state in which it begins."""
        return next(iter(self.table))

    @property
    def transitions(self) -> list[tuple[State, Event, State]]:
        """Each state, event and next state in the table."""
        return [(state, event, target) for state, row in self.table.items() for event, target in row.items()]

    def after(self, state: State, event: Event) -> State:
        """The state that follows `state` on `event`."""
        return self.table[state].get(event, state)

    def extended(self, more: Mapping[State, Mapping[Event, State]]) -> "StateMachine[State, Event]":
        """A machine with these transitions too, which win over its own."""
        states = [*self.table, *more]
        return StateMachine({state: {**self.table.get(state, {}), **more.get(state, {})} for state in states})

    def run(self, act: Callable[[State], Event]) -> Iterator[tuple[State, Event, State]]:
        """Calls `act` in each state and follows the event that it returns, until the end. Yields each transition."""
        state = self.start
        while self.table[state]:
            event = act(state)
            yield state, event, (state := self.after(state, event))
