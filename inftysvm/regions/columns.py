"""Splits a page at its gutters into columns, in reading order."""

from typing import NamedTuple

import numpy as np

from inftysvm.ranks import median_of
from inftysvm.regions.boxes import around, cells_of, centred_in, centres, extents, painted, runs
from inftysvm.regions.gutters import CELL, LINE, WIDE_LINES, course_from, ends_of, find_seed

_LONG_LINE, _END_LINES, _WIDEST_SPACE, _WIDEST_PLAIN_SPACE = 20, 7, 1.9, 1.5
"""In x-heights."""
_TITLE_LINES = 4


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
    if matched.sum() < max(3, 0.8 * beside.sum()) or extents(groups)[1].max() > 4 * LINE:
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
    cell = np.maximum(CELL * layout.x_height, extents(whole) / 1200)
    cells = cells_of(boxes, whole[:2], cell)
    inked = painted(cells, tuple(cells[:, :1:-1].max(axis=0)))
    crossed = painted(cells_of(layout.engine_lines, whole[:2], cell), inked.shape)
    # A gap counts for more where it parts two of the engine's lines, and for less within one.
    weights = np.where(crossed, 0.5, 1.4) if (layout.ranks[own] >= 0).mean() > 0.5 else np.ones(inked.shape)
    ruled = [(row, column) for column, row in ((_ruled_gutters(layout, own) - whole[:2]) / cell).astype(int).tolist()]
    seed = next((place for place in ruled if not inked[place]), None)
    seed = seed or find_seed(inked, painted(cells[layout.running[own]], inked.shape), weights)
    if seed is None:
        return None
    first, course = course_from(inked, *seed)
    rows = np.arange(first, first + len(course))
    ends = np.array(ends_of(inked, rows, course))
    edges = np.select([ends == 0, ends == len(inked)], [-np.inf, np.inf], whole[1] + ends * cell[1])
    xs, ys = whole[0] + (course + 0.5) * cell[0], whole[1] + (rows + 0.5) * cell[1]
    return _cut_by_engine(layout, own, _cut_at_spaces(layout, own, _Gutter(xs, ys, *edges)))


def _ruled_gutters(layout: Layout, own: np.ndarray) -> np.ndarray:
    """The middle of each rule that has long lines on both sides, however far from it they start."""
    boxes = layout.boxes[own[layout.running[own]]]
    boxes = boxes[extents(boxes)[0] > _LONG_LINE * layout.x_height]
    (x, y), walls = centres(boxes).T, layout.walls[centred_in(layout.walls, around(layout.boxes[own]))]
    level, left = (y > walls[:, 1:2]) & (y < walls[:, 3:]), x < walls[:, :1]
    return centres(walls[np.minimum((level & left).sum(axis=1), (level & ~left).sum(axis=1)) > WIDE_LINES])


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
    elif (end := _end_of_title(left[~is_tall], gaps[~is_tall], size)) is not None:
        gutter = gutter._replace(top=end, head=end)
    if len(lines := left[is_space & at_foot & ~is_tall]) == 1:
        gutter = gutter._replace(foot=lines[0, 1], bottom=lines[0, 1])
    return gutter


def _end_of_title(boxes: np.ndarray, gaps: np.ndarray, size: float) -> float | None:
    """Of the first lines, while each has a mere space where the gutter is. A title's is wide, but so is its type."""
    end = None
    for line in runs(boxes[:, 1], boxes[:, 3])[:_TITLE_LINES] if len(boxes) else ():
        if gaps[line].min() > max(0.5 * median_of(extents(boxes[line])[1]), _WIDEST_PLAIN_SPACE * size):
            break
        end = boxes[line, 3].max()
    return end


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
