"""Blank upright strips on a coarse raster of a page: where the best one is, how it runs, and where it ends."""

import cv2
import numpy as np

from inftysvm.ranks import median_of
from inftysvm.regions.boxes import runs

CELL = np.array([1 / 3, 3 / 4])
"""Of the raster, in x-heights. Lengths below are in these cells."""
LINE = 2.5
"""The rows that a line of text covers."""
_NARROW_LINES, WIDE_LINES = 7, 2.6
"""The lines of running text that a gutter needs on either side. A river of word spaces has fewer."""
_LEAST_FACED, _SHORT_LINE = 0.3, 15
_WIDE, _REACH = 6, 40
_COLUMN_SHARES = 0.45, 0.66
"""Of the inked width. A column of centred formulas falls short of its margin."""
_ENDS = 13
"""The rows at each end of a gutter that may belong to something over or under the columns."""


def find_seed(inked: np.ndarray, running: np.ndarray, weights: np.ndarray) -> tuple[int, int] | None:
    """The row and the column of a cell in a gutter. `running` marks the running text."""
    if seed := _seed_in_text(inked, running, weights):
        return seed
    found = cv2.connectedComponentsWithStats(_without_spaces(running))[2][1:]
    found = found[found[:, 2] > _SHORT_LINE]
    lines = np.hstack([found[:, :2], found[:, :2] + found[:, 2:4]])
    return _seed_in_middle(inked, lines) or _seed_beside_column(inked, lines)


def _seed_in_text(inked: np.ndarray, running: np.ndarray, weights: np.ndarray) -> tuple[int, int] | None:
    """In the middle of the strip with the most running text along both sides."""
    running = cv2.morphologyEx(running, cv2.MORPH_CLOSE, np.ones((1, 7), np.uint8))
    wide = cv2.dilate(inked, np.ones((1, _WIDE), np.uint8))
    narrow_lines, flanked = _lines_beside(inked, running, 30, weights)
    wide_lines, _ = _lines_beside(wide, running, 49, weights)
    merit = np.where((narrow_lines >= _NARROW_LINES) | (wide_lines >= WIDE_LINES), narrow_lines + wide_lines, 0)
    if not merit.any():
        return None
    # Of two strips that are as long, the wider is the gutter, and the other parts labels from their items.
    merit = (merit + cv2.blur(merit, (9, 1)) / 2) * (merit > 0) * (1 + flanked)
    row, column = np.unravel_index(merit.argmax(), merit.shape)
    blocked = np.flatnonzero(inked[:, column])
    strip = np.arange(blocked[blocked < row].max(initial=-1) + 1, blocked[blocked > row].min(initial=len(inked)))
    rows = strip[flanked[strip, column]] if flanked[row, column] else strip
    return int(rows[len(rows) // 2]), int(column)


def _seed_in_middle(inked: np.ndarray, lines: np.ndarray) -> tuple[int, int] | None:
    """Columns of formulas have few long lines. But their prose starts at the left edge, and just past the middle."""
    width = inked.shape[1]
    for start in np.unique(lines[(lines[:, 0] > 0.48 * width) & (lines[:, 0] < 0.6 * width), 0]).tolist():
        right, left = lines[(lines[:, 0] >= start) & (lines[:, 0] <= start + 1)], lines[lines[:, 0] <= 1]
        top, bottom = right[:, 1].min(), right[:, 3].max()
        beside = (left[:, 3] > top) & (left[:, 1] < bottom)
        is_clear = not inked[top:bottom, start - 3 : start].any()
        if is_clear and len(right) > 2 and beside.sum() > 1 and bottom - top > _NARROW_LINES * LINE:
            return (top + bottom) // 2, start - 2
    return None


def _seed_beside_column(inked: np.ndarray, lines: np.ndarray) -> tuple[int, int] | None:
    """One column is justified prose, and the other has next to none, as on a paper's last page."""
    width = inked.shape[1]
    shares = (lines[:, 2] - lines[:, 0]) / width
    lines = lines[(shares > _COLUMN_SHARES[0]) & (shares < _COLUMN_SHARES[1])]
    for own, is_left in ((lines[lines[:, 0] <= 1], True), (lines[lines[:, 2] >= width - 1], False)):
        edges = own[:, 2] if is_left else own[:, 0]
        edge = int(np.bincount(edges, minlength=1).argmax())
        own, column = own[np.abs(edges - edge) <= 1], edge + 2 if is_left else edge - 3
        if (own[:, 3] - own[:, 1]).sum() >= _NARROW_LINES * LINE:
            top, bottom = own[:, 1].min(), own[:, 3].max()
            other = inked[top:bottom, column:] if is_left else inked[top:bottom, :column]
            if other.any() and not inked[top:bottom, column - 1 : column + 2].any():
                return (top + bottom) // 2, column
    return None


def _without_spaces(raster: np.ndarray) -> np.ndarray:
    return cv2.morphologyEx(np.ascontiguousarray(raster), cv2.MORPH_CLOSE, np.ones((1, 5), np.uint8))


def _lines_beside(
    inked: np.ndarray, running: np.ndarray, length: int, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each blank cell, the lines of that length on the poorer side of its upright run; and if it has two itself."""
    line, reach = np.ones((1, length), np.uint8), np.ones((1, _REACH), np.uint8)
    left, right = (
        cv2.dilate(cv2.erode(running, line, anchor=(end, 0), borderValue=[0]), reach, anchor=(far, 0))
        for end, far in ((length - 1, _REACH - 1), (0, 0))
    )
    blank, lines = inked == 0, np.zeros(inked.shape, np.float32)
    own = np.s_[:, np.flatnonzero((left & blank).any(axis=0) & (right & blank).any(axis=0))]
    if not len(own[1]):
        return lines, np.logical_and(left, right)
    blank = blank[own]
    strips = np.cumsum(inked[own], axis=0, dtype=np.int32) + np.arange(blank.shape[1]) * (len(inked) + 1)
    # In a derivation, short lines of prose take turns with centred formulas, and nothing stands across from them.
    # The many lines of double-spaced columns may take turns too.
    ends = (inked.shape[1] - inked[:, ::-1].argmax(axis=1)) * inked.any(axis=1)
    has_left, has_right = ((side[own] > 0) & blank for side in (left, right))
    weights, count = weights[own], blank.shape[1] * (len(inked) + 1)
    on_left, on_right, faced = (
        np.bincount(strips[cells], weights[cells], count)
        for cells in (has_left, has_right, has_left & (own[1] < ends[:, None]))
    )
    counts = np.minimum(on_left, on_right) / LINE
    counts *= (faced > _LEAST_FACED * LINE * counts) | (counts >= _NARROW_LINES)
    lines[own] = counts[strips] * blank
    return lines, np.logical_and(left, right)


def course_from(inked: np.ndarray, row: int, column: int) -> tuple[int, np.ndarray]:
    """The first row of a gutter, and its column in each. In a photograph or near a book's spine, it leans and bends."""
    up, down = (_wide_way(rows, column) for rows in (inked[row::-1], inked[row:]))
    course = np.array(up[:0:-1] + down)
    first = row + 1 - len(up)
    # Keep clear of the text, whose stops and hyphens may be too faint to show.
    steps = np.arange(1, 10)
    padded = np.pad(inked[first : first + len(course)], [(0, 0), (9, 9)])
    near = [np.take_along_axis(padded, course[:, None] + 9 + way * steps, axis=1) > 0 for way in (-1, 1)]
    left, right = (np.where(side, steps, 9).min(axis=1) for side in near)
    return first, course + (right - left + 1) // 2


def _wide_way(inked: np.ndarray, column: int) -> list[int]:
    """One that goes round the end of a line, rather than through one of its spaces, if it gets as far."""
    closed = _without_spaces(inked)
    wide = [] if closed[0, column] else _way(closed, column, 0)
    return wide if len(wide) == len(inked) else max(wide, _way(inked, column), key=len)


def _way(inked: np.ndarray, column: int, past_blots: int = 2) -> list[int]:
    """The straightest of the longest ways through the blank cells, from a column of the first row."""
    fronts = [np.arange(inked.shape[1]) == column]
    for number, row in enumerate(inked[1:]):
        front = fronts[-1] if number % 3 else np.convolve(fronts[-1], [True] * 3, "same")
        if not (front := front & (row == 0)).any():
            break
        fronts.append(front)
    way: list[int] = []
    for front in fronts[::-1]:
        if way[-1:] == [column] and front[column]:
            way.append(column)
            continue
        places = np.flatnonzero(front)
        wanted = column if not way else way[-1] + 0.6 * np.sign(column - way[-1])
        way.append(int(places[np.abs(places - wanted).argmin()]))
    way.reverse()
    # A blot may close a gutter for a line. What spans the columns would have blank rows over or under it.
    end = len(way)
    if past_blots and inked[max(end - 3, 0) : end + 6].any(axis=1).all():
        for skipped in range(1, min(5, len(inked) - end)):
            onward = [] if inked[end + skipped, way[-1]] else _way(inked[end + skipped :], way[-1], past_blots - 1)
            rows = inked[end + skipped :][: len(onward)]
            if (rows[:, : way[-1]].any(axis=1) & rows[:, way[-1] :].any(axis=1)).sum() > _NARROW_LINES * LINE / 2:
                return way + way[-1:] * skipped + onward
    return way


def ends_of(inked: np.ndarray, rows: np.ndarray, course: np.ndarray) -> tuple[float, float, float, float]:
    """In rows. A strip may run on through a line that spans the columns, or between the parts of a running head."""
    clear = rows[~inked[rows].any(axis=1)]
    bands = [clear[run] for run in runs(clear, clear + 1)]
    on_left = np.arange(inked.shape[1]) < course[:, None]
    sides = [rows[(inked[rows] & side).any(axis=1)] for side in (on_left, ~on_left)]
    both = np.intersect1d(*sides)
    # The blank rows between two lines of a column.
    steps = [np.diff(side)[np.diff(side) > 1] - 1 for side in sides]
    usual = max(median_of(own) if len(own) > len(side) / 8 else 0.5 for own, side in zip(steps, sides, strict=True))

    def cuts(end: int, edge: int) -> tuple[float, float]:
        inked_rows = np.setdiff1d(rows, clear)
        last = inked_rows[np.abs(inked_rows - end).argmin()]
        near = [band for band in bands if np.abs(band - last).min() < _ENDS and abs(band[0] - end) < len(rows) / 2]
        if not near:
            return end, end
        widest = max(near, key=lambda band: (len(band), -abs(band[0] - end)))
        middle, depth = float(widest.mean()) + 0.5, np.abs(widest - last).min()
        if end != edge:
            passes_text = ((both - end) * (both - middle) < 0).any()
            return (middle, middle) if len(widest) >= usual + 1.5 or not passes_text else (end, end)
        return end, middle if len(widest) >= usual + (1.5 if depth < 2 * LINE else 4) else end

    top, head = cuts(int(rows[0]), 0)
    bottom, foot = cuts(int(rows[-1]) + 1, len(inked))
    return (top, head, foot, bottom) if head < foot else (rows[0], rows[0], rows[-1] + 1, rows[-1] + 1)
