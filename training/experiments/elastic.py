"""Elastic matching as the base recognizer of pen symbols, after Dimitriadis and López Coronado.

`python -m training.experiments.elastic` measures it on the writers that the shipped pen model has not seen.
"""

import tempfile
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from inftysvm.classify.bases import log_softmax
from inftysvm.learn.progress import Workers
from inftysvm.pen.features import PATH, PATH_POINTS, group_features
from inftysvm.pen.model import SHIPPED_MODEL, PenModel, read_pen_model
from inftysvm.pen.truth import Sample
from training.experiments.tables import Table, percent
from training.pen import split

_POOL = 80
"""How many symbols of each class the references are chosen from."""
_SHARPNESS = 0.5
"""The log-odds that a unit of distance is worth."""


def warped_distances(paths: np.ndarray, references: np.ndarray) -> np.ndarray:
    """Dynamic time warping from each of (n, points, d) to each of (m, points, d). A step skips at most one."""
    steps, lengths = references.transpose(1, 0, 2), (references**2).sum(axis=2).T[:, None]
    found = []
    for some in np.array_split(paths, 1 + len(paths) * len(references) // 8000):
        best = np.full((references.shape[1] + 2, len(some), len(references)), np.inf, np.float32)
        best[0] = 0
        for points in some.transpose(1, 0, 2):
            squares = (points**2).sum(axis=1)[:, None] + lengths - 2 * points @ steps.transpose(0, 2, 1)
            best[2:] = np.minimum(np.minimum(best[2:], best[1:-1]), best[:-2]) + np.sqrt(squares.clip(0))
            best[0] = np.inf
        found.append(best[-1])
    return np.vstack(found)


def choose_references(distances: np.ndarray, count: int) -> list[int]:
    """As in the paper, the pattern with the most near neighbours; then the same among those that it leaves."""
    near, chosen = distances <= np.quantile(distances, 0.15), list[int]()
    while len(chosen) < count and near.any():
        chosen.append(int(near.sum(axis=1).argmax()))
        near &= ~near[chosen[-1]]
    return chosen


def compare(model: PenModel, training: Sequence[Sample], apart: Sequence[Sample]) -> Table:
    def paths(described: np.ndarray) -> np.ndarray:
        return described[:, PATH].reshape(len(described), PATH_POINTS, -1)

    pools: dict[str, list[np.ndarray]] = {label: [] for label in model.labels}
    for sample in (training[place] for place in np.random.default_rng(0).permutation(len(training))):
        if wanted := {
            label: g for g, label in zip(sample.groups, sample.labels, strict=True) if len(pools[label]) < _POOL
        }:
            for label, path in zip(wanted, paths(group_features(sample.ink, [*wanted.values()], True)), strict=True):
                pools[label].append(path)
    classes = [(own, warped_distances(own, own)) for own in map(np.array, pools.values())]
    described = np.vstack([group_features(sample.ink, sample.groups, alone=True) for sample in apart])
    truth = np.array([model.labels.index(label) for sample in apart for label in sample.labels])
    # Elastic matching is slow, so every third symbol has to do.
    described, truth, rows = described[::3], truth[::3], []
    for count in (1, 10, 0):
        references = [own[choose_references(distances, count)] for own, distances in classes]
        started = time.process_time()
        if count:
            starts = np.cumsum([0, *map(len, references)])[:-1]
            nearest = np.minimum.reduceat(warped_distances(paths(described), np.vstack(references)), starts, axis=1)
            evidence = log_softmax(-_SHARPNESS * nearest)
        else:
            evidence = model.judge(described)[1].evidence
        seconds, answers = time.process_time() - started, evidence.argmax(axis=1)
        cascade = replace(model.recognizer.cascade, svm_weight=3.0) if count else model.recognizer.cascade
        winners = cascade.run(evidence, answers, model.recognizer.confusions[answers], described.__getitem__).winners
        name = f"Elastic matching, up to {count} a class" if count else "The network"
        rows.append((name, percent(answers == truth), percent(winners == truth), f"{1000 * seconds / len(truth):.2f}"))
    return Table(f"{len(truth):,} isolated symbols.", ("Base", "Alone", "With the cascade", "ms a symbol"), rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="inftysvm-pen-") as scratch:
        print(compare(read_pen_model(SHIPPED_MODEL), *split(Path(scratch), Workers(quiet=False))).markdown())
