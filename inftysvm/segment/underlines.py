"""The line under a link or a stressed phrase. Its pieces between descenders would pass for dashes, and fill spaces."""

import numpy as np

from inftysvm.bars.scene import near
from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.blobs import near_pairs
from inftysvm.imaging.runs import connected
from inftysvm.ranks import median_of
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of
from inftysvm.segment.units import Units
from inftysvm.symbols.names import UNDERLINED_NAMES

# In x-heights.
_THICKEST, _SKIPPED, _LEVEL, _WIDEST_SPACE = 0.33, 1.6, 0.15, 2.0
_DEEPEST = 0.45
"""A displayed numerator stands higher over its bar."""
_SOLID = 0.6
"""The share of its box that a straight piece fills."""
_WORD, _ITALIC_WORD, _PHRASE = 3, 5, 8
"""In letters."""


def without_underlines(
    pieces: Candidates, stated: Candidates | None, recognizer: Recognizer, x_height: float, slope: float
) -> tuple[Candidates, np.ndarray]:
    """The other pieces, and the boxes of these. The letters over them may be among those that a PDF has `stated`."""
    width, height = (pieces.boxes[:, 2:] - pieces.boxes[:, :2]).T / x_height
    # The scrap between two descenders is no longer than it is thick. A wide tilde is as flat, but hollow.
    flat = np.flatnonzero((height < _THICKEST) & (width >= np.maximum(height, 8 * (height - _LEVEL)))).tolist()
    if not (flat := [row for row in flat if _is_solid(pieces.blobs[row].bitmap)]):
        return pieces, pieces.boxes[:0]
    both = [pieces, stated] if stated else [pieces]
    boxes, classes, junk = map(np.concatenate, zip(*((own.boxes, own.classes, own.junk) for own in both), strict=True))
    units = Units.of(boxes, classes, junk, shapes_of(recognizer), slope)
    found = _find(units, np.array(flat), x_height)
    return pieces.replacing(found, pieces, []), pieces.boxes[found]


def _is_solid(ink: np.ndarray) -> bool:
    return bool(np.count_nonzero(ink) > _SOLID * ink.size)


def _find(units: Units, flat: np.ndarray, x_height: float) -> list[int]:
    """One under a few variables, or under a name such as lim, means something, and stays."""
    boxes, letters = units.ink / x_height, np.flatnonzero(units.anchor)
    piece, letter = near(boxes[letters], boxes[flat] + [0.2, -_DEEPEST, -0.2, 0])
    piece, letter = flat[piece], letters[letter]
    depths = boxes[piece, 1] - units.baselines[letter] / x_height
    is_under = (depths > 0) & (depths < _DEEPEST) & (units.sizes[letter] > 0.75 * x_height)
    if is_under.sum() < 2:
        return []
    piece, letter = piece[is_under], letter[is_under]
    lines = np.full(len(boxes), -1)
    lines[flat] = connected(len(flat), *near_pairs(boxes[flat], _SKIPPED, 0))
    found: list[int] = []
    for line in np.flatnonzero(np.bincount(lines[piece]) > 1).tolist():
        pieces = np.flatnonzero(lines == line)
        if _underlines(units, boxes, pieces, np.unique(letter[lines[piece] == line]), x_height):
            found += pieces.tolist()
    return found


def _underlines(units: Units, boxes: np.ndarray, pieces: np.ndarray, over: np.ndarray, x_height: float) -> bool:
    """A numerator has no words beside it on its baseline, and has a sign beside its bar."""
    shapes, classes = units.shapes, units.classes[over[boxes[over, 0].argsort()]]
    left, right, y = boxes[pieces, 0].min(), boxes[pieces, 2].max(), boxes[pieces, 1].mean()
    fewest = _ITALIC_WORD if shapes.italic[classes].mean() > 0.5 else _WORD - shapes.digit[classes].any()
    text = "".join(shapes.symbols[own].char for own in classes.tolist())
    if len(over) < max(fewest, (right - left) / _WIDEST_SPACE / 2) or text in UNDERLINED_NAMES:
        return False
    gaps, is_within = boxes[:, 1] - boxes[pieces, 3].max(), (boxes[:, 0] < right) & (boxes[:, 2] > left)
    if len(pieces) == 1 and (is_within & units.anchor & (gaps > -_LEVEL) & (gaps < _DEEPEST)).any():
        return False  # An overline in the next line.
    away = np.maximum(left - boxes[:, 2], boxes[:, 0] - right)
    is_level = np.abs(units.baselines - median_of(units.baselines[over])) < _LEVEL * x_height
    beside = away[is_level & units.anchor & shapes.latin[units.classes] & (away > 0)]
    if len(beside) >= _PHRASE and beside.min() < _WIDEST_SPACE:
        return True
    is_on_axis = (away > 0) & (away < _WIDEST_SPACE) & (np.abs(units.middles / x_height - y) < 0.3) & ~units.anchor
    return len(pieces) > 1 and len(over) >= _PHRASE and not (is_on_axis & ~shapes.stop[units.classes]).any()
