"""Fits one linear SVM for each confusing pair."""

import warnings
from typing import NamedTuple

import numpy as np
from joblib import delayed
from sklearn.exceptions import ConvergenceWarning
from sklearn.svm import LinearSVC

from inftysvm.classify.svms import PairSvms
from inftysvm.learn.progress import Workers

_PAIRS_A_JOB = 16


class SvmSettings(NamedTuple):
    penalty: float
    """The SVM's C."""
    most_glyphs: int
    """Of each class."""


def confusing_pairs(confusions: np.ndarray) -> np.ndarray:
    """The (low, high) pairs that were confused in either direction, sorted."""
    return np.argwhere(np.triu(confusions + confusions.T, 1) > 0)


def fit_pairs(
    features: np.ndarray, members: list[np.ndarray], pairs: np.ndarray, settings: list[SvmSettings], workers: Workers
) -> PairSvms:
    """`members[c]` lists class c's rows of `features`, those to be used first at the front."""
    tasks = [
        (members[low][: setting.most_glyphs], members[high][: setting.most_glyphs], setting.penalty)
        for (low, high), setting in zip(pairs, settings, strict=True)
    ]
    jobs = [delayed(_fit_some)(features, tasks[at : at + _PAIRS_A_JOB]) for at in range(0, len(tasks), _PAIRS_A_JOB)]
    planes = np.vstack([np.zeros((0, features.shape[1] + 1)), *workers.run("Pair SVMs", jobs)])
    return PairSvms.of(pairs, planes)


def merged(old: PairSvms, new: PairSvms) -> PairSvms:
    """The SVMs of both; the old one stays where both have a pair."""
    _, rows = np.unique(np.vstack([old.pairs, new.pairs]), axis=0, return_index=True)
    return PairSvms(
        *(np.concatenate([getattr(old, name), getattr(new, name)])[rows] for name in old.__dataclass_fields__)
    )


def _fit_some(features: np.ndarray, tasks: list[tuple[np.ndarray, np.ndarray, float]]) -> np.ndarray:
    planes = []
    for low, high, penalty in tasks:
        glyphs = features[np.concatenate([low, high])].astype(float)
        # liblinear penalizes the bias like a weight, and converges slowly far from the origin.
        centre = (glyphs[: len(low)].mean(axis=0) + glyphs[len(low) :].mean(axis=0)) / 2
        svm = LinearSVC(C=penalty, class_weight="balanced", dual=True, tol=0.05, max_iter=200, random_state=0)
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            svm.fit(glyphs - centre, np.arange(len(glyphs)) >= len(low))
        planes.append(np.append(svm.coef_[0], svm.intercept_[0] - svm.coef_[0] @ centre))
    return np.array(planes)
