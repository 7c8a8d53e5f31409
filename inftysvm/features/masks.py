"""Spreads each pixel over the neighbouring cells of a mesh."""

from functools import lru_cache

import numpy as np


@lru_cache(maxsize=2048)
def masks(cells: int, length: int) -> np.ndarray:
    """Linear weights of shape (cells, length), which sum to one at every position. Shared: don't write to them."""
    position = np.clip((np.arange(length) + 0.5) * cells / length - 0.5, 0, cells - 1)
    return np.maximum(0, 1 - np.abs(position - np.arange(cells)[:, None])).astype(np.float32)
