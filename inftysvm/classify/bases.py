"""Base recognizers: the quick first answers that the cascade corrects."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import cv2
import numpy as np

from inftysvm.features.directional import SQUARE, TALL, WIDE
from inftysvm.judges import rectified

TRAITS = ("junk", "bold", "sans", "monospace")
"""What the network tells about a glyph besides its shape class."""
_CERTAINLY_NOT = -8.0
_ASPECT_WEIGHT = 0.5  # against a block of length one; the paper does not give its scale
_ROWS = 128  # small enough to stay in the cache


class Opinion(NamedTuple):
    """A base recognizer's view of n glyphs."""

    evidence: np.ndarray
    """(n, classes): log-probabilities."""
    traits: np.ndarray
    """(n, len(TRAITS)): log-odds."""
    embedding: np.ndarray
    """(n, d): glyphs that look alike are close."""


class BaseRecognizer(Protocol):
    """Its answer is the class with the most evidence. A caller's labels take that answer's place."""

    def judge(self, features: np.ndarray) -> Opinion: ...


def in_chunks(count: int, size: int = _ROWS) -> Iterator[slice]:
    """A temporary for all of a page's glyphs and classes costs more in page faults than in arithmetic."""
    return (slice(start, start + size) for start in range(0, count, size))


def log_softmax(scores: np.ndarray, out: np.ndarray | None = None) -> np.ndarray:
    result = np.empty(scores.shape, scores.dtype) if out is None else out
    # This keeps exp clear of subnormal numbers, which are very slow. So is numpy's maximum with a lone number.
    floor = np.full(scores.shape[1], -60, scores.dtype)
    for some in in_chunks(len(result)):
        rows = np.subtract(scores[some], scores[some].max(axis=1, keepdims=True), out=result[some])
        odds = np.maximum(rows, floor)
        rows -= np.log(cv2.exp(odds, dst=odds).sum(axis=1, keepdims=True))
    return result


@dataclass(frozen=True)
class NearestCentroid(BaseRecognizer):
    """The paper's naive classifier, on directional features: each glyph is compared in its own blocks alone."""

    centroids: np.ndarray

    def judge(self, features: np.ndarray) -> Opinion:
        distances = (_ASPECT_WEIGHT * (features[:, :1] - self.centroids[:, 0])) ** 2
        for block in (TALL, SQUARE, WIDE):
            own, centres = features[:, block], self.centroids[:, block]
            squared = (own**2).sum(axis=1, keepdims=True) - 2 * own @ centres.T + (centres**2).sum(axis=1)
            distances += squared * own.any(axis=1, keepdims=True)
        traits = np.full((len(features), len(TRAITS)), _CERTAINLY_NOT, np.float32)
        return Opinion(log_softmax(-50 * distances), traits, features)


@dataclass(frozen=True)
class Network(BaseRecognizer):
    """Rectified layers. The last one's outputs are the classes, then the traits."""

    weights: tuple[np.ndarray, ...]
    biases: tuple[np.ndarray, ...]

    def judge(self, features: np.ndarray) -> Opinion:
        width, outputs = self.weights[-1].shape
        kind = np.result_type(features, self.weights[-1])
        opinion = Opinion(*(np.empty((len(features), n), kind) for n in (outputs - len(TRAITS), len(TRAITS), width)))
        for some in in_chunks(len(features), 4 * _ROWS):
            hidden = features[some]
            for weight, bias in zip(self.weights[:-1], self.biases[:-1], strict=True):
                hidden = hidden @ weight
                hidden += bias
                hidden = rectified(hidden)
            output = hidden @ self.weights[-1]
            output += self.biases[-1]
            log_softmax(output[:, : -len(TRAITS)], out=opinion.evidence[some])
            opinion.traits[some], opinion.embedding[some] = output[:, -len(TRAITS) :], hidden
        return opinion
