"""Cutting one glyph out of a scan, as the page reader would see it."""

import cv2
import numpy as np

from inftysvm.document import Box
from inftysvm.features import trim
from inftysvm.imaging.prepare import enlarge, enlargement
from inftysvm.imaging.threshold import binarize

_SLIGHT_SKEW = 0.6
"""Degrees, which the page reader leaves as they are."""
_MOSTLY_INSIDE = 0.7
_LEAST_OF_GLYPH = 0.3


def cut_glyph(gray: np.ndarray, box: Box, x_height: float, skew: float) -> np.ndarray:
    """The level, trimmed ink in a box of a dark-on-light image, without what reaches in from its neighbours."""
    margin = max(4, box.width // 2, box.height // 2)
    left, top = max(0, box.left - margin), max(0, box.top - margin)
    crop = gray[top : max(0, box.bottom + margin), left : max(0, box.right + margin)]
    if not crop.size:
        return np.zeros((0, 0), bool)
    inside = np.zeros_like(crop)
    inside[max(0, box.top - top) : max(0, box.bottom - top), max(0, box.left - left) : max(0, box.right - left)] = 255
    scale = enlargement(max(x_height, 1))
    crop, inside = enlarge(crop, scale), inside.repeat(scale, axis=0).repeat(scale, axis=1)
    crop, inside = _levelled(crop, skew, int(crop.max())), _levelled(inside, skew, 0)
    return trim(_own_ink(binarize(crop), inside > 127))


def _levelled(image: np.ndarray, skew: float, paper: int) -> np.ndarray:
    if abs(skew) <= _SLIGHT_SKEW:
        return image
    height, width = image.shape
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), skew, 1)
    return cv2.warpAffine(image, turn, (width, height), borderValue=[paper])


def _own_ink(ink: np.ndarray, inside: np.ndarray) -> np.ndarray:
    """Pieces that lie mostly in the box count whole, as boxes are rough. One that joins a neighbour is cut."""
    count, numbered = cv2.connectedComponents(ink.astype(np.uint8), connectivity=8)
    pieces = np.asarray(numbered, int)
    areas, within = np.bincount(pieces[ink], minlength=count), np.bincount(pieces[ink & inside], minlength=count)
    whole, cut = within > _MOSTLY_INSIDE * areas, within > _LEAST_OF_GLYPH * within.sum()
    return whole[pieces] | (cut[pieces] & inside)
