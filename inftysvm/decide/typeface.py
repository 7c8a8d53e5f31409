"""A typeface as the glyphs that have been seen in it. Those that look alike should agree."""

from typing import NamedTuple

import numpy as np

from inftysvm.classify.bases import log_softmax
from inftysvm.classify.prototypes import unit_rows
from inftysvm.segment.candidates import Candidates

_SURE = np.log(0.98)
_ALIKE, _SAME = 0.85, 0.9999
_MOST_SAMPLES = 3000
_WEIGHT = 1.0
_HABIT = 0.5


class Typeface(NamedTuple):
    """Samples, each with its likeliest class. They may come from the page itself, or from the rest of its document."""

    looks: np.ndarray
    heights: np.ndarray
    classes: np.ndarray
    sureness: np.ndarray

    @classmethod
    def of(cls, glyphs: Candidates, chances: np.ndarray) -> "Typeface":
        """`chances` are log-probabilities."""
        rows = np.flatnonzero(glyphs.junk < 0.5)
        rows = rows[:: 1 + len(rows) // _MOST_SAMPLES]
        classes = chances.argmax(axis=1)[rows]
        return cls(*_measures(glyphs, rows), classes, np.exp(chances[rows, classes]))


def _measures(glyphs: Candidates, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return unit_rows(glyphs.opinion.embedding[rows]), np.log(glyphs.boxes[rows, 3] - glyphs.boxes[rows, 1] + 2)


def agreed(chances: np.ndarray, glyphs: Candidates, typeface: Typeface) -> np.ndarray:
    """The log-probabilities, with each doubtful glyph's moved towards its likes and the symbols in use."""
    doubtful, result = np.flatnonzero(chances.max(axis=1) < _SURE), chances.copy()
    in_use = np.bincount(typeface.classes, typeface.sureness**2, chances.shape[1])
    for some in np.array_split(doubtful, 1 + len(doubtful) // 512):
        looks, heights = _measures(glyphs, some)
        likeness = (looks @ typeface.looks.T - _ALIKE) / (1 - _ALIKE)
        rows, samples = np.nonzero((likeness > 0) & (np.abs(heights[:, None] - typeface.heights) < 0.1))
        votes, others = np.zeros_like(chances[some]), np.tile(in_use, (len(some), 1))
        # A glyph has no say in its own case.
        itself, classes, sureness = (
            likeness[rows, samples] > _SAME,
            typeface.classes[samples],
            typeface.sureness[samples],
        )
        np.add.at(votes, (rows, classes), likeness[rows, samples] * sureness * ~itself)
        np.subtract.at(others, (rows, classes), sureness**2 * itself)
        support = _WEIGHT * np.log1p(2 * votes) + _HABIT * np.log1p(2 * others.clip(0, 10))
        result[some] = log_softmax(chances[some] + support)
    return result
