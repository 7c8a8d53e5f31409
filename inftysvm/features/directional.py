"""The 221 directional features of Malon, Uchida and Suzuki."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from inftysvm.features.masks import masks

SIZE = 221
TALL, SQUARE, WIDE = slice(1, 61), slice(61, 161), slice(161, 221)
_OBLONG, _VERY_OBLONG = 1.3, 1.7

# A 2×2 window's pattern is 1·top left + 2·top right + 4·bottom left + 8·bottom right.
_RIGHT, _BELOW = np.array(2, np.uint8), np.array(4, np.uint8)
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
    features = np.empty((len(bitmaps), SIZE), np.float32)
    # Both meshes of rows against both meshes of columns, which is quicker than each block on its own.
    cells = np.empty((len(bitmaps), 8, 8, 4), np.float32)
    for own, bitmap in zip(cells, bitmaps, strict=True):
        lengths = _contour(bitmap)
        height, width, _ = lengths.shape
        np.matmul(_meshes(width), _meshes(height).dot(lengths.reshape(height, -1)).reshape(-1, width, 4), out=own)
    aspect = np.array([bitmap.shape[0] / bitmap.shape[1] for bitmap in bitmaps])
    features[:, 0] = np.log(aspect)
    for block, mesh, suits in (
        (TALL, cells[:, :5, 5:], aspect > _OBLONG),
        (SQUARE, cells[:, :5, :5], (aspect >= 1 / _VERY_OBLONG) & (aspect <= _VERY_OBLONG)),
        (WIDE, cells[:, 5:, :5], aspect < 1 / _OBLONG),
    ):
        shares = mesh.reshape(features[:, block].shape)
        features[:, block] = np.sqrt(shares / shares.sum(axis=1, keepdims=True)) * suits[:, None]
    return features


def _contour(bitmap: np.ndarray) -> np.ndarray:
    height, width = bitmap.shape
    # One blank column parts the rows, so the windows can slide along them end to end.
    padded = np.zeros((height + 3, width + 1), np.uint8)
    padded[1:-2, 1:] = bitmap
    pixels, count = padded.ravel(), (height + 1) * (width + 1)
    pairs = pixels[:-1] + _RIGHT * pixels[1:]
    patterns = pairs[:count] + _BELOW * pairs[width + 1 : width + 1 + count]
    return _LENGTHS.take(patterns, axis=0).reshape(height + 1, width + 1, 4)


@lru_cache(maxsize=1024)
def _meshes(length: int) -> np.ndarray:
    """The masks of five cells, then those of three."""
    return np.vstack([masks(5, length), masks(3, length)])
