"""The first-winner cascade: each class of a confusion cluster, likeliest first, duels with the base's answer."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from inftysvm.classify.bases import in_chunks
from inftysvm.classify.svms import KernelSvms, PairSvms

MOST_CHALLENGERS = 6
SVM_LIMIT = 1.2
"""With margins, an SVM counts as no surer than this: far from its training data it means little."""


class Round(NamedTuple):
    """One pass down the clusters of n glyphs."""

    incumbents: np.ndarray
    challengers: np.ndarray
    """(n, k) classes, likeliest first."""
    scores: np.ndarray
    """(n, k) log-odds for each challenger; minus infinity where there is no duel."""

    @property
    def winners(self) -> np.ndarray:
        won = self.scores > 0
        first = np.take_along_axis(self.challengers, won.argmax(axis=1)[:, None], axis=1)[:, 0]
        return np.where(won.any(axis=1), first, self.incumbents)

    def among(self, incumbents: np.ndarray, rows: np.ndarray) -> "Round":
        """As a round of all these glyphs, in which only those of `rows` had a duel."""
        shape = len(incumbents), self.scores.shape[1]
        challengers, scores = np.zeros(shape, self.challengers.dtype), np.full(shape, -np.inf, self.scores.dtype)
        challengers[rows], scores[rows] = self.challengers, self.scores
        return Round(incumbents, challengers, scores)


@dataclass(frozen=True)
class Cascade:
    svms: PairSvms
    svm_weight: float
    """The log-odds that one unit of an SVM's value is worth."""
    margins: bool
    """Whether a challenger must also make up its deficit in evidence, and may come from the shape. Not in the paper."""
    kernels: KernelSvms = field(default_factory=KernelSvms.none)
    """For pairs that `svms` lacks."""

    def has_svm(self, challengers: np.ndarray, incumbents: np.ndarray) -> np.ndarray:
        return (self.svms.find(challengers, incumbents) >= 0) | (self.kernels.find(challengers, incumbents) >= 0)

    def doubtful(self, evidence: np.ndarray, incumbents: np.ndarray) -> np.ndarray:
        """The rows in which there may be a duel."""
        rows = np.arange(len(evidence))
        if not self.margins:
            return rows
        rivals = evidence >= (evidence[rows, incumbents] - self.reach)[:, None]
        rivals[rows, incumbents] = False
        return rows[rivals.any(axis=1)]

    @property
    def reach(self) -> float:
        """No SVM could lift a class that is further behind above the incumbent, or near it."""
        return self.svm_weight * SVM_LIMIT + 2

    def run(
        self,
        evidence: np.ndarray,
        incumbents: np.ndarray,
        confusions: np.ndarray,
        describe: Callable[[np.ndarray], np.ndarray],
    ) -> Round:
        """`confusions[i, c]` counts how often class c was behind glyph i's base answer.

        `evidence` holds the log-probabilities from all but the SVMs: the shape, and on a page its place, the engine
        and the neighbours. `describe` gives the SVMs' features for some rows, as few glyphs need them.
        """
        choose = self._from_shape_and_cluster if self.margins else self._from_cluster
        challengers, scores = choose(evidence, incumbents, confusions)
        # Most of an engine's mistakes are so plain that the first challenger wins, whatever the pixels add.
        is_open = np.isfinite(scores) & (scores[:, :1] <= self.reach)
        rows, ranks = np.nonzero(is_open & self.has_svm(challengers, incumbents[:, None]))
        if len(rows):
            contested, places = np.unique(rows, return_inverse=True)
            values = self._values(challengers[rows, ranks], incumbents[rows], describe(contested), places)
            values *= np.sign(challengers[rows, ranks] - incumbents[rows])
            scores[rows, ranks] += self.svm_weight * (values.clip(-SVM_LIMIT, SVM_LIMIT) if self.margins else values)
        return Round(incumbents, challengers, scores)

    def _values(
        self, challengers: np.ndarray, incumbents: np.ndarray, features: np.ndarray, rows: np.ndarray
    ) -> np.ndarray:
        values = np.zeros(len(rows), np.float32)
        for kind in (self.svms, self.kernels):
            svms = kind.find(challengers, incumbents)
            if (own := svms >= 0).any():
                values[own] = kind.decide(svms[own], features, rows[own])
        return values

    def _from_cluster(
        self, evidence: np.ndarray, incumbents: np.ndarray, confusions: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        counts = np.where(np.arange(confusions.shape[1]) == incumbents[:, None], 0, confusions)
        longest = max(1, int((counts > 0).sum(axis=1).max(initial=0)))
        challengers = np.argsort(-counts, axis=1, kind="stable")[:, :longest]
        seen = np.take_along_axis(counts, challengers, axis=1) > 0
        return challengers, np.where(seen & self.has_svm(challengers, incumbents[:, None]), 0, -np.inf)

    def _from_shape_and_cluster(
        self, evidence: np.ndarray, incumbents: np.ndarray, confusions: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        rows = np.arange(len(evidence))[:, None]
        challengers = best_classes(evidence, MOST_CHALLENGERS + 1)
        leads = evidence[rows, challengers] - evidence[rows, incumbents[:, None]]
        leads[(challengers == incumbents[:, None]) | (leads < -self.reach)] = -np.inf
        order = np.argsort(-leads - 0.2 * np.log1p(confusions[rows, challengers]), axis=1, kind="stable")
        return challengers[rows, order], leads[rows, order]


def best_classes(evidence: np.ndarray, count: int) -> np.ndarray:
    """Each row's `count` highest columns, best first. For so few, repeated maxima beat a partition."""
    best = np.empty((len(evidence), min(count, evidence.shape[1])), np.int64)
    for some in in_chunks(len(evidence)):
        rest = evidence[some].copy()
        rows = np.arange(len(rest))
        for rank in range(best.shape[1]):
            best[some, rank] = highest = rest.argmax(axis=1)
            rest[rows, highest] = -np.inf
    return best
