"""A glyph as the bits of one number, which are shifted and counted sooner than an array; and how thick it is."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np


def as_bits(bitmap: np.ndarray) -> int:
    """Row after row."""
    return int.from_bytes(np.packbits(bitmap, None, "little").tobytes(), "little")


def grown(ink: int, height: int, width: int) -> int:
    """Such bits, with those beside, over and under them."""
    inner = _past_first_column(height, width)
    return ink | ink << 1 & inner | (ink & inner) >> 1 | ink << width | ink >> width


def mean_runs(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """The mean length in pixels of the runs of ink across each bitmap, and down it."""
    runs: list[float] = []
    for bitmap in bitmaps:
        ink = as_bits(bitmap)
        area, (height, width) = ink.bit_count(), bitmap.shape
        across, down = (ink & ink << 1 & _past_first_column(height, width)), ink & ink << width
        runs += area / (area - across.bit_count()), area / (area - down.bit_count())
    return np.array(runs).reshape(-1, 2)


@lru_cache(maxsize=1024)
def _past_first_column(height: int, width: int) -> int:
    return int(("1" * (width - 1) + "0") * height, 2)
