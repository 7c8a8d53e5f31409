"""Splits a page at its gutters into columns, in reading order."""

from typing import NamedTuple

import cv2
import numpy as np

from inftysvm.regions.boxes import around, cells_of, centred_in, centres, extents, painted, runs

_CELL = np.array([1 / 3, 3 / 4])
"""Of the raster, in x-heights. Lengths below are in these cells."""
_LINE = 2.5
"""The rows that a line of text covers."""
_NARROW_LINES, _WIDE_LINES = 7, 2.6
"""The lines of running text that a gutter needs on either side. A river of word spaces has fewer."""
_WIDE, _REACH = 6, 40
_ENDS = 13
"""The rows at each end of a gutter that may belong to something over or under the columns."""
_LONG_LINE, _END_LINES, _WIDEST_SPACE = 20, 7, 1.9
"""In x-heights."""


class Layout(NamedTuple):
    """What lies on a page: phrases, rules, and tables and figures as wholes. Arrays have one entry for each."""

    boxes: np.ndarray
    running: np.ndarray
    """Whether it is such as columns are made of. Formulas aren't, or matrices and equation numbers would be cut off."""
    faint: np.ndarray
    """Whether it may lie in a gutter: a speck, or a scrap of a column rule."""
    ranks: np.ndarray
    """Its place in the engine's order, or -1."""
    engine_lines: np.ndarray
    walls: np.ndarray
    """The long upright rules, which are not among the `boxes`."""
    x_height: float


class _Gutter(NamedTuple):
    xs: np.ndarray
    ys: np.ndarray
    """Its course, in pixels."""
    top: float
    head: float
    foot: float
    bottom: float
    """From `top` to `head` and from `foot` to `bottom`, a running head or foot is parted by the same gutter."""


def find_columns(layout: Layout, own: np.ndarray, depth: int = 7) -> list[np.ndarray]:
    """The indices of what is above two columns, in the left one, in the right one, and below. Rules are in none."""
    gutter = _gutter(layout, own[~layout.faint[own]]) if depth else None
    if gutter is None:
        return [own] if len(own) else []
    x, y = centres(layout.boxes[own]).T
    beyond = (x - np.interp(y, gutter.ys, gutter.xs)) / layout.x_height
    band = np.searchsorted([gutter.top, gutter.head, gutter.foot, gutter.bottom], y)
    part = 2 * band + ((beyond > 0) & (band > 0) & (band < 4))
    for left, right in ((2, 3), (6, 7)):  # A gap as narrow as this may be a space in a title.
        start, end = layout.boxes[own[part == left], 2], layout.boxes[own[part == right], 0]
        if end.min(initial=np.inf) - start.max(initial=-np.inf) < 3 * layout.x_height:
            part[part == right] = left
    tall = extents(layout.boxes[own])[1] > 8 * layout.x_height
    part[layout.faint[own] & (band == 2) & (np.abs(beyond) < np.where(tall, 3, 0.5))] = -1
    parts = [own[part == number] for number in range(9)]
    parts[4:6] = _in_rows(layout, *parts[4:6]) or parts[4:6]
    return [column for members in parts for column in find_columns(layout, members, depth - 1)]


def _in_rows(layout: Layout, left: np.ndarray, right: np.ndarray) -> list[np.ndarray]:
    """Terms beside their definitions, or headings beside their text, each before its own; nothing for true columns."""
    terms, text = (layout.boxes[own[~layout.faint[own]]] / layout.x_height for own in (left, right))
    if not len(terms) or not len(text) or extents(around(terms))[0] > 0.7 * extents(around(text))[0]:
        return []
    groups = np.array([around(terms[run]) for run in runs(terms[:, 1], terms[:, 3], 1.6)])
    starts = np.array([text[run, 1].min() for run in runs(text[:, 1], text[:, 3], 1.6)])
    matched = np.abs(groups[:, 1:2] - starts).min(axis=1) < 0.8
    beside = ((groups[:, 1:2] < text[:, 3]) & (groups[:, 3:] > text[:, 1])).any(axis=1)
    if matched.sum() < max(3, 0.8 * beside.sum()) or extents(groups)[1].max() > 4 * _LINE:
        return []
    tops = (groups[1:, 1] - 0.8) * layout.x_height
    rows = [np.searchsorted(tops, centres(layout.boxes[own])[:, 1]) for own in (left, right)]
    return [own[places == row] for row in range(len(groups)) for own, places in zip((left, right), rows, strict=True)]


def _gutter(layout: Layout, own: np.ndarray) -> _Gutter | None:
    """The blank strip with the most running text along both sides."""
    if layout.running[own].sum() < 2:
        return None
    boxes, whole = layout.boxes[own], around(layout.boxes[own])
    if (extents(whole) < np.array([20, 5]) * layout.x_height).any():
        return None
    cell = np.maximum(_CELL * layout.x_height, extents(whole) / 1200)
    cells = cells_of(boxes, whole[:2], cell)
    inked = painted(cells, tuple(cells[:, :1:-1].max(axis=0)))
    crossed = painted(cells_of(layout.engine_lines, whole[:2], cell), inked.shape)
    # A gap counts for more where it parts two of the engine's lines, and for less within one.
    weights = np.where(crossed, 0.5, 1.4) if (layout.ranks[own] >= 0).mean() > 0.5 else np.ones(inked.shape)
    ruled = [(row, column) for column, row in ((_ruled_gutters(layout, own) - whole[:2]) / cell).astype(int).tolist()]
    seed = next((place for place in ruled if not inked[place]), None)
    seed = seed or _seed(inked, painted(cells[layout.running[own]], inked.shape), weights)
    if seed is None:
        return None
    first, course = _followed(inked, *seed)
    rows = np.arange(first, first + len(course))
    ends = np.array(_ends(inked, rows, course))
    edges = np.select([ends == 0, ends == len(inked)], [-np.inf, np.inf], whole[1] + ends * cell[1])
    xs, ys = whole[0] + (course + 0.5) * cell[0], whole[1] + (rows + 0.5) * cell[1]
    return _cut_by_engine(layout, own, _cut_at_spaces(layout, own, _Gutter(xs, ys, *edges)))


def _ruled_gutters(layout: Layout, own: np.ndarray) -> np.ndarray:
    """The middle of each rule that has long lines on both sides, however far from it they start."""
    boxes = layout.boxes[own[layout.running[own]]]
    boxes = boxes[extents(boxes)[0] > _LONG_LINE * layout.x_height]
    (x, y), walls = centres(boxes).T, layout.walls[centred_in(layout.walls, around(layout.boxes[own]))]
    level, left = (y > walls[:, 1:2]) & (y < walls[:, 3:]), x < walls[:, :1]
    return centres(walls[np.minimum((level & left).sum(axis=1), (level & ~left).sum(axis=1)) > _WIDE_LINES])


def _seed(inked: np.ndarray, running: np.ndarray, weights: np.ndarray) -> tuple[int, int] | None:
    """The row and the column of a cell in the middle of the best upright strip."""
    running = cv2.morphologyEx(running, cv2.MORPH_CLOSE, np.ones((1, 7), np.uint8))
    wide = cv2.dilate(inked, np.ones((1, _WIDE), np.uint8))
    narrow_lines, flanked = _lines_beside(inked, running, 30, weights)
    wide_lines, _ = _lines_beside(wide, running, 49, weights)
    merit = np.where((narrow_lines >= _NARROW_LINES) | (wide_lines >= _WIDE_LINES), narrow_lines + wide_lines, 0)
    if not merit.any():
        return None
    # Of two strips that are as long, the wider is the gutter, and the other parts labels from their items.
    merit = (merit + cv2.blur(merit, (9, 1)) / 2) * (merit > 0) * (1 + flanked)
    row, column = np.unravel_index(merit.argmax(), merit.shape)
    blocked = np.flatnonzero(inked[:, column])
    strip = np.arange(blocked[blocked < row].max(initial=-1) + 1, blocked[blocked > row].min(initial=len(inked)))
    rows = strip[flanked[strip, column]] if flanked[row, column] else strip
    return int(rows[len(rows) // 2]), int(column)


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
    blank = blank[own]
    strips = np.cumsum(inked[own], axis=0, dtype=np.int32) + np.arange(blank.shape[1]) * (len(inked) + 1)
    counts = [np.bincount(strips.ravel(), (side[own] * blank * weights[own]).ravel()) for side in (left, right)]
    lines[own] = np.minimum(*counts)[strips] * blank / _LINE
    return lines, np.logical_and(left, right)


def _followed(inked: np.ndarray, row: int, column: int) -> tuple[int, np.ndarray]:
    """The first row of a gutter, and its column in each. In a photograph or near a book's spine, it leans and bends."""
    up, down = _way(inked[row::-1], column), _way(inked[row:], column)
    course = np.array(up[:0:-1] + down)
    first = row + 1 - len(up)
    # Keep clear of the text, whose stops and hyphens may be too faint to show.
    steps = np.arange(1, 10)
    padded = np.pad(inked[first : first + len(course)], [(0, 0), (9, 9)])
    near = [np.take_along_axis(padded, course[:, None] + 9 + way * steps, axis=1) > 0 for way in (-1, 1)]
    left, right = (np.where(side, steps, 9).min(axis=1) for side in near)
    return first, course + (right - left + 1) // 2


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
            if (rows[:, : way[-1]].any(axis=1) & rows[:, way[-1] :].any(axis=1)).sum() > _NARROW_LINES * _LINE / 2:
                return way + way[-1:] * skipped + onward
    return way


def _ends(inked: np.ndarray, rows: np.ndarray, course: np.ndarray) -> tuple[float, float, float, float]:
    """In rows. A strip may run on through a line that spans the columns, or between the parts of a running head."""
    clear = rows[~inked[rows].any(axis=1)]
    bands = [clear[run] for run in runs(clear, clear + 1)]
    on_left = np.arange(inked.shape[1]) < course[:, None]
    sides = [rows[(inked[rows] & side).any(axis=1)] for side in (on_left, ~on_left)]
    both = np.intersect1d(*sides)
    # The blank rows between two lines of a column.
    steps = [np.diff(side)[np.diff(side) > 1] - 1 for side in sides]
    usual = max(
        float(np.median(own)) if len(own) > len(side) / 8 else 0.5 for own, side in zip(steps, sides, strict=True)
    )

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
        return end, middle if len(widest) >= usual + (1.5 if depth < 2 * _LINE else 4) else end

    top, head = cuts(int(rows[0]), 0)
    bottom, foot = cuts(int(rows[-1]) + 1, len(inked))
    return (top, head, foot, bottom) if head < foot else (rows[0], rows[0], rows[-1] + 1, rows[-1] + 1)


def _cut_at_spaces(layout: Layout, own: np.ndarray, gutter: _Gutter) -> _Gutter:
    """Where text flows round a figure, the gutter may run on through a space in a full line over or under it."""
    size, boxes = layout.x_height, layout.boxes[own]
    boxes = boxes[(centres(boxes)[:, 1] > gutter.head) & (centres(boxes)[:, 1] < gutter.foot)]
    x, y = centres(boxes).T
    course = np.interp(y, gutter.ys, gutter.xs)
    left, right = (boxes[side] for side in ((x < course), (x >= course)))
    level = np.minimum(left[:, 3:], right[:, 3]) - np.maximum(left[:, 1:2], right[:, 1]) > size / 2
    gaps = np.where(level, right[:, 0] - left[:, 2:3], np.inf).min(axis=1, initial=np.inf)
    top, bottom = boxes[:, 1].min(initial=np.inf), boxes[:, 3].max(initial=-np.inf)
    at_head, at_foot = left[:, 1] < top + _END_LINES * size, left[:, 3] > bottom - _END_LINES * size
    if bottom - top < 3 * _END_LINES * size:
        return gutter
    # Figures may stand closer together than columns do.
    is_tall = (level & (np.maximum(extents(left)[1][:, None], extents(right)[1]) > _END_LINES * size)).any(axis=1)
    is_space = gaps < min(_WIDEST_SPACE * size, 0.7 * gaps[~(at_head | at_foot | is_tall)].min(initial=np.inf))
    if len(lines := left[is_space & at_head & ~is_tall]) == 1:
        gutter = gutter._replace(top=lines[0, 3], head=lines[0, 3])
    if len(lines := left[is_space & at_foot & ~is_tall]) == 1:
        gutter = gutter._replace(foot=lines[0, 1], bottom=lines[0, 1])
    return gutter


def _cut_by_engine(layout: Layout, own: np.ndarray, gutter: _Gutter) -> _Gutter:
    """Where both columns pause at one height, only the engine can tell whether they start afresh below."""
    x, y = centres(layout.boxes[own]).T
    inside = (y > gutter.head) & (y < gutter.foot)
    boxes, ranks = layout.boxes[own[inside]], layout.ranks[own[inside]]
    right = (x > np.interp(y, gutter.ys, gutter.xs))[inside]
    for band in runs(boxes[:, 1], boxes[:, 3], 3 * layout.x_height)[1:]:
        edge = boxes[band, 1].min() - layout.x_height
        below = boxes[:, 1] > edge
        earlier, later = ranks[~below & right & (ranks >= 0)], ranks[below & ~right & (ranks >= 0)]
        if len(earlier) and len(later) and (below & right).any() and earlier.max() < later.min():
            return gutter._replace(foot=edge, bottom=edge)
    return gutter
