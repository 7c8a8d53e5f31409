"""How thick a glyph's strokes are."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np


def mean_runs(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """The mean length in pixels of the runs of ink across each bitmap, and down it."""
    by_width = defaultdict(list)
    for row, bitmap in enumerate(bitmaps):
        by_width[bitmap.shape[1]].append(row)
    runs = np.empty((len(bitmaps), 2))
    for width, rows in by_width.items():
        # Those of one width are counted together, each under a blank row.
        blank = np.zeros((1, width), bool)
        ink = np.concatenate([part for row in rows for part in (blank, bitmaps[row])])
        flat, ends = ink.ravel(), width * np.cumsum([0, *(len(bitmaps[row]) + 1 for row in rows)])
        across, down = np.zeros((2, len(flat)), bool)
        np.greater(flat[1:], flat[:-1], out=across[1:])
        across[::width] = flat[::width]
        np.greater(flat[width:], flat[:-width], out=down[width:])
        area, *counts = (_counts(own, ends) for own in (flat, across, down))
        runs[rows] = (area / counts).T
    return runs


def _counts(flags: np.ndarray, ends: np.ndarray) -> np.ndarray:
    return np.add.reduceat(flags.view(np.uint8), ends[:-1], dtype=np.uint32)
