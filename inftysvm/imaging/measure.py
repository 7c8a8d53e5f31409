"""The size and slope of a page's print, from its components alone."""

import numpy as np

from inftysvm.imaging.blobs import Components, near_pairs

MOST_SKEW = 6.0
_BLUR_SAMPLE = 15
_MOST_IN_ROWS = 20_000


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
        size = float(np.median(height[rows]))
        one, other = (rows[side] for side in near_pairs(boxes[rows], size, 0))
        alike = np.abs(np.log(height[one] / height[other])) < 0.55
        alike &= np.abs(boxes[one, 3] - boxes[other, 3]) <= 0.1 * size + 0.5
        found[one[alike]] = found[other[alike]] = True
    small = height < 4 * np.median(height[found]) if found.any() else found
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
        np.minimum(heights, heights[-100]) ** 2 if crowded else np.minimum(heights, 3 * np.percentile(heights, 75))
    )
    middle = heights[np.searchsorted(weight, weight[-1] / 2)]
    return float(np.percentile(heights[heights >= 0.55 * middle], 30))


def blur_of(gray: np.ndarray, components: Components) -> float:
    """How far the edges of letters are smeared, as a Gaussian's deviation in pixels. A sharp scan has about 0.5."""
    boxes = components.boxes[letter_like(components)]
    spreads = []
    for left, top, right, bottom in boxes[:: 1 + len(boxes) // _BLUR_SAMPLE].tolist():
        letter = gray[max(top - 3, 0) : bottom + 3, max(left - 3, 0) : right + 3].astype(np.int16)
        steepest = np.percentile(np.abs(np.diff(letter, axis=1)).max(axis=1), 75)
        spreads.append(np.ptp(letter) / max(steepest, 1) / np.sqrt(2 * np.pi))
    return float(np.median(spreads)) if spreads else 0


def skew_of(components: Components, x_height: float) -> float:
    """The angle in degrees at which the letters' feet line up best; 0 unless that is clear."""
    boxes = components.boxes[letter_like(components)]
    heights = boxes[:, 3] - boxes[:, 1]
    boxes = boxes[(heights > 0.7 * x_height) & (heights < 2.2 * x_height)]
    if len(boxes) < 12 or np.ptp(boxes[:, 0]) < 12 * x_height:
        return 0.0
    x, y = (boxes[:, 0] + boxes[:, 2]) / 2, boxes[:, 3]

    def sharpness(degrees: float) -> float:
        feet = (y - x * np.tan(np.radians(degrees))) / (x_height / 16)
        counts = np.convolve(np.bincount((feet - feet.min()).astype(int)), [1, 2, 2, 1])
        return float(counts @ counts)

    coarse = max(np.arange(-MOST_SKEW, MOST_SKEW + 0.1, 0.2), key=sharpness)
    best = max(coarse + np.arange(-0.16, 0.17, 0.04), key=sharpness)
    # A few glyphs of a formula can line up at any angle by chance.
    needed = 1.02 if len(boxes) > 150 else 1.6
    return round(float(best), 2) if sharpness(best) > needed * sharpness(0) else 0.0
