"""Pieces of ink: connected components, and what is made by joining or cutting them."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inftysvm.document.tuples import many
from inftysvm.errors import LimitError
from inftysvm.imaging.runs import Runs, first_runs, members_of, painted, runs_of

MOST_COMPONENTS = 500_000
_STRIP = 2.0
"""In widths of the average box."""


class Blob(NamedTuple):
    """A trimmed bitmap, True is ink, and where its top left corner lies."""

    left: int
    top: int
    bitmap: np.ndarray


class Components(NamedTuple):
    """A page's connected components. Their bitmaps are cut out on demand, as a picture may have a great many."""

    boxes: np.ndarray
    """(n, 4): left, top, right, bottom."""
    areas: np.ndarray
    shape: tuple[int, ...]
    """The page's height and width."""
    runs: Runs
    owners: np.ndarray
    """Each run's component."""

    def blobs(self, indices: np.ndarray) -> list[Blob]:
        """Of distinct components."""
        if not len(indices):
            return []
        left, top, right, bottom = self.boxes[indices].T.astype(np.int64)
        width, height = right - left, bottom - top
        ends = np.cumsum(width * height)
        rows, starts, stops, own = self.runs_of(indices)
        # All are painted at once, one after another in a single row.
        origins = (ends - width * bottom - left).take(own) + width.take(own) * rows
        ink = painted(origins + starts, origins + stops, int(ends[-1]))
        shapes, starts = zip(height.tolist(), width.tolist(), strict=True), (ends - width * height).tolist()
        bitmaps: list[np.ndarray] = [
            np.ndarray(shape, ink.dtype, ink, start) for shape, start in zip(shapes, starts, strict=True)
        ]
        return many(Blob, left.tolist(), top.tolist(), bitmaps)

    def runs_of(self, indices: np.ndarray) -> tuple[np.ndarray, ...]:
        """The rows, starts and stops of the runs of distinct components, and which of those each is in."""
        places = np.full(len(self.boxes), -1, np.int32)
        places[indices] = np.arange(len(indices))
        wanted = np.flatnonzero((places >= 0).take(self.owners))
        return *(part.take(wanted) for part in self.runs), places.take(self.owners.take(wanted))

    def without(self, indices: np.ndarray) -> "Components":
        """The others keep their numbers, so these stay, as specks with no area."""
        areas = self.areas.copy()
        areas[indices] = 0
        return self._replace(areas=areas)


def find_components(ink: np.ndarray, level: float | None = None) -> Components:
    """Of a bitmap, or of the pixels of a grey page that are at or below a `level`."""
    return _components(runs_of(ink, level), ink.shape)


def components_of(blobs: Sequence[Blob], shape: tuple[int, ...]) -> Components:
    """Of a page with only these on it. Its blank rows are never drawn."""
    boxes = boxes_of(blobs)
    rows = np.unique(members_of(boxes[:, 1], boxes[:, 3])[1]).astype(np.int32)
    ink = np.zeros((len(rows), shape[1]), bool)
    for (left, _, bitmap), top in zip(blobs, rows.searchsorted(boxes[:, 1]).tolist(), strict=True):
        ink[top : top + bitmap.shape[0], left : left + bitmap.shape[1]] |= bitmap
    runs = runs_of(ink)
    return _components(runs._replace(rows=rows[runs.rows]), shape)


def _components(runs: Runs, shape: tuple[int, ...]) -> Components:
    firsts = first_runs(runs)
    is_first = firsts == np.arange(len(firsts), dtype=np.int32)
    if (count := int(np.count_nonzero(is_first))) > MOST_COMPONENTS:
        raise LimitError(f"the page has {count:,} pieces of ink; the limit is {MOST_COMPONENTS:,}")
    owners, top = (is_first.cumsum(dtype=np.int32) - 1).take(firsts), runs.rows[is_first]
    left, right, bottom, areas = runs.starts[is_first], runs.stops[is_first], top + 1, np.zeros(count, np.int32)
    np.minimum.at(left, owners, runs.starts)
    np.maximum.at(right, owners, runs.stops)
    np.maximum.at(bottom, owners, runs.rows + 1)
    np.add.at(areas, owners, runs.stops - runs.starts)
    # They are numbered as OpenCV would, which scans two rows at a time.
    met, early = runs.starts[is_first], runs.rows <= (top | 1).take(owners)
    np.minimum.at(met, owners[early], runs.starts[early])
    order = np.lexsort((met, top // 2))
    boxes, numbers = np.column_stack([left, top, right, bottom])[order], np.argsort(order).astype(np.int32)
    return Components(boxes, areas[order], shape, runs, numbers.take(owners))


def boxes_of(blobs: Sequence[Blob]) -> np.ndarray:
    sides: list[int] = []
    for left, top, bitmap in blobs:
        height, width = bitmap.shape
        sides += left, top, left + width, top + height
    return np.fromiter(sides, np.int64, len(sides)).reshape(-1, 4)


def join(blobs: Sequence[Blob]) -> Blob:
    boxes = [(x, y, x + bitmap.shape[1], y + len(bitmap)) for x, y, bitmap in blobs]
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    left, top = min(lefts), min(tops)
    joined = np.zeros((max(bottoms) - top, max(rights) - left), bool)
    for (x, y, right, bottom), blob in zip(boxes, blobs, strict=True):
        window = joined[y - top : bottom - top, x - left : right - left]
        window |= blob.bitmap
    return Blob(left, top, joined)


def part_of(blob: Blob, mask: np.ndarray) -> Blob | None:
    """The blob's ink under a mask, if there is any."""
    return trimmed(blob.left, blob.top, blob.bitmap & mask)


def trimmed(left: int, top: int, ink: np.ndarray) -> Blob | None:
    """Of an area with its corner there; None if it is blank."""
    x, y, width, height = cv2.boundingRect(ink.view(np.uint8))
    return Blob(left + x, top + y, ink[y : y + height, x : x + width]) if width else None


def near_pairs(boxes: np.ndarray, across: float, down: float) -> tuple[np.ndarray, np.ndarray]:
    """Each pair of boxes whose gaps are at most `across` and `down`, once; the one with the higher top is first."""
    if (count := len(boxes)) < 2:
        return np.zeros(0, int), np.zeros(0, int)
    order = boxes[:, 1].argsort(kind="stable")
    left, top, right, bottom = np.ascontiguousarray(boxes.take(order, axis=0).T, np.float32)
    right += float(across)  # numpy's own scalars would double the precision, and the time
    ends = top.searchsorted(bottom + float(down), "right")
    # Only boxes in one upright strip of the page are compared. A pair counts in the first strip that has both.
    pitch = _STRIP * float(np.maximum(right - left, 1).mean())
    low, high = (np.floor(side / pitch).astype(int) for side in (left, np.maximum(left, right)))
    ranks, strips = members_of(low, high + 1)
    keys = np.sort(strips * count + ranks)
    strips, ranks = np.divmod(keys, count)
    one, other = members_of(np.arange(1, len(keys) + 1), keys.searchsorted(strips * count + ends[ranks]))
    first, second = ranks[one], ranks[other]
    near = (left[second] <= right[first]) & (left[first] <= right[second])
    near &= np.maximum(low[first], low[second]) == strips[one]
    first, second = np.divmod(np.sort((first * count + second)[near]), count)
    return order[first], order[second]
