"""From a grey page to level components of a size that the classifier reads well."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from inftysvm.errors import UsageError
from inftysvm.imaging.blobs import Blob, Components, find_components
from inftysvm.imaging.grounds import without_grounds, without_watermark
from inftysvm.imaging.light import dark_on_light, even_out, is_faded_in_places, without_grain
from inftysvm.imaging.measure import blur_of, rough_x_height, skew_of
from inftysvm.imaging.pale import with_pale_print_darkened
from inftysvm.imaging.restoring import is_mostly_paper, restored
from inftysvm.imaging.threshold import METHODS, binarize, ink_at, otsu_level
from inftysvm.ranks import median_of

SMALL_TYPE, ENLARGED_TYPE = 16, 30
"""Type with a lower x-height than the first, in pixels, is enlarged to about the second."""
MOST_RESAMPLED = 2
"""Type that need only be doubled has kept its shapes, and what a scanner has dropped from it can't be restored."""
_SLIGHT_SKEW = 0.6  # degrees; following the baselines copes with less, and turning would only blur
_LEAST_BLUR_PIXELS, _LEAST_BLUR_X_HEIGHTS = 0.9, 0.05
"""More blur than both clots letters and loses thin bars. With less, sharpening would only raise the noise."""
_SCREEN_BLUR = 0.62
_MOST_PIXELS = 60_000_000
_BAND = 128


@dataclass(frozen=True)
class Prepared:
    """A page's ink in working pixels, and the way between those and the input's."""

    components: Components
    x_height: float
    skew: float
    slope: float
    """What remains of the skew in the working pixels, as a tangent."""
    forward: np.ndarray
    """The 2×3 affine map from the input's pixel corners to the working ones."""
    size: tuple[int, int]
    """The input's width and height."""

    def boxes_from_input(self, boxes: np.ndarray) -> np.ndarray:
        """Boxes around level text. One that is turned level gets lower, as the slope had made it high."""
        corners = boxes.reshape(-1, 2, 2).astype(float)
        centres = (corners[:, 0] + corners[:, 1]) / 2 @ self.forward[:, :2].T + self.forward[:, 2]
        width, height = (corners[:, 1] - corners[:, 0]).T
        cosine, sine = np.abs(self.forward[0, :2])
        half = np.column_stack([width * cosine, np.maximum(height * cosine - width * sine, height * cosine / 4)]) / 2
        return np.hstack([centres - half, centres + half])

    def boxes_to_input(self, boxes: np.ndarray) -> np.ndarray:
        if not self.forward[0, 1]:
            return whole_pixels(self._back(boxes[:, :2]), self._back(boxes[:, 2:]), self.size)
        corners = self._back(np.stack([boxes[:, [x, y]] for x in (0, 2) for y in (1, 3)]))
        return whole_pixels(corners.min(axis=0), corners.max(axis=0), self.size)

    def ink_to_input(self, blobs: Sequence[Blob], boxes: np.ndarray) -> np.ndarray:
        """Tight boxes, which on a turned page the corners of the blobs' own `boxes` would not give."""
        if not self.forward[0, 1] or not blobs:
            return self.boxes_to_input(boxes)
        outlines = [_outline(blob) for blob in blobs]
        points = self._back(np.concatenate(outlines).reshape(-1, 2) + 0.5)
        starts = np.cumsum([0, *map(len, outlines[:-1])])
        low, high = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
        return whole_pixels(low - 0.5, high + 0.5, self.size)

    def _back(self, points: np.ndarray) -> np.ndarray:
        backward = cv2.invertAffineTransform(self.forward)
        return points @ backward[:, :2].T + backward[:, 2]


def _outline(blob: Blob) -> np.ndarray:
    """The pixels at the corners of its ink."""
    contours, _ = cv2.findContours(
        blob.bitmap.view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE, offset=(blob.left, blob.top)
    )
    return np.concatenate(contours)


def whole_pixels(low: np.ndarray, high: np.ndarray, size: tuple[int, int]) -> np.ndarray:
    """Boxes from their corners, each within an image of this width and height, and not empty."""
    low = np.clip(np.rint(low), 0, np.array(size) - 1)
    return np.hstack([low, np.clip(np.rint(high), low + 1, size)]).astype(int)


def prepare(gray: np.ndarray, threshold: str = "auto") -> Prepared:
    """`auto` evens out the light, then takes Otsu's threshold, or Sauvola's if the print has faded in places."""
    if threshold not in METHODS:
        raise UsageError(f"unknown threshold {threshold!r}; choose from {', '.join(METHODS)}")
    size = gray.shape[1], gray.shape[0]
    gray = even_out(dark_on_light(without_grain(gray)))
    level = otsu_level(gray)
    gray, forward = _cropped(gray, level)
    components = find_components(gray, level)
    x_height = rough_x_height(components)
    if (plain := without_grounds(gray, components, x_height)) is not gray:
        gray, level = plain, otsu_level(plain)
        components = find_components(gray, level)
        x_height = rough_x_height(components)
    gray = without_watermark(gray, level, x_height) if x_height else gray
    if x_height and (plain := with_pale_print_darkened(gray, level, x_height)) is not gray:
        gray, components = plain, find_components(plain, level)
    skew = skew_of(components, x_height)
    if threshold == "auto":
        threshold = "sauvola" if x_height and is_faded_in_places(gray, _window(x_height)) else "otsu"
    scale = enlargement(x_height) if x_height and gray.size * enlargement(x_height) ** 2 < _MOST_PIXELS else 1
    turn = skew if abs(skew) > _SLIGHT_SKEW else 0.0
    blur = blur_of(gray, components)
    is_blurred = scale == 1 and blur > max(_LEAST_BLUR_PIXELS, _LEAST_BLUR_X_HEIGHTS * x_height)
    if scale > 1 or turn or threshold != "otsu" or is_blurred:
        del components
        gray = _sharpened(gray, 1.0, 1.2 * blur) if is_blurred else gray
        # The network takes all ink to be equally dark, and does more harm than good to a soft scan that is legible.
        suits_network = threshold == "otsu" and (scale > 3 or blur < _SCREEN_BLUR)
        gray = enlarge(gray, scale) if suits_network else _resampled(gray, scale)
        gray, forward = _turned(gray, forward * scale, turn)
        x_height *= scale
        components = find_components(binarize(gray, threshold, _window(x_height)))
        x_height = rough_x_height(components) if scale > 1 else x_height
    return Prepared(components, x_height, skew, float(np.tan(np.radians(skew - turn))), forward, size)


def enlargement(x_height: float) -> int:
    return 1 if x_height >= SMALL_TYPE else min(6, round(ENLARGED_TYPE / x_height))


def enlarge(gray: np.ndarray, scale: int) -> np.ndarray:
    return restored(gray, scale) if scale > MOST_RESAMPLED and is_mostly_paper(gray) else _resampled(gray, scale)


def _resampled(gray: np.ndarray, scale: int) -> np.ndarray:
    """Sharpening first darkens the hairlines and opens the gaps that a coarse scan has greyed."""
    if scale == 1:
        return gray
    return cv2.resize(_sharpened(gray, 0.8, 1.0), None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC)


def _sharpened(gray: np.ndarray, amount: float, reach: float) -> np.ndarray:
    return cv2.addWeighted(gray, 1 + amount, cv2.GaussianBlur(gray, (0, 0), reach), -amount, 0)


def _window(x_height: float) -> int:
    return max(15, int(3 * x_height)) | 1


def _cropped(gray: np.ndarray, level: float) -> tuple[np.ndarray, np.ndarray]:
    """Without the blank margins, which are half of many a page. Print too faint for `level` stays."""
    faint = (level + 255) / 2 if level >= 0 else -1
    # One pass finds both: the darkest pixel of each column in each band of rows.
    bands = np.array([gray[top : top + _BAND].min(axis=0) for top in range(0, len(gray), _BAND)])
    inked, columns = (np.flatnonzero(ink_at(bands.min(axis=axis), faint)) for axis in (1, 0))
    if not len(inked):
        return gray[:1, :1], np.eye(2, 3)
    first, last = (
        start + np.flatnonzero(ink_at(gray[start : start + _BAND].min(axis=1), faint))[end]
        for end in (0, -1)
        for start in [_BAND * inked[end]]
    )
    top, left = max(0, first - 8), max(0, columns[0] - 8)
    return gray[top : last + 9, left : columns[-1] + 9], np.array([[1.0, 0, -left], [0, 1, -top]])


def _turned(gray: np.ndarray, forward: np.ndarray, degrees: float) -> tuple[np.ndarray, np.ndarray]:
    if not degrees:
        return gray, forward
    turn = cv2.getRotationMatrix2D((0, 0), degrees, 1)
    height, width = gray.shape
    corners = np.array([[0, 0], [width, 0], [0, height], [width, height]]) @ turn[:, :2].T
    turn[:, 2] = -corners.min(axis=0)
    size = np.ceil(np.ptp(corners, axis=0)).astype(int).tolist()
    paper = median_of(gray[::16, ::16])
    return cv2.warpAffine(gray, turn, size, borderValue=[paper]), turn @ np.vstack([forward, [0, 0, 1]])
