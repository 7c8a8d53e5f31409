"""Pictures as `data:` addresses, so that an HTML file needs nothing beside it."""

import base64
import io

import numpy as np
from PIL import Image

from inftysvm.document import Box

_LARGEST_THUMBNAIL = (160, 96)
_MOST_LOSSLESS_PIXELS = 2_000_000
_NEARLY_ALL = 0.9
_JPEG_QUALITY = 80


def page_picture(gray: np.ndarray) -> str:
    """At full size, because the glyphs that a user corrects are cut from it."""
    image = Image.fromarray(gray)
    if gray.size <= _MOST_LOSSLESS_PIXELS:
        return _address(image, "png")
    shades = image.histogram()
    if shades[0] + shades[255] < _NEARLY_ALL * gray.size:
        return _address(image, "jpeg")  # The grain of a grey scan would take tens of megabytes to keep exactly.
    sixteen = Image.fromarray(gray >> 4)
    sixteen.putpalette([17 * shade for shade in range(16) for _ in "RGB"])
    return _address(sixteen, "png")


def bitmap_thumbnail(bitmap: np.ndarray) -> str:
    return _thumbnail(np.pad(np.where(bitmap, 0, 255).astype(np.uint8), 2, constant_values=255))


def box_thumbnail(gray: np.ndarray, box: Box) -> str:
    """The ink in a box, with its surroundings faded."""
    margin = max(3, min(box.height, box.width) // 4)
    left, top = max(0, box.left - margin), max(0, box.top - margin)
    crop = gray[top : max(0, box.bottom + margin), left : max(0, box.right + margin)]
    if not crop.size:
        return bitmap_thumbnail(np.zeros((1, 1), bool))
    faded = 191 + crop // 4
    inside = np.s_[max(0, box.top - top) : box.bottom - top, max(0, box.left - left) : box.right - left]
    faded[inside] = crop[inside]
    return _thumbnail(faded)


def _thumbnail(gray: np.ndarray) -> str:
    image = Image.fromarray(gray)
    image.thumbnail(_LARGEST_THUMBNAIL)
    return _address(image, "png")


def _address(image: Image.Image, kind: str) -> str:
    buffer = io.BytesIO()
    image.save(buffer, kind, quality=_JPEG_QUALITY)
    return f"data:image/{kind};base64,{base64.b64encode(buffer.getvalue()).decode('ascii')}"
