"""Arrays of boxes, one to a row: left, top, right, bottom."""

from itertools import pairwise

import numpy as np

from inftysvm.imaging.runs import connected

NO_BOXES = np.zeros((0, 4))


def around(boxes: np.ndarray) -> np.ndarray:
    sides = boxes.T.copy()  # numpy is slow along short rows.
    return np.concatenate([sides[:2].min(axis=1), sides[2:].max(axis=1)])


def centres(boxes: np.ndarray) -> np.ndarray:
    return (boxes[..., :2] + boxes[..., 2:]) / 2


def extents(boxes: np.ndarray) -> np.ndarray:
    """The widths and the heights."""
    return np.subtract(boxes.T[2:], boxes.T[:2], order="C")


def grown(box: np.ndarray, across: float, down: float) -> np.ndarray:
    return box + np.array([-across, -down, across, down])


def _both(ways: np.ndarray) -> np.ndarray:
    return ways[:, 0] & ways[:, 1]


def centred_in(boxes: np.ndarray, box: np.ndarray) -> np.ndarray:
    middle = centres(boxes)
    return _both((middle >= box[:2]) & (middle < box[2:]))


def within(boxes: np.ndarray, box: np.ndarray) -> np.ndarray:
    return _both((boxes[:, :2] >= box[:2]) & (boxes[:, 2:] <= box[2:]))


def touching(boxes: np.ndarray, box: np.ndarray) -> np.ndarray:
    return _both((boxes[:, 2:] > box[:2]) & (boxes[:, :2] < box[2:]))


def merged(boxes: np.ndarray, first: np.ndarray, second: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The box of each group that the links (first[i], second[i]) make, and the group of each box."""
    roots, groups = np.unique(connected(len(boxes), first, second), return_inverse=True)
    sides = boxes[roots].T.copy()
    for extreme, side, own in zip((np.minimum, np.minimum, np.maximum, np.maximum), sides, boxes.T, strict=True):
        extreme.at(side, groups, own)
    return sides.T, groups


def runs(starts: np.ndarray, ends: np.ndarray, gap: float = 0) -> list[np.ndarray]:
    """The indices of intervals, in the groups that more than `gap` parts from each other, in order."""
    order = starts.argsort(kind="stable")
    breaks = (starts[order][1:] > np.maximum.accumulate(ends[order])[:-1] + gap).nonzero()[0] + 1
    return split(order, breaks)


def split(values: np.ndarray, breaks: np.ndarray) -> list[np.ndarray]:
    """Several times as quick as numpy's own, and with no piece for no values."""
    return [values[start:end] for start, end in pairwise([0, *breaks.tolist(), len(values)])] if len(values) else []


def without(members: np.ndarray, others: np.ndarray | list[int]) -> np.ndarray:
    """numpy's own difference of sets sorts them first, which is several times slower."""
    return members[~np.isin(members, others)] if len(others) else members


def cells_of(boxes: np.ndarray, origin: np.ndarray, cell: np.ndarray) -> np.ndarray:
    """The boxes on a raster, each at least one cell in size."""
    cells = np.rint((boxes - np.tile(origin, 2)) / np.tile(cell, 2)).astype(int).clip(0)
    cells[:, 2:] = np.maximum(cells[:, 2:], cells[:, :2] + 1)
    return cells


def painted(cells: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    raster = np.zeros(shape, np.uint8)
    for left, top, right, bottom in cells.tolist():
        raster[top:bottom, left:right] = 1
    return raster
