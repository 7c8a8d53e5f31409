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
_PLAIN_RGB = bytes([8, 2, 0, 0, 0])  # The header's depth, colour type, compression, filtering and interlacing.


def decode_gray_rgb_png(picture: Image.Image, file: BinaryIO) -> np.ndarray | None:
    """The same pixels as Pillow gives, or None for any other image, a damaged one included."""
    if picture.format != "PNG" or picture.mode != "RGB" or picture.has_transparency_data:
        return None
    try:
        gray = _gray_picture(file, picture.size)
    except (zlib_ng.error, struct.error, ValueError):  # type: ignore[misc]
        return None
    return None if gray is None else np.asarray(gray)


def _gray_picture(file: BinaryIO, size: tuple[int, int]) -> Image.Image | None:
    stream = _pixel_stream(file)
    filtered = None if stream is None else _one_channel(stream, *size)
    if filtered is None:
        return None
    # Pillow undoes the filters only as part of inflating, so the rows are wrapped again, without compression.
    wrapped = zlib_ng.compress(filtered.data, 0)
    del filtered
    return Image.frombytes("L", size, wrapped, "zip", "L")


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


def _one_channel(stream: list[bytes], width: int, height: int) -> np.ndarray | None:
    """Each row's filter type and filtered grey values, or None if there is any colour."""
    row_bytes = 1 + 3 * width
    rows_a_strip = max(_STRIP_BYTES // row_bytes, 1)
    filtered = np.empty((height, 1 + width), np.uint8)
    inflater, pending = zlib_ng.decompressobj(), iter(stream)
    for top in range(0, height, rows_a_strip):
        target = filtered[top : top + rows_a_strip]
        strip = b""
        while missing := len(target) * row_bytes - len(strip):
            compressed = inflater.unconsumed_tail or next(pending, b"")
            inflated = inflater.decompress(compressed, missing)
            if (not compressed and not inflated) or (inflater.eof and len(inflated) < missing):
                return None
            strip += inflated
        rows = np.frombuffer(strip, np.uint8).reshape(-1, row_bytes)
        red, green, blue = cv2.split(rows[:, 1:].reshape(-1, width, 3))
        if not (np.array_equal(red, green) and np.array_equal(red, blue)):
            return None
        target[:, 0], target[:, 1:] = rows[:, 0], green
    return filtered
