"""Glyphs that a user corrected, which overrule the base recognizer for others that look just like them."""

from dataclasses import dataclass

import numpy as np

from inftysvm.classify.bases import Opinion, log_softmax

_LEAD = 8.0


@dataclass(frozen=True)
class Prototypes:
    vectors: np.ndarray
    """(p, d) of length one, in the base recognizer's embedding."""
    labels: np.ndarray
    vigilance: np.ndarray
    """The cosine above which each prototype resonates."""

    @classmethod
    def none(cls) -> "Prototypes":
        return cls(np.zeros((0, 0), np.float32), np.zeros(0, np.int32), np.zeros(0, np.float32))

    def amend(self, opinion: Opinion) -> Opinion:
        if not len(self.labels):
            return opinion
        excess = unit_rows(opinion.embedding) @ self.vectors.T - self.vigilance
        rows = np.flatnonzero(excess.max(axis=1) > 0)
        evidence = opinion.evidence.copy()
        evidence[rows, self.labels[excess[rows].argmax(axis=1)]] = _LEAD
        return opinion._replace(evidence=log_softmax(evidence))


def unit_rows(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
