"""In: a page that may be turned, tilted or photographed. Out: an upright, flat copy, and the way back to the input."""

from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.document import EngineReading
from inftysvm.imaging.load_limits import MAX_PIXELS, MAX_SIDE
from inftysvm.imaging.prepare import Prepared, prepare
from inftysvm.ranks import median_of
from inftysvm.straighten.flattening import flattening_of
from inftysvm.straighten.turning import angle_of
from inftysvm.straighten.warp import Warp

_SCANNERS_WHITE = 245


class Upright(NamedTuple):
    gray: np.ndarray
    prepared: Prepared
    warp: Warp | None = None
    """None if `gray` is the input itself, as on most pages."""


def squared(gray: np.ndarray, aspect: float, threshold: str) -> Upright:
    """The page as it lies, with square pixels."""
    page = None if aspect == 1 else _warped(gray, Warp.squaring(_size_of(gray), aspect), threshold)
    return page or Upright(gray, prepare(gray, threshold))


def turned(gray: np.ndarray, page: Upright, angle: float, threshold: str) -> Upright:
    """`page` is what has been made of the input `gray` so far. Starting from that again, we resample only once."""
    return (_warped(gray, _warp_of(page).turned(angle), threshold) if angle else None) or page


def straightened(
    gray: np.ndarray, page: Upright, threshold: str, recognizer: Recognizer, reading: EngineReading | None = None
) -> Upright:
    """An engine's `reading` of `gray` may show that it needs no turning."""
    page = turned(gray, page, angle := angle_of(page.prepared, recognizer, reading), threshold)
    if flattening := flattening_of(page.prepared, median_of(gray[::32, ::32]) < _SCANNERS_WHITE):
        return _warped(gray, _warp_of(page).then(*flattening), threshold) or page
    return turned(gray, page, -page.prepared.skew, threshold) if angle % 90 else page


def _warp_of(page: Upright) -> Warp:
    return page.warp or Warp.squaring(_size_of(page.gray))


def _size_of(gray: np.ndarray) -> tuple[int, int]:
    return gray.shape[1], gray.shape[0]


def _warped(gray: np.ndarray, warp: Warp, threshold: str) -> Upright | None:
    """None if the copy would be past the limits on an image."""
    if max(warp.size) > MAX_SIDE or warp.size[0] * warp.size[1] > MAX_PIXELS:
        return None
    gray = warp.apply(gray)
    return Upright(gray, prepare(gray, threshold), warp)
