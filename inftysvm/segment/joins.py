"""What speaks against joining pieces, which their joint shape, scaled to a tile, no longer shows."""

import cv2
import numpy as np

from inftysvm.segment.candidates import Candidates
from inftysvm.segment.shapes import Shapes

_CRACKS = ((0.09, 0.3), (0.16, 1.2), (0.3, 3.0))
"""Widths in x-heights, and their costs."""
_GULF_COST = 6.0


def joining_cost(
    pieces: Candidates,
    group: tuple[int, ...],
    joined: Candidates,
    index: int,
    shapes: Shapes,
    x_height: float,
    faintness: float,
) -> float:
    """In log-odds, for the `group` of `pieces` that is row `index` of `joined`."""
    shape = joined.classes[index]
    char = shapes.symbols[shape].char
    if char == "¨":
        return 0 if _stands_over_a_letter(joined.boxes[index], pieces.boxes, x_height) else np.inf
    if char in "“”":  # a full stop and a comma are no quotation mark: its two halves are level
        return 0 if np.ptp(pieces.boxes[list(group), 1::2], axis=0).max() < 0.17 * x_height else np.inf
    boxes = pieces.boxes[list(group)]
    left, top, right, bottom = boxes[boxes[:, 1].argmin()] / x_height
    if "dotted" in shapes.symbols[shape].traits and (bottom - top < 0.5 < right - left):
        return _GULF_COST  # an accent, not a dot
    widths = boxes[:, 2] - boxes[:, 0]
    if char in "=≡" and len(group) == shapes.pieces[shape] and widths.min() < 0.6 * widths.max():
        return _GULF_COST  # a minus over a fraction's bar
    if len(group) <= shapes.pieces[shape]:
        return 0
    if shapes.stop[pieces.classes[list(group)]].all():
        return _GULF_COST
    # Breaks are rare, so the junk classifier's doubt counts twice, and two clear letters are hardly fragments.
    doubt = np.logaddexp(0, joined.trait("junk")[index])
    whole = int(np.sum((pieces.junk[list(group)] < 0.02) & shapes.anchor[pieces.classes[list(group)]]))
    # A letter that outgrows both its pieces and the running text is a letter with its scripts.
    height, tallest = len(joined.blobs[index].bitmap), (boxes[:, 3] - boxes[:, 1]).max()
    usual = (
        shapes.top[shape] - shapes.bottom[shape] + 0.5 * shapes.caseless[shape] * (shapes.top[shape] < 1.2)
    ) * x_height
    outgrown = height > 1.17 * np.maximum(usual, tallest) and (shapes.anchor[shape] or len(group) > 2)
    # A mark that floats above all the rest is a dot or an accent.
    floating = shapes.pieces[shape] == 1 and np.sort(boxes[:, 1])[1] / x_height - bottom > 0.12 and bottom - top < 0.45
    cracks = _break_cost(joined.blobs[index].bitmap, shapes.pieces[shape], x_height)
    return 2.5 * max(0, whole - 1) + 4 * (outgrown or floating) + (1 - 0.9 * faintness) * (doubt + cracks)


def _stands_over_a_letter(box: np.ndarray, boxes: np.ndarray, x_height: float) -> bool:
    """Otherwise two dots are the start of an ellipsis."""
    middle, gaps = (box[0] + box[2]) / 2, (boxes[:, 1] - box[3]) / x_height
    return bool(((boxes[:, 0] < middle) & (boxes[:, 2] > middle) & (gaps > -0.1) & (gaps < 0.5)).any())


def _break_cost(bitmap: np.ndarray, pieces: int, x_height: float) -> float:
    """Beyond the pieces that it is printed in, a symbol breaks only by narrow cracks."""
    distance = cv2.distanceTransform((~bitmap).view(np.uint8), cv2.DIST_L2, 3)
    for crack, cost in _CRACKS:
        if cv2.connectedComponents((distance <= max(1, crack * x_height / 2)).view(np.uint8))[0] <= pieces + 1:
            return cost
    return _GULF_COST
