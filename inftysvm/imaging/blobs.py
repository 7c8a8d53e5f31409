"""Pieces of ink: connected components, and what is made by joining or cutting them."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inftysvm.errors import LimitError
from inftysvm.imaging.runs import Runs, first_runs, painted, runs_of

MOST_COMPONENTS = 500_000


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
        places = np.full(len(self.boxes), -1, np.int32)
        places[indices] = np.arange(len(indices))
        wanted = np.flatnonzero((places >= 0).take(self.owners))
        # All are painted at once, one after another in a single row.
        rows, starts, stops, own = *(part.take(wanted) for part in self.runs), places.take(self.owners.take(wanted))
        origins = (ends - width * bottom - left).take(own) + width.take(own) * rows
        ink = painted(origins + starts, origins + stops, int(ends[-1]))
        return [
            Blob(x, y, ink[end - down * across : end].reshape(down, across))
            for x, y, across, down, end in np.column_stack([left, top, width, height, ends]).tolist()
        ]

    def without(self, indices: np.ndarray) -> "Components":
        """The others keep their numbers, so these stay, as specks with no area."""
        areas = self.areas.copy()
        areas[indices] = 0
        return self._replace(areas=areas)


def find_components(ink: np.ndarray) -> Components:
    runs = runs_of(ink)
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
    return Components(boxes, areas[order], ink.shape, runs, numbers.take(owners))


def boxes_of(blobs: Sequence[Blob]) -> np.ndarray:
    edges = [edge for x, y, bitmap in blobs for edge in (x, y, x + bitmap.shape[1], y + len(bitmap))]
    return np.array(edges, np.int64).reshape(-1, 4)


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
    order = np.argsort(boxes[:, 1], kind="stable")
    left, top, right, bottom = np.ascontiguousarray(boxes[order].T, np.float32)
    across, down = float(across), float(down)  # numpy's own scalars would double the precision, and the time
    ends = np.searchsorted(top, bottom + down, side="right")
    firsts, seconds = [np.zeros(0, int)], [np.zeros(0, int)]
    for start in range(0, len(order), 128):
        these = slice(start, start + 128)
        those = slice(start, ends[these].max())
        near = (left[those] <= right[these, None] + across) & (left[these, None] <= right[those] + across)
        near &= top[those] <= bottom[these, None] + down
        first, second = np.divmod(np.flatnonzero(near), near.shape[1])  # several times as quick as np.nonzero
        firsts.append(first[first < second] + start)
        seconds.append(second[first < second] + start)
    return order[np.concatenate(firsts)], order[np.concatenate(seconds)]
