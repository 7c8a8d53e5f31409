"""Shamsuddin, Sulaiman and Darus: a network on moments, trained with the squared error and with their modified one.

No library offers their error, so the network is written out.
"""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np
from joblib import delayed
from scipy.special import expit
from sklearn.preprocessing import StandardScaler

from training.experiments.corpus import Corpus, Features
from training.experiments.tables import Table, percent

Signal = Callable[[np.ndarray, np.ndarray], np.ndarray]

GREEK = "χδεαηβκλμπ"
STEPS = ((0.9, 0.2), (0.2, 0.7), (0.02, 0.7))
"""The paper's rate and momentum for the standard error, those for the modified one, and a gentler pair."""
_STEEPEST = 2
_CONVERGED = 0.01
"""Half the squared error of a glyph's outputs, on average."""


class Plan(NamedTuple):
    glyphs: int
    """Of each class."""
    hidden: int
    batch: int
    most_epochs: int
    seeds: int


FEW = Plan(glyphs=4, hidden=20, batch=1, most_epochs=300, seeds=5)
ALL = Plan(glyphs=12, hidden=60, batch=8, most_epochs=50, seeds=1)


def standard_signal(outputs: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """Minus the slope of (t − a)² / 2 by a unit's input x, where a = 1 / (1 + exp(−2x))."""
    return 2 * outputs * (1 - outputs) * (targets - outputs)


def modified_signal(outputs: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """The same for ρ = (t − a)² / (2a(1 − a²)), but capped: near ρ's poles at 0 and 1 it would wreck the weights."""
    outputs = outputs.clip(1e-9, 1 - 1e-9)
    errors = targets - outputs
    rho = errors**2 / (2 * outputs * (1 - outputs**2))
    return np.clip(2 * (errors + rho * (1 - 3 * outputs**2)) / (1 + outputs), -_STEEPEST, _STEEPEST)


SIGNALS = {"standard": standard_signal, "modified": modified_signal}


class SigmoidNetwork:
    """One hidden layer."""

    def __init__(self, inputs: int, hidden: int, classes: int, rng: np.random.Generator) -> None:
        # Outputs start at one in `classes`; from a half, the first steps would drive every unit to zero.
        self.parameters = [
            rng.normal(0, 0.5 / np.sqrt(inputs), (inputs, hidden)),
            np.zeros(hidden),
            rng.normal(0, 0.5 / hidden, (hidden, classes)),
            np.full(classes, -np.log(classes) / 2),
        ]

    def activations(self, inputs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Of the hidden layer, and of the outputs."""
        lower, lower_bias, upper, upper_bias = self.parameters
        hidden = expit(2 * (inputs @ lower + lower_bias))
        return hidden, expit(2 * (hidden @ upper + upper_bias))

    def descent(self, inputs: np.ndarray, targets: np.ndarray, signal: Signal) -> list[np.ndarray]:
        """Minus the gradient of the mean error, for each parameter."""
        hidden, outputs = self.activations(inputs)
        upper = signal(outputs, targets) / len(inputs)
        lower = upper @ self.parameters[2].T * 2 * hidden * (1 - hidden)
        return [inputs.T @ lower, lower.sum(axis=0), hidden.T @ upper, upper.sum(axis=0)]


def fit(
    inputs: np.ndarray, labels: np.ndarray, signal: Signal, step: tuple[float, float], plan: Plan, seed: int
) -> tuple[SigmoidNetwork, int | None]:
    """The network, and the epochs that it took to converge, if it did. Both errors stop by the same measure."""
    rng, (rate, momentum), targets = np.random.default_rng(seed), step, np.eye(labels.max() + 1)[labels]
    network = SigmoidNetwork(inputs.shape[1], plan.hidden, targets.shape[1], rng)
    changes = [np.zeros_like(parameter) for parameter in network.parameters]
    for epoch in range(1, plan.most_epochs + 1):
        for batch in np.array_split(rng.permutation(len(labels)), max(1, len(labels) // plan.batch)):
            slopes = network.descent(inputs[batch], targets[batch], signal)
            for parameter, change, slope in zip(network.parameters, changes, slopes, strict=True):
                change *= momentum
                change += rate * slope
                parameter += change
        if np.square(targets - network.activations(inputs)[1]).sum() / 2 < _CONVERGED * len(labels):
            return network, epoch
    return network, None


def compare_errors(corpus: Corpus) -> list[Table]:
    greek = [label for label, shape in enumerate(corpus.train.shapes) if shape.char in GREEK]
    tasks = (greek, FEW), (list(range(len(corpus.members))), ALL)
    return [_compare(corpus, classes, plan) for classes, plan in tasks if len(classes) > 1]


def _compare(corpus: Corpus, classes: list[int], plan: Plan) -> Table:
    moments, tested = corpus.features("moments"), np.isin(corpus.test.labels, classes)
    fitted = np.concatenate([corpus.members[label][: plan.glyphs] for label in classes])
    scaler = StandardScaler().fit(moments.train[fitted])
    features = Features(scaler.transform(moments.train[fitted]), scaler.transform(moments.test[tested]))
    labels, truth = (
        np.searchsorted(classes, some) for some in (corpus.train.labels[fitted], corpus.test.labels[tested])
    )
    rows = []
    for (error, signal), step in product(SIGNALS.items(), STEPS):
        jobs = [delayed(fit)(features.train, labels, signal, step, plan, seed) for seed in range(plan.seeds)]
        networks, epochs = zip(*corpus.workers.run(f"Network, {error} error", jobs), strict=True)
        converged = [count for count in epochs if count]
        accuracies = [
            percent(np.array([network.activations(inputs)[1].argmax(axis=1) for network in networks]) == right)
            for inputs, right in zip(features, (labels, truth), strict=True)
        ]
        median = f"{np.median(converged):.0f}" if converged else "–"
        rows.append([error, *step, f"{len(converged)} of {plan.seeds}", median, *accuracies])
    return Table(
        f"Moments of {len(fitted)} training and {len(truth)} test glyphs in {len(classes)} classes; {plan.hidden} "
        f"hidden units, batches of {plan.batch}, at most {plan.most_epochs} epochs.",
        ["Error", "Rate", "Momentum", "Converged", "Median epochs", "Training accuracy", "Test accuracy"],
        rows,
    )
