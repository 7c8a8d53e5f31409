"""The 401 density features of Malon, Uchida and Suzuki."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

GRID = 20


def density_features(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """The share of ink in each cell of a 20×20 grid, by rows, then the arctangent of height over width."""
    features = np.empty((len(bitmaps), GRID * GRID + 1), np.float32)
    for row, bitmap in zip(features, bitmaps, strict=True):
        height, width = bitmap.shape
        row[:-1] = _shares(height).dot(bitmap.astype(np.float32)).dot(_shares(width).T).ravel()
        row[-1] = math.atan2(height, width)
    return features


@lru_cache(maxsize=1024)
def _shares(length: int) -> np.ndarray:
    """How much of each cell each pixel covers."""
    edges = np.arange(length + 1) * GRID / length
    return np.diff(np.clip(edges - np.arange(GRID)[:, None], 0, 1)).astype(np.float32)
