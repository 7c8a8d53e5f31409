"""Print that is much paler than the rest, as orange or grey beside black, which the page's threshold would lose."""

from collections.abc import Sequence

import cv2
import numpy as np

from inftysvm.imaging.measure import in_rows
from inftysvm.imaging.threshold import histogram
from inftysvm.ranks import percentile_of

_LEAST_CONTRAST = 56
"""Grey levels. What shows through from the back of a page has less."""
_LEAST_TYPED_CONTRAST = 20
"""For print in one exact tone, which no scan has. Yellow has 29."""
_SAMPLES = 6
"""To an x-height."""
_FEWEST_SAMPLES, _MOST_PATCHES = 6, 400
_SMALLEST, _TALLEST = 0.5, 4.5
"""In x-heights. Smaller pale things are specks, and larger ones watermarks and drawings."""
_FLAT, _LEAST_FLAT_SHARE = 3, 0.5


def with_pale_print_darkened(gray: np.ndarray, level: float, x_height: float) -> np.ndarray:
    """`gray` itself if it has no such print. Ink is at or below `level`."""
    step = max(1, int(x_height / _SAMPLES))
    small, size = np.ascontiguousarray(gray[::step, ::step]), x_height / step
    least = _LEAST_TYPED_CONTRAST if _has_faint_tone(small) else _LEAST_CONTRAST
    is_pale = cv2.erode(small, _square(0.8 * size)) > 0.8 * level
    is_pale &= cv2.morphologyEx(small, cv2.MORPH_BLACKHAT, _square(size)) > least
    if np.count_nonzero(is_pale) < _FEWEST_SAMPLES:
        return gray
    result = gray
    for patch in _patches(is_pale, size):
        left, top, width, height = (step * side for side in patch)
        area = np.s_[top : top + height, left : left + width]
        darkened = _darkened(gray[area], level, x_height, _LEAST_CONTRAST)
        if darkened is None and least < _LEAST_CONTRAST:
            darkened = _darkened(gray[area], level, x_height, least)
        if darkened is not None:
            result = result.copy() if result is gray else result
            result[area] = np.minimum(result[area], darkened)
    return result


def _patches(is_pale: np.ndarray, size: float) -> list[Sequence[int]]:
    """The left, top, width and height of each cluster of pale samples, the fullest first."""
    spread = cv2.dilate(is_pale.view(np.uint8), _square(2 * size))
    patches = list(map(cv2.boundingRect, cv2.findContours(spread, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]))
    counts = np.array([np.count_nonzero(is_pale[y : y + down, x : x + across]) for x, y, across, down in patches])
    return [patches[at] for at in np.argsort(-counts)[:_MOST_PATCHES] if counts[at] >= _FEWEST_SAMPLES]


def _has_faint_tone(gray: np.ndarray) -> bool:
    """Whether one grey that is too faint for print on a scan is far more common than those beside it."""
    counts = histogram(gray)[254 - _LEAST_CONTRAST : -_LEAST_TYPED_CONTRAST]
    return bool(counts.max() > _FEWEST_SAMPLES * (percentile_of(counts, 75) + 1) / 2)


def _darkened(gray: np.ndarray, level: float, x_height: float, least: int) -> np.ndarray | None:
    """Each pale stroke at full contrast. On a scan's grain, only rows of letters count: the rest is pencil or dirt."""
    counts = histogram(gray)
    darkest, ground, lightest = np.searchsorted(counts.cumsum(), np.array([0.01, 0.5, 0.97]) * gray.size).tolist()
    is_flat = counts[max(ground - _FLAT, 0) : ground + _FLAT + 1].sum() > _LEAST_FLAT_SHARE * gray.size
    if least < _LEAST_CONTRAST and not is_flat:
        return None
    # On a pale band, what seemed to be strokes are the gaps between white letters.
    is_white = is_flat and lightest - ground > _LEAST_CONTRAST > ground - darkest
    contrast = cv2.morphologyEx(gray, cv2.MORPH_TOPHAT if is_white else cv2.MORPH_BLACKHAT, _square(x_height))
    _, labels, stats, _ = cv2.connectedComponentsWithStats((contrast > least // 2).view(np.uint8))
    boxes = np.hstack([stats[:, :2], stats[:, :2] + stats[:, 2:4]])
    is_pale = np.bincount(labels[gray <= 0.8 * level], minlength=len(stats)) == 0
    is_pale &= np.bincount(labels[contrast > least], minlength=len(stats)) > 0
    is_pale &= stats[:, 3] < _TALLEST * x_height
    is_pale[0] = False
    if is_white:  # The paper beside the band.
        is_pale &= (boxes[:, :2] > 0).all(axis=1) & (boxes[:, 2:] < gray.shape[::-1]).all(axis=1)
    if not (stats[is_pale, 2:4] > _SMALLEST * x_height).any():
        return None
    if not ((is_flat and least == _LEAST_CONTRAST) or in_rows(boxes[is_pale], stats[is_pale, 4]).any()):
        return None
    strongest = np.maximum(cv2.dilate(contrast, _square(0.8 * x_height)), least)
    return np.where(is_pale.take(labels), 255 - cv2.divide(contrast, strongest, scale=255), np.uint8(255))


def _square(side: float) -> np.ndarray:
    return np.ones((min(max(int(side), 2), 200) | 1,) * 2, np.uint8)
