"""Lines in large type. At the scale of the running text, the dots of their colons and i's are too far off to join."""

from collections import defaultdict

import numpy as np

from inftysvm.imaging.blobs import near_pairs
from inftysvm.imaging.runs import connected
from inftysvm.ranks import median_of
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import Shapes
from inftysvm.segment.units import LARGE_TYPE, Units

_STEP = 1.2
"""The ratio within which sizes count as one."""
_FEWEST_LETTERS, _LEAST_SHARE = 4, 0.7
_WORD_GAP, _SPACE, _OVER, _UNDER = 4.0, 1.4, 1.7, 0.6
"""In a line's x-heights: between its clear letters, between any of its pieces, and around its baseline."""


def large_type(pieces: Candidates, shapes: Shapes, x_height: float) -> list[tuple[np.ndarray, float]]:
    """The pieces in each such size, and its x-height."""
    units = Units.of(pieces.boxes, pieces.classes, pieces.junk, shapes)
    is_clear = units.telling & (pieces.junk < 0.3)
    large = np.flatnonzero(is_clear & (units.sizes > LARGE_TYPE * x_height))
    if len(large) < _FEWEST_LETTERS:
        return []
    first, second = near_pairs(units.ink[large], _WORD_GAP * median_of(units.sizes[large]), 0)
    is_level = np.abs(units.baselines[large[first]] - units.baselines[large[second]]) < 0.3 * units.sizes[large[first]]
    lines = connected(len(large), first[is_level], second[is_level])
    by_size: defaultdict[int, list[int]] = defaultdict(list)
    is_free = np.ones(len(pieces), bool)
    for line in np.flatnonzero(np.bincount(lines) >= _FEWEST_LETTERS).tolist():
        letters = large[lines == line]
        size, members = median_of(units.sizes[letters]), _in_line_with(units, letters)
        if np.isin(members, large).sum() > _LEAST_SHARE * is_clear[members].sum():
            by_size[round(np.log(size / x_height) / np.log(_STEP))] += members[is_free[members]].tolist()
            is_free[members] = False
    rows = [np.array(members, int) for members in by_size.values()]
    return [(own, median_of(units.sizes[letters])) for own in rows if len(letters := np.intersect1d(own, large))]


def _in_line_with(units: Units, letters: np.ndarray) -> np.ndarray:
    """All that is level with them, as far as it goes on without more than a space."""
    size, baselines = median_of(units.sizes[letters]), units.baselines[letters]
    top, bottom = baselines.min() - _OVER * size, baselines.max() + _UNDER * size
    level = np.flatnonzero((units.middles > top) & (units.middles < bottom))
    phrases = connected(len(level), *near_pairs(units.ink[level], _SPACE * size, size))
    return level[np.isin(phrases, phrases[np.isin(level, letters)])]
