"""The 221 directional features of Malon, Uchida and Suzuki."""

from collections.abc import Sequence

import cv2
import numpy as np

from inftysvm.features.masks import masks

SIZE = 221
TALL, SQUARE, WIDE = slice(1, 61), slice(61, 161), slice(161, 221)
_OBLONG, _VERY_OBLONG = 1.3, 1.7

# A 2×2 window's pattern is 1·top left + 2·top right + 4·bottom left + 8·bottom right.
_PATTERN = np.array([[1, 2], [4, 8]], np.float32)
_CORNER = np.sqrt(0.5)
# The contour's length in each pattern: horizontal, vertical, rising and falling.
_LENGTHS = np.zeros((16, 4), np.float32)
_LENGTHS[[3, 12], 0] = 1
_LENGTHS[[5, 10], 1] = 1
_LENGTHS[[1, 8, 7, 14], 2] = _CORNER
_LENGTHS[[2, 4, 11, 13], 3] = _CORNER
_LENGTHS[6, 2] = _LENGTHS[9, 3] = 2 * _CORNER


def directional_features(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """The log of height over width, then the tall (5×3), square (5×5) and wide (3×5) blocks.

    A block is ordered by row, column and direction, and holds the square roots of the shares of the contour.
    Blocks that don't suit the aspect ratio are zero.
    """
    features = np.zeros((len(bitmaps), SIZE), np.float32)
    for row, bitmap in zip(features, bitmaps, strict=True):
        aspect = bitmap.shape[0] / bitmap.shape[1]
        lengths = _contour(bitmap)
        row[0] = np.log(aspect)
        if aspect > _OBLONG:
            row[TALL] = _histogram(lengths, 5, 3)
        if 1 / _VERY_OBLONG <= aspect <= _VERY_OBLONG:
            row[SQUARE] = _histogram(lengths, 5, 5)
        if aspect < 1 / _OBLONG:
            row[WIDE] = _histogram(lengths, 3, 5)
    return features


def _contour(bitmap: np.ndarray) -> np.ndarray:
    padded = cv2.copyMakeBorder(bitmap.view(np.uint8), 0, 1, 0, 1, cv2.BORDER_CONSTANT, value=[0])
    patterns = cv2.filter2D(padded, -1, _PATTERN, anchor=(1, 1), borderType=cv2.BORDER_CONSTANT)
    return _LENGTHS.take(patterns.view(np.uint8), axis=0)


def _histogram(lengths: np.ndarray, rows: int, columns: int) -> np.ndarray:
    height, width, _ = lengths.shape
    by_row = (masks(rows, height) @ lengths.reshape(height, -1)).reshape(rows, width, 4)
    cells = (masks(columns, width) @ by_row).ravel()
    return np.sqrt(cells / cells.sum())
