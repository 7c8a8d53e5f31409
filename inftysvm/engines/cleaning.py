"""The page as an engine gets it."""

import numpy as np

from inftysvm.classify import load_model
from inftysvm.imaging.light import dark_on_light, even_out, without_grain
from inftysvm.imaging.threshold import ink_at, otsu_level
from inftysvm.ranks import median_of, percentile_of
from inftysvm.reader import read_page

# A dense page of text has under half as many, and a halftone page several times more.
_MOST_CORNERS_IN_TEXT = 40_000
_ROW_STEP = 17  # A prime, so as not to fall in step with a halftone screen.


def cleaned(gray: np.ndarray) -> np.ndarray:
    """Dark print on even paper, without halftones and noise, in whose dots Tesseract would seek words for minutes."""
    gray = even_out(dark_on_light(without_grain(gray)))
    if _corners(gray) <= _MOST_CORNERS_IN_TEXT:
        return gray
    text = np.full_like(gray, percentile_of(gray[::_ROW_STEP, ::_ROW_STEP], 90))
    for line in read_page(gray, load_model()).lines:
        left, top, right, bottom = line.box
        margin = int(median_of([glyph.box.height for glyph in line.glyphs]))
        area = np.s_[max(top - margin, 0) : bottom + margin, max(left - margin, 0) : right + margin]
        text[area] = gray[area]
    return text


def _corners(gray: np.ndarray) -> int:
    """About how many ink pixels have none above them or to their left: a quick stand-in for a count of components."""
    level = otsu_level(gray)
    above, row = ink_at(gray[:-1:_ROW_STEP], level), ink_at(gray[1::_ROW_STEP], level)
    touched = row[:, :-2] | above[:, :-2] | above[:, 1:-1] | above[:, 2:]
    return _ROW_STEP * int(np.count_nonzero(row[:, 1:-1] & ~touched))
