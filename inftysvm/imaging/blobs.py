"""Pieces of ink: connected components, and what is made by joining or cutting them."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inftysvm.errors import LimitError

MOST_COMPONENTS = 500_000
# Labels of 16 bits are twice as quick, but an older OpenCV crashes when a noisy page overflows them.
_LABEL_TYPE = cv2.CV_16U if (cv2.getVersionMajor(), cv2.getVersionMinor()) >= (4, 13) else cv2.CV_32S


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
    labels: np.ndarray
    """The page without its blank rows. Component i is where this is i + 1."""
    label_boxes: np.ndarray
    """As `boxes`, but in `labels`."""

    def blobs(self, indices: np.ndarray) -> list[Blob]:
        # Labels of the array's own type spare numpy a conversion for each blob.
        labels = (indices + 1).astype(self.labels.dtype)
        columns = np.vstack([self.boxes[indices, 1], self.label_boxes[indices].T]).tolist()
        return [
            Blob(left, page_top, self.labels[top:bottom, left:right] == label)
            for label, page_top, left, top, right, bottom in zip(labels, *columns, strict=True)
        ]

    def without(self, indices: np.ndarray) -> "Components":
        """The others keep their numbers, so these stay, as specks with no area."""
        areas = self.areas.copy()
        areas[indices] = 0
        return self._replace(areas=areas)


def find_components(ink: np.ndarray) -> Components:
    rows = _rows_worth_labelling(ink)
    pixels = ink.view(np.uint8)[rows]
    try:
        count, labels, stats, _ = cv2.connectedComponentsWithStats(pixels, connectivity=8, ltype=_LABEL_TYPE)
    except cv2.error:  # more labels than 16 bits hold
        count, labels, stats, _ = cv2.connectedComponentsWithStats(pixels, connectivity=8, ltype=cv2.CV_32S)
    if count > MOST_COMPONENTS:
        raise LimitError(f"the page has {count:,} pieces of ink; the limit is {MOST_COMPONENTS:,}")
    corners, sizes = stats[1:, :2], stats[1:, 2:4]
    label_boxes = np.hstack([corners, corners + sizes])
    boxes = label_boxes.copy()
    boxes[:, 1::2] += (rows[corners[:, 1]] - corners[:, 1])[:, None]
    return Components(boxes, stats[1:, 4], ink.shape, labels, label_boxes)


def _rows_worth_labelling(ink: np.ndarray) -> np.ndarray:
    """Those with ink, and enough blank ones to keep lines apart. They go in twos, as OpenCV numbers components so."""
    inked = np.logical_or.reduceat(ink.any(axis=1), np.arange(0, len(ink), 2))
    return np.flatnonzero(np.repeat(inked | np.append(True, inked[:-1]), 2)[: len(ink)])


def boxes_of(blobs: Sequence[Blob]) -> np.ndarray:
    corners = [(left, top, left + bitmap.shape[1], top + bitmap.shape[0]) for left, top, bitmap in blobs]
    return np.array(corners, np.int64).reshape(-1, 4)


def join(blobs: Sequence[Blob]) -> Blob:
    left, top = min(blob.left for blob in blobs), min(blob.top for blob in blobs)
    right = max(blob.left + blob.bitmap.shape[1] for blob in blobs)
    bottom = max(blob.top + blob.bitmap.shape[0] for blob in blobs)
    joined = np.zeros((bottom - top, right - left), bool)
    for x, y, bitmap in blobs:
        joined[y - top : y - top + bitmap.shape[0], x - left : x - left + bitmap.shape[1]] |= bitmap
    return Blob(left, top, joined)


def part_of(blob: Blob, mask: np.ndarray) -> Blob | None:
    """The blob's ink under a mask, if there is any."""
    kept = blob.bitmap & mask
    left, top, width, height = cv2.boundingRect(kept.view(np.uint8))
    return Blob(blob.left + left, blob.top + top, kept[top : top + height, left : left + width]) if width else None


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
