"""Two accents on one letter, which would pass for a semicolon, a z or a ≃ if they were joined."""

import numpy as np

from inftysvm.bars.scene import near
from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import Shapes

# In x-heights.
_TALLEST, _WIDEST, _GAP, _OFF_CENTRE = 0.5, 1.1, 0.45, 0.2
_LEAST_LETTER = 0.9
_CLEAR = -0.25
"""A log-probability."""


def stacked_accents(pieces: Candidates, shapes: Shapes, x_height: float) -> set[tuple[int, ...]]:
    """Pairs, each in ascending order. One of the two is a hat or a tilde, since dots and dashes may be anything."""
    is_curved = shapes.chars("ˆˇ∼")[pieces.classes] & (pieces.sureness > _CLEAR)
    if not is_curved.any():
        return set()
    boxes = pieces.boxes / x_height
    (width, height), middles = (boxes[:, 2:] - boxes[:, :2]).T, boxes[:, ::2].mean(axis=1)
    is_mark = shapes.mark[pieces.classes] & (height < _TALLEST) & (width < _WIDEST)
    curved = np.flatnonzero(is_curved & is_mark)
    place, other = near(boxes, boxes[curved] + np.array([0, -_GAP, 0, _GAP]))
    pairs = np.array([curved[place], other])
    are_apart = boxes[pairs, 1].max(axis=0) >= boxes[pairs, 3].min(axis=0)
    pairs = pairs[:, is_mark[other] & are_apart & (np.ptp(middles[pairs], axis=0) < _OFF_CENTRE)]
    x, foot = middles[pairs[0]], boxes[pairs, 3].max(axis=0)
    place, under = near(boxes, np.column_stack([x, foot, x, foot + _GAP]))
    classes = pieces.classes[under]
    is_letter = shapes.anchor[classes] & (height[under] > _LEAST_LETTER * (shapes.top - shapes.bottom)[classes])
    return set(map(tuple, np.sort(pairs[:, place[is_letter]].T).tolist()))
