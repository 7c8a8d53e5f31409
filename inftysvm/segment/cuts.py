"""Proposes where touching glyphs might come apart."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from inftysvm.imaging.blobs import Blob, part_of


class Slice(NamedTuple):
    """The ink between two numbered cuts. 0 is the blob's one edge, and the highest number its other."""

    low: int
    high: int
    blob: Blob
    necks: tuple[float, float]
    """The ink that each of the two cuts goes through, in x-heights."""
    across: bool


_ITALIC_SLANT = 0.25
_WIDEST = 2.4


def propose_cuts(blob: Blob, x_height: float) -> list[list[Slice]]:
    """Slices for each way of cutting: upright, along the italic slant, and across."""
    height, width = blob.bitmap.shape
    rows, columns = np.arange(height)[:, None], np.arange(width)[None, :]
    ways = []
    if width > 0.55 * x_height:
        ways.append(_slices(blob, columns + 0 * rows, x_height, 0.22))
        ways.append(_slices(blob, columns + np.rint(_ITALIC_SLANT * rows).astype(int), x_height, 0.22))
    if height > 0.9 * x_height and width < 4 * x_height:
        ways.append(_slices(blob, rows + 0 * columns, x_height, 0.1, most_cuts=3))
    return [way for way in ways if way]


def _slices(blob: Blob, position: np.ndarray, x_height: float, least: float, most_cuts: int = 0) -> list[Slice]:
    profile = np.bincount(position[blob.bitmap])
    start = int(np.flatnonzero(profile)[0])
    length = len(profile) - start
    count = most_cuts or min(40, int(1.5 + 2.2 * length / x_height))
    places = _thin_places(profile[start:], max(2, round(least * x_height)), count, 0.75 * x_height)
    edges = [0, *(start + place for place in places), len(profile)]
    necks, slices = [0.0, *(profile[edges[1:-1]] / x_height).tolist(), 0.0], []
    for (low, begin), (high, end) in combinations(enumerate(edges), 2):
        wanted = high == low + 1 or end - max(begin, start) < _WIDEST * x_height
        if wanted and high - low < len(edges) - 1 and (part := part_of(blob, (position >= begin) & (position < end))):
            slices.append(Slice(low, high, part, (necks[low], necks[high]), bool(most_cuts)))
    return slices


def _thin_places(profile: np.ndarray, spacing: int, count: int, thickest: float) -> list[int]:
    """The dips in the ink's profile, thinnest first, but no two closer than `spacing`."""
    smooth = np.convolve(profile, [0.25, 0.5, 0.25], mode="same")
    inner = np.arange(spacing, len(profile) - spacing + 1)[: max(0, len(profile) - spacing - 1)]
    dips = inner[
        (smooth[inner] <= smooth[inner - 1]) & (smooth[inner] <= smooth[inner + 1]) & (smooth[inner] < thickest)
    ]
    # On a level stretch, such as two serifs that meet, the middle is the best place.
    wide = np.convolve(profile, np.ones(spacing | 1) / spacing, mode="same")
    places: list[int] = []
    for place in dips[np.argsort(smooth[dips] + 0.2 * wide[dips], kind="stable")].tolist():
        if len(places) < count and all(abs(place - other) >= spacing for other in places):
            places.append(place)
    return sorted(places)
