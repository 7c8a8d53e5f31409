"""Fits the built-in network.

scikit-learn's has one kind of output. Ours needs a softmax beside the traits, labels that are missing or that allow
two classes, and dropout, so its gradient is written out here.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from inftysvm.classify.bases import TRAITS, Network, log_softmax
from inftysvm.learn.examples import JUNK, Examples
from inftysvm.learn.progress import Workers

HIDDEN = (640, 320)
_BATCH = 1024
_LEAST_STEPS = 150
_RATE = 0.003
_DECAY = 0.05
_DROPOUT = (0.1, 0.1, 0.05)
_TRAIT_WEIGHTS = np.array([1.5, 0.5, 0.4, 0.2], np.float32)


def fit_network(
    features: np.ndarray,
    examples: Examples,
    rows: np.ndarray,
    epochs: float,
    seed: int,
    workers: Workers,
    start: Network | None = None,
) -> Network:
    """AdamW on the given rows, at a rate that rises briefly and then falls to zero. It may go on from a `start`."""
    rng = np.random.default_rng(seed)
    some = features[rng.choice(rows, min(len(rows), 20_000), replace=False)].astype(np.float32)
    mean, scale = some.mean(axis=0), 1 / (2 * some.std(axis=0) + 0.1)
    sizes = list(pairwise([features.shape[1], *HIDDEN, len(examples.shapes) + len(TRAITS)]))
    weights = [rng.standard_normal(size, np.float32) * np.float32(np.sqrt(1.5 / size[0])) for size in sizes]
    biases = [np.zeros(size[1], np.float32) for size in sizes]
    if start:
        weights = [start.weights[0] / scale[:, None], *(weight.copy() for weight in start.weights[1:])]
        biases = [start.biases[0] + mean @ start.weights[0], *(bias.copy() for bias in start.biases[1:])]
    parameters = [*weights, *biases]
    moments = [(np.zeros_like(parameter), np.zeros_like(parameter)) for parameter in parameters]
    # Random numbers cost as much as the products do, so each batch takes a window of one large mask.
    masks = [
        (rng.random((8 * _BATCH, size[0])) > share).astype(np.float32) / np.float32(1 - share)
        for size, share in zip(sizes, _DROPOUT, strict=True)
    ]
    steps = max(_LEAST_STEPS, int(epochs * len(rows) / _BATCH))
    for step, batch in enumerate(workers.track("Network", _batches(rows, steps, rng), steps)):
        kept = [mask[rng.integers(7 * _BATCH) :][: len(batch)] for mask in masks]
        inputs = (features[batch].astype(np.float32) - mean) * scale
        gradients = backpropagate(weights, biases, inputs, kept, examples, batch)
        rate = (_RATE / 4 if start else _RATE) * min((step + 1) / (0.04 * steps), 1 - step / steps)
        for parameter, gradient, moment in zip(parameters, gradients, moments, strict=True):
            adam(parameter, gradient, *moment, rate * np.sqrt(1 - 0.99 ** (step + 1)))
    biases[0] -= (mean * scale) @ weights[0]
    weights[0] *= scale[:, None]
    return Network(tuple(weights), tuple(biases))


def _batches(rows: np.ndarray, steps: int, rng: np.random.Generator) -> Iterator[np.ndarray]:
    waiting = rows[:0]
    for _ in range(steps):
        if len(waiting) < _BATCH:
            waiting = rng.permutation(rows)
        yield waiting[:_BATCH]
        waiting = waiting[_BATCH:]


def backpropagate(
    weights: list[np.ndarray],
    biases: list[np.ndarray],
    inputs: np.ndarray,
    kept: list[np.ndarray],
    examples: Examples,
    batch: np.ndarray,
) -> list[np.ndarray]:
    """The mean loss's gradients for the weights, then for the biases."""
    layers = [inputs * kept[0]]
    for weight, bias, mask in zip(weights, biases, kept[1:], strict=False):
        hidden = layers[-1] @ weight
        hidden += bias
        np.maximum(hidden, 0, out=hidden)
        hidden *= mask
        layers.append(hidden)
    error = _output_error(layers[-1] @ weights[-1] + biases[-1], examples, batch)
    by_weight: list[np.ndarray] = []
    by_bias: list[np.ndarray] = []
    for depth in reversed(range(len(weights))):
        by_weight.insert(0, layers[depth].T @ error)
        by_bias.insert(0, error.sum(axis=0))
        if depth:
            error = error @ weights[depth].T
            error *= kept[depth]
            error *= layers[depth] > 0
    return by_weight + by_bias


def _output_error(output: np.ndarray, examples: Examples, batch: np.ndarray) -> np.ndarray:
    labels, variants, traits = examples.labels[batch], examples.variants[batch], examples.traits[batch]
    rows = np.arange(len(batch))
    chances = np.exp(np.maximum(log_softmax(output[:, : -len(TRAITS)]), -25))
    # Where two classes are right, the target is split between them as the network itself would.
    own, other = chances[rows, labels], chances[rows, variants]
    chances[rows, labels] -= own / (own + other)
    chances[rows, variants] -= other / (own + other)
    chances[labels == JUNK] = 0
    missed = 1 / (1 + np.exp(-np.clip(output[:, -len(TRAITS) :], -25, 25))) - traits
    return np.hstack([chances, np.nan_to_num(missed) * _TRAIT_WEIGHTS]) / np.float32(len(batch))


def adam(parameter: np.ndarray, gradient: np.ndarray, mean: np.ndarray, square: np.ndarray, rate: float) -> None:
    """In place, and with `gradient` as scratch. The tiny terms keep dead units' moments from going subnormal."""
    gradient += np.float32(1e-15)
    mean *= np.float32(0.9)
    mean += gradient
    square *= np.float32(0.99)
    square += np.square(gradient, out=gradient)
    np.sqrt(square, out=gradient)
    gradient += np.float32(1e-7)
    np.divide(mean, gradient, out=gradient)
    gradient *= np.float32(rate)
    parameter *= np.float32(1 - rate * _DECAY)
    parameter -= gradient
