"""Frees glyphs from a bar that they touch: an overline, an underline, a fraction line, a vinculum, an arrow."""

import cv2
import numpy as np

from inftysvm.imaging.blobs import Blob, find_components, part_of, trimmed
from inftysvm.ranks import median_of

# In x-heights.
_SHORTEST, _SHORTEST_ARROW = 2.0, 1.5
_THICKEST = 0.3
_BARB = 0.9

_FREE, _FREE_OF_ARROW = 0.74, 0.55
"""The least share of a bar that nothing touches."""


def split_off_bars(blob: Blob, x_height: float) -> tuple[list[Blob], list[Blob]]:
    """The bars, and the pieces that touched them; nothing if there is no long thin bar, or nothing else."""
    masks = _bars(blob.bitmap, _SHORTEST, _FREE, x_height)
    if len(masks) == 1:
        masks[0] |= _arrowheads(blob.bitmap, masks[0], x_height)
    bars = [bar for mask in masks if (bar := part_of(blob, mask))]
    # Two bars are a fraction's line and a vinculum. Further apart they are a frame.
    if not bars or abs(bars[0].top - bars[-1].top) > 0.9 * x_height:
        return [], []
    pieces = _pieces_beside(np.any(masks, axis=0), blob, x_height)
    return (bars, pieces) if pieces else ([], [])


def split_off_arrow(blob: Blob, x_height: float) -> list[Blob]:
    """A vector's arrow and the one letter that its barb runs into, or nothing. Its head is much of so short a bar."""
    for shaft in _bars(blob.bitmap[: round(_BARB * x_height)], _SHORTEST_ARROW, _FREE_OF_ARROW, x_height):
        shaft = np.pad(shaft, [(0, len(blob.bitmap) - len(shaft)), (0, 0)])
        if (head := _arrowheads(blob.bitmap, shaft, x_height)).any() and (arrow := part_of(blob, shaft | head)):
            # The letter keeps the barb's end. Taking that out would cut the arm of an F.
            tops = [piece.top - blob.top for piece in _pieces_beside(shaft | head, blob, x_height)]
            letter = tops and trimmed(blob.left, blob.top + min(tops), blob.bitmap[min(tops) :])
            return [arrow, letter] if letter else []
    return []


def _bars(bitmap: np.ndarray, shortest: float, least_free: float, x_height: float) -> list[np.ndarray]:
    """A mask for each, if there are one or two."""
    # A scanned bar slopes and wavers by a pixel or two.
    stroke, ink = np.ones((1, round(shortest * x_height) | 1), np.uint8), bitmap.view(np.uint8)
    long = cv2.morphologyEx(cv2.dilate(ink, np.ones((3, 1), np.uint8)), cv2.MORPH_OPEN, stroke, borderValue=[0])
    count, labels = cv2.connectedComponents(long)
    if not 1 < count < 4:
        return []
    runs = _upright_runs(bitmap)
    masks = (_bar(bitmap & (labels == number), runs, least_free, x_height) for number in range(1, count))
    return [mask for mask in masks if mask is not None]


def _pieces_beside(mask: np.ndarray, blob: Blob, x_height: float) -> list[Blob]:
    rest = find_components(blob.bitmap & ~mask)
    solid = (rest.areas > (0.2 * x_height) ** 2) & (rest.boxes[:, 3] - rest.boxes[:, 1] > 0.2 * x_height)
    return [Blob(blob.left + left, blob.top + top, own) for left, top, own in rest.blobs(np.flatnonzero(solid))]


def _arrowheads(ink: np.ndarray, bar: np.ndarray, x_height: float) -> np.ndarray:
    """Of an arrow over letters. A lower barb runs into them, but it mirrors the upper one, which is free."""
    heads, (rows, columns), reach = np.zeros_like(ink), np.nonzero(bar), _BARB * x_height
    if not len(rows) or not 0.25 * x_height < rows.min() < reach:
        return heads
    ups, alongs = np.nonzero(ink[: rows.min()])
    for tip in (columns.min(), columns.max()):
        near = np.abs(alongs - tip) < reach
        own, back = ups[near], np.abs(alongs[near] - tip)
        if len(own) and back[own == own.min()].mean() > back[own == own.max()].mean() + 0.1 * x_height:
            mirrored = round(2 * rows[np.abs(columns - tip) < 2 * reach].mean()) - own
            heads[own, alongs[near]] = heads[mirrored.clip(0, len(ink) - 1), alongs[near]] = True
    if not heads[ups, alongs].all():  # A numerator, or letters that are underlined.
        return np.zeros_like(ink)
    return ink & cv2.dilate(heads.view(np.uint8), np.ones((3, 2), np.uint8)).view(bool)


def _upright_runs(bitmap: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each pixel of ink, the rows at which its upright run starts and ends."""
    rows = np.arange(len(bitmap))[:, None]
    starts = np.maximum.accumulate(np.where(bitmap, 0, rows + 1))
    return starts, np.minimum.accumulate(np.where(bitmap, len(bitmap), rows)[::-1])[::-1]


def _bar(stroke: np.ndarray, runs: tuple[np.ndarray, ...], least_free: float, x_height: float) -> np.ndarray | None:
    """Its edges are traced where nothing touches it, and drawn straight across where something does."""
    columns = np.flatnonzero(stroke.any(axis=0))
    if not len(columns):
        return None
    rows = np.rint((stroke * np.arange(len(stroke))[:, None]).sum(axis=0)[columns] / stroke.sum(axis=0)[columns])
    tops, bottoms = (edge[rows.astype(int), columns] for edge in runs)
    thickness = bottoms - tops
    usual = median_of(thickness)
    free = (thickness > 0) & (thickness <= usual + max(1, 0.05 * x_height))
    # The serifs of a word in heavy print also make a bar, but one that every stem meets.
    if usual > _THICKEST * x_height or free.mean() < least_free:
        return None
    top, bottom = (
        np.interp(np.arange(stroke.shape[1]), columns[free], e[free], np.nan, np.nan) for e in (tops, bottoms)
    )
    row = np.arange(len(stroke))[:, None]
    return (row >= np.floor(top)) & (row < np.ceil(bottom))
