"""Proximal policy optimisation (Schulman et al., 2017), with a critic that sees more than the policy does."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from darwinop.control.network import activations
from darwinop.core.geometry import Array

HIDDEN = (192, 96)
DISCOUNT, TRACE_DECAY = 0.98, 0.92
EPOCHS, MINIBATCH = 3, 1536
CLIP = 0.2
FIRST_DEVIATION = 0.5
VALUE_SCALE = 25.0  # the critic's output is the value over this


class Batch(NamedTuple):
    """A row for each decision. The policy's inputs are the first columns of the critic's."""

    inputs: Array
    actions: Array
    means: Array  # the policy's outputs, about which the actions were drawn
    advantages: Array
    returns: Array


def advantages(rewards: Array, values: Array, fell: Array, ended: Array) -> Array:
    """Generalised advantage estimation. Shapes are (T, N), and (T + 1, N) for `values`.

    An episode that merely ran out of time is taken to go on at the value that it had.
    """
    result, following = np.zeros_like(rewards), 0.0
    for time in reversed(range(len(rewards))):
        future = np.where(ended[time], values[time] * ~fell[time], values[time + 1])
        surprise = rewards[time] + DISCOUNT * future - values[time]
        result[time] = following = surprise + DISCOUNT * TRACE_DECAY * ~ended[time] * following
    return result


def gradients(layers: Sequence[Array], values: Sequence[Array], slope: Array) -> list[Array]:
    """Back-propagation: a loss's gradient for each of `layers`, from its `slope` at the last of `activations`."""
    result: list[Array] = []
    for index in reversed(range(len(values) - 1)):
        result[:0] = values[index].T @ slope, slope.sum(axis=0)
        if index:
            slope = slope @ layers[2 * index].T
            slope *= np.minimum(values[index], 0) + 1
    return result


class Adam:
    """Kingma and Ba, 2015, after the gradient is clipped to unit length. It changes `parameters` in place."""

    def __init__(self, parameters: list[Array]) -> None:
        self.parameters, self._steps = parameters, 0
        self._moments = [np.zeros((2, *parameter.shape), np.float32) for parameter in parameters]

    def step(self, slopes: Sequence[Array], rate: float) -> None:
        """Takes one gradient for each parameter, and the learning rate."""
        self._steps += 1
        scale = 1 / max(1.0, math.sqrt(sum(float(np.vdot(slope, slope)) for slope in slopes)))
        rate *= math.sqrt(1 - 0.999**self._steps) / (1 - 0.9**self._steps)
        for parameter, (mean, square), slope in zip(self.parameters, self._moments, slopes, strict=True):
            mean += 0.1 * (scale * slope - mean)
            square += 0.001 * ((scale * slope) ** 2 - square)
            parameter -= rate * mean / (np.sqrt(square) + 1e-8)


class Learner:
    """The policy, the critic and their optimisers. Both networks take inputs that are standardised."""

    def __init__(self, policy_inputs: int, critic_inputs: int, actions: int, seed: int) -> None:
        self._chance = np.random.default_rng(seed)
        self._policy, self._critic = self._layers(policy_inputs, actions), self._layers(critic_inputs, 1)
        self.log_deviation = np.full(actions, math.log(FIRST_DEVIATION), np.float32)
        self._policy_optimiser = Adam([*self._policy, self.log_deviation])
        self._critic_optimiser = Adam(self._critic)
        self._mean, self._square = np.zeros(critic_inputs, np.float32), np.ones(critic_inputs, np.float32)
        self._batches, self.rate = 0, 3e-4

    def networks(self) -> tuple[list[Array], list[Array]]:
        """The policy's layers and the critic's, made to take raw inputs."""

        def on_raw_inputs(layers: list[Array]) -> list[Array]:
            count = len(layers[0])
            weights = layers[0] / self._deviation()[:count, None]
            return [weights, layers[1] - self._mean[:count] @ weights, *(layer.copy() for layer in layers[2:])]

        return on_raw_inputs(self._policy), on_raw_inputs(self._critic)

    def standardise(self, inputs: Array) -> None:
        """Takes these raw inputs into the running mean and deviation."""
        self._batches += 1
        self._mean += (inputs.mean(axis=0) - self._mean) / self._batches
        self._square += ((inputs**2).mean(axis=0) - self._square) / self._batches

    def update(self, batch: Batch, divergence: float, entropy_bonus: float) -> float:
        """Learns from a batch. The learning rate adapts so that the policy moves by about `divergence`, in nats.

        Returns the share of the returns' variance that the critic had explained.
        """
        inputs = (batch.inputs - self._mean) / self._deviation()
        merit = (batch.advantages - batch.advantages.mean()) / batch.advantages.std()
        log_deviation = self.log_deviation.copy()
        before = _log_density(batch.actions, batch.means, log_deviation)
        for _ in range(EPOCHS):
            for rows in np.array_split(self._chance.permutation(len(inputs)), max(1, round(len(inputs) / MINIBATCH))):
                part = inputs[rows]
                means = self._improve_policy(part, batch.actions[rows], before[rows], merit[rows], entropy_bonus)
                values = activations(self._critic, part)
                slope = (values[-1] - batch.returns[rows, None] / VALUE_SCALE) / len(rows)
                self._critic_optimiser.step(gradients(self._critic, values, slope), min(1e-3, 2 * self.rate + 1e-4))
        moved = float((((means - batch.means[rows]) / np.exp(log_deviation)) ** 2).sum(axis=1).mean()) / 2
        self.rate = min(2e-3, self.rate * min(1.2, max(0.7, (divergence / moved) ** 0.25)))
        return float(1 - batch.advantages.var() / batch.returns.var())

    def _improve_policy(self, inputs: Array, actions: Array, before: Array, merit: Array, bonus: float) -> Array:
        values = activations(self._policy, np.ascontiguousarray(inputs[:, : len(self._policy[0])]))
        deviation = np.exp(self.log_deviation)
        ratio = np.exp(np.minimum(_log_density(actions, values[-1], self.log_deviation) - before, 2))
        unclipped = np.where(merit > 0, ratio < 1 + CLIP, ratio > 1 - CLIP)
        weight, scores = (-merit * ratio * unclipped / len(merit))[:, None], (actions - values[-1]) / deviation
        slopes = gradients(self._policy, values, weight * scores / deviation)
        self._policy_optimiser.step([*slopes, (weight * (scores**2 - 1)).sum(axis=0) - bonus], self.rate)
        return values[-1]

    def _deviation(self) -> Array:
        return np.sqrt(np.maximum(self._square - self._mean**2, 0)) + np.float32(1e-3)

    def _layers(self, inputs: int, outputs: int) -> list[Array]:
        sizes, layers = (inputs, *HIDDEN, outputs), []
        for before, after in zip(sizes, sizes[1:], strict=False):
            spread = (0.02 if after == outputs else 1) / math.sqrt(before)
            layers += [self._chance.normal(0, spread, (before, after)).astype(np.float32), np.zeros(after, np.float32)]
        return layers


def _log_density(actions: Array, means: Array, log_deviation: Array) -> Array:
    """Of a normal distribution, but for a constant."""
    return -(((actions - means) / np.exp(log_deviation)) ** 2).sum(axis=1) / 2 - log_deviation.sum()
