"""The two ways from labelled glyphs to a model."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from inftysvm.classify.bases import NearestCentroid, Network
from inftysvm.classify.cascade import Cascade, best_classes
from inftysvm.classify.labels import EngineConfusions
from inftysvm.classify.recognizer import Recognizer
from inftysvm.datasets import GlyphSet
from inftysvm.errors import InputError
from inftysvm.features.directional import SQUARE, TALL, WIDE
from inftysvm.learn.examples import JUNK, Examples
from inftysvm.learn.kernels import fit_kernels
from inftysvm.learn.network import fit_network
from inftysvm.learn.pairs import SvmSettings, confusing_pairs, fit_pairs, merged
from inftysvm.learn.progress import Workers

INFTY_CONDITIONS = (
    "Trained on InftyCDB-3, by Masakazu Suzuki and the Infty Project (http://www.inftyproject.org): free for "
    "research, development and testing of OCR; commercial use requires contacting its creator."
)
PAPER_SVM = SvmSettings(penalty=10, most_glyphs=1500)
DEFAULT_SVM = SvmSettings(penalty=0.3, most_glyphs=1500)
SVM_WEIGHT = 3.5
MOST_PAIRS = 2500
"""At a byte a weight, this many keep a model under 12 MB, with the Gaussian SVMs and an engine's pairs."""
KERNEL_PAIRS = 100
EPOCHS = 16
_FOLDS = 2


def paper_recipe(
    sets: Sequence[GlyphSet],
    seed: int,
    workers: Workers,
    svm_features: tuple[str, ...] = ("directional",),
    kernel: str = "linear",
) -> Recognizer:
    """The nearest centroid on directional features, its confusions on the training glyphs, and no margins."""
    examples = _examples(sets)
    features = examples.features(["directional"], workers).astype(np.float32)
    base = fit_centroids(features, examples.labels, len(examples.shapes))
    rows = np.flatnonzero(examples.labels != JUNK)
    confusions = _counted(_ranked(base, features, rows)[0][:, 0], examples.labels[rows], len(examples.shapes))
    features = _side_by_side(examples, svm_features, {"directional": features}, workers)
    members, weights = _members(examples, examples.labels, seed), np.triu(confusions + confusions.T, 1)
    cascade = _cascade(features, members, weights, kernel, margins=False, workers=workers)
    names = ("directional",), svm_features
    return Recognizer(
        examples.shapes, base, *names, cascade, confusions, _no_engine(examples), about=about_data("paper", sets)
    )


def default_recipe(
    sets: Sequence[GlyphSet],
    seed: int,
    workers: Workers,
    svm_features: tuple[str, ...] = ("gradient", "directional"),
    kernel: str = "gaussian",
) -> Recognizer:
    """A network on gradient features, and SVMs with margins that also see the paper's directional ones."""
    examples = _examples(sets)
    features = examples.features(["gradient"], workers)
    networks = fit_networks(features, examples, seed, workers)
    return with_cascade(networks, features, examples, about_data("default", sets), seed, workers, svm_features, kernel)


class Networks(NamedTuple):
    whole: Network
    by_fold: tuple[Network, ...]
    """Each has not seen its own fold."""
    folds: np.ndarray
    """Each glyph's fold."""


def fit_networks(
    features: np.ndarray,
    examples: Examples,
    seed: int,
    workers: Workers,
    epochs: float = EPOCHS,
    start: Network | None = None,
) -> Networks:
    groups = examples.groups if len(np.unique(examples.groups)) >= 2 * _FOLDS else np.arange(len(features))
    folds = (np.random.default_rng(seed).permutation(groups.max() + 1) % _FOLDS)[groups]

    def without(fold: int) -> Network:
        rows = np.flatnonzero(folds != fold)
        return fit_network(features, examples, rows, epochs / 3, seed + 1 + fold, Workers(), start)

    # One BLAS thread each gives the same weights on any number of cores, and is quicker on a busy machine.
    with threadpool_limits(1), ThreadPoolExecutor(1) as beside:
        by_fold = beside.map(without, range(_FOLDS))
        whole = fit_network(features, examples, np.arange(len(features)), epochs, seed, workers, start)
        return Networks(whole, tuple(by_fold), folds)


def with_cascade(
    networks: Networks,
    features: np.ndarray,
    examples: Examples,
    about: dict[str, Any],
    seed: int,
    workers: Workers,
    svm_features: tuple[str, ...] = ("gradient", "directional"),
    kernel: str = "gaussian",
) -> Recognizer:
    """The clusters and SVMs that correct a network. `features` are the gradients that it was fitted to."""
    with threadpool_limits(1):
        confusions, doubts = _out_of_fold(features, examples, networks)
        labels = _settled_labels(networks.whole, features, examples)
    weights = np.triu(doubts + doubts.T, 1)
    weights[weights <= max(0.05, np.sort(weights, axis=None)[::-1][:MOST_PAIRS][-1])] = 0
    features = _side_by_side(examples, svm_features, {"gradient": features}, workers)
    cascade = _cascade(features, _members(examples, labels, seed), weights, kernel, margins=True, workers=workers)
    names = ("gradient",), svm_features
    return Recognizer(examples.shapes, networks.whole, *names, cascade, confusions, _no_engine(examples), about=about)


def with_engine(recognizer: Recognizer, sets: Sequence[GlyphSet], seed: int, workers: Workers) -> Recognizer:
    """Learn the clusters of the engine whose answers the sets hold, and SVMs for the pairs that it adds."""
    examples = Examples.from_sets([replace(glyphs, junk=[]) for glyphs in sets], recognizer.shapes)
    said = [answer for glyphs in sets for answer in glyphs.answers or [""] * len(glyphs)]
    count = len(recognizer.shapes)
    heard = [(answer, label) for answer, label in zip(said, examples.labels, strict=True) if answer and label < count]
    if not heard:
        raise InputError(f"{sets[0].source}: holds no engine's answers for symbols that the model knows")
    answers, rows = np.unique([answer for answer, _ in heard], return_inverse=True)
    counts = np.zeros((len(answers), count), np.float32)
    np.add.at(counts, (rows, [label for _, label in heard]), 1)
    confusions = np.zeros((count, count))
    for answer, row in zip(answers.tolist(), counts, strict=True):
        if (index := recognizer.class_of(answer)) >= 0:
            confusions[index] += row
    members, pairs = _members(examples, examples.labels, seed), confusing_pairs(confusions)
    enough = np.array([len(rows) for rows in members])[pairs].min(axis=1) >= 3
    pairs = pairs[enough & ~recognizer.cascade.has_svm(*pairs.T)]
    setting = _setting(0, recognizer.cascade.margins)
    added = fit_pairs(
        examples.features(recognizer.svm_features, workers), members, pairs, [setting] * len(pairs), workers
    )
    cascade = replace(recognizer.cascade, svms=merged(recognizer.cascade.svms, added))
    return replace(recognizer, cascade=cascade, engine=EngineConfusions(tuple(answers.tolist()), counts))


def fit_centroids(features: np.ndarray, labels: np.ndarray, classes: int) -> NearestCentroid:
    """Each block's mean is over the glyphs that use it; a class that never does keeps zeros, far from any glyph."""
    centroids = np.zeros((classes, features.shape[1]), np.float32)
    for label, centroid in enumerate(centroids):
        own = features[labels == label]
        centroid[0] = own[:, 0].mean()
        for block in (TALL, SQUARE, WIDE):
            centroid[block] = own[:, block].sum(axis=0) / max(1, own[:, block].any(axis=1).sum())
    return NearestCentroid(centroids)


def _cascade(
    features: np.ndarray, members: list[np.ndarray], weights: np.ndarray, kernel: str, margins: bool, workers: Workers
) -> Cascade:
    """An SVM for each pair with a weight, which says how much it is confused. Gaussian ones go to the heaviest."""
    pairs = np.argwhere(weights)
    hardest = pairs[np.argsort(-weights[weights > 0], kind="stable")[: KERNEL_PAIRS if kernel == "gaussian" else 0]]
    sizes = [_setting(weights[low, high], margins).most_glyphs for low, high in hardest]
    glyphs = [(members[low][:size], members[high][:size]) for (low, high), size in zip(hardest, sizes, strict=True)]
    kernels = fit_kernels(features, hardest, glyphs, workers)
    pairs = pairs[kernels.find(*pairs.T) < 0]
    settings = [_setting(weights[low, high], margins) for low, high in pairs]
    return Cascade(fit_pairs(features, members, pairs, settings, workers), SVM_WEIGHT, margins, kernels)


def _setting(weight: float, margins: bool) -> SvmSettings:
    if not margins:
        return PAPER_SVM
    # Most pairs are rarely confused and easily parted, so the time goes to the others.
    return DEFAULT_SVM._replace(most_glyphs=int(np.clip(100 * np.sqrt(weight), 250, DEFAULT_SVM.most_glyphs)))


def _examples(sets: Sequence[GlyphSet]) -> Examples:
    examples = Examples.from_sets(sets)
    if len(examples.shapes) < 2:
        raise InputError(f"{sets[0].source}: training needs glyphs of at least two classes")
    return examples


def _side_by_side(
    examples: Examples, names: Sequence[str], known: dict[str, np.ndarray], workers: Workers
) -> np.ndarray:
    return np.hstack([known[name] if name in known else examples.features([name], workers) for name in names])


def _no_engine(examples: Examples) -> EngineConfusions:
    return EngineConfusions((), np.zeros((0, len(examples.shapes)), np.float32))


def about_data(recipe: str, sets: Sequence[GlyphSet]) -> dict[str, Any]:
    data: dict[str, int] = {}
    for glyphs in sets:
        data[glyphs.source] = data.get(glyphs.source, 0) + len(glyphs)
    return {"recipe": recipe, "data": data, "conditions": INFTY_CONDITIONS if any(s.infty for s in sets) else ""}


def _ranked(base: NearestCentroid | Network, features: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The four likeliest classes for each row, and their probabilities."""
    classes, chances = [], []
    for some in np.array_split(rows, 1 + len(rows) // 4096):
        evidence = base.judge(features[some].astype(np.float32)).evidence
        classes.append(best_classes(evidence, 4))
        chances.append(np.exp(np.take_along_axis(evidence, classes[-1], axis=1)))
    return np.vstack(classes), np.vstack(chances)


def _counted(answers: np.ndarray, labels: np.ndarray, classes: int, weights: np.ndarray | float = 1) -> np.ndarray:
    counts = np.zeros((classes, classes), np.float32)
    np.add.at(counts, (answers, labels), weights)
    return counts


def _settled_labels(network: Network, features: np.ndarray, examples: Examples) -> np.ndarray:
    """Where a label allows two classes, the network's choice."""
    labels = examples.labels.copy()
    rows = np.flatnonzero(examples.variants != labels)
    evidence, own = network.judge(features[rows].astype(np.float32)).evidence, np.arange(len(rows))
    other = rows[evidence[own, examples.variants[rows]] > evidence[own, labels[rows]]]
    labels[other] = examples.variants[other]
    return labels


def _out_of_fold(features: np.ndarray, examples: Examples, networks: Networks) -> tuple[np.ndarray, np.ndarray]:
    """Confusions, and the probability that went astray, from networks that had not seen the glyphs.

    On its own training glyphs a network makes almost no mistakes, and would leave the clusters empty.
    """
    count = len(examples.shapes)
    confusions, doubts = np.zeros((2, count, count), np.float32)
    for fold, network in enumerate(networks.by_fold):
        labels = _settled_labels(network, features, examples)
        rows = np.flatnonzero((networks.folds == fold) & (labels != JUNK))
        classes, chances = _ranked(network, features, rows)
        confusions += _counted(classes[:, 0], labels[rows], count)
        doubts += _counted(classes, labels[rows, None], count, chances)
    return confusions, doubts


def _members(examples: Examples, labels: np.ndarray, seed: int) -> list[np.ndarray]:
    """Each class's rows in random order, real scans and drawn glyphs by turns.

    Else a pair's SVM could tell its common class from its rare one by which kind of glyph it is.
    """
    order = np.random.default_rng(seed).permutation(len(labels))
    kinds = (2 * labels + examples.scanned)[order]
    grouped = np.argsort(kinds, kind="stable")
    turns = np.arange(len(order)) - kinds[grouped].searchsorted(kinds[grouped])
    order = order[grouped[np.argsort(turns, kind="stable")]]
    shuffled = labels[order]
    return [order[shuffled == label] for label in range(len(examples.shapes))]
