"""Frees an accent from what it touches: a vector's arrow from its one letter, or an arrow or a hat from a prime."""

import numpy as np

from inftysvm.bars.scene import near
from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.blobs import Blob, part_of
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import shapes_of
from inftysvm.segment.touching_bars import split_off_arrow

_DOUBTFUL = 0.3
"""The chance of being junk."""
# In x-heights.
_VECTOR, _PRIMED = ((1.5, 1.8), (3.0, 3.6)), ((0.9, 0.6), (2.0, 1.1))
"""The least width and height of the joint piece, and the greatest."""
_PRIME_LEANS, _PRIME_WIDTHS = (0.15, 0.5), (0.24, 0.12)
"""How far its top is to the right of its foot; its thickness at the top and at the foot."""
_OVER_LETTER = 0.35


def with_marks_freed(pieces: Candidates, recognizer: Recognizer, x_height: float) -> Candidates:
    shapes, boxes = shapes_of(recognizer), pieces.boxes / x_height
    sides, is_doubtful = boxes[:, 2:] - boxes[:, :2], (pieces.junk > _DOUBTFUL) & ~shapes.chars("√")[pieces.classes]
    vectors, primed = (
        np.flatnonzero(is_doubtful & ((sides > least) & (sides < most)).all(axis=1))
        for least, most in (_VECTOR, _PRIMED)
    )
    x, foot = (3 * boxes[primed, 0] + boxes[primed, 2]) / 4, boxes[primed, 3]
    place, under = near(boxes, np.column_stack([x, foot, x, foot + _OVER_LETTER]))
    primed = np.unique(primed[place[shapes.anchor[pieces.classes[under]] & (pieces.junk[under] < _DOUBTFUL)]])
    split = {row: split_off_arrow(pieces.blobs[row], x_height) for row in vectors.tolist()}
    split |= {row: _split_off_prime(pieces.blobs[row], x_height) for row in primed.tolist()}
    if not (split := {row: parts for row, parts in split.items() if parts}):
        return pieces
    freed = Candidates.judged([part for parts in split.values() for part in parts], recognizer)
    fits = (shapes.mark | shapes.chars("←↠⇀"))[freed.classes[::2]]
    pairs = np.arange(len(freed)).reshape(-1, 2)[fits]
    return pieces.replacing(np.array(list(split))[fits].tolist(), freed, pairs.ravel().tolist())


def _split_off_prime(blob: Blob, x_height: float) -> list[Blob]:
    """The accent and the prime, or nothing. The prime is its right edge, from top to foot, and leans to the right."""
    height, width = blob.bitmap.shape
    edge = width - blob.bitmap[:, ::-1].argmax(axis=1)
    line = np.linspace(edge[: height // 4 + 1].max(), edge[-1], height)
    is_straight = np.abs(edge - line)[height // 4 :].max() < _PRIME_WIDTHS[1] * x_height
    if not (is_straight and _PRIME_LEANS[0] < (line[0] - line[-1]) / x_height < _PRIME_LEANS[1]):
        return []
    is_prime = np.arange(width) >= (line - x_height * np.linspace(*_PRIME_WIDTHS, height))[:, None]
    accent, prime = part_of(blob, ~is_prime), part_of(blob, is_prime)
    return [accent, prime] if accent and prime else []
