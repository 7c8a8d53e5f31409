"""Glyphs of one page that look alike should agree."""

import numpy as np

from inftysvm.classify.bases import log_softmax
from inftysvm.classify.prototypes import unit_rows
from inftysvm.page.candidates import Candidates

_SURE = np.log(0.98)
_ALIKE = 0.85
_MOST_WITNESSES = 3000
_WEIGHT = 1.0
_HABIT = 0.5


def agree(evidence: np.ndarray, glyphs: Candidates) -> None:
    """Make the evidence log-probabilities, and move each doubtful glyph's towards its likes and the symbols in use."""
    log_softmax(evidence, out=evidence)
    classes = evidence.argmax(axis=1)
    best = evidence[np.arange(len(classes)), classes]
    doubtful = np.flatnonzero(best < _SURE)
    witnesses = np.flatnonzero(glyphs.junk < 0.5)
    witnesses = witnesses[:: 1 + len(witnesses) // _MOST_WITNESSES]
    if not len(doubtful) or not len(witnesses):
        return
    looks = unit_rows(glyphs.opinion.embedding)
    heights = np.log(glyphs.boxes[:, 3] - glyphs.boxes[:, 1] + 2)
    sureness = np.exp(best[witnesses])
    in_use = np.bincount(classes[witnesses], sureness**2, evidence.shape[1])
    for some in np.array_split(doubtful, 1 + len(doubtful) // 512):
        likeness = (looks[some] @ looks[witnesses].T - _ALIKE) / (1 - _ALIKE)
        alike = (likeness > 0) & (np.abs(heights[some, None] - heights[witnesses]) < 0.1) & (some[:, None] != witnesses)
        rows, columns = np.divmod(np.flatnonzero(alike), len(witnesses))
        votes = np.zeros((len(some), evidence.shape[1]), np.float32)
        np.add.at(votes, (rows, classes[witnesses[columns]]), likeness[rows, columns] * sureness[columns])
        others = np.tile(in_use, (len(some), 1))
        others[np.arange(len(some)), classes[some]] -= np.exp(2 * best[some])
        support = _WEIGHT * np.log1p(2 * votes) + _HABIT * np.log1p(2 * others.clip(0, 10))
        evidence[some] = log_softmax(evidence[some] + support)
