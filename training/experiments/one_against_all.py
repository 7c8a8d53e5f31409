"""Surinta, Schomaker and Wiering's tables: one-against-all RBF SVMs on four feature sets, and their vote."""

from itertools import product

import numpy as np
from joblib import delayed
from sklearn.preprocessing import MinMaxScaler

from inftysvm.classify.svms import gaussian
from inftysvm.learn.kernels import fit_svm, mean_squared_distance
from training.experiments.corpus import SEED, Corpus, Features
from training.experiments.tables import Table, beside, percent

VOTERS = ("angular", "hotspot", "grey", "blocks")
GLYPHS = (3, 6, 9, 12, 27)
"""Of each class: the paper's 10, 20, 30, 40 and 90%, of 30. The kernel matrix grows with the square of this."""
PAPER = (
    (92.2, 88.0, 90.5, 88.1, 93.5),
    (94.3, 90.3, 93.6, 91.0, 95.2),
    (95.4, 91.8, 94.8, 93.5, 96.0),
    (95.9, 92.7, 95.9, 94.1, 96.7),
    (96.0, 92.7, 96.4, 94.7, 96.8),
)
GAMMAS, PENALTIES = (0.5, 1, 2, 4), (2, 16)
_SEARCH_GLYPHS = 6
_CHUNK = 4096


def learning_curve(corpus: Corpus) -> list[Table]:
    names = (*VOTERS, "directional")
    labels, samples = corpus.train.labels, [corpus.first(count) for count in GLYPHS]
    jobs = [delayed(_curve)(corpus.features(name), labels, samples, *_search_rows(corpus)) for name in names]
    settings, curves = zip(*corpus.workers.run("One against all", jobs), strict=True)
    rows: list[list[object]] = []
    for count, sample, papers, (*votes, directional) in zip(GLYPHS, samples, PAPER, np.stack(curves, 1), strict=True):
        answers = (*votes, majority(np.array(votes), np.random.default_rng(SEED)), directional)
        *ours, reference = (percent(read == corpus.test.labels) for read in answers)
        rows.append([f"{count} ({len(sample)})", *map(beside, ours, papers), reference])
    chosen = [f"{gamma}, {penalty}" for gamma, penalty in settings]
    return [
        Table(
            "Accuracy of one-against-all RBF SVMs. The paper's figures, on ten Bangla digits, are in brackets.",
            ["Glyphs a class (in all)", *VOTERS, "Vote of the four", names[-1]],
            [*rows, ["γ, C", *chosen[:-1], "", chosen[-1]]],
        )
    ]


def majority(votes: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """For each column of (voters, glyphs), the commonest answer; ties are drawn by lot."""
    support = (votes[:, None] == votes).sum(axis=1)
    return np.take_along_axis(votes, (support + rng.random(votes.shape)).argmax(axis=0)[None], axis=0)[0]


def one_against_all(features: Features, labels: np.ndarray, gamma: float, penalty: float) -> np.ndarray:
    """For each test glyph, the class whose SVM gives the highest value."""
    scaler = MinMaxScaler().fit(features.train)
    train, classes = scaler.transform(features.train), np.unique(labels)
    gamma /= mean_squared_distance(train)
    gram = gaussian(train, train, gamma).astype(float)
    svms = [fit_svm(gram, labels == label, penalty, balanced=False) for label in classes]
    weights, biases = (np.array(part) for part in zip(*svms, strict=True))
    chunks = np.array_split(scaler.transform(features.test), 1 + len(features.test) // _CHUNK)
    values = [gaussian(chunk, train, gamma) @ weights.T + biases for chunk in chunks]
    return classes[np.vstack(values).argmax(axis=1)]


def _search_rows(corpus: Corpus) -> tuple[np.ndarray, np.ndarray]:
    """The grid search's training rows, and those that it holds out: one fold, since each try fits every class."""
    fitted, held = (
        np.concatenate([rows[(corpus.folds[rows] == 0) == side][:_SEARCH_GLYPHS] for rows in corpus.members])
        for side in (False, True)
    )
    return fitted, held


def _curve(
    features: Features, labels: np.ndarray, samples: list[np.ndarray], fitted: np.ndarray, held: np.ndarray
) -> tuple[tuple[float, float], list[np.ndarray]]:
    search = Features(features.train[fitted], features.train[held])
    setting = max(
        product(GAMMAS, PENALTIES),
        key=lambda tried: (one_against_all(search, labels[fitted], *tried) == labels[held]).sum(),
    )
    curve = [one_against_all(features._replace(train=features.train[rows]), labels[rows], *setting) for rows in samples]
    return setting, curve
