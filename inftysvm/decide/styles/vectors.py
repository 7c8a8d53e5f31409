"""Finds bold italic and bold Greek letters that are too close to plain to be told one by one, as in Times or Palatino.

A vector is bold wherever it occurs, and stands out from the page's other variables. A blotted sort is heavy only here
and there, and a heavy fount in all of its alphabet.
"""

from typing import NamedTuple

import numpy as np

from inftysvm.classify.company import SORTS
from inftysvm.judges import judge

_SLANTED = [SORTS.index(sort) for sort in ("small italic", "capital italic", "greek")]
_PLAIN = -2.0
"""In log-odds, the score of a letter that no company makes bold."""
_SUREST, _BOLD, _NONE = 12.0, 2.0, -6.0
"""The last stands in for letters that the page lacks."""
_RIVALS, _AS_THICK = 3, 0.1
_EVEN, _UNEVEN = 1.25, 1.75
"""Scanned journals lie under the first, and books in metal type about the second or over it."""
_UNEVEN_INK = 3.0
"""In log-odds. Real old type varies more than any that the judge has seen."""


class Lone(NamedTuple):
    """The letters and digits of a page that are in no word and no script."""

    unevenness: float
    """How much the stems of one letter vary on the page; about 1 on a clean scan."""
    scores: np.ndarray
    """The log-odds of bold, each glyph by itself."""
    stems: np.ndarray
    """The logarithm of its strokes' thickness, against what is usual for its class."""
    likes: np.ndarray
    """Those of one class share a number."""
    sorts: np.ndarray

    @property
    def wear(self) -> float:
        """From 0 to 1."""
        return float(np.interp(self.unevenness, (_EVEN, _UNEVEN), (0, 1)))

    @property
    def may_be_vectors(self) -> np.ndarray:
        return np.isin(self.sorts, _SLANTED) & (self.scores > _PLAIN)


def with_vectors(odds: np.ndarray, lone: Lone) -> np.ndarray:
    """The log-odds of bold, raised for vectors. Copies of one letter that are equally thick share their verdict."""
    if not len(asked := np.flatnonzero(lone.may_be_vectors)):
        return odds
    keys = 100 * lone.likes + lone.stems
    asked = asked[np.argsort(keys[asked])]
    verdicts = np.maximum(odds[asked], judge("vectors")(vector_features(lone)[asked]) - _UNEVEN_INK * lone.wear)
    low, high = keys[asked].searchsorted([keys[asked] - _AS_THICK, keys[asked] + _AS_THICK])
    sums, raised = np.append(0, verdicts.cumsum()), odds.copy()
    raised[asked] = np.maximum(odds[asked], (sums[high] - sums[low]) / (high - low))
    return raised


def vector_features(lone: Lone) -> np.ndarray:
    """Each class counts once as a witness on the others, however often it occurs."""
    scores = lone.scores.clip(-_SUREST, _SUREST)
    _, firsts, likes, counts = np.unique(lone.likes, return_index=True, return_inverse=True, return_counts=True)
    means, stems, heavy = (np.bincount(likes, own) / counts for own in (scores, lone.stems, scores > 0))
    others, sorts = ~np.eye(len(means), dtype=bool), lone.sorts[firsts]
    groups = [others, others & np.isin(sorts, _SLANTED), others & (sorts[:, None] == sorts)]
    by_like = [
        *(means, np.log(counts), (heavy - 0.5) * (counts > 1), sorts[:, None] == _SLANTED),
        *(_witnessed(means, group) for group in groups),
        *(np.nan_to_num(stems[:, None] - _ranked(stems, group)[:, -2:]) for group in groups),
    ]
    strays = np.abs(scores - means[likes])[counts[likes] > 1]
    page = np.tile([lone.unevenness, np.sum(strays, initial=1.5) / (len(strays) + 1)], (len(scores), 1))
    return np.column_stack([scores, lone.stems - stems[likes], np.column_stack(by_like)[likes], page]).astype(
        np.float32
    )


def _witnessed(means: np.ndarray, witnesses: np.ndarray) -> np.ndarray:
    """For each row of `witnesses`: their number, their ranked scores, and the share of them that is bold."""
    counts = witnesses.sum(axis=1)
    bold = (witnesses & (means > _BOLD)).sum(axis=1) / (counts + 1)
    return np.column_stack([np.log1p(counts), np.nan_to_num(_ranked(means, witnesses), nan=_NONE), bold])


def _ranked(values: np.ndarray, witnesses: np.ndarray) -> np.ndarray:
    """For each row of `witnesses`: their greatest few values, then their quartiles, falling. NaN for too few."""
    falling, counts = -np.sort(np.where(witnesses, -values, np.nan), axis=1), witnesses.sum(axis=1, keepdims=True)
    places = np.hstack([np.tile(np.arange(_RIVALS), (len(values), 1)), counts * [1, 2, 3] // 4])
    return np.take_along_axis(falling, places.clip(max=len(values) - 1), axis=1)
