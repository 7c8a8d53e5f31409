"""Print that is much paler than the rest, as orange or grey beside black, which the page's threshold would lose."""

import cv2
import numpy as np

from inftysvm.imaging.measure import in_rows

_LEAST_CONTRAST = 56
"""Grey levels. What shows through from the back of a page has less."""
_SAMPLES = 6
"""To an x-height."""
_FEWEST_SAMPLES, _MOST_PATCHES = 6, 400
_TALLEST = 4.5
"""In x-heights. Larger pale things are watermarks and drawings."""
_FLAT, _LEAST_FLAT_SHARE = 3, 0.5


def with_pale_print_darkened(gray: np.ndarray, level: float, x_height: float) -> np.ndarray:
    """`gray` itself if it has no such print. Ink is at or below `level`."""
    step = max(1, int(x_height / _SAMPLES))
    small, size = np.ascontiguousarray(gray[::step, ::step]), x_height / step
    is_pale = cv2.erode(small, _square(0.8 * size)) > 0.8 * level
    is_pale &= cv2.morphologyEx(small, cv2.MORPH_BLACKHAT, _square(size)) > _LEAST_CONTRAST
    if np.count_nonzero(is_pale) < _FEWEST_SAMPLES:
        return gray
    _, labels, stats, _ = cv2.connectedComponentsWithStats(cv2.dilate(is_pale.view(np.uint8), _square(2 * size)))
    counts = np.bincount(labels[is_pale], minlength=len(stats))
    result = gray
    for patch in np.argsort(-counts)[: min(_MOST_PATCHES, (counts >= _FEWEST_SAMPLES).sum())].tolist():
        left, top, width, height = (step * stats[patch, :4]).tolist()
        area = np.s_[top : top + height, left : left + width]
        if (darkened := _darkened(gray[area], level, x_height)) is not None:
            result = result.copy() if result is gray else result
            result[area] = np.minimum(result[area], darkened)
    return result


def _darkened(gray: np.ndarray, level: float, x_height: float) -> np.ndarray | None:
    """Each pale stroke at full contrast. On a scan's grain, only rows of letters count: the rest is pencil or dirt."""
    ground = np.median(gray)
    is_flat = np.mean(np.abs(gray - ground) <= _FLAT) > _LEAST_FLAT_SHARE
    # On a pale band, what seemed to be strokes are the gaps between white letters.
    is_white = is_flat and np.percentile(gray, 97) - ground > _LEAST_CONTRAST > ground - np.percentile(gray, 1)
    contrast = cv2.morphologyEx(gray, cv2.MORPH_TOPHAT if is_white else cv2.MORPH_BLACKHAT, _square(x_height))
    strongest = np.maximum(cv2.dilate(contrast, _square(0.8 * x_height)), _LEAST_CONTRAST)
    _, labels, stats, _ = cv2.connectedComponentsWithStats((contrast > _LEAST_CONTRAST // 2).view(np.uint8))
    boxes = np.hstack([stats[:, :2], stats[:, :2] + stats[:, 2:4]])
    is_pale = np.bincount(labels[gray <= 0.8 * level], minlength=len(stats)) == 0
    is_pale &= np.bincount(labels[contrast > _LEAST_CONTRAST], minlength=len(stats)) > 0
    is_pale &= stats[:, 3] < _TALLEST * x_height
    is_pale[0] = False
    if is_white:  # The paper beside the band.
        is_pale &= (boxes[:, :2] > 0).all(axis=1) & (boxes[:, 2:] < gray.shape[::-1]).all(axis=1)
    if not is_pale.any() or not (is_flat or in_rows(boxes[is_pale], stats[is_pale, 4]).any()):
        return None
    return np.where(is_pale[labels], 255 - cv2.divide(contrast, strongest, scale=255), np.uint8(255))


def _square(side: float) -> np.ndarray:
    return np.ones((min(max(int(side), 2), 200) | 1,) * 2, np.uint8)
