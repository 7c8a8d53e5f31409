"""A shortcut for grey pages saved as RGB PNG, as scanners and PDF converters save them.

Decoding such a page whole takes about as long as refining it. PNG's row filters work on each channel alone, so one
channel of the filtered rows is itself a filtered grey image: a third of the work, and the colours are never held.
"""

import struct
from collections.abc import Iterator
from typing import BinaryIO

import cv2
import numpy as np
from PIL import Image
from zlib_ng import zlib_ng

_SIGNATURE_BYTES = 8
_CHECKSUM_BYTES = 4
_STRIP_BYTES = 1 << 19  # Small enough to stay in the processor's cache.
_UP = 2  # The filter type that gives each byte's difference from the one above.
_PLAIN_RGB = bytes([8, 2, 0, 0, 0])  # The header's depth, colour type, compression, filtering and interlacing.


def decode_gray_rgb_png(picture: Image.Image, file: BinaryIO) -> np.ndarray | None:
    """The same pixels as Pillow gives, or None for any other image, a damaged one included."""
    if picture.format != "PNG" or picture.mode != "RGB" or picture.has_transparency_data:
        return None
    try:
        stream = _pixel_stream(file)
        return None if stream is None else _gray_pixels(stream, *picture.size)
    except (zlib_ng.error, struct.error, ValueError):  # type: ignore[misc]
        return None


def _gray_pixels(stream: list[bytes], width: int, height: int) -> np.ndarray | None:
    gray, above, top = np.empty((height, width), np.uint8), np.zeros(width, np.uint8), 0
    for rows in _strips(stream, 1 + 3 * width, height):
        # Half of a page's rows are blank, and their filter says that they are the same as the row above.
        differs = (rows[:, 0] != _UP) | (rows[:, 1:].max(axis=1) > 0)
        pixels = _unfiltered(rows if differs.all() else rows[differs], above)
        if pixels is None:
            return None
        gray[top : top + len(rows)] = pixels[differs.cumsum()]
        above, top = pixels[-1], top + len(rows)
    return gray


def _chunks(file: BinaryIO) -> Iterator[tuple[bytes, bytes]]:
    file.seek(_SIGNATURE_BYTES)
    while True:
        length, kind = struct.unpack(">I4s", file.read(8))
        if kind == b"IEND":
            return
        yield kind, file.read(length + _CHECKSUM_BYTES)[:length]


def _pixel_stream(file: BinaryIO) -> list[bytes] | None:
    """The compressed rows, unless they are laid out unusually or the metadata may ask to turn them."""
    stream = []
    for kind, data in _chunks(file):
        if kind == b"IDAT":
            stream.append(data)
        elif kind == b"IHDR":
            if not data.endswith(_PLAIN_RGB):
                return None
        elif kind == b"eXIf" or data.startswith((b"Raw profile type exif", b"XML:com.adobe.xmp")):
            return None
    return stream


def _strips(stream: list[bytes], row_bytes: int, height: int) -> Iterator[np.ndarray]:
    """The filtered rows, some at a time, each led by its filter type."""
    rows_a_strip = max(_STRIP_BYTES // row_bytes, 1)
    inflater, pending = zlib_ng.decompressobj(), iter(stream)
    for top in range(0, height, rows_a_strip):
        strip = b""
        while missing := min(rows_a_strip, height - top) * row_bytes - len(strip):
            compressed = inflater.unconsumed_tail or next(pending, b"")
            inflated = inflater.decompress(compressed, missing)
            if (not compressed and not inflated) or (inflater.eof and len(inflated) < missing):
                raise ValueError("the rows end early")
            strip += inflated
        yield np.frombuffer(strip, np.uint8).reshape(-1, row_bytes)


def _unfiltered(rows: np.ndarray, above: np.ndarray) -> np.ndarray | None:
    """The grey row `above` and then the pixels of some filtered RGB rows, or None if there is any colour."""
    width = len(above)
    if not len(rows):
        return above[None]
    red, green, blue = cv2.split(rows[:, 1:].reshape(-1, width, 3))
    if not (np.array_equal(red, green) and np.array_equal(red, blue)):
        return None
    filtered = np.zeros((1 + len(rows), 1 + width), np.uint8)
    filtered[0, 1:], filtered[1:, 0], filtered[1:, 1:] = above, rows[:, 0], green
    # Pillow undoes the filters only as part of inflating, so the rows are wrapped again, without compression.
    return np.asarray(Image.frombytes("L", (width, len(filtered)), zlib_ng.compress(filtered.data, 0), "zip", "L"))
