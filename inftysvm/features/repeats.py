"""Which pieces of a page were printed from like type. Most of its prose is a few dozen shapes, again and again."""

from collections.abc import Sequence

import numpy as np

from inftysvm.features.bits import as_bits, grown

_SMALLEST = 9
"""In pixels. In anything narrower, one pixel may be all that tells two symbols apart."""
_MOST_SHAPES = 10
"""Of one height and width. This bounds the time on a page of noise."""
_MOST_UNEVEN = 0.12
"""The difference in their ink, as a share of it. Bold type has more."""


def first_likes(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """For each, the first one of its size from which it differs only along the edges of its strokes, or itself."""
    known: dict[tuple[int, ...], list[tuple[int, int, int, int]]] = {}
    firsts = list(range(len(bitmaps)))
    for row, bitmap in enumerate(bitmaps):
        height, width = shape = bitmap.shape
        if height < _SMALLEST or width < _SMALLEST:
            continue
        ink, shapes = as_bits(bitmap), known.setdefault(shape, [])
        area, reach = ink.bit_count(), grown(ink, height, width)
        for first, its_ink, its_area, its_reach in shapes:
            if abs(area - its_area) < _MOST_UNEVEN * area and ink & its_reach == ink and its_ink & reach == its_ink:
                firsts[row] = first
                break
        else:
            if len(shapes) < _MOST_SHAPES:
                shapes.append((row, ink, area, reach))
    return np.array(firsts, int)
