"""How thick a glyph's strokes are."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np


def mean_runs(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """The mean length in pixels of the runs of ink across each bitmap, and down it."""
    runs: list[float] = []
    for bitmap in bitmaps:
        # As the bits of one number, it is shifted and counted much sooner than an array.
        ink = int.from_bytes(np.packbits(bitmap, None, "little").tobytes(), "little")
        area, (height, width) = ink.bit_count(), bitmap.shape
        across, down = (ink & ink << 1 & _past_first_column(height, width)), ink & ink << width
        runs += area / (area - across.bit_count()), area / (area - down.bit_count())
    return np.array(runs).reshape(-1, 2)


@lru_cache(maxsize=1024)
def _past_first_column(height: int, width: int) -> int:
    """What a shift to the right may reach without wrapping round."""
    return int(("1" * (width - 1) + "0") * height, 2)
