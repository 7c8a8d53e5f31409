"""Fits the small models of `inftysvm.judges`."""

import warnings
from collections.abc import Sequence

import numpy as np
from scipy.linalg import block_diag
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression
from sklearn.neural_network import MLPClassifier
from sklearn.svm import LinearSVC

from inftysvm.judges import Judge


def fit_judge(
    features: np.ndarray,
    answers: np.ndarray,
    hidden: tuple[int, ...] = (),
    epochs: int = 30,
    decay: float = 0.01,
    seed: int = 0,
) -> Judge:
    """`answers` are bools, or numbers from 0 that all occur. With no `hidden` layers, a linear SVM for bools."""
    mean, scale = features.mean(axis=0), 1 / (features.std(axis=0) + 0.05)
    standard = ((features - mean) * scale).astype(np.float32)
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        if hidden:
            network = MLPClassifier(hidden, alpha=decay, batch_size=min(512, len(answers)), random_state=seed)
            for rate, share in ((0.004, 0.7), (0.001, 0.2), (0.0002, 0.1)):
                rounds = max(1, round(share * epochs))
                network.set_params(learning_rate_init=rate, max_iter=rounds, n_iter_no_change=epochs, warm_start=True)
                network.fit(standard, answers)
            weights, biases = list(network.coefs_), list(network.intercepts_)
        else:
            svm = LinearSVC(C=1 / decay / 100, dual=False).fit(standard, answers)
            unit = log_odds_per_unit(svm.decision_function(standard), answers)
            weights, biases = [svm.coef_.T * unit], [svm.intercept_ * unit]
    biases[0] = biases[0] - (mean * scale) @ weights[0]
    weights[0] = weights[0] * scale[:, None]
    # Dead weights decay into subnormal numbers, which are very slow.
    return Judge(*(tuple(np.where(abs(a) < 1e-8, 0, a).astype(np.float32) for a in own) for own in (weights, biases)))


def fit_panel(
    members: int, features: np.ndarray, answers: np.ndarray, hidden: tuple[int, ...], epochs: int, decay: float = 0.01
) -> Judge:
    """Several judges from different starts, as one."""
    return averaged([fit_judge(features, answers, hidden, epochs, decay, seed) for seed in range(members)])


def averaged(judges: Sequence[Judge]) -> Judge:
    """One that gives the mean of their scores. Alike judges agree on what they were taught, and stray apart elsewhere.

    They must have hidden layers, and equally many.
    """
    (first, *middle, last), (*inner, outer) = (
        zip(*(getattr(judge, part) for judge in judges), strict=True) for part in ("weights", "biases")
    )
    weights = np.hstack(first), *(block_diag(*layer) for layer in middle), np.vstack(last) / len(judges)
    return Judge(weights, (*map(np.concatenate, inner), np.mean(outer, axis=0)))


def log_odds_per_unit(values: np.ndarray, answers: np.ndarray) -> float:
    """Platt's scaling, without the shift that would move an SVM's boundary."""
    return float(LogisticRegression(fit_intercept=False).fit(values[:, None], answers).coef_[0, 0])
