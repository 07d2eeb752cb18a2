"""The linear inverted pendulum, c'' = ω²(c - p), in closed form. Points on the floor are complex numbers, x + iy.

While the zero-moment point p moves along a straight line, c(t) = p(t) + A·exp(ωt) + B·exp(-ωt). The divergent
component ξ = c + c'/ω runs away unless it is aimed, so each step shifts its p by the one constant that brings ξ to
where the following steps need it (Englsberger et al., 2015).
"""

from collections.abc import Sequence
from math import exp
from typing import NamedTuple


class Phase(NamedTuple):
    """The zero-moment point goes from `start` to `end` at constant speed."""

    duration: float
    start: complex
    end: complex


class PendulumState(NamedTuple):
    """Of the centre of mass, m and m/s."""

    position: complex
    velocity: complex


def advance(state: PendulumState, phase: Phase, time: float, omega: float) -> PendulumState:
    """The centre of mass `time` after the phase began in `state`."""
    drift = (phase.end - phase.start) / phase.duration
    offset, slip = state.position - phase.start, (state.velocity - drift) / omega
    growing, fading = (offset + slip) / 2 * exp(omega * time), (offset - slip) / 2 * exp(-omega * time)
    return PendulumState(phase.start + drift * time + growing + fading, drift + omega * (growing - fading))


def divergent_before(phases: Sequence[Phase], after: complex, omega: float) -> complex:
    """Where ξ must be before the phases, to be at `after` when they end."""
    for duration, start, end in reversed(phases):
        lead = (end - start) / (duration * omega)
        after = start + lead + (after - end - lead) * exp(-omega * duration)
    return after


def aimed(phases: Sequence[Phase], state: PendulumState, goal: complex, omega: float) -> list[Phase]:
    """The phases, shifted so that ξ goes from its present value to `goal`."""
    error = state.position + state.velocity / omega - divergent_before(phases, goal, omega)
    shift = error / (1 - exp(-omega * sum(phase.duration for phase in phases)))
    return [Phase(duration, start + shift, end + shift) for duration, start, end in phases]
