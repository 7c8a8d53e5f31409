"""Fits Gaussian SVMs for the hardest pairs, by libsvm-official or, without the `train` extra, by scikit-learn."""

from importlib.util import find_spec
from typing import NamedTuple

import numpy as np
from joblib import delayed
from sklearn import config_context
from sklearn.svm import SVC
from threadpoolctl import threadpool_limits

from inftysvm.classify.svms import KernelSvms, gaussian
from inftysvm.learn.progress import Workers

COMPONENTS = 192
MOST_VECTORS = 26_000
"""At a byte a component, these take 5 MB."""
PENALTY = 10
SHARPNESS = 2.5
"""Gamma, in units of one over the mean squared distance between a pair's glyphs."""
_GLYPHS_FOR_AXES = 20_000


class _Svm(NamedTuple):
    vectors: np.ndarray
    weights: np.ndarray
    gamma: float
    bias: float


def fit_kernels(
    features: np.ndarray, pairs: np.ndarray, glyphs: list[tuple[np.ndarray, np.ndarray]], workers: Workers
) -> KernelSvms:
    """SVMs for as many of `pairs`, from the front, as there is room for. `glyphs` has their classes' rows."""
    if not len(pairs):
        return KernelSvms.none()
    svms = _fit_on_shared_axes(features, pairs, glyphs, workers)
    if (room := len(svms.pairs)) == len(pairs):
        return svms
    # Axes that need serve only those pairs keep more of what tells them apart.
    return _fit_on_shared_axes(features, pairs[:room], glyphs[:room], workers)


def _fit_on_shared_axes(
    features: np.ndarray, pairs: np.ndarray, glyphs: list[tuple[np.ndarray, np.ndarray]], workers: Workers
) -> KernelSvms:
    used = np.unique(np.concatenate([rows for sides in glyphs for rows in sides]))
    with threadpool_limits(1):  # The last bits of the axes depend on the number of threads.
        axes, centre = _principal_axes(features[used[:: 1 + len(used) // _GLYPHS_FOR_AXES]].astype(np.float32))
        parts = [features[rows].astype(np.float32) @ axes for rows in np.array_split(used, 1 + len(used) // 4096)]
    components = np.rint(np.vstack(parts) - centre).clip(-127, 127).astype(np.int8)
    jobs = [delayed(_fit_pair)(*(components[used.searchsorted(rows)] for rows in sides)) for sides in glyphs]
    svms = workers.run("Gaussian SVMs", jobs)
    room = np.count_nonzero(np.cumsum([len(svm.vectors) for svm in svms]) <= MOST_VECTORS)
    pairs, order = np.unique(pairs[:room], axis=0, return_index=True)
    vectors, weights, gammas, biases = zip(*(svms[place] for place in order), strict=True)
    return KernelSvms(
        pairs=pairs.astype(np.int32),
        axes=axes,
        centre=centre,
        vectors=np.vstack(vectors),
        weights=np.concatenate(weights),
        bounds=np.cumsum([0, *map(len, vectors)], dtype=np.int32),
        gammas=np.array(gammas, np.float32),
        biases=np.array(biases, np.float32),
    )


def mean_squared_distance(glyphs: np.ndarray) -> float:
    """Never quite zero, as it is divided by."""
    return max(2 * float(glyphs.var(axis=0).sum()), 1e-6)


def fit_svm(gram: np.ndarray, positive: np.ndarray, penalty: float, balanced: bool) -> tuple[np.ndarray, float]:
    """A weight for each glyph of a kernel matrix, and a bias: `gram @ weights + bias` is the SVM's value."""
    shares = np.bincount(positive) / len(positive)
    svm = SVC(C=penalty, kernel="precomputed", class_weight=dict(enumerate(0.5 / shares)) if balanced else None)
    # For small problems, scikit-learn's checks take longer than the fit.
    with config_context(assume_finite=True, skip_parameter_validation=True):
        svm.fit(gram, positive.astype(int))
    weights = np.zeros(len(gram), np.float32)
    weights[svm.support_] = svm.dual_coef_[0]
    return weights, float(svm.intercept_[0])


def _principal_axes(glyphs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The axes and the centre, scaled so that the components fill a byte."""
    mean = glyphs.mean(axis=0)
    offsets = glyphs - mean
    axes = np.linalg.eigh(offsets.T @ offsets).eigenvectors[:, -COMPONENTS:]
    axes = np.ascontiguousarray(axes * (127 / max(np.abs(offsets @ axes).max(), 1e-3)))
    return axes, mean @ axes


def _fit_pair(low: np.ndarray, high: np.ndarray) -> _Svm:
    glyphs = np.vstack([low, high]).astype(np.float32)
    gamma = SHARPNESS / mean_squared_distance(glyphs)
    positive = np.arange(len(glyphs)) >= len(low)
    if find_spec("libsvm"):
        weights, bias = _fit_by_libsvm(glyphs, positive, gamma)
    else:
        weights, bias = fit_svm(gaussian(glyphs, glyphs, gamma), positive, PENALTY, balanced=True)
    return _Svm(glyphs[weights != 0].astype(np.int8), weights[weights != 0], gamma, bias)


def _fit_by_libsvm(glyphs: np.ndarray, positive: np.ndarray, gamma: float) -> tuple[np.ndarray, float]:
    from libsvm.svmutil import svm_train
    from scipy.sparse import csr_matrix

    share = positive.mean()
    options = f"-q -t 2 -g {gamma} -c {PENALTY} -w1 {0.5 / share} -w-1 {0.5 / (1 - share)}"
    model = svm_train(np.where(positive, 1.0, -1.0), csr_matrix(glyphs.astype(float)), options)
    # Its value is positive for whichever label it lists first.
    sign, weights = model.get_labels()[0], np.zeros(len(glyphs), np.float32)
    weights[np.array(model.get_sv_indices()) - 1] = sign * np.array(model.get_sv_coef())[:, 0]
    return weights, float(-sign * model.rho[0])
