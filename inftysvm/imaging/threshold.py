"""Grey to ink. OpenCV's box filter stands in for scikit-image, which lacks Wolf's method and is slow to import."""

import cv2
import numpy as np

METHODS = ("auto", "otsu", "sauvola", "niblack", "wolf")
LEAST_CONTRAST = 24
"""Grey levels between ink and paper; anything fainter is a blank page's noise."""
_BAND = 512


def sample(gray: np.ndarray, pixels: int = 1_000_000) -> np.ndarray:
    """An even spread of about that many pixels."""
    step = max(1, int(np.sqrt(gray.size / pixels)))
    return np.ascontiguousarray(gray[::step, ::step])


def histogram(gray: np.ndarray) -> np.ndarray:
    return cv2.calcHist([gray], [0], None, [256], [0, 256]).ravel().astype(float)


def otsu_level(gray: np.ndarray) -> float:
    """Ink is at or below this level; -1 for a page with no contrast."""
    pixels = sample(gray, 250_000)
    if int(pixels.max()) - int(pixels.min()) < LEAST_CONTRAST:
        pixels = gray  # a few strokes on a large sheet can slip through the sample
    counts = histogram(pixels)
    levels = np.flatnonzero(counts)
    if len(levels) < 2:
        return -1
    sizes, sums = counts[levels].cumsum(), (counts[levels] * levels).cumsum()
    ink, paper = sizes[:-1], sizes[-1] - sizes[:-1]
    contrasts = (sums[-1] - sums[:-1]) / paper - sums[:-1] / ink
    best = np.argmax(ink * paper * contrasts**2)
    if contrasts[best] < LEAST_CONTRAST:
        return -1
    # On a two-level image every level between the two is as good, and the middle survives resampling.
    return float(levels[best] + levels[best + 1] - 1) / 2


def ink_at(gray: np.ndarray, level: float) -> np.ndarray:
    """By a level from `otsu_level`. Comparing bytes with -1 can crash numpy 2.0."""
    return gray <= int(level) if level >= 0 else np.zeros(gray.shape, bool)


def binarize(gray: np.ndarray, method: str = "otsu", window: int = 51) -> np.ndarray:
    """True where dark print is. `window` is the side of a local method's neighbourhood, in pixels, and odd."""
    if method == "otsu":
        return ink_at(gray, otsu_level(gray)) if gray.size else gray.astype(bool)
    bands = [slice(top, top + _BAND) for top in range(0, len(gray), _BAND)]
    darkest = float(gray.min())
    widest = max(_local_moments(gray, band, window)[1].max() for band in bands) if method == "wolf" else 1.0
    ink = np.empty(gray.shape, bool)
    for band in bands:
        mean, deviation = _local_moments(gray, band, window)
        if method == "niblack":
            # Niblack's level alone would turn the grain of blank paper into ink.
            level = np.minimum(mean - 0.2 * deviation, mean - LEAST_CONTRAST / 2)
        elif method == "sauvola":
            level = mean * (1 + 0.2 * (deviation / 127.5 - 1))
        else:
            level = mean - 0.5 * (1 - deviation / max(widest, 1.0)) * (mean - darkest)
        ink[band] = gray[band] < level
    return ink


def _local_moments(gray: np.ndarray, band: slice, window: int) -> tuple[np.ndarray, np.ndarray]:
    """Mean and standard deviation around each pixel of some rows; a whole page of floats would be too large."""
    start = max(0, band.start - window)
    rows = gray[start : band.stop + window]
    inner = slice(band.start - start, band.stop - start)
    mean = cv2.boxFilter(rows, cv2.CV_32F, (window, window))[inner]
    square = cv2.sqrBoxFilter(rows, cv2.CV_32F, (window, window))[inner]
    return mean, np.sqrt(np.maximum(square - mean * mean, 0))
