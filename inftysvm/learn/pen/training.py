"""Fits a pen model: the network with its junk class, the pair SVMs, and the judge of links."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from joblib import delayed

from inftysvm.classify.bases import TRAITS, Network
from inftysvm.classify.cascade import Cascade
from inftysvm.classify.labels import EngineConfusions
from inftysvm.classify.recognizer import Recognizer
from inftysvm.classify.storage import PEN_FEATURES
from inftysvm.classify.svms import KernelSvms, PairSvms
from inftysvm.errors import InputError
from inftysvm.judges import Judge
from inftysvm.learn.examples import JUNK, Examples
from inftysvm.learn.judges import fit_judge
from inftysvm.learn.kernels import fit_kernels
from inftysvm.learn.network import fit_network
from inftysvm.learn.pairs import SvmSettings, fit_pairs
from inftysvm.learn.pen.hands import rewritten
from inftysvm.learn.progress import Workers
from inftysvm.pen.features import group_features
from inftysvm.pen.links import LINKS, link_features, near_pairs, symbol_for, with_fractions
from inftysvm.pen.model import PenModel
from inftysvm.pen.truth import Sample, read_sample

CONDITIONS = "Those of its training data. CROHME is for research only, with no commercial use."
_COPIES, _EPOCHS = 5, 5
_LINK_COPIES, _LINK_EPOCHS, _LEAST_LINK_ROWS = 3, 14, 60_000
_ALONE_SHARE = 0.15
_LINEAR_PAIRS, _GAUSSIAN_PAIRS = 400, 20
_SVM_WEIGHT, _LEAN = 1.5, 0.4
_LEAST_FORMULAS, _SAMPLES_A_JOB = 200, 500
_JUNK_KEPT = (0.5, 0.4, 0.2, 0.14, 0.1, 0.1)
"""By the number of strokes. Small groups are the hardest to tell."""
Svms = TypeVar("Svms", PairSvms, KernelSvms)


def read_samples(paths: Sequence[Path], workers: Workers) -> tuple[list[Sample], list[InputError]]:
    """With what is wrong with the files that are left out, as large data sets hold a few damaged ones."""
    samples, errors = [], []
    for path in workers.track("Formulas", paths, len(paths)):
        try:
            samples.append(read_sample(path))
        except InputError as error:
            errors.append(error)
    if not samples:
        raise errors[0]
    return samples, errors


def train_pen(samples: Sequence[Sample], seed: int, workers: Workers, about: dict[str, Any] | None = None) -> PenModel:
    labels = sorted({label for sample in samples for label in sample.labels})
    if len(labels) < 2 or not any(len(sample.tree or ()) > 1 for sample in samples):
        raise InputError(f"{samples[0].path}: training needs several symbols, and formulas whose layout is in MathML")
    shapes = tuple(map(symbol_for, labels))
    described, classes = _gathered(_symbol_rows, samples, _COPIES, seed, workers, labels)
    traits = np.full((len(classes), len(TRAITS)), np.nan, np.float32)
    traits[:, TRAITS.index("junk")] = classes == JUNK
    rows = np.arange(len(classes))
    examples = Examples(shapes, [], classes, classes, traits, rows, np.ones(len(rows), bool))
    network = fit_network(described, examples, rows, _EPOCHS, seed, workers)
    confusions = _confusions(network, *_gathered(_symbol_rows, samples, 0.4, seed + 1, workers, labels))
    about = {"formulas": len(samples), "writers": len({s.writer for s in samples}), "conditions": CONDITIONS} | (
        about or {}
    )
    cascade = _fit_cascade(described, classes, confusions, seed, workers)
    no_engine = EngineConfusions((), np.zeros((0, len(labels)), np.float32))
    recognizer = Recognizer(shapes, network, PEN_FEATURES, PEN_FEATURES, cascade, confusions, no_engine, about=about)
    del described
    return PenModel(recognizer, _fit_links(samples, seed, workers))


def _gathered(
    describe: Callable[..., tuple],
    samples: Sequence[Sample],
    copies: float,
    seed: int,
    workers: Workers,
    *arguments: Any,
) -> tuple[np.ndarray, np.ndarray]:
    """The features and answers of rewritten copies. Formulas with rare symbols get more, as do a small set's."""
    counts = Counter(label for sample in samples for label in sample.labels)
    shares = np.array([min(map(counts.__getitem__, sample.labels)) ** -0.25 for sample in samples])
    ends = np.rint(shares.cumsum() / shares.sum() * max(copies * len(samples), _LEAST_FORMULAS)).astype(int)
    many = [samples[place] for place in np.repeat(np.arange(len(samples)), np.diff(ends, prepend=0)).tolist()]
    starts = range(0, len(many), _SAMPLES_A_JOB)
    jobs = [delayed(_described)(describe, many[at : at + _SAMPLES_A_JOB], (seed, at), arguments) for at in starts]
    features, answers = zip(*workers.run("Features", jobs), strict=True)
    return np.vstack(features), np.concatenate(answers)


def _described(describe: Callable[..., tuple], samples: list[Sample], seed: tuple[int, int], arguments: tuple) -> tuple:
    rng = np.random.default_rng(seed)
    features, answers = zip(*(describe(rewritten(sample, rng), rng, *arguments) for sample in samples), strict=True)
    return np.vstack(features, dtype=np.float16), np.concatenate(answers)


def _symbol_rows(sample: Sample, rng: np.random.Generator, labels: list[str]) -> tuple[np.ndarray, list[int]]:
    """The symbols, and as junk the proposer's own mistakes."""
    labelled = {stroke for group in sample.groups for stroke in group}
    wrong = [group for group in sample.ink.proposals() if group not in sample.groups and labelled.issuperset(group)]
    junk = [group for group in wrong if rng.random() < _JUNK_KEPT[len(group) - 1] or len(group) == len(sample.ink)]
    groups = sample.groups + junk
    # Whole symbols could be all the ink there is. A part of one, seen alone, may well be another symbol.
    whole = [
        sum(len(own) for own in sample.groups if own[0] in group and own[-1] in group) == len(group) for group in groups
    ]
    described = group_features(sample.ink, groups, alone=whole & (rng.random(len(groups)) < _ALONE_SHARE))
    return described, [*map(labels.index, sample.labels), *[JUNK] * len(junk)]


def _confusions(network: Network, described: np.ndarray, classes: np.ndarray) -> np.ndarray:
    """On copies that the network has not seen. It knows their writers, so its doubts count as well as its mistakes."""
    chances = np.exp(network.judge(described[classes != JUNK].astype(np.float32)).evidence / 2)
    confusions = np.zeros((chances.shape[1],) * 2, np.float32)
    np.add.at(confusions.T, classes[classes != JUNK], chances**2 / (chances**2).sum(axis=1, keepdims=True))
    return np.rint(confusions)


def _fit_cascade(
    described: np.ndarray, classes: np.ndarray, confusions: np.ndarray, seed: int, workers: Workers
) -> Cascade:
    rng, counts = np.random.default_rng(seed), np.triu(confusions + confusions.T, 1)
    members = [rng.permutation(np.flatnonzero(classes == index)) for index in range(len(counts))]
    pairs = np.argwhere(counts)[np.argsort(-counts[counts > 0], kind="stable")]
    hardest, others = pairs[:_GAUSSIAN_PAIRS], np.unique(pairs[_GAUSSIAN_PAIRS:_LINEAR_PAIRS], axis=0)
    kernels = fit_kernels(described, hardest, [(members[a][:700], members[b][:700]) for a, b in hardest], workers)
    svms = fit_pairs(described, members, others, [SvmSettings(0.03, 1500)] * len(others), workers)
    return Cascade(_leaning(svms, confusions), _SVM_WEIGHT, margins=True, kernels=_leaning(kernels, confusions))


def _leaning(svms: Svms, confusions: np.ndarray) -> Svms:
    """Each SVM has seen its two classes equally often, and would favour the rare one."""
    low, high = np.log1p(confusions.sum(axis=0))[svms.pairs.T]
    return replace(svms, biases=(svms.biases + _LEAN * (high - low)).astype(np.float32))


def _fit_links(samples: Sequence[Sample], seed: int, workers: Workers) -> Judge:
    laid_out = [sample for sample in samples if len(sample.tree or ()) > 1]
    described, answers = _gathered(_link_rows, laid_out, _LINK_COPIES, seed, workers)
    # The judge needs an example of each answer, even of a link that the data lacks.
    every = np.arange(len(LINKS) + 1)
    described = np.vstack([described, np.zeros((len(every), described.shape[1]))], dtype=np.float32)
    return fit_judge(
        described, np.append(answers, every), (192, 96), max(_LINK_EPOCHS, _LEAST_LINK_ROWS // len(answers))
    )


def _link_rows(sample: Sample, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    tree = sample.tree or {}
    labels = with_fractions(sample.labels, tree)
    parents, children = near_pairs(sample.ink, sample.groups, labels)
    true = np.array([(tree[child][0], LINKS.index(tree[child][1])) for child in range(len(labels))])[children]
    answers = np.where(true[:, 0] == parents, true[:, 1], len(LINKS))
    kept = (answers < len(LINKS)) | (rng.random(len(answers)) < 0.5)
    return link_features(sample.ink, sample.groups, labels, parents[kept], children[kept]), answers[kept]
