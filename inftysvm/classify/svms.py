"""The SVMs of the confusing pairs (low, high); a positive value means `high`."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inftysvm.classify.bases import in_chunks


@dataclass(frozen=True)
class _ByPair:
    pairs: np.ndarray
    """(p, 2) classes, sorted."""

    @cached_property
    def _keys(self) -> np.ndarray:
        return np.append(_key(*self.pairs.T), np.iinfo(np.int64).max)

    def find(self, challengers: np.ndarray, incumbents: np.ndarray) -> np.ndarray:
        """Each duel's row of `pairs`, or -1."""
        keys = _key(np.minimum(challengers, incumbents), np.maximum(challengers, incumbents))
        places = np.searchsorted(self._keys, keys)
        return np.where(self._keys[places] == keys, places, -1)


def _key(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    return low.astype(np.int64) << 32 | high


@dataclass(frozen=True)
class PairSvms(_ByPair):
    """Linear SVMs."""

    weights: np.ndarray
    """(p, features) as bytes, to be multiplied by `scales`."""
    scales: np.ndarray
    biases: np.ndarray

    @classmethod
    def of(cls, pairs: np.ndarray, planes: np.ndarray) -> "PairSvms":
        """Each plane is a pair's weights, then its bias."""
        scales = np.maximum(np.abs(planes[:, :-1]).max(axis=1) / 127, 1e-12)
        weights = np.rint(planes[:, :-1] / scales[:, None]).astype(np.int8)
        return cls(pairs.astype(np.int32), weights, scales.astype(np.float32), planes[:, -1].astype(np.float32))

    def decide(self, svms: np.ndarray, features: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """The value of SVM `svms[i]` on `features[rows[i]]`."""
        values = np.empty(len(svms), np.float32)
        for part in in_chunks(len(svms), 1024):
            values[part] = np.einsum("ij,ij->i", self.weights[svms[part]].astype(np.float32), features[rows[part]])
        return values * self.scales[svms] + self.biases[svms]


@dataclass(frozen=True)
class KernelSvms(_ByPair):
    """Gaussian SVMs, for the hardest pairs. They work on principal components, which keeps them small and quick."""

    axes: np.ndarray
    """(features, d). A glyph's components are `features @ axes - centre`."""
    centre: np.ndarray
    vectors: np.ndarray
    """(v, d) bytes: the components of all the support vectors."""
    weights: np.ndarray
    """(v,)"""
    bounds: np.ndarray
    """(p + 1,): SVM i has the vectors from `bounds[i]` up to `bounds[i + 1]`."""
    gammas: np.ndarray
    biases: np.ndarray

    @classmethod
    def none(cls) -> "KernelSvms":
        empty = np.zeros(0, np.float32)
        axes, vectors = np.zeros((0, 0), np.float32), np.zeros((0, 0), np.int8)
        return cls(np.zeros((0, 2), np.int32), axes, empty, vectors, empty, np.zeros(1, np.int32), empty, empty)

    def decide(self, svms: np.ndarray, features: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """The value of SVM `svms[i]` on `features[rows[i]]`."""
        glyphs, places = np.unique(rows, return_inverse=True)
        components = features[glyphs] @ self.axes - self.centre
        values = self.biases[svms]
        for svm in np.unique(svms).tolist():
            duels, own = np.flatnonzero(svms == svm), slice(*self.bounds[svm : svm + 2])
            kernel = gaussian(components[places[duels]], self.vectors[own].astype(np.float32), self.gammas[svm])
            values[duels] += kernel @ self.weights[own]
        return values


def gaussian(glyphs: np.ndarray, vectors: np.ndarray, gamma: float) -> np.ndarray:
    """exp(−gamma · squared distance), of shape (glyphs, vectors)."""
    exponents = glyphs @ vectors.T
    exponents -= np.einsum("ij,ij->i", vectors, vectors) / 2
    exponents -= np.einsum("ij,ij->i", glyphs, glyphs)[:, None] / 2
    exponents *= 2 * gamma
    # The floor keeps exp clear of subnormal numbers, which are very slow.
    return np.exp(exponents.clip(-40, 0, out=exponents), out=exponents)
