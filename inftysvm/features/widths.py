"""How much of a glyph is hairline or slit, at several widths. Serifs and open stems are too fine for a mesh."""

from collections.abc import Sequence

import cv2
import numpy as np

_HEIGHT, _MARGIN = 64, 8
_CHUNK = 32  # small enough to stay in the cache
_PROBES = (
    *(cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side)) for side in (3, 5, 7, 9, 13)),
    *(np.ones(shape, np.uint8) for side in (3, 5, 9, 15) for shape in ((1, side), (side, 1))),
)
_PARTS = (cv2.MORPH_TOPHAT, cv2.MORPH_BLACKHAT)
_FINE = 80
"""A height in pixels, beyond which a scan shows no more."""


def width_spectra(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """For each probe, the ink and the paper that are too narrow to hold it; then blackness and resolution."""
    return np.vstack([_spectra(bitmaps[start : start + _CHUNK]) for start in range(0, len(bitmaps), _CHUNK)])


def _spectra(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    widths = [min(max(round(bitmap.shape[1] * _HEIGHT / len(bitmap)), 4), 2 * _HEIGHT) for bitmap in bitmaps]
    # Side by side, too far apart for a probe to touch two.
    edges = np.cumsum([_MARGIN, *np.add(widths, 2 * _MARGIN)])
    strip = np.zeros((_HEIGHT + 2 * _MARGIN, edges[-1] - _MARGIN), np.uint8)
    for bitmap, left, width in zip(bitmaps, edges.tolist(), widths, strict=False):
        tile = cv2.resize(np.negative(bitmap.view(np.uint8)), (width, _HEIGHT))
        strip[_MARGIN:-_MARGIN, left : left + width] = tile

    def sums(shades: np.ndarray) -> np.ndarray:
        return np.add.reduceat(cv2.reduce(shades, 0, cv2.REDUCE_SUM, dtype=cv2.CV_32S)[0], edges[:-1])

    ink = sums(strip) + 1
    narrow = [sums(cv2.morphologyEx(strip, part, probe)) / ink for probe in _PROBES for part in _PARTS]
    fineness = np.minimum([len(bitmap) / _FINE for bitmap in bitmaps], 1)
    return np.sqrt(np.column_stack([*narrow, ink / 255 / _HEIGHT**2, fineness]))
