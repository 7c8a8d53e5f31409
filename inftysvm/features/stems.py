"""How thick a glyph's strokes are."""

from collections.abc import Sequence

import numpy as np

from inftysvm.features.bits import as_bits, past_first_column


def mean_runs(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """The mean length in pixels of the runs of ink across each bitmap, and down it."""
    runs: list[float] = []
    for bitmap in bitmaps:
        ink = as_bits(bitmap)
        area, (height, width) = ink.bit_count(), bitmap.shape
        across, down = (ink & ink << 1 & past_first_column(height, width)), ink & ink << width
        runs += area / (area - across.bit_count()), area / (area - down.bit_count())
    return np.array(runs).reshape(-1, 2)
