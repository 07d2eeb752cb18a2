"""A small feed-forward network in NumPy."""

from collections.abc import Sequence

import numpy as np

from darwinop.core.geometry import Array


def activations(layers: Sequence[Array], inputs: Array) -> list[Array]:
    """The inputs, each hidden layer's exponential linear units, and the outputs.

    Args:
        layers: Weights of shape (inputs, outputs) and biases, alternately.
        inputs: Shape (N, inputs).
    """
    values = [inputs]
    for index in range(0, len(layers), 2):
        summed = values[-1] @ layers[index]
        summed += layers[index + 1]
        if index < len(layers) - 2:
            np.maximum(summed, np.exp(np.minimum(summed, 0)) - 1, out=summed)
        values.append(summed)
    return values
