"""Finds tables: between rules on the whole page, and by their blank columns within a column of text."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np

from inftysvm.regions.boxes import around, centred_in, centres, extents, grown, runs, touching, within
from inftysvm.regions.grids import CELL_GAP, Grid, grid_of, table_of
from inftysvm.regions.parts import Part, Region
from inftysvm.regions.sheet import Sheet

_CAPTION = re.compile(r"(?i)tab[l1I|]|tab\.|f[il1]g[u.]|ﬁg[u.]")
_LISTING = re.compile(r"(?i)a[l1I|]gor|procedure|l[il1]st[il1]ng")

# In x-heights.
_NARROWEST = 7
_PROSE = 17
"""The least width of a column of running text."""


def rule_glyphs(sheet: Sheet, box: np.ndarray) -> np.ndarray:
    """The glyphs in a table's box that are its rules, or parts of them."""
    units, size = sheet.units, sheet.x_height
    near = np.flatnonzero(within(units.ink, grown(box, size, size)))
    across, down, frames = (own[touching(own, grown(box, size, size))] for own in sheet.rules)
    # A fraction's bar is short, and within its cell.
    stacked = [bar for bar in near.tolist() if bar in units.stacks]
    parting = [bar for bar in stacked if _parts_columns(sheet, bar)]
    bars, ruling = units.ink[[bar for bar in stacked if bar not in parting]], np.isin(near, parting)
    for rule in np.vstack([across, down]):
        if extents(rule)[0] > 0.6 * extents(box)[0] or not within(bars, grown(rule, 1, 1)).any():
            ruling |= within(units.ink[near], grown(rule, 0.15 * size, 0.15 * size))
    # Between two level rules, the piece of an upright one may be too short to have been found.
    width, height = extents(units.ink[near]) / size
    in_line = (np.abs(centres(units.ink[near])[:, :1] - centres(down)[:, 0]) < 0.2 * size).any(axis=1)
    ruling |= in_line & (width < 0.3) & (height > 1.2)
    for frame in frames:
        ruling |= (np.abs(units.ink[near] - frame) < size).all(axis=1)
    return near[ruling]


def _parts_columns(sheet: Sheet, bar: int) -> bool:
    return extents(sheet.units.ink[bar])[0] > 5 * sheet.x_height and any(
        _count_columns(sheet.units.boxes[part], CELL_GAP * sheet.x_height) > 1 for part in sheet.units.stacks[bar]
    )


def _lines(boxes: np.ndarray, size: float) -> list[np.ndarray]:
    """A descender may reach into the next line, and a stop may lie a little under its own."""
    middles, reach = centres(boxes)[:, 1], np.maximum(extents(boxes)[1] / 2 - 0.15 * size, 0.35 * size)
    return runs(middles - reach, middles + reach)


def _count_columns(boxes: np.ndarray, gap: float) -> int:
    return len(runs(boxes[:, 0], boxes[:, 2], gap))


def ruled_tables(sheet: Sheet, drawings: np.ndarray) -> tuple[Sheet, list[Part]]:
    """Tables and pseudo-code between rules of one length. In the sheet that is returned, those hold no fractions."""
    size, rules = sheet.x_height, sheet.rules.across
    rules = rules[extents(rules)[0] > _NARROWEST * size]
    rules = rules[np.argsort(-extents(rules)[0], kind="stable")]
    parts: list[Part] = []
    while len(rules):
        alike = (np.abs(rules[:, ::2] - rules[0, ::2]) < 1.2 * size).all(axis=1)
        own, rules = rules[alike], rules[~alike]
        if len(own) < 2:
            continue
        loose = sheet.without_stacks_on(rule_glyphs(sheet, around(own)).tolist())
        for box in _ruled_boxes(loose, own[np.argsort(own[:, 1])]):
            if centred_in(drawings, box).any() or any(touching(box[None], part.box)[0] for part in parts):
                continue
            if part := _ruled_part(loose, box, [part.box for part in parts]):
                parts.append(part)
                sheet = sheet.without_stacks_on(rule_glyphs(sheet, part.box).tolist())
                rules = rules[~centred_in(rules, grown(part.box, size, size))]
    return sheet, parts


def _text_in(sheet: Sheet, box: np.ndarray, ruled: np.ndarray) -> np.ndarray:
    return np.setdiff1d(np.flatnonzero(sheet.units.free & centred_in(sheet.units.boxes, box)), ruled)


def _ruled_boxes(sheet: Sheet, rules: np.ndarray) -> Iterator[np.ndarray]:
    """Each run of the bands between these rules that might be rows."""
    ruled = rule_glyphs(sheet, around(rules))
    bands = [around(np.array(pair)) for pair in pairwise(rules)]
    listed = False
    verdicts = []
    for band in bands:
        members = _text_in(sheet, band, ruled)
        verdicts.append(listed or _holds_rows(sheet, band, members))
        listed = not listed and _is_listing(sheet, members)
        verdicts[-1] |= listed
    for holds_rows, run in groupby(zip(verdicts, bands, strict=True), key=lambda pair: pair[0]):
        if holds_rows:
            yield around(np.array([band for _, band in run]))


def _first_line(sheet: Sheet, members: np.ndarray) -> str:
    boxes = sheet.units.boxes[members]
    return sheet.spelling(members[runs(boxes[:, 1], boxes[:, 3])[0]]) if len(members) else ""


def _is_listing(sheet: Sheet, members: np.ndarray) -> bool:
    """Whether they are the title over some pseudo-code, and no column's heading."""
    if not 0 < len(members) < 300 or not _LISTING.match(_first_line(sheet, members)):
        return False
    return _count_columns(sheet.units.boxes[members], 2 * sheet.x_height) == 1


def _holds_rows(sheet: Sheet, band: np.ndarray, members: np.ndarray) -> bool:
    size, (width, height) = sheet.x_height, extents(band)
    walls = sheet.rules.down[touching(sheet.rules.down, grown(band, size, 0))]
    walls = walls[np.minimum(walls[:, 3], band[3]) - np.maximum(walls[:, 1], band[1]) > 0.7 * height]
    if not len(members):
        return height < 1.8 * size or len(walls) > 1
    text = around(sheet.units.boxes[members])
    if not within(text[None], grown(band, 1.5 * size, size))[0]:
        return False
    if len(walls) > (1 if height < 12 * size else 2):
        return True
    padding, first = text[1::2] - band[1::2], _first_line(sheet, members)
    if np.abs(padding).max() > 3.6 * size or _CAPTION.match(first):
        return False
    grid = grid_of(sheet, members)
    lines = sheet.phrases(members, 1.7, grid.size)
    longest = np.array([extents(grid.phrases.boxes[level])[0].max() for level in grid.levels])
    prose = (lines.is_prose & (extents(lines.boxes)[0] > 0.8 * width)).any() and longest.max() > 0.45 * width
    if len(grid.levels) == 1:
        return len(grid.levels[0]) > 2 or not first.endswith(".") or not grid.phrases.is_prose.all()
    if len(grid.levels) <= 3:
        return not prose or grid.order == 1
    return grid.order >= (0.7 if prose else 0.5) and not _is_text_in_columns(grid)


def _is_text_in_columns(grid: Grid) -> bool:
    long = grid.phrases.is_prose & (extents(grid.phrases.boxes)[0] > _PROSE * grid.size)
    spanning = (long & (grid.spans[:, 0] < grid.spans[:, 1])).sum()
    return sum(long[column].sum() >= 6 for column in grid.columns) > 1 or spanning > max(2, 0.25 * len(grid.levels))


def _ruled_part(sheet: Sheet, box: np.ndarray, taken: list[np.ndarray]) -> Part | None:
    size = sheet.x_height
    members = _text_in(sheet, box, rule_glyphs(sheet, box))
    if not len(members):
        return None
    boxes = sheet.units.boxes[members]
    if _is_listing(sheet, members[runs(boxes[:, 1], boxes[:, 3])[0]]):
        lines = _lines(boxes, size)
        return Part("code", box, [Region(members[line], sheet.size_of(members), inline=True) for line in lines])
    box = _extended(sheet, box, grid_of(sheet, members), taken)
    members = _text_in(sheet, box, rule_glyphs(sheet, box))
    grid = grid_of(sheet, members)
    if sum(len(column) > 1 for column in grid.columns) < 2 or not _is_filled(sheet, grid):
        return None
    walled = touching(sheet.rules.down, grown(box, -2 * size, 0)).any()
    if not walled and (_is_list(grid) or _is_mathematics(sheet, grid, ruled=True)):
        return None
    return table_of(sheet, grid, box)


def _is_filled(sheet: Sheet, grid: Grid) -> bool:
    """The grid lines of a plot enclose scraps of its curves, and few letters or digits."""
    members, box = grid.phrases.units(), around(grid.phrases.boxes)
    scraps = sheet.drawings[within(sheet.drawings, grown(box, sheet.x_height, sheet.x_height))]
    if (extents(scraps).min(axis=0) > 1.5 * sheet.x_height).sum() > max(2, 0.1 * len(grid.spans)):
        return False
    legible = (sheet.units.anchor[members] & (sheet.units.junk[members] < 0.5)).mean()
    return bool(legible > 0.4 and len(grid.phrases.boxes) > 0.25 * len(grid.levels) * (len(grid.borders) + 1))


def _extended(sheet: Sheet, box: np.ndarray, grid: Grid, taken: list[np.ndarray]) -> np.ndarray:
    """With the rows over the first rule and under the last, where the table has no rule at its top or foot."""
    size, box = grid.size, box.copy()
    reach = grown(box, 3 * size, 60 * size)
    members = _text_in(sheet, reach, rule_glyphs(sheet, reach))
    boxes = sheet.units.boxes[members]
    above, below = members[centres(boxes)[:, 1] < box[1]], members[centres(boxes)[:, 1] > box[3]]
    for side, own in ((1, above), (3, below)):
        lines = runs(*sheet.units.boxes[own, 1::2].T)
        for number, line in enumerate(lines[::-1] if side == 1 else lines):
            outline = around(sheet.units.boxes[own[line]])
            gap = box[1] - outline[3] if side == 1 else outline[1] - box[3]
            if gap > (2.8 if number else 1.9) * size or any(touching(outline[None], other)[0] for other in taken):
                break
            phrases = sheet.phrases(own[line], CELL_GAP, size, sheet.rules.down)
            spans = np.searchsorted(grid.borders, phrases.boxes[:, ::2])
            tidy = len(np.unique(spans)) >= len(spans) > 1 and (spans[:, 0] == spans[:, 1]).mean() > 0.7
            inside = outline[0] > box[0] - size and outline[2] < box[2] + size
            if not (tidy and inside) or _CAPTION.match(sheet.spelling(own[line])):
                break
            box[side] = outline[side]
    return box


def _is_list(grid: Grid) -> bool:
    """Labels beside their items, or formulas beside their numbers."""
    phrases = grid.phrases
    labels = [np.median(phrases.counts[column]) <= 4 for column in grid.columns if len(column)]
    wide = [extents(phrases.boxes[column])[0].max() > _PROSE * grid.size for column in grid.columns if len(column)]
    return len(labels) == 2 and labels[0] and wide[1]


def _is_mathematics(sheet: Sheet, grid: Grid, *, ruled: bool) -> bool:
    """Aligned displays, matrices and exercises have columns too, but few words and few numbers of several digits."""
    phrases, units = grid.phrases, sheet.units
    members = phrases.units()
    height = extents(units.ink[members])[1] / grid.size
    if (units.shapes.stretchy[units.classes[members]] & (height > 4.5)).any() and not ruled:
        return True
    upright = np.array([(~units.shapes.italic[units.classes[own]]).mean() > 0.7 for own in phrases.members])
    worded = (phrases.letters >= 3) & (upright | (phrases.letters >= 6)) & (phrases.operators * 6 < phrases.counts)
    numeric = (phrases.digits >= 2) & (phrases.digits > 2 * phrases.letters) & (phrases.operators == 0)
    if ruled:
        return not worded.any() and (phrases.operators > 0).mean() > 0.3
    head = grid.levels[0]
    if len(head) == len(grid.columns) and worded[head].all() and any(worded[own].all() for own in grid.columns):
        return False  # Words over every column, and a column of names for the formulas.
    return (worded | numeric).mean() < 0.6 or (phrases.operators > 0).mean() > 0.25 or not worded.any()


def unruled_tables(sheet: Sheet, members: np.ndarray) -> tuple[Sheet, list[Part]]:
    """Those among the glyphs of one column: runs of lines with wide gaps at the same places."""
    size, parts = sheet.x_height, []
    bars = [bar for bar in members.tolist() if bar in sheet.units.stacks and _parts_columns(sheet, bar)]
    loose = sheet.without_stacks_on(bars)
    members = np.setdiff1d(np.union1d(members, np.flatnonzero(loose.units.free & ~sheet.units.free)), bars)
    width, height = extents(loose.units.boxes[members]) / size
    members = members[(width > 0.5) | (height < 2.45)]  # Rules between the columns would tie all rows together.
    boxes = loose.units.boxes[members]
    lines = _lines(boxes, size)
    outlines = [around(boxes[line]) for line in lines]
    start = 0
    while start < len(lines):
        end = _end_of_rows(sheet, boxes, lines, outlines, start)
        part = None
        if end - start > 1:
            over = outlines[start][1] - outlines[start - 1][3] if start else np.inf
            under = outlines[end][1] - outlines[end - 1][3] if end < len(lines) else np.inf
            part = _unruled_part(loose, members[np.concatenate(lines[start:end])], min(over, under) > 1.3 * size)
        if part:
            sheet = sheet.without_stacks_on(rule_glyphs(sheet, part.box).tolist())
            parts.append(part)
        start = end if part else start + max(1, (end - start) // 8)
    return sheet, parts


def _end_of_rows(
    sheet: Sheet, boxes: np.ndarray, lines: list[np.ndarray], outlines: list[np.ndarray], start: int
) -> int:
    """How far the lines from `start` on leave a blank column, the first and last of them reaching across it."""
    size, end, last, before = sheet.x_height, start, start, 0

    while end < len(lines) and (end == start or outlines[end][1] - outlines[end - 1][3] < 4.5 * size):
        together = _count_columns(boxes[np.concatenate(lines[start : end + 1])], 1.4 * size)
        if together < 2 or (end > start + 1 and 2 * together <= before):
            break
        last = end + 1 if _count_columns(boxes[lines[end]], 1.4 * size) > 1 else last
        end, before = end + 1, together
    return last


def _unruled_part(sheet: Sheet, members: np.ndarray, set_off: bool) -> Part | None:
    size, box = sheet.x_height, around(sheet.units.boxes[members])
    across = sheet.rules.across[centred_in(sheet.rules.across, box)]
    across = across[extents(across)[0] > 0.8 * extents(box)[0]]
    down = sheet.rules.down[centred_in(sheet.rules.down, grown(box, 2 * size, 0))]
    down = down[extents(down)[1] > 0.7 * extents(box)[1]]
    inner = centred_in(down, grown(box, -size, 0))
    ruled = len(across) > 0 or inner.any()
    if not (ruled or set_off) or (len(down) and not len(across) and not inner.any()):  # The latter is a determinant.
        return None
    box = around(np.vstack([box, across, down]))
    sheet = sheet.without_stacks_on(rule_glyphs(sheet, box).tolist())
    members = _text_in(sheet, grown(box, 1, 1), rule_glyphs(sheet, box) if ruled else members[:0])
    if not len(members):
        return None
    grid = grid_of(sheet, members)
    if not len(grid.borders) or sum(len(level) > 1 for level in grid.levels) < (2 if ruled else 3):
        return None
    if np.ptp(grid.spans[grid.levels[0]], axis=1).max() > 1 and grid.phrases.counts[grid.levels[0]].max() > 20:
        return None  # The end of a paragraph.
    if grid.order < 0.6 or _is_text_in_columns(grid) or _is_list(grid) or not _is_aligned(grid):
        return None
    if _is_mathematics(sheet, grid, ruled=bool(len(across) and inner.any())) or not _is_filled(sheet, grid):
        return None
    return table_of(sheet, grid, box)


def _is_aligned(grid: Grid) -> bool:
    """Whether most cells are flush left, centred or flush right with their columns, as chance gaps don't make them."""
    aligned = 0
    for column in filter(len, grid.columns):
        left, right = grid.phrases.boxes[column, ::2].T
        edges = np.array([left, (left + right) / 2, right])
        aligned += (np.abs(edges - np.median(edges, axis=1, keepdims=True)) < 0.5 * grid.size).sum(axis=1).max()
    return aligned > 0.7 * len(grid.spans)
