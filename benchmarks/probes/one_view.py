"""Stands, looks ahead and down, and keeps one picture in the journal's folder."""

import numpy as np

from darwinop.behaviour.body import Body

PITCH = 0.4  # rad


def one_view(body: Body) -> None:
    body.look(0, PITCH)
    for _ in range(4):  # the exposure settles
        body.wait(0.4)
        view = body.view()
    if body.journal.folder:
        np.save(body.journal.folder / "view.npy", view.image)
