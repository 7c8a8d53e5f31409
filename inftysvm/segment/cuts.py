"""Proposes where touching glyphs might come apart."""

from typing import NamedTuple

import numpy as np

from inftysvm.imaging.blobs import Blob, trimmed


class Slice(NamedTuple):
    """The ink between two numbered cuts. 0 is the blob's one edge, and the highest number its other."""

    low: int
    high: int
    blob: Blob
    necks: tuple[float, float]
    """The ink that each of the two cuts goes through, in x-heights."""
    across: bool


_ITALIC_SLANT = 0.25
# In x-heights.
_NARROWEST, _WIDEST = 0.7, 2.4
_ACCENTED, _TWO_STOREYS = 1.25, 1.9


def propose_cuts(blob: Blob, x_height: float, is_junk: bool = True) -> list[list[Slice]]:
    """Slices for each way of cutting: upright, along the italic slant, and, if it is surely no glyph, across."""
    height, width = blob.bitmap.shape
    rows, columns = np.arange(height, dtype=np.int32)[:, None], np.arange(width, dtype=np.int32)
    ways = []
    if width > _NARROWEST * x_height:
        for slant in (0, _ITALIC_SLANT):
            ways.append(_slices(blob, columns + np.rint(slant * rows).astype(np.int32), x_height, 0.22))
    may_be_accented = height > _ACCENTED * x_height and width < height
    if is_junk and (may_be_accented or height > _TWO_STOREYS * x_height) and width < 4 * x_height:
        ways.append(_slices(blob, rows + 0 * columns, x_height, 0.1, most_cuts=3))
    return [way for way in ways if way]


def _slices(blob: Blob, position: np.ndarray, x_height: float, least: float, most_cuts: int = 0) -> list[Slice]:
    profile = np.bincount(position[blob.bitmap])
    start = int((profile > 0).argmax())
    length = len(profile) - start
    count = most_cuts or min(40, int(1.5 + 2.2 * length / x_height))
    if not (places := _thin_places(profile[start:], max(2, round(least * x_height)), count, 0.75 * x_height)):
        return []
    edges = [start, *(start + place for place in places), len(profile)]
    necks, slices = [0.0, *(profile.item(edge) / x_height for edge in edges[1:-1]), 0.0], []
    ink_before = list((position < np.array(edges, np.int32)[:, None, None]) & blob.bitmap)
    for low, begin in enumerate(edges):
        for high in range(low + 1, len(edges) - (low == 0)):
            if high > low + 1 and edges[high] - begin >= _WIDEST * x_height:
                break
            if part := trimmed(blob.left, blob.top, ink_before[high] ^ ink_before[low]):
                slices.append(Slice(low, high, part, (necks[low], necks[high]), bool(most_cuts)))
    return slices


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
