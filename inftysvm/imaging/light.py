"""Makes the paper light and even, whatever the page was."""

import cv2
import numpy as np

from inftysvm.imaging.threshold import LEAST_CONTRAST, ink_at, otsu_level, sample
from inftysvm.ranks import median_of, percentile_of

_UNEVEN = 0.86
"""The dimmest paper's share of the brightest, below which one threshold no longer serves."""
_FLAT, _DRAWN_BAND = 2, 0.5
_PROBE, _GRAIN_CELL = 400, 8
_MOST_GRAIN = 0.05
"""The paper's standard deviation, as a share of the print's contrast."""
_SIGMAS = (0, 0.7, 1.0, 1.4, 2.0, 2.8)


def dark_on_light(gray: np.ndarray) -> np.ndarray:
    """Invert a light-on-dark page."""
    pixels = sample(gray, 100_000)
    if np.count_nonzero(ink_at(pixels, otsu_level(pixels))) < 0.3 * pixels.size:
        return gray
    pixels = sample(gray, 600_000)
    # Much dark may also be a shadow or a scanner's bed, so ask which way the thin strokes go.
    reach = max(5, min(pixels.shape) // 60 if min(pixels.shape) > 300 else min(pixels.shape) // 2)
    relief = pixels.astype(np.float32) - cv2.medianBlur(pixels, min(reach, 127) | 1)
    return cv2.bitwise_not(gray) if (relief**3).sum() > 0 else gray


def without_grain(gray: np.ndarray) -> np.ndarray:
    """Blur away a screen's moiré or a dim photo's noise, where that is strong enough to pass for ink."""
    height, width = (min(length, _PROBE) for length in gray.shape)
    top, left = (len(gray) - height) // 2, (gray.shape[1] - width) // 2
    probe = gray[top : top + height, left : left + width]
    if min(height, width) < 4 * _GRAIN_CELL:
        return gray
    for sigma in _SIGMAS:
        blurred = cv2.GaussianBlur(probe, (0, 0), sigma) if sigma else probe
        # Between the lines of any clean page there are quiet cells.
        grain = percentile_of(_deviations(blurred, _GRAIN_CELL), 10)
        if grain < _MOST_GRAIN * LEAST_CONTRAST and not sigma:
            return gray
        paper, ink = np.percentile(blurred[::2, ::2], [60, 1])
        if grain < _MOST_GRAIN * max(paper - ink, LEAST_CONTRAST):
            return cv2.GaussianBlur(gray, (0, 0), sigma) if sigma else gray
    return gray


def _deviations(pixels: np.ndarray, side: int) -> np.ndarray:
    """The standard deviation within each cell."""
    rows, columns = (length // side for length in pixels.shape)
    values = pixels[: rows * side, : columns * side].astype(np.float32)
    mean, square = (cv2.resize(own, (columns, rows), interpolation=cv2.INTER_AREA) for own in (values, values * values))
    return np.sqrt(np.maximum(square - mean * mean, 0))


def _cells(pixels: np.ndarray, side: int) -> np.ndarray:
    rows, columns = (length // side for length in pixels.shape)
    return (
        pixels[: rows * side, : columns * side]
        .reshape(rows, side, columns, side)
        .swapaxes(1, 2)
        .reshape(rows, columns, side * side)
    )


def even_out(gray: np.ndarray) -> np.ndarray:
    """Divide by the paper's brightness, where that varies."""
    pixels = sample(gray, 300_000)
    side = max(12, max(pixels.shape) // 40)
    if min(pixels.shape) < 3 * side:
        return gray
    cells = _cells(pixels, side)
    rank = int(0.8 * side * side)
    paper = np.partition(cells, rank, axis=2)[:, :, rank]
    # Closing fills the cells that lie wholly inside a thick stroke.
    paper = cv2.morphologyEx(np.ascontiguousarray(paper), cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    bright = percentile_of(paper, 97)
    # What is much darker than the paper is a picture or the scanner's bed, and must stay dark.
    dark = paper < 0.25 * bright
    dark |= _bands(cells, paper, (paper < _UNEVEN * bright) & ~dark)
    if percentile_of(paper[~dark], 3) >= _UNEVEN * bright:
        return gray
    # Dilating keeps a grey picture from bleaching the text beside it.
    paper = cv2.dilate(np.where(dark, np.median(paper[~dark]).astype(np.uint8), paper), np.ones((3, 3), np.uint8))
    return cv2.divide(gray, cv2.resize(paper, gray.shape[::-1], interpolation=cv2.INTER_LINEAR), scale=255)


def _bands(cells: np.ndarray, paper: np.ndarray, dim: np.ndarray) -> np.ndarray:
    """The dim cells of flat tints with light print on them, which dividing would wipe out."""
    count, labels = cv2.connectedComponents(dim.view(np.uint8))
    inner = cv2.erode(dim.view(np.uint8), np.ones((3, 3), np.uint8)).view(bool)
    found = np.zeros_like(dim)
    for own in (labels == label for label in range(1, count)):
        # A large title may fill its cells, and cut its band in two. But no shadow is so dark in one exact tone.
        tones = cells[own, 0]
        drawn = tones[(np.ptp(cells[own], axis=1) == 0) & (tones < _DRAWN_BAND * paper.max())]
        if len(drawn) > max(len(tones) / 4, 3) and np.ptp(drawn) <= _FLAT:
            found |= own
        elif (within := own & inner).any() and np.ptp(np.percentile(paper[within], [25, 75])) <= _FLAT:
            lightest = np.percentile(cells[within], 97, axis=1)
            found |= own & (np.count_nonzero(lightest > median_of(paper[within]) + 2 * LEAST_CONTRAST) > 1)
    return found


def is_faded_in_places(gray: np.ndarray, window: int) -> bool:
    """Whether some print is so much paler than the rest that a single threshold would lose it."""
    step = max(1, window // 24)
    side, small = max(1, window // step), np.ascontiguousarray(gray[::step, ::step])
    rows, columns = (length // side for length in small.shape)
    if not rows * columns:
        return False
    bands = small[: rows * side, : columns * side].reshape(rows, side, -1)
    lightest, darkest = (end(end(bands, axis=1).reshape(rows, columns, side), axis=2) for end in (np.max, np.min))
    contrast = lightest - darkest
    printed = contrast[contrast > 0.3 * lightest]
    return len(printed) >= 20 and bool(percentile_of(printed, 20) < 0.6 * percentile_of(printed, 90))
