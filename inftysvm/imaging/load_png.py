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
_CHANNELS = 3
_ZLIB_HEADER = b"\x78\x01"
_UNFILTERED, _UP = 0, 2  # Filter types: each byte as it is, and as its difference from the one above.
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
    for rows in _strips(stream, 1 + _CHANNELS * width, height):
        strip = gray[top : top + len(rows)]
        if not (_fill_within_margins(strip, rows, above) or _fill(strip, rows, above)):
            return None
        above, top = strip[-1], top + len(rows)
    return gray


def _fill_within_margins(strip: np.ndarray, rows: np.ndarray, above: np.ndarray) -> bool:
    """Blank margins are half of many a row. Where nothing differs from its neighbours, the paper's colour goes on."""
    paper, literal, rest = above[0], rows[:, 0] == _UNFILTERED, rows[:, 1 + _CHANNELS :]
    changes = (rest ^ (literal * paper)[:, None] if literal.any() else rest).max(axis=0, initial=0) > 0
    busy = np.concatenate([1 + np.flatnonzero(changes) // _CHANNELS, np.flatnonzero(above != paper)])
    left, right = (int(busy.min()), int(busy.max()) + 2) if len(busy) else (1, 2)
    if right > len(above):
        return False
    # The first column takes the place of the left margin, and the last stands for the right one.
    narrow = np.hstack([rows[:, : 1 + _CHANNELS], rows[:, 1 + _CHANNELS * left : 1 + _CHANNELS * right]])
    strip[:], inner = paper, strip[:, left - 1 : right]
    return _fill(inner, narrow, above[left - 1 : right]) and bool((inner[:, [0, -1]] == paper).all())


def _fill(strip: np.ndarray, rows: np.ndarray, above: np.ndarray) -> bool:
    """Whether the rows were grey."""
    # Half of a page's rows are blank, and their filter says that they are the same as the row above.
    differs = (rows[:, 0] != _UP) | (rows[:, 1:].max(axis=1) > 0)
    pixels = _unfiltered(rows if differs.all() else rows[differs], above)
    if pixels is not None:
        strip[:] = pixels[differs.cumsum()]
    return pixels is not None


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
    red, green, blue = cv2.split(rows[:, 1:].reshape(-1, width, _CHANNELS))
    if not (np.array_equal(red, green) and np.array_equal(red, blue)):
        return None
    # Pillow undoes the filters only as part of inflating, so each row is wrapped as a block without compression.
    blocks = np.empty((1 + len(rows), 6 + width), np.uint8)
    blocks[:, :6] = list(struct.pack("<BHHB", 0, 1 + width, 0xFFFF - (1 + width), _UNFILTERED))
    blocks[0, 6:], blocks[1:, 5], blocks[1:, 6:] = above, rows[:, 0], green
    return np.asarray(Image.frombytes("L", (width, len(blocks)), _ZLIB_HEADER + blocks.data, "zip", "L"))
