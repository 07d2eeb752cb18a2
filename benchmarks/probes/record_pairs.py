"""Navigates as usual, and keeps every second pair of pictures in the journal's folder."""

import itertools
import pickle

from darwinop.behaviour.body import Body
from darwinop.behaviour.view import View
from darwinop.tasks.navigation.behaviour import navigate


def record_pairs(body: Body) -> None:
    take, numbers = body.view, itertools.count()

    def view() -> View:
        taken, number = take(), next(numbers)
        # The first picture teaches the floor's colour; pairs follow.
        if body.journal.folder and (number == 0 or number % 4 in (1, 2)):
            (body.journal.folder / f"view{number:04}.pickle").write_bytes(pickle.dumps(taken))
        return taken

    body.view = view  # type: ignore[method-assign]
    navigate(body)
