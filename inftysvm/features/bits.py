"""A glyph as the bits of one number, row after row. These are shifted and counted much sooner than an array."""

from functools import lru_cache

import numpy as np


def as_bits(bitmap: np.ndarray) -> int:
    return int.from_bytes(np.packbits(bitmap, None, "little").tobytes(), "little")


def grown(ink: int, height: int, width: int) -> int:
    """With the pixels beside, over and under it."""
    inner = past_first_column(height, width)
    return ink | ink << 1 & inner | (ink & inner) >> 1 | ink << width | ink >> width


@lru_cache(maxsize=1024)
def past_first_column(height: int, width: int) -> int:
    """What a shift to the right may reach without wrapping round."""
    return int(("1" * (width - 1) + "0") * height, 2)
