"""How thick a glyph's strokes are."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

_CHUNK = 128  # small enough to stay in the cache


def mean_runs(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """The mean length in pixels of the runs of ink across each bitmap, and down it."""
    runs = np.empty((len(bitmaps), 2))
    for start in range(0, len(bitmaps), _CHUNK):
        area, *continued = _counts(bitmaps[start : start + _CHUNK])
        runs[start : start + _CHUNK] = (area / (area - continued)).T
    return runs


def _counts(bitmaps: Sequence[np.ndarray]) -> list[np.ndarray]:
    """Of each one's pixels of ink, those with ink to their left, and those with ink above them.

    All are laid end to end, each in whole words of eight pixels, and again one row lower.
    """
    level: list[bytes] = []
    lowered: list[bytes] = []
    masks = []
    for bitmap in bitmaps:
        pixels, (row, rest, mask) = bitmap.tobytes(), _frame(bitmap.shape)
        level += pixels, row, rest
        lowered += row, pixels, rest
        masks.append(mask)
    ink, above, inner = (np.frombuffer(bytearray().join(parts), np.uint8) for parts in (level, lowered, masks))
    inner[1:] &= ink[:-1]
    starts = np.cumsum([0, *map(len, masks[:-1])]) // 8
    words = (own.view(np.uint64) for own in (ink, ink & inner, ink & above))
    return [np.add.reduceat(np.bitwise_count(own), starts, dtype=int) for own in words]


@lru_cache(maxsize=1024)
def _frame(shape: tuple[int, int]) -> tuple[bytes, bytes, bytes]:
    """A blank row, the blanks that then fill the last word, and ones for all pixels past the first column."""
    height, width = shape
    row, rest = bytes(width), bytes(-(height + 1) * width % 8)
    return row, rest, (b"\0" + b"\1" * (width - 1)) * height + row + rest
