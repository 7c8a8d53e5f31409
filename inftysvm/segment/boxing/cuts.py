"""Proposes where touching glyphs might come apart."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from inftysvm.features.masks import masks
from inftysvm.imaging.blobs import Blob, trimmed

UPRIGHT, SLANTED, ACROSS = DIRECTIONS = range(3)
BANDS = 6
_ITALIC_SLANT = 0.25
# In x-heights.
_NARROWEST, _WIDEST = 0.7, 2.4
_ACCENTED, _TWO_STOREYS = 1.25, 1.9


class Cutting(NamedTuple):
    """The places at which a blob might be cut in one direction."""

    blob: Blob
    direction: int
    edges: list[int]
    """The blob's one end, the cuts, and its other end."""
    spans: list[range]
    """The slices that are narrow enough to be a glyph, each from one of the edges to a later one."""
    ink: np.ndarray
    """(BANDS, places): what a cut at each place would go through, in bands along it."""

    def slice(self, span: range) -> Blob:
        (left, top, bitmap), low, high = self.blob, self.edges[span.start], self.edges[span.stop]
        if self.direction == UPRIGHT:
            part = trimmed(left + low, top, bitmap[:, low:high])
        elif self.direction == ACROSS:
            part = trimmed(left, top + low, bitmap[low:high])
        else:
            places = _slanted_places(*bitmap.shape)
            part = trimmed(left, top, bitmap & (places >= low) & (places < high))
        assert part
        return part


def propose_cuts(blob: Blob, x_height: float, is_junk: bool = True) -> list[Cutting]:
    """Upright, along the italic slant, and, if it is surely no glyph, across."""
    bitmap, found = blob.bitmap, []
    height, width = bitmap.shape
    if width > _NARROWEST * x_height:
        found += [_cutting(blob, UPRIGHT, bitmap, x_height), _cutting(blob, SLANTED, _unslanted(bitmap), x_height)]
    may_be_accented = height > _ACCENTED * x_height and width < height
    if is_junk and width < 4 * x_height and (may_be_accented or height > _TWO_STOREYS * x_height or _has_bar(bitmap)):
        found.append(_cutting(blob, ACROSS, bitmap.T, x_height))
    return [cutting for cutting in found if cutting]


def _has_bar(bitmap: np.ndarray) -> bool:
    """At its head or foot, as where a small fraction's part touches the line."""
    return bool(bitmap[:3].any(axis=0).all() or bitmap[-3:].any(axis=0).all())


@lru_cache(maxsize=256)
def _shifts(height: int) -> np.ndarray:
    return np.rint(_ITALIC_SLANT * np.arange(height)).astype(np.int32)[:, None]


def _slanted_places(height: int, width: int) -> np.ndarray:
    return np.arange(width, dtype=np.int32) + _shifts(height)


def _unslanted(bitmap: np.ndarray) -> np.ndarray:
    height, width = bitmap.shape
    pitch = width + _shifts(height).item(-1)
    upright = np.zeros((height, pitch), bool)
    upright.put(_slanted_places(height, width) + np.arange(0, height * pitch, pitch)[:, None], bitmap)
    return upright


def _cutting(blob: Blob, direction: int, columns: np.ndarray, x_height: float) -> Cutting | None:
    """`columns` is the blob's ink, turned so that the cuts run down it."""
    ink = masks(BANDS, len(columns)) @ columns.astype(np.float32)
    profile = np.rint(ink.sum(axis=0))
    inked = profile.nonzero()[0]
    start, end = inked.item(0), inked.item(-1) + 1
    least, count = (0.1, 3) if direction == ACROSS else (0.22, min(40, int(1.5 + 2.2 * (end - start) / x_height)))
    if not (places := _thin_places(profile[start:end], max(2, round(least * x_height)), count, 0.75 * x_height)):
        return None
    edges = [start, *(start + place for place in places), end]
    ink_before = inked.searchsorted(edges).tolist()
    spans = [
        range(low, high)
        for low, begin in enumerate(edges)
        for high in range(low + 1, len(edges) - (low == 0))
        if (high == low + 1 or edges[high] - begin < _WIDEST * x_height) and ink_before[high] > ink_before[low]
    ]
    return Cutting(blob, direction, edges, spans, ink)


def _thin_places(profile: np.ndarray, spacing: int, count: int, thickest: float) -> list[int]:
    """The dips in the ink's profile, thinnest first, but no two closer than `spacing`."""
    smooth = np.convolve(profile, [0.25, 0.5, 0.25], mode="same").tolist()
    dips = [
        place
        for place in range(spacing, len(smooth) - spacing + 1)
        if smooth[place - 1] >= smooth[place] <= smooth[place + 1] and smooth[place] < thickest
    ]
    # On a level stretch, such as two serifs that meet, the middle is the best place.
    ink, reach = profile.tolist(), spacing // 2
    dips.sort(key=lambda place: smooth[place] + 0.2 * sum(ink[place - reach : place + reach + 1]) / spacing)
    places: list[int] = []
    for place in dips:
        if len(places) < count and all(abs(place - other) >= spacing for other in places):
            places.append(place)
    return sorted(places)
