"""Malon, Uchida and Suzuki's tables 2 to 4: kernels and features on the confusing pairs."""

from itertools import product
from typing import NamedTuple

import numpy as np
from joblib import delayed

from inftysvm.classify.svms import gaussian
from inftysvm.learn.kernels import fit_svm, mean_squared_distance
from inftysvm.learn.pairs import confusing_pairs
from training.experiments.corpus import FOLDS, Corpus, Features
from training.experiments.tables import Table, beside, name, percent

LEAST_TESTS = 10
SEARCH_GLYPHS = 100
"""Of each class, for the grid search."""
# Each kernel's values of gamma, then of C.
GRIDS = {
    "linear": ((1,), (0.1, 1, 10, 100, 1000)),
    "Gaussian": ((0.06, 0.25, 1), (1, 10, 100)),
    "cubic": ((0.25, 1, 4), (0.1, 1, 10)),
}
THRESHOLDS = (0, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.97, 0.99, 0.995, 0.999)
PAPER = {
    "directional": {
        "naive": "100.00 98.67 98.30 97.35 95.27 93.75 90.91 84.28 73.30 66.86 56.82",
        "linear": "100.00 99.05 98.48 98.30 97.35 95.83 92.99 90.34 84.28 78.22 69.13",
        "Gaussian": "100.00 99.05 98.67 98.30 97.54 95.64 93.18 89.77 82.95 74.62 64.39",
        "cubic": "100.00 99.05 98.48 98.30 97.35 95.64 92.61 89.96 84.28 77.84 69.89",
    },
    "density": {
        "linear": "100.00 98.86 98.48 98.11 97.16 94.70 91.10 88.83 82.58 78.03 67.80",
        "Gaussian": "99.60 97.18 96.98 96.18 94.97 91.75 86.92 80.08 71.03 67.00 55.33",
        "cubic": "96.21 94.51 94.32 92.99 91.10 88.07 83.33 78.22 70.83 66.29 51.14",
    },
}
_HARD = 0.8


class Pair(NamedTuple):
    """The rows of two classes."""

    low: np.ndarray
    high: np.ndarray

    def joined(self, most: int | None = None) -> tuple[np.ndarray, np.ndarray]:
        """The rows of both, and which of them are of the high class."""
        rows = np.concatenate([self.low[:most], self.high[:most]])
        return rows, np.arange(len(rows)) >= len(self.low[:most])


class Trial(NamedTuple):
    """How a classifier did on one pair."""

    low_recall: float
    high_recall: float
    support: float = 0
    """The larger of the two classes' shares of support vectors."""

    @classmethod
    def of(cls, values: np.ndarray, is_high: np.ndarray, support: float = 0) -> "Trial":
        return cls(float((values[~is_high] <= 0).mean()), float((values[is_high] > 0).mean()), support)

    @property
    def min_recall(self) -> float:
        return min(self.low_recall, self.high_recall)


def kernel_matrix(kernel: str, gamma: float, glyphs: np.ndarray, training: np.ndarray) -> np.ndarray:
    """(glyphs, training). `gamma` is relative to the training glyphs' scale, so one grid suits every feature set."""
    if kernel == "cubic":
        base = gamma / np.square(training).sum(axis=1).mean() * (glyphs @ training.T) + 1
        return base * base * base
    gamma /= mean_squared_distance(training)
    return gaussian(glyphs, training, gamma) if kernel == "Gaussian" else gamma * (glyphs @ training.T)


def compare_kernels(corpus: Corpus) -> list[Table]:
    tested = [np.flatnonzero(corpus.test.labels == label) for label in range(len(corpus.members))]
    confused = confusing_pairs(corpus.paper.confusions).tolist()
    pairs = [(low, high) for low, high in confused if min(len(tested[low]), len(tested[high])) >= LEAST_TESTS]
    training = [Pair(corpus.members[low], corpus.members[high]) for low, high in pairs]
    tests = [Pair(tested[low], tested[high]) for low, high in pairs]
    trials: dict[str, dict[str, list[Trial]]] = {features: {} for features in PAPER}
    trials["directional"]["naive"] = [_naive(corpus, *pair, test) for pair, test in zip(pairs, tests, strict=True)]
    for features, kernel in product(PAPER, GRIDS):
        trials[features][kernel] = _svms(corpus, corpus.features(features), kernel, training, tests)
    return [
        *(_min_recalls(features, trials[features], len(confused)) for features in PAPER),
        _hardest(corpus, pairs, tests, trials["directional"]),
    ]


def _naive(corpus: Corpus, low: int, high: int, test: Pair) -> Trial:
    rows, is_high = test.joined()
    return Trial.of(corpus.naive[rows, high] - corpus.naive[rows, low], is_high)


def _svms(corpus: Corpus, features: Features, kernel: str, training: list[Pair], tests: list[Pair]) -> list[Trial]:
    searches = [delayed(cross_validate)(features.train, corpus.folds, pair, kernel) for pair in training]
    settings = best_settings(kernel, corpus.workers.run(f"Grid search, {kernel}", searches))
    fits = [delayed(_svm)(features, kernel, *task) for task in zip(training, tests, settings, strict=True)]
    return corpus.workers.run(f"SVMs, {kernel}", fits)


def cross_validate(features: np.ndarray, folds: np.ndarray, pair: Pair, kernel: str) -> np.ndarray:
    """The held-out errors at each point of the grid. A fold that holds all of a class can't be held out."""
    rows, is_high = pair.joined(SEARCH_GLYPHS)
    splits = [folds[rows] == fold for fold in range(FOLDS)]
    splits = [held for held in splits if held.any() and len(set(is_high[~held])) == 2]
    gammas, penalties = GRIDS[kernel]
    errors = np.zeros((len(gammas), len(penalties)), int)
    for row, gamma in zip(errors, gammas, strict=True):
        gram = kernel_matrix(kernel, gamma, features[rows], features[rows])
        for held, (column, penalty) in product(splits, enumerate(penalties)):
            weights, bias = fit_svm(gram[~held][:, ~held], is_high[~held], penalty, balanced=True)
            row[column] += ((gram[held][:, ~held] @ weights + bias > 0) != is_high[held]).sum()
    return errors.ravel()


def best_settings(kernel: str, errors: list[np.ndarray]) -> list[tuple[float, float]]:
    """Each pair's gamma and C. Most pairs make no error at many points, so ties go to the best over all pairs."""
    grid, overall = list(product(*GRIDS[kernel])), np.sum(errors, axis=0)
    return [grid[np.lexsort([overall, own])[0]] for own in errors]


def _svm(features: Features, kernel: str, training: Pair, test: Pair, setting: tuple[float, float]) -> Trial:
    (rows, is_high), (test_rows, truth), (gamma, penalty) = training.joined(), test.joined(), setting
    glyphs = features.train[rows]
    weights, bias = fit_svm(kernel_matrix(kernel, gamma, glyphs, glyphs), is_high, penalty, balanced=True)
    values = kernel_matrix(kernel, gamma, features.test[test_rows], glyphs) @ weights + bias
    return Trial.of(values, truth, max((weights[side] != 0).mean() for side in (is_high, ~is_high)))


def _min_recalls(features: str, trials: dict[str, list[Trial]], confused: int) -> Table:
    columns = []
    for classifier, papers in PAPER[features].items():
        recalls = np.array([trial.min_recall for trial in trials[classifier]])
        shares = [percent(recalls > threshold) for threshold in THRESHOLDS]
        columns.append([*map(beside, shares, papers.split()), percent(recalls)])
    return Table(
        f"Percent of pairs above each min-recall, {features} features, on the {len(trials['linear'])} of {confused} "
        f"confusing pairs with {LEAST_TESTS} test glyphs a class. The paper's figures are in brackets.",
        ["Min-recall", *PAPER[features]],
        list(zip([*(f"> {threshold}" for threshold in THRESHOLDS), "Mean min-recall"], *columns, strict=True)),
    )


def _hardest(corpus: Corpus, pairs: list[tuple[int, int]], tests: list[Pair], trials: dict[str, list[Trial]]) -> Table:
    results = sorted(zip(trials["linear"], trials["naive"], pairs, tests, strict=True), key=lambda r: r[0].min_recall)
    rows = [
        [
            *(name(corpus.train.shapes[label]) for label in pair),
            f"{svm.low_recall:.2f} of {len(test.low)}",
            f"{svm.high_recall:.2f} of {len(test.high)}",
            f"{svm.support:.2f}",
            f"{naive.min_recall:.2f}",
        ]
        for svm, naive, pair, test in results
        if svm.min_recall < _HARD
    ]
    return Table(
        f"Pairs whose linear SVM on directional features has a min-recall below {_HARD}.",
        ["x", "y", "Recall of x", "Recall of y", "Share of support vectors", "Naive min-recall"],
        rows,
    )
