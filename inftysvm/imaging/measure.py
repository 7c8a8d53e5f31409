"""The size and slope of a page's print, from its components alone."""

import cv2
import numpy as np

from inftysvm.imaging.blobs import Components, near_pairs
from inftysvm.ranks import median_of, percentile_of

MOST_SKEW = 6.0
_BLUR_SAMPLE = 15
_LEAST_RISE = 1.7
"""In pixels. Less is lost in the roughness of a bar's edges."""
_MOST_IN_ROWS = _MOST_FEET = 20_000
_SPREAD = np.array([[1, 2, 2, 1]], np.float32)


def letter_like(components: Components) -> np.ndarray:
    """The components that could be letters of the page's main size."""
    boxes, areas = components.boxes, components.areas
    width, height = (boxes[:, 2:] - boxes[:, :2]).T
    # Dots, specks and rules are nearly solid, and drawings nearly empty.
    density = areas / (width * height)
    open_shape = (density > 0.1) & (density < 0.68) & (height >= 4) & (height < 4 * width) & (width < 6 * height)
    return np.flatnonzero(open_shape)


def in_rows(boxes: np.ndarray, areas: np.ndarray) -> np.ndarray:
    """Which pieces are letters with a like one beside them on a baseline; none, unless that is most of the ink."""
    width, height = (boxes[:, 2:] - boxes[:, :2]).T
    rows = np.flatnonzero((height >= 5) & (areas < 0.72 * width * height) & (width < 5 * height))
    found = np.zeros(len(boxes), bool)
    if 3 <= len(rows) <= _MOST_IN_ROWS:
        size = median_of(height[rows])
        one, other = (rows[side] for side in near_pairs(boxes[rows], size, 0))
        alike = np.abs(np.log(height[one] / height[other])) < 0.55
        alike &= np.abs(boxes[one, 3] - boxes[other, 3]) <= 0.1 * size + 0.5
        found[one[alike]] = found[other[alike]] = True
    small = height < 4 * median_of(height[found]) if found.any() else found
    return found & (found.sum() >= 3 and areas[found].sum() > 0.4 * areas[small].sum())


def rough_x_height(components: Components) -> float:
    """In pixels, to within about a third; 0 for a page with no ink."""
    boxes = components.boxes[letter_like(components)]
    if not len(boxes):
        sizes = components.boxes[:, 2:] - components.boxes[:, :2]
        return float((sizes / [1.0, 1.5]).max(axis=1).max(initial=0))
    heights = np.sort(boxes[:, 3] - boxes[:, 1])
    # Weighting by height keeps the many fragments of a worn page from outvoting its letters; a halftone's many more
    # need the square. The caps keep a few large things from doing the same.
    crowded = len(components.boxes) > 1000 and len(heights) > 150
    weight = np.cumsum(
        np.minimum(heights, heights[-100]) ** 2 if crowded else np.minimum(heights, 3 * percentile_of(heights, 75))
    )
    middle = heights[np.searchsorted(weight, weight[-1] / 2)]
    return percentile_of(heights[heights >= 0.55 * middle], 30)


def blur_of(gray: np.ndarray, components: Components) -> float:
    """How far the edges of letters are smeared, as a Gaussian's deviation in pixels. A sharp scan has about 0.5."""
    boxes = components.boxes[letter_like(components)]
    spreads = []
    for left, top, right, bottom in boxes[:: 1 + len(boxes) // _BLUR_SAMPLE].tolist():
        letter = gray[max(top - 3, 0) : bottom + 3, max(left - 3, 0) : right + 3].astype(np.int16)
        steps = np.sort(np.abs(letter[:, 1:] - letter[:, :-1]).max(axis=1))
        steepest = np.interp(0.75 * (len(steps) - 1), np.arange(len(steps)), steps)
        spreads.append(np.ptp(letter) / max(steepest, 1) / np.sqrt(2 * np.pi))
    return median_of(spreads) if spreads else 0


def skew_of(components: Components, x_height: float) -> float:
    """The angle in degrees at which the letters' feet line up best; 0 unless that is clear."""
    boxes = components.boxes[letter_like(components)]
    heights = boxes[:, 3] - boxes[:, 1]
    boxes = boxes[(heights > 0.7 * x_height) & (heights < 2.2 * x_height)]
    if len(boxes) < 12 or np.ptp(boxes[:, 0]) < 12 * x_height:
        return 0.0
    boxes = boxes[:: 1 + len(boxes) // _MOST_FEET]
    x, y = (boxes[:, 0] + boxes[:, 2]) / 2, boxes[:, 3]

    def sharpness(degrees: np.ndarray) -> np.ndarray:
        feet = (y - x * np.tan(np.radians(degrees))[:, None]) / (x_height / 16)
        bins = (feet - feet.min(axis=1, keepdims=True)).astype(int)
        span = int(bins.max()) + 4  # With room to spread, so that all the angles can be counted end to end.
        counts = np.bincount((bins + span * np.arange(len(bins))[:, None]).ravel(), minlength=span * len(bins))
        spread = cv2.filter2D(
            counts.reshape(-1, span).astype(np.float32), -1, _SPREAD, anchor=(3, 0), borderType=cv2.BORDER_CONSTANT
        )
        return np.einsum("ij,ij->i", spread, spread)

    coarse = np.arange(-MOST_SKEW, MOST_SKEW + 0.1, 0.2)
    fine = coarse[sharpness(coarse).argmax()] + np.arange(-0.16, 0.17, 0.04)
    *found, level = sharpness(np.append(fine, 0))
    best = round(float(fine[np.argmax(found)]), 2)
    if len(boxes) > 150:
        return best if max(found) > 1.02 * level else 0.0
    # A few glyphs of a formula can line up at any angle by chance.
    return best if max(found) > 1.6 * level and not _bars_are_more_level(components, x_height, best) else 0.0


def _bars_are_more_level(components: Components, x_height: float, degrees: float) -> bool:
    """Whether fraction lines and equals signs rise much less from end to end than they would at that angle."""
    width, height = (components.boxes[:, 2:] - components.boxes[:, :2]).T
    thickness, expected = components.areas / width, width * abs(np.tan(np.radians(degrees)))
    bars = (width > x_height) & (width > 5 * height) & (thickness < 0.3 * x_height) & (expected > _LEAST_RISE)
    return bool((height - thickness)[bars].sum() < 0.5 * expected[bars].sum())
