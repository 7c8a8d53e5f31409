"""Splits a page at its gutters into blocks, in reading order."""

import cv2
import numpy as np

_CELLS = 2
"""To an x-height."""
_LEAST_LINES = 3


def blocks(boxes: np.ndarray, x_height: float, depth: int = 6) -> list[np.ndarray]:
    """The indices of each block's boxes: what is above two columns, the left one, the right one, what is below."""
    gutter = _gutter(boxes, x_height) if depth and len(boxes) > 60 else None
    if gutter is None:
        return [np.arange(len(boxes))] if len(boxes) else []
    x, top, bottom = gutter
    across, down = ((boxes[:, :2] + boxes[:, 2:]) / 2).T
    part = np.select([down < top, down >= bottom, across < x], [0, 3, 1], 2)
    members = [np.flatnonzero(part == number) for number in range(4)]
    return [own[block] for own in members for block in blocks(boxes[own], x_height, depth - 1)]


def _gutter(boxes: np.ndarray, x_height: float) -> tuple[float, float, float] | None:
    """The blank upright strip with the most running text along both sides: its x, top and bottom."""
    origin = boxes[:, :2].min(axis=0)
    cell = max(x_height / _CELLS, (boxes[:, 2:].max(axis=0) - origin).max() / 2000)
    cells = ((boxes - np.tile(origin, 2)) / cell + [0, 0, 1, 1]).astype(int)
    inked = np.zeros(cells[:, :1:-1].max(axis=0), np.uint8)
    for left, top, right, bottom in cells.tolist():
        inked[top:bottom, left:right] = 1
    # Word spaces are bridged, so that only a gutter stays blank.
    lines = cv2.morphologyEx(inked, cv2.MORPH_CLOSE, np.ones((1, 3), np.uint8))
    running = cv2.morphologyEx(lines, cv2.MORPH_OPEN, np.ones((1, 12 * _CELLS + 1), np.uint8), borderValue=[0])
    reach = np.ones((1, 10 * _CELLS), np.uint8)
    on_left, on_right = (cv2.dilate(running, reach, anchor=(anchor, 0)) for anchor in (reach.size - 1, 0))
    blank = cv2.dilate(lines, np.ones((1, 2), np.uint8)) == 0
    # Number the blank upright runs, and count the text beside each.
    runs = np.cumsum(~blank, axis=0) + np.arange(blank.shape[1]) * (len(blank) + 1)
    beside = np.minimum(*(np.bincount(runs[blank], side[blank], minlength=1) for side in (on_left, on_right)))
    if beside.max() < _LEAST_LINES * 1.6 * _CELLS:
        return None
    rows, columns = np.nonzero(blank & (runs == beside.argmax()))
    # The strip may run on through part of a full-width line, which must stay whole.
    clear = [row for row in rows.tolist() if not inked[row].any() or row in (0, len(inked) - 1)] or rows.tolist()
    flanked = rows[np.maximum(on_left, on_right)[rows, columns] > 0]
    top, bottom = min(clear[0], flanked[0] + 2 * _CELLS), max(clear[-1], flanked[-1] - 2 * _CELLS) + 1
    return origin[0] + columns[0] * cell, origin[1] + top * cell, origin[1] + bottom * cell
