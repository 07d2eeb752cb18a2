"""A deterministic finite state machine, written as a table."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

State = TypeVar("State")
Letter = TypeVar("Letter")


@dataclass(frozen=True)
class Machine(Generic[State, Letter]):
    """`table[state][letter]` is the next state; any other letter keeps the state.

    It starts in the first row's state, and ends in one whose row is empty.
    """

    table: Mapping[State, Mapping[Letter, State]]

    def __post_init__(self) -> None:
        for state, letter, target in self.transitions:
            if target not in self.table:
                raise ValueError(f"{letter} leads from {state} to {target}, which has no row in the table")

    @property
    def start(self) -> State:
        return next(iter(self.table))

    @property
    def transitions(self) -> list[tuple[State, Letter, State]]:
        return [(state, letter, target) for state, row in self.table.items() for letter, target in row.items()]

    def after(self, state: State, letter: Letter) -> State:
        return self.table[state].get(letter, state)

    def extended(self, more: Mapping[State, Mapping[Letter, State]]) -> "Machine[State, Letter]":
        states = [*self.table, *more]
        return Machine({state: {**self.table.get(state, {}), **more.get(state, {})} for state in states})

    def run(self, act: Callable[[State], Letter]) -> Iterator[tuple[State, Letter, State]]:
        """Acts in each state and follows the letter that comes of it, until the end. Yields each step taken."""
        state = self.start
        while self.table[state]:
            letter = act(state)
            yield state, letter, (state := self.after(state, letter))
