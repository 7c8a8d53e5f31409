"""Whether an OCR file describes this image. The pages of one book all have one size, so only the ink can tell."""

from collections.abc import Sequence

import cv2
import numpy as np

from inftysvm.document import Box
from inftysvm.ranks import median_of, percentile_of

_FEWEST_BOXES = 8
_SAMPLES_PER_HEIGHT = 12
_COARSER_ROWS = 3
_MOST_BLANK_SHARE = 0.5
_MOST_INK_BESIDE = 0.6


def boxes_fit_ink(boxes: Sequence[Box], gray: np.ndarray) -> bool:
    """Boxes that fit have ink within them and little just left and right of them; others have as much in both."""
    if len(boxes) < _FEWEST_BOXES:
        return True
    step = max(1, int(median_of([box.height for box in boxes])) // _SAMPLES_PER_HEIGHT)
    down = _COARSER_ROWS * step
    strokes = _stroke_edges(gray[::down, ::step])
    within, beside = np.zeros_like(strokes), np.zeros_like(strokes)
    blank = 0
    for start, top, end, bottom in boxes:
        rows = slice(top // down, bottom // down + 1)
        left, right, reach = start // step, end // step + 2, (bottom - top) // step // 2 + 1
        blank += not np.count_nonzero(strokes[rows, left:right])
        within[rows, left:right] = True
        beside[rows, max(0, left - reach) : right + reach] = True
    if blank > _MOST_BLANK_SHARE * len(boxes):
        return False
    beside &= ~within
    outer, inner = (np.count_nonzero(strokes & own) / (np.count_nonzero(own) or 1) for own in (beside, within))
    return bool(outer <= _MOST_INK_BESIDE * inner)


def _stroke_edges(gray: np.ndarray) -> np.ndarray:
    """Unlike a threshold on brightness, this holds for light type on dark and for uneven light."""
    gray = np.ascontiguousarray(gray)
    before = np.hstack([gray[:, :1], gray[:, :-1]])
    change = cv2.absdiff(gray, before)
    return change > int(percentile_of(change.max(axis=1), 75) / 3)
