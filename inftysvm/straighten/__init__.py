"""In: a page that may be turned, tilted or photographed. Out: an upright, flat copy, and the way back to the input."""

from typing import NamedTuple

import numpy as np

from inftysvm.classify.recognizer import Recognizer
from inftysvm.imaging.load_limits import MAX_PIXELS, MAX_SIDE
from inftysvm.imaging.prepare import Prepared, prepare
from inftysvm.straighten.flattening import flattening_of
from inftysvm.straighten.turning import angle_of
from inftysvm.straighten.warp import Warp

_SCANNERS_WHITE = 245


class Upright(NamedTuple):
    gray: np.ndarray
    prepared: Prepared
    warp: Warp | None = None
    """None if `gray` is the input itself, as on most pages."""


def straightened(page: Upright, threshold: str, recognizer: Recognizer) -> Upright:
    """Each attempt starts from the input again, so that its pixels are resampled only once."""
    gray, size = page.gray, page.prepared.size
    warp = Warp.turning(size, angle := angle_of(page.prepared, recognizer))
    if angle:
        page = warped(gray, warp, threshold) or page
    if flattening := flattening_of(page.prepared, np.median(gray[::32, ::32]) < _SCANNERS_WHITE):
        return warped(gray, (page.warp or Warp.turning(size, 0)).then(*flattening), threshold) or page
    if angle % 90 and page.warp and page.prepared.skew:
        return warped(gray, Warp.turning(size, angle - page.prepared.skew), threshold) or page
    return page


def warped(gray: np.ndarray, warp: Warp, threshold: str) -> Upright | None:
    """None if the copy would be past the limits on an image."""
    if max(warp.size) > MAX_SIDE or warp.size[0] * warp.size[1] > MAX_PIXELS:
        return None
    gray = warp.apply(gray)
    return Upright(gray, prepare(gray, threshold), warp)
