"""Pixels of any depth, colour space and transparency into 8-bit grey."""

import cv2
import numpy as np
from PIL import Image

from inftysvm.errors import InputError
from inftysvm.imaging.load_limits import check_size
from inftysvm.ranks import median_of

# Scanners store 10 to 14 bits in 16, so white is the least of these that covers the brightest pixel.
_WHITES = (1, 255, 1023, 4095, 16383, 65535)
# Resampling leaves floats a little above white.
_OVERSHOOT = 1.5
_MIN_CONTRAST = 64
_LIGHT_INK = 170


def gray_from_array(array: np.ndarray) -> np.ndarray:
    """From a grey, grey and alpha, RGB or RGBA array of any number type, or from bools where True is ink."""
    if array.dtype.kind not in "buif" or not (array.ndim == 2 or (array.ndim == 3 and 1 <= array.shape[2] <= 4)):
        raise InputError(
            f"an image array holds numbers, height × width or height × width × 1 to 4, not {array.dtype} {array.shape}"
        )
    check_size(array.shape[1], array.shape[0], "the array")
    pixels = np.ascontiguousarray(np.atleast_3d(_eight_bits(array)))
    channels = pixels.shape[2]
    if channels < 3:
        gray = np.ascontiguousarray(pixels[:, :, 0])
    else:
        gray = cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY if channels == 3 else cv2.COLOR_RGBA2GRAY)
    return _flatten(gray, pixels[:, :, -1]) if channels in (2, 4) else gray


def gray_from_pillow(picture: Image.Image) -> np.ndarray:
    """From a Pillow image of any mode."""
    if picture.mode.startswith(("I", "F")):
        return _eight_bits(np.asarray(picture))
    if picture.mode == "LAB":
        return np.asarray(picture.getchannel("L"))
    if not picture.has_transparency_data:
        return np.asarray(picture if picture.mode == "L" else picture.convert("L"))
    if picture.mode not in ("LA", "RGBA"):
        picture = picture.convert("LA" if picture.mode == "La" else "RGBA")
    return _flatten(np.asarray(picture.convert("L")), np.asarray(picture.getchannel("A")))


def gray_from_jpeg(picture: Image.Image) -> np.ndarray:
    """From a file that Pillow has only opened. Its colours need not be decoded, nor its pixels copied."""
    picture.draft("L", None)
    if picture.mode != "L":
        return gray_from_pillow(picture)
    gray = np.zeros(picture.size[::-1], np.uint8)
    picture.im = shared = Image.frombuffer("L", picture.size, gray, "raw", "L", 0, 1).im
    picture.load()
    return gray if picture.im is shared else gray_from_pillow(picture)


def _eight_bits(array: np.ndarray) -> np.ndarray:
    if array.dtype == bool:
        return np.where(array, np.uint8(0), np.uint8(255))
    low, high = min(float(array.min()), 0.0), float(array.max())
    if not np.isfinite([low, high]).all():
        raise InputError("the image holds values that are not finite numbers")
    if array.dtype == np.uint8 and high > 1:
        return array
    slack = _OVERSHOOT if array.dtype.kind == "f" else 1
    white = next((white for white in _WHITES if high <= white * slack), high)
    scaled = array.astype(np.float32)
    scaled -= low
    scaled *= 255 / (white - low)
    return scaled.clip(0, 255, out=scaled).round(out=scaled).astype(np.uint8)


def _flatten(gray: np.ndarray, alpha: np.ndarray) -> np.ndarray:
    """Lay a transparent image on a background that shows its ink."""
    if alpha.min() == alpha.max():  # Opaque, or an alpha channel that was never filled in.
        return gray
    alpha = np.ascontiguousarray(alpha)
    background = _background(gray, alpha)
    return cv2.add(cv2.multiply(gray, alpha, scale=1 / 255), cv2.convertScaleAbs(~alpha, alpha=background / 255))


def _background(gray: np.ndarray, alpha: np.ndarray) -> float:
    """The paper's own grey where what shows is a sheet with print on it; otherwise the opposite of the ink."""
    visible = alpha > alpha.max() // 2
    shown = gray[visible]
    _, _, width, height = cv2.boundingRect(visible.view(np.uint8))
    usual = median_of(shown)
    if shown.size > width * height / 2 and np.ptp(shown) > _MIN_CONTRAST:
        return usual
    return 0 if usual > _LIGHT_INK else 255
