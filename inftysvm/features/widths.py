"""How much of a glyph is hairline or slit, at several widths. Serifs and open stems are too fine for a mesh."""

from collections.abc import Sequence

import cv2
import numpy as np

_HEIGHT, _MARGIN = 64, 10
_PROBES = (
    *(cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side)) for side in (3, 5, 7, 9, 13)),
    *(np.ones(shape, np.uint8) for side in (3, 5, 9, 15) for shape in ((1, side), (side, 1))),
)
_PARTS = (cv2.MORPH_TOPHAT, cv2.MORPH_BLACKHAT)
_FINE = 80
"""A height in pixels, beyond which a scan shows no more."""


def width_spectra(bitmaps: Sequence[np.ndarray]) -> np.ndarray:
    """For each probe, the ink and the paper that are too narrow to hold it; then blackness and resolution."""
    rows = []
    for bitmap in bitmaps:
        width = min(max(round(bitmap.shape[1] * _HEIGHT / len(bitmap)), 4), 2 * _HEIGHT)
        tile = np.pad(cv2.resize(np.negative(bitmap.view(np.uint8)), (width, _HEIGHT)), _MARGIN)
        ink = cv2.sumElems(tile)[0] + 1
        narrow = [cv2.sumElems(cv2.morphologyEx(tile, part, probe))[0] / ink for probe in _PROBES for part in _PARTS]
        rows.append([*narrow, ink / 255 / _HEIGHT**2, min(len(bitmap) / _FINE, 1)])
    return np.sqrt(rows)
